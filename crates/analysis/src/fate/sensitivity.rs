//! Whether two runs of one solution agree all the way.
//!
//! That both end at the same attractor shows little: rounding may have thrown each off the stable set
//! of a saddle, or across a half-stable point. But it does so at different times.

use std::ops::Range;

use nalgebra::DMatrix;

use super::outcome::Outcome;
use super::trace::Window;
use crate::orbit::Swing;

/// The relative gap at which two runs have parted.
pub(super) const PARTED: f64 = 1e-3;
/// The share of the time so far, or of a logarithm, by which two runs may be out of step.
const SLIP: f64 = 1e-6;
/// A state that crosses zero is measured against its size in so many steps.
const RECENT_STEPS: usize = 32;
/// The share of its largest value below which a state's errors are those of the others.
pub(super) const FAINT: f64 = 1e-6;
/// The square of the relative accuracy to which states that are related keep their relation.
const RELATED: f64 = 1e-12;
/// The steps in which that is looked for: a few turns, before any state can outgrow the rest.
const FIRST_STEPS: usize = 300;
/// Two whole turns.
const LEAST_CROSSINGS: usize = 4;

impl Outcome<'_> {
    /// The time at which another run of the same solution parts from this one, if it does.
    pub fn parts_from(&self, other: &Outcome<'_>) -> Option<f64> {
        let (trace, start) = (&self.trace, self.trace.times[0]);
        let rows = trace.times.partition_point(|&time| time <= other.time());
        let first_gap = |state: usize| {
            let (column, mut peak) = (&trace.columns[state], 0.0_f64);
            let is_logarithm = trace.run.is_logarithmic(state);
            (0..rows).find(|&row| {
                let (time, own) = (trace.times[row], column[row]);
                peak = peak.max(own.abs());
                let recent = &column[row.saturating_sub(RECENT_STEPS)..=row];
                let (theirs, room) = match is_logarithm {
                    true => (other.trace.run.ln_value_at(state, time), PARTED + SLIP * own.abs()),
                    false => {
                        let size = recent.iter().fold(FAINT * peak, |size, x| size.max(x.abs()));
                        (other.trace.run.value_at(state, time), PARTED * size)
                    }
                };
                let is_near = |theirs: f64| {
                    let slip = SLIP * (time - start);
                    let around = Window { from: time - slip, to: (time + slip).min(trace.end()) };
                    let swing = || trace.rough_swing(state, around);
                    (theirs - own).abs() <= room
                        || (swing().low - room..=swing().high + room).contains(&theirs)
                };
                !theirs.is_some_and(is_near)
            })
        };
        (0..self.trends.len()).filter_map(first_gap).min().map(|row| trace.times[row])
    }

    /// Whether the solution shows no sign of lying on the stable set of this unstable equilibrium.
    /// That set is thin, so only a structure can put a solution on it: a symmetry, a jump in the
    /// equations, or a loop that leads back. Then the states keep some relation, or the run closes in
    /// or passes very near. Rounding undoes all that after the time `trusted`.
    pub fn avoids(&self, point: &[f64], trusted: f64) -> bool {
        let (trace, states) = (&self.trace, 0..point.len());
        let size = |i: usize| if point[i] == 0.0 { trace.peak(i) } else { point[i].abs() };
        let sizes: Vec<f64> = states.clone().map(size).collect();
        let distance = |row: usize| {
            let gap = |i: usize| (trace.value_of(i, trace.columns[i][row]) - point[i]).abs();
            states.clone().map(|i| gap(i) / sizes[i]).fold(0.0, f64::max)
        };
        let part = |from: f64, to: f64| {
            let time = |share: f64| trace.times[0] + share * (trusted - trace.times[0]);
            trace.rows(Window { from: time(from), to: time(to) })
        };
        let greatest = |from, to| part(from, to).map(distance).fold(0.0, f64::max);
        let late = part(0.5, 1.0);
        // The whole state of a delay equation is near only if it has been for a delay.
        let mut last_far = trace.times[late.start.min(trace.steps())];
        let passes_close = late.clone().any(|row| {
            last_far = if distance(row) > PARTED { trace.times[row] } else { last_far };
            trace.times[row] - last_far > trace.run.longest_delay()
        });
        // On a stable set that is curved, only the early parting would show; so it must have turned.
        let turns = |state: usize| {
            let path = &trace.columns[state][part(0.0, 1.0)];
            let swing = Swing::of(path.iter().copied());
            let is_logarithm = trace.run.is_logarithmic(state);
            let own = if is_logarithm { point[state].ln() } else { point[state] };
            [own, f64::midpoint(swing.low, swing.high)].into_iter().any(|level| {
                let sides = path.iter().filter(|x| (*x - level).abs() > PARTED * level.abs());
                let sides: Vec<bool> = sides.map(|x| *x > level).collect();
                sides.windows(2).filter(|pair| pair[0] != pair[1]).count() >= LEAST_CROSSINGS
            })
        };
        // Runs that part may have been thrown off the stable set, so no approach at all is allowed them.
        let far = if trusted < trace.end() { f64::INFINITY } else { 1.0 };
        states.clone().any(turns)
            && !crate::lyapunov::has_jump(self.fates.system())
            && self.are_independent(part(0.0, 0.25))
            && !late.is_empty()
            && !passes_close
            && greatest(0.5, 1.0) >= 0.9 * greatest(0.25, 0.5).min(far)
    }

    /// Whether the visible states keep no affine relation in these steps, such as `x = y` or `x = 1`.
    fn are_independent(&self, rows: Range<usize>) -> bool {
        let (trace, count) = (&self.trace, self.trends.len());
        let rows = rows.start..rows.end.min(rows.start + FIRST_STEPS);
        let mut changes = DMatrix::from_fn(rows.len(), count, |row, state| {
            let value = |row: usize| trace.value_of(state, trace.columns[state][row]);
            value(rows.start + row) - value(0)
        });
        changes.column_iter_mut().for_each(|mut column| _ = column.try_normalize_mut(0.0));
        let correlations = changes.tr_mul(&changes) - DMatrix::identity(count, count) * RELATED;
        correlations.iter().all(|entry| entry.is_finite()) && correlations.cholesky().is_some()
    }
}
