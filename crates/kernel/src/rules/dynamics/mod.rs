//! What all solutions do, from histories of known signs.
//!
//! **Theorem.** Let the rates be smooth on the closed set where the states have these signs. It is
//! invariant if a state that is zero has the rate zero there, and one that is not negative has no
//! negative rate where it vanishes. A state that starts positive then stays so, since it cannot fall
//! faster than exponentially. If the solution is also [bounded](bounds), it exists for all time, and has
//! a compact [limit set](limit_set).
//!
//! **Hypotheses checked.** All of these. The equations do not use the time, each delay is constant and
//! not negative, and each kernel is a gamma kernel, whose history is bounded.
//!
//! **Reference.** Smith, *Monotone Dynamical Systems* (AMS, 1995), ch. 5, Theorem 2.1.

mod bounds;
mod functional;
mod limit_set;

use lagproof_model::{Expr, Kernel, System, Var};

use super::theorems::sign;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::moves;
use crate::signs::Signs;
use crate::{Behaviour, Rule, Selection, Statement};

/// Each state takes several goals with a copy of each variable, so more would take too long.
const MOST_STATES: usize = 12;

struct Flow<'a> {
    system: &'a System,
    /// The parameters, and the equilibrium meant.
    domain: Domain<'a>,
    /// Those that each state keeps.
    signs: Vec<Signs>,
}

pub(super) fn show<'a>(
    statement: &'a Statement,
    behaviour: &Behaviour,
    case: &Domain<'a>,
) -> Checked<()> {
    let flow = Flow::new(statement, case)?;
    if let Behaviour::Always(condition) | Behaviour::Eventually(condition) = behaviour {
        let is_of_the_present = |var| !matches!(var, Var::Time | Var::Lookup(_));
        let relations = condition.relations();
        require(
            relations
                .iter()
                .all(|it| it.difference().variables().into_iter().all(is_of_the_present)),
            "a relation uses the time or the past",
        )?;
    }
    match behaviour {
        Behaviour::Always(condition) => {
            flow.point(false).needs(
                &Goal::is(true, condition),
                "The relations claimed follow from those signs.",
                &[],
            )?;
            flow.show_bounded()
        }
        Behaviour::Converges if matches!(statement.selection, Selection::None) => {
            Err("the statement means no equilibrium".into())
        }
        _ => flow.show_bounded().and_then(|()| flow.show_in_the_limit(behaviour)),
    }
}

impl<'a> Flow<'a> {
    fn new(statement: &'a Statement, domain: &Domain<'a>) -> Checked<Self> {
        let (system, checker) = (&statement.system, domain.checker);
        checker.uses(Rule::Comparison);
        let is_plain = system.is_autonomous() && system.lookups().iter().all(|it| it.is_constant());
        require(
            is_plain && system.rates().len() <= MOST_STATES,
            "the equations or delays vary, or the states are too many",
        )?;
        let rates = system.kernels().iter().map(|kernel| match kernel {
            Kernel::Memory { rate, .. } => Goal::has_sign(rate, Signs::POSITIVE),
            _ => Goal::FALSE,
        });
        let delays =
            system.lookups().iter().map(|it| Goal::has_sign(&it.delay, Signs::NONNEGATIVE));
        require(
            domain.proves(&Goal::all(rates.chain(delays)))?,
            "a delay may be negative, or a kernel is of another kind",
        )?;
        let mut flow = Self {
            system,
            domain: domain.clone(),
            signs: vec![Signs::NONNEGATIVE; system.rates().len()],
        };
        for state in 0..system.states().len() {
            flow.signs[state] = if statement.is_of_positive_histories {
                Signs::POSITIVE
            } else {
                flow.at_the_start(state)?
            };
        }
        while let Some(state) = flow.first_to_leave()? {
            flow.signs[state] =
                if flow.signs[state] == Signs::ZERO { Signs::NONNEGATIVE } else { Signs::ANY };
        }
        let smooth =
            system.rates().iter().chain(system.unfolded()).map(|it| Goal::is_smooth(it, &moves));
        require(
            flow.point(true).proves(&Goal::all(smooth))?,
            "the rates may not be smooth up to the boundary",
        )?;
        for (state, signs) in flow
            .signs
            .iter()
            .enumerate()
            .take(system.states().len())
            .filter(|it| *it.1 != Signs::ANY)
        {
            let words = match *signs {
                Signs::ZERO => "The rate of {} vanishes with it, so it stays zero.",
                Signs::POSITIVE => {
                    "The rate of {} is not negative where it vanishes, so it stays positive."
                }
                _ => {
                    "The rate of {} is not negative where it vanishes, so it never turns negative."
                }
            };
            checker.says(words, &[&Var::State(state).into()]);
        }
        Ok(flow)
    }

