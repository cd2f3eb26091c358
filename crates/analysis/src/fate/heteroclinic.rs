//! The test for convergence to a heteroclinic cycle on the boundary.
//!
//! Near one, the logarithm of a rare population is linear in the time spent by each saddle, so each
//! trough is deeper than the last by one and the same factor. The troughs of a solution on its way
//! to a true cycle level off instead.

use super::Inquiry;
use super::outcome::{Conclusion, Fate};
use super::trace::{Trace, Window};
use crate::orbit::Swing;

/// How many of the last troughs must show the factor.
const TROUGHS: usize = 7;
/// How many e-folds below its peak a population is taken to be in a trough.
const RARE: f64 = 10.0;

/// One finished trough.
#[derive(Clone, Copy)]
struct Trough {
    /// In e-folds below the peak.
    depth: f64,
    /// When the population was back.
    end: f64,
}

/// `is_last` says that the run will go no further.
pub(super) fn judge(trace: &Trace<'_>, inquiry: Inquiry, is_last: bool) -> Option<Conclusion> {
    let depth = if is_last { 1e3 } else { inquiry.pick(1e3, 1e9) };
    let mut all = trace.states().filter_map(|state| deepening(trace, state));
    let troughs = all.find(|troughs| troughs[TROUGHS - 1].depth > depth)?;
    let turn = |last: usize| Window { from: troughs[last - 1].end, to: troughs[last].end };
    let samples = Some([TROUGHS - 2, TROUGHS - 1].map(turn));
    Some(Conclusion { samples, ..Fate::Heteroclinic.into() })
}

/// Whether a state's troughs deepen by a steady factor.
pub(super) fn dips(trace: &Trace<'_>, state: usize) -> bool {
    deepening(trace, state).is_some()
}

fn deepening(trace: &Trace<'_>, state: usize) -> Option<[Trough; TROUGHS]> {
    let first = trace.steps() / 4;
    let column =
        Some(&trace.columns[state][first..]).filter(|_| trace.run.is_logarithmic(state))?;
    let peak = Swing::of(column.iter().copied()).high;
    let (mut troughs, mut depth) = (Vec::new(), 0.0_f64);
    for (&value, &end) in column.iter().zip(&trace.times[first..]) {
        if peak - value > RARE {
            depth = depth.max(peak - value);
        } else if depth > 0.0 {
            troughs.push(Trough { depth: std::mem::take(&mut depth), end });
        }
    }
    let last = *troughs.last_chunk::<TROUGHS>()?;
    let growth = Swing::of(last.windows(2).map(|pair| (pair[1].depth / pair[0].depth).ln()));
    (growth.low > 0.01 && growth.low > 0.9 * growth.high).then_some(last)
}
