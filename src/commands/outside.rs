//! The arguments of `check` that name an outside solver. A fixture can never name one.

use std::time::Duration;

use clap::Args;
use lagproof_claims::OutsideSolver;
use lagproof_claims::fixture::InputError;
use lagproof_claims::results::Results;

#[derive(Debug, Args)]
pub(super) struct Outside {
    /// Run the `solution` claims through this program as well; no shell is involved
    #[arg(long, value_name = "CMD")]
    solver: Option<String>,
    /// The time that the program has for each claim
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, requires = "solver")]
    solver_timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a positive number of seconds")
}

impl Outside {
    pub(super) fn solver(&self) -> Result<Option<OutsideSolver>, InputError> {
        let solver = self.solver.as_ref().map(|text| OutsideSolver::new(text, self.solver_timeout));
        solver.transpose().map_err(|error| InputError::in_file("command line", error.to_string()))
    }

    /// A run that never asked the solver must not pass for a test of it.
    pub(super) fn require_use(&self, results: &Results) -> Result<(), InputError> {
        let mut statements = results.claims.iter().map(|claim| &claim.statement);
        let is_used = statements.any(|it| it.assertion.kind == "solution" && it.for_all.is_empty());
        if self.solver.is_none() || is_used || results.claims.is_empty() {
            return Ok(());
        }
        Err(InputError::in_file("command line", "no claim was given to the outside solver")
            .with_help("`--solver` runs the `solution` claims that have no `for_all`"))
    }
}
