use std::f64::consts::PI;

use approx::assert_abs_diff_eq;
use lagproof_analysis::spectrum::Spectrum;
use lagproof_model::{Tape, Var};
use num_complex::Complex64;
use rstest::rstest;

use crate::{at_origin, system};

#[rstest]
#[case::window("x' = -pi^2/2*window(x, 1)", PI)]
#[case::strong_kernel("x' = -2*memory(x, 1, 2)", 1.0)]
#[case::order_forty("x' = -tan(pi/80)/cos(pi/80)^40*memory(x, 1, 40)", (PI / 80.0).tan())]
#[case::delayed_memory("x' = -sqrt(2)*memory(x(t - pi/4), 1)", 1.0)]
fn a_kernel_at_its_threshold_has_an_imaginary_root(#[case] equation: &str, #[case] omega: f64) {
    let root = at_origin(&[equation]).rightmost().unwrap();
    assert_abs_diff_eq!((root.value - Complex64::I * omega).norm(), 0.0, epsilon = 1e-12);
}

#[test]
fn a_window_brings_no_root_at_zero() {
    assert_eq!(at_origin(&["x' = -window(x, 1)"]).unstable_count(), Ok(0));
}

#[rstest]
#[case::outside_the_loop(&["x' = -3*x + memory(y, 1, 3)", "y' = -4*y"])]
#[case::cancelling(&["x' = -3*x + memory(pi*x, 1) - memory(x*pi, 1)"])]
fn a_memory_brings_no_root_at_its_rate(#[case] equations: &[&str]) {
    assert_abs_diff_eq!(at_origin(equations).rightmost().unwrap().value.re, -3.0, epsilon = 1e-12);
}

#[test]
fn the_formula_is_monic_and_cleared() {
    let system = system(&["x' = -x(t - 2) - 3*memory(x, 5, 2)"], &[]);
    let formula = Spectrum::new(&system).unwrap().formula(Var::Extra(0)).unwrap();
    let value = Tape::new(&[formula], &[Var::Extra(0)]).eval(&[1.0])[0];
    assert_abs_diff_eq!(value, (1.0 + (-2.0_f64).exp()) * 36.0 + 75.0, epsilon = 1e-12);
}
