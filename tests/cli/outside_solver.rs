//! `check --solver`, with shell scripts for solvers.
#![cfg(unix)]

use rstest::rstest;
use serde_json::{Value, json};

use crate::folder::{Folder, Ran, logistic};

/// Up to t = 1 the solution is exp(3t/4)/2, by the method of steps: 1.0585000083… at t = 1.
const TRUE: &str = "id: c, solution: {t: 1, x: 1.0585}";
const FALSE: &str = "id: c, solution: {t: 1, x: 1.0600}";

fn check(claim: &str, script: &str, options: &str) -> (Folder, Ran) {
    let folder = Folder::with(&[("p.yaml", &logistic(&[claim])), ("my solver.sh", script)]);
    let mut command = folder.command(&format!("check p.yaml --json {options}"));
    let ran = Ran::of(command.args(["--solver", "sh 'my solver.sh'"]));
    (folder, ran)
}

fn answering(values: &str) -> String {
    format!(r#"cat > problem.json; echo '{{"values": {values}}}'"#)
}

#[test]
fn the_problem_is_as_documented_and_the_rows_follow_its_times() {
    let claim = "id: c, with: {K: 1 + 1}, solution: [{t: 1, x: 1.0585}, {t: 0, x: 1/2}]";
    let (folder, ran) = check(claim, &answering("[[0.5], [1.0585]]"), "");
    assert_eq!(ran.code, 0, "{ran:?}");
    let problem: Value = serde_json::from_str(&folder.read("problem.json")).unwrap();
    let rate = json!(["*", ["state", 0], ["-", 1.0, ["/", ["past", 0, 1.0], 2.0]]]);
    let expected = json!({
        "protocol": 1, "states": ["x"], "equations": [rate], "history": [0.5], "initial": [0.5],
        "start": 0.0, "times": [0.0, 1.0], "tolerance": 1e-10,
    });
    assert_eq!(problem, expected);
}

#[rstest]
#[case::both_right(TRUE, "[[1.058501]]", "reproduced")]
#[case::wrong_claim(FALSE, "[[1.058501]]", "refuted")]
#[case::wrong_solver(TRUE, "[[1.06]]", "inconclusive")]
#[case::both_wrong(FALSE, "[[1.06]]", "inconclusive")]
fn a_wrong_solver_gives_no_verdict(
    #[case] claim: &str,
    #[case] values: &str,
    #[case] verdict: &str,
) {
    let (_, ran) = check(claim, &answering(values), "");
    let claim = &ran.json()["claims"][0];
    assert_eq!(claim["verdict"], verdict);
    assert_eq!(claim["values"][0]["computed"].to_string(), values.trim_matches(['[', ']']));
    assert_eq!(ran.code, i32::from(verdict != "reproduced"));
}

#[rstest]
#[case("echo Compiling", "", r#"it starts "Compiling\n""#)]
#[case("", "", "not an answer")]
#[case(r#"echo '{"values": [[NaN]]}'"#, "", "not an answer")]
#[case(r#"echo '{"values": [[1, 2]]}'"#, "", "1 row(s) of 1 number(s)")]
#[case(r#"echo '{"error": "too stiff"}'"#, "", r#"declined: "too stiff""#)]
#[case("echo first >&2; echo last >&2; exit 3", "", r#"3); its last message was "last""#)]
#[case("exec sleep 600", "--solver-timeout 0.1", "time limit of 100ms")]
#[case("head -c 17000000 /dev/zero", "", "printed more than the limit")]
fn a_solver_that_fails_is_named_as_the_cause(
    #[case] script: &str,
    #[case] options: &str,
    #[case] cause: &str,
) {
    let (_, ran) = check(TRUE, script, options);
    let reason = ran.json()["claims"][0]["reason"].as_str().unwrap().to_owned();
    assert!(ran.code == 1 && reason.contains(cause), "{reason}");
}

#[test]
fn a_missing_program_is_named() {
    let folder = Folder::with(&[("p.yaml", &logistic(&[TRUE]))]);
    let ran = folder.run("check p.yaml --solver ./missing");
    assert!(ran.code == 1 && ran.out.contains("`./missing` cannot be run"), "{ran:?}");
}

#[test]
fn a_run_that_never_asks_the_solver_does_not_pass() {
    let (_, ran) = check("id: c, holds: K > 1", "", "");
    assert!(ran.code == 2 && ran.err.contains("no claim was given"), "{ran:?}");
}

#[test]
fn a_fixture_cannot_name_a_solver() {
    let claim = format!("{TRUE}, solver: touch ran");
    let folder = Folder::with(&[("p.yaml", &logistic(&[&claim]))]);
    let ran = folder.run("check p.yaml");
    assert!(ran.code == 2 && ran.err.contains("unknown key `solver`"), "{ran:?}");
    assert!(!folder.path("ran").exists());
}