    /// The signs of a state's history and first value.
    fn at_the_start(&self, state: usize) -> Checked<Signs> {
        let (system, is_time) = (self.system, |var| var == Var::Time);
        let data: Vec<&Expr> =
            system.history()[state].iter().chain(&system.initial()[state]).collect();
        let is_read =
            !system.kernels().is_empty() || system.lookups().iter().any(|it| it.state == state);
        let is_given = !data.is_empty() && (system.history()[state].is_some() || !is_read);
        require(
            is_given && (system.kernels().is_empty() || !data.iter().any(|it| it.uses(is_time))),
            "a history is missing, or may be unbounded",
        )?;
        require(
            self.domain.proves(&Goal::all(data.iter().map(|it| Goal::is_smooth(it, &is_time))))?,
            "a history may not be smooth",
        )?;
        let has = |signs| {
            let is_shown = self.domain.proves(&Goal::all(data.iter().map(|it| sign(it, signs))))?;
            require(is_shown, "a history may have another sign").map(|()| signs)
        };
        Ok(self
            .domain
            .checker
            .first([Signs::ZERO, Signs::POSITIVE, Signs::NONNEGATIVE], has)?
            .unwrap_or(Signs::ANY))
    }

    /// A state that is not shown to keep its signs while the others keep theirs.
    fn first_to_leave(&self) -> Checked<Option<usize>> {
        for (state, signs) in self.signs.iter().enumerate().filter(|it| *it.1 != Signs::ANY) {
            let face = self.point(true).knowing(Var::State(state), &0.into());
            if !face.proves_sign(&self.system.rates()[state], *signs | Signs::ZERO)? {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }

    /// Each present and past value, with its state and its delay.
    fn values(&self) -> Vec<(Var, usize, Expr)> {
        let present = (0..self.signs.len()).map(|state| (Var::State(state), state, 0.into()));
        let past = self
            .system
            .lookups()
            .iter()
            .enumerate()
            .map(|(index, it)| (Var::Lookup(index), it.state, it.delay.clone()));
        present.chain(past).collect()
    }

    /// The values that a solution may have at one time, or else their closure.
    fn point(&self, is_closed: bool) -> Domain<'a> {
        let edge = if is_closed { Signs::ZERO } else { Signs::NONE };
        self.values().into_iter().fold(self.domain.clone(), |domain, (var, state, _)| {
            domain.signed(var, self.signs[state] | edge)
        })
    }

    /// A formula as it was so long ago, if the equations read all of its values then.
    fn earlier(&self, formula: &Expr, by: &Expr) -> Checked<Expr> {
        let (all, checker) = (self.values(), self.domain.checker);
        let mut moved = Vec::new();
        for (var, state, delay) in
            all.iter().filter(|it| !by.is_zero() && formula.uses(|var| var == it.0))
        {
            let is_it = |other: &&(Var, usize, Expr)| {
                other.1 == *state && checker.tidied(&(&other.2 - delay - by)).is_zero()
            };
            moved
                .push((*var, all.iter().find(is_it).ok_or("a value that far back is not read")?.0));
        }
        Ok(formula.substitute(&|var| Some(moved.iter().find(|it| it.0 == var)?.1.into())))
    }

    /// The rate of a state over the state, if that is smooth up to the boundary.
    fn per_head(&self, state: usize) -> Checked<Expr> {
        let rate =
            self.system.per_capita_rate(state).ok_or("a rate is no multiple of its state")?;
        require(
            self.point(true).proves(&Goal::is_smooth(&rate, &moves))?,
            "a rate per head may not be smooth",
        )?;
        Ok(rate)
    }
}
