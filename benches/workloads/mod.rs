//! The problems that the benches time, each from its text.

use lagproof_model::{Model, ModelSource, Scope, Setting};

/// Resolves a model from each state's name, rate and history.
pub(crate) fn scope(states: &[[&str; 3]]) -> Scope {
    let source = states.iter().fold(ModelSource::default(), |source, [name, rate, history]| {
        source.equation(&format!("{name}'"), rate).past(name, history)
    });
    Model::new(&source).and_then(|model| model.scope(&Setting::default())).expect("a valid model")
}
