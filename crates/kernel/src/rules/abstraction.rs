//! Turns a goal and the premises into [conditions on polynomials](super::sign_conditions).
//!
//! **Theorem.** At a point where a goal fails, the premises are met and some of its formulas have
//! values of the wrong sign. Each is a quotient of polynomials in atoms: the variables, and the parts
//! that are not rational. These have values there too, which lie in their enclosures and obey the
//! laws of their functions. So the goal holds if no numbers meet all of those conditions.
//!
//! **Hypotheses checked.** Every way for the goal to fail is refuted. A power is taken for an
//! exponential only if its base is positive. Nothing is assumed of the branches of an `if`.

use lagproof_model::{Expr, Function, Kind, Operator, Rational};

use super::Rule;
use super::sign_conditions::{Case, Constraint, Move};
use crate::Hint;
use crate::algebra::{Budget, PRODUCTS, Ring};
use crate::checker::{Checked, MISPLACED, require};
use crate::domain::{Domain, variables};
use crate::goal::Goal;
use crate::signs::Signs;

/// The products of coefficients that one refutation may take.
const MOST_PRODUCTS: usize = 10 * PRODUCTS;
/// An enclosure narrower than this share of its size stands for one number, and is worth stating.
const NARROW: f64 = 1e-3;
/// In more dimensions than this, boxes are too many to show a condition of a theorem.
const FEW_VARIABLES: usize = 3;

