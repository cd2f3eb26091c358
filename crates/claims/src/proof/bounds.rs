//! Decides one relation on a box, by whichever of several enclosures is tight enough.

use std::cmp::Ordering;

use lagproof_analysis::algebra::simplified;
use lagproof_model::{Comparison, Expr, Interval, Tape, Var};

/// A relation `difference ⋚ 0` that is to be proved.
pub(super) struct Goal {
    comparison: Comparison,
    /// `None` if the difference is identically zero.
    forms: Option<Forms>,
}

struct Forms {
    value: Tape,
    /// The derivative by each input.
    gradient: Tape,
    /// The difference over each of some premises, simplified; the first premise is `1 > 0`.
    quotients: Tape,
    premises: Vec<Comparison>,
}

impl Goal {
    pub(super) fn identity(comparison: Comparison) -> Self {
        Self { comparison, forms: None }
    }

    /// A goal may share its boundary with a premise, as `a/b > 1` does with `a > b`. No box on that
    /// boundary is ever decided, but the sign of the quotient of the two is.
    pub(super) fn new(
        difference: &Expr,
        comparison: Comparison,
        premises: &[(Expr, Comparison)],
        inputs: &[Var],
    ) -> Self {
        let trivial = [(Expr::from(1), Comparison::Greater)];
        let quotient = |(premise, sign): &(Expr, Comparison)| {
            Some((simplified(&(difference / premise))?, *sign))
        };
        let (quotients, premises): (Vec<Expr>, _) =
            trivial.iter().chain(premises).filter_map(quotient).unzip();
        let gradient: Vec<Expr> = inputs.iter().map(|var| difference.derivative(*var)).collect();
        let forms = Forms {
            value: Tape::new(std::slice::from_ref(difference), inputs),
            gradient: Tape::new(&gradient, inputs),
            quotients: Tape::new(&quotients, inputs),
            premises,
        };
        Self { comparison, forms: Some(forms) }
    }

    pub(super) fn is_identity(&self) -> bool {
        self.forms.is_none()
    }

    pub(super) fn cost(&self) -> usize {
        self.forms
            .as_ref()
            .map_or(0, |f| 4 * f.value.cost() + f.gradient.cost() + f.quotients.cost())
    }

    /// The relation's truth at every point of the box that meets the premises.
    pub(super) fn truth(&self, constants: &[Interval]) -> Option<bool> {
        let Some(forms) = &self.forms else {
            return Some(self.comparison.accepts(Ordering::Equal));
        };
        let value = forms.value.eval(constants)[0];
        if !value.is_defined() {
            return None;
        }
        let decides = |bounds: Interval| bounds.decides(self.comparison);
        decides(value).or_else(|| self.by_quotients(forms, constants)).or_else(|| {
            decides(
                forms.by_slopes(constants).filter(|_| value.is_continuous())?.intersection(value),
            )
        })
    }

    fn by_quotients(&self, forms: &Forms, constants: &[Interval]) -> Option<bool> {
        const SIGNS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let implies = |(quotient, premise): (Interval, &Comparison)| {
            let possible = [quotient.low() < 0.0, quotient.contains(0.0), quotient.high() > 0.0];
            let quotient_signs =
                SIGNS.iter().zip(possible).filter(|sign| sign.1).map(|sign| *sign.0 as i8);
            let mut products = quotient_signs.flat_map(|a| {
                SIGNS.iter().filter(|b| premise.accepts(**b)).map(move |b| a * *b as i8)
            });
            quotient.is_defined()
                && products.all(|product| self.comparison.accepts(product.cmp(&0)))
        };
        forms
            .quotients
            .eval(constants)
            .into_iter()
            .zip(&forms.premises)
            .any(implies)
            .then_some(true)
    }
}

impl Forms {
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
