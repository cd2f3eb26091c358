//! How each state has moved over the last three doublings of time.

use super::trace::{Trace, UNDERFLOW, Window};
use crate::orbit::{Estimate, Swing};

/// A state that has grown steadily to `exp` of this is taken to be unbounded.
const HUGE: f64 = 230.0;
/// How many times a recurrent state must have risen through the middle of its range.
const MIN_RETURNS: usize = 6;

/// One state's ranges in the three windows of a [`Tail`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Course {
    pub swings: [Swing; 3],
    /// The logarithm of the greatest size in each window.
    pub tops: [f64; 3],
    /// The width of each swing as a share of the state's size.
    pub widths: [f64; 3],
    /// How many e-folds the last top lies below both 1 and the greatest size ever.
    pub depth: f64,
    pub is_absent: bool,
    /// Whether it has underflowed for the whole of the last window, and so can no longer be seen.
    pub is_lost: bool,
    /// Whether it moves one way, and no less in each window than in the last: that adds up for ever.
    pub is_drifting: bool,
}

/// The run from an eighth of its length on, in windows that double.
pub(super) struct Tail<'a, 'b> {
    pub trace: &'b Trace<'a>,
    pub windows: [Window; 3],
    pub courses: Vec<Course>,
}

impl<'a, 'b> Tail<'a, 'b> {
    pub(super) fn new(trace: &'b Trace<'a>) -> Self {
        let windows = [0.125, 0.25, 0.5].map(|from| trace.share(from, 2.0 * from));
        let course = |state| {
            let swings = windows.map(|window| trace.rough_swing(state, window));
            let tops = swings.map(|swing| trace.top(state, swing));
            let peak = trace.top(state, Swing::of(trace.columns[state].iter().copied()));
            let is_absent = trace.is_absent(state);
            let moves =
                windows.map(|it| trace.coordinate(state, it.to) - trace.coordinate(state, it.from));
            Course {
                is_drifting: moves.windows(2).all(|pair| pair[1] / pair[0] > 0.95)
                    && moves[2].abs() > 0.8 * swings[2].width()
                    && trace.relative_width(state, swings[2]) > 1e-13,
                swings,
                tops,
                widths: swings.map(|swing| trace.relative_width(state, swing)),
                depth: peak.min(0.0) - tops[2],
                is_absent,
                is_lost: !is_absent
                    && !trace.run.is_logarithmic(state)
                    && swings[2].magnitude() <= UNDERFLOW,
            }
        };
        Self { trace, windows, courses: trace.states().map(course).collect() }
    }

    /// The growth rate of a state whose size falls at a steady exponential rate, through every
    /// part of the last window too.
    pub(super) fn decline(&self, state: usize) -> Option<Estimate> {
        let [first, second, third] = self.courses[state].tops;
        let early = (second - first) / self.windows[0].length();
        let late = (third - second) / self.windows[1].length();
        let part = self.windows[2].part(3, 4);
        let top = self.trace.top(state, self.trace.rough_swing(state, part));
        let last = (top - third) / (part.from - self.windows[2].from);
        let is_steady = last < 0.0 && late < 0.0 && early < 0.0 && last / late > 0.7;
        is_steady.then_some(Estimate { value: last, error: (last - late).abs() })
    }

    /// The rate of a state that has declined steadily, and so far that it acts on no other.
    pub(super) fn vanishing(&self, state: usize) -> Option<Estimate> {
        let course = &self.courses[state];
        self.decline(state).filter(|_| course.depth > 20.0 && course.tops[0] - course.tops[2] > 5.0)
    }

    /// Whether a state comes back over the same range, many times.
    pub(super) fn is_recurrent(&self, state: usize) -> bool {
        let [_, earlier, later] = self.courses[state].swings;
        let shift = (later.low - earlier.low).abs().max((later.high - earlier.high).abs());
        let middle = 0.5 * (later.low + later.high);
        let returns = |half| {
            let values = &self.trace.columns[state][self.trace.rows(self.windows[2].part(half, 2))];
            values.windows(2).filter(|pair| pair[0] < middle && middle <= pair[1]).count()
        };
        shift <= 0.15 * later.width() && 2 * returns(0).min(returns(1)) >= MIN_RETURNS
    }

    /// Whether an oscillation widens or narrows all through the last window, as one does that is
    /// still on its way to a cycle or an equilibrium.
    pub(super) fn is_creeping(&self, state: usize) -> bool {
        let width = |part| self.trace.swing(state, self.windows[2].part(part, 8)).width();
        let widths: Vec<f64> = (0..8).map(width).collect();
        widths.is_sorted() || widths.iter().rev().is_sorted()
    }

    /// Whether a state is climbing out of a trough, so that the others have yet to feel it.
    pub(super) fn is_invading(&self, state: usize) -> bool {
        let Course { swings: [_, earlier, later], tops, .. } = self.courses[state];
        let now = self.trace.ln_size_of(state, self.trace.coordinate(state, self.trace.end()));
        let is_in_trough = self.trace.run.is_logarithmic(state) && later.low < earlier.low - 5.0;
        let is_rising = self.trace.run.coordinate_rate_at(state, self.trace.end()) > Some(0.0);
        (tops[2] > tops[1] + 0.5 && now < 0.0) || (is_in_trough && is_rising && now < tops[2] - 5.0)
    }
}

impl Course {
    /// Whether the state has stopped moving, to this relative accuracy.
    pub(super) fn is_still(&self, noise: f64) -> bool {
        !self.is_lost
            && !self.is_drifting
            && self.widths[2] <= noise
            && self.widths[2] <= self.widths[1].max(0.1 * noise)
    }

    /// Whether its size has fallen in each window, to far below what it was.
    pub(super) fn is_fading(&self) -> bool {
        let [first, second, third] = self.tops;
        self.is_lost || (self.depth > 9.0 && third < second - 0.01 && second < first - 0.01)
    }

    /// Whether its size has grown in each window, to beyond any likely bound. A run that has come
    /// to the `end_of_time` needs only growth that does not slacken.
    pub(super) fn is_escaping(&self, end_of_time: bool) -> bool {
        let [first, second, third] = self.tops;
        let keeps_up = (third - second).exp_m1() >= -0.99 * (first - second).exp_m1();
        second > first + 1e-3 && keeps_up && (third > HUGE || (end_of_time && third > 0.0))
    }
}
