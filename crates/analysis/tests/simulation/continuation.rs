use std::f64::consts::TAU;

use approx::assert_abs_diff_eq;
use lagproof_analysis::continuation::{Branch, Continuation, Diagram, Ending};
use lagproof_analysis::equilibria::Region;

use crate::system;

fn diagram(rates: &[&str], range: [f64; 2], region: Region) -> Diagram {
    let states: Vec<_> =
        ["x", "y", "z"].into_iter().zip(rates).map(|(name, rate)| [name, rate, ""]).collect();
    Continuation::new(&system(&states, &["p"])).unwrap().diagram(range, region).unwrap()
}

/// A plane rotation whose radius grows at the rate `growth`, a formula in `p` and `s = r^2`.
fn rotation(growth: &str, range: [f64; 2]) -> Diagram {
    let growth = growth.replace('s', "(x^2 + y^2)");
    diagram(&[&format!("({growth})*x - y"), &format!("({growth})*y + x")], range, Region::All)
}

#[track_caller]
fn assert_events(branch: &Branch, expected: &[(&str, f64)], tolerance: f64) {
    let events =
        branch.points.iter().filter_map(|point| Some((point.event?.name(), point.parameter)));
    let mut events: Vec<_> = events.collect();
    events.sort_by(|a, b| a.1.total_cmp(&b.1));
    assert_eq!(events.len(), expected.len(), "{events:?}");
    for (found, expected) in events.iter().zip(expected) {
        assert!(found.0 == expected.0 && (found.1 - expected.1).abs() < tolerance, "{events:?}");
    }
}

#[test]
fn equilibria_are_followed_through_both_folds() {
    let found = diagram(&["p + 3*x - x^3"], [-3.0, 3.0], Region::All);
    let [branch] = &found.equilibria[..] else { panic!("{} branches", found.equilibria.len()) };
    assert_events(branch, &[("fold", -2.0), ("fold", 2.0)], 1e-9);
    for point in branch.points.iter().filter(|point| point.event.is_none()) {
        assert_eq!(point.unstable, Some(usize::from(point.least[0].abs() < 1.0)));
    }
}

#[test]
fn a_closed_branch_is_followed_once() {
    let found = diagram(&["1 - p^2 - x^2"], [-2.0, 2.0], Region::All);
    assert_eq!((found.equilibria.len(), found.equilibria[0].ending), (1, Ending::Closed));
    assert_events(&found.equilibria[0], &[("fold", -1.0), ("fold", 1.0)], 1e-9);
}

#[test]
fn crossing_branches_stay_apart() {
    let found = diagram(&["x*(p - 1 - x)"], [0.0, 3.0], Region::All);
    assert_eq!(found.equilibria.len(), 2);
    found
        .equilibria
        .iter()
        .for_each(|branch| assert_events(branch, &[("branch point", 1.0)], 1e-6));
}

/// Cycles have `p = s^2 - s`, and attract where `s > 1/2`.
#[test]
fn cycles_are_followed_through_a_fold() {
    let found = rotation("p + s - s^2", [-1.0, 1.0]);
    assert_events(&found.equilibria[0], &[("subcritical Hopf", 0.0)], 1e-9);
    let cycles = &found.cycles[0];
    assert_events(cycles, &[("fold", -0.25)], 1e-5);
    assert_eq!((cycles.ending, cycles.points.last().unwrap().parameter), (Ending::Boundary, 1.0));
    for point in &cycles.points {
        let square = point.greatest[0].powi(2);
        assert_abs_diff_eq!(point.parameter, square * square - square, epsilon = 1e-5);
        assert_abs_diff_eq!(point.period.unwrap(), TAU, epsilon = 1e-6);
        assert!(point.unstable.is_none_or(|count| count == usize::from(square < 0.5)));
    }
}

#[test]
fn one_branch_joins_two_hopf_points() {
    let found = rotation("1 - p^2 - s", [-2.0, 2.0]);
    let [cycles] = &found.cycles[..] else { panic!("{} branches", found.cycles.len()) };
    let ends = [&cycles.points[0], cycles.points.last().unwrap()].map(|point| point.parameter);
    assert_eq!(cycles.ending, Ending::Closed);
    assert_abs_diff_eq!(ends[0] * ends[1], -1.0, epsilon = 1e-8);
}

/// The radius obeys `r' = r (p - r(t - 1)^2)/2`, which loses stability at `p = π/2`.
#[test]
fn a_torus_bifurcation_is_located() {
    let growth = "(p - x(t - 1)^2 - y(t - 1)^2)/2";
    let found = diagram(
        &[&format!("{growth}*x - y"), &format!("{growth}*y + x")],
        [-0.5, 2.0],
        Region::All,
    );
    assert_events(&found.cycles[0], &[("torus bifurcation", TAU / 4.0)], 1e-4);
}

/// The Hopf point is `acos(-1/4)/sqrt(0.15)`; the doubling is only roughly known.
#[test]
fn a_period_doubling_is_located() {
    let rate = "0.2*x(t - p)/(1 + x(t - p)^10) - 0.1*x";
    let found = diagram(&[rate], [0.0, 14.0], Region::Positive);
    let hopf = (-0.25_f64).acos() / 0.15_f64.sqrt();
    assert_events(&found.equilibria[0], &[("supercritical Hopf", hopf)], 1e-7);
    assert_events(&found.cycles[0], &[("period doubling", 13.3)], 0.1);
}

/// The cycles grow into spikes, with troughs near 1e-10, and shrink again over four decades.
#[test]
fn a_long_branch_finds_its_way_to_the_second_hopf_point() {
    let eaten = "x*y/(1 + x + y/100)";
    let rates = [&format!("x*(1 - x) - 3*{eaten}"), "2*z - y/10", &format!("p*({eaten} - z)")];
    let found = diagram(&rates, [1e-4, 100.0], Region::Positive);
    let [cycles] = &found.cycles[..] else { panic!("{} branches", found.cycles.len()) };
    assert_eq!(cycles.ending, Ending::Closed);
    assert!(cycles.points.is_sorted_by(|a, b| a.parameter <= b.parameter));
    assert!(cycles.points.iter().all(|point| point.unstable.is_none_or(|count| count == 0)));
}
