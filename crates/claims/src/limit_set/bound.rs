//! One condition, judged over a solution's limit set.

use lagproof_analysis::fate::{Bounds, Fate, Outcome, Trend};
use lagproof_analysis::orbit::Estimate;
use lagproof_model::{Comparison, Condition, Expr, Interval, Relation, System, Tape, Var};

use super::account::{Account, ending, estimated};
use super::barrier::decays;
use super::slack::{Allowance, Influence, slack};
use crate::judge::{Basis, Case, Finding};
use crate::results::significant;

/// How much slack a chaotic solution may yet use up, in an excursion that the run did not see.
const UNSEEN: f64 = 2e-3;
/// What a state that grows without bound is multiplied by, to see where that leads.
pub(crate) const VAST: f64 = 1e150;
/// The share of its sides by which rounding may hide that a bound is attained.
const ROUNDING: f64 = 1e-13;

pub(crate) struct Bound {
    condition: Condition,
    /// The states that enter it.
    states: Vec<usize>,
    /// For each relation: its sides, then the slope of their difference in each of `states`.
    tape: Tape,
    uses_time: bool,
}

impl Bound {
    pub(crate) fn new(condition: Condition, system: &System) -> Self {
        let differences: Vec<Expr> =
            condition.relations().into_iter().map(Relation::difference).collect();
        let enters =
            |var: Var| differences.iter().any(|difference| difference.uses(|used| used == var));
        let all = (0..system.states().len()).map(Var::State);
        let states: Vec<usize> =
            (0..all.len()).filter(|&state| enters(Var::State(state))).collect();
        let mut outputs = Vec::new();
        for (relation, difference) in condition.relations().into_iter().zip(&differences) {
            outputs.extend([relation.left.clone(), relation.right.clone()]);
            outputs.extend(states.iter().map(|&state| difference.derivative(Var::State(state))));
        }
        let inputs: Vec<Var> = all.chain(system.constants()).collect();
        Self { tape: Tape::new(&outputs, &inputs), uses_time: enters(Var::Time), states, condition }
    }

    pub(crate) fn judge(&self, account: &Account<'_>, case: &Case<'_>) -> Finding {
        if self.uses_time {
            return Finding::undecided(format!(
                "{} depends on `t`, which a limit set does not",
                self.text()
            ));
        }
        let grows = |state: &usize| account.outcome.trends[*state] == Trend::Grows;
        let by_fate = || match self.by_fate(account, case, 1.0) {
            seen if !self.states.iter().any(grows) => seen,
            seen if seen.truth != self.by_fate(account, case, VAST).truth => account.undecided(),
            // Nothing says how far it goes, with which sign, or which of two states wins.
            seen if seen.truth != self.by_fate(account, case, -VAST).truth => {
                seen.resting_on(Basis::Extrapolated)
            }
            seen if seen.truth == Some(true) || !self.fails_far_out(case) => {
                seen.resting_on(Basis::Extrapolated)
            }
            seen => seen,
        };
        account.decide(|bounds| self.by_bounds(bounds, case), by_fate)
    }

    /// Whether it is one relation in one state, whose sides stay apart as that goes to an infinity.
    fn fails_far_out(&self, case: &Case<'_>) -> bool {
        let ([relation], [_]) = (&self.condition.relations()[..], &self.states[..]) else {
            return false;
        };
        let far = Interval::new(VAST, f64::INFINITY);
        [far, -far].into_iter().any(|far| {
            let states = vec![far; case.stage.system().states().len()];
            let sides = self.tape.eval(&[states, case.enclosures()].concat());
            let gap = sides[0] - sides[1];
            gap.decides(relation.comparison) == Some(false) && gap.mignitude() > 0.0
        })
    }

