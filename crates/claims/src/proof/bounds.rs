//! Decides one relation on a box, by whichever of several enclosures is tight enough.

use std::cmp::Ordering;

use lagproof_analysis::algebra::simplified;
use lagproof_model::{Comparison, Expr, Interval, Tape};

use super::Domain;

/// A relation between a difference and zero that is to be proved.
pub(super) enum Goal {
    /// The difference is identically zero.
    Identity(Comparison),
    Inequality(Box<Forms>),
    /// An equation that algebra has not proved.
    OutOfReach,
}

pub(super) struct Forms {
    comparison: Comparison,
    value: Tape,
    /// The derivative by each input.
    gradient: Tape,
    /// The difference over each of some premises, simplified; the first premise is `1 > 0`.
    quotients: Tape,
    premises: Vec<Comparison>,
}

impl Goal {
    pub(super) fn inequality(
        difference: &Expr,
        comparison: Comparison,
        domain: &Domain<'_>,
    ) -> Self {
        let inputs = domain.stage.system().constants();
        let trivial = [(Expr::from(1), Comparison::Greater)];
        let quotient = |(premise, sign): &(Expr, Comparison)| {
            Some((simplified(&(difference / premise))?, *sign))
        };
        let (quotients, premises): (Vec<Expr>, _) =
            trivial.iter().chain(&domain.premises).filter_map(quotient).unzip();
        let gradient: Vec<Expr> = inputs.iter().map(|var| difference.derivative(*var)).collect();
        let [value, gradient, quotients] = [vec![difference.clone()], gradient, quotients]
            .map(|formulas| Tape::new(&formulas, &inputs));
        Self::Inequality(Forms { comparison, value, gradient, quotients, premises }.into())
    }

    pub(super) fn cost(&self) -> usize {
        match self {
            Self::Inequality(f) => 4 * f.value.cost() + f.gradient.cost() + f.quotients.cost(),
            Self::Identity(_) | Self::OutOfReach => 0,
        }
    }

    /// The relation's truth at every point of the box that meets the premises.
    pub(super) fn truth(&self, constants: &[Interval]) -> Option<bool> {
        match self {
            Self::Identity(comparison) => Some(comparison.accepts(Ordering::Equal)),
            Self::Inequality(forms) => forms.truth(constants),
            Self::OutOfReach => None,
        }
    }
}

impl Forms {
    fn truth(&self, constants: &[Interval]) -> Option<bool> {
        let value = Some(self.value.eval(constants)[0]).filter(|value| value.is_defined())?;
        let by_slopes = || self.by_slopes(constants).filter(|_| value.is_continuous());
        (value.decides(self.comparison))
            .or_else(|| self.follows_from_a_premise(constants).then_some(true))
            .or_else(|| by_slopes()?.intersection(value).decides(self.comparison))
    }

    /// A goal may share its boundary with a premise, as `a/b > 1` does with `a > b`. No box on that
    /// boundary is ever decided, but the sign of the quotient of the two is.
    fn follows_from_a_premise(&self, constants: &[Interval]) -> bool {
        let follows = |(quotient, premise): (Interval, &Comparison)| {
            let possible = [
                (-1, quotient.low() < 0.0),
                (0, quotient.contains(0.0)),
                (1, quotient.high() > 0.0),
            ];
            let premise_signs = || (-1..=1).filter(|sign: &i32| premise.accepts(sign.cmp(&0)));
            let mut signs = possible
                .iter()
                .filter(|sign| sign.1)
                .flat_map(|a| premise_signs().map(|b| a.0 * b));
            quotient.is_defined() && signs.all(|sign| self.comparison.accepts(sign.cmp(&0)))
        };
        self.quotients.eval(constants).into_iter().zip(&self.premises).any(follows)
    }

    /// Bounds from the faces on which a monotone formula is least and greatest, and from the mean
    /// value theorem in the other variables.
    fn by_slopes(&self, constants: &[Interval]) -> Option<Interval> {
        let gradient = self.gradient.eval(constants);
        if !gradient.iter().all(|slope| slope.is_defined()) {
            return None;
        }
        let bound = |toward_greatest: bool| {
            let mut spread = Interval::ZERO;
            let mut centre = constants.to_vec();
            for (side, slope) in centre.iter_mut().zip(&gradient) {
                let end =
                    if (slope.low() >= 0.0) == toward_greatest { side.high() } else { side.low() };
                if (slope.low() >= 0.0 || slope.high() <= 0.0) && end.is_finite() {
                    *side = Interval::point(end);
                } else if side.is_bounded() {
                    let middle = Interval::point(side.middle());
                    spread = spread + *slope * (*side - middle);
                    *side = middle;
                }
            }
            Some(self.value.eval(&centre)[0] + spread).filter(|bounds| bounds.is_defined())
        };
        Some(Interval::new(bound(false)?.low(), bound(true)?.high()))
    }
}
