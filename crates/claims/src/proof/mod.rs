//! Proves an assertion over a whole range: exact algebra for its identities, and interval branch and
//! bound for its inequalities.

mod bounds;
mod identity;

use std::collections::VecDeque;

use lagproof_analysis::zeros::bisect;
use lagproof_model::{Comparison, Condition, Expr, Interval, Relation, Tape, Var};

use crate::range::{Instance, conjuncts};
use bounds::Goal;

/// Operations on intervals that one proof may spend, and what finding the equilibria of a box costs.
const WORK: usize = 3_000_000;
const EQUILIBRIUM_WORK: usize = 3000;
/// The boxes handed back for the search to look into.
const MOST_SUSPECTS: usize = 6;

pub(crate) enum Proof {
    /// Each relation holds on all of the range that meets the hypotheses.
    Intervals { boxes: usize },
    /// Likewise, where its formulas have a value: some relation is an identity.
    Identity { boxes: usize },
    /// No proof; the claim is most likely to fail at these points.
    Open(Vec<Vec<Interval>>),
}

pub(crate) fn prove(instance: &Instance, goal: &Condition) -> Proof {
    let Some(prover) = Prover::new(instance, goal) else { return Proof::Open(Vec::new()) };
    let mut waiting = VecDeque::from([prover.domain()]);
    let (mut boxes, mut suspects) = (0, Vec::new());
    while let Some(mut free) = waiting.pop_front() {
        boxes += 1;
        let truth = prover.examine(&mut free);
        match bisect_among(&free, &prover.relevant) {
            _ if truth == Some(true) => {}
            Some(halves) if truth.is_none() && boxes * prover.cost < WORK => waiting.extend(halves),
            _ => {
                suspects.push(free.iter().map(|side| inside(*side)).collect());
                if suspects.len() == MOST_SUSPECTS {
                    break;
                }
            }
        }
    }
    match prover.goals.iter().any(Goal::is_identity) {
        _ if !suspects.is_empty() => Proof::Open(suspects),
        true => Proof::Identity { boxes },
        false => Proof::Intervals { boxes },
    }
}

struct Prover<'a> {
    instance: &'a Instance,
    condition: &'a Condition,
    goals: Vec<Goal>,
    /// The hypotheses and ranges, and the difference of the sides of each of their relations.
    assumed: Condition,
    differences: Tape,
    /// The differences of the relations that must all hold, and where each must lie.
    constraints: Tape,
    targets: Vec<Interval>,
    /// Whether the equilibrium has to be bounded on each box.
    uses_equilibrium: bool,
    /// The variables worth splitting.
    relevant: Vec<usize>,
    cost: usize,
}

impl<'a> Prover<'a> {
    fn new(instance: &'a Instance, condition: &'a Condition) -> Option<Self> {
        let stage = &instance.stage;
        let inputs = stage.system().constants();
        let difference = |relation: &Relation| {
            let known = |var| {
                if let Var::Star(i) = var { Some(stage.exact_target()?[i].clone()) } else { None }
            };
            relation.difference().substitute(&known)
        };
        let assumed = Condition::All(vec![
            instance.hypotheses.condition.clone(),
            instance.in_range.condition.clone(),
        ]);
        let needed: Vec<(Expr, Comparison)> =
            conjuncts(&assumed).into_iter().map(|r| (difference(r), r.comparison)).collect();
        let premises = &needed[..conjuncts(&instance.hypotheses.condition).len()];
        let mut prover = Self {
            instance,
            condition,
            goals: Vec::new(),
            differences: Tape::new(
                &assumed.relations().into_iter().map(difference).collect::<Vec<_>>(),
                &inputs,
            ),
            constraints: Tape::new(
                &needed.iter().map(|n| n.0.clone()).collect::<Vec<_>>(),
                &inputs,
            ),
            targets: needed.iter().map(|n| allowed(n.1)).collect(),
            uses_equilibrium: false,
            relevant: Vec::new(),
            cost: 0,
            assumed,
        };
        let domain = prover.domain();
        let mut open = Vec::new();
        for relation in condition.relations() {
            let difference = difference(relation);
            if identity::holds(&difference, premises, stage, &domain) {
                prover.goals.push(Goal::identity(relation.comparison));
            } else {
                prover.goals.push(Goal::new(&difference, relation.comparison, premises, &inputs));
                open.push(difference);
            }
        }
        let mut possible = condition
            .relations()
            .into_iter()
            .zip(&prover.goals)
            .map(|(r, goal)| Some(goal.is_identity() || r.comparison != Comparison::Equal));
        // Intervals cannot prove an equation, and a search finds where a false one fails.
        condition.truth(&mut possible).filter(|possible| *possible)?;
        if !open.is_empty() {
            open.extend(instance.hypotheses.condition.relations().into_iter().map(difference));
        }
        prover.uses_equilibrium = open.iter().any(crate::judge::uses_equilibrium);
        if prover.uses_equilibrium {
            open.extend_from_slice(stage.equations());
        }
        let is_relevant = |&i: &usize| {
            let is_it = |var| var == Var::Free(i);
            open.iter().any(|expr| expr.uses(is_it))
                || instance.limits.iter().any(|limits| limits.uses(is_it))
        };
        prover.relevant = (0..domain.len()).filter(is_relevant).collect();
        prover.cost = 100
            + 3 * prover.differences.cost()
            + prover.goals.iter().map(Goal::cost).sum::<usize>();
        prover.cost += if prover.uses_equilibrium { EQUILIBRIUM_WORK } else { 0 };
        Some(prover)
    }

