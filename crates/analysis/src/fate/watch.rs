//! Advances a solution until some test tells its fate.

use super::closing::Closing;
use super::course::Tail;
use super::cycle::CycleTest;
use super::forcing::Drive;
use super::outcome::{Conclusion, Doubt, Fate, Outcome, Trend};
use super::rest::RestTest;
use super::trace::{Trace, UNDERFLOW};
use super::{Argument, Fates, Inquiry, escape, heteroclinic};
use crate::orbit::Swing;
use crate::simulation::{Simulation, SimulationError};

/// No run goes on for longer. Where nothing oscillates, steps grow so fast that this is cheap.
const END_OF_TIME: f64 = 1e30;
/// The steps before the first test.
const FIRST_STEPS: usize = 12;
/// With no argument for it, a fate must keep its look while the steps grow by this factor.
const PROBATION: usize = 8;

pub(super) struct Watch<'a> {
    fates: &'a Fates,
    inquiry: Inquiry,
    drive: Drive,
    trace: Trace<'a>,
    rest: RestTest<'a>,
    cycle: CycleTest<'a>,
    closing: Closing<'a>,
}

impl<'a> Watch<'a> {
    pub(super) fn start(
        fates: &'a Fates,
        simulation: &'a Simulation,
        constants: &[f64],
        inquiry: Inquiry,
    ) -> Result<Self, SimulationError> {
        let drive = fates.forcing.at(constants);
        let forcing = if let Drive::Periodic(period) = drive { Some(period) } else { None };
        let options =
            inquiry.options().max_step(forcing.map_or(f64::INFINITY, |period| period / 4.0));
        let history = inquiry.history(fates.system().states().len());
        let run = simulation.start_from(constants, history, options)?;
        let trace = Trace::new(run, fates.system().rates().len());
        Ok(Self {
            fates,
            inquiry,
            drive,
            closing: Closing::new(fates, inquiry, drive, &trace),
            trace,
            rest: RestTest::new(fates, inquiry),
            cycle: CycleTest::new(fates, inquiry, forcing),
        })
    }

