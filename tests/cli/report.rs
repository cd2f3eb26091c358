//! `lagproof report`: where it writes, and from what.

use rstest::rstest;

use crate::folder::{Folder, logistic};

const CLAIMS: [&str; 2] = [
    "id: capacity, equilibrium: {x: 2}",
    "id: threshold, hopf: {parameter: tau, value: 1.5808}, expect: refuted, severity: number",
];

fn folder() -> Folder {
    Folder::with(&[("fixtures/p.yaml", &logistic(&CLAIMS))])
}

#[test]
fn the_same_input_gives_the_same_page() {
    let folder = folder();
    assert_eq!(folder.run("report --jobs 1").code, 0);
    assert_eq!(folder.run("report --jobs 3 --out site/index.html").code, 0);
    let page = folder.read("report.html");
    assert!(page.contains(r#"id="p/threshold""#) && page.contains("<svg"));
    assert_eq!(page, folder.read("site/index.html"));
    assert_eq!(std::fs::read_dir(folder.path("site")).unwrap().count(), 1, "no draft is left");
}

#[test]
fn markdown_goes_to_standard_output_or_to_its_file() {
    let folder = folder();
    let summary = folder.run("report --format md").out;
    assert!(
        summary.contains("| p | 1 | 0 | 0 | 1 | 0 |")
            && summary.contains("computed **1.57079632679**"),
        "{summary}"
    );
    folder.run("report --out summary.md");
    assert_eq!(folder.read("summary.md"), summary);
}

#[test]
fn a_surprise_is_reported_and_sets_the_exit_status() {
    let folder = Folder::with(&[("p.yaml", &logistic(&["id: c, holds: K = 3"]))]);
    assert_eq!(folder.run("report p.yaml").code, 1);
    assert!(folder.read("report.html").contains("Not as the fixtures expect"));
}

#[test]
fn a_run_with_no_claim_leaves_the_last_report_alone() {
    let folder = Folder::with(&[("p.yaml", "format: ["), ("report.html", "the last one")]);
    assert_eq!(folder.run("report p.yaml").code, 2);
    assert_eq!(folder.read("report.html"), "the last one");
}

#[test]
fn saved_results_need_no_fixture_and_may_hold_unknown_keys() {
    let mut results = folder().run("check --json").json();
    results["added_later"] = true.into();
    results["claims"][0]["added_later"] = true.into();
    let elsewhere = Folder::with(&[("saved.json", &results.to_string())]);
    assert_eq!(
        elsewhere.run("report --from saved.json --format md"),
        folder().run("report --format md")
    );
}

#[rstest]
#[case(r#""format": 1"#, r#""format": 2"#, "unknown results format 2")]
#[case(r#""seed": 0"#, r#""seed": 1"#, "its seed is 1")]
#[case(r#""hash": ""#, r#""hash": "0"#, "another version of the fixture `p`")]
#[case(r#""proved""#, r#""supported""#, "`p/capacity` differs")]
#[case(r#""claims""#, "claims", "not a results file")]
fn results_that_do_not_belong_together_are_refused(
    #[case] old: &str,
    #[case] new: &str,
    #[case] cause: &str,
) {
    let folder = folder();
    let saved = folder.run("check --json").out;
    folder.write("a.json", &saved);
    folder.write("b.json", &saved.replace(old, new));
    let ran = folder.run("report --from a.json b.json");
    assert!(ran.code == 2 && ran.err.contains("b.json") && ran.err.contains(cause), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    let folder = folder();
    folder.write("kept/summary.md", "old");
    std::os::unix::fs::symlink("kept/summary.md", folder.path("link.md")).unwrap();
    folder.run("report --out link.md");
    assert!(
        folder.path("link.md").is_symlink() && folder.read("kept/summary.md").starts_with("# ")
    );
}