    fn by_bounds(&self, bounds: &Bounds, case: &Case<'_>) -> Option<Result<(), String>> {
        let truth = |relation: &Relation| {
            let (comparison, difference) = (relation.comparison, relation.difference());
            let gap = bounds.in_the_limit(&difference);
            let [left, right] = [&relation.left, &relation.right].map(|x| bounds.in_the_limit(x));
            let rounding =
                Interval::ZERO.inflated(ROUNDING * left.magnitude().min(right.magnitude()));
            let is_attained = || match comparison {
                Comparison::AtMost => gap.high() <= rounding.high(),
                Comparison::AtLeast => gap.low() >= rounding.low(),
                _ => rounding.encloses(gap),
            };
            let is_weak = comparison.accepts(std::cmp::Ordering::Equal);
            gap.decides(comparison).or_else(|| {
                let is_near = gap.is_defined() && rounding.is_bounded() && is_attained();
                let fades = || case.is_full() && decays(&difference, case.stage.system(), bounds);
                (is_weak && (is_near || fades())).then_some(true)
            })
        };
        if self.condition.truth(&mut self.condition.relations().into_iter().map(truth))? {
            return Some(Ok(()));
        }
        let limits = self.states.iter().map(|&state| ending(bounds, state, case));
        Some(Err(format!(
            "{} does not last, as {}",
            self.text(),
            limits.collect::<Vec<_>>().join(" and ")
        )))
    }

    /// Whether it says that two sides differ, and they change places on the limit set, which is
    /// connected.
    fn is_crossed(&self, outcome: &Outcome<'_>, case: &Case<'_>, tolerance: f64) -> bool {
        let [relation] = self.condition.relations()[..] else { return false };
        let passes = |sign: f64| {
            let share =
                |_: &[f64], it: &[f64]| sign * (it[0] - it[1]) / (it[0].abs() + it[1].abs());
            self.least(outcome, (&case.constants(), 1.0), share)
                .is_some_and(|least| least.value < -least.error - 10.0 * tolerance)
        };
        let extent = |state| match outcome.extent(state) {
            Some(extent) => Interval::new(extent.least.value, extent.greatest.value),
            None => Interval::ENTIRE,
        };
        let is_continuous = || {
            let states = (0..outcome.trends.len()).map(extent);
            let sides = self.tape.eval(&states.chain(case.enclosures()).collect::<Vec<_>>());
            (sides[0] - sides[1]).is_continuous()
        };
        relation.comparison == Comparison::Unequal && passes(1.0) && passes(-1.0) && is_continuous()
    }

    /// The finding on the limit set as the run shows it, with `growth` times each state that grows.
    fn by_fate(&self, account: &Account<'_>, case: &Case<'_>, growth: f64) -> Finding {
        let outcome = account.outcome;
        let is_known = self.states.iter().all(|&state| outcome.trends[state] != Trend::Unknown);
        let constants = (&case.constants()[..], growth);
        let tolerance = 3.0 * outcome.accuracy().max(ROUNDING);
        // A near miss satisfies a relation that allows equality; a strict one needs a clear gap.
        let wary = Allowance { weak: tolerance, strict: -tolerance };
        let Some(wary) = self.least_slack(outcome, constants, wary) else {
            return match outcome.least(|_, _| 0.0) {
                Some(_) => Finding::undecided(format!(
                    "{} has no value on the limit set, or none that floating point can hold",
                    self.text()
                )),
                None => account.undecided(),
            };
        };
        let is_tight = wary.value <= 2.0 * tolerance;
        let doubt = match outcome.fate {
            Fate::Cycle(_) | Fate::Recurrent if !case.is_full() => 0.0,
            Fate::Recurrent if !is_tight => wary.error + UNSEEN,
            _ => wary.error,
        };
        let lenient = Allowance { weak: 10.0 * tolerance, strict: 10.0 * tolerance };
        let is_broken = || {
            self.least_slack(outcome, constants, lenient)
                .is_some_and(|slack| slack.value < -slack.error)
        };
        let ends = matches!(outcome.fate, Fate::BlowUp(_));
        let is_crossed = self.is_crossed(outcome, case, tolerance);
        let finding = if wary.value > doubt && (is_known || !case.is_full()) && !ends && !is_crossed
        {
            account.holds()
        } else if !is_known || (ends && wary.value > 0.0) {
            return account.undecided();
        } else if is_crossed || is_broken() {
            Finding::fails(account.method(), format!("{} does not last, as {outcome}", self.text()))
        } else {
            Finding::undecided(format!(
                "the sides of {} come too close to tell apart, as {outcome}",
                self.text()
            ))
        };
        // A bound that is attained exactly gives a descent nothing to follow.
        let margin = if finding.truth == Some(true) && is_tight { 1.0 } else { wary.value };
        if case.is_full() {
            self.with_extremes(finding, outcome, constants)
        } else {
            finding.margin(margin)
        }
    }

