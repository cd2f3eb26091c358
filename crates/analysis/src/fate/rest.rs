//! The tests for convergence to a constant solution.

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
        let decline = |(state, &value): (usize, &f64)| {
            let slowest = Estimate { value: rest.root.map_or(0.0, |root| root.re), error: 0.0 };
            (value == 0.0).then(|| tail.decline(state).unwrap_or(slowest))
        };
        let declines = rest.point.iter().enumerate().map(decline).collect();
        Some(Conclusion { fate: Fate::Rest(rest), declines, samples: None })
    }

    /// The solution has never moved, and is an equilibrium but for rounding, stable or not.
    pub(super) fn stationary(&self, tail: &Tail<'_, '_>) -> Option<Rest> {
        let trace = tail.trace;
        let is_same = |a: f64, b: f64| (a - b).abs() <= 1e-14 * b.abs();
        let now: Vec<f64> =
            (0..self.fates.system().states().len()).map(|state| trace.run.value(state)).collect();
        let is_constant = |state: usize| {
            trace.columns[state].iter().all(|&at| is_same(trace.value_of(state, at), now[state]))
                && (now[state] != 0.0 || trace.is_absent(state))
        };
        (0..now.len()).all(is_constant).then_some(())?;
        let point = self.fates.landings.as_ref()?.near(trace, &now, &vec![0.0; now.len()])?;
        let is_there = point.iter().zip(&now).all(|(&a, &b)| is_same(a, b));
        is_there.then_some(Rest { point, error: NEWTON_ERROR, root: None })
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
        let Linear::Root(root) = self.linear(landings, tail, &point) else { return None };
        approach.agrees_with(root).then_some(Rest { point, error: NEWTON_ERROR, root: Some(root) })
    }
}
