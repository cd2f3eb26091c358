//! A claim as the kernel's statement, and the search for its proof.

use std::sync::Arc;

use lagproof_analysis::certificates::{Unproved, prove};
use lagproof_kernel::{Selection, Statement};
use lagproof_model::Condition;

use super::Instance;
use crate::judge::{Certified, Finding};

impl Instance {
    /// What the kernel must find true to prove the claim, or false to refute it.
    pub(crate) fn statement(&self, to_prove: bool) -> Option<Statement> {
        let consequence = || self.assertion.consequence().filter(|_| !to_prove);
        let stated = self.assertion.stated().filter(|_| to_prove || self.assertion.is_refutable());
        let assertion = stated.or_else(consequence)?;
        let selection =
            if self.needs_equilibrium { self.stage.selection() } else { Selection::None };
        let hypotheses = [&self.in_range, &self.hypotheses].map(|each| each.condition.clone());
        let system = self.stage.system().clone();
        Some(Statement::new(system, selection, Condition::All(hypotheses.into()), assertion))
    }

    /// `None` if the kernel has no such statement.
    pub(crate) fn certify(&self, to_prove: bool) -> Option<Result<Certified, Unproved>> {
        let proved = prove(&self.statement(to_prove)?);
        Some(proved.map(|(proof, hints)| Certified { proof, certificate: Arc::new(hints) }))
    }

    /// A judge's finding, with the kernel's proof of it if one is found.
    pub(crate) fn proving(&self, finding: Finding) -> Finding {
        // That a consequence of the claim holds says nothing of the claim.
        let is_telling = |it: &Certified| self.assertion.stated().is_some() || !it.proof.holds();
        match finding.truth.and_then(|truth| self.certify(truth)?.ok()).filter(is_telling) {
            Some(certified) => finding.by(certified),
            None => finding,
        }
    }
}
