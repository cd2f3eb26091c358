//! Claims that a rule decides wrongly if it overlooks one hypothesis.

use crate::doubts::{assert_no_pass, assert_verdict, evidence};

/// The pair `x - 1 ± i` crosses at `x = 1`, where `a` is 1 plus the part of `e` that is cut off.
#[test]
fn a_guess_at_a_crossing_does_not_prove_itself() {
    let equations = "x': a - x - exp(x) + 2.7182818284590452353602874 \
                     | u': (x - 1)*u - v | v': u + (x - 1)*v";
    let claim = "at: {x: 1, u: 0, v: 0} | hopf: {parameter: a, value: 1}";
    assert!(!evidence(equations, claim).rigorous);
}

#[test]
fn the_least_exponent_has_its_derivative() {
    assert_no_pass("x': x^(-2147483648) - 1", "at: {x: -1} | stability: stable");
}

#[test]
fn one_delay_in_two_spellings_has_one_tolerance() {
    let equation = "x': -x(t - ln(9)) - x(t - 2*ln(3))";
    let claim = "at: {x: 0} | within: 0.1 | linearisation:\n      \
                 x': -1.07*x(t - ln(9)) - 1.07*x(t - 2*ln(3))";
    assert_no_pass(equation, claim);
    assert_verdict(equation, &claim.replace("1.07", "1.03"), "reproduced");
}

/// At `a = b = 1` the crossing is at `pi/2`; it would be elsewhere if `a` moved with `b`.
#[test]
fn a_variable_does_not_move_with_the_parameter_that_bounds_it() {
    let claim = "at: {x: 0} | for_all: {a: [b, b]} | hopf: {parameter: b, value: pi/(2*a)}";
    assert_verdict("x': -a*x(t - b)", claim, "inconclusive");
}

/// `y` adds a root that stays at 0, and the claim's numbers have very wide enclosures.
#[test]
fn a_root_that_stays_at_zero_is_no_crossing() {
    let claim = "at: {x: 0, y: 0} | hopf:\n      parameter: b\n      \
                 value: 3/2 + 10^14*(sqrt(3)^2 - 3)\n      omega: 10^16*(sqrt(3)^2 - 3)";
    assert_no_pass("x': -x(t - b) | y': x", claim);
}

/// At `a = 0` there is no positive equilibrium, so that value is passed over.
#[test]
fn a_witness_does_not_fold_the_equilibrium_away() {
    let found = evidence("x': a - x", "for_all: {a: [0, 1]} | holds: a*x_star > 0");
    assert!(found.verdict.holds(), "{found:#?}");
    let found =
        evidence("x': a - x", "with: {b: 0} | for_all: {a: [0, 1]} | holds: a + b*x_star > 0");
    assert!(found.verdict.holds(), "{found:#?}");
}

/// With the delay at 1 the crossing is at `pi/2`; it is at `sqrt(pi/2)` if the delay moves with `x`.
#[test]
fn nor_does_a_variable_move_with_the_equilibrium() {
    let claim = "for_all: {b: [x_star, x_star]} | hopf: {parameter: a, value: 1.2533}";
    assert_no_pass("x': x*(a - x(t - b))", claim);
}

#[test]
fn kernels_that_coincide_may_still_be_cleared_one_by_one() {
    let function = "lambda*(lambda + a)*(lambda + b) + a*(lambda + b) + b*(lambda + a)";
    let claim = format!("at: {{x: 0}} | characteristic: {function}");
    assert_verdict("x': -memory(x, a) - memory(x, b)", &claim, "proved");
    let function = "lambda*(lambda + a)^4*(lambda + b)^4 + (lambda + b)^4 + (lambda + a)^4";
    let claim = format!("at: {{x: 0}} | characteristic: {function}");
    assert_verdict("x': -memory(x, a, 4) - memory(x, b, 4)", &claim, "proved");
}