    pub(super) fn finish(mut self) -> Outcome<'a> {
        let seen = self.conclude();
        let tail = Tail::new(&self.trace);
        let has_stopped = seen.has_stopped();
        let Conclusion { fate, declines, samples, argument } = self.closing.review(seen, &tail);
        let trend = |state: usize| match declines.get(state).copied().flatten() {
            _ if tail.courses[state].is_absent && self.closing.may_be_absent(state) => {
                Trend::Absent
            }
            Some(rate) => Trend::Vanishes { rate },
            None => self.trend(&tail, state, &fate, samples.is_some()),
        };
        // Growth says nothing of the states that do not share in it.
        let is_argued = |trend: &Trend| {
            argument != Some(Argument::LinearGrowth)
                || matches!(trend, Trend::Grows | Trend::Absent)
        };
        let trends = (0..self.fates.system().states().len()).map(trend);
        let trends = trends.map(|trend| Some(trend).filter(is_argued).unwrap_or(Trend::Unknown));
        let trends = trends.collect();
        let [bounds, later_bounds] = self.closing.into_bounds(&self.trace);
        Outcome {
            fate,
            trends,
            argument,
            may_end: has_stopped && !bounds.as_ref().is_some_and(|bounds| bounds.is_lasting),
            bounds,
            later_bounds,
            work: self.trace.run.work(),
            fates: self.fates,
            trace: self.trace,
            samples,
            noise: self.inquiry.noise(),
        }
    }

    fn conclude(&mut self) -> Conclusion {
        let mut budget = self.inquiry.budget(self.trace.states().end);
        if self.drive == Drive::Aperiodic {
            budget /= 20;
        }
        // How the run looked at the last test, and the steps that it had taken when it first did.
        let mut look: Option<(Conclusion, usize)> = None;
        loop {
            let failure = self.advance(budget).err();
            if self.trace.states().any(|state| self.trace.has_grown_from_noise(state)) {
                return self.give_up(failure);
            }
            let steps = self.trace.steps();
            let is_last =
                failure.is_some() || steps >= budget || self.trace.elapsed() >= END_OF_TIME;
            if let Some(argued) = self.closing.at_rest(&self.trace, &mut self.rest, is_last) {
                return argued;
            }
            let since = look.as_ref().map_or(steps, |look| look.1);
            let has_lasted = steps >= (PROBATION * since).max(self.inquiry.patience());
            // A cycle that collocation confirms only has to be reached.
            let is_over = |seen: &Conclusion| {
                is_last
                    || has_lasted && !matches!(&seen.fate, Fate::Cycle(it) if it.orbit.is_some())
            };
            match self.test(is_last) {
                Some(seen) if is_over(&seen) || !self.closing.may_yet_argue(&seen) => return seen,
                None if is_last => return look.map_or_else(|| self.give_up(failure), |it| it.0),
                seen => look = seen.map(|seen| (seen, since)),
            }
        }
    }

    /// Goes on until the steps have grown by a third, or the time several times over.
    fn advance(&mut self, budget: usize) -> Result<(), SimulationError> {
        let steps = (self.trace.steps() * 4 / 3).max(FIRST_STEPS + self.trace.steps()).min(budget);
        let elapsed =
            if self.trace.steps() == 0 { END_OF_TIME } else { 4.0 * self.trace.elapsed() };
        while self.trace.steps() < steps && self.trace.elapsed() < elapsed.min(END_OF_TIME) {
            self.trace.step(self.trace.times[0] + 2.0 * END_OF_TIME)?;
        }
        Ok(())
    }

    /// Whether every window of the tail is long enough to show a whole state of the system.
    fn is_long_enough(&self) -> bool {
        let period = match self.drive {
            Drive::None => 0.0,
            Drive::Periodic(period) => period,
            Drive::Aperiodic => f64::INFINITY,
        };
        self.trace.elapsed() > 8.0 * period.max(self.trace.run.longest_delay())
    }

    fn test(&mut self, is_last: bool) -> Option<Conclusion> {
        let tail = Tail::new(&self.trace);
        if self.drive != Drive::Aperiodic
            && let Some(conclusion) = escape::runaway(&self.trace)
        {
            return Some(conclusion);
        }
        if !self.is_long_enough() {
            return None;
        }
        let is_patient = is_last || self.trace.steps() >= self.inquiry.patience();
        let is_overdue = is_last || self.trace.steps() >= self.inquiry.pick(1000, 20_000);
        if let Some(conclusion) =
            self.rest.judge(&tail, is_overdue).or_else(|| self.cycle.judge(&tail))
        {
            return Some(conclusion);
        }
        if let Some(conclusion) = heteroclinic::judge(&self.trace, self.inquiry, is_last) {
            return Some(conclusion);
        }
        if self.trace.states().any(|state| self.is_escaping(&tail, state)) {
            return Some(by_windows(&tail, Fate::Unbounded));
        }
        let is_kept = |state| self.is_kept(&tail, state) || tail.vanishing(state).is_some();
        (is_patient && self.trace.states().all(is_kept) && self.keeps_swinging(&tail))
            .then(|| by_windows(&tail, Fate::Recurrent))
    }

    /// Whether the widest oscillation is clear of the noise and loses nothing. A later window, being
    /// longer, is apt to show a wider range; a slow decay of many modes never does.
    fn keeps_swinging(&self, tail: &Tail<'_, '_>) -> bool {
        let width = |state: usize| tail.courses[state].widths[2];
        let recurrent = self.trace.states().filter(|&state| tail.is_recurrent(state));
        recurrent.max_by(|&a, &b| width(a).total_cmp(&width(b))).is_some_and(|state| {
            let swing = |window: usize| self.trace.swing(state, tail.windows[window]).width();
            width(state) > 100.0 * self.inquiry.noise()
                && (self.inquiry.is_rough() || swing(2) >= 0.9999 * swing(1))
        })
    }

    fn is_escaping(&self, tail: &Tail<'_, '_>, state: usize) -> bool {
        tail.courses[state].is_escaping(self.trace.elapsed() >= END_OF_TIME)
    }

    /// Whether a state keeps to the range that it has had of late.
    fn is_kept(&self, tail: &Tail<'_, '_>, state: usize) -> bool {
        tail.courses[state].is_still(self.inquiry.noise())
            || (tail.is_recurrent(state) && (self.inquiry.is_rough() || !tail.is_creeping(state)))
    }

    fn give_up(&self, failure: Option<SimulationError>) -> Conclusion {
        let (trace, tail) = (&self.trace, Tail::new(&self.trace));
        let doubt = match failure {
            _ if trace.states().any(|state| trace.has_underflowed(state)) => Doubt::Underflow,
            Some(SimulationError::BlowUp { time, .. })
                if let Some(conclusion) = escape::blow_up(trace, time) =>
            {
                return conclusion;
            }
            Some(error) => Doubt::Stopped(error),
            None if self.drive == Drive::Aperiodic => Doubt::Aperiodic,
            None if trace.elapsed() >= END_OF_TIME => Doubt::Stalled,
            None => Doubt::Unsettled(trace.end()),
        };
        let shows_something = matches!(doubt, Doubt::Unsettled(_))
            && self.is_long_enough()
            && !trace.states().any(|state| tail.is_invading(state));
        let fate = Fate::Unknown(doubt);
        if shows_something { by_windows(&tail, fate) } else { fate.into() }
    }

    /// The trend of a state that does not vanish.
    fn trend(&self, tail: &Tail<'_, '_>, state: usize, fate: &Fate, has_samples: bool) -> Trend {
        let is_known = match fate {
            Fate::Rest(rest) => return Trend::Stays { ln_least: rest.point[state].abs().ln() },
            Fate::Unbounded if self.is_escaping(tail, state) => return Trend::Grows,
            Fate::Unbounded | Fate::BlowUp(_) if escape::has_run_away(&self.trace, state) => {
                return Trend::Grows;
            }
            Fate::Heteroclinic if heteroclinic::dips(&self.trace, state) => return Trend::Dips,
            Fate::BlowUp(_) | Fate::Heteroclinic => false,
            Fate::Cycle(_) | Fate::Recurrent => !tail.courses[state].is_lost,
            _ => has_samples && self.is_kept(tail, state),
        };
        let is_logarithmic = self.trace.run.is_logarithmic(state);
        // The ends of the steps may miss a trough that just passes zero.
        let (swing, error) = match fate {
            Fate::Cycle(cycle) if !is_logarithmic && let Some(orbit) = &cycle.orbit => {
                let [low, high] = [orbit.extents[state].least, orbit.extents[state].greatest];
                (Swing { low: low.value, high: high.value }, [low.error, high.error])
            }
            _ if self.inquiry.is_full => (self.trace.swing(state, tail.windows[2]), [0.0; 2]),
            _ => (tail.courses[state].swings[2], [0.0; 2]),
        };
        if !is_known || swing.low.abs() < 3.0 * error[0] || swing.high.abs() < 3.0 * error[1] {
            Trend::Unknown
        } else if !is_logarithmic && swing.low < -UNDERFLOW && swing.high > UNDERFLOW {
            Trend::Crosses
        } else {
            let [low, high] = [swing.low, swing.high].map(|end| self.trace.ln_size_of(state, end));
            Trend::Stays { ln_least: low.min(high) }
        }
    }
}

/// A fate whose limit set is known only by the tail itself.
fn by_windows(tail: &Tail<'_, '_>, fate: Fate) -> Conclusion {
    let is_settled = !matches!(fate, Fate::Unknown(_));
    let declines =
        tail.trace.states().map(|state| tail.vanishing(state).filter(|_| is_settled)).collect();
    Conclusion { declines, samples: Some([tail.windows[1], tail.windows[2]]), ..fate.into() }
}
