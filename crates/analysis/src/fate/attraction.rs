//! Finds by collocation the cycle that a solution is near, and checks that it is drawn to it.

use super::course::Tail;
use super::cycle::Repetition;
use super::returns::Returns;
use crate::orbit::{Orbit, Orbits, Profile};

/// The relative swing to which a small oscillation is blown up, to look for the cycle it grows to.
const GROWN: f64 = 0.5;

/// The stable cycle that the solution tends to, if its last turn leads to one.
pub(super) fn attracting_orbit(
    orbits: &Orbits,
    tail: &Tail<'_, '_>,
    returns: &Returns<'_, '_>,
    repetition: &Repetition,
) -> Option<Orbit> {
    let (trace, reference, loops) = (tail.trace, returns.reference, repetition.loops);
    let turns =
        [loops, (loops + returns.last()) / 2, returns.last()].map(|end| returns.turn(end, loops));
    let swings = turns.map(|turn| trace.swing(reference, turn));
    let guess = trace.profile(orbits, turns[2], |state| repetition.declines[state].is_some());
    let draws_in = |orbit: &Orbit| {
        let width = orbit.profile.swing_as(reference, trace.run.is_logarithmic(reference)).width();
        let shares = swings.map(|swing| swing.width() / width);
        let period_gap = (turns[2].length() / orbit.period.value - 1.0).abs();
        let is_there = repetition.remaining.min(1e5 * repetition.gap) < 1e-2
            && (shares[2] - 1.0).abs().max(period_gap) < 1e-2;
        // By the normal form of a Hopf bifurcation, which is also right to first order near any
        // cycle, the square u of this share has (1/u)' = exponent * (1/u - 1).
        let exponent = orbit.multipliers.dominant().ln() / orbit.period.value;
        let keeps_pace = |span: usize| {
            let [before, after] = [span, span + 1].map(|index| shares[index].powi(-2) - 1.0);
            let seen = (after / before).ln() / (turns[span + 1].to - turns[span].to);
            (0.75..1.33).contains(&(seen / exponent))
        };
        orbit.multipliers.is_stable() == Some(true)
            && (is_there || (keeps_pace(0) && keeps_pace(1)))
    };
    let solve = |guess: &Profile| orbits.solve(guess, trace.run.constants()).ok().filter(draws_in);
    let size = tail.courses.iter().map(|course| course.widths[2]).fold(0.0, f64::max);
    let is_emerging = size < GROWN && swings[2].width() > swings[0].width();
    let orbit =
        solve(&guess).or_else(|| is_emerging.then(|| solve(&magnified(guess, GROWN / size)))?)?;
    match single_cover(&orbit.profile, loops) {
        Some(single) => orbits.solve(&single, trace.run.constants()).ok(),
        None => Some(orbit),
    }
}

/// One period of a profile that holds several. A multiplier near -1 makes two turns of a solution
/// close long before one does.
fn single_cover(profile: &Profile, loops: usize) -> Option<Profile> {
    let (sizes, phases) = (profile.sizes(), profile.phases());
    let repeats = |copies: &usize| {
        let shift = 1.0 / *copies as f64;
        let gap = |state, phase| {
            profile.coordinate(state, phase + shift) - profile.coordinate(state, phase)
        };
        (0..sizes.len())
            .all(|state| phases.iter().all(|&phase| gap(state, phase).abs() < 1e-6 * sizes[state]))
    };
    let copies = (2..=loops).rev().filter(|&copies| loops.is_multiple_of(copies)).find(repeats)?;
    let end = 1.0 / copies as f64;
    let phases =
        profile.mesh.iter().copied().filter(|&phase| phase < end * (1.0 - 1e-6)).chain([end]);
    let read = |state, phase| profile.coordinate(state, phase);
    let single = Profile::sample(&phases.collect::<Vec<_>>(), profile.coordinates.clone(), read);
    Some(Profile { start: profile.start, period: profile.period * end, ..single })
}

/// A small oscillation about an equilibrium has the shape of the leading eigenvector, and Newton's
/// method would take it to the equilibrium; from outside, it goes to the cycle.
fn magnified(mut profile: Profile, factor: f64) -> Profile {
    let swings = (0..profile.dimension()).map(|state| profile.swing(state));
    let centres: Vec<f64> = swings.map(|swing| 0.5 * (swing.low + swing.high)).collect();
    for (value, centre) in profile.values.iter_mut().zip(centres.iter().cycle()) {
        *value = centre + factor * (*value - centre);
    }
    profile
}
