//! The arguments of `check` that save results and compare with saved ones.

use std::io;
use std::path::PathBuf;

use clap::Args;
use lagproof_claims::fixture::InputError;
use lagproof_claims::results::{Change, Results};
use lagproof_claims::run::Run;

use super::saved::read_results;
use crate::failure::Status;
use crate::{output, terminal};

#[derive(Debug, Args)]
pub(super) struct Regression {
    /// Store the results, with their figures, for `--baseline` or `report --from`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Compare with saved results; a changed verdict, a drifted value or a lost claim fails
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

impl Regression {
    /// Read before the work, so that a bad file is told at once and `--save` may name the same one.
    pub(super) fn baseline(&self) -> Result<Option<Results>, InputError> {
        let Some(path) = &self.baseline else { return Ok(None) };
        let baseline = read_results(path)?;
        if baseline.claims.is_empty() {
            return Err(InputError::in_file(path.display(), "the baseline holds no claim"));
        }
        Ok(Some(baseline))
    }

    pub(super) fn saves(&self) -> bool {
        self.save.is_some()
    }

    /// A run that checked nothing leaves an earlier file alone.
    pub(super) fn save(&self, results: &Results) -> Result<(), InputError> {
        match &self.save {
            Some(path) if !results.claims.is_empty() => {
                output::write_file(path, &results.to_json())
            }
            _ => Ok(()),
        }
    }
}

/// Lists the changes since `baseline`; on standard error where standard output is JSON.
pub(super) fn compare(
    run: &Run<'_>,
    results: &Results,
    baseline: &Results,
    is_json: bool,
) -> io::Result<Status> {
    let changes = results.changes_since(baseline, |name| run.has_lost(name));
    let text = listing(&changes);
    if is_json {
        terminal::remark(&text);
    } else {
        output::print(&format!("\n{text}\n"))?;
    }
    let has_regressed = changes.iter().any(Change::is_regression);
    Ok(if has_regressed { Status::NotAsExpected } else { Status::Done })
}

fn listing(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "No change since the baseline.".to_owned();
    }
    let line = |change: &Change| {
        let weight = if change.is_regression() { "FAILS" } else { "note " };
        format!("\n  {weight}  {}", terminal::printable(&change.to_string()))
    };
    format!("Changes since the baseline:{}", changes.iter().map(line).collect::<String>())
}
