//! Terms of a characteristic function on the imaginary axis, with two derivatives.

use std::ops::{Add, Mul};

use lagproof_model::Interval;

use crate::spectrum::ball::Ball;
use crate::spectrum::factor::Term;
use crate::spectrum::local::Average;

/// A ball, with or without derivatives.
pub(super) trait Number: Copy + Add<Output = Self> + Mul<Output = Self> {
    fn constant(value: Ball) -> Self;

    fn value(self) -> Ball;

    /// A function of this number, given its value and its derivative there.
    fn chain(self, value: Ball, derivative: impl FnOnce() -> Ball) -> Self;

    fn times_i(self) -> Self;
}

/// A value, and its derivatives by the frequency and by one other coordinate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jet {
    pub(super) value: Ball,
    pub(super) slopes: [Ball; 2],
}

impl Jet {
    /// One of the two coordinates, over a range.
    pub(super) fn coordinate(axis: usize, range: Interval) -> Self {
        let mut jet = Self::constant(range.into());
        jet.slopes[axis] = Ball::ONE;
        jet
    }
}

impl Number for Ball {
    fn constant(value: Ball) -> Self {
        value
    }

    fn value(self) -> Ball {
        self
    }

    fn chain(self, value: Ball, _: impl FnOnce() -> Ball) -> Self {
        value
    }

    fn times_i(self) -> Self {
        self.times_i()
    }
}

impl Number for Jet {
    fn constant(value: Ball) -> Self {
        Self { value, slopes: [Ball::ZERO; 2] }
    }

    fn value(self) -> Ball {
        self.value
    }

    fn chain(self, value: Ball, derivative: impl FnOnce() -> Ball) -> Self {
        let derivative = derivative();
        Self { value, slopes: self.slopes.map(|slope| product(slope, derivative)) }
    }

    fn times_i(self) -> Self {
        Self { value: self.value.times_i(), slopes: self.slopes.map(Ball::times_i) }
    }
}

/// Most slopes are exactly zero, and stay so.
#[inline]
fn product(slope: Ball, factor: Ball) -> Ball {
    if slope == Ball::ZERO { slope } else { slope * factor }
}

impl Add for Jet {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let slope = |axis: usize| self.slopes[axis] + other.slopes[axis];
        Self { value: self.value + other.value, slopes: [slope(0), slope(1)] }
    }
}

impl Mul for Jet {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let slope = |axis: usize| {
            product(self.slopes[axis], other.value) + product(other.slopes[axis], self.value)
        };
        Self { value: self.value * other.value, slopes: [slope(0), slope(1)] }
    }
}

/// The term at `lambda = i*omega`, lagging by a further real angle if one is given.
pub(super) fn on_axis<T: Number>(term: &Term<T>, omega: T, lag: Option<T>) -> T {
    let lambda = omega.times_i();
    let descending = term.coefficients.iter().rev().copied();
    let mut value = descending.reduce(|sum, c| sum * lambda + c).unwrap_or(T::constant(Ball::ZERO));
    for chain in term.chains.iter().filter(|chain| chain.power > 0) {
        let inverse = chain.rate.value().reciprocal();
        let inverse = chain.rate.chain(inverse, || -(inverse * inverse));
        let link = T::constant(Ball::ONE) + lambda * inverse;
        value = (0..chain.power).fold(value, |value, _| value * link);
    }
    for &width in &term.windows {
        let z = lambda * width;
        let average = Average::within(z.value(), 1.0);
        value = value * z.chain(average.mean, || average.derivative);
    }
    if lag.is_none() && term.delay.value() == Ball::ZERO {
        return value;
    }
    let angle = lag.map_or(omega * term.delay, |lag| omega * term.delay + lag);
    let turn = angle.value().phase_lag();
    value * angle.chain(turn, || -turn.times_i())
}
