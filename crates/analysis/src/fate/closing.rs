//! Looks for an [`Argument`] as a run goes on, and holds its look against what is known.

use lagproof_model::Interval;

use super::argument::{UNFELT, history, invasion_rates_govern};
use super::basin::BasinTest;
use super::comparison::Comparison;
use super::course::Tail;
use super::forcing::Drive;
use super::outcome::{Conclusion, Doubt, Fate, Rest};
use super::rest::{RestTest, conclude};
use super::sensitivity::{FAINT, PARTED};
use super::trace::{Trace, Window};
use super::{Argument, Bounds, Fates, Inquiry};

/// The relative width of a side that is a point but for rounding.
const ROUNDING: f64 = 1e-13;
/// The relative error allowed to a run; also the width that rounding leaves around a double root.
const BLUR: f64 = 1e-6;
/// The share of a state's largest value at which a bound on it looks like zero.
const VANISHED: f64 = 1e-100;
/// The steps that are worth taking to narrow a neighbourhood that already attracts.
const STEPS_TO_NARROW: usize = 10_000;

pub(super) struct Closing<'a> {
    fates: &'a Fates,
    inquiry: Inquiry,
    drive: Drive,
    /// Whether arguments are sought. A forcing that does not repeat has no look to go by.
    is_wanted: bool,
    basin: BasinTest,
    /// From the exact history.
    from_start: Option<Bounds>,
    /// Of the basin that the run has entered, once it has.
    in_basin: Option<Bounds>,
}

impl<'a> Closing<'a> {
    pub(super) fn new(fates: &'a Fates, inquiry: Inquiry, drive: Drive, trace: &Trace<'_>) -> Self {
        let is_wanted = inquiry.is_conclusive || drive == Drive::Aperiodic;
        let basin = BasinTest::new(fates.is_linear);
        let mut this =
            Self { fates, inquiry, drive, is_wanted, basin, from_start: None, in_basin: None };
        let (system, constants) = (fates.system(), exact_constants(trace));
        let exact = |state: usize, reach: f64| match state < system.states().len() {
            true => history(system, &constants, state, reach),
            false => blurred(trace.run.value(state), inquiry.noise()),
        };
        this.from_start = this.compare(trace, exact);
        this
    }

    fn compare(&self, trace: &Trace<'_>, past: impl Fn(usize, f64) -> Interval) -> Option<Bounds> {
        let (rates, work) =
            (self.is_wanted.then(|| self.fates.rates())?, self.inquiry.pick(3000, 60_000));
        Comparison::bounds((rates, trace), trace.end(), past, work)
    }

    /// Whether a state that the run shows as zero throughout may be so, and not just too small.
    pub(super) fn may_be_absent(&self, state: usize) -> bool {
        self.from_start.as_ref().is_none_or(|bounds| bounds.limit[state].contains(0.0))
    }

    /// The conclusion that the solution comes to rest, if that is shown.
    pub(super) fn at_rest(
        &mut self,
        trace: &Trace<'_>,
        roots: &mut RestTest<'_>,
        is_last: bool,
    ) -> Option<Conclusion> {
        let visible = self.fates.system().states().len();
        if let Some(history) = &self.fates.stationary {
            let point = history.eval(trace.run.constants());
            let rest = conclude(Rest { point, error: f64::EPSILON, root: None }, &Tail::new(trace));
            return Some(Conclusion { argument: Some(Argument::Stationary), ..rest });
        }
        let rates = (self.is_wanted && self.has_true_zeros(trace)).then(|| self.fates.rates())?;
        let basin = self.basin.judge(rates, trace, self.inquiry.options().tolerance)?;
        let is_narrow = |i: usize| basin.bounds.future[i].width() <= BLUR * trace.peak(i);
        let is_done = is_last || trace.steps() >= STEPS_TO_NARROW || !self.inquiry.is_full;
        (is_done || (0..visible).all(is_narrow)).then_some(())?;
        self.in_basin = Some(basin.bounds);
        let (point, tail) = (basin.point[..visible].to_vec(), Tail::new(trace));
        let root = roots.root(&tail, &point);
        let rest = conclude(Rest { point, error: basin.error, root }, &tail);
        Some(Conclusion { argument: Some(Argument::Basin), ..rest })
    }

