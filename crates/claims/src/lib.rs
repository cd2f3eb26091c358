//! The lagproof fixture format, and a verdict with evidence for each claim.

mod check;
mod figures;
pub mod fixture;
mod judge;
mod kinds;
mod limit_set;
mod linear;
mod outside;
pub mod plots;
mod proof;
mod range;
pub mod results;
pub mod run;
mod search;
mod stage;

use std::sync::LazyLock;

pub use check::{Options, check};
pub use outside::{OutsideError, OutsideSolver};
pub use stage::Stage;

/// The assertions and figures that this version can check and draw, for loading a fixture.
pub fn kinds() -> fixture::Kinds<'static> {
    static ASSERTIONS: LazyLock<Vec<&str>> = LazyLock::new(assertion_keys);
    static FIGURES: LazyLock<Vec<&str>> =
        LazyLock::new(|| figures::ALL.iter().map(|kind| kind.key).collect());
    fixture::Kinds { assertions: &ASSERTIONS, figures: &FIGURES }
}

/// Each kind of figure's key and JSON Schema, for [`fixture::json_schema`].
pub fn figure_schemas() -> Vec<(&'static str, serde_json::Value)> {
    figures::ALL.iter().map(|kind| (kind.key, (kind.schema)())).collect()
}

/// The keys that name an assertion, for [`fixture::Kinds`].
pub fn assertion_keys() -> Vec<&'static str> {
    kinds::ALL.iter().map(|kind| kind.key).collect()
}

/// Each assertion's key and JSON Schema, for [`fixture::json_schema`].
pub fn assertion_schemas() -> Vec<(&'static str, serde_json::Value)> {
    kinds::ALL.iter().map(|kind| (kind.key, (kind.schema)())).collect()
}
