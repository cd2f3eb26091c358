//! Characteristic roots and their crossings, against closed forms and independent methods.

mod charts;
mod collocation;
mod delays;
mod kernels;
mod parameters;
mod roots;

use lagproof_analysis::crossings::{CrossingError, Crossings, Sweep};
use lagproof_analysis::spectrum::{Characteristic, Spectrum};
use lagproof_model::{Interval, Model, ModelSource, Setting, System};

/// The system with these `state' = rate` equations and free variables.
fn system(equations: &[impl AsRef<str>], free: &[&str]) -> System {
    let source = equations.iter().fold(ModelSource::default(), |source, equation| {
        let (state, rate) = equation.as_ref().split_once(" = ").unwrap();
        source.equation(state, rate)
    });
    let setting = free.iter().fold(Setting::default(), |setting, name| setting.freeing(name));
    Model::new(&source).unwrap().scope(&setting).unwrap().system().clone()
}

fn at_origin(equations: &[impl AsRef<str>]) -> Characteristic {
    Spectrum::new(&system(equations, &[])).unwrap().at(&vec![0.0; equations.len()]).unwrap()
}

/// Varies the variable `p`, from the value and the equilibrium in `start`.
fn sweep(
    equations: &[impl AsRef<str>],
    start: &[f64],
    range: [f64; 2],
) -> Result<Sweep, CrossingError> {
    let start: Vec<_> = start.iter().copied().map(Interval::point).collect();
    let crossings = Crossings::new(&system(equations, &["p"]), 0, &[])?;
    crossings.sweep(&start, Interval::new(range[0], range[1]))
}

/// Checks that the switches are these, to a relative error.
#[track_caller]
fn assert_switches(sweep: &Sweep, expected: &[f64], error: f64) {
    let found: Vec<Interval> = sweep.switches().map(|switch| switch.value).collect();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (found, expected) in found.iter().zip(expected) {
        let allowed = Interval::point(*expected).inflated(error * expected.abs());
        assert!(allowed.encloses(*found), "{found} is not {expected}");
    }
}
