//! Cuts lines at the edge of the unit square. plotters would move an outside point onto the edge,
//! and so draw a curve that is not there.

use lagproof_claims::results::Point;

/// Keeps a line that runs along the edge from being lost to rounding.
const SLACK: f64 = 1e-9;

pub(super) fn is_inside(point: Point) -> bool {
    point.iter().all(|coordinate| (-SLACK..=1.0 + SLACK).contains(coordinate))
}

/// The stretches of a polyline that lie in the square.
pub(super) fn visible_pieces(points: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let Some([start, end]) = visible_part(pair[0], pair[1]) else { continue };
        match pieces.last_mut() {
            Some(piece) if is_inside(pair[0]) => piece.push(end),
            _ => pieces.push(vec![start, end]),
        }
    }
    pieces
}

/// The Liang–Barsky method.
fn visible_part(start: Point, end: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let step = end[axis] - start[axis];
        if !step.is_finite() {
            return None;
        }
        let [low, high] = [-SLACK, 1.0 + SLACK].map(|edge| (edge - start[axis]) / step);
        enter = enter.max(low.min(high));
        leave = leave.min(low.max(high));
    }
    let at = |share: f64| [0, 1].map(|axis| start[axis] + share * (end[axis] - start[axis]));
    (enter <= leave).then(|| [at(enter), at(leave)])
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_peak_above_the_frame_leaves_a_gap() {
        let pieces = super::visible_pieces(&[[0.0, 0.0], [0.5, 2.0], [1.0, 0.0]]);
        let crossings: Vec<_> = pieces.concat().iter().map(|[x, _]| (x * 100.0).round()).collect();
        assert_eq!((pieces.len(), crossings), (2, vec![0.0, 25.0, 75.0, 100.0]));
    }

    #[test]
    fn a_line_beside_the_frame_is_not_drawn() {
        assert!(super::visible_pieces(&[[1.5, 0.0], [1.5, 1.0]]).is_empty());
    }
}