    /// A box that holds the range.
    fn domain(&self) -> Vec<Interval> {
        let count = self.instance.limits.len();
        let mut constants =
            vec![Interval::ENTIRE; count + self.instance.stage.system().states().len()];
        for (index, limits) in self.instance.limits.iter().enumerate() {
            constants[index] = limits.span(&constants);
        }
        constants.truncate(count);
        constants
    }

    /// Whether the claim holds on all of a box, or fails on all that meets the hypotheses. Narrows it.
    fn examine(&self, free: &mut Vec<Interval>) -> Option<bool> {
        let stage = &self.instance.stage;
        let unknown = vec![Interval::ENTIRE; stage.system().states().len()];
        let Some(narrowed) = self.narrowed([&free[..], &unknown].concat()) else {
            return Some(true);
        };
        *free = narrowed[..free.len()].to_vec();
        if !self.uses_equilibrium || stage.has_target() {
            return self.truth(&narrowed);
        }
        let boxes = stage.equilibria().ok()?.bound(free)?;
        let mut cases =
            boxes.iter().filter_map(|states| self.narrowed([&free[..], states].concat()));
        cases.all(|constants| self.truth(&constants) == Some(true)).then_some(true)
    }

    /// The part of a box that may meet the hypotheses.
    fn narrowed(&self, mut constants: Vec<Interval>) -> Option<Vec<Interval>> {
        let feasible = self.constraints.contract(
            &mut constants,
            &self.targets,
            &mut self.constraints.registers(),
        );
        let values = self.differences.eval(&constants);
        let mut truths =
            self.assumed.relations().into_iter().zip(values).map(|(relation, value)| {
                // Where a hypothesis has no value it is not met, so only its values count.
                Interval::new(value.low(), value.high())
                    .decides(relation.comparison)
                    .filter(|met| !met)
            });
        (feasible && self.assumed.truth(&mut truths) != Some(false)).then_some(constants)
    }

    fn truth(&self, constants: &[Interval]) -> Option<bool> {
        self.condition.truth(&mut self.goals.iter().map(|goal| goal.truth(constants)))
    }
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

fn bisect_among(free: &[Interval], relevant: &[usize]) -> Option<[Vec<Interval>; 2]> {
    let halves = bisect(&relevant.iter().map(|&i| free[i]).collect::<Vec<_>>())?;
    Some(halves.map(|half| {
        let mut free = free.to_vec();
        relevant.iter().zip(half).for_each(|(&i, side)| free[i] = side);
        free
    }))
}

/// A point of a side, which may be unbounded.
fn inside(side: Interval) -> Interval {
    let near = if side.low() > 0.0 { side.low() } else { side.high().min(0.0) };
    Interval::point(if side.is_bounded() { side.middle() } else { near })
}
