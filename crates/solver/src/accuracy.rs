//! How much error a step may make in each state.
//!
//! The bound is relative to each state's own size, with no absolute tolerance to choose. That
//! cannot be met by a state that is exactly zero, nor by one whose rate is mostly rounding noise,
//! so both get an allowance.

use std::sync::LazyLock;

use crate::equation::{Equation, Point, Scale};
use crate::evaluator::Evaluator;

/// The share of the tolerance that one step may use, as errors add up and are amplified.
const STEP_SHARE: f64 = 0.02;

/// Rounding in the error estimates themselves is a little below this.
const TIGHTEST: f64 = 1e-14;

/// Below this, relative accuracy is lost to underflow.
const SMALLEST: f64 = 1e-295;

/// The relative spacing of the points at which noise is sampled.
const PROBE_SPACING: f64 = 1e-6;

/// The points, in units of that spacing: the square roots of 1, 3, 7, 13, 23 and 37. At even
/// spacing the roundings of an argument often lie on a line, which a difference cancels too. A rate
/// such as `1 - x` near `x = 1` then seems free of noise for as long as `x` stays there.
const PROBE_POINTS: [f64; 6] = [
    1.0,
    1.732_050_807_568_877_2,
    2.645_751_311_064_590_7,
    3.605_551_275_463_989,
    4.795_831_523_312_719,
    6.082_762_530_298_219,
];

/// The weights of the fifth divided difference at those points, scaled to length 1.
static PROBE_WEIGHTS: LazyLock<[f64; 6]> = LazyLock::new(|| {
    let weights = PROBE_POINTS.map(|point| {
        let others = PROBE_POINTS.iter().filter(|&&other| other != point);
        others.map(|other| point - other).product::<f64>().recip()
    });
    let length = weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt();
    weights.map(|weight| weight / length)
});

/// The noise is taken to be this many times one sample of it, which may be small by chance.
const NOISE_MARGIN: f64 = 4.0;

pub(crate) struct Accuracy {
    pub scales: Vec<Scale>,
    relative: f64,
    /// The size credited to a state in the step in which it leaves zero. Where it grows like a
    /// high power of time, its relative error is the same however short that step.
    emerging: f64,
    /// The rounding noise in each rate, as last measured.
    noise: Vec<f64>,
    /// Stretches the probe, between 1 and 2. It changes each time, so that bad luck does not last.
    stretch: f64,
    scratch: Vec<f64>,
}

impl Accuracy {
    pub(crate) fn new(tolerance: f64, scales: &[Scale], initial: &[f64]) -> Self {
        let sizes = scales.iter().zip(initial).map(|(scale, &value)| scale.value(value).abs());
        Self {
            scales: scales.to_vec(),
            relative: (STEP_SHARE * tolerance).max(TIGHTEST),
            emerging: 1e-12 * sizes.filter(|&size| size > 0.0).fold(1.0, f64::min),
            noise: vec![0.0; scales.len()],
            stretch: 1.0,
            scratch: Vec::new(),
        }
    }

    /// The error allowed in a state that goes from `from` to `to` in a step of this length.
    #[inline]
    pub(crate) fn allowed(&self, state: usize, from: f64, to: f64, step: f64) -> f64 {
        self.allowed_without_noise(state, from, to) + self.noise_over(state, step)
    }

    /// What the rounding noise in a rate may add up to in a step of this length.
    #[inline]
    pub(crate) fn noise_over(&self, state: usize, step: f64) -> f64 {
        16.0 * step * self.noise[state]
    }

    #[inline]
    pub(crate) fn allowed_without_noise(&self, state: usize, from: f64, to: f64) -> f64 {
        let size = from.abs().max(to.abs());
        match self.scales[state] {
            Scale::Logarithmic => self.relative + 8.0 * f64::EPSILON * size,
            Scale::Linear if from == 0.0 => self.relative * size.max(self.emerging).max(SMALLEST),
            Scale::Linear => self.relative * size.max(SMALLEST),
        }
    }

