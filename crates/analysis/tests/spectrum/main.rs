//! Characteristic roots and their crossings, against closed forms and independent methods.

mod collocation;
mod kernels;
mod roots;

use lagproof_analysis::spectrum::{Characteristic, Spectrum};
use lagproof_model::{Model, ModelSource, Setting, System};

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
