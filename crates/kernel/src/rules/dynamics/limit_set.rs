//! What holds on the limit set of a bounded solution.
//!
//! **Theorem.** The limit set is compact, and made of solutions that exist for all time. So each state
//! has a least and a greatest value there, between which all its present and past values lie; and where
//! it takes one of the two, its rate is zero (the fluctuation lemma). If `x' = xG` and `τG ≤ E`, then
//! `x(t) ≤ x(t - τ) exp(E)`. And if `x` starts positive, and `G > 0` wherever `x` and its past vanish and
//! the other states are between their extremes, its least value is positive: a small `x` has been small
//! for longer than any delay, and so is growing.
//!
//! **Hypotheses checked.** `G` is smooth up to the boundary. Each fact is shown before it is used.
//!
//! **Reference.** Hirsch, Hanisch and Gabriel, "Differential equation models of some parasitic
//! infections", *Comm. Pure Appl. Math.* 38 (1985), 733–753.

use lagproof_model::{Condition, Expr, Function, Kind, Var};

use super::{Flow, sign};
use crate::Behaviour;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::moves;
use crate::signs::Signs;

/// The first of the variables for the states' extremes, and for the values when one is taken.
const FIRST_EXTREME: usize = 200;
const FIRST_COPY: usize = 1000;

/// The least value of a state on the limit set for side 0, and the greatest for side 1.
fn extreme(state: usize, side: usize) -> Var {
    Var::Extra(FIRST_EXTREME + 2 * state + side)
}

