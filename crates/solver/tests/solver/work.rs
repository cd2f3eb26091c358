use std::fmt::Write;

use lagproof_solver::Options;

use crate::problems::{ALL, METHODS};

/// A change in cost shows in review. The tolerance is loose, so that rounding decides no step.
#[test]
fn steps_and_evaluations_are_pinned() {
    let mut table = format!(
        "{:28}{:10}{:>7}{:>10}{:>13}\n",
        "problem", "method", "steps", "rejected", "evaluations"
    );
    for exact in &ALL {
        for method in METHODS {
            let work = exact.run(Options::default().tolerance(1e-6).method(method)).work;
            let (name, method) = (exact.name, format!("{method:?}"));
            writeln!(
                table,
                "{name:28}{method:10}{:7}{:10}{:13}",
                work.steps, work.rejected, work.evaluations
            )
            .unwrap();
        }
    }
    insta::with_settings!({ snapshot_path => "../../../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("solver-work", table);
    });
}
