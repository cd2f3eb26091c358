//! A formula means what is written: no folding, freezing or clearing may change a verdict.

use rstest::rstest;

use crate::doubts::{assert_no_pass, assert_verdict};

/// Each rate tends to a number other than zero as `x` falls to 0, or has no limit.
#[rstest]
#[case("x': x*(2 - x - 1/(3*x))")]
#[case("x': x*ln(2/x)/x")]
#[case("x': x^2*(1 - 1/x^3)")]
#[case("x': x*exp(1/x)")]
#[case("x': sin(x)/x")]
fn a_zero_factor_makes_no_equilibrium_of_a_pole(#[case] equation: &str) {
    assert_no_pass(equation, "equilibrium: {x: 0}");
}

#[rstest]
#[case("x': x*ln(2/x)", "equilibrium: {x: 0}")]
#[case("x': x - x*y/(x + y) | y': x*y/(x + y) - y", "equilibrium: {x: 0, y: 0}")]
fn an_equilibrium_in_the_limit_is_not_proved(#[case] equations: &str, #[case] claim: &str) {
    assert_verdict(equations, claim, "reproduced");
}

#[rstest]
#[case("for_all: {a: [0, 2], b: [1, 3]} | holds: (b/a)*a = b")]
#[case("for_all: {a: [-1, 1]} | holds: 0*ln(a) = 0")]
#[case("for_all: {a: [-1, 1]} | holds: sqrt(a)^0 = 1")]
#[case("for_all: {a: [-1, 1]} | holds: sqrt(a)^2 = a")]
#[case("with: {a: 0} | holds: a*(b/a) = 0")]
#[case("with: {a: 0} | holds: a*(b/a) = b")]
#[case("with: {a: 0} | holds: if(1/a > 0, 2, 2) = 2")]
fn a_formula_with_no_value_neither_proves_nor_refutes(#[case] claim: &str) {
    assert_verdict("x': -x", claim, "inconclusive");
}

/// The radicand is negative only within 0.001 of 0.63.
#[test]
fn an_identity_is_not_proved_across_a_gap_in_its_formula() {
    let claim = "for_all: {a: [0, 1]} | with: {b: (a - 0.63)^2 - 1e-6} | equilibrium: {x: sqrt(b)}";
    assert_no_pass("x': b - x^2", claim);
    assert_verdict("x': b - x^2", &claim.replace("- 1e-6", "+ 1e-6"), "proved");
}

/// The equilibrium is 2, so the delay is frozen at 3.
#[rstest]
#[case("-x(t - 3)", "proved")]
#[case("-x(t - 1 - x_star)", "proved")]
#[case("-x(t - 1)", "refuted")]
#[case("-x(t - 1 - x)", "inconclusive")]
#[case("-x(t - 3) + sign(x)", "inconclusive")]
#[case("-x(t - 3) + if(x > 0, 1, 0)", "inconclusive")]
fn a_row_is_linear_with_its_delays_at_their_values(#[case] row: &str, #[case] verdict: &str) {
    let claim = format!("linearisation:\n      x': {row}");
    assert_verdict("x': 2 - x(t - 1 - x)", &claim, verdict);
}

#[test]
fn equal_delays_that_algebra_cannot_match_do_not_refute_a_row() {
    let claim = "at: {x: 0} | linearisation: {x': -x(t - 4*atan(1))}";
    assert_verdict("x': -x(t - pi)", claim, "reproduced");
}

/// The matrix is triangular, and its kernel is outside every loop.
#[rstest]
#[case("(lambda + 5)*(lambda + 1)", "proved")]
#[case("(lambda + 5)^2*(lambda + 1)", "proved")]
#[case("lambda + 1", "refuted")]
fn a_kernel_s_denominator_may_not_cancel_a_root(#[case] function: &str, #[case] verdict: &str) {
    let claim = format!("at: {{x: 0, y: 0}} | characteristic: {function}");
    assert_verdict("x': -5*x + memory(y, 5) | y': -y", &claim, verdict);
}

/// With `K = 2/(lambda + 2)` the determinant is `(lambda + 1 + K)*(lambda + 3 - K) + K^2`.
#[test]
fn a_kernel_may_be_shared_by_two_rows() {
    let equations = "x': 2 - x - memory(x*y, 2) | y': 2 - 3*y + memory(x*y, 2)";
    let claim = "at: {x: 1, y: 1} | characteristic: (lambda + 1)*(lambda + 3) + 4/(lambda + 2)";
    assert_verdict(equations, claim, "proved");
}

#[rstest]
#[case("x': -1e-6*x(t - 3e6)", "lambda - 1e-6*exp(-3e6*lambda)")]
#[case("x': -1e9*x(t - 1e-9)", "lambda + 1e9*exp(-2e-9*lambda)")]
fn a_wrong_term_is_seen_on_any_scale(#[case] equation: &str, #[case] function: &str) {
    assert_verdict(equation, &format!("at: {{x: 0}} | characteristic: {function}"), "refuted");
}
