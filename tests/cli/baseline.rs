//! `check --save` and `check --baseline`.

use rstest::rstest;
use serde_json::{Value, json};

use crate::folder::{Folder, logistic};
use crate::support::repository;

const CAPACITY: &str = "id: capacity, equilibrium: {x: K}";
const GROWTH: &str = "id: growth, solution: {t: 30, x: 2}, within: 0.1";
const WRONG: &str = "id: wrong, holds: K = 3, expect: refuted, correction: {values: {K: 2}}";

/// A folder with a fixture and its saved results, which `edit` may change.
fn saved(edit: impl FnOnce(&mut Value)) -> Folder {
    let folder = Folder::with(&[("p.yaml", &logistic(&[CAPACITY, GROWTH, WRONG]))]);
    assert_eq!(folder.run("check p.yaml --save old.json").code, 0);
    let mut results = serde_json::from_str(&folder.read("old.json")).unwrap();
    edit(&mut results);
    folder.write("old.json", &results.to_string());
    folder
}

#[track_caller]
fn assert_compares(folder: &Folder, options: &str, code: i32, line: &str) {
    let ran = folder.run(&format!("check p.yaml --baseline old.json {options}"));
    assert!(ran.code == code && ran.out.contains(line), "{ran:?}");
}

#[rstest]
#[case("/claims/0/id", json!("capacity"), 0, "No change")]
#[case("/claims/0/verdict", json!("supported"), 1, "p/capacity: was supported, is now proved")]
#[case("/claims/1/values/0/computed", json!(2.5), 1, "p/growth: x(30) drifted from 2.5 to")]
#[case("/claims/1/solver_work", json!(10), 0, "p/growth: solver work rose from 10 to")]
#[case("/claims/1/solver_work", json!(1u64 << 40), 0, "No change")]
#[case("/claims/2/correction/verdict", json!("refuted"), 1, "p/wrong (correction): was refuted")]
#[case("/claims/0/id", json!("other"), 1, "p/other: gone")]
fn each_kind_of_change_is_told(
    #[case] pointer: &str,
    #[case] value: Value,
    #[case] code: i32,
    #[case] line: &str,
) {
    let folder = saved(|results| *results.pointer_mut(pointer).unwrap() = value);
    assert_compares(&folder, "", code, line);
}

#[rstest]
#[case(1.5, 0, "No change")]
#[case(2.5, 1, "drifted")]
fn a_value_may_move_by_both_errors(#[case] errors: f64, #[case] code: i32, #[case] line: &str) {
    let folder = saved(|results| {
        let value = &mut results["claims"][1]["values"][0];
        let [computed, error] = ["computed", "error"].map(|key| value[key].as_f64().unwrap());
        value["computed"] = json!(computed + errors * error);
    });
    assert_compares(&folder, "", code, line);
}

#[test]
fn a_new_claim_is_noted_and_a_lost_one_fails() {
    let folder = saved(|_| ());
    folder.write("p.yaml", &logistic(&[CAPACITY, GROWTH, WRONG, "id: more, holds: K > 1"]));
    assert_compares(&folder, "", 0, "p/more: added");
    folder.write("p.yaml", &logistic(&[CAPACITY, WRONG]));
    assert_compares(&folder, "", 1, "p/growth: gone");
    assert_compares(&folder, "--shard 1/2", 1, "p/growth: gone");
    assert_compares(&folder, "--only capacity", 0, "No change");
}

#[test]
fn the_claims_of_other_shards_are_not_lost() {
    assert_compares(&saved(|_| ()), "--shard 2/3", 0, "No change");
}

#[test]
fn json_stays_json() {
    let ran = saved(|_| ()).run("check p.yaml --baseline old.json --json");
    assert_eq!(ran.json()["format"], 1);
    assert!(ran.err.contains("No change"), "{ran:?}");
}

#[test]
fn one_file_may_be_compared_with_and_then_replaced() {
    let folder = saved(|results| results["claims"][0]["verdict"] = json!("supported"));
    assert_compares(&folder, "--save old.json", 1, "was supported");
    assert_compares(&folder, "", 0, "No change");
}

#[test]
fn a_run_that_checks_nothing_leaves_the_saved_results_alone() {
    let folder = saved(|_| ());
    let before = folder.read("old.json");
    assert_eq!(folder.run("check missing.yaml --save old.json").code, 2);
    assert_eq!(folder.read("old.json"), before);
}

#[rstest]
#[case("{", "not a results file")]
#[case(r#"{"format": 2}"#, "unknown results format 2")]
#[case(r#"{"format": 1, "claims": []}"#, "the baseline holds no claim")]
fn an_unusable_baseline_stops_the_run(#[case] text: &str, #[case] cause: &str) {
    let folder = Folder::with(&[("p.yaml", &logistic(&[CAPACITY])), ("old.json", text)]);
    let ran = folder.run("check p.yaml --baseline old.json");
    assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(cause), "{ran:?}");
}

/// The two files stand for those that users have kept. They are never to be written again.
#[test]
fn files_of_format_1_still_serve() {
    let kept = |name| std::fs::read_to_string(repository("tests/cli/format-1").join(name)).unwrap();
    let folder = Folder::with(&[("p.yaml", &kept("p.yaml")), ("old.json", &kept("results.json"))]);
    // The file is from before these two could be proved, and nothing else has changed.
    let ran = folder.run("check p.yaml --baseline old.json");
    let changes: Vec<&str> = ran.out.lines().filter(|line| line.contains(": was ")).collect();
    assert!(
        changes.len() == 2 && changes.iter().all(|it| it.ends_with("is now proved")),
        "{ran:?}"
    );
    assert!(!ran.out.contains("drifted") && !ran.out.contains("gone"), "{ran:?}");
    let report = folder.run("report --from old.json --out -");
    assert!(report.code == 0 && report.out.contains("<svg"), "{}", report.err);
}
