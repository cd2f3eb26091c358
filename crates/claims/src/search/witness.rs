//! Turns a case that seems to fail into a witness: short exact numbers, judged with full effort.

use lagproof_model::{Decimal, Interval, Rational, System, decimal_text};

use super::probe::suspects;
use super::{Probe, Search};
use crate::judge::{Effort, Finding, Sweep, short};
use crate::range::{Limits, Trial};
use crate::results::Evidence;

/// How many points one search may try again in exact numbers.
const MOST_EXACT_TRIES: usize = 40;
/// Of those, how many may go to points that floating point merely left open.
const MOST_FOR_OPEN_POINTS: usize = 12;
const MOST_DIGITS: usize = 12;

/// An exact number, as text and as an enclosure.
#[derive(Clone, Debug)]
struct Exact {
    text: String,
    enclosure: Interval,
}

impl Exact {
    /// A value rounded to some significant digits.
    fn rounded(value: f64, digits: usize) -> Self {
        let scientific = format!("{:.*e}", digits - 1, value.abs());
        let size = Decimal::parse(&scientific).map_or(Rational::ZERO, |decimal| decimal.value);
        let number = if value < 0.0 { -size } else { size };
        let is_plain = value == 0.0 || (1e-5..1e9).contains(&value.abs());
        let text =
            if is_plain { decimal_text(&number) } else { format!("{:.*e}", digits - 1, value) };
        Self { text, enclosure: Interval::enclosing(&number) }
    }
}

