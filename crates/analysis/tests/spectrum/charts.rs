use std::f64::consts::PI;

use lagproof_analysis::chart::{Chart, Polyline, Scale, region};
use lagproof_analysis::spectrum::Spectrum;

use crate::system;

/// By the shoelace formula; outlines of holes run the other way round.
fn area(outlines: &[Polyline]) -> f64 {
    let sides = outlines.iter().flat_map(|line| line.iter().zip(line.iter().cycle().skip(1)));
    sides.map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum()
}

#[test]
fn the_scalar_equation_has_the_region_of_hayes() {
    let spectrum = Spectrum::new(&system(&["x' = a*x + b*x(t - 1)"], &["a", "b"])).unwrap();
    let is_unstable = |[a, b]: [f64; 2]| spectrum.at(&[a, b, 0.0]).ok()?.is_unstable().ok();
    let chart = Chart::new([Scale::linear(-3.0, 2.0), Scale::linear(-5.0, 4.0)], is_unstable);
    let [boundary] = &chart.boundaries[..] else { panic!("{} curves", chart.boundaries.len()) };
    for &[a, b] in boundary {
        let omega = (b * b - a * a).sqrt();
        assert!((a + b).abs() < 1e-5 || (a + b * omega.cos()).abs() < 3e-5, "({a}, {b})");
    }
    assert!(boundary.iter().any(|&[a, b]| (a - 1.0).hypot(b + 1.0) < 0.15), "no corner");
    assert!((area(&chart.stable) + area(&chart.unstable) - 45.0).abs() < 0.01);
}

#[test]
fn a_region_may_have_a_hole() {
    let ring = region([Scale::linear(-3.0, 3.0); 2], |[x, y]| (1.0..2.0).contains(&x.hypot(y)));
    assert_eq!(ring.len(), 2);
    assert!((area(&ring) - 3.0 * PI).abs() < 1e-3);
}
