//! Theorems for all values of the parameters. Each rule reduces its assertion to conditions on signs.

mod angles;
mod counting;
mod dominance;
mod factors;
mod one_delay;
mod roots;
mod routh_hurwitz;
mod thresholds;

use std::collections::BTreeMap;

use lagproof_model::{Expr, Function, Kind, Operator, Var};

use super::equilibria::Rest;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::Linear;
use crate::signs::Signs;
use crate::{Assertion, Selection, Statement};

/// A larger formula is not multiplied out.
const LARGEST_EXPANDED: usize = 200_000;
const HIGHEST_POWER: i32 = 64;

/// Shows an assertion about roots or equilibria at every point of a range.
pub(super) fn show<'a>(statement: &'a Statement, case: &Domain<'a>) -> Checked<()> {
    let system = &statement.system;
    let linear = || {
        require(
            !matches!(statement.selection, Selection::None),
            "the statement means no equilibrium",
        )?;
        Linear::new(system, case, None)
    };
    match &statement.assertion {
        // A hypothesis on `x_star` would confine the equilibria that are counted.
        Assertion::Equilibria(count, among) if matches!(statement.selection, Selection::None) => {
            Rest::new(system)?.counts(*count, among.map_or(Signs::ANY, Signs::accepted_by), case)
        }
        Assertion::Stable => linear()?.show_stable(),
        Assertion::Unstable => linear()?.show_unstable(),
        Assertion::UnstableRoots(count) => linear()?.show_count(*count),
        Assertion::Hopf(hopf) => thresholds::show_hopf(statement, hopf, case),
        Assertion::Switches(switches) => thresholds::show_switches(statement, switches, case),
        _ => Err("no rule covers this assertion over a range".into()),
    }
}

impl Domain<'_> {
    /// A condition of a theorem, and the words in which it is told.
    pub(super) fn needs(
        &self,
        goal: &Goal,
        words: &'static str,
        formulas: &[&Expr],
    ) -> Checked<()> {
        require(self.proves(goal)?, "a condition of the theorem is not shown")?;
        self.checker.says(words, formulas);
        Ok(())
    }
}

pub(super) fn sign(expr: &Expr, signs: Signs) -> Goal {
    Goal::Sign(expr.clone(), signs)
}

/// A formula as a polynomial in some variables: the coefficient of each list of powers.
fn expanded(expr: &Expr, unknowns: &[Var]) -> Option<BTreeMap<Vec<usize>, Expr>> {
    type Terms = BTreeMap<Vec<usize>, Expr>;
    let add = |mut sum: Terms, (powers, term): (Vec<usize>, Expr)| {
        let old = sum.remove(&powers).unwrap_or_else(|| 0.into());
        sum.insert(powers, old + term);
        sum
    };
    let times = |a: &Terms, b: &Terms| {
        let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
        let terms =
            pairs.map(|(a, b)| (a.0.iter().zip(b.0).map(|(i, j)| i + j).collect(), a.1 * b.1));
        (a.len() * b.len() <= LARGEST_EXPANDED).then(|| terms.fold(Terms::new(), add))
    };
    let of = |part: &Expr| expanded(part, unknowns);
    let powers = |var| unknowns.iter().map(|unknown| usize::from(Some(*unknown) == var)).collect();
    let is_constant = |part: &Expr| !part.uses(|var| unknowns.contains(&var));
    match expr.kind() {
        _ if expr.size() > LARGEST_EXPANDED => None,
        _ if is_constant(expr) => Some([(powers(None), expr.clone())].into()),
        Kind::Var(var) => Some([(powers(Some(*var)), 1.into())].into()),
        Kind::Unary(Function::Negate, a) => Some(of(a)?.into_iter().map(|t| (t.0, -t.1)).collect()),
        Kind::Binary(Operator::Add, a, b) => Some(of(b)?.into_iter().fold(of(a)?, add)),
        Kind::Binary(Operator::Subtract, a, b) => Some(of(&-b)?.into_iter().fold(of(a)?, add)),
        Kind::Binary(Operator::Multiply, a, b) => times(&of(a)?, &of(b)?),
        Kind::Binary(Operator::Divide, a, b) if is_constant(b) => {
            Some(of(a)?.into_iter().map(|term| (term.0, term.1 / b)).collect())
        }
        Kind::Power(a, power @ 1..=HIGHEST_POWER) => {
            let base = of(a)?;
            (1..*power).try_fold(base.clone(), |product, _| times(&product, &base))
        }
        _ => None,
    }
}

/// The polynomial with these coefficients, from the constant term up.
fn polynomial(coefficients: &[Expr], x: &Expr) -> Expr {
    (0..coefficients.len()).rev().map(|power| &coefficients[power] * x.powi(power as i32)).sum()
}
