//! Exact algebra and the search for equilibria, against closed forms.

mod census;
mod identities;

use lagproof_model::{Model, ModelSource, Scope, Setting};

/// A model from `x' = …` pairs, with some names left free.
fn scope(equations: &[(&str, &str)], free: &[&str]) -> Scope {
    let source = equations.iter().fold(ModelSource::default(), |all, (x, f)| all.equation(x, f));
    let setting = free.iter().fold(Setting::default(), |all, name| all.freeing(name));
    Model::new(&source).unwrap().scope(&setting).unwrap()
}
