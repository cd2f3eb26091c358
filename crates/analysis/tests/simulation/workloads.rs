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

/// Waltman's model of antibody production. Each look-up starts at time zero, far from the present,
/// and later comes so near it that breaking points crowd. The values are those published with the
/// RADAR5 solver, and hold to about 1e-4.
#[rstest]
fn a_threshold_delay_is_followed_from_the_start_to_the_present(
    #[values(1e-6, 1e-12)] tolerance: f64,
) {
    let simulation = simulation(&[
        ["y1", "-5e4*y1*y2 - 1e5*y1*y4", "5e-6"],
        ["y2", "-5e4*y1*y2 + if(t >= 35, 9e4*past(y1, y5)*past(y2, y5), 0)", "1e-15"],
        ["y3", "5e4*y1*y2", "0"],
        ["y4", "-1e5*y1*y4 - y4/500 + if(t >= 197, 1e6*past(y1, y6)*past(y2, y6), 0)", "0"],
        ["y5", "if(t >= 35, (y1*y2 + y3)/(past(y1, y5)*past(y2, y5) + past(y3, y5)), 0)", "0"],
        ["y6", "if(t >= 197, (1e-12 + y2 + y3)/(1e-12 + past(y2, y6) + past(y3, y6)), 0)", "0"],
    ]);
    let mut run = simulation.start(&[], Options::default().tolerance(tolerance)).unwrap();
    run.advance_to(300.0).unwrap();
    assert_eq!(run.check_resolved(), Ok(()));
    for (state, reference) in [(1, 3.3771e-7), (2, 4.2214e-7), (3, 2.1426e-6), (5, 299.643)] {
        assert!((run.value(state) / reference - 1.0).abs() < 3e-4, "{}", run.value(state));
    }
}
