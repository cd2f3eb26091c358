//! The test for convergence to a cycle.

use super::attraction::Attraction;
use super::course::Tail;
use super::outcome::{Conclusion, Cycle, Fate, Trend};
use super::returns::Returns;
use super::watch::Watch;
use super::{Fates, Inquiry};
use crate::orbit::{Estimate, Orbit};
use crate::simulation::Work;

/// The most returns to the section in one period.
const MAX_LOOPS: usize = 32;
/// The most periods in one turn between returns: a forcing such as `sin(t)^2` repeats sooner than
/// its sines do.
pub(super) const SUBDIVISIONS: usize = 4;
/// The gap below which a turn is worth a closer look.
const NEAR: f64 = 0.03;
/// What the states on their way out are multiplied by, to see how they do when truly rare.
const RARE: f64 = 1e-30;

/// How nearly the solution repeats after some number of returns.
pub(super) struct Repetition {
    pub loops: usize,
    /// The greatest gap in the last turns.
    pub gap: f64,
    /// How far the solution has yet to go, were the gaps to keep shrinking at their rate.
    pub remaining: f64,
    /// The rate of each state that is left out of the gaps, because it falls from turn to turn.
    pub declines: Vec<Option<Estimate>>,
}

/// Tests one solution's tail, again and again.
pub(super) struct CycleTest<'a> {
    fates: &'a Fates,
    inquiry: Inquiry,
    forcing: Option<f64>,
    collocations_left: usize,
    probes_left: usize,
    /// What probes of the boundary have cost.
    pub work: Work,
}

impl<'a> CycleTest<'a> {
    pub(super) fn new(fates: &'a Fates, inquiry: Inquiry, forcing: Option<f64>) -> Self {
        Self {
            fates,
            inquiry,
            forcing,
            collocations_left: inquiry.pick(3, 30),
            probes_left: if inquiry.is_probe { 0 } else { inquiry.pick(1, 4) },
            work: Work::default(),
        }
    }

    pub(super) fn judge(&mut self, tail: &Tail<'a, '_>) -> Option<Conclusion> {
        let returns = Returns::new(tail, self.forcing, self.inquiry.noise())?;
        if tail.courses.iter().any(|course| course.is_lost)
            && tail.trace.steps() < self.inquiry.patience()
        {
            return None;
        }
        tail.vanishing(returns.reference).is_none().then_some(())?;
        let all = 1..=MAX_LOOPS.min(returns.last() / 2);
        let near: Vec<Repetition> =
            all.filter_map(|loops| self.repetition(tail, &returns, loops)).collect();
        let settled = near.iter().find(|each| self.has_settled(each));
        if let Some(best) = settled.or(near.first())
            && let Some(orbit) = self.collocate(tail, &returns, best)
        {
            return Some(conclude(
                &returns,
                best,
                Cycle { period: orbit.period, orbit: Some(orbit) },
            ));
        }
        let settled = settled?;
        if !is_clear_of_declines(tail, settled) {
            return self.probe(tail, settled);
        }
        self.by_returns(tail, &returns, settled)
    }

    /// The cycle as the simulation alone shows it. At full care it must close to the solver's noise.
    fn by_returns(
        &self,
        tail: &Tail<'_, '_>,
        returns: &Returns<'_, '_>,
        settled: &Repetition,
    ) -> Option<Conclusion> {
        let noise = self.inquiry.noise();
        let is_blurred =
            |state: usize| settled.declines[state].is_none() && tail.trace.has_underflowed(state);
        let is_closed = !self.inquiry.is_full
            || (settled.gap < noise
                && returns.last() >= 8 * settled.loops
                && !tail.trace.states().any(is_blurred));
        let [first, last] =
            [settled.loops, returns.last()].map(|end| returns.turn(end, settled.loops).length());
        let repeats = |copies: &usize| {
            let part = returns.turn(returns.last(), settled.loops).part(copies - 1, *copies);
            let mut staying =
                tail.trace.states().filter(|&state| settled.declines[state].is_none());
            staying.all(|state| returns.gap(state, part) < 10.0 * settled.gap.max(noise))
        };
        let copies =
            (2..=SUBDIVISIONS).rev().filter(|_| self.forcing.is_some()).find(repeats).unwrap_or(1);
        let period = Estimate {
            value: last / copies as f64,
            error: 2.0 * (last - first).abs() + 0.01 * noise * last,
        };
        is_closed.then(|| conclude(returns, settled, Cycle { period, orbit: None }))
    }

    /// A quick inquiry turns to collocation only where the approach is too slow to wait for.
    fn collocate(
        &mut self,
        tail: &Tail<'_, '_>,
        returns: &Returns<'_, '_>,
        repetition: &Repetition,
    ) -> Option<Orbit> {
        let is_slow = !self.inquiry.is_rough() && tail.trace.steps() >= 1000;
        let attraction = Attraction::new(tail, returns, repetition);
        let is_worthwhile = match self.has_settled(repetition) {
            true => self.inquiry.is_full,
            // A torus comes near to closing after many loops, where collocation is dear and in vain.
            false => is_slow && repetition.loops <= 2 && attraction.is_levelling_off(),
        };
        (is_worthwhile && is_clear_of_declines(tail, repetition)).then_some(())?;
        self.collocations_left = self.collocations_left.checked_sub(1)?;
        attraction.orbit(&self.fates.orbits)
    }

