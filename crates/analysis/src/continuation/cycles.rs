//! Branches of cycles, by collocation on a mesh that is adapted at every step.

use std::f64::consts::TAU;

use super::follow::{Curve, Landing, annotate, follow};
use super::range::Range;
use super::rest::near;
use super::{Branch, Continuation, Ending, Event, Point};
use crate::orbit::{Coordinate, Corrected, Hyperplane, Multipliers, Profile, least};

/// The amplitudes of the first two cycles, as shares of that at which the normal form fails.
const FIRST_SHARES: [f64; 2] = [0.02, 0.04];

/// The mesh grows while the trivial multiplier is further than this from 1, up to so many intervals.
const MULTIPLIER_ERROR: f64 = 1e-5;
const MOST_INTERVALS: usize = 160;

/// A period this many times the first is taken to be on its way to infinity.
const ESCAPE: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Cycle {
    profile: Profile,
    constants: Vec<f64>,
    multipliers: Option<Multipliers>,
}

pub(super) struct Cycles<'a> {
    prepared: &'a Continuation,
    range: Range,
    /// The least unit of each state, so that a small cycle about zero is small in length too.
    floors: Vec<f64>,
}

/// The difference of two cycles on one mesh, and the weights that give it a length.
struct Secant {
    values: Vec<f64>,
    ln_period: f64,
    parameter: f64,
    normal: Hyperplane,
}

impl Secant {
    fn length(&self) -> f64 {
        let values: f64 = self.values.iter().zip(&self.normal.values).map(|(a, b)| a * b).sum();
        (values + self.ln_period * self.normal.ln_period + self.parameter * self.normal.parameter)
            .sqrt()
    }
}

impl<'a> Cycles<'a> {
    pub(super) fn new(prepared: &'a Continuation, range: Range) -> Self {
        Self { prepared, range, floors: Vec::new() }
    }

    /// The branch born at a Hopf point. If it dies at one of `others`, that one is removed.
    pub(super) fn branch(mut self, birth: &Point, others: &mut Vec<&Point>) -> Option<Branch> {
        let Some(Event::Hopf { frequency, supercritical: Some(_) }) = birth.event else {
            return None;
        };
        let constants = near(&[&[birth.parameter], &birth.least[..]].concat());
        let onset = self.prepared.criticality.at(&constants, near(&[frequency])[0]).ok()?;
        let first = |shrink: f64| {
            let cycles = FIRST_SHARES.iter().map(|share| {
                let cycle = self.cycle(onset.cycle(&self.prepared.orbits, 0, shrink * share)?);
                let offset =
                    (cycle.constants[0] - birth.parameter) / self.range.unit(birth.parameter);
                let is_inside = self.range.end_passed(cycle.constants[0]).is_none();
                (is_inside && offset.abs() < Self::LONGEST_STEP).then_some(cycle)
            });
            cycles.collect::<Option<Vec<_>>>()
        };
        let mut points = vec![at_birth(birth)];
        let Some(mut path) = [1.0, 0.2, 0.04].into_iter().find_map(first) else {
            return Some(Branch { points, ending: Ending::Stalled });
        };
        self.floors =
            path[0].profile.sizes().iter().map(|size| 0.25 * size / FIRST_SHARES[0]).collect();
        let ending = follow(&self, &mut path);
        points.extend(annotate(&self, &path));
        if ending == Ending::Closed
            && let Some(death) = self.nearest_birth(points.last()?, others)
        {
            points.push(at_birth(others.remove(death)));
        }
        Some(Branch { points, ending })
    }

    fn nearest_birth(&self, last: &Point, births: &[&Point]) -> Option<usize> {
        let gap = |&index: &usize| {
            let birth = at_birth(births[index]);
            let periods = birth.period.zip(last.period).map_or(0.0, |(a, b)| (a / b).ln());
            periods.hypot((birth.parameter - last.parameter) / self.range.unit(last.parameter))
        };
        (0..births.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|index| gap(index) < 0.1)
    }

    fn cycle(&self, Corrected { profile, constants, .. }: Corrected) -> Cycle {
        let multipliers = self.prepared.orbits.multipliers(&profile, &constants).ok();
        Cycle { profile, constants, multipliers }
    }

    /// From `from` to `to`, on the mesh of `profile`, which is that of `to` resampled.
    fn secant(&self, from: &Cycle, to: &Cycle, profile: &Profile) -> Secant {
        let earlier = from.profile.on_mesh(&profile.mesh);
        let mut values: Vec<f64> =
            profile.values.iter().zip(&earlier.values).map(|(a, b)| a - b).collect();
        let unit = |state: usize| match (profile.coordinates[state], profile.swing(state)) {
            (Coordinate::Logarithmic, swing) => swing.width().max(1.0),
            (_, swing) => swing.magnitude().max(self.floors[state]),
        };
        let units: Vec<f64> = (0..profile.dimension()).map(unit).collect();
        remove_shift(&mut values, profile, &units);
        let weighted = values.iter().zip(units.iter().cycle());
        let weights =
            weighted.map(|(change, unit)| change / (unit * unit) / values.len() as f64).collect();
        let ln_period = (profile.period / earlier.period).ln();
        let parameter = to.constants[0] - from.constants[0];
        let normal = Hyperplane {
            free: 0,
            values: weights,
            ln_period: 0.25 * ln_period,
            parameter: parameter / self.range.unit(to.constants[0]).powi(2),
        };
        Secant { values, ln_period, parameter, normal }
    }
}

