//! The sign of a formula on a whole domain, with no subdivision.
//!
//! **Theorem.** At a point where a formula has a value, that value
//! - lies in the formula's interval extension over any box that holds the point;
//! - has a sign that the signs of its operands allow;
//! - has the sign of `q*p`, if `p` is a premise, `q` has a value, and the formula is `q*p` by algebra;
//! - has the sign of `a` if it is `a + b*sqrt(r)` and `a² > b²r`, and that of `b` if `a² < b²r`;
//! - is zero, if pseudo-division by premises that are zero leaves no remainder, and no leading
//!   coefficient that was divided by is zero.
//!
//! **Hypotheses checked.** That `q` has a value where `p` may be zero; that each leading coefficient
//! is not zero. Nothing here says that the formula itself has a value: that is a goal of its own.
//!
//! **References.** Moore, Kearfott and Cloud, *Introduction to Interval Analysis* (SIAM, 2009),
//! ch. 5. Cox, Little and O'Shea, *Ideals, Varieties, and Algorithms*, ch. 6, §5 (Wu's method).

use std::collections::HashMap;

use lagproof_model::{Expr, Function, Kind, Operator};

use super::Rule;
use crate::algebra::PRODUCTS;
use crate::domain::Domain;
use crate::signs::Signs;

/// Larger formulas are not compared with the premises: algebra on them costs much and gains little.
const LARGEST_COMPARED: usize = 600;
/// What one part of a formula is charged, in operations on intervals.
const PART_WORK: usize = 150;
/// The square roots in one formula that are removed by squaring.
const MOST_ROOTS: usize = 2;

