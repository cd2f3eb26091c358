//! Ranges of a delay, on `u'' + p u' + r u + q u(t - tau) = 0`.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

const OSCILLATOR: &str = "
format: 1
paper: {title: Test}
models:
  main:
    equations: {u': v, v': -p*v - r*u - q*u(t - tau)}
    parameters: {p: 1, r: 2.5, q: 1.5, tau: 1}
claims:
  - {id: it, at: {u: 0, v: 0}, stability: stable, KEYS}
";

/// At `q = 1.5`, `|r - ω² + ipω|² - q²` is `(ω² - 2)²`: roots touch the axis, first at
/// `tau = 1.35102…`, and go back. Just above, they cross it for a moment.
#[rstest]
#[case::below("with: {q: 1.4999}, for_all: {tau: [0, inf]}", "proved")]
#[case::touching("for_all: {tau: [0, 3]}", "refuted")]
#[case::before_the_touch("for_all: {tau: [0, 1.35]}", "proved")]
#[case::touch_not_meant("for_all: {tau: [0, 3]}, assuming: tau < 1.3", "proved")]
#[case::narrow_window("with: {q: 1.500001}, for_all: {tau: [0, 3]}", "refuted")]
#[case::window_in_a_corner("for_all: {q: [0, 1.500001], tau: [0, 3]}", "refuted")]
fn crossings_decide_what_samples_would_miss(#[case] keys: &str, #[case] verdict: &str) {
    let fixture = Fixture::built_in("test", &OSCILLATOR.replace("KEYS", keys), kinds()).unwrap();
    let statement = &fixture.claims[0].as_ref().unwrap().statement;
    let evidence = check(&fixture, statement, &Options::default()).unwrap();
    assert_eq!(evidence.verdict.name(), verdict, "{evidence:#?}");
}