/// Takes out of a change of profile the part that only shifts it in time. The predictor would
/// carry that on from step to step, until the branch stood still and the cycle merely turned.
fn remove_shift(change: &mut [f64], profile: &Profile, units: &[f64]) {
    const SHIFT: f64 = 1e-7;
    let read = |state, phase| profile.coordinate(state, phase + SHIFT);
    let shifted = Profile::sample(&profile.mesh, profile.coordinates.clone(), read);
    let slope: Vec<f64> = shifted.values.iter().zip(&profile.values).map(|(a, b)| a - b).collect();
    let along_slope = |values: &[f64]| -> f64 {
        let products = values.iter().zip(&slope).zip(units.iter().cycle());
        products.map(|((value, slope), unit)| value * slope / (unit * unit)).sum()
    };
    let share = along_slope(change) / along_slope(&slope);
    change.iter_mut().zip(&slope).for_each(|(value, slope)| *value -= share * slope);
}

/// A Hopf point, as the cycle of no size that is born there.
fn at_birth(birth: &Point) -> Point {
    let period = match birth.event {
        Some(Event::Hopf { frequency, .. }) => Some(TAU / frequency),
        _ => None,
    };
    Point { period, event: None, ..birth.clone() }
}

/// The covariance of two profiles over a period, with each state relative to the first's swing.
fn overlap(first: &Profile, second: &Profile) -> f64 {
    let (second, sizes) = (second.on_mesh(&first.mesh), first.sizes());
    let centred = |profile: &Profile, index: usize, middles: &[f64]| {
        let state = index % sizes.len();
        (profile.values[index] - middles[state]) / sizes[state]
    };
    let middles = [first, &second].map(|profile| {
        let middle = |state| profile.swing(state).low.midpoint(profile.swing(state).high);
        (0..sizes.len()).map(middle).collect::<Vec<_>>()
    });
    (0..first.values.len())
        .map(|at| centred(first, at, &middles[0]) * centred(&second, at, &middles[1]))
        .sum()
}

impl Curve for Cycles<'_> {
    type Solution = Cycle;

    const LONGEST_STEP: f64 = 0.04;
    const BUDGET: usize = 400;
    const HALVINGS: usize = 12;

    fn range(&self) -> Range {
        self.range
    }

    fn parameter(cycle: &Cycle) -> f64 {
        cycle.constants[0]
    }

    fn distance(&self, [from, to]: [&Cycle; 2]) -> f64 {
        self.secant(from, to, &to.profile).length()
    }

    fn land(
        &self,
        [from, to]: [&Cycle; 2],
        stretch: f64,
        fixed: Option<f64>,
    ) -> Option<Landing<Cycle>> {
        let is_coarse = to
            .multipliers
            .as_ref()
            .is_some_and(|found| found.error > MULTIPLIER_ERROR * found.dominant().max(1.0));
        let intervals =
            to.profile.intervals() + usize::from(is_coarse) * to.profile.intervals() / 6;
        let mut profile = to.profile.adapted(intervals.min(MOST_INTERVALS));
        let secant = self.secant(from, to, &profile);
        profile
            .values
            .iter_mut()
            .zip(&secant.values)
            .for_each(|(value, by)| *value += stretch * by);
        profile.period *= (stretch * secant.ln_period).exp();
        let mut guess = Cycle { profile, constants: to.constants.clone(), multipliers: None };
        guess.constants[0] = fixed.unwrap_or(to.constants[0] + stretch * secant.parameter);
        let plane = fixed.is_none().then_some(&secant.normal);
        let corrected =
            self.prepared.orbits.correct(guess.profile.clone(), &guess.constants, plane);
        let solution = self.cycle(corrected.ok()?);
        Some(Landing { miss: self.distance([&guess, &solution]), solution })
    }

    fn ending(&self, first: &Cycle, [before, last]: [&Cycle; 2]) -> Option<Ending> {
        // Through a Hopf point the branch comes back on itself, half a period out of phase.
        if overlap(&before.profile, &last.profile) < 0.0 {
            return Some(Ending::Closed);
        }
        (last.profile.period > ESCAPE * first.profile.period).then_some(Ending::Unbounded)
    }

    fn unstable(&self, cycle: &Cycle) -> Option<usize> {
        // The multipliers say nothing of whether an absent state can invade.
        let is_whole = !cycle.profile.coordinates.contains(&Coordinate::Absent);
        let found = cycle.multipliers.as_ref().filter(|_| is_whole)?;
        let mut excesses = found.others.iter().map(|multiplier| multiplier.norm() - 1.0);
        let count = excesses.clone().filter(|&excess| excess > 0.0).count();
        excesses.all(|excess| excess.abs() > 3.0 * found.error).then_some(count)
    }

    fn event(&self, cycle: &Cycle) -> Option<Event> {
        let others = cycle.multipliers.as_ref()?.others.iter();
        let critical = others.min_by(|a, b| a.norm().ln().abs().total_cmp(&b.norm().ln().abs()))?;
        // At a fold, rounding may split the double multiplier 1 into a pair.
        Some(match critical.arg().abs() {
            angle if angle < 0.01 => Event::Branching,
            _ if critical.im == 0.0 => Event::PeriodDoubling,
            _ => Event::Torus,
        })
    }

    fn point(&self, Cycle { profile, constants, .. }: &Cycle) -> Point {
        let phases = profile.phases();
        let [least, greatest] = [1.0, -1.0].map(|sign| {
            let extreme = |state| sign * least(&phases, |phase| sign * profile.value(state, phase));
            (0..self.prepared.states).map(extreme).collect()
        });
        let period = Some(profile.period);
        Point { parameter: constants[0], least, greatest, period, unstable: None, event: None }
    }
}
