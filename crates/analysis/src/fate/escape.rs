//! Why a solution outgrew the floats: a blow-up, growth for good, or only a very tall spike.

use super::outcome::{Conclusion, Fate};
use super::trace::{Trace, Window};

/// The fate of a run that the solver ended at `time` as a blow-up, unless a spike may explain it.
pub(super) fn blow_up(trace: &Trace<'_>, time: f64) -> Option<Conclusion> {
    let is_blow_up = trace.states().any(|state| is_singular(trace, state));
    is_blow_up.then(|| by_last_steps(trace, Fate::BlowUp(time)))?
}

/// The fate of a run in which everything grows, and ever faster.
pub(super) fn runaway(trace: &Trace<'_>) -> Option<Conclusion> {
    let runs_away = trace.states().any(|state| speeds_up(trace, state))
        && trace.states().all(|state| only_grows(trace, state));
    runs_away.then(|| by_last_steps(trace, Fate::Unbounded))?
}

fn by_last_steps(trace: &Trace<'_>, fate: Fate) -> Option<Conclusion> {
    let step =
        |end: usize| Some(Window { from: trace.times[end.checked_sub(1)?], to: trace.times[end] });
    let samples = Some([step(trace.steps().checked_sub(1)?)?, step(trace.steps())?]);
    Some(Conclusion { samples, ..fate.into() })
}

/// Whether a state is one of those that ran away.
pub(super) fn has_run_away(trace: &Trace<'_>, state: usize) -> bool {
    is_singular(trace, state) || (only_grows(trace, state) && speeds_up(trace, state))
}

/// The relative growth rate in the step that ends at a row.
fn growth(trace: &Trace<'_>, state: usize, row: usize) -> f64 {
    let [before, after] =
        [row - 1, row].map(|row| trace.ln_size_of(state, trace.columns[state][row]));
    (after - before) / (trace.times[row] - trace.times[row - 1])
}

/// Whether the relative growth rate has itself run away, on a scale far below the run's and the
/// delay's. In a spike it is bounded.
fn is_singular(trace: &Trace<'_>, state: usize) -> bool {
    let rates = (1..=trace.steps()).rev().map(|row| growth(trace, state, row));
    let rates: Vec<f64> = rates.take_while(|rate| *rate > 0.0).collect();
    let delay = trace.run.longest_delay();
    rates.first().is_some_and(|&last| {
        // The first steps of any rise are slow, so they are no measure.
        last > 100.0 * rates[rates.len() * 3 / 4]
            && last * trace.elapsed() > 1e8
            && (delay == 0.0 || last * delay > 1e6)
    })
}

/// Whether a state has not shrunk in the last two delays. A spike is ended by what it has eaten.
fn only_grows(trace: &Trace<'_>, state: usize) -> bool {
    let window = Window::ending(trace.end(), 2.0 * trace.run.longest_delay());
    let rows = trace.rows(window);
    window.from > trace.times[0]
        && !rows.is_empty()
        && rows.into_iter().all(|row| growth(trace, state, row) >= 0.0)
}

/// Whether a state is huge, and grows much faster than it did a delay ago.
fn speeds_up(trace: &Trace<'_>, state: usize) -> bool {
    let (last, rows) =
        (trace.steps(), trace.rows(Window::ending(trace.end(), trace.run.longest_delay())));
    let [start, now] = [0, last].map(|row| trace.ln_size_of(state, trace.columns[state][row]));
    now > 100.0 + start.max(0.0)
        && growth(trace, state, last) > 2.0 * growth(trace, state, rows.start.clamp(1, last))
}
