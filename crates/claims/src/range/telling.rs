//! A proof in a few sentences, in the names of its model.

use lagproof_kernel::{Assertion, Proof, Reason};
use lagproof_model::{Expr, System, Var};

use super::Instance;

/// A reader would not check a longer formula by eye; the certificate has it all.
const LONGEST_FORMULA: usize = 90;
const MOST_LINES: usize = 40;

impl Instance {
    /// Each formula stands between backticks.
    pub(super) fn tell(&self, proof: &Proof) -> Vec<String> {
        let varied = match self.assertion.stated() {
            Some(Assertion::Hopf(hopf)) => Some(hopf.varied.system),
            Some(Assertion::Switches(switches)) => Some(switches.varied.system),
            _ => None,
        };
        let system = varied.as_ref().unwrap_or(self.stage.system());
        let mut lines: Vec<String> =
            proof.reasons().iter().map(|it| self.line(it, system)).collect();
        lines.dedup();
        if lines.len() > MOST_LINES {
            let rest =
                format!("The other {} steps are in the certificate.", lines.len() - MOST_LINES);
            lines.splice(MOST_LINES.., [rest]);
        }
        lines
    }

    fn line(&self, reason: &Reason, system: &System) -> String {
        let name = |var| match var {
            Var::Extra(0) => Some("lambda".into()),
            Var::Extra(2) => Some("omega".into()),
            _ => None,
        };
        let shown = |formula: &Expr| match formula.size() {
            ..=LONGEST_FORMULA => format!("`{}`", system.describe_with(formula, &name)),
            _ => "(a long formula)".into(),
        };
        let mut formulas = reason.formulas.iter().map(shown);
        let pieces = reason
            .words
            .split("{}")
            .map(|words| words.to_owned() + &formulas.next().unwrap_or_default());
        let line: String = pieces.collect();
        let hypotheses = self.all_hypotheses();
        let used = hypotheses
            .relations()
            .into_iter()
            .filter(|it| reason.premises.contains(&it.difference()));
        let mut used: Vec<String> = used.map(|relation| format!("`{relation}`")).collect();
        let is_used = |equation: &Expr| reason.premises.contains(equation);
        used.extend(
            self.stage
                .equations()
                .iter()
                .any(is_used)
                .then(|| "the equations of the equilibrium".into()),
        );
        match used.split_last() {
            None => line,
            Some((only, [])) => format!("{line} This uses {only}."),
            Some((last, others)) => format!("{line} This uses {} and {last}.", others.join(", ")),
        }
    }
}