impl Domain<'_> {
    /// As [`shows`](Self::shows), but it gives up soon: the goal is one of several that might do.
    pub(super) fn proves(&self, goal: &Goal) -> Checked<bool> {
        for part in goal.conjuncts() {
            let is_small = |expr: &Expr, _| {
                let all = variables(&[self.exact(expr)]);
                let wide = all.iter().filter(|var| !is_narrow(self.bounds(**var)));
                wide.count() <= FEW_VARIABLES && self.sides(&all).iter().all(|it| it.is_bounded())
            };
            let by_boxes = || {
                Ok(*part != Goal::FALSE
                    && part.rest(&is_small).is_none()
                    && self.checker.applies(|| self.by_subdivision(part, Rule::SignConditions))?)
            };
            if !(self.by_sign_conditions(part)? || (by_boxes() as Checked<bool>)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether it is shown that every value of a formula has one of these signs.
    pub(super) fn proves_sign(&self, expr: &Expr, signs: Signs) -> Checked<bool> {
        self.proves(&Goal::Sign(expr.clone(), signs))
    }

    /// The first of these signs that a formula is shown to have.
    pub(super) fn sign_among(&self, expr: &Expr, choices: [Signs; 2]) -> Checked<Option<Signs>> {
        self.checker.first(choices, |signs| {
            require(self.proves_sign(expr, signs)?, "a formula may have another sign")
                .map(|()| signs)
        })
    }

    pub(crate) fn by_sign_conditions(&self, goal: &Goal) -> Checked<bool> {
        let is_shown = |expr: &Expr, signs| {
            self.is_evident(expr, signs) || signs == Signs::ZERO && self.vanishes(&self.exact(expr))
        };
        let Some(goal) = goal.rest(&is_shown) else { return Ok(true) };
        let goal = Goal::Any([&[goal], &self.excluded[..]].concat());
        let Some(failures) = goal.failures() else { return Ok(false) };
        self.checker.applies(|| failures.iter().try_for_each(|failure| self.refute(failure)))
    }

    fn refute(&self, failure: &[(Expr, Signs)]) -> Checked<()> {
        self.checker.uses(Rule::SignConditions);
        let found = self.checker.algebra(PRODUCTS, |ring| self.as_polynomials(failure, ring));
        let (Some(whole), atoms) = found.ok_or("the conditions are too large")? else {
            return Ok(());
        };
        let hint = self.checker.hint(|oracle| oracle.moves(&whole, &atoms).map(Hint::Moves))?;
        let Hint::Moves(moves) = hint else { return Err(MISPLACED) };
        let (budget, mut open) = (Budget::new(MOST_PRODUCTS), vec![whole]);
        for step in &moves {
            let left = budget.left();
            let cases = open.pop().ok_or("a refutation has moves to spare")?.after(step, &budget);
            self.checker.spend_products(left - budget.left())?;
            let cases = cases.ok_or("a move does not apply")?;
            let kept = cases
                .iter()
                .flat_map(|it| &it.constraints)
                .filter(|_| matches!(step, Move::Keep(_)));
            let premises = kept.filter_map(|it| Some(self.premises.get(it.premise?)?.0.clone()));
            self.checker.cited.borrow_mut().extend(premises);
            open.extend(cases.into_iter().rev());
        }
        require(open.is_empty(), "a case is not refuted")
    }

    /// The conditions, unless they are plainly not met, and the formula of each atom.
    fn as_polynomials(
        &self,
        failure: &[(Expr, Signs)],
        ring: &mut Ring,
    ) -> Option<(Option<Case>, Vec<Expr>)> {
        ring.unit = 1;
        let failure = failure.iter().map(|(expr, signs)| (self.exact(expr), *signs));
        let mut facts: Vec<(Expr, Signs)> = self.premises.iter().cloned().chain(failure).collect();
        let supposed = self.premises.len()..facts.len();
        let (mut fractions, mut atoms, mut logarithms) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((expr, signs)) = facts.get(fractions.len()) {
            let premise = Some(fractions.len()).filter(|index| !supposed.contains(index));
            fractions.push((ring.fraction(&self.by_exponentials(expr))?, *signs, premise));
            while let Some(atom) = ring.atom(atoms.len()) {
                facts.extend(laws(&atom).into_iter().chain(self.known_digits(&atom)));
                match atom.kind() {
                    Kind::Unary(Function::Exp, u) => logarithms.push([atom.clone(), u.clone()]),
                    Kind::Unary(Function::Ln, u) => logarithms.push([u.clone(), atom.clone()]),
                    _ => {}
                }
                atoms.push(atom);
            }
            // Euler's number serves to compare a logarithm with a whole number.
            let euler = [Expr::from(1).apply(Function::Exp), 1.into()];
            if fractions.len() == facts.len()
                && !logarithms.is_empty()
                && !logarithms.contains(&euler)
            {
                facts.push((euler[0].clone(), Signs::POSITIVE));
                logarithms.push(euler);
            }
        }
        logarithms.dedup();
        let pair = |[u, ln]: &[Expr; 2]| Some([ring.fraction(u)?, ring.fraction(ln)?]);
        let logarithms = logarithms.iter().map(pair).collect::<Option<_>>()?;
        let signs =
            (0..).map_while(|atom| ring.atom(atom)).map(|atom| Signs::of(self.enclose(&atom)));
        let of_the_goal =
            fractions[supposed].iter().flat_map(|it| it.0.numerator.atoms()).collect();
        let mut case =
            Case { atoms: signs.collect(), of_the_goal, constraints: Vec::new(), logarithms };
        // The simplest come first, since they tell the signs of the others' denominators.
        fractions.sort_by_key(|(it, ..)| (!it.denominator.is_empty(), it.numerator.term_count()));
        for (fraction, signs, premise) in fractions {
            let cleared = case.cleared(&fraction, signs, &ring.budget)?.into_iter();
            match case.settled(cleared.map(|(polynomial, signs)| Constraint {
                polynomial,
                signs,
                premise,
            })) {
                Some(next) => case = next,
                None => return Some((None, atoms)),
            }
        }
        Some((Some(case), atoms))
    }

    /// The formula with `a^b` as `exp(b*ln(a))`, so that the algebra relates it to `a^(b - 1)`.
    fn by_exponentials(&self, expr: &Expr) -> Expr {
        expr.replace(&|part| match part.kind() {
            Kind::Binary(Operator::Power, a, b) if self.is_evident(a, Signs::POSITIVE) => {
                Some(self.by_exponentials(&(b * a.apply(Function::Ln))).apply(Function::Exp))
            }
            Kind::If { .. } => Some(part.clone()),
            _ => None,
        })
    }

    /// The bounds on an atom that is one number.
    fn known_digits(&self, atom: &Expr) -> Vec<(Expr, Signs)> {
        let value = Some(self.enclose(atom)).filter(|value| is_narrow(*value));
        let ends = value
            .into_iter()
            .flat_map(|it| [(it.low(), Signs::NONNEGATIVE), (it.high(), Signs::NONPOSITIVE)]);
        ends.filter_map(|(end, signs)| {
            Some((atom - Expr::from(Rational::try_from(end).ok()?), signs))
        })
        .collect()
    }
}

fn is_narrow(value: lagproof_model::Interval) -> bool {
    value.is_bounded() && value.width() <= NARROW * value.magnitude()
}

/// What holds of a function's value wherever it has one.
fn laws(w: &Expr) -> Vec<(Expr, Signs)> {
    use Function::{Abs, Atan, Cos, Exp, Ln, Sin, Sqrt, Tanh};
    let (one, [_, zero, positive], at_least_zero) =
        (Expr::from(1), Signs::EACH, Signs::NONNEGATIVE);
    let flatter = |u: &Expr| [(w * u, at_least_zero), (u.powi(2) - w.powi(2), at_least_zero)];
    match w.kind() {
        Kind::Unary(Sqrt, u) => vec![(w.clone(), at_least_zero), (w.powi(2) - u, zero)],
        Kind::Unary(Abs, u) => vec![(w.clone(), at_least_zero), (w.powi(2) - u.powi(2), zero)],
        Kind::Unary(Exp, u) => vec![(w.clone(), positive), (w - one - u, at_least_zero)],
        Kind::Unary(Ln, u) => vec![(u.clone(), positive), (u - one - w, at_least_zero)],
        Kind::Unary(Cos, u) => vec![(w.powi(2) + u.apply(Sin).powi(2) - one, zero)],
        Kind::Unary(Sin, _) => vec![(one - w.powi(2), at_least_zero)],
        Kind::Unary(Atan, u) => flatter(u).into(),
        Kind::Unary(Tanh, u) => [&flatter(u)[..], &[(one - w.powi(2), positive)]].concat(),
        Kind::Binary(operator @ (Operator::Min | Operator::Max), a, b) => {
            let side = if *operator == Operator::Max { at_least_zero } else { -at_least_zero };
            vec![(w - a, side), (w - b, side), ((w - a) * (w - b), zero)]
        }
        _ => Vec::new(),
    }
}
