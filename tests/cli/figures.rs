//! What the figures show, against what is known of the delayed logistic equation.

use std::f64::consts::FRAC_PI_2;

use approx::assert_abs_diff_eq;
use lagproof::claims::results::{Direction, Plot, Point, Results, Tone};
use lagproof::claims::run::{Collection, Run};
use rstest::rstest;

use crate::folder::{Folder, logistic};

const CLAIM: &str = "id: capacity, equilibrium: {x: 2}";

fn drawn(fixture: &str, shard: Option<&str>) -> Results {
    let collection = Collection::built_in(&[("p", fixture)]);
    let mut run = Run::new(&collection);
    run.figures = true;
    run.selection.shard = shard.map(|shard| shard.parse().unwrap());
    run.execute(|_| ()).results
}

fn with_figure(figure: &str) -> String {
    format!("{}figures:\n  - {{id: f, {figure}}}\n", logistic(&[CLAIM]))
}

fn plot(figure: &str) -> Plot {
    let results = drawn(&with_figure(figure), None);
    results.papers[0].figures[0].plot.clone().unwrap_or_else(|| panic!("{results:?}"))
}

fn plot_of_claim(fixture: &str) -> Plot {
    let claim = drawn(fixture, None).claims.remove(0);
    claim.figure.clone().and_then(|figure| figure.plot).unwrap_or_else(|| panic!("{claim:?}"))
}

fn points(plot: &Plot) -> impl Iterator<Item = Point> {
    plot.curves.iter().flat_map(|curve| curve.points.clone())
}

fn vertical(plot: &Plot, tone: Tone) -> Vec<f64> {
    let marks =
        plot.marks.iter().filter(|mark| mark.direction == Direction::Vertical && mark.tone == tone);
    marks.map(|mark| mark.value).collect()
}

#[test]
fn a_series_with_no_delay_is_the_logistic_curve() {
    let plot = plot("with: {tau: 0}, series: {from: 1, until: 8}");
    assert_eq!(plot.x.range, Some([1.0, 8.0]));
    assert!(points(&plot).count() > 10);
    points(&plot)
        .for_each(|[t, x]| assert_abs_diff_eq!(x, 2.0 / (1.0 + 3.0 * (-t).exp()), epsilon = 1e-5));
}

#[test]
fn every_root_drawn_solves_the_characteristic_equation() {
    let plot = plot("roots: {}");
    assert!(points(&plot).count() >= 12);
    // lambda + exp(-lambda) = 0
    for [re, im] in points(&plot) {
        assert_abs_diff_eq!(
            (re + (-re).exp() * im.cos()).hypot(im - (-re).exp() * im.sin()),
            0.0,
            epsilon = 1e-8
        );
    }
}

#[test]
fn the_abscissa_changes_sign_at_the_marked_switch() {
    let plot = plot("abscissa: {parameter: tau, over: [0.001, 3], marks: {printed: 1.4}}");
    assert!(plot.x.log);
    assert_abs_diff_eq!(vertical(&plot, Tone::Printed)[..], [1.4], epsilon = 1e-12);
    assert_abs_diff_eq!(vertical(&plot, Tone::Computed)[..], [FRAC_PI_2], epsilon = 1e-10);
    assert!(points(&plot).all(|[tau, re]| (tau - FRAC_PI_2) * re > -1e-12));
    // The double root of lambda + exp(-lambda*tau) at tau = 1/e is the deepest point.
    assert_abs_diff_eq!(
        points(&plot).map(|[_, re]| re).fold(0.0, f64::min),
        -1_f64.exp(),
        epsilon = 0.15
    );
}

#[test]
fn a_theorems_region_is_drawn_inside_the_true_one() {
    let plot = plot(
        "chart: {x: {parameter: r, over: [1, 2]}, y: {parameter: tau, over: [0.5, 2]}, region: r*tau < 1}",
    );
    let reach = |tone: Tone| {
        let region = plot.regions.iter().find(|region| region.tone == tone).unwrap();
        region.outlines.concat().iter().map(|[r, tau]| r * tau).fold(0.0, f64::max)
    };
    assert_abs_diff_eq!(
        [reach(Tone::Printed), reach(Tone::Stable)][..],
        [1.0, FRAC_PI_2],
        epsilon = 1e-3
    );
}

