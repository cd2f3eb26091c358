use lagproof_claims::Options;
use lagproof_claims::results::Verdict;
use rstest::rstest;

use crate::{assert_verdict, evidence, outcome};

const SQUARE: &str = "for_all: {a: [0, 1], b: [0, 1]}";
const RATES: &str = "for_all: {r: [0.1, 10], K: [0.1, 10], d: [0.1, 10], tau: [0, inf]}";

#[rstest]
#[case(SQUARE, "holds: a^2 + b^2 - a*b + 0.01 > 0")]
#[case(SQUARE, "holds: exp(a) >= 1 + a")]
#[case(SQUARE, "holds: (a + b)^2 = a^2 + 2*a*b + b^2")]
#[case(SQUARE, "assuming: a > b | holds: (a + 1)/(b + 1) > 1")]
#[case(SQUARE, "assuming: a + b = 1 | holds: a*b < 0.26")]
#[case("for_all: {a: [1, 2], b: [a + 1, 2*a + 1]}", "holds: b > a + 0.5")]
#[case("for_all: {a: [1, 2], b: [0, 1]}", "assuming: a*b = 1 | holds: b > 0.4")]
#[case(RATES, "equilibrium: {x: d, y: r*(1 - d/K)}")]
#[case(RATES, "values: {y_star: r - r*d/K}")]
#[case(RATES, "holds: y_star < r + 1")]
#[case(RATES, "characteristic: lambda^2 + r*d/K*lambda + d*y_star*exp(-lambda*tau)")]
fn true_relations_are_proved(#[case] range: &str, #[case] claim: &str) {
    assert_verdict(&format!("{range} | {claim}"), "proved");
}

/// Each fails on a sliver of its range, or at one point.
#[rstest]
#[case(SQUARE, "holds: a < 1")]
#[case(SQUARE, "holds: (a - 0.3)^2 + (b - 0.71)^2 > 0")]
#[case(SQUARE, "holds: (a - 0.31234)^2 + (b - 0.7)^2 > 1e-12")]
#[case(SQUARE, "holds: 2*exp(-1e14*(a - 0.123456)^2) < 1")]
#[case(SQUARE, "assuming: abs(a - b - 0.2) < 1e-6 | holds: a < 0.9")]
#[case(SQUARE, "assuming: a <= 0.1 | holds: a < 0.1")]
#[case("for_all: {a: [0, 1/3]}", "holds: 3*a < 1")]
#[case("for_all: {a: [1e-9, 1e9]}", "holds: abs(ln(a/3e-7)) > 0.01")]
#[case("for_all: {a: [0, y_star]}", "holds: a < 0.66")]
#[case(RATES, "holds: (x_star - 2)^2 + (y_star - 1.5)^2 > 1e-4")]
#[case(RATES, "assuming: d < 1.001*K | positive_equilibria: 1")]
#[case(RATES, "values: {y_star: r - d/K}")]
fn small_counterexamples_are_found_and_replay(#[case] range: &str, #[case] claim: &str) {
    let keys = format!("{range} | {claim}");
    let found = evidence(&keys);
    assert!(found.verdict == Verdict::Refuted && found.rigorous, "{found:#?}");
    let mut options = Options::default();
    options.pins =
        found.witness.iter().map(|w| (w.name.as_str().into(), w.value.as_str().into())).collect();
    let replayed = outcome(&keys, &options).unwrap();
    assert_eq!((replayed.verdict, replayed.search), (Verdict::Refuted, None));
}

/// The predator persists just where `d < K`.
#[test]
fn a_threshold_that_is_slightly_off_is_found_by_simulation() {
    let range = "for_all: {r: [0.5, 2], K: [0.1, 3], d: [0.1, 3], tau: [0, 0.1]}";
    let found = evidence(&format!(
        "{range} | assuming: d < 1.005*K | histories: positive | long_run: persists"
    ));
    assert!(found.verdict == Verdict::Refuted && found.second_method.is_some(), "{found:#?}");
    assert!(found.reason.unwrap().ends_with("(from the history x = 1, y = 1)"));
}

#[test]
fn a_witness_is_short() {
    let found = evidence(&format!("{RATES} | holds: y_star < 5"));
    assert!(found.witness.iter().all(|each| each.value.len() <= 3), "{:?}", found.witness);
}

#[rstest]
#[case::never_met("assuming: a > 2 | holds: a < 0")]
#[case::curved_equation("assuming: a^2 + b^2 = 1 | holds: a + b < 1.3 or a + b > 1.4142")]
#[case::irrational_contact("holds: sin(2*a) < 1")]
#[case::irrational_zero("holds: (2*a^2 - 1)^2 > 0")]
#[case::lost_branch("assuming: a*b = 0 | holds: b = 0")]
#[case::lost_point("assuming: [a*b = 0, a + b = 1] | holds: b = 0")]
#[case::no_value("holds: sqrt(a - 2) > 0")]
#[case::often_no_value("holds: sqrt(a - 0.5)^2 = a - 0.5")]
#[case::no_equilibrium("with: {d: 4 + a + b} | holds: x_star < 0")]
fn an_empty_or_undecided_range_is_no_pass(#[case] claim: &str) {
    assert_verdict(&format!("{SQUARE} | {claim}"), "inconclusive");
}

#[test]
fn narrow_hypotheses_still_give_a_thousand_cases() {
    let narrow =
        "assuming: [abs(r - 2*d) < 1e-3, abs(K - 3*d) < 1e-3] | holds: atan(r) + atan(1/r) = pi/2";
    let found = evidence(&format!("{RATES} | {narrow}"));
    assert!(found.verdict == Verdict::Supported && found.search.unwrap().cases >= 1000);
}

#[test]
fn a_pin_outside_the_range_refutes_nothing() {
    let mut options = Options::default();
    options.pins = vec![("a".into(), "5".into())];
    let found = outcome("for_all: {a: [0, 1]} | holds: a < 2", &options).unwrap();
    assert_eq!(found.verdict, Verdict::Inconclusive);
}

#[rstest]
#[case("holds: (x_star - 2)^2 + (y_star - 1.5)^2 > 1e-4")]
#[case("assuming: d < K | positive_equilibria: 1")]
fn the_number_of_threads_changes_nothing(#[case] claim: &str) {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| evidence(&format!("{RATES} | {claim}")))
    };
    assert_eq!(on(1), on(3));
}
