//! Whether a clause goes on holding after the stretch that was watched.

use lagproof_analysis::fate::{Fate, Outcome, Trend};

use super::clause::Clause;
use super::watch::Watch;

/// Stands for the size that an unbounded state comes to.
const VAST: f64 = 1e150;

/// A clause that holds `t` is tried on the limit set at so many powers of ten of the time reached.
const DECADES: i32 = 30;
/// And so often in each at an equilibrium, where no motion spreads the times out.
const TRIES_AT_REST: i32 = 50;

/// What the solution tends to, as a noun phrase; or why nothing is known of that.
pub(super) fn limit(outcome: &Outcome<'_>) -> Result<&'static str, String> {
    match &outcome.fate {
        Fate::Rest(_) => Ok("the equilibrium that it tends to"),
        Fate::Cycle(_) => Ok("the cycle that it tends to"),
        Fate::Recurrent => Ok("the region that it keeps to"),
        Fate::Unbounded => Ok("its course to infinity"),
        Fate::Unknown(doubt) => Err(doubt.to_string()),
        Fate::BlowUp(_) => Err("the solution blows up".into()),
        _ => Err("its troughs deepen without end".into()),
    }
}

/// Whether the clause holds on the limit set, from `time` on and as far as the errors let one tell.
pub(super) fn holds_in_the_limit(
    watch: &mut Watch<'_>,
    outcome: &Outcome<'_>,
    time: f64,
    noise: f64,
) -> bool {
    let trends = || watch.clause.states.iter().map(|&state| outcome.trends[state]);
    let growing = trends().filter(|trend| *trend == Trend::Grows).count();
    if growing > 1 || trends().any(|trend| trend == Trend::Unknown) {
        return false;
    }
    // A solution that spirals in on a point of the boundary crosses it, by however little.
    let spirals = matches!(&outcome.fate, Fate::Rest(rest) if rest.root.is_some_and(|root| root.im != 0.0))
        && watch.has_been_clear()
        && trends().any(|trend| !trend.is_extinct());
    let slack = (noise + 3.0 * outcome.accuracy()) * if spirals { -1.0 } else { 1.0 };
    let decades = if watch.clause.uses_time { DECADES } else { 0 };
    let tries = if matches!(outcome.fate, Fate::Rest(_)) { TRIES_AT_REST } else { 1 };
    let factors =
        (0..=decades * tries).map(|index| 10_f64.powf(f64::from(index) / f64::from(tries)));
    let shifts = factors.map(|factor| time - outcome.time() + time.abs().max(1.0) * (factor - 1.0));
    let growths: &[f64] = if growing > 0 { &[1.0, VAST] } else { &[1.0] };
    shifts.flat_map(|shift| growths.iter().map(move |growth| (shift, *growth))).all(
        |(shift, growth)| {
            let least = outcome.least(|time, states| {
                let state = |at: usize| {
                    states[at] * if outcome.trends[at] == Trend::Grows { growth } else { 1.0 }
                };
                let values = watch.observer.at(time + shift, state);
                watch.clause.room(values, &watch.orientation) + slack * Clause::size(values)
            });
            // While a state grows, the change from one stretch to the next is no error.
            least.is_some_and(|least| least.value >= if growing > 0 { 0.0 } else { least.error })
        },
    )
}
