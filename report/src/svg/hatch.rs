//! Hatches a region, so that what lies under it stays visible and colour is not its only sign.

use lagproof_claims::results::Point;

/// How many lines cross the frame from one corner to the opposite one.
const LINES: u32 = 90;
/// The slant that makes a line about diagonal in a frame wider than it is tall.
const SLANT: f64 = 0.6;

/// The stretches of slanted lines across the unit square that lie inside an odd number of outlines.
pub(super) fn hatching(outlines: &[Vec<Point>]) -> Vec<[Point; 2]> {
    let offsets =
        (0..LINES).map(|line| (f64::from(line) + 0.5) / f64::from(LINES) * (1.0 + SLANT) - SLANT);
    offsets.flat_map(|offset| stretches(outlines, offset)).collect()
}

/// Those of the line `x = offset + SLANT*y`.
fn stretches(outlines: &[Vec<Point>], offset: f64) -> Vec<[Point; 2]> {
    let side = |[x, y]: Point| x - SLANT * y - offset;
    let edges =
        outlines.iter().flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
    let crossed = edges.filter(|(start, end)| (side(**start) > 0.0) != (side(**end) > 0.0));
    let height = |(start, end): (&Point, &Point)| {
        start[1] + (end[1] - start[1]) * side(*start) / (side(*start) - side(*end))
    };
    let mut heights: Vec<f64> = crossed.map(height).collect();
    heights.sort_by(f64::total_cmp);
    heights
        .as_chunks()
        .0
        .iter()
        .map(|ends: &[f64; 2]| ends.map(|y| [offset + SLANT * y, y]))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_hole_stays_clear() {
        let square = |low: f64, high: f64| vec![[low, low], [high, low], [high, high], [low, high]];
        let lines = super::hatching(&[square(0.0, 1.0), square(0.25, 0.75)]);
        // Each line stands for a strip of equal width, so their heights add up to the area.
        let strip = (1.0 + super::SLANT) / f64::from(super::LINES);
        let area: f64 = lines.iter().map(|[start, end]| (end[1] - start[1]) * strip).sum();
        assert!((area - 0.75).abs() < 1e-3);
    }
}
