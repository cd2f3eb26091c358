//! The test for a solution that has come to rest: every state has stopped or is fading away, and
//! no root says that this will not last.

use super::Inquiry;
use super::course::{Course, Tail};
use super::landing::{Landings, Linear, NEWTON_ERROR};
use super::outcome::Rest;

/// A tail in which nothing moves any more, but for states on their way to zero.
pub(super) struct Standstill<'a, 'b> {
    tail: &'b Tail<'a, 'b>,
    /// Of the visible states.
    courses: &'b [Course],
    inquiry: Inquiry,
}

impl<'a, 'b> Standstill<'a, 'b> {
    pub(super) fn new(tail: &'b Tail<'a, 'b>, visible: usize, inquiry: Inquiry) -> Option<Self> {
        let courses = &tail.courses[..visible];
        let has_stopped = |course: &Course| course.is_still(inquiry.noise()) || course.is_fading();
        courses.iter().all(has_stopped).then_some(Self { tail, courses, inquiry })
    }

    fn is_fading(&self, state: usize) -> bool {
        !self.courses[state].is_still(self.inquiry.noise())
    }

    fn fading(&self) -> impl Iterator<Item = usize> {
        (0..self.courses.len()).filter(|&state| self.is_fading(state))
    }

    fn limit(&self) -> Vec<f64> {
        let limit =
            |state| if self.is_fading(state) { 0.0 } else { self.tail.trace.run.value(state) };
        (0..self.courses.len()).map(limit).collect()
    }

    /// For a forced model, which has no roots. `since` is the time elapsed when it first stood still.
    pub(super) fn under_forcing(&self, since: f64) -> Option<Rest> {
        (self.tail.trace.elapsed() >= 2.0 * since && self.fades_for_good()).then(|| Rest {
            point: self.limit(),
            error: self.inquiry.noise(),
            root: None,
        })
    }

    /// For an autonomous model, whose linearisation at a point `linearise` gives.
    pub(super) fn at_equilibrium(
        &self,
        landings: &Landings,
        since: f64,
        linearise: impl FnOnce(&[f64]) -> Linear,
    ) -> Option<Rest> {
        let trace = self.tail.trace;
        let sizes: Vec<f64> = self.courses.iter().map(|course| course.tops[2].exp()).collect();
        let polished = self.polished(landings, &sizes);
        let is_polished = polished.is_some();
        let point = Some(polished.unwrap_or_else(|| self.limit()))
            .filter(|point| landings.keeps_zeros(trace, point))?;
        let (linear, fades) = (linearise(&point), self.fading().next().is_some());
        let root = if let Linear::Root(root) = linear { Some(root) } else { None };
        let is_simple = is_polished && root.is_some_and(|root| root.re * trace.elapsed() < -10.0);
        // Off a line of equilibria by the solver's error, a zero root is off zero too.
        let zero = if is_polished { 0.0 } else { 1e-9 / since };
        let is_final = match linear {
            _ if is_simple => true,
            Linear::Singular if fades => self.fades_for_good(),
            Linear::Root(root) if root.re > zero => false,
            Linear::Unknown if fades => false,
            _ => trace.elapsed() >= since * self.wait_without_root(is_polished),
        };
        let may_have_rival = fades && (self.inquiry.is_full || !is_simple);
        let error = if is_simple { NEWTON_ERROR } else { self.inquiry.noise() };
        (is_final && !(may_have_rival && landings.has_rival(trace, &point, &sizes)))
            .then_some(Rest { point, error, root })
    }

    /// The limit by Newton's method, if that finds the same point.
    fn polished(&self, landings: &Landings, sizes: &[f64]) -> Option<Vec<f64>> {
        let limit = self.limit();
        let reach = |state: usize| {
            if self.is_fading(state) { 0.0 } else { 100.0 * self.inquiry.noise() * sizes[state] }
        };
        let is_close = |point: &Vec<f64>| {
            (0..limit.len()).all(|state| (point[state] - limit[state]).abs() <= reach(state))
        };
        landings.near(self.tail.trace, &limit, sizes).filter(is_close)
    }

    /// With no root to vouch for it, only a far longer wait shows that nothing slow is stirring.
    /// This is the factor on the time at which the solution first stood still.
    fn wait_without_root(&self, is_equilibrium: bool) -> f64 {
        let noise = self.inquiry.noise();
        let still =
            || self.courses.iter().filter(|course| course.is_still(noise) && !course.is_absent);
        let is_frozen = |course: &Course| course.widths[1].max(course.widths[2]) < 0.1 * noise;
        if still().any(|course| course.depth > 27.0) {
            // An algebraic decay stalls where its rate is lost in rounding.
            f64::INFINITY
        } else if still().next().is_none() {
            4.0
        } else if is_equilibrium && still().all(is_frozen) {
            self.inquiry.pick(4.0, 100.0)
        } else {
            1e6
        }
    }

    /// Whether the fading states fall at steady rates, far down, and no one of them is catching up
    /// with another: in a ratio of two, that would change the rates.
    fn fades_for_good(&self) -> bool {
        let mut fading: Vec<usize> = self.fading().collect();
        fading.sort_by(|&a, &b| self.courses[a].tops[2].total_cmp(&self.courses[b].tops[2]));
        let rate =
            |&state: &usize| self.tail.decline(state).filter(|_| self.courses[state].depth > 60.0);
        fading.iter().map(rate).collect::<Option<Vec<_>>>().is_some_and(|rates| {
            rates.is_sorted_by(|lower, upper| {
                lower.value <= 0.99 * upper.value + lower.error + upper.error
            })
        })
    }
}
