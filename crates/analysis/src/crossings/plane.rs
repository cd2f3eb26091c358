//! Every zero of a complex function of two real coordinates, by branch and prune.
//!
//! The first coordinate is a frequency. A box is dropped if the mean value form keeps the function
//! from zero, and settled if Krawczyk's test shows one zero.

use lagproof_model::Interval;
use num_complex::Complex64;

use super::CrossingError;
use super::jet::Jet;
use crate::spectrum::ball::Ball;
use crate::zeros::box_encloses;

/// Covers the roundings in a test, relative to the sizes that enter it.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

pub(super) type Patch = [Interval; 2];

/// A function to be solved. Either answer may be missing, as outside its domain.
pub(super) trait Surface {
    fn at(&mut self, point: [f64; 2]) -> Option<Ball>;

    fn over(&mut self, patch: Patch) -> Option<Jet>;
}

/// The one zero in `around`, which lies in `tight`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Zero {
    pub(super) tight: Patch,
    pub(super) around: Patch,
    /// Whether the Jacobian is positive: the root then moves right as the second coordinate grows.
    pub(super) is_rightward: bool,
}

#[derive(Debug, Default)]
pub(super) struct Solutions {
    pub(super) zeros: Vec<Zero>,
    /// Small patches in which rounding hides whether the function vanishes, or how often.
    pub(super) doubtful: Vec<Patch>,
}

/// On a patch scaled to `[-1, 1]^2`, the function is within the radii of `value + u.arms`.
struct Linear {
    centre: [f64; 2],
    reach: [f64; 2],
    value: Ball,
    arms: [Ball; 2],
}

enum Finding {
    Empty,
    Open(Linear),
    Unknown,
}

fn cross(a: Complex64, b: Complex64) -> f64 {
    a.re * b.im - a.im * b.re
}

fn examine(surface: &mut impl Surface, patch: Patch) -> Finding {
    let Some(jet) = surface.over(patch) else { return Finding::Unknown };
    if jet.value.least() > 0.0 {
        return Finding::Empty;
    }
    let sides = patch.map(Ball::from);
    let (centre, reach) = (sides.map(|side| side.centre.re), sides.map(|side| side.radius));
    let Some(value) = surface.at(centre) else { return Finding::Unknown };
    let arms = [0, 1].map(|axis| jet.slopes[axis] * Ball::real(reach[axis]));
    let linear = Linear { centre, reach, value, arms };
    if linear.misses_zero() { Finding::Empty } else { Finding::Open(linear) }
}

impl Linear {
    fn slack(&self) -> f64 {
        let parts = [self.value, self.arms[0], self.arms[1]];
        parts.iter().map(|part| part.radius + ROUNDING * part.largest()).sum()
    }

    /// Looks for a line through zero with the whole image on one side.
    fn misses_zero(&self) -> bool {
        let [a, b] = self.arms.map(|arm| arm.centre);
        let slack = self.slack();
        [a, b, self.value.centre * Complex64::I].into_iter().any(|line| {
            let spread = cross(line, a).abs() + cross(line, b).abs();
            cross(line, self.value.centre).abs() > spread + slack * Ball::point(line).largest()
        })
    }

    fn area(&self) -> f64 {
        cross(self.arms[0].centre, self.arms[1].centre)
    }

    /// Krawczyk's operator: a patch that holds every zero of this one, unless it is `ratio`
    /// times as wide or more.
    fn contracted(&self, ratio: f64) -> Option<Patch> {
        let [a, b] = self.arms.map(|arm| arm.centre);
        let side = |axis: usize, other: Complex64| {
            let spread = 1.01 * self.slack() * Ball::point(other).largest() / self.area().abs();
            let shift = Interval::point(cross(other, self.value.centre) / self.area());
            let scaled = shift.inflated(spread) * Interval::point(self.reach[axis]);
            (spread < ratio).then(|| Interval::point(self.centre[axis]) + scaled)
        };
        Some([side(0, b)?, side(1, -a)?])
    }

    /// Whether rounding outweighs all that a cut could gain.
    fn is_blurred(&self) -> bool {
        self.arms[0].radius + self.arms[1].radius < self.value.radius
    }
}

fn meet(a: Patch, b: Patch) -> bool {
    a[0].meets(b[0]) && a[1].meets(b[1])
}

/// Tests a patch a little larger than `image`, which may straddle the cuts made so far.
fn certify(surface: &mut impl Surface, image: Patch) -> Option<Zero> {
    let around = image.map(|side| side.inflated(side.width() + 1e-13 * side.magnitude()));
    let Finding::Open(linear) = examine(surface, around) else { return None };
    let mut tight = linear.contracted(0.9).filter(|tight| box_encloses(&around, tight))?;
    for _ in 0..40 {
        let Finding::Open(linear) = examine(surface, tight) else { break };
        let Some(image) = linear.contracted(1e3) else { break };
        let before = tight[0].width();
        tight = [0, 1].map(|axis| tight[axis].intersection(image[axis]));
        if tight[0].width() > 0.95 * before {
            break;
        }
    }
    Some(Zero { tight, around, is_rightward: linear.area() > 0.0 })
}

impl Solutions {
    /// Adds the zeros in `domain`, spending one of `budget` on each patch.
    pub(super) fn search(
        &mut self,
        surface: &mut impl Surface,
        domain: Patch,
        budget: &mut usize,
    ) -> Result<(), CrossingError> {
        let mut pending = vec![domain];
        while let Some(patch) = pending.pop() {
            *budget = budget.checked_sub(1).ok_or(CrossingError::OutOfBudget)?;
            let axis = match examine(surface, patch) {
                Finding::Empty => continue,
                Finding::Unknown => 1,
                Finding::Open(linear) => {
                    if let Some(zero) = linear.contracted(0.25).and_then(|k| certify(surface, k)) {
                        self.add_zero(zero, domain);
                        continue;
                    }
                    let [a, b] = linear.arms.map(Ball::largest);
                    if linear.is_blurred() && a + b < 1e9 * linear.slack() {
                        self.add_doubt(patch);
                        continue;
                    }
                    usize::from(b > a || !(a + b).is_finite())
                }
            };
            let side = patch[axis];
            if side.width() <= 1e-15 * side.magnitude() + 1e-100 {
                self.add_doubt(patch);
                continue;
            }
            for half in [(side.low(), side.middle()), (side.middle(), side.high())] {
                let mut part = patch;
                part[axis] = Interval::new(half.0, half.1);
                pending.push(part);
            }
        }
        Ok(())
    }

    fn add_zero(&mut self, zero: Zero, domain: Patch) {
        let is_same =
            |a: &Zero| box_encloses(&a.around, &zero.tight) || box_encloses(&zero.around, &a.tight);
        if meet(zero.tight, domain) && !self.zeros.iter().any(is_same) {
            if self.zeros.iter().any(|known| meet(known.tight, zero.tight)) {
                self.add_doubt(zero.tight);
            } else {
                self.zeros.push(zero);
            }
        }
    }

    /// Joins a patch to those near it.
    fn add_doubt(&mut self, mut patch: Patch) {
        let near = |patch: Patch| patch.map(|side| side.inflated(side.width()));
        while let Some(index) = self.doubtful.iter().position(|&old| meet(near(old), near(patch))) {
            let old = self.doubtful.swap_remove(index);
            patch = [0, 1].map(|axis| patch[axis].hull(old[axis]));
        }
        self.doubtful.push(patch);
    }
}
