use approx::assert_relative_eq;
use lagproof_analysis::simulation::Method;
use rstest::rstest;

use crate::{simulation, tight, value_at};

/// `x` and `y` fall alike, so the ratio stays 1/3 long after both have underflowed.
#[rstest]
fn a_ratio_outlives_the_underflow_of_its_terms(
    #[values(Method::Primary, Method::Second)] method: Method,
) {
    let simulation = simulation(&[["x", "-3*x*x/(2*y + x)", "1"], ["y", "-y", "1"]]);
    let mut run = simulation.start(&[], tight().method(method)).unwrap();
    run.advance_to(5000.0).unwrap();
    assert_relative_eq!(run.ln_value(0), -5000.0, max_relative = 1e-10);
}

/// `ln x` obeys `u' = -u`.
#[test]
fn gompertz_growth_recovers_from_below_every_float() {
    let simulation = simulation(&[["x", "x*ln(1/x)", "exp(-2000)"]]);
    let mut run = simulation.start(&[], tight()).unwrap();
    run.advance_to(5.0).unwrap();
    assert_relative_eq!(run.ln_value(0), -2000.0 * (-5_f64).exp(), max_relative = 1e-10);
}

/// Exact, by the method of steps.
#[rstest]
#[case::negative_start("-x", "-1", -(-1_f64).exp())]
#[case::zero_start("x*(1 - x(t - 1))", "0", 0.0)]
#[case::negative_history("x*x(t - 1)", "1 + 4*t", (-1_f64).exp())]
#[case::history_that_touches_zero("x*x(t - 1)", "1 + t", 0.5_f64.exp())]
#[case::pole_at_zero("x*(-2/x)", "1", -1.0)]
fn only_a_positive_population_is_kept_positive(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] exact: f64,
) {
    assert_relative_eq!(
        value_at(&[["x", rate, history]], 1.0).unwrap(),
        exact,
        max_relative = 1e-10
    );
}

#[test]
fn the_first_value_is_read_back_exactly() {
    let simulation = simulation(&[["x", "-x", "5"]]);
    assert_eq!(simulation.start(&[], tight()).unwrap().value_at(0, 0.0), Some(5.0));
}
