use approx::assert_relative_eq;
use lagproof_model::Tape;
use rstest::rstest;

use crate::{A, B, read};

#[rstest]
fn agree_with_central_differences(
    #[values(
        "exp(a*b)",
        "ln(a)",
        "log10(a)",
        "sqrt(a)",
        "abs(a - 1)",
        "sin(a)",
        "cos(a)",
        "tan(a)",
        "asin(a)",
        "acos(a)",
        "atan(a)",
        "sinh(a)",
        "cosh(a)",
        "tanh(a)",
        "atan2(a, b)",
        "atan2(b, a)",
        "min(a, b)",
        "max(a^2, b)",
        "a^b",
        "b^a",
        "a^-3",
        "b/(1 + a^2) - a",
        "if(a < b, a^2, -a)"
    )]
    text: &str,
) {
    let formula = read(text).unwrap();
    let tape = Tape::new(&[formula.derivative(A), formula], &[A, B]);
    let (a, b, step) = (0.4, 0.7, 1e-6);
    let difference = (tape.eval(&[a + step, b])[1] - tape.eval(&[a - step, b])[1]) / (2.0 * step);
    assert_relative_eq!(tape.eval(&[a, b])[0], difference, epsilon = 1e-9, max_relative = 1e-8);
}
