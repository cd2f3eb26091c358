//! Tries the edge of the hypotheses, and points just inside. A theorem whose threshold is a little
//! off, or wrongly included, fails only there, and its margin need not show the way.

use lagproof_model::Interval;
use rayon::prelude::*;

use super::{POOL, Point, Prober, Search};

/// One point is tried for this many of the cases wanted.
const CASES_PER_POINT: usize = 8;
/// Bisections that place an edge well within the least depth, and that place it to rounding.
const BISECTIONS: usize = 14;
const FULL_BISECTIONS: usize = 56;
/// How far inside the edge a point lies, as a share of the way from an inner point to an outer one.
const DEPTHS: [f64; 3] = [2e-2, 2e-3, 2e-4];
/// For a claim that is not simulated, one segment in so many is also tried on the edge itself, and
/// one in so many at these depths, where a case is often nearly degenerate and so costly.
const SEGMENTS_PER_EDGE: usize = 3;
const SEGMENTS_PER_CLOSE_LOOK: usize = 12;
const CLOSE_DEPTHS: [f64; 2] = [1e-8, 1e-12];
/// Hypotheses that stay undecided for more than this share of a segment have no edge to judge.
const WIDEST_EDGE: f64 = 1e-10;

/// The way from a point that meets the hypotheses to one that does not.
struct Segment<'a> {
    prober: &'a Prober<'a>,
    inner: &'a Point,
    step: Vec<f64>,
}

impl Search<'_> {
    pub(super) fn try_edges(&mut self) {
        let has_edge = !self.inside.is_empty() && !self.outside.is_empty();
        let mut left = if has_edge { self.wanted.div_ceil(CASES_PER_POINT) } else { 0 };
        let simulates = self.instance.assertion.simulates();
        while left > 0 && !self.is_over() {
            let mut pick = |pool: &[Point]| pool[self.random.below(pool.len())].clone();
            let pairs: Vec<[Point; 2]> =
                (0..left.min(POOL)).map(|_| [pick(&self.inside), pick(&self.outside)]).collect();
            left -= pairs.len();
            let segments = pairs.par_iter().map(|[inner, outer]| Segment {
                prober: &self.prober,
                inner,
                step: inner.step_to(outer),
            });
            let near = |(index, segment): (usize, Segment<'_>)| {
                segment.inside(DEPTHS[index % DEPTHS.len()], BISECTIONS)
            };
            let points: Vec<Point> = segments.clone().enumerate().filter_map(near).collect();
            let close = |(index, segment): (usize, Segment<'_>)| {
                segment.inside(CLOSE_DEPTHS[index % CLOSE_DEPTHS.len()], FULL_BISECTIONS)
            };
            let one_in = |many| segments.clone().step_by(many).enumerate().filter(|_| !simulates);
            let closer: Vec<_> = one_in(SEGMENTS_PER_CLOSE_LOOK).filter_map(close).collect();
            let edges: Vec<_> =
                one_in(SEGMENTS_PER_EDGE).filter_map(|each| each.1.edge()).collect();
            self.try_points(&points);
            for each_depth in closer.chunks(CLOSE_DEPTHS.len()) {
                // A method that fails this near the edge would only spend its budget again.
                let trials = self.try_points(each_depth);
                if trials.iter().all(|trial| trial.finding().truth.is_none()) {
                    break;
                }
            }
            edges.into_iter().for_each(|edge| self.try_region(edge));
        }
    }
}

impl Segment<'_> {
    fn at(&self, share: f64) -> Point {
        self.inner.moved(&self.step.iter().map(|part| part * share).collect::<Vec<_>>())
    }

    /// Shares of the way between which `is_met` turns false. The hypotheses alone are tested, which
    /// costs no simulation.
    fn bisect(&self, times: usize, is_met: impl Fn(Option<bool>) -> bool) -> [f64; 2] {
        let (mut met, mut unmet) = (0.0, 1.0);
        for _ in 0..times {
            let middle = f64::midpoint(met, unmet);
            let truth = self.prober.meets_hypotheses(&self.at(middle));
            *(if is_met(truth) { &mut met } else { &mut unmet }) = middle;
        }
        [met, unmet]
    }

    fn inside(&self, depth: f64, bisections: usize) -> Option<Point> {
        let [met, unmet] = self.bisect(bisections, |truth| truth == Some(true));
        (met > depth && unmet < 1.0).then(|| self.at(met - depth))
    }

    /// A narrow box that holds a point of the edge.
    fn edge(&self) -> Option<Vec<Interval>> {
        let [met, _] = self.bisect(FULL_BISECTIONS, |truth| truth == Some(true));
        let [_, unmet] = self.bisect(FULL_BISECTIONS, |truth| truth != Some(false));
        let is_narrow = unmet < 1.0 && unmet - met < WIDEST_EDGE;
        self.prober.hull(&[self.at(met), self.at(unmet)]).filter(|_| is_narrow)
    }
}
