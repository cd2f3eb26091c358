//! Collocation on cycles that are known in closed form.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use lagproof_analysis::orbit::{Hyperplane, Orbit, OrbitError, Orbits, Profile};
use lagproof_model::Setting;
use rstest::rstest;

use crate::{model, system};

fn circle(orbits: &Orbits, radius: f64, period: f64) -> Profile {
    orbits.guess(period, 10, |state, phase| radius * (TAU * (phase - 0.25 * state as f64)).cos())
}

/// The cycle of `x' = g x - y, y' = g y + x`, which is a circle of period 2π where `g = 0`.
fn rotation(growth: &str, radius: f64) -> Result<Orbit, OrbitError> {
    let orbits = Orbits::new(&system(&format!("x' = ({growth})*x - y; y' = ({growth})*y + x")));
    orbits.solve(&circle(&orbits, radius, 6.2), &[])
}

#[rstest]
#[case::no_delay("1 - x^2 - y^2")]
#[case::stiff("1e6*(1 - x^2 - y^2)")]
#[case::short_delay("(1 - x(t - 0.001)^2 - y(t - 0.001)^2)/4")]
#[case::delay_of_three_periods("(1 - x(t - 20)^2 - y(t - 20)^2)/100")]
#[case::state_dependent_delay("(1 - x(t - 2 - x)^2 - y(t - 2 - x)^2)/10")]
#[case::nested_delay("(1 - x(t - 2 - y(t - 1))^2 - y(t - 2 - y(t - 1))^2)/10")]
fn the_unit_circle_is_found_and_attracts(#[case] growth: &str) {
    let orbit = rotation(growth, 1.05).unwrap();
    assert!((orbit.period.value - TAU).abs() <= orbit.period.error, "{:?}", orbit.period);
    assert!(orbit.period.error < 1e-7);
    for extent in &orbit.extents {
        assert!((extent.greatest.value - 1.0).abs() <= extent.greatest.error, "{extent:?}");
        assert!((extent.least.value + 1.0).abs() <= extent.least.error, "{extent:?}");
    }
    assert!((orbit.multipliers.trivial.unwrap() - 1.0).norm() < 1e-6, "{:?}", orbit.multipliers);
    assert_eq!(orbit.multipliers.is_stable(), Some(true));
}

/// The radius obeys `r' = a r (1 - r^2)`, so the multiplier is `exp(-4πa)`.
#[rstest]
fn the_multiplier_is_that_of_the_radius(#[values(0.1, 1e-5, -0.3)] rate: f64) {
    let found = rotation(&format!("{rate}*(1 - x^2 - y^2)"), 1.05).unwrap().multipliers;
    assert_relative_eq!(found.dominant(), (-4.0 * PI * rate).exp(), max_relative = 1e-9);
    assert_eq!(found.is_stable(), Some(rate > 0.0));
}

/// The radius obeys `r' = -r(t - 2) π/4` near 1, whose roots `±iπ/4` give multipliers `exp(±iπ²/2)`.
#[test]
fn a_pair_on_the_unit_circle_leaves_stability_open() {
    let found = rotation("pi/8*(1 - x(t - 2)^2 - y(t - 2)^2)", 1.05).unwrap().multipliers;
    assert_relative_eq!(found.others[0].re, (PI * PI / 2.0).cos(), epsilon = 1e-8);
    assert_eq!(found.is_stable(), None);
}

#[rstest]
#[case::window("window(x^2 + y^2, 1.5)")]
#[case::memory("memory(x^2 + y^2, 2)")]
fn a_kernel_keeps_its_constant(#[case] kernel: &str) {
    let text = format!("x' = x*(1 - {kernel})/5 - y; y' = y*(1 - {kernel})/5 + x");
    let orbits = Orbits::new(&system(&text));
    let shape = circle(&orbits, 1.2, 6.0);
    let guess =
        orbits.guess(6.0, 10, |state, at| if state < 2 { shape.value(state, at) } else { 1.1 });
    let orbit = orbits.solve(&guess, &[]).unwrap();
    assert_relative_eq!(orbit.extents[0].greatest.value, 1.0, epsilon = 1e-9);
    assert_eq!(orbit.multipliers.is_stable(), Some(true), "{:?}", orbit.multipliers);
}

#[test]
fn a_spiral_has_no_cycle() {
    assert_eq!(rotation("-0.1 - x^2 - y^2", 1.0).unwrap_err(), OrbitError::Collapsed);
}

/// Circles lie at `p = (r^2 - 1)^2`, which folds at `r = 1`; a fixed radius finds `p` there too.
#[test]
fn a_hyperplane_passes_a_fold() {
    let growth = "(p - (x(t - 1)^2 + y(t - 1)^2 - 1)^2)";
    let model = model(&format!("x' = {growth}*x - y; y' = {growth}*y + x; p := 0"));
    let orbits = Orbits::new(model.scope(&Setting::default().freeing("p")).unwrap().system());
    for radius in [0.9, 1.0, 1.1] {
        let guess = circle(&orbits, radius, 6.2);
        let nodes = guess.phases().into_iter().skip(1);
        let values =
            nodes.flat_map(|phase| [guess.value(0, phase), guess.value(1, phase)]).collect();
        let plane = Hyperplane { free: 0, values, ln_period: 0.0, parameter: 0.0 };
        let found = orbits.correct(guess, &[0.02], Some(&plane)).unwrap();
        assert_relative_eq!(found.constants[0], (radius * radius - 1.0).powi(2), epsilon = 1e-6);
        assert!(found.iterations <= 5);
    }
}
