use approx::assert_abs_diff_eq;
use rstest::rstest;

use crate::value_at;

/// Each value is the exact integral, piece by piece.
#[rstest]
#[case::choice("if(t < 1/3, 3, -1)", "0", 1.0, 1.0 / 3.0)]
#[case::pulse("if(5 < t < 5.001, 1000, 0)", "0", 20.0, 1.0)]
#[case::smooth_pulse("100*exp(-1e4*(t - 50)^2)", "0", 100.0, std::f64::consts::PI.sqrt())]
#[case::smooth_plateau("tanh(1e3*(t - 50)) - tanh(1e3*(t - 50.5))", "1", 100.0, 2.0)]
#[case::pulse_at_rest("-x*exp(-1e6*(t - 500)^2)*1000/sqrt(pi)", "exp(1)", 1e4, 1.0)]
#[case::touching_zero_under_a_long_delay("past(x, -t)", "cos(t)", 1000.0, 1.0 + 1000_f64.sin())]
#[case::absolute_value("abs(sin(t))", "0", 10.0 * std::f64::consts::PI, 20.0)]
#[case::sign_of_a_lookup("-sign(x(t - 1))", "1", 40.5, 0.5)]
#[case::least("min(x, 2)", "1", 2.0, 6.0 - 2.0 * std::f64::consts::LN_2)]
#[case::greatest("max(t, 1)", "0", 2.0, 2.5)]
#[case::branch_without_a_value("if(t < 1, sqrt(1 - t), 0)", "0", 2.0, 2.0 / 3.0)]
#[case::kink_in_the_history("x(t - 1)", "abs(t + 1/3)", 1.0, 11.0 / 18.0)]
#[case::jump_in_the_history("x(t - 1)", "if(t < -1/3, 3, 0)", 1.0, 2.0)]
#[case::vanishing_delay("-x(t/2)", "1", 10.0, 0.904729868989318)]
fn a_switch_costs_no_accuracy(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] time: f64,
    #[case] exact: f64,
) {
    assert_abs_diff_eq!(value_at(&[["x", rate, history]], time).unwrap(), exact, epsilon = 1e-10);
}