    /// Whether going on may bring an argument for this look, or show it to be false.
    pub(super) fn may_yet_argue(&self, seen: &Conclusion) -> bool {
        self.inquiry.is_conclusive
            && seen.argument.is_none()
            && matches!(seen.fate, Fate::Rest(_) | Fate::Cycle(_) | Fate::Recurrent)
    }

    /// The conclusion of a finished run, in the light of the bounds from its start.
    pub(super) fn review(&self, mut seen: Conclusion, tail: &Tail<'_, '_>) -> Conclusion {
        if !self.is_wanted || seen.argument == Some(Argument::Stationary) {
            return seen;
        }
        let argument = seen.argument.or_else(|| self.at_the_end(&seen, tail));
        seen.argument = argument.filter(|_| self.has_true_zeros(tail.trace));
        let Some(bounds) = &self.from_start else { return seen };
        let is_possible = tail.trace.states().all(|state| allows(bounds, &seen, tail, state));
        // The bounds hold only while the solution exists.
        let may_end = seen.has_stopped() && !bounds.is_lasting;
        match self.by_comparison(bounds, &seen, tail).filter(|_| !may_end) {
            Some(narrow)
                if narrow.argument.is_some() || seen.argument.is_none() || !is_possible =>
            {
                narrow
            }
            _ if is_possible || may_end => seen,
            _ => Fate::Unknown(Doubt::Transient).into(),
        }
    }

    /// The arguments that need no more than a look at the finished run.
    fn at_the_end(&self, seen: &Conclusion, tail: &Tail<'_, '_>) -> Option<Argument> {
        let trace = tail.trace;
        match (&seen.fate, self.drive) {
            (Fate::Unbounded, _) if self.fates.is_linear => {
                // A power of the time gains as much in each doubling, and may level off.
                let is_exponential = |[a, b, c]: [f64; 3]| c - b > 1.5 * (b - a);
                let mut growing = tail.courses.iter().filter(|course| course.is_escaping(true));
                (growing.clone().next().is_some()
                    && growing.all(|course| is_exponential(course.tops)))
                .then_some(Argument::LinearGrowth)
            }
            (Fate::Rest(rest), Drive::Periodic(period)) if rest.point.iter().all(|x| *x == 0.0) => {
                let rates: Vec<_> = trace.states().map(|state| tail.vanishing(state)).collect();
                let turn = Window::ending(trace.end(), period);
                (rates.iter().zip(&tail.courses).all(|(rate, it)| rate.is_some() || it.is_absent)
                    && invasion_rates_govern(self.fates.rates(), trace, turn, &rates, UNFELT))
                .then_some(Argument::Invasion)
            }
            _ => None,
        }
    }

    /// The rest that the bounds close in on. It is only a look if they stop short of rounding.
    fn by_comparison(
        &self,
        bounds: &Bounds,
        seen: &Conclusion,
        tail: &Tail<'_, '_>,
    ) -> Option<Conclusion> {
        let sides = &bounds.limit[..self.fates.system().states().len()];
        let limit = |side: &Interval| if side.contains(0.0) { 0.0 } else { side.middle() };
        let blur = |(state, side): (usize, &Interval)| match side.contains(0.0) {
            _ if side.width() == 0.0 => 0.0,
            true if side.magnitude() <= VANISHED * tail.trace.peak(state) => BLUR / 100.0,
            _ => side.width() / side.mignitude(),
        };
        let error = sides.iter().enumerate().map(blur).fold(f64::EPSILON, f64::max);
        (self.drive == Drive::None && error <= BLUR).then_some(())?;
        let point: Vec<f64> = sides.iter().map(limit).collect();
        let is_same = |rest: &Rest| {
            rest.point.iter().zip(&point).all(|(a, b)| blurred(*a, BLUR).contains(*b))
        };
        let root = if let Fate::Rest(rest) = &seen.fate
            && is_same(rest)
        {
            rest.root
        } else {
            None
        };
        let argument = (error <= ROUNDING).then_some(Argument::Comparison);
        Some(Conclusion { argument, ..conclude(Rest { point, error, root }, tail) })
    }

