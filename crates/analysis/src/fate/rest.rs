//! The tests for convergence to a constant solution.

use super::approach::{Approach, NEARBY};
use super::course::{Course, Tail};
use super::landing::{Landings, Linear};
use super::outcome::{Conclusion, Fate, Rest};
use super::{Fates, Inquiry};
use crate::orbit::Estimate;

/// The relative error of an equilibrium from Newton's method.
const NEWTON_ERROR: f64 = 1e-12;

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

    /// `is_last` says that the run has gone on long enough for a slow approach to count.
    pub(super) fn judge(&mut self, tail: &Tail<'_, '_>, is_last: bool) -> Option<Conclusion> {
        let rest = self.stopped(tail).or_else(|| self.contracting(tail, is_last))?;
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
        let now = self.now(tail);
        let is_constant = |state: usize| {
            trace.columns[state].iter().all(|&at| is_same(trace.value_of(state, at), now[state]))
                && (now[state] != 0.0 || trace.is_absent(state))
        };
        (0..now.len()).all(is_constant).then_some(())?;
        let point = self.fates.landings.as_ref()?.near(trace, &now, &vec![0.0; now.len()])?;
        let is_there = point.iter().zip(&now).all(|(&a, &b)| is_same(a, b));
        is_there.then_some(Rest { point, error: NEWTON_ERROR, root: None })
    }

    fn now(&self, tail: &Tail<'_, '_>) -> Vec<f64> {
        (0..self.fates.system().states().len()).map(|state| tail.trace.run.value(state)).collect()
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

    /// Every state has stopped or is fading away, and no root says that this will not last.
    fn stopped(&mut self, tail: &Tail<'_, '_>) -> Option<Rest> {
        let (noise, now) = (self.inquiry.noise(), self.now(tail));
        let courses = &tail.courses[..now.len()];
        if !courses.iter().all(|course| course.is_still(noise) || course.is_fading()) {
            self.still_since = None;
            return None;
        }
        let since = *self.still_since.get_or_insert(tail.trace.elapsed());
        let is_fading = |state: usize| !courses[state].is_still(noise);
        let states = 0..now.len();
        let limit: Vec<f64> =
            states.clone().map(|at| if is_fading(at) { 0.0 } else { now[at] }).collect();
        let Some(landings) = &self.fates.landings else {
            let is_final =
                tail.trace.elapsed() >= 2.0 * since && fades_for_good(tail, now.len(), noise);
            return is_final.then_some(Rest { point: limit, error: noise, root: None });
        };
        let sizes: Vec<f64> = states.clone().map(|state| courses[state].tops[2].exp()).collect();
        let is_close = |point: &Vec<f64>| {
            let reach = |state| if is_fading(state) { 0.0 } else { 100.0 * noise * sizes[state] };
            states.clone().all(|state| (point[state] - limit[state]).abs() <= reach(state))
        };
        let newton = landings.near(tail.trace, &limit, &sizes).filter(is_close);
        let is_polished = newton.is_some();
        let point = newton.unwrap_or(limit);
        if !landings.keeps_zeros(tail.trace, &point) {
            return None;
        }
        let (waited, fades) = (tail.trace.elapsed() / since, states.clone().any(is_fading));
        let linear = self.linear(landings, tail, &point);
        let root = if let Linear::Root(root) = linear { Some(root) } else { None };
        let is_simple =
            is_polished && root.is_some_and(|root| root.re * tail.trace.elapsed() < -10.0);
        let is_final = match linear {
            _ if is_simple => true,
            Linear::Singular if fades => fades_for_good(tail, now.len(), noise),
            Linear::Root(root) if root.re > if is_polished { 0.0 } else { 1e-9 / since } => false,
            Linear::Unknown if fades => false,
            _ => waited >= self.wait_without_root(courses),
        };
        let may_have_rival = fades && (self.inquiry.is_full || !is_simple);
        (is_final && !(may_have_rival && landings.has_rival(tail.trace, &point, &sizes)))
            .then_some(Rest { point, error: if is_simple { NEWTON_ERROR } else { noise }, root })
    }

    /// With no root to vouch for it, only a far longer wait shows that nothing slow is stirring.
    /// This is the factor on the time at which the solution first stood still.
    fn wait_without_root(&self, courses: &[Course]) -> f64 {
        let noise = self.inquiry.noise();
        let still = || courses.iter().filter(|course| course.is_still(noise) && !course.is_absent);
        if still().any(|course| course.depth > 27.0) {
            // An algebraic decay stalls where its rate is lost in rounding.
            f64::INFINITY
        } else if still().next().is_none() {
            4.0
        } else if still().all(|course| course.widths[1].max(course.widths[2]) < 0.1 * noise) {
            self.inquiry.pick(4.0, 100.0)
        } else {
            1e6
        }
    }

    /// The solution closes in on a stable equilibrium at the rate that its roots predict.
    fn contracting(&mut self, tail: &Tail<'_, '_>, is_last: bool) -> Option<Rest> {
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
        let approach = Approach { tail, point: &point, inquiry: self.inquiry, is_last };

        approach.distances(trace.elapsed() / 8.0)?;
        let Linear::Root(root) = self.linear(landings, tail, &point) else { return None };
        approach.agrees_with(root).then_some(Rest { point, error: NEWTON_ERROR, root: Some(root) })
    }
}

/// Whether the states that are not still fall at steady rates, far down, and no one of them is
/// catching up with another: in a ratio of two, that would change the rates.
fn fades_for_good(tail: &Tail<'_, '_>, visible: usize, noise: f64) -> bool {
    let fading = (0..visible).filter(|&state| !tail.courses[state].is_still(noise));
    let line = |state: usize| {
        let rate = tail.decline(state).filter(|_| tail.courses[state].depth > 60.0)?;
        Some((tail.courses[state].tops[2], rate))
    };
    let Some(mut lines) = fading.map(line).collect::<Option<Vec<_>>>() else { return false };
    lines.sort_by(|a, b| a.0.total_cmp(&b.0));
    lines.is_sorted_by(|(_, lower), (_, upper)| {
        lower.value <= 0.99 * upper.value + lower.error + upper.error
    })
}
