use std::f64::consts::PI;

use lagproof_analysis::crossings::CrossingError;
use lagproof_analysis::spectrum::Spectrum;
use lagproof_model::Interval;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

use crate::{assert_switches, sweep, system};

#[rstest]
#[case::gain(&["x' = p*x*(1 - x(t - 1))"], &[1.0, 1.0], [1e-4, 1e2], &[PI / 2.0])]
#[case::moving_equilibrium(&["x' = x*(p - x(t - 1))"], &[1.0, 1.0], [1e-3, 30.0], &[PI / 2.0])]
#[case::start_outside(&["x' = x*(p - x(t - 1))"], &[9.0, 9.0], [1.0, 2.0], &[PI / 2.0])]
#[case::kernel_rate(&["x' = -memory(x, p, 2)"], &[1.0, 0.0], [1e-4, 1e4], &[0.5])]
#[case::window_length(&["x' = -window(x, p)"], &[1.0, 0.0], [0.0, 20.0], &[PI * PI / 2.0])]
#[case::squared_delay(&["x' = -x(t - p^2)"], &[1.0, 0.0], [0.0, 5.0], &[(PI / 2.0).sqrt()])]
#[case::narrow_window(
    &["x' = -pi/2*(1 + 0.005^2 - (p - 3)^2)*x(t - 1)"], &[3.0, 0.0], [2.1, 3.7], &[2.995, 3.005],
)]
#[case::invasion(
    &["x' = x*(p - x - y)", "y' = y*(x(t - 1) - 2)"], &[1.0, 1.0, 0.0], [0.1, 9.0], &[2.0],
)]
fn switches_are_proved(
    #[case] equations: &[&str],
    #[case] start: &[f64],
    #[case] range: [f64; 2],
    #[case] expected: &[f64],
) {
    let sweep = sweep(equations, start, range).unwrap();
    assert_switches(&sweep, expected, 1e-11);
    assert!(sweep.is_proved(), "{sweep:?}");
}

#[test]
fn a_real_root_crosses_with_frequency_zero() {
    let sweep = sweep(&["x' = -x + p*tanh(x(t - 1))"], &[0.0, 0.0], [0.0, 3.0]).unwrap();
    assert_switches(&sweep, &[1.0], 1e-13);
    assert_eq!((sweep.crossings[0].frequency, sweep.crossings[0].change), (Interval::ZERO, 1));
}

#[test]
fn survival_over_the_delay_restores_stability_and_then_ends_the_equilibrium() {
    // With `b = ln(100) - p/10 - 1`, a crossing has `p*sqrt(b^2 - 1) = acos(-1/b)`.
    let equations = ["x' = 100*exp(-p/10)*x(t - p)*exp(-x(t - p)) - x"];
    let sweep = sweep(&equations, &[0.0, 100_f64.ln()], [0.0, 60.0]).unwrap();
    assert_eq!(sweep.switches().count(), 2);
    for p in sweep.switches().map(|switch| switch.value.middle()) {
        let b = 100_f64.ln() - p / 10.0 - 1.0;
        assert!((p * (b * b - 1.0).sqrt() - (-1.0 / b).acos()).abs() < 1e-10);
    }
    assert!((sweep.range.high() - 10.0 * 100_f64.ln()).abs() < 1e-4, "{}", sweep.range);
}

#[test]
fn a_fold_ends_the_branch() {
    let equations = ["x' = p - x(t - 1/10)^2"];
    assert!(sweep(&equations, &[1.0, 1.0], [-1.0, 2.0]).unwrap().range.low().abs() < 1e-6);
    let beyond = sweep(&equations, &[1.0, 1.0], [-2.0, -1.0]);
    assert!(matches!(beyond, Err(CrossingError::BranchEnds { .. })));
}

#[test]
fn a_determinant_too_large_to_expand_is_swept_by_counts() {
    // The mean of the states obeys `x' = -x(t - p)`; every other mode decays whatever the delay.
    const SIZE: usize = 12;
    let sum = |lag: &str| (0..SIZE).map(|j| format!("x{j}{lag}")).collect::<Vec<_>>().join(" + ");
    let equation = |i| format!("x{i}' = -x{i} + ({} - ({}))/{SIZE}*pi/pi", sum(""), sum("(t - p)"));
    let equations: Vec<_> = (0..SIZE).map(equation).collect();
    let sweep = sweep(&equations, &[0.0; SIZE + 1], [1.0, 2.0]).unwrap();
    assert_switches(&sweep, &[PI / 2.0], 1e-9);
    assert!((sweep.crossings[0].frequency.middle() - 1.0).abs() < 1e-9);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), cases: 24, ..Default::default() })]

    /// The parameter moves the equilibrium `(p, p^2)`, the coefficients, a delay and two kernels.
    #[test]
    fn every_stretch_has_the_count_of_the_argument_principle(gains in prop::array::uniform4(-2.0..2.0_f64)) {
        let [a, b, c, d] = gains;
        let equations = [
            format!("x' = (p - x(t - p))*(3 + {a}) + {b}*(window(y, p/2) - x^2)"),
            format!("y' = (memory(x^2, 1/p, 2) - y)*(2.5 + {c}) + {d}*(y(t - 1) - y)"),
        ];
        let sweep = sweep(&equations, &[1.0; 3], [0.1, 4.0]).unwrap();
        prop_assert!(sweep.is_proved() && sweep.range == Interval::new(0.1, 4.0));
        let spectrum = Spectrum::new(&system(&equations, &["p"])).unwrap();
        for stretch in &sweep.stretches {
            for p in [0.01, 0.3, 0.6, 0.99].map(|share| stretch.range.low() + share * stretch.range.width()) {
                prop_assert_eq!(spectrum.at(&[p, p, p * p]).unwrap().unstable_count(), Ok(stretch.unstable));
            }
        }
    }
}
