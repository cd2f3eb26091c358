//! The test for convergence to a cycle.

use super::argument::{UNFELT, invasion_rates_govern};
use super::attraction::{Attraction, Collocated};
use super::course::Tail;
use super::outcome::{Conclusion, Cycle, Fate};
use super::returns::Returns;
use super::{Argument, Fates, Inquiry};
use crate::orbit::Estimate;

/// The most returns to the section in one period.
const MAX_LOOPS: usize = 32;
/// The gap below which a turn is worth a closer look.
const NEAR: f64 = 0.03;
/// The steps that are worth taking to give an invasion rate six digits.
const STEPS_FOR_DIGITS: usize = 10_000;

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
}

impl<'a> CycleTest<'a> {
    pub(super) fn new(fates: &'a Fates, inquiry: Inquiry, forcing: Option<f64>) -> Self {
        Self { fates, inquiry, forcing, collocations_left: inquiry.pick(3, 30) }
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
        let best = settled.or(near.first())?;
        let turn = returns.turn(returns.last(), best.loops);
        let fates = self.fates;
        let is_governed =
            |unfelt| invasion_rates_govern(fates.rates(), tail.trace, turn, &best.declines, unfelt);
        let has_declines = best.declines.iter().any(Option::is_some);
        let is_clear = is_clear_of_declines(tail, best);
        (is_clear || is_governed(UNFELT)).then_some(())?;
        match self.collocate(tail, &returns, best) {
            Collocated::Attracting(orbit, argument) => {
                let multiplier = orbit.multipliers.dominant();
                let cycle = Cycle { period: orbit.period, orbit: Some(*orbit) };
                let is_precise = tail.trace.steps() >= STEPS_FOR_DIGITS
                    || best.declines.iter().flatten().all(|it| it.error < -1e-6 * it.value);
                // A slow decline may be all due to the others' being off their cycle, or pushed off.
                let falls = best.declines.iter().flatten().map(|it| -it.value * turn.length());
                let unfelt = UNFELT * falls.fold(1.0, f64::min) * (1.0 - multiplier);
                let is_unfelt = || best.gap <= unfelt && is_governed(unfelt);
                let argument = match argument {
                    Some(Argument::Multipliers) if has_declines && is_precise && is_unfelt() => {
                        Some(Argument::Invasion)
                    }
                    argument => argument.filter(|_| !has_declines),
                };
                Some(Conclusion { argument, ..conclude(&returns, best, cycle) })
            }
            Collocated::Nothing if is_clear || !self.inquiry.is_full => {
                self.by_returns(tail, &returns, settled?)
            }
            _ => None,
        }
    }

    /// The cycle as the simulation alone shows it. At full care it must close to the solver's noise.
    fn by_returns(
        &self,
        tail: &Tail<'_, '_>,
        returns: &Returns<'_, '_>,
        settled: &Repetition,
    ) -> Option<Conclusion> {
        let noise = self.inquiry.noise();
        let is_unsure = |state: usize| {
            settled.declines[state].is_none()
                && (tail.trace.has_underflowed(state) || tail.courses[state].is_drifting)
        };
        let is_closed = !self.inquiry.is_full
            || (settled.gap < noise
                && returns.last() >= 8 * settled.loops
                && !tail.trace.states().any(is_unsure));
        let [first, last] =
            [settled.loops, returns.last()].map(|end| returns.turn(end, settled.loops).length());
        let period =
            Estimate { value: last, error: 2.0 * (last - first).abs() + 0.01 * noise * last };
        is_closed.then(|| conclude(returns, settled, Cycle { period, orbit: None }))
    }

    /// A quick inquiry turns to collocation only where the approach is too slow to wait for.
    fn collocate(
        &mut self,
        tail: &Tail<'_, '_>,
        returns: &Returns<'_, '_>,
        repetition: &Repetition,
    ) -> Collocated {
        let is_slow = !self.inquiry.is_rough() && tail.trace.steps() >= 1000;
        let attraction = Attraction::new(tail, returns, repetition);
        let is_worthwhile = match self.has_settled(repetition) {
            true => self.inquiry.is_full,
            // A torus comes near to closing after many loops, where collocation is dear and in vain.
            false => is_slow && repetition.loops <= 2 && attraction.is_levelling_off(),
        };
        if !is_worthwhile || self.collocations_left == 0 {
            return Collocated::Nothing;
        }
        self.collocations_left -= 1;
        attraction.collocate(&self.fates.orbits, self.inquiry.is_conclusive)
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
        argument: None,
    }
}
