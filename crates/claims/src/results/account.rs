//! A result in plain lines, for a terminal or a failed test.

use super::{Assignment, ClaimResult, Evidence, Quantity, StatementRecord};

impl ClaimResult {
    /// What was claimed, what was found, the correction, and how to replay it; one line each, with
    /// no control characters.
    pub fn account(&self) -> Vec<String> {
        let mut lines = vec![format!("claim: {}", self.statement.gist())];
        lines.extend(self.evidence.account());
        if let Some(correction) = &self.correction {
            let verdict = correction.evidence.verdict;
            lines.push(format!("correction, {}: {}", verdict.name(), correction.statement.gist()));
            if !verdict.holds() {
                lines.extend(correction.evidence.account().iter().map(|line| format!("  {line}")));
            }
        }
        lines.push(format!("replay: {}", self.replay));
        lines.iter().map(|line| line.replace(char::is_control, " ")).collect()
    }
}

impl StatementRecord {
    fn gist(&self) -> String {
        self.says.clone().unwrap_or_else(|| self.assertion.to_string())
    }
}

impl Evidence {
    fn account(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.witness.is_empty() {
            lines.push(format!("witness: {}", Assignment::list(&self.witness)));
        }
        lines.extend(self.reason.iter().map(|reason| format!("found: {reason}")));
        lines.extend(self.values.iter().map(Quantity::to_string));
        lines.extend(self.second_method.iter().map(|method| format!("confirmed by: {method}")));
        lines
    }
}

impl Assignment {
    /// `a = 1, b = 2`
    pub fn list(assignments: &[Self]) -> String {
        let each = assignments.iter().map(|Self { name, value }| format!("{name} = {value}"));
        each.collect::<Vec<_>>().join(", ")
    }
}

impl std::fmt::Display for Quantity {
    /// The name, and the printed value against the computed one.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some(printed) = &self.printed else {
            return write!(formatter, "{} = {}", self.name, self.decimal());
        };
        write!(formatter, "{}: printed {printed}", self.name)?;
        if let Some(value) = self.printed_value.filter(|_| printed.parse::<f64>().is_err()) {
            write!(formatter, " = {}", self.alike(value))?;
        }
        write!(formatter, ", computed {}", self.decimal())
    }
}
