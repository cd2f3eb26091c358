//! The period with which a model depends on time.

use std::collections::HashSet;
use std::f64::consts::TAU;

use lagproof_model::{Expr, Function, Kind, System, Tape, Var};

/// The longest common period that is looked for, in periods of the slowest term.
const MAX_MULTIPLE: u32 = 24;

/// How a model depends on time, at given constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Drive {
    None,
    Periodic(f64),
    Aperiodic,
}

/// The frequency of each sine or cosine of time; absent if time enters in any other way.
pub(super) struct Forcing(Option<Tape>);

impl Forcing {
    pub(super) fn new(system: &System) -> Self {
        let delays = system.lookups().iter().map(|lookup| &lookup.delay);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let is_periodic =
            system.rates().iter().chain(delays).all(|expr| collect(expr, &mut found, &mut seen));
        Self(is_periodic.then(|| Tape::new(&found, &system.constants())))
    }

    pub(super) fn at(&self, constants: &[f64]) -> Drive {
        let Some(tape) = &self.0 else { return Drive::Aperiodic };
        let frequencies: Vec<f64> = tape.eval(constants).into_iter().map(f64::abs).collect();
        let Some(slowest) = frequencies.iter().copied().reduce(f64::min) else {
            return Drive::None;
        };
        let fits = |multiple: &f64| {
            let turns = frequencies.iter().map(|frequency| frequency / slowest * multiple);
            turns.into_iter().all(|turns| (turns - turns.round()).abs() < 1e-12 * turns)
        };
        let multiple = (1..=MAX_MULTIPLE).map(f64::from).find(fits);
        multiple.map_or(Drive::Aperiodic, |multiple| Drive::Periodic(multiple * TAU / slowest))
    }
}

/// Gathers the frequencies in a formula, and tells whether they account for all its use of time.
fn collect(expr: &Expr, frequencies: &mut Vec<Expr>, seen: &mut HashSet<usize>) -> bool {
    if !seen.insert(expr.identity()) {
        return true;
    }
    if let Kind::Unary(Function::Sin | Function::Cos | Function::Tan, angle) = expr.kind()
        && let Some(frequency) = slope(angle).filter(|slope| !slope.is_zero())
    {
        frequencies.push(frequency);
        return true;
    }
    *expr != Var::Time.into() && expr.parts().all(|part| collect(part, frequencies, seen))
}

/// The constant slope of a formula that is a straight line in time.
fn slope(angle: &Expr) -> Option<Expr> {
    let mut has_jump = false;
    angle.visit(&mut |part| {
        has_jump |= matches!(part.kind(), Kind::If { .. } | Kind::Unary(Function::Sign, _))
    });
    let slope = angle.derivative(Var::Time);
    (!has_jump && !slope.uses(|var| !matches!(var, Var::Free(_) | Var::Star(_)))).then_some(slope)
}
