use lagproof_analysis::simulation::{Method, Options};
use rstest::rstest;

use crate::simulation;

/// The end values are those of two outside methods that agree to 13 digits.
#[rstest]
#[case::holling(&[
    ["x", "x*(3 - 53/9*x(t - 0.6) - x*y/(1 + x^2))", "0.06"],
    ["y", "y*(-1 + 70/9*x(t - 1)^2/(1 + x(t - 1)^2) - 4*y(t - 0.6))", "0.06"],
], 200.0, &[1.0310348305536, 0.0776314720603])]
#[case::gompertz(&[
    ["x", "2*x*ln(3/x) - x*y/(12*y + x)", "2.5"],
    ["y", "y*(4*x(t - 2.5)/(12*y(t - 2.5) + x(t - 2.5)) - 1)", "0.5"],
], 500.0, &[2.9283408701561, 0.2501677281459])]
#[case::mackey_glass(&[["x", "0.2*x(t - 17)/(1 + x(t - 17)^10) - 0.1*x", "1.2"]], 500.0, &[1.0634503069151])]
fn the_error_is_within_ten_tolerances(
    #[case] states: &[[&str; 3]],
    #[case] end: f64,
    #[case] reference: &[f64],
) {
    let simulation = simulation(states);
    for method in [Method::Primary, Method::Second] {
        for tolerance in [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11] {
            let options = Options::default().tolerance(tolerance).method(method);
            let mut run = simulation.start(&[], options).unwrap();
            run.advance_to(end).unwrap();
            for (state, reference) in reference.iter().enumerate() {
                let error = (run.value(state) / reference - 1.0).abs();
                assert!(error < 10.0 * tolerance, "{method:?} at {tolerance:e}: {error:e}");
            }
        }
    }
}
