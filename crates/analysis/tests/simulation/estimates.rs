use lagproof_analysis::simulation::{Estimate, SimulationError};
use rstest::rstest;

use crate::simulation;

fn estimate(rate: &str, history: &str, time: f64) -> Result<Estimate, SimulationError> {
    let (mut estimates, _) = simulation(&[["x", rate, history]]).estimate(&[], &[time], 200_000);
    Ok(estimates.remove(0)?[0])
}

const ENDING: [&str; 2] = ["5 - x(t - 2 - x^2)", "if(t < -1, 4.5, -0.5)"];

/// The values are exact, by the method of steps.
#[rstest]
#[case::long_look_back("0.1*x(t - 40)", "1", 167.5, 231.8979736328125)]
#[case::zero_crossing("-x(t - 1)", "1", 1.0, 0.0)]
#[case::edge_of_the_domain("-sqrt(x(t - 1))", "1", 2.0, -2.0 / 3.0)]
#[case::last_time(ENDING[0], ENDING[1], 125.0 / 121.0, 2.0 / 11.0)]
#[case::near_a_pole("x^2", "1", 0.99, 100.0)]
fn the_estimate_covers_the_error(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] time: f64,
    #[case] exact: f64,
) {
    let Estimate { value, error, .. } = estimate(rate, history, time).unwrap();
    assert!((value - exact).abs() <= error, "{value} ± {error:e}");
    assert!(error < 1e-9 * exact.abs().max(1.0), "{error:e}");
}

#[rstest]
#[case::chaos("0.2*x(t - 30)/(1 + x(t - 30)^10) - 0.1*x", "1.2", 8000.0)]
#[case::unstable_rest("x*(x - 3)*(5 - x)", "3", 30.0)]
fn an_answer_that_rounding_decides_does_not_converge(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] time: f64,
) {
    assert_eq!(estimate(rate, history, time), Err(SimulationError::NoConvergence { time }));
}

#[test]
fn there_is_no_value_once_the_solution_has_ended() {
    assert!(estimate(ENDING[0], ENDING[1], 1.04).unwrap_err().end_of_solution().is_some());
    assert!(estimate("x^2", "1", 1.0).is_err());
    assert!(estimate("x", "1", 1000.0).is_err());
}
