//! A solution's returns to a section, and how nearly they repeat.

use super::course::Tail;
use super::trace::{Trace, Window};
use crate::orbit::Estimate;

/// The times in the last half of a run at which the solution passes a section.
pub(super) struct Returns<'a, 'b> {
    tail: &'b Tail<'a, 'b>,
    /// The state that oscillates most steadily.
    pub reference: usize,
    pub times: Vec<f64>,
}

impl<'a, 'b> Returns<'a, 'b> {
    /// The section is a phase of the forcing, or else the middle of the reference's range, upward.
    pub(super) fn new(tail: &'b Tail<'a, 'b>, forcing: Option<f64>, noise: f64) -> Option<Self> {
        let (trace, window) = (tail.trace, tail.windows[2]);
        let unsteadiness = |state: usize| {
            let [early, late] = [0, 1].map(|half| trace.rough_swing(state, window.part(half, 2)));
            let shift = (late.low - early.low).abs() + (late.high - early.high).abs();
            // Of states that are all steady, the one that swings most has the sharpest crossings.
            shift / late.width()
                + 0.1 / (1.0 + tail.courses[state].widths[2].min(2.0))
                + 1e3 * noise / tail.courses[state].widths[2]
        };
        let moving = trace.states().filter(|&state| tail.courses[state].widths[2] > 10.0 * noise);
        let scored =
            moving.map(|state| (unsteadiness(state), state)).filter(|(score, _)| score.is_finite());
        let (_, reference) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let times = match forcing {
            Some(period) => {
                let count = ((window.length() / period) as usize).min(trace.steps());
                (0..=count).rev().map(|back| window.to - back as f64 * period).collect()
            }
            None => {
                let swing = tail.courses[reference].swings[2];
                crossings(trace, reference, 0.5 * (swing.low + swing.high), window)
            }
        };
        Some(Self { tail, reference, times })
    }

    /// The index of the last return.
    pub(super) fn last(&self) -> usize {
        self.times.len().saturating_sub(1)
    }

    /// The stretch of `loops` returns that ends at one.
    pub(super) fn turn(&self, end: usize, loops: usize) -> Window {
        Window { from: self.times[end - loops], to: self.times[end] }
    }

    /// How much a state's recent past differs between the ends of a turn, as a share of its swing.
    pub(super) fn gap(&self, state: usize, turn: Window) -> f64 {
        let trace = self.tail.trace;
        let swing = self.tail.courses[state].swings[2];
        let unit = trace.unit(state, swing);
        let reach =
            trace.run.longest_delay().max(0.4 * turn.length().min(turn.from - trace.times[0]));
        let gap = |share: &f64| {
            let [before, after] =
                [turn.from, turn.to].map(|end| trace.coordinate(state, end - share * reach));
            // A logarithm in a deep trough is known only relative to its depth.
            let depth = if trace.run.is_logarithmic(state) { swing.high - after } else { 0.0 };
            (after - before).abs() / swing.width().clamp(1e-2 * unit, 2.0 * unit + depth.max(0.0))
        };
        [0.0, 0.27, 0.62, 1.0].iter().map(gap).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// The growth rate of a state that falls by the same factor in every turn, to within `share`.
    pub(super) fn decline(&self, state: usize, loops: usize, share: f64) -> Option<Estimate> {
        let trace = self.tail.trace;
        let rate = |turn: Window| {
            let [before, after] = [turn.from, turn.to]
                .map(|end| trace.ln_size_of(state, trace.coordinate(state, end)));
            (after - before) / turn.length()
        };
        let [first, last] = [loops, self.last()].map(|end| rate(self.turn(end, loops)));
        let error = (last - first).abs();
        let swing = self.tail.courses[state].swings[2];
        let keeps_sign = trace.run.is_logarithmic(state) || swing.low * swing.high.signum() > 0.0;
        (keeps_sign && error < -share * last).then_some(Estimate { value: last, error })
    }
}

/// The times at which a coordinate rises through a level.
fn crossings(trace: &Trace<'_>, state: usize, level: f64, window: Window) -> Vec<f64> {
    let column = &trace.columns[state];
    let rises = trace.rows(window).filter(|&row| column[row] < level && level <= column[row + 1]);
    let locate = |row: usize| {
        let (mut below, mut above) = (trace.times[row], trace.times[row + 1]);
        let mut time = 0.5 * (below + above);
        // Newton's method, kept within the step by bisection.
        for _ in 0..60 {
            let excess = trace.coordinate(state, time) - level;
            *(if excess < 0.0 { &mut below } else { &mut above }) = time;
            let next =
                time - excess / trace.run.coordinate_rate_at(state, time).unwrap_or(f64::NAN);
            if (next - time).abs() <= 1e-7 * (trace.times[row + 1] - trace.times[row]) {
                return next;
            }
            time = if below < next && next < above { next } else { 0.5 * (below + above) };
        }
        time
    };
    rises.map(locate).collect()
}
