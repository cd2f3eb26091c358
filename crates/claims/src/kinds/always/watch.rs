//! Watches one clause along a run, inside every step.

use lagproof_analysis::simulation::Run;

use super::clause::Clause;
use crate::kinds::along::Observer;

/// How many equal parts a step is cut into, and how often a dip between them is narrowed.
const PARTS: usize = 6;
const NARROWINGS: usize = 24;

/// How much of a clause's size is remembered from one step to the next. Near its zero, the error
/// of a state that is not a population is still that of the steps before.
const MEMORY: f64 = 0.8;

/// The relative rooms, in units of the noise, at whose passing an approach is timed.
const LEVELS: [f64; 3] = [1e6, 1e3, 1.0];

/// A time, and the clause's room then as a share of its size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Low {
    pub time: f64,
    pub room: f64,
}

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    room: f64,
    size: f64,
}

pub(super) struct Watch<'a> {
    pub clause: &'a Clause,
    pub observer: Observer,
    pub orientation: Vec<f64>,
    /// Whether the room has been below the noise, or a side has had no value.
    pub is_broken: bool,
    /// The least room so far; NaN if a side had no value before any failure.
    pub lowest: Low,
    /// When the room first was within the noise, after having been beyond it.
    pub contact: Option<f64>,
    /// The last time that the room was above each of [`LEVELS`].
    cleared: [Option<f64>; 3],
    /// The largest size of late; `None` if the states have a relative error at all times.
    recent_size: Option<f64>,
}

impl<'a> Watch<'a> {
    pub(super) fn new(clause: &'a Clause, run: &Run<'_>) -> Self {
        let mut observer = clause.sides.reader(run.constants());
        let orientation = Clause::orientation(observer.on(run, run.time()));
        let lowest = Low { time: run.time(), room: f64::INFINITY };
        let recent_size =
            clause.states.iter().any(|&state| !run.is_logarithmic(state)).then_some(0.0);
        Self {
            clause,
            observer,
            orientation,
            lowest,
            is_broken: false,
            contact: None,
            cleared: [None; 3],
            recent_size,
        }
    }

    /// Looks through the step that the run has just taken. A room below `noise` counts as none.
    pub(super) fn look(&mut self, run: &Run<'_>, noise: f64) {
        let (from, to) = (run.previous_time(), run.time());
        let times: [f64; PARTS + 1] =
            std::array::from_fn(|part| (from + (to - from) * part as f64 / PARTS as f64).min(to));
        self.recent_size = self.recent_size.map(|size| MEMORY * size);
        let samples = times.map(|time| self.sample(run, time));
        for (part, sample) in samples.iter().enumerate() {
            self.note(*sample, noise);
            // Only a dip with little room, beside what the step rises by, can hide a crossing.
            let (before, after) = (samples[part.saturating_sub(1)], samples[(part + 1).min(PARTS)]);
            let rise = samples.iter().map(|other| other.room - sample.room).fold(0.0, f64::max);
            let is_dip = sample.room <= before.room.min(after.room) && rise > noise * sample.size;
            if is_dip && sample.room < 4.0 * rise {
                let bottom = self.bottom(run, before.time, after.time);
                self.note(bottom, noise);
            }
        }
    }

    fn sample(&mut self, run: &Run<'_>, time: f64) -> Sample {
        let values = self.observer.on(run, time);
        let size = Clause::size(values).max(self.recent_size.unwrap_or(0.0));
        self.recent_size = self.recent_size.map(|_| size);
        Sample { time, room: self.clause.room(values, &self.orientation), size }
    }

    /// Golden-section search for the least room between two times.
    fn bottom(&mut self, run: &Run<'_>, mut outer: f64, mut far: f64) -> Sample {
        const SHORT: f64 = 0.381_966_011_250_105;
        let mut best = self.sample(run, outer + SHORT * (far - outer));
        for _ in 0..NARROWINGS {
            match self.sample(run, best.time + SHORT * (far - best.time)) {
                trial if trial.room < best.room => (outer, best) = (best.time, trial),
                trial => (far, outer) = (outer, trial.time),
            }
        }
        best
    }

    fn note(&mut self, Sample { time, room, size }: Sample, noise: f64) {
        let room = room / size;
        if room < self.lowest.room || room.is_nan() && !self.is_broken {
            self.lowest = Low { time, room };
        }
        self.is_broken |= room < -noise || room.is_nan();
        for (cleared, level) in self.cleared.iter_mut().zip(LEVELS) {
            *cleared = if room > level * noise { Some(time) } else { *cleared };
        }
        if room <= 0.1 * noise && self.cleared[2].is_some() {
            self.contact = self.contact.or(Some(time));
        }
    }

    /// Whether the sides only tend to each other: they have not parted since they came within the
    /// noise, and the last three decades of the approach took about as long as the three before.
    pub(super) fn is_asymptotic(&self) -> bool {
        let ([Some(far), Some(near), Some(last)], Some(contact)) = (self.cleared, self.contact)
        else {
            return false;
        };
        last < contact && far < near && last - near >= 0.5 * (near - far)
    }

    /// Whether the sides have ever been further apart than the noise.
    pub(super) fn has_been_clear(&self) -> bool {
        self.cleared[2].is_some()
    }
}
