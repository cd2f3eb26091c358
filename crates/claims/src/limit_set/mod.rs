//! What the kinds that speak of the long run share: following a solution, and telling of it.

mod account;
mod bound;
mod slack;

use lagproof_analysis::fate::{Fate, Fates, Inquiry, Outcome};

use crate::fixture::{Fault, Node};
use crate::judge::{Case, Finding, Reader};
pub(crate) use account::{Account, estimated};
pub(crate) use bound::Bound;

const SECOND_METHOD: &str = "a second simulation, by Gauss collocation";

/// Follows the solution of each case of a claim.
pub(crate) struct Follower(Fates);

impl Follower {
    pub(crate) fn new(node: &Node, reader: &mut Reader<'_>) -> Result<Self, Fault> {
        reader.use_solution(node)?;
        Ok(Self(Fates::new(reader.system())))
    }

    /// Judges a case by its solution's fate; `quick` is what a search asks of it. At full effort
    /// a failure that nothing else confirms must come about by the solver's second method too.
    pub(crate) fn judge(
        &self,
        case: &Case<'_>,
        quick: Inquiry,
        verdict: impl Fn(&Account<'_>) -> Finding,
    ) -> Finding {
        let attempt = |inquiry| match self.0.follow(&case.constants(), inquiry) {
            Ok(outcome) => {
                let account = Account::new(&outcome, case);
                let mut finding = verdict(&account).costing(outcome.work.evaluations);
                if case.is_full() {
                    account.add_numbers(&mut finding.values);
                }

                (finding, blow_up_time(&outcome))
            }
            Err(error) => (Finding::undecided(error.to_string()), None),
        };
        let (first, end) = attempt(if case.is_full() { Inquiry::full() } else { quick });

        if !case.is_full() || first.truth != Some(false) || first.refutes() {
            return first;
        }
        let (second, second_end) = attempt(Inquiry::full().by_second_method());
        let ends_alike = end.zip(second_end).is_none_or(|(a, b)| (a - b).abs() <= 1e-6 * a.abs());
        let first = first.costing(second.work);
        if second.truth == Some(false) && ends_alike {
            first.confirmed_by(SECOND_METHOD)
        } else {
            first
        }
    }
}

fn blow_up_time(outcome: &Outcome<'_>) -> Option<f64> {
    if let Fate::BlowUp(time) = outcome.fate { Some(time) } else { None }
}
