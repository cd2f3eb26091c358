//! Krawczyk's operator `K(X) = m - Y f(m) + (I - Y f'(X))(X - m)`, for any point `m` of the box `X`
//! and any matrix `Y`. Every zero in `X` lies in `K(X)`; and if `K(X)` lies in the interior of `X`,
//! there is exactly one.

use lagproof_model::Interval;
use nalgebra::DMatrix;

use super::Zeros;

/// The one zero in `around`, which lies in `tight`.
pub(super) struct UniqueZero {
    pub(super) around: Vec<Interval>,
    pub(super) tight: Vec<Interval>,
}

impl Zeros {
    /// `K(X)`, if the equations are continuous on the box and have bounded slopes there.
    pub(super) fn krawczyk(
        &self,
        parameters: &[Interval],
        x: &[Interval],
    ) -> Option<Vec<Interval>> {
        let n = self.unknown_count;
        if !self.is_square() || !x.iter().all(|side| side.is_bounded()) {
            return None;
        }
        let outputs = self.slopes.eval(&[x, parameters].concat());
        let (values, jacobian) = outputs.split_at(n);
        if !values.iter().all(|value| value.is_continuous())
            || !jacobian.iter().all(|slope| slope.is_defined() && slope.is_bounded())
        {
            return None;
        }
        let middle: Vec<Interval> = x.iter().map(|side| Interval::point(side.middle())).collect();
        let residual = self.values.eval(&[&middle, parameters].concat());
        let inverse = DMatrix::from_fn(n, n, |i, j| jacobian[i * n + j].middle()).try_inverse()?;
        let row = |i: usize| {
            let weighted = |column: &dyn Fn(usize) -> Interval| {
                (0..n).fold(Interval::ZERO, |sum, k| {
                    sum + Interval::point(inverse[(i, k)]) * column(k)
                })
            };
            let step = (0..n).fold(-weighted(&|k| residual[k]), |sum, j| {
                let identity = if i == j { Interval::ONE } else { Interval::ZERO };
                sum + (identity - weighted(&|k| jacobian[k * n + j])) * (x[j] - middle[j])
            });
            Some(middle[i] + step).filter(|side| side.is_defined() && side.is_bounded())
        };
        (0..n).map(row).collect()
    }

    /// Rump's epsilon-inflation: widens `start` until it passes the test, at most `tries` times.
    pub(super) fn inflate(
        &self,
        parameters: &[Interval],
        start: &[Interval],
        tries: usize,
    ) -> Option<UniqueZero> {
        let mut around = widened(start);
        for _ in 0..tries {
            let image = self.krawczyk(parameters, &around)?;
            if is_inside(&image, &around) {
                return Some(UniqueZero { around, tight: self.tighten(parameters, image) });
            }
            around = widened(&around.iter().zip(image).map(|(a, b)| a.hull(b)).collect::<Vec<_>>());
        }
        None
    }

    /// Iterates on a box that holds a zero, until it stops shrinking.
    pub(super) fn tighten(&self, parameters: &[Interval], mut x: Vec<Interval>) -> Vec<Interval> {
        for _ in 0..100 {
            let Some(image) = self.krawczyk(parameters, &x) else { break };
            let shrinks = x.iter().zip(&image).any(|(old, new)| {
                old.width() > 1e-300 && old.intersection(*new).width() < 0.9 * old.width()
            });
            x = x.iter().zip(image).map(|(old, new)| old.intersection(new)).collect();
            if !shrinks {
                break;
            }
        }
        x
    }
}

pub(super) fn is_inside(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(a, b)| b.low() < a.low() && a.high() < b.high())
}

pub(super) fn widened(x: &[Interval]) -> Vec<Interval> {
    let radius = |side: &Interval| 0.1 * side.width() + 1e-15 * side.magnitude() + 1e-300;
    x.iter().map(|side| side.inflated(radius(side))).collect()
}
