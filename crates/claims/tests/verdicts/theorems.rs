//! Textbook theorems over unbounded ranges, and the ways to write those ranges.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::results::Verdict;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

use crate::{assert_verdict, evidence, outcome};

/// The claims are dealt to so many tests, which run side by side.
const HANDS: usize = 4;

#[rstest]
fn each_true_theorem_is_proved_and_no_weakened_one(#[values(0, 1, 2, 3)] hand: usize) {
    let fixture = Fixture::built_in("theorems", include_str!("theorems.yaml"), kinds()).unwrap();
    let mut options = Options::default();
    // With more, a sample would refute most of the false ones before the kernel saw them.
    options.samples = Some(1);
    let mut wrong = Vec::new();
    for claim in fixture.claims.iter().skip(hand).step_by(HANDS) {
        let claim = claim.as_ref().unwrap();
        let (id, verdict) =
            (claim.id.as_str(), check(&fixture, &claim.statement, &options).unwrap().verdict);
        let is_right = match id.rsplit('-').next() {
            Some("false") => verdict != Verdict::Proved,
            Some("open") => verdict != Verdict::Refuted,
            _ => verdict == Verdict::Proved,
        };
        wrong.extend((!is_right).then(|| format!("{id} is {}", verdict.name())));
    }
    assert_eq!(wrong, [""; 0]);
}

#[rstest]
#[case("positive", "a > 0", "a > 1e-30")]
#[case("Non-negative", "a >= 0", "a > 0")]
#[case("negative", "a < 0", "a > -1e30")]
#[case("nonpositive", "a <= 0", "a < 0")]
#[case("real", "a^2 >= 0", "a^2 > 0")]
#[case("'(0, 1]'", "0 < a <= 1", "a < 1")]
#[case("'[0, min(1, 2))'", "0 <= a < 1", "a > 0")]
#[case("[-inf, 2]", "a <= 2", "a < 2")]
#[case("{integers: [1, 9]}", "(a - 2)*(a - 3) >= 0", "a != 7")]
#[case("{integers: '(0, 3)'}", "(a - 1)*(a - 2) = 0", "a = 1")]
#[case("{integers: [0, inf]}", "a + 1 > 0", "(a - 2.4)*(a - 3.6) > 0")]
fn a_range_holds_just_its_own_points(
    #[case] range: &str,
    #[case] right: &str,
    #[case] wrong: &str,
) {
    assert_verdict(&format!("for_all: {{a: {range}}} | holds: {right}"), "proved");
    assert_verdict(&format!("for_all: {{a: {range}}} | holds: {wrong}"), "refuted");
}

#[test]
fn a_point_between_whole_numbers_is_no_witness() {
    let found = evidence("for_all: {a: {integers: [0, 1000]}} | holds: (a - 2.4)*(a - 2.6) > 0");
    assert!(found.verdict.holds(), "{found:#?}");
}

#[rstest]
#[case("postive", "did you mean `positive`")]
#[case("'(0, 1'", "is not a range")]
#[case("'(0, 1, 2)'", "is not a range")]
#[case("'(1, 1]'", "is empty")]
#[case("{integer: [1, 2]}", "did you mean `integers`")]
fn a_range_that_cannot_be_read_is_refused(#[case] range: &str, #[case] cause: &str) {
    let error = outcome(&format!("for_all: {{a: {range}}} | holds: a > 0"), &Options::default())
        .unwrap_err();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_proof_names_its_conditions_and_what_they_use() {
    let found = evidence(
        "with: {tau: 0} | for_all: {r: positive, d: positive, K: positive} | stability: stable",
    );
    let told = found.proof.join("\n");
    assert!(
        told.contains("The characteristic function has the factor `lambda^2 + ")
            && told.contains("Routh–Hurwitz"),
        "{told}"
    );
    let found = evidence(
        "for_all: {a: positive, b: positive, c: positive} | assuming: [a > b, c < 7] | holds: a^2 > b^2",
    );
    assert_eq!(
        found.proof,
        ["No numbers meet the hypotheses and fail the assertion. This uses `a > b`."]
    );
}

#[test]
fn formulas_are_told_as_one_writes_them() {
    let found = evidence(
        "for_all: {r: positive, d: positive, K: positive} | assuming: d < K | positive_equilibria: 1",
    );
    assert!(
        found.proof.contains(&"At an equilibrium, `y_star` is `r - r*d/K`.".to_owned()),
        "{:#?}",
        found.proof
    );
}

#[test]
fn a_failed_condition_leads_the_search_to_a_sliver() {
    let keys = "for_all: {a: positive, b: positive, c: positive} | holds: (a - 3*b)^2 + (b - 7*c)^2 > 1e-4*c^2";
    let mut options = Options::default();
    options.samples = Some(1);
    assert_eq!(outcome(keys, &options).unwrap().verdict, Verdict::Refuted);
}

/// Past `tau = 0` the delay is above 1, so with `r = 2` the equilibrium is never stable.
#[test]
fn a_delay_that_jumps_at_the_end_of_its_range_has_no_proved_switch() {
    let text = "format: 1
paper: {title: Test}
models: {main: {equations: {x': -r*x(t - tau - sign(tau))}, parameters: {r: 1, tau: 1}}}
claims:
  - id: it
    at: {x: 0}
    for_all: {r: [0.1, 2]}
    switches: {parameter: tau, over: [0, inf], count: 1, starts: stable}
";
    let fixture = Fixture::built_in("test", text, kinds()).unwrap();
    let statement = &fixture.claims[0].as_ref().unwrap().statement;
    assert_ne!(check(&fixture, statement, &Options::default()).unwrap().verdict, Verdict::Proved);
}
