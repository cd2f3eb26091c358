//! Whether a solution closes in on an equilibrium as its roots predict.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Inquiry;
use super::course::Tail;
use super::trace::Window;

/// The relative distance within which a rate of approach says something of the equilibrium.
pub(super) const NEARBY: f64 = 0.2;

/// A solution's approach to one equilibrium.
pub(super) struct Approach<'a, 'b> {
    pub tail: &'b Tail<'a, 'b>,
    pub point: &'b [f64],
    pub inquiry: Inquiry,
    /// Whether the run has been so long that a close match may stand in for a long fall.
    pub is_overdue: bool,
}

impl Approach<'_, '_> {
    /// For each state that is not there yet, the logarithm of its greatest distance in four evenly
    /// spaced windows, the last of which ends now. `None` unless all are near and getting nearer.
    pub(super) fn distances(&self, length: f64) -> Option<Vec<[f64; 4]>> {
        let trace = self.tail.trace;
        let mut all = Vec::new();
        for (state, &target) in self.point.iter().enumerate() {
            let distance = |index: usize| {
                let window =
                    Window::ending(trace.end() - (3 - index) as f64 * self.spacing(), length);
                let swing = if self.is_overdue {
                    trace.swing(state, window)
                } else {
                    trace.rough_swing(state, window)
                };
                let off = |at| (trace.value_of(state, at) / target - 1.0).abs();
                if target == 0.0 {
                    trace.top(state, swing)
                } else {
                    off(swing.low).max(off(swing.high)).ln()
                }
            };
            let distances: [f64; 4] = std::array::from_fn(distance);
            let course = &self.tail.courses[state];
            let has_arrived = target != 0.0 && distances[3] < self.inquiry.noise().ln();
            if has_arrived || (target == 0.0 && (course.is_absent || course.is_lost)) {
                continue;
            }
            let is_near = target == 0.0 || distances[3] < (0.5 * NEARBY).ln();
            (is_near && distances.is_sorted_by(|a, b| a > b)).then(|| all.push(distances))?;
        }
        Some(all)
    }

    fn spacing(&self) -> f64 {
        self.tail.trace.elapsed() / 6.0
    }

    /// A cycle around a stable equilibrium slows the approach to a halt, so a distance that shrinks
    /// several times over at the linear rate has passed any. Where that rate is too slow to wait
    /// for, it must be matched closely, or but for a term that dies with the distance squared.
    pub(super) fn agrees_with(&self, root: Complex64) -> bool {
        let turn = if root.im > 0.0 { TAU / root.im } else { 0.0 };
        let length = turn.max(self.tail.trace.run.longest_delay()).max(self.spacing() / 2.0);
        let distances =
            self.distances(length).filter(|_| root.re <= 0.0 && length <= 2.0 * self.spacing());
        let Some(distances) = distances.filter(|all| !all.is_empty()) else { return false };
        let rate = |of: &[f64; 4], span: usize| (of[span + 1] - of[span]) / self.spacing();
        let keeps_up =
            |of: &[f64; 4], share: f64| (0..3).all(|span| rate(of, span) <= share * root.re);
        let slowest = distances.iter().map(|of| rate(of, 2)).fold(f64::NEG_INFINITY, f64::max);
        let fall = self.inquiry.pick(3.0_f64, 30.0).ln();
        if distances.iter().all(|of| keeps_up(of, 0.6) && of[0] - of[3] >= fall)
            && slowest >= 2.0 * root.re
        {
            return true;
        }
        let is_cubic = |of: &[f64; 4]| {
            let excess = (rate(of, 0) - root.re) / (rate(of, 2) - root.re);
            (1.5..2.5).contains(&(excess.ln() / (0.5 * (of[0] + of[1] - of[2] - of[3]))))
        };
        let is_linear = |of: &[f64; 4]| rate(of, 2) >= 1.1 * root.re;
        self.is_overdue
            && distances.iter().all(|of| keeps_up(of, 0.9) && (is_linear(of) || is_cubic(of)))
    }
}
