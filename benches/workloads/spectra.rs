//! The roots of `λ^2 + (127/64)λ + (0.75λ + 1.5) exp(-2.5λ)`.

use lagproof_analysis::spectrum::{Root, Spectrum};

use crate::workloads::scope;

/// Right of these lines lie 8 and 90 roots.
pub(crate) const LINES: [f64; 2] = [-1.0, -2.0];

/// Parses and linearises the equation, and returns its roots in the upper half-plane.
pub(crate) fn roots_right_of(line: f64) -> Vec<Root> {
    let scope =
        scope(&[["x", "y", "0"], ["y", "-127/64*y - 0.75*y(t - 2.5) - 1.5*x(t - 2.5)", "0"]]);
    let characteristic = Spectrum::new(scope.system()).and_then(|spectrum| spectrum.at(&[0.0; 2]));
    characteristic.and_then(|function| function.roots_right_of(line)).expect("roots")
}
