//! From a statement to its verdict.

use lagproof_model::{Interval, Text};

use crate::OutsideSolver;
use crate::fixture::{Fault, Fixture, Statement};
use crate::judge::{Effort, Finding, Obstacle, Sweep};
use crate::proof::{Proof, prove};
use crate::range::{Instance, Plan, Trial};
use crate::results::Evidence;
use crate::search::Search;

/// The cases tried before a proof is: they refute most false claims, and show that the hypotheses
/// can be met.
const FIRST_CASES: usize = 32;

/// How claims are checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Seeds each search.
    pub seed: u64,
    /// The cases that a supported claim must rest on, in place of 1,000, or 200 if simulated.
    pub samples: Option<usize>,
    /// Formulas for `for_all` variables or parameters, in place of their ranges and values.
    pub pins: Vec<(Text, Text)>,
    /// A program that must agree on each `solution` claim at fixed values.
    pub solver: Option<OutsideSolver>,
}

/// Gives a statement of a fixture its verdict. A search runs on rayon's current thread pool.
pub fn check(
    fixture: &Fixture,
    statement: &Statement,
    options: &Options,
) -> Result<Evidence, Fault> {
    let plan = Plan::new(fixture, statement, options)?;
    let instance = plan.instance()?;
    if !instance.limits.is_empty() {
        return Ok(over_range(&plan, &instance, options));
    }
    let finding = match instance.try_at(&[], Effort::Full, options) {
        Trial::Judged(finding) | Trial::Unplaced(finding) => finding,
        Trial::Outside(unmet) => Finding { truth: None, ..unmet },
    };
    let finding = plan.gap().filter(|_| !finding.refutes()).map_or(finding, Finding::undecided);
    let witness = if finding.refutes() { plan.assignments() } else { Vec::new() };
    Ok(Evidence { witness, ..finding.into_evidence() })
}

fn over_range(plan: &Plan<'_>, instance: &Instance, options: &Options) -> Evidence {
    let mut search = Search::new(plan, instance, options);
    search.gather(FIRST_CASES.min(search.wanted));
    if search.has_met_hypotheses() && !search.is_over() {
        let by_relations =
            by_relations(instance, &mut search).map(|method| Finding::holds(method).rigorous(true));
        let finding = by_relations.or_else(|| by_sweep(instance, &mut search, options));
        let stands = |finding: &Finding| finding.refutes() || plan.is_whole && search.is_clean();
        if let Some(finding) = finding.filter(stands) {
            return finding.into_evidence();
        }
    }
    search.run();
    search.into_evidence()
}

/// The method of a proof of the assertion's relations. Failing that, the search is shown where the
/// proof got stuck.
fn by_relations(instance: &Instance, search: &mut Search<'_>) -> Option<String> {
    match prove(instance, &instance.assertion.goal()?) {
        Proof::Intervals { boxes: 1 } => Some("interval arithmetic on the whole range".into()),
        Proof::Intervals { boxes } => Some(format!("interval branch and bound, in {boxes} boxes")),
        // An undecided case may be one at which a formula has no value.
        Proof::Identity { .. } if search.has_open_case() => None,
        Proof::Identity { boxes } => {
            let rest = if boxes > 1 { ", and interval branch and bound" } else { "" };
            Some(format!("exact algebra: an identity wherever its formulas have a value{rest}"))
        }
        Proof::Open { suspects, contacts } => {
            contacts.iter().for_each(|values| search.note_contact(values));
            suspects.iter().for_each(|values| search.try_values(values));
            suspects.iter().take(2).for_each(|values| search.try_round_numbers_near(values));
            None
        }
    }
}

/// A proof or a refutation along a claim's only variable. Failing that, the search is shown the
/// stretches that are suspect.
fn by_sweep(instance: &Instance, search: &mut Search<'_>, options: &Options) -> Option<Finding> {
    let [limits] = &instance.limits[..] else { return None };
    let point = search.some_case()?;
    let (mut sweeps, mut cases) = (Vec::new(), 0);
    instance.each_case(&point, Effort::Full, options, &mut |case| {
        let range = limits.span(&case.enclosures());
        sweeps.extend(instance.assertion.along(case, 0, range).map(|sweep| (sweep, range)));
        cases += 1;
        Finding::holds("")
    });
    sweeps
        .iter()
        .for_each(|(sweep, range): &(_, Interval)| search.try_sweep(&point, 0, *range, sweep));
    if search.is_over() || !instance.has_same_cases_throughout(&point, sweeps.first()?.1) {
        return None;
    }
    let mut obstacles = sweeps.iter().flat_map(|(sweep, _)| &sweep.obstacles);
    let is_met = |at| instance.meets_hypotheses(&[at], options) == Some(true);
    let refutes = |Obstacle { at, finding }: &&Obstacle| finding.refutes() && is_met(*at);
    if let Some(obstacle) = obstacles.find(refutes) {
        return Some(obstacle.finding.clone());
    }
    let is_clear = |sweep: &Sweep| sweep.suspect.is_empty() && sweep.obstacles.is_empty();
    let all_cleared = sweeps.iter().all(|(s, _)| s.covers && s.rigorous && is_clear(s));
    let (sweep, _) = sweeps.pop().filter(|_| all_cleared && sweeps.len() + 1 == cases)?;
    Some(Finding::holds(sweep.method).rigorous(true))
}