    pub(super) fn into_bounds(self, trace: &Trace<'_>) -> [Option<Bounds>; 2] {
        if let Some(history) = self.fates.stationary.as_ref().filter(|_| self.is_wanted) {
            let mut point = history.eval(&exact_constants(trace));
            point.extend(trace.states().skip(point.len()).map(|_| Interval::ENTIRE));
            let (rates, constants) = (self.fates.rates(), trace.run.constants());
            return [Some(Bounds::new(rates, [&point; 2], trace.times[0], constants)), None];
        }
        let past = |state: usize, reach: f64| {
            let window = Window::ending(trace.end(), reach);
            let range = trace.range(state, window);
            let ends = [range.low(), range.high()].map(|end| end.clamp(f64::MIN, f64::MAX));
            let share = BLUR.max(self.inquiry.noise());
            // Far below its earlier size, a state that is held by its value may be all rounding.
            let earlier =
                trace.rough_swing(state, Window { from: trace.times[0], to: window.from });
            let is_value = f64::from(!trace.run.is_logarithmic(state));
            let floor = is_value * PARTED * FAINT * earlier.magnitude();
            let side =
                range.hull(blurred(ends[0], share)).hull(blurred(ends[1], share)).inflated(floor);
            let known = self.from_start.as_ref().map_or(Interval::ENTIRE, |it| it.future[state]);
            if reach <= trace.elapsed() { side.intersection(known) } else { Interval::EMPTY }
        };
        let later = || self.in_basin.clone().or_else(|| self.compare(trace, past));
        let later = (self.is_wanted && self.has_true_zeros(trace)).then(later).flatten();
        [self.from_start, later]
    }

    /// Whether each state that the run shows as zero throughout is exactly so.
    fn has_true_zeros(&self, trace: &Trace<'_>) -> bool {
        let is_zero =
            |state: usize| self.from_start.iter().any(|it| it.future[state].magnitude() == 0.0);
        trace.states().all(|state| !trace.is_absent(state) || is_zero(state))
    }
}

/// Whether a state may end up where the run seems to.
fn allows(bounds: &Bounds, seen: &Conclusion, tail: &Tail<'_, '_>, state: usize) -> bool {
    let ends_in = match &seen.fate {
        Fate::Rest(rest) => rest.point.get(state).map_or(Interval::ENTIRE, |x| blurred(*x, BLUR)),
        _ if seen.declines.get(state).is_some_and(Option::is_some) => Interval::ZERO,
        Fate::Unbounded | Fate::BlowUp(_) if !bounds.limit[state].is_bounded() => Interval::ENTIRE,
        _ if seen.samples.is_none() => Interval::ENTIRE,
        _ => tail.trace.range(state, tail.windows[2]),
    };
    let has_escaped = matches!(seen.fate, Fate::Unbounded | Fate::BlowUp(_));
    !(has_escaped && bounds.is_lasting)
        && ends_in.inflated(BLUR * ends_in.mignitude()).meets(bounds.limit[state])
}

fn exact_constants(trace: &Trace<'_>) -> Vec<Interval> {
    trace.run.constants().iter().map(|&value| blurred(value, f64::EPSILON)).collect()
}

fn blurred(value: f64, share: f64) -> Interval {
    Interval::point(value).inflated(share * value.abs())
}
