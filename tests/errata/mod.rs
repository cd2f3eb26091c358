//! The README and `papers/` give the mistakes and the verdicts that the checker does.
//!
//! A table row of `papers/` that ends in a verdict and a claim's id is checked: the verdict is that
//! of the claim's correction if it has one, and else the claim's own. A row that also starts with
//! a number is an erratum, and rows share a number just if their claims are one mistake.

use std::fs::read_to_string;
use std::path::Path;

use lagproof::Suite;
use lagproof::claims::fixture::{Attribution, Severity};
use lagproof::claims::results::{ClaimResult, Results, Verdict};
use libtest_mimic::Trial;

pub(crate) fn trial(suite: Suite) -> Trial {
    Trial::test("errata::the_pages_agree_with_the_results", move || {
        let page = |paper: &str| format!("papers/{paper}.md");
        let mut all = Results::new(0, None);
        for paper in suite.papers().filter(|paper| Path::new(&page(paper)).exists()) {
            let mut results = Results::new(0, None);
            results.claims.extend(suite.results(paper).flatten().cloned());
            println!("{}", page(paper));
            check_page(&read_to_string(page(paper))?, &results);
            all.claims.extend(results.claims);
        }
        check_readme(&read_to_string("README.md")?, &all);
        Ok(())
    })
}

fn check_readme(text: &str, results: &Results) {
    let mistakes = results.mistakes();
    let [statements, numbers, slips] = [Severity::Result, Severity::Number, Severity::Slip]
        .map(|kind| mistakes.iter().filter(|mistake| mistake.severity == Some(kind)).count());
    let total = mistakes.len();
    assert_says(text, &format!("{total} distinct mistakes"));
    assert_says(
        text,
        &format!("{statements} false statements, {numbers} wrong numbers and {slips} misprints"),
    );
}

fn check_page(text: &str, results: &Results) {
    let mistakes = results.mistakes();
    let mut errata = Vec::new();
    for cells in text.lines().filter(|line| line.starts_with('|')).map(cells) {
        let [first, .., verdict, id] = cells[..] else { continue };
        let Some(id) = id.strip_prefix('`').and_then(|id| id.strip_suffix('`')) else { continue };
        let claim = results.claims.iter().find(|claim| claim.id == id);
        let claim = claim.unwrap_or_else(|| panic!("the fixture has no claim `{id}`"));
        assert_eq!(verdict, verdict_of_what_is_offered(claim).name(), "the verdict of `{id}`");
        if let Ok(number) = first.parse::<usize>() {
            let mistake = mistakes.iter().position(|mistake| mistake.claims.contains(&claim));
            let mistake = mistake.unwrap_or_else(|| panic!("`{id}` is no mistake of the paper"));
            assert_eq!(cells[2], kind(mistakes[mistake].severity), "the kind of `{id}`");
            errata.push((number, mistake, claim));
        }
    }
    for &(number, mistake, claim) in &errata {
        let is_apart = errata.iter().all(|other| (other.0 == number) == (other.1 == mistake));
        assert!(is_apart && (1..=mistakes.len()).contains(&number), "the number of `{}`", claim.id);
    }
    for (index, mistake) in mistakes.iter().enumerate() {
        assert!(errata.iter().any(|row| row.1 == index), "`{}` is missing", mistake.claims[0].id);
        for claim in mistake.claims.iter().filter(|claim| claim.origin == Attribution::Printed) {
            let is_listed = errata.iter().any(|row| row.2.id == claim.id);
            assert!(is_listed || claim.correction.is_none(), "`{}` is missing", claim.id);
        }
    }
    match mistakes.len() {
        0 => assert_says(text, "no mistake"),
        count => assert_says(text, &format!("{count} distinct mistake")),
    }
}

fn cells(row: &str) -> Vec<&str> {
    row.trim_matches('|').split('|').map(str::trim).collect()
}

fn verdict_of_what_is_offered(claim: &ClaimResult) -> Verdict {
    claim.correction.as_ref().map_or(&claim.evidence, |correction| &correction.evidence).verdict
}

fn kind(severity: Option<Severity>) -> &'static str {
    match severity {
        Some(Severity::Result) => "false statement",
        Some(Severity::Number) => "wrong number",
        Some(Severity::Slip) => "misprint",
        None => "unclassified",
    }
}

/// The space before `words` keeps 29 from being found in 129.
fn assert_says(text: &str, words: &str) {
    let flowing = text.replace('*', "").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(flowing.contains(&format!(" {words}")), "the page does not say `{words}`");
}