    /// Whether the allowance for noise matters at these coordinates, and so must be kept current.
    pub(crate) fn leans_on_noise(&self, state: &[f64], step: f64) -> bool {
        state.iter().enumerate().any(|(index, &value)| {
            self.noise_over(index, step) > self.allowed_without_noise(index, value, value)
        })
    }

    /// Measures the noise in the rates at the start of the step, after Moré and Wild: a high
    /// difference of values at close points cancels all that is smooth.
    ///
    /// Of two disjoint probes the smaller counts, so that a jump within one is not taken for noise.
    pub(crate) fn measure_noise(&mut self, evaluator: &mut Evaluator<impl Equation>) {
        let dimension = self.scales.len();
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.resize(3 * dimension, 0.0);
        self.noise.fill(f64::INFINITY);
        self.stretch = 1.0 + (self.stretch + std::f64::consts::FRAC_1_SQRT_2).fract();
        for direction in [self.stretch, -self.stretch] {
            let difference = self.probe(evaluator, direction, &mut scratch);
            for (noise, difference) in self.noise.iter_mut().zip(difference) {
                *noise = noise.min(NOISE_MARGIN * difference.abs());
            }
        }
        for noise in self.noise.iter_mut().filter(|noise| !noise.is_finite()) {
            *noise = 0.0;
        }
        let state = &mut scratch[..dimension];
        state.copy_from_slice(&evaluator.state);
        evaluator.look_up(0.0, state);
        let Evaluator { equation, time, delayed, sides, .. } = evaluator;
        equation.rounding(&Point { time: *time, state, delayed, sides }, &mut self.noise);
        self.scratch = scratch;
    }

    fn probe<'a>(
        &self,
        evaluator: &mut Evaluator<impl Equation>,
        direction: f64,
        scratch: &'a mut [f64],
    ) -> &'a [f64] {
        let (state, rest) = scratch.split_at_mut(self.scales.len());
        let (rates, difference) = rest.split_at_mut(self.scales.len());
        difference.fill(0.0);
        // The time must move by more than its rounding, and so must each time that is looked up.
        // That rounding is then put in on purpose, as `nudge` does for the states.
        let lags = evaluator.readers.iter().map(|reader| reader.latest);
        let rounding = 0.5 * f64::EPSILON * lags.fold(evaluator.time.abs(), f64::max);
        let tick = (PROBE_SPACING * evaluator.step).max(4.0 * rounding);
        for (point, weight) in PROBE_POINTS.iter().zip(&*PROBE_WEIGHTS) {
            let distance = direction * point;
            state.copy_from_slice(&evaluator.state);
            let offset = distance * tick + rounding.copysign(*weight);
            evaluator.look_up(offset, state);
            for (index, value) in state.iter_mut().enumerate() {
                self.nudge(index, index, value, distance, *weight);
            }
            let sources = evaluator.readers.iter().flat_map(|reader| &reader.states);
            for (slot, (value, &index)) in evaluator.delayed.iter_mut().zip(sources).enumerate() {
                self.nudge(index, state.len() + slot, value, distance, *weight);
            }
            evaluator.rates_as_read(offset, state, rates);
            for (sum, rate) in difference.iter_mut().zip(&*rates) {
                *sum += weight * rate;
            }
        }
        difference
    }

    /// Moves each argument at its own pace, or the roundings of equal arguments would cancel.
    ///
    /// It is also moved by about one rounding, to the side that its `weight` adds up. Left to chance
    /// that part of the noise often comes out too small, and the steps then shrink for good.
    fn nudge(&self, state: usize, argument: usize, value: &mut f64, distance: f64, weight: f64) {
        let pace = 1.0 + ((argument + 1) as f64 * std::f64::consts::FRAC_1_SQRT_2).fract();
        let size = match self.scales[state] {
            Scale::Linear => *value,
            Scale::Logarithmic => 1.0,
        };
        let rounding = (0.5 * f64::EPSILON).copysign(weight) * *value;
        *value += pace * (size * PROBE_SPACING * distance + rounding);
    }
}

/// The larger of two errors; unlike `f64::max` it does not lose a NaN.
#[inline]
pub(crate) fn worse(worst: f64, error: f64) -> f64 {
    if error > worst || error.is_nan() { error } else { worst }
}
