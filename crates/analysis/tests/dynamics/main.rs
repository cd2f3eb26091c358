//! Cycles, long-run fates and Lyapunov exponents.

mod exact_cycles;

use lagproof_model::{Model, ModelSource, Setting, System};

/// A model from lines `x' = rate`, `x = history` and `name := value`, separated by semicolons.
fn model(text: &str) -> Model {
    let add = |source: ModelSource, line: &str| match line.split_once(":=") {
        Some((name, value)) => source.parameter(name.trim(), value),
        None => match line.split_once('=').map(|(left, right)| (left.trim(), right)).unwrap() {
            (left, rate) if left.ends_with('\'') => source.equation(left, rate),
            (state, history) => source.past(state, history),
        },
    };
    Model::new(&text.split(';').fold(ModelSource::default(), add)).unwrap()
}

fn system(text: &str) -> System {
    model(text).scope(&Setting::default()).unwrap().system().clone()
}