impl Search<'_> {
    /// Counts a probe, once any failure in it is confirmed or cleared.
    pub(super) fn settle(&mut self, probe: Probe) -> Trial {
        self.work += probe.work();
        let is_open = probe.trial.finding().truth.is_none() && !self.instance.assertion.simulates();
        let trial = if probe.failure().is_some() {
            self.confirm(&probe)
        } else if is_open && self.exact_tries < MOST_FOR_OPEN_POINTS {
            // Exact arithmetic settles a point on the very edge of a hypothesis or of the claim.
            // It does not sweep, so that it holds there says too little if the search does.
            let is_enough = self.prober.swept_name().is_none();
            let exact =
                self.try_exactly(&self.as_written(&probe.values)).filter(|exact| match exact {
                    Trial::Judged(finding) if finding.truth == Some(true) => is_enough,
                    Trial::Judged(finding) => finding.truth.is_none() || finding.refutes(),
                    Trial::Outside(_) | Trial::Unplaced(_) => true,
                });
            exact.unwrap_or(probe.trial)
        } else {
            probe.trial
        };
        self.count(&trial);
        trial
    }

    /// Tries values that a proof or a sweep could not clear.
    pub(crate) fn try_values(&mut self, values: &[Interval]) {
        if !self.is_over() {
            self.settle(self.prober.sweeping(values.to_vec()));
        }
    }

    /// Tries the suspect stretches of a claim's only variable.
    pub(crate) fn try_sweep(&mut self, sweep: &Sweep, range: Interval) {
        suspects(sweep, range)
            .into_iter()
            .for_each(|suspect| self.try_values(&[Interval::point(suspect.value)]));
    }

    /// A claim that fails at a single point, as `(a - 0.3)^2 > 0` does, fails at a round one.
    pub(crate) fn try_round_numbers_near(&mut self, values: &[Interval]) {
        let largest = values.iter().map(|value| value.magnitude()).fold(1.0, f64::max);
        for digits in 1..=4 {
            let round = |value: &Interval| {
                let is_noise = value.magnitude() < largest * 0.1_f64.powi(digits as i32 + 2);
                Exact::rounded(if is_noise { 0.0 } else { value.middle() }, digits).enclosure
            };
            self.exact_tries = self.exact_tries.min(MOST_FOR_OPEN_POINTS - 1);
            self.try_values(&values.iter().map(round).collect::<Vec<_>>());
        }
    }

    /// A strict relation may fail at one irrational point, as `sin(a) < 1` does, which no witness
    /// in decimals can show.
    pub(crate) fn note_contact(&mut self, values: &[Interval]) {
        if self.instance.meets_hypotheses(values, self.options) == Some(true) {
            let place = self.place(values);
            self.doubt.get_or_insert(format!(
                "the sides of a strict relation cannot be told apart at {place}"
            ));
        }
    }

    fn place(&self, values: &[Interval]) -> String {
        let named = self.instance.stage.system().free().iter().zip(values);
        named
            .map(|(name, value)| format!("{name} = {}", short(value.middle())))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn confirm(&mut self, probe: &Probe) -> Trial {
        let mut outcome = None;
        if self.exact_tries < MOST_EXACT_TRIES {
            let shrunk = self.shrink(probe);
            outcome = self.try_exactly(&shrunk);
            if self.refutation.is_none() {
                outcome = self.try_exactly(&self.as_written(&probe.values));
            }
        }
        match outcome {
            Some(Trial::Judged(finding)) if finding.refutes() || finding.truth == Some(true) => {
                Trial::Judged(finding)
            }
            Some(Trial::Outside(finding)) if finding.truth == Some(false) => {
                Trial::Outside(finding)
            }
            _ => {
                let place = self.place(&probe.values);
                let doubt =
                    format!("the claim seems to fail at {place}, but that could not be confirmed");
                Trial::Judged(Finding::undecided(self.doubt.get_or_insert(doubt).clone()))
            }
        }
    }

    /// Gives each variable in turn the fewest digits with which the claim still clearly fails.
    fn shrink(&mut self, probe: &Probe) -> Vec<String> {
        let probe = &self.prober.earliest_failure(probe);
        let depth =
            probe.failure().and_then(|finding| finding.margin).filter(|margin| *margin < 0.0);
        let mut values = probe.values.clone();
        let mut texts: Vec<Option<String>> = vec![None; values.len()];
        // A swept delay goes last: until then it can follow its window as the others move.
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by_key(|&variable| self.prober.is_swept(variable));
        for variable in order {
            let value = values[variable].middle();
            let simplest = [0.0, 1.0, -1.0, 2.0].map(|simple| Exact::rounded(simple, 1));
            for exact in simplest
                .into_iter()
                .chain((1..=MOST_DIGITS).map(|digits| Exact::rounded(value, digits)))
            {
                let mut moved = values.clone();
                moved[variable] = exact.enclosure;
                let other = if self.prober.is_swept(variable) {
                    self.prober.at(moved)
                } else {
                    self.prober.sweeping(moved)
                };
                self.work += other.work();
                let is_clear = |failure: &Finding| {
                    depth.zip(failure.margin).is_none_or(|(depth, margin)| margin <= depth / 10.0)
                };
                if other.failure().is_some_and(is_clear) {
                    (values, texts[variable]) = (other.values, Some(exact.text));
                    break;
                }
            }
        }
        texts
            .into_iter()
            .zip(self.as_written(&values))
            .map(|(short, long)| short.unwrap_or(long))
            .collect()
    }

    /// Each value as the end of its range if it is one, else with all the digits that it needs.
    fn as_written(&self, values: &[Interval]) -> Vec<String> {
        let written = |(limits, value): (&Limits, &Interval)| {
            let end = limits.ends(values).iter().position(|end| *end == Some(*value));
            let exact = (1..=17).map(|digits| Exact::rounded(value.middle(), digits));
            let mut exact =
                exact.filter(|exact| exact.enclosure.meets(*value)).map(|exact| exact.text);
            end.map(|end| limits.texts[end].clone())
                .or_else(|| exact.next())
                .unwrap_or_else(|| value.middle().to_string())
        };
        self.instance.limits.iter().zip(values).map(written).collect()
    }

    /// Judges the statement with these values written in, and keeps a refutation.
    fn try_exactly(&mut self, values: &[String]) -> Option<Trial> {
        self.exact_tries += 1;
        let plan = self.plan.pinned(values);
        let instance = plan.instance().ok()?;
        let trial = instance.try_at(&[], Effort::Full, self.options);
        if let Trial::Judged(finding) = &trial {
            self.work += finding.work;
            if finding.refutes() {
                let mut evidence =
                    Evidence { witness: plan.assignments(), ..finding.clone().into_evidence() };
                if let (Some(reason), Some(_)) = (&mut evidence.reason, &plan.histories) {
                    *reason += &format!(" (from the history {})", history(instance.stage.system()));
                }
                self.refutation = Some(evidence);
            }
        }
        Some(trial)
    }
}

/// The history of a witness, with its numbers written in.
fn history(system: &System) -> String {
    let given = system.states().iter().zip(system.history());
    let given =
        given.filter_map(|(x, past)| Some(format!("{x} = {}", system.describe(past.as_ref()?))));
    given.collect::<Vec<_>>().join(", ")
}