impl Domain<'_> {
    /// Whether intervals alone show that every value of the formula has one of these signs.
    pub(crate) fn is_plain(&self, expr: &Expr, signs: Signs) -> bool {
        Signs::of(self.enclose(expr)).is_within(signs)
    }

    /// Whether the signs of the formula's parts show it, with no algebra.
    pub(crate) fn is_evident(&self, expr: &Expr, signs: Signs) -> bool {
        self.is_plain(expr, signs) || self.by_parts(&self.exact(expr), false).is_within(signs)
    }

    /// Whether every value of the formula is shown to have one of these signs.
    pub(crate) fn has_signs(&self, expr: &Expr, signs: Signs) -> bool {
        let plain = Signs::of(self.enclose(expr));
        if plain.is_within(signs) || plain.is_within(!signs) {
            return plain.is_within(signs);
        }
        let exact = self.exact(expr);
        let by = |rule, is_shown: bool| {
            is_shown.then(|| self.checker.uses(rule));
            is_shown
        };
        let follows = |form: &Expr| (plain & self.signs(form)).is_within(signs);
        let allows_zero = Signs::ZERO.is_within(signs & plain);
        signs != Signs::ZERO && by(Rule::Signs, follows(&exact))
            || allows_zero && by(Rule::Algebra, self.vanishes(&exact))
            || by(
                Rule::Algebra,
                self.checker.simplified(&exact).is_some_and(|simple| follows(&simple)),
            )
            || signs != Signs::ZERO
                && by(Rule::Signs, (plain & self.by_norm(&exact, MOST_ROOTS)).is_within(signs))
    }

    /// Whether every value of the formula is shown to be zero.
    pub(crate) fn is_zero(&self, expr: &Expr) -> bool {
        self.has_signs(expr, Signs::ZERO)
    }

    /// Whether some premise contradicts the others.
    pub(crate) fn is_empty(&self) -> bool {
        let contradicts = |(premise, signs): &(Expr, Signs)| self.signs(premise).is_within(!*signs);
        self.premises.iter().any(contradicts)
    }

    pub(super) fn vanishes(&self, expr: &Expr) -> bool {
        let equations = self.premises.iter().filter(|premise| premise.1 == Signs::ZERO);
        let equations: Vec<Expr> = equations.map(|premise| premise.0.clone()).collect();
        let is_nonzero = |head: &Expr| self.signs(head).is_within(Signs::NONZERO);
        self.checker
            .algebra(PRODUCTS, |ring| ring.vanishes(expr, &equations, &is_nonzero))
            .is_some()
    }

    fn signs(&self, expr: &Expr) -> Signs {
        self.by_parts(expr, true)
    }

    /// The signs of a formula with square roots, of which so many may be removed.
    fn by_norm(&self, expr: &Expr, roots: usize) -> Signs {
        let split = (roots > 0 && has_root(expr))
            .then(|| self.checker.algebra(PRODUCTS / 20, |ring| ring.with_root(expr)))
            .flatten();
        let Some([a, b, radicand, below]) = split else { return Signs::ANY };
        let of = |part: &Expr| {
            let simple = self.checker.simplified(part).unwrap_or_else(|| part.clone());
            self.signs(part) & self.signs(&simple) & self.by_norm(part, roots - 1)
        };
        let (first, second) = (of(&a), of(&b) * (of(&radicand) & Signs::NONNEGATIVE));
        let norm = of(&(a.powi(2) - b.powi(2) * radicand));
        let cases = [
            (Signs::POSITIVE, first & Signs::NONZERO),
            (Signs::NEGATIVE, second & Signs::NONZERO),
            (Signs::ZERO, Signs::ZERO | first & second),
        ];
        let possible = cases.into_iter().filter(|case| case.0.is_within(norm));
        let sum = possible.fold(!Signs::ANY, |all, case| all | case.1) & (first + second);
        sum * (of(&below) & Signs::NONZERO)
    }

    /// The signs of each part in turn, operands first.
    fn by_parts(&self, expr: &Expr, with_quotients: bool) -> Signs {
        let mut parts = Vec::new();
        expr.visit(&mut |part| parts.push(part.clone()));
        if self.checker.spend(PART_WORK * parts.len()).is_err() {
            return Signs::ANY;
        }
        let mut known = HashMap::new();
        for (part, value) in parts.iter().zip(self.evaluate(&parts)) {
            let mut signs = Signs::of(value) & by_operands(part, |a| known[&a.identity()]);
            let is_sum = part == expr
                || matches!(part.kind(), Kind::Binary(Operator::Add | Operator::Subtract, ..));
            for (premise, given) in &self.premises {
                if premise == part {
                    signs = signs & *given;
                } else if with_quotients && is_sum && !signs.is_definite() {
                    signs = signs & self.as_multiple(part, premise, *given);
                }
            }
            known.insert(part.identity(), signs);
        }
        known[&expr.identity()]
    }

    /// The signs that a formula has as a multiple of a premise.
    fn as_multiple(&self, expr: &Expr, premise: &Expr, given: Signs) -> Signs {
        let variables = expr.variables();
        let is_worth_it = given != Signs::ZERO
            && expr.size().max(premise.size()) <= LARGEST_COMPARED
            && premise.uses(|var| variables.contains(&var))
            && !self.is_plain(premise, given);
        let quotient = is_worth_it
            .then(|| {
                self.checker.algebra(PRODUCTS / 200, |ring| ring.simplified(&(expr / premise)))
            })
            .flatten();
        let has_value = |quotient: &Expr| {
            given.is_within(Signs::NONZERO)
                || self.evaluate(std::slice::from_ref(quotient))[0].is_defined()
        };
        quotient.filter(has_value).map_or(Signs::ANY, |q| self.by_parts(&q, false) * given)
    }
}

fn has_root(expr: &Expr) -> bool {
    let mut has_root = false;
    expr.visit(&mut |part| has_root |= matches!(part.kind(), Kind::Unary(Function::Sqrt, _)));
    has_root
}

fn by_operands(expr: &Expr, of: impl Fn(&Expr) -> Signs) -> Signs {
    use Function::{Abs, Asin, Atan, Cosh, Exp, Negate, Sign, Sinh, Sqrt, Tanh};
    match expr.kind() {
        Kind::Number(number) if !number.is_zero() => Signs::NONZERO,
        Kind::Unary(Negate, a) => -of(a),
        Kind::Unary(Exp | Cosh, _) => Signs::POSITIVE,
        Kind::Unary(Abs | Sqrt, a) => of(a).abs(),
        Kind::Unary(Sign | Asin | Atan | Sinh | Tanh, a) => of(a),
        Kind::Power(base, exponent) if exponent % 2 == 0 => of(base).abs(),
        Kind::Power(base, _) => of(base),
        Kind::Binary(Operator::Add, a, b) => of(a) + of(b),
        Kind::Binary(Operator::Subtract, a, b) => of(a) + -of(b),
        Kind::Binary(Operator::Multiply, a, b) => of(a) * of(b),
        Kind::Binary(Operator::Divide, a, b) => of(a) * (of(b) & Signs::NONZERO),
        Kind::Binary(Operator::Power, base, _) if of(base) == Signs::POSITIVE => Signs::POSITIVE,
        _ => Signs::ANY,
    }
}
