//! The equilibrium that a solution is near, and whether it attracts.

use lagproof_model::{Interval, System, Tape};
use num_complex::Complex64;

use super::trace::Trace;
use crate::equilibria::{Equilibria, Region};
use crate::orbit::Orbits;
use crate::spectrum::{Spectrum, SpectrumError};

/// The relative error of an equilibrium from Newton's method.
pub(super) const NEWTON_ERROR: f64 = 1e-12;

/// What the linearisation at an equilibrium says.
#[derive(Clone, Copy, Debug)]
pub(super) enum Linear {
    /// The rightmost root; a real part lost in rounding is given as 0.
    Root(Complex64),
    /// There is no linearisation.
    Singular,
    /// The roots could not be found.
    Unknown,
}

pub(super) struct Landings {
    equilibria: Equilibria,
    spectrum: Spectrum,
    /// The visible rates at rest, as functions of the constants.
    rates: Tape,
    free: usize,
}

impl Landings {
    pub(super) fn new(system: &System) -> Option<Self> {
        let equilibria = Equilibria::new(system).ok()?;
        Some(Self {
            rates: Tape::new(equilibria.equations(), &system.constants()),
            spectrum: Spectrum::new(system).ok()?,
            free: system.free().len(),
            equilibria,
        })
    }

    /// The equilibrium that Newton's method finds from a guess, with its zeros exact: a state is
    /// zero if it is tiny beside `sizes` and its equation holds, or is only noise, there.
    pub(super) fn near(&self, trace: &Trace<'_>, guess: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        let free = self.free(trace);
        let found = self.equilibria.newton(free, guess)?;
        let is_tiny = |state: usize| found[state].abs() < 1e-9 * sizes[state];
        let states = 0..found.len();
        let snapped: Vec<f64> =
            states.clone().map(|state| if is_tiny(state) { 0.0 } else { found[state] }).collect();
        if snapped == found {
            return Some(found);
        }
        let rates = self.rates.eval(&[free, &snapped].concat());
        let again = self.equilibria.newton(free, &snapped).unwrap_or_else(|| snapped.clone());
        let is_real =
            |state: usize| rates[state] != 0.0 && (again[state] / found[state] - 1.0).abs() < 1e-3;
        Some(
            states
                .map(|state| if is_real(state) { found[state] } else { snapped[state] })
                .collect(),
        )
    }

    /// Whether no state that is zero at a point has a rate there that would move it.
    pub(super) fn keeps_zeros(&self, trace: &Trace<'_>, point: &[f64]) -> bool {
        let rates = self.rates.eval(&[self.free(trace), point].concat());
        point.iter().zip(rates).all(|(&value, rate)| value != 0.0 || rate == 0.0 || rate.is_nan())
    }

    /// Whether an equilibrium is known that differs from `point` only in being a little off zero,
    /// by no more than `sizes`. A state that is fading may be on its way there instead.
    pub(super) fn has_rival(&self, trace: &Trace<'_>, point: &[f64], sizes: &[f64]) -> bool {
        let free: Vec<Interval> =
            self.free(trace).iter().map(|&value| Interval::point(value)).collect();
        self.equilibria.find(&free, Region::All).found.iter().any(|other| {
            let states = || other.enclosure.iter().zip(point).zip(sizes);
            let is_near = |((side, &value), &size): ((&Interval, &f64), &f64)| {
                side.inflated(if value == 0.0 { size } else { 1e-3 * size }).contains(value)
            };
            states().all(is_near)
                && states().any(|((side, &value), _)| value == 0.0 && !side.contains(0.0))
        })
    }

    /// The linearisation at a point, without the states that the solution lacks altogether.
    pub(super) fn linear(&self, orbits: &Orbits, trace: &Trace<'_>, point: &[f64]) -> Linear {
        let constants = [self.free(trace), point].concat();
        let root = match self.spectrum.at(&constants).and_then(|function| function.rightmost()) {
            Ok(root) if root.value.re.abs() <= 4.0 * root.error => {
                Complex64::new(0.0, root.value.im)
            }
            Ok(root) => root.value,
            Err(SpectrumError::NotSmooth) => return Linear::Singular,
            Err(_) => return Linear::Unknown,
        };
        if root.re <= 0.0 || !trace.states().any(|state| trace.is_absent(state)) {
            return Linear::Root(root);
        }
        let hidden = (point.len()..trace.states().end).map(|state| trace.run.value(state));
        let values: Vec<f64> = point.iter().copied().chain(hidden).collect();
        let span = trace.run.longest_delay().max(root.norm().recip());
        let growth =
            orbits.growth_at_rest(&values, |state| trace.is_absent(state), span, &constants);
        growth.map_or(Linear::Unknown, |growth| Linear::Root(growth.into()))
    }

    fn free<'a>(&self, trace: &'a Trace<'_>) -> &'a [f64] {
        let constants = trace.run.constants();
        &constants[..self.free.min(constants.len())]
    }
}