    fn has_settled(&self, repetition: &Repetition) -> bool {
        repetition.gap < self.inquiry.noise()
            || repetition.remaining < self.inquiry.pick(1e-2, 1e-3)
    }

    /// `None` unless the last turns nearly close.
    fn repetition(
        &self,
        tail: &Tail<'_, '_>,
        returns: &Returns<'_, '_>,
        loops: usize,
    ) -> Option<Repetition> {
        let last = returns.last();
        let turns = [loops, last - 1, last].map(|end| returns.turn(end, loops));
        let mismatch = (turns[2].length() / returns.turn(last - loops, loops).length() - 1.0).abs();
        let is_current = tail.trace.end() - turns[2].to < 1.1 * turns[2].length();
        (mismatch < NEAR && is_current && returns.gap(returns.reference, turns[2]) < NEAR)
            .then_some(())?;
        let decline = |state: usize| {
            let rate = returns.decline(state, loops, 0.2).filter(|_| state != returns.reference);
            let is_seen = |rate: &Estimate| -rate.value * turns[2].length() > self.inquiry.noise();
            let is_rare = tail.courses[state].depth > 20.0;
            let is_steady = |rate: &Estimate| is_rare || rate.error < -0.05 * rate.value;
            rate.filter(is_seen).filter(is_steady).or_else(|| tail.vanishing(state))
        };
        let declines: Vec<Option<Estimate>> = tail.trace.states().map(decline).collect();
        let staying = || tail.trace.states().filter(|&state| declines[state].is_none());
        let gaps =
            turns.map(|turn| staying().map(|state| returns.gap(state, turn)).fold(0.0, f64::max));
        let gap = gaps[1].max(gaps[2]).max(0.1 * mismatch);
        let shrinkage = (gaps[2] / gaps[0]).powf(loops as f64 / (last - loops) as f64);
        let remaining = if shrinkage < 1.0 { gap / (1.0 - shrinkage) } else { f64::INFINITY };
        // A rare state acts on nothing, so nothing would betray a drift that the last gaps hide.
        let may_drift = |state: usize| {
            tail.trace.run.is_logarithmic(state)
                && tail.courses[state].tops[2] < -7.0
                && returns.gap(state, turns[2]) > self.inquiry.noise()
        };
        let remaining = if staying().any(may_drift) { f64::INFINITY } else { remaining };
        (gap < NEAR).then_some(Repetition { loops, gap, remaining, declines })
    }

    /// A decline too slow to wait for is extinction if it is the invasion rate: the rate of the
    /// same states once made rare, along the attractor that the others then reach.
    fn probe(&mut self, tail: &Tail<'a, '_>, repetition: &Repetition) -> Option<Conclusion> {
        self.probes_left = self.probes_left.checked_sub(1)?;
        let visible = &repetition.declines[..self.fates.system().states().len()];
        let declining =
            || visible.iter().enumerate().filter_map(|(state, rate)| Some((state, (*rate)?)));
        let run = &tail.trace.run;
        let history =
            declining().fold(run.snapshot(), |history, (state, _)| history.scaled(state, RARE));

        let outcome = Watch::start(
            self.fates,
            &self.fates.simulation,
            run.constants(),
            history,
            self.inquiry.probing(),
        )
        .ok()?
        .finish();
        self.work += outcome.work;
        let rate =
            |trend: &Trend| if let Trend::Vanishes { rate } = trend { Some(*rate) } else { None };
        let declines: Vec<Option<Estimate>> = outcome.trends.iter().map(rate).collect();
        let agrees = |(seen, rare): (&Option<Estimate>, &Option<Estimate>)| match (seen, rare) {
            (Some(seen), Some(rare)) => (seen.value / rare.value - 1.0).abs() < 0.05,
            _ => seen.is_none() && rare.is_none(),
        };
        let samples = Some([tail.windows[2].part(0, 2), tail.windows[2].part(1, 2)]);
        (matches!(outcome.fate, Fate::Cycle(_)) && visible.iter().zip(&declines).all(agrees))
            .then_some(Conclusion { fate: outcome.fate, declines, samples })
    }
}

/// Whether every state that declines is too rare to act on the others.
fn is_clear_of_declines(tail: &Tail<'_, '_>, repetition: &Repetition) -> bool {
    let is_rare =
        |state: usize| tail.courses[state].depth > 20.0 || tail.courses[state].tops[2] < -60.0;
    tail.trace.states().all(|state| repetition.declines[state].is_none() || is_rare(state))
}

fn conclude(returns: &Returns<'_, '_>, repetition: &Repetition, cycle: Cycle) -> Conclusion {
    let loops = repetition.loops;
    Conclusion {
        fate: Fate::Cycle(Box::new(cycle)),
        declines: repetition.declines.clone(),
        samples: Some([loops, returns.last()].map(|end| returns.turn(end, loops))),
    }
}
