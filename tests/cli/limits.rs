//! Input past a limit is refused, and work past a budget ends.

use rstest::rstest;

use crate::bad_input::GOOD;
use crate::folder::Folder;

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn with_rate(rate: &str) -> String {
    GOOD.replace("r*x*(1 - x(t - tau))", rate)
}

/// Each definition holds the one before it twice.
fn doubling_definitions() -> String {
    let lines = repeated(40, |n| format!("      d{}: sin(d{n}) + cos(d{n})\n", n + 1));
    with_rate(&format!("d40\n    define:\n      d0: x\n{lines}"))
}

fn doubling_aliases() -> String {
    let lines = repeated(30, |n| format!("a{0}: &a{0} [*a{n}, *a{n}]\n", n + 1));
    format!("{GOOD}a0: &a0 word\n{lines}")
}

#[rstest]
#[case::file(format!("{GOOD}#{}", "-".repeat(5 << 20)))]
#[case::aliases(doubling_aliases())]
#[case::lists(format!("{GOOD}figures: {}{}", "[".repeat(50), "]".repeat(50)))]
#[case::brackets(with_rate(&format!("{}x{}", "(".repeat(500), ")".repeat(500))))]
#[case::length(with_rate(&format!("{}x", "x + ".repeat(10_000))))]
#[case::definitions(doubling_definitions())]
#[case::states(with_rate(&format!("-x\n{}", repeated(300, |n| format!("      y{n}': -x\n")))))]
#[case::claims(format!("{GOOD}{}", repeated(10_001, |n| format!("  - id: c{n}\n"))))]
fn past_a_limit_the_file_is_refused(#[case] text: String) {
    let ran = Folder::with(&[("p.yaml", &text)]).run("check p.yaml");
    let first = ran.err.lines().next().unwrap_or_default();
    assert!(ran.code == 2 && first.contains("limit"), "{first}");
    assert!(ran.err.len() < 30_000, "the message has {} bytes", ran.err.len());
}

#[test]
fn a_claim_that_outruns_its_budget_is_inconclusive() {
    let text = with_rate("-x(t - pi/2)")
        .replace("for_all: {r: [0.1, 1]}\n    stability: stable", "solution: {t: 1e12, x: 0.5}");
    let ran = Folder::with(&[("p.yaml", &text)]).run("check p.yaml");
    assert!(
        ran.code == 1 && ran.out.contains("inconclusive") && ran.out.contains("steps"),
        "{ran:?}"
    );
}
