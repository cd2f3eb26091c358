//! The library front: a folder of fixtures as tests.

use lagproof::Suite;
use libtest_mimic::Arguments;

use crate::folder::{Folder, logistic};

/// The names of the tests that `files` give, and how many of them pass.
fn tried(files: &[(&str, &str)]) -> (Vec<String>, u64) {
    let folder = Folder::with(files);
    let trials = Suite::load([folder.path("")]).trials();
    let names =
        trials.iter().map(|trial| trial.name().rsplit('/').next().unwrap().to_owned()).collect();
    let log = Some(folder.path("log").display().to_string());
    (
        names,
        libtest_mimic::run(&Arguments { logfile: log, ..Arguments::default() }, trials).num_passed,
    )
}

#[test]
fn each_claim_is_a_test_and_what_is_unreadable_fails() {
    let claims = ["id: right, holds: K = 2", "id: wrong, holds: K = 3", "id: typo, hlods: K = 2"];
    let (names, passed) = tried(&[("p.yaml", &logistic(&claims)), ("broken.yml", "format: [")]);
    assert_eq!(names, ["right", "wrong", "unreadable-claim-3", "broken.yml"]);
    assert_eq!(passed, 1);
}

#[test]
fn fixtures_with_no_claim_do_not_pass() {
    assert_eq!(tried(&[("p.yaml", &logistic(&[]))]), (vec!["claims".to_owned()], 0));
}
