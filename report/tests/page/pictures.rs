//! Thinning and drawing.

use lagproof_claims::results::{Axis, Direction, Plot, Point, Stroke, Tone};
use lagproof_report::svg;
use rstest::rstest;

use crate::between;

fn graph(y: Axis, points: impl IntoIterator<Item = Point>) -> Plot {
    let mut plot = Plot::new(Axis::linear("t"), y);
    plot.curve("x", Tone::Series(0), Stroke::Solid, points);
    plot
}

fn sampled(count: u32, function: impl Fn(f64) -> f64) -> impl Iterator<Item = Point> {
    (0..count).map(f64::from).map(move |time| [time, function(time)])
}

#[test]
fn thinning_keeps_every_spike() {
    let spikes =
        sampled(100_000, |time| if time % 1000.0 == 501.0 { 1.0 + time / 1e5 } else { 0.0 });
    let points = &graph(Axis::linear("x"), spikes).curves[0].points;
    assert!(points.len() < 500);
    assert_eq!(points.iter().filter(|point| point[1] > 1.0).count(), 100);
}

#[test]
fn more_swings_than_fit_keep_their_envelope() {
    let swings =
        sampled(200_000, |time| (-time / 1e5).exp() * (time * std::f64::consts::PI / 10.0).sin());
    let points = &graph(Axis::linear("x"), swings).curves[0].points;
    assert!(points.len() < 2500);
    assert!(
        points[1..points.len() - 1]
            .iter()
            .all(|[time, x]| (x.abs() - (-time / 1e5).exp()).abs() < 1e-9)
    );
}

#[test]
fn a_logarithmic_axis_keeps_a_trough_that_a_linear_one_would_lose() {
    let dips = [1.0, 1e-10, 1e-20, 1e-10, 1e-30, 1e-10, 1.0];
    let plot = graph(Axis::logarithmic("x"), sampled(7, |time| dips[time as usize]));
    assert!(plot.curves[0].points.contains(&[2.0, 1e-20]));
}

#[test]
fn a_value_that_cannot_be_shown_leaves_a_gap() {
    let values = [1.0, 2.0, f64::NAN, 2.0, 1.0, -1.0, 3.0, 4.0];
    assert_eq!(
        graph(Axis::logarithmic("x"), sampled(8, |time| values[time as usize])).curves.len(),
        3
    );
}

#[test]
fn a_mark_stands_at_its_place_on_a_logarithmic_axis() {
    let mut plot = Plot::new(Axis::over("delta", 0.01, 100.0), Axis::linear("y"));
    plot.curve("", Tone::Series(0), Stroke::Solid, [[0.01, 0.0], [100.0, 1.0]]);
    plot.mark("printed", Tone::Printed, Direction::Vertical, 0.1);
    let picture = svg(&plot, "");
    let abscissas = |line: &str| -> Vec<f64> {
        let points = between(line, "points=\"", "\"").split_whitespace();
        points.map(|point| point.split(',').next().unwrap().parse().unwrap()).collect()
    };
    let mut lines = picture.lines().filter(|line| line.starts_with("<polyline")).rev();
    let (curve, mark) = (abscissas(lines.next().unwrap()), lines.next().unwrap());
    assert!(mark.contains("stroke-dasharray"));
    assert!(((abscissas(mark)[0] - curve[0]) / (curve[1] - curve[0]) - 0.25).abs() < 1e-3);
}

#[rstest]
#[case(&[])]
#[case(&[[0.0, 0.0]])]
#[case(&[[1.0, 5.0], [1.0, 5.0]])]
#[case(&[[-1e308, -1e308], [1e308, 1e308]])]
#[case(&[[0.0, 5e-324], [1.0, 1e-320]])]
#[case(&[[1e15, 1.0], [1e15 + 1.0, 1.0 + 1e-15]])]
fn degenerate_data_give_a_picture(#[case] points: &[Point], #[values(false, true)] log: bool) {
    let y = if log { Axis::logarithmic("x") } else { Axis::linear("x") };
    let picture = svg(&graph(y, points.iter().copied()), "");
    assert!(picture.ends_with("</svg>\n") && !picture.contains("NaN") && !picture.contains("inf"));
}
