//! Proves an assertion over a whole range: exact algebra for its identities, and interval branch and
//! bound for its inequalities.

mod bounds;
mod domain;
mod identity;

use std::cmp::Ordering;
use std::collections::VecDeque;

use lagproof_analysis::zeros::bisect;
use lagproof_model::{Comparison, Condition, Interval, Var};

use crate::judge::uses_equilibrium;
use crate::range::Instance;
use bounds::Goal;
use domain::Domain;

/// Operations on intervals that one proof may spend, and what a box and its equilibria cost
/// besides the formulas.
const WORK: usize = 3_000_000;
const BOX_WORK: usize = 100;
const EQUILIBRIUM_WORK: usize = 3000;
/// The boxes handed back for the search to look into.
const MOST_SUSPECTS: usize = 6;

pub(crate) enum Proof {
    /// Each relation holds on all of the range that meets the hypotheses.
    Intervals { boxes: usize },
    /// Likewise, where its formulas have a value: some relation is an identity.
    Identity { boxes: usize },
    /// No proof; the claim is most likely to fail at the `suspects`.
    Open {
        suspects: Vec<Vec<Interval>>,
        /// Boxes too small to split, in which the sides of a strict relation may be equal.
        contacts: Vec<Vec<Interval>>,
    },
}

pub(crate) fn prove(instance: &Instance, goal: &Condition) -> Proof {
    let Some(prover) = Prover::new(instance, goal) else {
        return Proof::Open { suspects: Vec::new(), contacts: Vec::new() };
    };
    let mut waiting = VecDeque::from([prover.domain.whole.clone()]);
    let (mut boxes, mut suspects, mut contacts) = (0, Vec::new(), Vec::new());
    while let Some(mut free) = waiting.pop_front() {
        boxes += 1;
        let truth = prover.examine(&mut free);
        match bisect_among(&free, &prover.relevant) {
            _ if truth == Some(true) => {}
            Some(halves) if truth.is_none() && boxes * prover.cost < WORK => waiting.extend(halves),
            halves => {
                let point: Vec<Interval> = free.iter().map(|side| inside(*side)).collect();
                if halves.is_none() && truth.is_none() && prover.is_contact(&free) {
                    let mut contact = point.clone();
                    prover.relevant.iter().for_each(|&index| contact[index] = free[index]);
                    contacts.push(contact);
                }
                suspects.push(point);
                if suspects.len() == MOST_SUSPECTS {
                    break;
                }
            }
        }
    }
    match prover.goals.iter().any(|goal| matches!(goal, Goal::Identity(_))) {
        _ if !suspects.is_empty() => Proof::Open { suspects, contacts },
        true => Proof::Identity { boxes },
        false => Proof::Intervals { boxes },
    }
}

struct Prover<'a> {
    domain: Domain<'a>,
    condition: &'a Condition,
    /// One for each relation of the condition.
    goals: Vec<Goal>,
    /// Whether a formula still holds `x_star`.
    uses_equilibrium: bool,
    /// The variables worth splitting.
    relevant: Vec<usize>,
    /// Of one box.
    cost: usize,
}

impl<'a> Prover<'a> {
    /// `None` if the condition needs an equation that algebra does not prove: intervals cannot.
    fn new(instance: &'a Instance, condition: &'a Condition) -> Option<Self> {
        let (domain, stage) = (Domain::new(instance), &instance.stage);
        let (mut goals, mut evaluated) = (Vec::new(), Vec::new());
        for relation in condition.relations() {
            let difference = domain.difference(relation);
            goals.push(if identity::holds(&difference, &domain) {
                Goal::Identity(relation.comparison)
            } else if relation.comparison == Comparison::Equal {
                Goal::OutOfReach
            } else {
                evaluated.push(difference.clone());
                Goal::inequality(&difference, relation.comparison, &domain)
            });
        }
        let mut reachable = goals.iter().map(|goal| Some(!matches!(goal, Goal::OutOfReach)));
        condition.truth(&mut reachable).filter(|reachable| *reachable)?;
        if !evaluated.is_empty() {
            evaluated.extend(
                instance.hypotheses.condition.relations().iter().map(|r| domain.difference(r)),
            );
            evaluated.extend(domain.premises.iter().map(|premise| premise.0.clone()));
        }
        let uses_equilibrium = evaluated.iter().any(uses_equilibrium);
        let mut cost = BOX_WORK + domain.cost() + goals.iter().map(Goal::cost).sum::<usize>();
        if uses_equilibrium {
            evaluated.extend_from_slice(stage.equations());
            cost += EQUILIBRIUM_WORK;
        }
        let is_relevant = |&index: &usize| {
            let is_it = |var| var == Var::Free(index);
            evaluated.iter().any(|expr| expr.uses(is_it))
                || instance.limits.iter().any(|l| l.uses(is_it))
        };
        let relevant = (0..domain.whole.len()).filter(is_relevant).collect();
        Some(Self { domain, condition, goals, uses_equilibrium, relevant, cost })
    }

    /// Narrows a box, and tells whether the claim holds on all of it or on none.
    fn examine(&self, free: &mut Vec<Interval>) -> Option<bool> {
        let (domain, stage) = (&self.domain, self.domain.stage);
        let unknown = vec![Interval::ENTIRE; stage.system().states().len()];
        let Some(narrowed) = domain.narrowed([&free[..], &unknown].concat()) else {
            return Some(true);
        };
        *free = narrowed[..free.len()].to_vec();
        // Only the positive equilibria can be bounded; the one nearest `at` may be anywhere.
        if !self.uses_equilibrium || stage.has_target() {
            return self.truth(&narrowed);
        }
        let boxes = stage.equilibria().ok()?.bound(free)?;
        let mut cases =
            boxes.iter().filter_map(|states| domain.narrowed([&free[..], states].concat()));
        cases.all(|constants| self.truth(&constants) == Some(true)).then_some(true)
    }

    /// Whether a tiny box stays undecided even if each relation that allows equality is granted.
    /// Towards zero and infinity, sides draw together without ever meeting.
    fn is_contact(&self, free: &[Interval]) -> bool {
        let relations = self.condition.relations().into_iter().zip(&self.goals);
        let mut truths = relations.map(|(relation, goal)| {
            goal.truth(free).or(relation.comparison.accepts(Ordering::Equal).then_some(true))
        });
        let is_moderate = |&index: &usize| (1e-100..1e100).contains(&free[index].magnitude());
        !self.uses_equilibrium
            && self.relevant.iter().all(is_moderate)
            && self.condition.truth(&mut truths).is_none()
    }

    fn truth(&self, constants: &[Interval]) -> Option<bool> {
        self.condition.truth(&mut self.goals.iter().map(|goal| goal.truth(constants)))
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
