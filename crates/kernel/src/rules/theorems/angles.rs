//! A printed formula for a delay at which roots cross the axis.
//!
//! **Theorem.** Let the formula be `(kπ ± A)/ω`, where `A` is an inverse circular function or absent.
//! It is [a crossing](super::one_delay) if `ω` is a simple positive zero of `F`, and `A` is the angle of
//! `(X, Y)`, which is `(cos θ, sin θ)` turned back by `kπ` and mirrored for the minus sign. That is so
//! for `acos(u)` if `u = X` and `Y ≥ 0`, for `asin(u)` if `u = Y` and `X ≥ 0`, for `atan(u)` if `uX = Y`
//! and `X ≥ 0`, and for `atan2(y, x)` if `(X, Y)` is a multiple of `(x, y)` that is not negative. The
//! function then has a value, since `(X, Y)` is on the unit circle.
//!
//! **Hypotheses checked.** All of these; that `ω` and the arguments of `A` have values; and that
//! `kπ ± A` is not negative, by the range of `A`.

use std::cell::RefCell;

use lagproof_model::{Expr, Function, Kind, Operator, Rational, Var};

use super::one_delay::{OneDelay, quarter_turns};
use super::sign;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::{Complex, IM};
use crate::signs::Signs;

const ANGLE: Var = Var::Extra(4);
const PI: Var = Var::Extra(5);
/// With no frequency to go by, the angle is tried as up to so many quarter turns.
const MOST_QUARTERS: i32 = 40;

pub(super) struct Crossing<'a> {
    /// The domain, in which the inverse function is known to have a value.
    pub(super) known: Domain<'a>,
    /// Whether the angle is a full turn at most.
    pub(super) is_first: bool,
}

fn is_inverse(expr: &Expr) -> bool {
    use Function::{Acos, Asin, Atan};
    matches!(expr.kind(), Kind::Unary(Acos | Asin | Atan, _) | Kind::Binary(Operator::Atan2, ..))
}

pub(super) fn has_angle(expr: &Expr) -> bool {
    let mut found = false;
    expr.visit(&mut |part| found |= is_inverse(part) || matches!(part.kind(), Kind::Pi));
    found
}

