//! Formulas in the time and the states, as the kinds that watch a whole solution use them.

use lagproof_analysis::simulation::{Estimate, Run, Simulation, SimulationError, TaylorModel};
use lagproof_model::{
    Condition, Expr, Function, Interval, Operator, Routine, Scalar, System, Tape, Var,
};

use super::solution::run_options;
use crate::judge::{Case, Finding, SAFETY};

/// What a population that has underflowed is taken for, so that it is still positive.
const TINY: f64 = 1e-300;

/// Splits a condition at every `and` that is not under an `or`.
pub(super) fn clauses(condition: Condition) -> Vec<Condition> {
    match condition {
        Condition::All(parts) => parts.into_iter().flat_map(clauses).collect(),
        other => vec![other],
    }
}

/// The size of the terms through which the relative errors of the states enter a formula.
pub(super) fn sensitivity(formula: &Expr, system: &System) -> Expr {
    let share = |state| (Expr::from(state) * formula.derivative(state)).apply(Function::Abs);
    (0..system.states().len()).map(Var::State).map(share).sum()
}

pub(super) struct Observable {
    tape: Tape,
    /// Whether each visible state is used.
    uses: Vec<bool>,
    routine: Routine,
}

impl Observable {
    pub(super) fn new(formulas: &[Expr], system: &System) -> Self {
        let states = (0..system.states().len()).map(Var::State);
        let inputs: Vec<Var> =
            [Var::Time].into_iter().chain(states).chain(system.constants()).collect();
        let tape = Tape::new(formulas, &inputs);
        let is_used =
            |&state: &Var| formulas.iter().any(|formula| formula.uses(|var| var == state));
        let uses = inputs[1..=system.states().len()].iter().map(is_used).collect();
        Self { routine: tape.routine(1 + system.states().len()), tape, uses }
    }

    pub(super) fn reader(&self, constants: &[f64]) -> Observer {
        Observer { routine: self.routine.fixed(constants), values: Vec::new() }
    }

    /// Bounds on the formulas, given bounds on the time and the states.
    pub(super) fn enclose(&self, point: &[Interval], constants: &[Interval]) -> Vec<Interval> {
        self.tape.eval(&[point, constants].concat())
    }

    /// The formulas all through a stretch of time that a run still holds.
    pub(super) fn between(&self, run: &Run<'_>, from: f64, to: f64) -> Vec<TaylorModel> {
        let offset = TaylorModel::between(0.0, to - from);
        let state = |(state, &is_used): (usize, &bool)| match is_used {
            false => TaylorModel::UNDEFINED,
            true => match run.enclose(state, from, offset) {
                value if value.range().low() < TINY && run.is_logarithmic(state) => {
                    value.combine(Operator::Max, TINY.into())
                }
                value => value,
            },
        };
        let mut inputs = vec![TaylorModel::between(from, to)];
        inputs.extend(self.uses.iter().enumerate().map(state));
        inputs.extend(run.constants().iter().map(|&constant| TaylorModel::from(constant)));
        self.tape.eval(&inputs)
    }
}

/// The formulas at one case.
pub(super) struct Observer {
    routine: Routine,
    values: Vec<f64>,
}

impl Observer {
    pub(super) fn at(&mut self, time: f64, state: impl Fn(usize) -> f64) -> &[f64] {
        for (place, input) in self.routine.inputs().iter_mut().enumerate() {
            *input = place.checked_sub(1).map_or(time, &state);
        }
        self.values.clear();
        self.values.extend(self.routine.run());
        &self.values
    }

    /// The formulas at a time that a run still holds.
    pub(super) fn on(&mut self, run: &Run<'_>, time: f64) -> &[f64] {
        self.at(time, |state| match run.value_at(state, time).unwrap_or(f64::NAN) {
            value if value < TINY && run.is_logarithmic(state) => TINY,
            value => value,
        })
    }
}

/// The time, and bounds on each state then that hold the values of both of the solver's methods.
pub(super) fn confirmed_point(
    simulation: &Simulation,
    constants: &[f64],
    time: f64,
    case: &Case<'_>,
    work: &mut u64,
) -> Result<Vec<Interval>, SimulationError> {
    let (mut estimates, spent) = simulation.estimate_with(constants, &[time], run_options(case));
    *work += spent.evaluations;
    let bounds = |Estimate { value, error, .. }| Interval::point(value).inflated(SAFETY * error);
    Ok([Interval::point(time)]
        .into_iter()
        .chain(estimates.remove(0)?.into_iter().map(bounds))
        .collect())
}

/// The finding of a decision that counts its work. One that the solver stopped is undecided.
pub(super) fn settled(
    decide: impl FnOnce(&mut u64) -> Result<Finding, SimulationError>,
) -> Finding {
    let mut work = 0;
    decide(&mut work).unwrap_or_else(|error| Finding::undecided(error.to_string())).costing(work)
}
