//! Tries points just inside the edge of the hypotheses. A theorem whose threshold is a little off
//! fails only there, and its margin need not show the way.

use rayon::prelude::*;

use super::{POOL, Point, Prober, Search};

/// One point is tried for this many of the cases wanted.
const CASES_PER_POINT: usize = 8;
const BISECTIONS: usize = 14;
/// How far inside the edge a point lies, as a share of the way from an inner point to an outer one.
const DEPTHS: [f64; 3] = [2e-2, 2e-3, 2e-4];

impl Search<'_> {
    pub(super) fn try_edges(&mut self) {
        let has_edge = !self.inside.is_empty() && !self.outside.is_empty();
        let mut left = if has_edge { self.wanted / CASES_PER_POINT } else { 0 };
        while left > 0 && !self.is_over() {
            let mut pick = |pool: &[Point]| pool[self.random.below(pool.len())].clone();
            let pairs: Vec<[Point; 2]> =
                (0..left.min(POOL)).map(|_| [pick(&self.inside), pick(&self.outside)]).collect();
            left -= pairs.len();
            let prober = &self.prober;
            let near = |(index, pair)| near_edge(prober, pair, DEPTHS[index % DEPTHS.len()]);
            self.try_points(&pairs.par_iter().enumerate().filter_map(near).collect::<Vec<_>>());
        }
    }
}

/// Bisects on the hypotheses alone, which costs no simulation.
fn near_edge(prober: &Prober<'_>, [inner, outer]: &[Point; 2], depth: f64) -> Option<Point> {
    let step = inner.step_to(outer);
    let at = |share: f64| inner.moved(&step.iter().map(|part| part * share).collect::<Vec<_>>());
    let (mut met, mut unmet) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(met, unmet);
        *(if prober.meets_hypotheses(&at(middle)) { &mut met } else { &mut unmet }) = middle;
    }
    (met > depth && unmet < 1.0).then(|| at(met - depth))
}