impl<'a> Flow<'a> {
    pub(super) fn show_in_the_limit(&self, behaviour: &Behaviour) -> Checked<()> {
        let (checker, visible) = (self.domain.checker, 0..self.system.states().len());
        let mut limit = self.extremes();
        checker.says("On the limit set, each state's rate is zero where it is least and where it is greatest (the fluctuation lemma).", &[]);
        if let Behaviour::Eventually(condition) = behaviour {
            limit = self.with_growth(limit, condition)?;
        }
        let is_done = |limit: &Domain<'a>| match behaviour {
            Behaviour::Eventually(condition) => self.meets(condition, limit.clone()),
            Behaviour::Converges => self.converges(limit.clone()),
            _ => visible.clone().try_for_each(|state| {
                limit.needs(
                    &sign(&extreme(state, 0).into(), Signs::POSITIVE),
                    "So {} keeps away from zero.",
                    &[&Var::State(state).into()],
                )
            }),
        };
        let by_functional = |attempt| {
            let pinned = self
                .by_functional(attempt)?
                .into_iter()
                .flat_map(|state| [0, 1].map(|side| (extreme(state, side), self.rest(state))));
            is_done(&pinned.fold(limit.clone(), |limit, (var, value)| limit.knowing(var, &value)))
        };
        if matches!(behaviour, Behaviour::Converges)
            && checker.first(0..super::functional::ATTEMPTS, by_functional)?.is_some()
        {
            return Ok(());
        }
        let mut open: Vec<usize> =
            (0..self.signs.len()).filter(|state| self.signs[*state] == Signs::POSITIVE).collect();
        while !checker.applies(|| is_done(&limit))? {
            let found =
                checker.first(open.clone(), |state| self.invades(state, &limit).map(|()| state))?;
            let state = found.ok_or("the claim is not shown on the limit set")?;
            limit = limit.signed(extreme(state, 0), Signs::POSITIVE);
            open.retain(|other| *other != state);
        }
        Ok(())
    }

    pub(super) fn rest(&self, state: usize) -> Expr {
        self.system.at_rest(&Var::State(state).into())
    }

    /// A value at the time when a state is at one of its extremes.
    fn copy(&self, var: Var, state: usize, side: usize) -> Var {
        let all = self.values();
        match all.iter().position(|it| it.0 == var) {
            Some(place) if place == state || all[place].1 == state && all[place].2.is_zero() => {
                extreme(state, side)
            }
            Some(place) => Var::Extra(FIRST_COPY + (2 * state + side) * all.len() + place),
            None => var,
        }
    }

    fn between_extremes(&self, domain: Domain<'a>, var: Var, state: usize) -> Domain<'a> {
        let [least, greatest] = [0, 1].map(|side| Expr::from(extreme(state, side)));
        let domain = domain.signed(var, self.signs[state] | Signs::ZERO);
        domain
            .given(&(Expr::from(var) - least), Signs::NONNEGATIVE)
            .given(&(greatest - Expr::from(var)), Signs::NONNEGATIVE)
    }

    fn extremes(&self) -> Domain<'a> {
        let sides = || (0..self.signs.len()).flat_map(|state| [(state, 0), (state, 1)]);
        let mut limit = sides().fold(self.domain.clone(), |it, (state, side)| {
            it.signed(extreme(state, side), self.signs[state] | Signs::ZERO)
        });
        for (state, side) in sides() {
            let rate = &self.system.rates()[state];
            for (var, of, _) in self
                .values()
                .into_iter()
                .filter(|it| it.0 == Var::State(state) || rate.uses(|var| var == it.0))
            {
                limit = self.between_extremes(limit, self.copy(var, state, side), of);
            }
            limit = limit.given(
                &rate.substitute(&|var| Some(self.copy(var, state, side).into())),
                Signs::ZERO,
            );
        }
        limit
    }

    /// The limit set with the values at any one time.
    fn anywhere(&self, limit: &Domain<'a>) -> Domain<'a> {
        self.values()
            .into_iter()
            .fold(limit.clone(), |it, (var, state, _)| self.between_extremes(it, var, state))
    }

    /// Adds each bound on a state's growth over a delay for which the claim has an exponential.
    fn with_growth(&self, mut limit: Domain<'a>, condition: &Condition) -> Checked<Domain<'a>> {
        let mut exponents = Vec::new();
        for relation in condition.relations() {
            relation.difference().visit(&mut |part| match part.kind() {
                Kind::Unary(Function::Exp, it) if !it.uses(moves) && !exponents.contains(it) => {
                    exponents.push(it.clone())
                }
                _ => {}
            });
        }
        for (var, state, delay) in self
            .values()
            .into_iter()
            .filter(|it| !it.2.is_zero() && self.system.rates()[it.1].uses(|var| var == it.0))
        {
            let bounds = |exponent: &Expr| {
                require(
                    self.signs[state].is_within(Signs::NONNEGATIVE),
                    "a state may be negative",
                )?;
                let (goal, factor) = (
                    Goal::has_sign(
                        &(exponent - &delay * self.per_head(state)?),
                        Signs::NONNEGATIVE,
                    ),
                    exponent.apply(Function::Exp),
                );
                self.anywhere(&limit).needs(
                    &goal,
                    "Over the delay {}, {} grows by the factor {} at most.",
                    &[&delay, &Var::State(state).into(), &factor],
                )?;
                Ok(Expr::from(self.copy(var, state, 1)) * factor - Expr::from(extreme(state, 1)))
            };
            if let Some(excess) = limit.checker.first(&exponents, bounds)? {
                limit = limit.given(&excess, Signs::NONNEGATIVE);
            }
        }
        Ok(limit)
    }

    /// A smooth inequality that fails anywhere on the limit set fails where its slack is least, and so
    /// stationary. One in a single state then holds at that state's extremes.
    fn meets(&self, condition: &Condition, mut limit: Domain<'a>) -> Checked<()> {
        let whole = Goal::is(true, condition);
        let mut open = whole.conjuncts();
        while !open.is_empty() {
            let by = |goal: &Goal| {
                let (mut point, mut wiser) = (self.anywhere(&limit), limit.clone());
                let Goal::Sign(slack, signs) = goal else {
                    return point
                        .needs(goal, "One of the alternatives claimed follows.", &[])
                        .map(|()| wiser);
                };
                let states: Vec<Var> =
                    slack.variables().into_iter().filter(|var| moves(*var)).collect();
                if *signs != Signs::NONZERO
                    && self.point(true).proves(&Goal::is_smooth(slack, &moves))?
                {
                    let rates = self.system.rates().iter().enumerate();
                    point = point.given(
                        &rates
                            .map(|(state, rate)| slack.derivative(Var::State(state)) * rate)
                            .sum(),
                        Signs::ZERO,
                    );
                    if let [var @ Var::State(state)] = states[..] {
                        wiser = (0..2).fold(wiser, |it, side| {
                            it.given(&slack.with(var, &extreme(state, side).into()), *signs)
                        });
                    }
                }
                require(point.proves(goal)?, "a relation is not shown on the limit set")?;
                states
                    .first()
                    .inspect(|_| limit.checker.says("So {} has the sign claimed there.", &[slack]));
                Ok(wiser)
            };
            let (shown, wiser) = limit
                .checker
                .first(0..open.len(), |it| by(open[it]).map(|wiser| (it, wiser)))?
                .ok_or("a relation is not shown on the limit set")?;
            (limit, _) = (wiser, open.remove(shown));
        }
        Ok(())
    }

    fn invades(&self, state: usize, limit: &Domain<'a>) -> Checked<()> {
        let own: Vec<Var> =
            self.values().into_iter().filter(|it| it.1 == state).map(|it| it.0).collect();
        let rare = self.per_head(state)?.substitute(&|var| own.contains(&var).then(|| 0.into()));
        let words = "When {} is rare its rate per head is {}, which is positive, so it keeps away from zero.";
        self.anywhere(limit).needs(
            &sign(&rare, Signs::POSITIVE),
            words,
            &[&Var::State(state).into(), &rare],
        )
    }

    fn converges(&self, mut limit: Domain<'a>) -> Checked<()> {
        let mut open: Vec<(usize, usize)> =
            (0..self.system.states().len()).flat_map(|state| [(state, 1), (state, 0)]).collect();
        while !open.is_empty() {
            let by = |(state, side): (usize, usize)| {
                let (excess, signs) = (
                    Expr::from(extreme(state, side)) - self.rest(state),
                    [Signs::NONNEGATIVE, Signs::NONPOSITIVE][side],
                );
                let words = [
                    "The least value of {} there is at least {}.",
                    "The greatest value of {} there is at most {}.",
                ][side];
                if !limit.is_evident(&excess, signs) {
                    limit.needs(
                        &sign(&excess, signs),
                        words,
                        &[&Var::State(state).into(), &limit.exact(&self.rest(state))],
                    )?;
                }
                Ok(((state, side), limit.clone().given(&excess, signs)))
            };
            let (shown, wiser) =
                limit.checker.first(open.clone(), by)?.ok_or("a state is not shown to converge")?;
            limit = wiser;
            open.retain(|it| *it != shown);
        }
        limit.checker.says("So the limit set is the equilibrium.", &[]);
        Ok(())
    }
}
