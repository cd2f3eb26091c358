//! The kinds of assertion. A new kind is one file here and one line in [`ALL`].

mod along;
mod always;
mod characteristic;
mod equilibrium;
mod eventually;
mod holds;
mod hopf;
mod linearisation;
mod long_run;
pub(crate) mod lyapunov;
mod orbit;
mod positive_equilibria;
mod rightmost_root;
mod same_solution;
mod solution;
mod stability;
mod switches;
mod unstable_roots;
mod values;

use serde_json::Value;

use crate::fixture::{Fault, Keyed, Node, described};
use crate::judge::{Assertion, Reader};

/// What reading an assertion gives.
type Read = Result<Box<dyn Assertion>, Fault>;

pub(crate) struct Kind {
    /// The key that names it in a claim.
    pub(crate) key: &'static str,
    /// The JSON Schema of what stands under the key.
    pub(crate) schema: fn() -> Value,
    read: fn(&Node, &mut Reader<'_>) -> Read,
}

#[rustfmt::skip]
pub(crate) const ALL: &[Kind] = &[
    values::KIND,
    holds::KIND,
    equilibrium::KIND,
    positive_equilibria::KIND,
    linearisation::KIND,
    characteristic::KIND,
    stability::KIND,
    unstable_roots::KIND,
    rightmost_root::KIND,
    hopf::KIND,
    switches::KIND,
    solution::KIND,
    always::KIND,
    same_solution::KIND,
    long_run::KIND,
    eventually::KIND,
    orbit::KIND,
    lyapunov::KIND,
];

pub(crate) fn read(assertion: &Keyed, reader: &mut Reader<'_>) -> Read {
    match ALL.iter().find(|kind| kind.key == assertion.key.as_str()) {
        Some(kind) => (kind.read)(&assertion.node, reader),
        None => Err(Fault::unknown(&assertion.key, "assertion", crate::kinds().assertions)),
    }
}