impl<'a> OneDelay<'a, '_> {
    pub(super) fn crossing(
        &self,
        delay: &Expr,
        omega: Option<&Expr>,
        is_rightward: Option<bool>,
    ) -> Checked<Crossing<'a>> {
        let (checker, call) = (self.domain.checker, RefCell::new(None::<Expr>));
        let shape = self.domain.exact(delay).replace(&|part| match part.kind() {
            Kind::Pi => Some(PI.into()),
            _ if is_inverse(part)
                && call.borrow_mut().get_or_insert_with(|| part.clone()) == part =>
            {
                Some(ANGLE.into())
            }
            _ => None,
        });
        let call = call.into_inner();
        let [per_angle, per_pi] = [ANGLE, PI].map(|var| checker.tidied(&shape.derivative(var)));
        // Candidates for the frequency and the sign of `A`, which are only guesses until checked.
        let bare =
            (1..=MOST_QUARTERS).map(|quarters| (quarter_turns(quarters) / Expr::pi() / &per_pi, 1));
        let guesses = match (omega, &call) {
            (Some(omega), _) => vec![(omega.clone(), 1), (omega.clone(), -1)],
            (None, Some(_)) => [1, -1].map(|sense| (Expr::from(sense) / &per_angle, sense)).into(),
            (None, None) => bare.collect(),
        };
        let by = |(guess, sense): (Expr, i32)| {
            let omega = if omega.is_some() { guess } else { checker.tidied(&guess) };
            let multiple = checker.tidied(&(&omega * &per_pi));
            let angle = Expr::from(sense) * call.as_ref().map_or(0.into(), |_| Expr::from(ANGLE));
            let is_shaped =
                checker.tidied(&(&omega * &shape - &multiple * Expr::from(PI) - angle)).is_zero();
            require(
                is_shaped && !omega.uses(|var| [ANGLE, PI].contains(&var)),
                "the delay is no angle over a frequency",
            )?;
            let multiple = multiple.as_number().ok_or("the delay is no angle over a frequency")?;
            let known = self.at_frequency(&omega, is_rightward)?;
            let crossing = self.at_angle(known, &omega, call.as_ref(), multiple, sense)?;
            checker.says("Its angle puts the crossing at the delay {}.", &[delay]);
            Ok(crossing)
        };
        Ok(checker.first(guesses, by)?.ok_or("the formula is not shown to be a crossing")?)
    }

    fn at_frequency(&self, omega: &Expr, is_rightward: Option<bool>) -> Checked<Domain<'a>> {
        let is_zero = Goal::all([
            Goal::has_sign(omega, Signs::POSITIVE),
            sign(&self.gap.with(IM, omega), Signs::ZERO),
        ]);
        self.domain.needs(&is_zero, "F has the positive zero {}.", &[omega])?;
        let known = self.domain.clone().given_value(omega).given(omega, Signs::POSITIVE);
        let slope = self.gap.derivative(IM).with(IM, omega);
        let ways = [
            (
                true,
                Signs::POSITIVE,
                "F rises there, so a simple pair of roots crosses to the right.",
            ),
            (
                false,
                Signs::NEGATIVE,
                "F falls there, so a simple pair of roots crosses to the left.",
            ),
        ];
        let ways = ways.into_iter().filter(|way| is_rightward.is_none_or(|it| it == way.0));
        let found = known
            .checker
            .first(ways, |(_, signs, words)| known.needs(&sign(&slope, signs), words, &[]))?;
        require(found.is_some(), "the zero may be multiple, or the roots may cross the other way")?;
        // If P and Q both vanished there, the zero of F would be double.
        Ok(known.given(&self.norm.with(IM, omega), Signs::POSITIVE))
    }

    fn at_angle(
        &self,
        mut known: Domain<'a>,
        omega: &Expr,
        call: Option<&Expr>,
        multiple: &Rational,
        sense: i32,
    ) -> Checked<Crossing<'a>> {
        let (checker, at) = (known.checker, |formula: &Expr| formula.with(IM, omega));
        let turn = Expr::from(-multiple.clone()) * Expr::pi();
        let back =
            Complex([Function::Cos, Function::Sin].map(|it| checker.tidied(&turn.apply(it))));
        let [x, y] = Complex(self.direction.each_ref().map(at)).times(&back).0;
        let (y, norm) = (y * Expr::from(sense), at(&self.norm));
        let arguments: Vec<&Expr> = call.iter().flat_map(|call| call.parts()).collect();
        require(
            known.proves(&Goal::all(arguments.iter().map(|it| Goal::has_value(it))))?,
            "an angle's argument may have no value",
        )?;
        known = arguments.iter().fold(known, |known, it| known.given_value(it));
        let (zero, at_least_zero) =
            (|it: Expr| Goal::Sign(it, Signs::ZERO), |it: &Expr| sign(it, Signs::NONNEGATIVE));
        // The conditions, and the range of `A` in quarter turns.
        let (choices, mut range) = match call.map(Expr::kind) {
            Some(Kind::Unary(Function::Acos, u)) => {
                (vec![Goal::all([zero(u * norm - x), at_least_zero(&y)])], [0, 2])
            }
            Some(Kind::Unary(Function::Asin, u)) => {
                (vec![Goal::all([zero(u * norm - &y), at_least_zero(&x)])], [-1, 1])
            }
            Some(Kind::Unary(_, u)) => {
                (vec![Goal::all([zero(u * &x - &y), at_least_zero(&x)])], [-1, 1])
            }
            Some(Kind::Binary(_, above, beside)) => {
                let scales =
                    [1.into(), norm, checker.tidied(&(&y / above)), checker.tidied(&(&x / beside))];
                let by = |k: Expr| {
                    Goal::all([
                        zero(&k * above - &y),
                        zero(&k * beside - &x),
                        Goal::has_sign(&k, Signs::NONNEGATIVE),
                    ])
                };
                (scales.map(by).into(), [-2, 2])
            }
            _ => (vec![Goal::all([zero(y.clone()), at_least_zero(&x)])], [0, 0]),
        };
        let by = |goal: Goal| {
            require(known.proves(&goal)?, "the angle printed is not that of the crossing")
        };
        checker.first(choices, by)?.ok_or("the angle printed is not that of the crossing")?;
        let reach = |range: [i32; 2]| {
            let ends = range.map(|end| multiple * Rational::from(2) + Rational::from(sense * end));
            (
                ends.iter().all(|end| *end >= Rational::ZERO),
                ends.iter().all(|end| *end <= Rational::from(4)),
            )
        };
        if range[0] < 0 && reach(range) != (true, true) && known.proves(&at_least_zero(&y))? {
            range[0] = 0;
        }
        require(reach(range).0, "the delay printed may be negative")?;
        match call.map(Expr::kind) {
            Some(Kind::Unary(Function::Acos | Function::Asin, u)) => {
                known = known.given(&(Expr::from(1) - u.powi(2)), Signs::NONNEGATIVE)
            }
            Some(Kind::Binary(_, y, x)) => {
                known.excluded.push(Goal::all([zero(y.clone()), zero(x.clone())]))
            }
            _ => {}
        }
        Ok(Crossing { known, is_first: reach(range).1 })
    }
}
