//! A claim as the kernel's statement, and the search for its proof.

use std::sync::Arc;

use lagproof_analysis::certificates::{Unproved, prove};
use lagproof_kernel::{Assertion, Selection, Statement};
use lagproof_model::Condition;

use super::Instance;
use crate::judge::{Certified, Finding};

impl Instance {
    /// What the kernel must find true to prove the claim, or false to refute it.
    pub(crate) fn statement(&self, to_prove: bool) -> Option<Statement> {
        let consequence = || self.assertion.consequence().filter(|_| !to_prove);
        let assertion = self.stated(to_prove).or_else(consequence)?;
        let selection =
            if self.needs_equilibrium { self.stage.selection() } else { Selection::None };
        let system = self.stage.system().clone();
        let statement = Statement::new(system, selection, self.all_hypotheses(), assertion);
        // The histories that a search ranges over are only a sample of those that are meant.
        Some(if self.is_of_positive_histories {
            statement.of_positive_histories()
        } else {
            statement
        })
    }

    /// The kernel refutes nothing about a solution.
    fn stated(&self, to_prove: bool) -> Option<Assertion> {
        let is_refutable =
            |it: &Assertion| self.assertion.is_refutable() && !matches!(it, Assertion::Solution(_));
        self.assertion.stated().filter(|it| to_prove || is_refutable(it))
    }

    pub(super) fn all_hypotheses(&self) -> Condition {
        Condition::All([&self.in_range, &self.hypotheses].map(|each| each.condition.clone()).into())
    }

    /// `None` if the kernel has no such statement.
    pub(crate) fn certify(&self, to_prove: bool) -> Option<Result<Certified, Unproved>> {
        let proved = prove(&self.statement(to_prove)?);
        Some(proved.map(|(proof, hints)| Certified {
            told: self.tell(&proof),
            proof,
            certificate: Arc::new(hints),
        }))
    }

    /// A judge's finding, with the kernel's proof of it if one is found.
    pub(crate) fn proving(&self, finding: Finding) -> Finding {
        // That a consequence of the claim holds says nothing of the claim.
        let is_telling = |it: &Certified| {
            self.stated(finding.truth == Some(true)).is_some() || !it.proof.holds()
        };
        match finding.truth.and_then(|truth| self.certify(truth)?.ok()).filter(is_telling) {
            Some(certified) => finding.by(certified),
            None => finding,
        }
    }
}
