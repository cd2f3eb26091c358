use std::f64::consts::PI;

use lagproof_analysis::crossings::{CrossingError, Crossings, Passage};
use lagproof_analysis::spectrum::Spectrum;
use lagproof_model::Interval;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

use crate::{assert_switches, sweep, system};

const EVERY_DELAY: [f64; 2] = [0.0, f64::INFINITY];

fn oscillator(damping: f64, stiffness: f64, feedback: f64) -> [String; 2] {
    ["x' = y".into(), format!("y' = -{damping}*y - {stiffness}*x - ({feedback})*x(t - p)")]
}

/// The values are from the quadratic in `omega^2` and `atan2`, in high precision.
#[rstest]
#[case(0.1, 0.3, &[0.341772732094, 3.384955297067, 5.899966190795, 10.830652691361, 11.458159649495])]
#[case(2.0, 0.5, &[])]
fn an_oscillator_switches_finitely_often(
    #[case] damping: f64,
    #[case] feedback: f64,
    #[case] expected: &[f64],
) {
    let sweep = sweep(&oscillator(damping, 1.0, feedback), &[0.0; 3], EVERY_DELAY).unwrap();
    assert!(sweep.is_proved());
    assert_switches(&sweep, expected, 1e-11);
}

#[test]
fn roots_that_touch_the_axis_are_no_switch() {
    let sweep = sweep(&oscillator(1.0, 2.5, 1.5), &[0.0; 3], [0.0, 10.0]).unwrap();
    assert!(sweep.is_proved() && sweep.switches().count() == 0);
    assert_eq!(sweep.crossings[0].passage, Passage::Touch);
    assert!(sweep.crossings[0].value.contains(1.351021717712));
}

#[test]
fn roots_that_touch_for_ever_leave_an_endless_range_decided() {
    let sweep = sweep(&oscillator(1.0, 2.5, 1.5), &[0.0; 3], EVERY_DELAY).unwrap();
    assert!(sweep.is_proved() && sweep.switches().count() == 0);
}

#[test]
fn a_narrow_window_is_found() {
    let sweep = sweep(&oscillator(1.0, 2.5, 1.500000001), &[0.0; 3], [0.0, 2.0]).unwrap();
    assert!(sweep.is_proved());
    assert_switches(&sweep, &[1.351, 1.351], 1e-3);
}

#[rstest]
#[case::one_power(&["x' = -x - x(t - p)"])]
#[case::offset(&["x' = -pi*x - pi*x(t - p - 2)"])]
#[case::two_powers(&["x' = -3*x - 2*x(t - p) + x(t - 2*p)"])]
fn a_frequency_of_exactly_zero_is_no_crossing(#[case] equations: &[&str]) {
    let sweep = sweep(equations, &[0.0; 2], EVERY_DELAY).unwrap();
    assert!(sweep.is_proved() && sweep.crossings.is_empty() && sweep.stretches[0].unstable == 0);
}

#[test]
fn a_frequency_within_rounding_of_zero_leaves_long_delays_open() {
    let equations = ["x' = -x - (1 + 1e-20)*x(t - p)"];
    let endless = sweep(&equations, &[0.0; 2], EVERY_DELAY);
    assert!(matches!(endless, Err(CrossingError::SlowCrossing { .. })), "{endless:?}");
    assert!(sweep(&equations, &[0.0; 2], [0.0, 1e4]).unwrap().is_proved());
}

#[test]
fn commensurate_delays_cross_where_the_closed_form_says() {
    // The sum of the two terms is `2*cos(omega*p/2)*exp(-3i*omega*p/2)`.
    let sweep = sweep(&["x' = -x(t - p) - x(t - 2*p)"], &[0.0; 2], EVERY_DELAY).unwrap();
    assert_switches(&sweep, &[PI / 27_f64.sqrt()], 1e-13);
}

#[test]
fn a_double_pair_is_a_switch_without_proof() {
    let all_to_all = [
        "x' = (y(t - p) + z(t - p))*2 - x - x(t - p)*4",
        "y' = (x(t - p) + z(t - p))*2 - y - y(t - p)*4",
        "z' = (x(t - p) + y(t - p))*2 - z - z(t - p)*4",
    ];
    let sweep = sweep(&all_to_all, &[0.0; 4], EVERY_DELAY).unwrap();
    assert_switches(&sweep, &[(-1.0_f64 / 6.0).acos() / 35_f64.sqrt()], 1e-5);
    assert!(!sweep.is_proved() && sweep.crossings[0].change == 4);
}

#[test]
fn a_centre_without_delay_crosses_at_the_end_of_the_range() {
    let sweep = sweep(&["x' = y", "y' = -x(t - p)"], &[0.0; 3], EVERY_DELAY).unwrap();
    assert_eq!((sweep.at_ends.len(), sweep.switches().count()), (1, 0));
    assert_eq!(sweep.stretches[0].unstable, 2);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    /// The directions of crossings and the argument principle are independent ways to a count.
    #[test]
    fn crossings_account_for_every_count(gains in prop::array::uniform5(-2.0..2.0_f64)) {
        let equations = ["x' = a*x(t - p) + y", "y' = -2*x + b*x(t - 1) + c*y(t - p) + d*y + e*window(x, 2)"];
        let system = system(&equations, &["p", "a", "b", "c", "d", "e"]);
        let constants = |p: f64| [&[p], &gains[..], &[0.0; 2]].concat();
        let start: Vec<_> = constants(0.0).into_iter().map(Interval::point).collect();
        let crossings = Crossings::new(&system, 0, &[]).unwrap();
        let found = crossings.within(&start, Interval::new(0.0, 30.0), 1000).unwrap();
        let spectrum = Spectrum::new(&system).unwrap();
        let count = |p| spectrum.at(&constants(p)).unwrap().unstable_count().unwrap() as isize;
        prop_assert!(found.is_exhaustive);
        prop_assert_eq!(count(30.0) - count(0.0), found.crossings.iter().map(|c| c.change).sum::<isize>());
    }
}
