//! The search for a counterexample over a range.
//!
//! Points are proposed in batches, tried in parallel and taken in order, so the outcome depends on
//! the seed and not on the number of threads. Only a few points are kept, so memory does not grow
//! with the number of cases.

mod descent;
mod gather;
mod point;
mod probe;
mod random;
mod witness;

use lagproof_model::Interval;
use rayon::prelude::*;

use crate::Options;
use crate::judge::Finding;
use crate::range::{Instance, Plan, Trial};
use crate::results::{Evidence, SearchRecord, Verdict};
use point::Point;
use probe::{Probe, Prober};
use random::Random;

/// The cases that a supported claim rests on, unless the command line says otherwise.
const CASES: usize = 1000;
const SIMULATED_CASES: usize = 200;
/// Evaluations of a right-hand side that one claim may spend for each case asked of it.
const WORK_PER_CASE: u64 = 2_000_000;
/// Points kept of those that met the hypotheses, and of those with the least margins.
const POOL: usize = 256;
const SHORTLIST: usize = 24;

/// A point and the margin there.
#[derive(Clone, Debug)]
struct Scored {
    point: Point,
    margin: f64,
}

pub(crate) struct Search<'a> {
    plan: &'a Plan<'a>,
    instance: &'a Instance,
    options: &'a Options,
    prober: Prober<'a>,
    random: Random,
    /// How many cases must be decided.
    pub(crate) wanted: usize,
    record: SearchRecord,
    work: u64,
    /// The undecided cases whose equilibria could not be found.
    unplaced: usize,
    /// Low-discrepancy points drawn so far.
    drawn: usize,
    /// Some points that met the hypotheses.
    inside: Vec<Point>,
    /// The points that came nearest to failing, and to meeting the hypotheses; best first.
    weakest: Vec<Scored>,
    nearest: Vec<Scored>,
    /// Points that have been tried again in exact numbers.
    exact_tries: usize,
    /// What the first undecided case ran into.
    obstacle: Option<String>,
    /// A case that seemed to fail and could be neither confirmed nor cleared.
    doubt: Option<String>,
    refutation: Option<Evidence>,
    method: Option<String>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(plan: &'a Plan<'a>, instance: &'a Instance, options: &'a Options) -> Self {
        let usual = if instance.assertion.simulates() { SIMULATED_CASES } else { CASES };
        Self {
            plan,
            instance,
            options,
            prober: Prober::new(instance, options),
            random: Random::new(options.seed),
            wanted: options.samples.unwrap_or(usual).max(1),
            record: SearchRecord { seed: options.seed, ..SearchRecord::default() },
            work: 0,
            unplaced: 0,
            drawn: 0,
            inside: Vec::new(),
            weakest: Vec::new(),
            nearest: Vec::new(),
            exact_tries: 0,
            obstacle: None,
            doubt: None,
            refutation: None,
            method: None,
        }
    }

    /// Whether a counterexample has been found, or the budget spent.
    pub(crate) fn is_over(&self) -> bool {
        self.refutation.is_some() || self.is_out_of_work()
    }

    pub(crate) fn has_met_hypotheses(&self) -> bool {
        !self.inside.is_empty()
    }

    /// Whether some case met the hypotheses, and all that did were seen to hold.
    pub(crate) fn is_clean(&self) -> bool {
        self.record.cases > 0 && self.refutation.is_none() && self.doubt.is_none()
    }

    /// Whether the assertion itself was left undecided in some case.
    pub(crate) fn has_open_case(&self) -> bool {
        self.record.undecided > self.unplaced
    }

    /// Values that met the hypotheses.
    pub(crate) fn some_case(&self) -> Option<Vec<Interval>> {
        self.prober.values(self.inside.last()?)
    }

    /// The verdict that the search has earned.
    pub(crate) fn into_evidence(self) -> Evidence {
        let evidence = self.refutation.clone().unwrap_or_else(|| {
            let reason = self.shortfall();
            let verdict = if reason.is_some() { Verdict::Inconclusive } else { Verdict::Supported };
            let mut method =
                String::from("seeded low-discrepancy samples and corners of the range");
            if !self.weakest.is_empty() {
                method += ", then descent on the margin";
            }
            if let Some(swept) = self.prober.swept_name() {
                method += &format!(", with the whole range of {swept} examined by its crossings");
            }
            if let Some(histories) = &self.plan.histories {
                method += &format!(", over the histories {histories}");
            }
            if let Some(each) = self.method.as_ref().filter(|each| !each.is_empty()) {
                method += &format!("; each case by {each}");
            }
            Evidence { verdict, reason, method, ..Evidence::default() }
        });
        Evidence { search: Some(self.record), solver_work: self.work, ..evidence }
    }

    /// Why the claim cannot be called supported.
    fn shortfall(&self) -> Option<String> {
        let SearchRecord { cases, undecided, rejected, .. } = self.record;
        let obstacle = self.obstacle.as_deref().unwrap_or("no reason is known");
        if let Some(doubt) = &self.doubt {
            Some(doubt.clone())
        } else if cases + undecided == 0 {
            let needs =
                if self.instance.needs_equilibrium { " and had the equilibrium meant" } else { "" };
            Some(format!("none of {rejected} points met the hypotheses{needs}"))
        } else if undecided * 10 > cases + undecided {
            Some(format!(
                "{undecided} of {} cases could not be decided; in the first, {obstacle}",
                cases + undecided
            ))
        } else if cases >= self.wanted {
            None
        } else if self.is_out_of_work() {
            Some(format!("the work budget ran out after {cases} of {} cases", self.wanted))
        } else {
            Some(format!(
                "only {cases} of the {} cases wanted could be found that meet the hypotheses",
                self.wanted
            ))
        }
    }

    fn is_out_of_work(&self) -> bool {
        self.work > WORK_PER_CASE * self.wanted.max(SIMULATED_CASES) as u64
    }

    /// Tries points, up to the first that refutes the claim.
    fn try_points(&mut self, points: &[Point]) -> Vec<Trial> {
        let probes: Vec<Probe> =
            points.par_iter().map(|point| self.prober.at_point(point)).collect();
        let mut trials = Vec::new();
        for (point, probe) in points.iter().zip(probes) {
            if self.refutation.is_some() {
                break;
            }
            let trial = self.settle(probe);
            match &trial {
                Trial::Outside(finding) => {
                    shortlist(&mut self.nearest, point, finding.margin.map(|m| -m))
                }
                Trial::Unplaced(_) => {}
                Trial::Judged(finding) => {
                    shortlist(
                        &mut self.weakest,
                        point,
                        finding.margin.filter(|_| finding.truth.is_some()),
                    );
                    match self.inside.len() {
                        POOL => self.inside[self.random.below(POOL)] = point.clone(),
                        _ => self.inside.push(point.clone()),
                    }
                }
            }
            trials.push(trial);
        }
        trials
    }

    fn count(&mut self, trial: &Trial) {
        match trial {
            Trial::Outside(_) => self.record.rejected += 1,
            Trial::Judged(Finding { truth: None, reason, .. })
            | Trial::Unplaced(Finding { reason, .. }) => {
                self.unplaced += usize::from(matches!(trial, Trial::Unplaced(_)));
                self.record.undecided += 1;
                self.obstacle = self.obstacle.take().or_else(|| reason.clone());
            }
            Trial::Judged(finding) => {
                self.record.cases += 1;
                self.method.get_or_insert_with(|| finding.method.clone());
            }
        }
    }
}

/// Keeps the points of least margin, but only the best of any that lie close together.
fn shortlist(list: &mut Vec<Scored>, point: &Point, margin: Option<f64>) {
    let Some(margin) = margin else { return };
    if list.iter().any(|known| known.margin <= margin && known.point.is_near(point)) {
        return;
    }
    list.retain(|known| !known.point.is_near(point));
    let place = list.partition_point(|known| known.margin <= margin);
    list.insert(place, Scored { point: point.clone(), margin });
    list.truncate(SHORTLIST);
}
