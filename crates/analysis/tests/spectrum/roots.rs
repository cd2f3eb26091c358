use std::f64::consts::PI;

use approx::assert_abs_diff_eq;
use lagproof_analysis::spectrum::{Root, Spectrum, SpectrumError};
use lagproof_model::Interval;
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

use crate::{at_origin, system};

fn total(roots: &[Root]) -> usize {
    roots.iter().map(Root::count).sum()
}

#[rstest]
#[case(-1.0, 8)]
#[case(-2.0, 90)]
fn every_root_right_of_a_line_is_found(#[case] line: f64, #[case] count: usize) {
    // The counts are tdcpy's.
    let equations = ["x' = y", "y' = -127/64*y - 0.75*y(t - 2.5) - 1.5*x(t - 2.5)"];
    let roots = at_origin(&equations).roots_right_of(line).unwrap();
    assert_eq!(total(&roots), count);
    for Root { value: z, .. } in roots {
        let residual = z * z + z * (127.0 / 64.0) + (z * 0.75 + 1.5) * (z * -2.5).exp();
        assert!(residual.norm() < 1e-12 * (1.0 + z.norm_sqr()));
    }
}

#[test]
fn a_delay_outside_every_loop_brings_no_roots() {
    let roots = at_origin(&["x' = -x + y(t - 50)", "y' = -y"]).leading_roots(10).unwrap();
    assert_eq!(roots.len(), 1);
    assert_eq!((roots[0].value, roots[0].multiplicity), ((-1.0).into(), 2));
}

#[test]
fn a_long_delay_loses_no_root() {
    // Lambert's W gives these.
    let characteristic = at_origin(&["x' = -x - 2*x(t - 100)"]);
    assert_eq!(characteristic.unstable_count(), Ok(56));
    assert_eq!(total(&characteristic.roots_right_of(0.0).unwrap()), 56);
    let [root] = characteristic.enclose_rightmost().unwrap()[..] else { panic!("not one root") };
    assert_abs_diff_eq!(root.re.middle(), 0.006858352114, epsilon = 1e-12);
    assert_abs_diff_eq!(root.im.middle(), 0.031107072950, epsilon = 1e-12);
    assert!(root.re.width() < 1e-13);
    assert!((12..30).contains(&total(&characteristic.leading_roots(12).unwrap())));
}

#[rstest]
#[case::double(&["x' = -exp(-1)*x(t - 1)"], -1.0, 2)]
#[case::triple(&["x' = y", "y' = z", "z' = -x - 3*y - 3*z"], -1.0, 3)]
#[case::triple_with_delay(&["x' = y", "y' = -2*x + 2*y + 2*x(t - 1)"], 0.0, 3)]
fn multiple_roots_are_told(#[case] equations: &[&str], #[case] re: f64, #[case] times: usize) {
    let characteristic = at_origin(equations);
    let root = characteristic.rightmost().unwrap();
    assert_eq!(root.multiplicity, times);
    assert_abs_diff_eq!((root.value - re).norm(), 0.0, epsilon = 1e-8);
    assert!(characteristic.enclose_rightmost().unwrap()[0].re.contains(re));
}

#[rstest]
#[case(&["x' = -pi/2*x(t - 1)"])]
#[case(&["x' = -x + x(t - 1)"])]
#[case(&["x' = y", "y' = -x"])]
fn a_root_on_the_axis_is_not_placed(#[case] equations: &[&str]) {
    let characteristic = at_origin(equations);
    assert!(matches!(characteristic.is_unstable(), Err(SpectrumError::RootOnContour { .. })));
    assert_abs_diff_eq!(characteristic.rightmost().unwrap().value.re, 0.0, epsilon = 1e-14);
}

#[test]
fn a_root_on_the_axis_does_not_hide_one_beyond() {
    assert_eq!(at_origin(&["x' = -x + x(t - 1)", "y' = y/1000"]).is_unstable(), Ok(true));
}

#[rstest]
#[case("x' = -abs(x - 1)")]
#[case("x' = 1 - max(x(t - 1), 1)")]
#[case("x' = if(x > 1, -1, 0)")]
#[case("x' = sqrt(x - 1)")]
fn a_kink_has_no_linearisation(#[case] equation: &str) {
    let spectrum = Spectrum::with_exact(&system(&[equation], &[]), &[Some(1.into())]).unwrap();
    assert_eq!(spectrum.at(&[1.0]).unwrap_err(), SpectrumError::NotSmooth);
}

#[test]
fn a_state_dependent_delay_is_frozen() {
    let spectrum = Spectrum::new(&system(&["x' = 2 - x(t - pi/8*x^2)"], &[])).unwrap();
    let root = spectrum.at(&[2.0]).unwrap().rightmost().unwrap();
    assert_abs_diff_eq!((root.value - Complex64::I).norm(), 0.0, epsilon = 1e-13);
}

#[test]
fn a_count_covers_a_range_of_parameters() {
    let spectrum = Spectrum::new(&system(&["x' = -a*x(t - 1)"], &["a"])).unwrap();
    let count =
        |low, high| spectrum.over(&[Interval::new(low, high), Interval::ZERO])?.unstable_count();
    assert_eq!(count(1.0, 1.2), Ok(0));
    assert_eq!(count(2.5, 2.8), Ok(2));
    assert!(count(1.57, 1.58).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// A pair of `x' = -a*x - b*x(t - tau)` crosses at each `tau = (acos(-a/b) + 2*pi*k)/omega`.
    #[test]
    fn scalar_counts_match_the_closed_form(
        exponents in [-4.0..4.0_f64, -4.0..3.5_f64],
        ratio in -0.99..2.0_f64,
    ) {
        let [b, tau] = exponents.map(|exponent| 10_f64.powf(exponent));
        let spectrum = Spectrum::new(&system(&["x' = -a*x - b*x(t - tau)"], &["a", "b", "tau"]));
        let characteristic = spectrum.unwrap().at(&[ratio * b, b, tau, 0.0]).unwrap();
        let turns = (b * (1.0 - ratio * ratio).sqrt() * tau - (-ratio).acos()) / (2.0 * PI);
        let pairs = turns.ceil().max(0.0) as usize;
        prop_assert_eq!(characteristic.unstable_count(), Ok(2 * pairs));
        if b * tau < 1e4 {
            let root = characteristic.rightmost().unwrap().value;
            prop_assert_eq!(root.re > 0.0, pairs > 0);
            // The rightmost root is on the principal branch of Lambert's W.
            prop_assert!(root.im * tau < PI);
        }
    }
}
