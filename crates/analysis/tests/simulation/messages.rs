use rstest::rstest;

use crate::value_at;

#[rstest]
#[case::domain("-sqrt(x(t - 1))", "1", "at t = 2 the term `sqrt(x(t - 1))` in the equation of `x`")]
#[case::domain_of_a_test("if(ln(2 - t) < 5, 1, 0)", "1", "at t = 2 the term `ln(2 - t)`")]
#[case::blow_up("x^2", "1", "blows up near t = 1: `x`")]
#[case::blow_up_of_a_sum("1 + x^2", "0", "blows up near t = 1.570796")]
#[case::no_history("-x(t - 1)", "", "`x` is needed at t = 0, but has no `history`")]
#[case::bad_history("-x(t - 2)", "sqrt(1 + t)", "the history of `x` has no finite value at t = -2")]
#[case::future("-x(t - 1 + t^2)", "1", "at t = 1 the delay of `x(t - 1 + t^2)`")]
#[case::divergent_memory("memory(x, 1)", "exp(-2*t)", "does not converge")]
fn a_failure_names_its_time_and_term(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] expected: &str,
) {
    let message = value_at(&[["x", rate, history]], 5.0).unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}
