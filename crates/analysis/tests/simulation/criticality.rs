use std::f64::consts::{FRAC_PI_2, PI};

use approx::assert_relative_eq;
use lagproof_analysis::criticality::{Criticality, CriticalityError, Onset};
use lagproof_model::Interval;
use rstest::rstest;

use crate::system;

/// `point` is the parameter `p` and then the equilibrium.
fn onset(
    rates: &[&str],
    point: &[f64],
    frequency: f64,
) -> (Criticality, Result<Onset, CriticalityError>) {
    let states: Vec<_> =
        ["x", "y"].into_iter().zip(rates).map(|(name, rate)| [name, rate, ""]).collect();
    let criticality = Criticality::new(&system(&states, &["p"]));
    let constants: Vec<_> = point.iter().map(|&value| Interval::point(value)).collect();
    let onset = criticality.at(&constants, Interval::point(frequency));
    (criticality, onset)
}

/// In the plane, `x + iy = sqrt(2) z` for a mode of length 1. For the logistic equation the cycle
/// has amplitude `2|z|` with `(2|z|)^2 = 40 (p - π/2)/(3π - 2)`, and `Re λ' = 2π/(4 + π^2)`.
#[rstest]
#[case::circle(&["x*(p - x^2 - y^2) - y", "y*(p - x^2 - y^2) + x"], &[0.0; 3], 1.0, -2.0)]
#[case::subcritical(&["x*(p + x^2 + y^2) - 2*y", "y*(p + x^2 + y^2) + 2*x"], &[0.0; 3], 2.0, 1.0)]
#[case::logistic(&["p*x*(1 - x(t - 1))"], &[FRAC_PI_2, 1.0], FRAC_PI_2, 0.4 * (2.0 - 3.0 * PI) / (4.0 + PI * PI))]
fn the_coefficient_matches_its_closed_form(
    #[case] rates: &[&str],
    #[case] point: &[f64],
    #[case] frequency: f64,
    #[case] exact: f64,
) {
    let found = onset(rates, point, frequency).1.unwrap().coefficient;
    assert!((found.value - exact).abs() <= found.error && found.error < 1e-9, "{found:?}");
}

#[rstest]
#[case::constant_delay(&["p*x*(1 - x(t - 1))"], &[FRAC_PI_2, 1.0], FRAC_PI_2)]
#[case::subcritical(&["-p*x(t - 1) - x(t - 1)^3"], &[FRAC_PI_2, 0.0], FRAC_PI_2)]
#[case::memory(&["p*x*(1 - memory(x, 1, 2))"], &[2.0, 1.0], 1.0)]
#[case::window(&["p*x*(1 - window(x^2, 1))/2"], &[PI * PI / 2.0, 1.0], PI)]
#[case::state_dependent_delay(&["-p*x(t - 1 - x)"], &[FRAC_PI_2, 0.0], FRAC_PI_2)]
#[case::nested_delay(&["-x(t - p - x(t - 1 + x)) + x^2"], &[FRAC_PI_2, 0.0], 1.0)]
fn the_cycles_nearby_agree(#[case] rates: &[&str], #[case] point: &[f64], #[case] frequency: f64) {
    let (criticality, onset) = onset(rates, point, frequency);
    let onset = onset.unwrap();
    let measured = criticality.measure(&onset, 0).unwrap();
    assert_relative_eq!(measured.value, onset.coefficient.value, max_relative = 1e-4);
    assert!((measured.value - onset.coefficient.value).abs() <= measured.error);
}

#[rstest]
#[case::linear(&["-p*x(t - 1)"], &[FRAC_PI_2, 0.0], FRAC_PI_2)]
#[case::centre(&["x*(1 - y) + p*x*(1 - x)", "y*(x - 1)"], &[0.0, 1.0, 1.0], 1.0)]
fn a_degenerate_point_has_no_sign(
    #[case] rates: &[&str],
    #[case] point: &[f64],
    #[case] frequency: f64,
) {
    assert_eq!(onset(rates, point, frequency).1.unwrap().is_supercritical(), None);
}

#[rstest]
#[case::kink(&["-p*x(t - 1) + x*abs(x)"], FRAC_PI_2, CriticalityError::NotSmooth)]
#[case::wrong_frequency(&["-p*x(t - 1) + x^2"], 1.0, CriticalityError::NotHopf)]
#[case::zero_root(&["-p*x(t - 1) + x*y", "x^2"], FRAC_PI_2, CriticalityError::Resonant)]
fn there_is_a_reason_where_there_is_no_coefficient(
    #[case] rates: &[&str],
    #[case] frequency: f64,
    #[case] reason: CriticalityError,
) {
    let point = &[FRAC_PI_2, 0.0, 0.0][..=rates.len()];
    assert_eq!(onset(rates, point, frequency).1.unwrap_err(), reason);
}

/// The terms of the third order cancel, in the first case inside one product and in the second
/// after a quadratic residue has been carried to the other equation.
#[rstest]
#[case::cubic(&["y", "y*(p + 0.09*x^2 - sin(0.3*x)^2) - x"])]
#[case::quadratic(&["y + 0.09*x*y - sin(0.3*x)*sin(0.3*y)", "p*y - x + x^2"])]
fn a_residue_of_rounding_has_no_sign(#[case] rates: &[&str]) {
    assert_eq!(onset(rates, &[0.0; 3], 1.0).1.unwrap().is_supercritical(), None);
}
