//! The tests for convergence to a constant solution.

use num_complex::Complex64;

use super::approach::{Approach, NEARBY};
use super::course::Tail;
use super::landing::{Landings, Linear, NEWTON_ERROR};
use super::outcome::{Conclusion, Fate, Rest};
use super::standstill::Standstill;
use super::{Fates, Inquiry};
use crate::orbit::Estimate;

/// Tests one solution's tail, again and again.
pub(super) struct RestTest<'a> {
    fates: &'a Fates,
    inquiry: Inquiry,
    /// The last equilibrium whose roots were needed.
    known: Option<(Vec<f64>, Linear)>,
    /// The time elapsed when the solution was first seen to stand still.
    still_since: Option<f64>,
}

impl<'a> RestTest<'a> {
    pub(super) fn new(fates: &'a Fates, inquiry: Inquiry) -> Self {
        Self { fates, inquiry, known: None, still_since: None }
    }

    /// `is_overdue` says that the run has gone on long enough for a slow approach to count.
    pub(super) fn judge(&mut self, tail: &Tail<'_, '_>, is_overdue: bool) -> Option<Conclusion> {
        let rest = self.stopped(tail).or_else(|| self.contracting(tail, is_overdue))?;
        Some(conclude(rest, tail))
    }

    /// The rightmost root at an equilibrium, if the model has one.
    pub(super) fn root(&mut self, tail: &Tail<'_, '_>, point: &[f64]) -> Option<Complex64> {
        let landings = self.fates.landings.as_ref()?;
        if let Linear::Root(root) = self.linear(landings, tail, point) { Some(root) } else { None }
    }

    fn linear(&mut self, landings: &Landings, tail: &Tail<'_, '_>, point: &[f64]) -> Linear {
        let is_same = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs();
        match &self.known {
            Some((known, linear)) if known.iter().zip(point).all(is_same) => *linear,
            _ => {
                let linear = landings.linear(&self.fates.orbits, tail.trace, point);
                self.known.insert((point.to_vec(), linear)).1
            }
        }
    }

    fn stopped(&mut self, tail: &Tail<'_, '_>) -> Option<Rest> {
        let Some(standstill) =
            Standstill::new(tail, self.fates.system().states().len(), self.inquiry)
        else {
            self.still_since = None;
            return None;
        };
        let since = *self.still_since.get_or_insert(tail.trace.elapsed());
        match &self.fates.landings {
            Some(landings) => standstill
                .at_equilibrium(landings, since, |point| self.linear(landings, tail, point)),
            None => standstill.under_forcing(since),
        }
    }

    /// The solution closes in on a stable equilibrium at the rate that its roots predict.
    fn contracting(&mut self, tail: &Tail<'_, '_>, is_overdue: bool) -> Option<Rest> {
        let landings = self.fates.landings.as_ref()?;
        let (trace, visible) = (tail.trace, self.fates.system().states().len());
        let is_falling = |state: usize| {
            tail.courses[state].widths[2] > NEARBY
                && tail.courses[state].tops.is_sorted_by(|a, b| a > b)
        };
        let centre = |state: usize| {
            let swing = trace.rough_swing(state, trace.share(0.75, 1.0));
            let is_narrow = trace.relative_width(state, swing) < 2.0 * NEARBY;
            let middle = trace.value_of(state, 0.5 * (swing.low + swing.high));
            let may_vanish = is_falling(state) && (!is_narrow || tail.decline(state).is_some());
            if may_vanish { Some(0.0) } else { is_narrow.then_some(middle) }
        };
        let guess: Vec<f64> = (0..visible).map(centre).collect::<Option<_>>()?;
        let sizes: Vec<f64> = (0..visible).map(|state| tail.courses[state].tops[2].exp()).collect();
        let point = landings.near(trace, &guess, &sizes)?;
        let approach = Approach { tail, point: &point, inquiry: self.inquiry, is_overdue };

        approach.distances(trace.elapsed() / 8.0)?;
        let root = self.root(tail, &point)?;
        approach.agrees_with(root).then_some(Rest { point, error: NEWTON_ERROR, root: Some(root) })
    }
}

/// The conclusion for a limit, with the rate of each state that tends to zero.
pub(super) fn conclude(rest: Rest, tail: &Tail<'_, '_>) -> Conclusion {
    let slowest = Estimate { value: rest.root.map_or(0.0, |root| root.re), error: 0.0 };
    let decline = |(state, &value): (usize, &f64)| {
        (value == 0.0).then(|| tail.decline(state).unwrap_or(slowest))
    };
    let declines = rest.point.iter().enumerate().map(decline).collect();
    Conclusion { declines, ..Fate::Rest(rest).into() }
}
