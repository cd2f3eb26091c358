//! A stretch of solution that outlives its solver.

use crate::past::Past;

/// A copy of the kept part of a solution, which can serve as the history of another.
#[derive(Clone)]
pub struct Trace {
    past: Past,
    end: f64,
}

impl Trace {
    pub(crate) fn new(past: Past, end: f64) -> Self {
        Self { past, end }
    }

    /// A state's coordinate at a time; outside the stretch, that at its nearer end.
    ///
    /// # Panics
    /// If there is no such state.
    pub fn coordinate_at(&self, state: usize, time: f64) -> f64 {
        let place = self.past.find(time.min(self.end));
        place.polynomials[state].value(place.fraction)
    }
}
