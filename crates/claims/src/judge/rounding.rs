//! Tells when floats would show two formulas to agree whether or not they are equal.

use lagproof_model::{
    Decimal, Expr, Function, Interval, Kind, Operator, Rational, Tape, simplest_within,
};

use super::{Case, Measured};

/// An operand is scaled by `1 + 1/NUDGE` to see whether it matters. A prime keeps the step from
/// being a period of a sine.
const NUDGE: i32 = 97;
/// A relative change that a few dozen roundings could hide.
const UNSEEN: f64 = 1e-14;
/// A number of more digits than this can be picked to match any other to rounding.
const TELLING_DIGITS: usize = 13;

/// Whether the agreement of two enclosures is no evidence that their formulas are equal.
pub(super) fn hides_a_difference(a: &Measured, b: &Measured, case: &Case<'_>) -> bool {
    let mut parts = Vec::new();
    for formula in [&a.exact, &b.exact].into_iter().flatten() {
        formula.visit(&mut |part| parts.push(part.clone()));
    }
    let is_closed = |side: &Measured| side.exact.as_ref().is_some_and(|x| !x.uses(|_| true));
    loses_a_part(&parts, case) || is_closed(a) && is_closed(b) && has_fitted_number(&parts)
}

/// Whether a part underflows, as `exp(-800)` does, or takes no notice of an operand that is not
/// zero, as `tanh(30)` and `pi + 1e-20` do.
fn loses_a_part(parts: &[Expr], case: &Case<'_>) -> bool {
    let triples = parts.iter().flat_map(|part| {
        nudged(part).into_iter().flat_map(|(operand, moved)| [part.clone(), operand, moved])
    });
    let formulas: Vec<Expr> = parts.iter().cloned().chain(triples).collect();
    let values = Tape::new(&formulas, &case.stage.system().constants()).eval(&case.enclosures());
    let (plain, triples) = values.split_at(parts.len());
    // A product with an exact zero may be rounded outward too, so the operands must not be zero.
    let underflows = |(part, value): (&Expr, &Interval)| {
        (f64::from_bits(1)..f64::MIN_POSITIVE).contains(&value.magnitude())
            && part.parts().all(|operand| !case.enclose(operand).contains(0.0))
    };
    let is_lost = |triple: &[Interval]| {
        let [value, operand, moved] = [triple[0], triple[1], triple[2]];
        let change = moved - value;
        !operand.contains(0.0)
            && change.is_defined()
            && change.magnitude() < UNSEEN * value.mignitude()
    };
    parts.iter().zip(plain).any(underflows) || triples.chunks(3).any(is_lost)
}

/// Each operand that ought to matter, and the formula with that operand a little larger.
fn nudged(part: &Expr) -> Vec<(Expr, Expr)> {
    let larger = |operand: &Expr| operand * (Expr::from(NUDGE + 1) / Expr::from(NUDGE));
    match part.kind() {
        // These ignore an operand exactly.
        Kind::Unary(Function::Sign, _) | Kind::Binary(Operator::Min | Operator::Max, ..) => vec![],
        Kind::Unary(function, x) => vec![(x.clone(), larger(x).apply(*function))],
        Kind::Binary(operator, a, b) => vec![
            (a.clone(), larger(a).combine(*operator, b)),
            (b.clone(), a.combine(*operator, &larger(b))),
        ],
        _ => vec![],
    }
}

/// Whether the last digits of a number have nothing to cancel against, as in
/// `ln(2) = 0.6931471805599453`, or all that sets it apart from another is lost in rounding.
fn has_fitted_number(parts: &[Expr]) -> bool {
    let mut long: Vec<&Rational> =
        parts.iter().filter_map(Expr::as_number).filter(|number| is_long(number)).collect();
    long.sort();
    long.dedup();
    let look_alike =
        |pair: &[&Rational]| Interval::enclosing(pair[0]).meets(Interval::enclosing(pair[1]));
    long.len() == 1 || long.windows(2).any(look_alike)
}

/// Whether a number takes many digits, both as a decimal and as a fraction.
fn is_long(number: &Rational) -> bool {
    let bounds = Interval::enclosing(number);
    let rounded = Decimal::parse(&format!("{:.*e}", TELLING_DIGITS - 1, bounds.middle().abs()));
    let is_decimal = rounded.is_some_and(|short| short.value == *number || -short.value == *number);
    let is_fraction = simplest_within(bounds).as_ref() == Some(number)
        && number.to_string().bytes().filter(u8::is_ascii_digit).count() <= TELLING_DIGITS;
    !is_decimal && !is_fraction
}