#[rstest]
#[case("series: {until: 10, states: [y]}", "`y`")]
#[case("series: {until: 10, from: 20}", "`until` must come after")]
#[case("series: {until: x_star}", "a finite number")]
#[case("phase: {until: 10, axes: [x]}", "two axes")]
#[case("roots: {count: 3}", "unknown key `count`")]
#[case("abscissa: {parameter: tua, over: [0, 1]}", "did you mean `tau`?")]
#[case("bifurcation: {parameter: tau, over: [2, 1]}", "the range is empty")]
#[case(
    "chart: {x: {parameter: r, over: [1, 2]}, y: {parameter: r, over: [1, 2]}}",
    "two different"
)]
#[case("serie: {until: 10}", "did you mean `series`?")]
fn a_malformed_figure_is_an_error_for_check_too(#[case] figure: &str, #[case] cause: &str) {
    let ran = Folder::with(&[("p.yaml", &with_figure(figure))]).run("check p.yaml");
    assert!(ran.code == 2 && ran.err.contains("p.yaml:11:") && ran.err.contains(cause), "{ran:?}");
    assert!(ran.out.contains("p/capacity"));
}

#[test]
fn a_figure_that_cannot_be_drawn_says_why_and_hides_nothing() {
    let fixture = with_figure("with: {K: -2}, roots: {}") + "  - {id: g, roots: {}}\n";
    let results = drawn(&fixture, None);
    let [failed, drawn] = &results.papers[0].figures[..] else { panic!("{results:?}") };
    assert!(failed.failure.as_ref().unwrap().contains("no equilibrium") && drawn.plot.is_some());
    assert!(results.errors.is_empty() && results.claims[0].as_expected);
}

#[test]
fn a_solution_that_blows_up_is_drawn_to_its_end() {
    // x' = x^2 from 1/2 ends at t = 2.
    let fixture = with_figure("series: {until: 5}").replace("r*x*(1 - x(t - tau)/K)", "x^2");
    let plot = drawn(&fixture, None).papers[0].figures[0].plot.clone().unwrap();
    assert_abs_diff_eq!(vertical(&plot, Tone::Guide)[..], [2.0], epsilon = 1e-3);
}

#[test]
fn a_fixture_with_no_figures_gets_some() {
    let results = drawn(&logistic(&[CLAIM]), None);
    let ids: Vec<_> = results.papers[0].figures.iter().map(|figure| &figure.id).collect();
    assert_eq!(ids, ["logistic-series", "logistic-roots"]);
}

#[test]
fn a_false_theorem_is_drawn_at_its_witness() {
    // The model's own values are stable, so only the witness has a root on the right.
    let plot = plot_of_claim(&logistic(&[
        "id: c, for_all: {r: [0.1, 1], tau: [0, 2]}, stability: stable",
    ]));
    assert!(points(&plot).any(|[re, _]| re > 0.0));
}

#[test]
fn a_wrong_threshold_is_drawn_beside_the_true_one() {
    let plot = plot_of_claim(&logistic(&[
        "id: c, switches: {parameter: tau, over: [0, inf], values: [1.2]}",
    ]));
    assert_abs_diff_eq!(vertical(&plot, Tone::Printed)[..], [1.2], epsilon = 1e-12);
    assert_abs_diff_eq!(vertical(&plot, Tone::Computed)[..], [FRAC_PI_2], epsilon = 1e-10);
}

#[test]
fn a_false_inequality_is_drawn_by_its_sides() {
    let plot =
        plot_of_claim(&logistic(&["id: c, for_all: {K: [1, 4]}, holds: [K > 0, x_star^2 < 3*K]"]));
    let [left, right] = &plot.curves[..] else { panic!("{plot:?}") };
    assert!(
        left.points.iter().all(|[k, value]| (value - k * k).abs() < 1e-9) && right.label == "3*K"
    );
}

#[test]
fn shards_join_into_the_whole_run_in_any_order() {
    let claims = [
        CLAIM,
        "id: bad, holds: k > 0",
        "id: a, hopf: {parameter: tau, value: 1.2}",
        "id: b, holds: K > 1",
    ];
    let fixture =
        logistic(&claims) + "figures: [{id: f, roots: {}}, {id: g, series: {until: 9}}]\n";
    let saved = |shard| Results::from_json(&drawn(&fixture, Some(shard)).to_json()).unwrap();
    let joined = saved("3/3").join(saved("1/3")).unwrap().join(saved("2/3")).unwrap();
    assert_eq!(joined.to_json(), drawn(&fixture, None).to_json());
}

#[test]
fn a_linear_model_is_drawn_about_zero() {
    let fixture =
        logistic(&["id: c, holds: K > 0"]).replace("r*x*(1 - x(t - tau)/K)", "-x(t - tau)");
    let roots = drawn(&fixture, None).papers[0].figures.pop().unwrap();
    assert!(roots.caption.ends_with("equilibrium (0)") && roots.plot.is_some(), "{roots:?}");
}

#[test]
fn a_threshold_is_not_lost_at_the_start_of_a_long_range() {
    let plot = plot_of_claim(&logistic(&[
        "id: c, switches: {parameter: tau, over: [0, 100], values: [1.2]}",
    ]));
    assert!((FRAC_PI_2..10.0).contains(&plot.x.range.unwrap()[1]));
}