    /// The least margin of the condition.
    fn least_slack(
        &self,
        outcome: &Outcome<'_>,
        constants: (&[f64], f64),
        allowance: Allowance,
    ) -> Option<Estimate> {
        // A state that passes through zero is no more accurate there than elsewhere.
        let floor = |&state: &usize| match outcome.trends[state] {
            Trend::Crosses => {
                outcome.least(|_, states| -states[state].abs()).map_or(0.0, |size| -size.value)
            }
            _ => 0.0,
        };
        let floors: Vec<f64> = self.states.iter().map(floor).collect();
        let relations = self.condition.relations();
        self.least(outcome, constants, |states, outputs| {
            let slack = |(relation, outputs): (&&Relation, &[f64])| {
                let sizes = self
                    .states
                    .iter()
                    .zip(&floors)
                    .map(|(&state, floor)| states[state].abs().max(*floor));
                let influences =
                    sizes.zip(&outputs[2..]).map(|(size, &slope)| Influence { size, slope });
                slack(relation.comparison, [outputs[0], outputs[1]], influences, allowance)
            };
            let slacks = relations.iter().zip(outputs.chunks(2 + self.states.len())).map(slack);
            if slacks.clone().any(f64::is_nan) {
                f64::NAN
            } else {
                self.condition.margin(&mut { slacks })
            }
        })
    }

    /// The least value on the limit set of a function of the states and the tape's outputs.
    fn least(
        &self,
        outcome: &Outcome<'_>,
        (constants, growth): (&[f64], f64),
        function: impl Fn(&[f64], &[f64]) -> f64,
    ) -> Option<Estimate> {
        let (mut registers, mut outputs, mut scaled) =
            (self.tape.registers(), Vec::new(), Vec::new());
        self.tape.run(&[&vec![0.0; outcome.trends.len()], constants].concat(), &mut registers);
        outcome.least(|_, states| {
            let grown =
                |(x, trend): (&f64, &Trend)| if *trend == Trend::Grows { x * growth } else { *x };
            scaled.clear();
            scaled.extend(states.iter().zip(&outcome.trends).map(grown));
            self.tape.run(&scaled, &mut registers);
            outputs.clear();
            outputs.extend(self.tape.outputs(&registers));
            function(&scaled, &outputs)
        })
    }

    /// Shows how far each side of a single relation goes towards the other.
    fn with_extremes(
        &self,
        mut finding: Finding,
        outcome: &Outcome<'_>,
        constants: (&[f64], f64),
    ) -> Finding {
        let [relation] = self.condition.relations()[..] else { return finding };
        let is_upper = matches!(relation.comparison, Comparison::Greater | Comparison::AtLeast);
        let sides =
            [(&relation.left, &relation.left_text), (&relation.right, &relation.right_text)];
        for (index, (side, text)) in
            sides.into_iter().enumerate().filter(|(_, side)| side.1.parse::<f64>().is_err())
        {
            let (sign, limit) =
                if is_upper == (index == 0) { (1.0, "liminf") } else { (-1.0, "limsup") };
            let Some(least) = self.least(outcome, constants, |_, outputs| sign * outputs[index])
            else {
                continue;
            };
            let varies = side.uses(|var| matches!(var, Var::State(_)));
            let name = if varies { format!("{limit} {text}") } else { text.clone() };
            let error =
                least.error + least.value.abs() * if varies { outcome.accuracy() } else { 1e-14 };
            if matches!(outcome.fate, Fate::Unbounded | Fate::BlowUp(_)) && varies {
                continue;
            }
            if let Some(reason) = finding.reason.as_mut().filter(|_| finding.truth == Some(false)) {
                *reason += &format!("; {name} = {}", significant(sign * least.value, 7));
            }
            finding
                .values
                .push(estimated(Estimate { value: sign * least.value, error }).named(name));
        }
        finding
    }

    fn text(&self) -> String {
        let relations: Vec<String> =
            self.condition.relations().iter().map(ToString::to_string).collect();
        if let [only] = &relations[..] {
            only.clone()
        } else {
            format!("the condition on {}", relations.join(", "))
        }
    }
}
