//! The set that a proof must cover: the part of the range that meets the hypotheses.

use lagproof_model::{Comparison, Condition, Expr, Interval, Relation, Tape, Var};

use crate::Stage;
use crate::range::{Instance, conjuncts};

/// That a formula compares so with zero.
pub(super) type Premise = (Expr, Comparison);

pub(super) struct Domain<'a> {
    pub(super) stage: &'a Stage,
    /// A box that holds the range.
    pub(super) whole: Vec<Interval>,
    /// The equilibrium meant, where it has a formula all over the range.
    star: Option<Vec<Expr>>,
    /// What the hypotheses say outright, leaving out what stands under an `or`.
    pub(super) premises: Vec<Premise>,
    /// The hypotheses and ranges, and the difference of the sides of each of their relations.
    assumed: Condition,
    differences: Tape,
    /// The formulas of the premises and ranges, and where each must lie.
    constraints: Tape,
    targets: Vec<Interval>,
}

impl<'a> Domain<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let (stage, inputs) = (&instance.stage, instance.stage.system().constants());
        let whole = instance.whole();
        let is_positive = instance.needs_equilibrium && !stage.has_target();
        let positive = is_positive.then(|| stage.equilibria().ok()?.formulas(&whole)).flatten();
        let star = positive.clone().or_else(|| stage.exact_target().map(<[Expr]>::to_vec));
        let outright = |condition: &Condition| -> Vec<Premise> {
            let relations = conjuncts(condition).into_iter();
            relations.map(|relation| (difference(relation, &star), relation.comparison)).collect()
        };
        let (hypotheses, in_range) = (&instance.hypotheses.condition, &instance.in_range.condition);
        let mut premises = outright(hypotheses);
        premises.extend(positive.into_iter().flatten().map(|state| (state, Comparison::Greater)));
        let (constrained, targets): (Vec<Expr>, _) =
            (premises.iter().cloned().chain(outright(in_range)))
                .map(|(formula, comparison)| (formula, allowed(comparison)))
                .unzip();
        let assumed = Condition::All(vec![hypotheses.clone(), in_range.clone()]);
        let differences: Vec<Expr> =
            assumed.relations().iter().map(|r| difference(r, &star)).collect();
        let [differences, constraints] =
            [differences, constrained].map(|formulas| Tape::new(&formulas, &inputs));
        Self { stage, whole, star, premises, assumed, differences, constraints, targets }
    }

    /// A relation's left side less its right, with the equilibrium's formula written in.
    pub(super) fn difference(&self, relation: &Relation) -> Expr {
        difference(relation, &self.star)
    }

    pub(super) fn cost(&self) -> usize {
        self.differences.cost() + 2 * self.constraints.cost()
    }

    /// The part of a box, over the free variables and the equilibrium, that may lie in the domain.
    pub(super) fn narrowed(&self, mut constants: Vec<Interval>) -> Option<Vec<Interval>> {
        let registers = &mut self.constraints.registers();
        if !self.constraints.contract(&mut constants, &self.targets, registers) {
            return None;
        }
        let values = self.differences.eval(&constants);
        let mut truths =
            self.assumed.relations().into_iter().zip(values).map(|(relation, value)| {
                // Where a hypothesis has no value it is not met, so only its values count.
                Interval::new(value.low(), value.high())
                    .decides(relation.comparison)
                    .filter(|met| !met)
            });
        (self.assumed.truth(&mut truths) != Some(false)).then_some(constants)
    }
}

fn difference(relation: &Relation, star: &Option<Vec<Expr>>) -> Expr {
    relation.difference().substitute(&|var| match var {
        Var::Star(state) => Some(star.as_ref()?[state].clone()),
        _ => None,
    })
}

/// A closed set that holds the differences for which a comparison is true.
fn allowed(comparison: Comparison) -> Interval {
    match comparison {
        Comparison::Less | Comparison::AtMost => -Interval::NON_NEGATIVE,
        Comparison::Equal => Interval::ZERO,
        Comparison::Unequal => Interval::ENTIRE,
        Comparison::AtLeast | Comparison::Greater => Interval::NON_NEGATIVE,
    }
}
