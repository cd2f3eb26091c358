use rstest::rstest;

#[rstest]
#[case("for_all: {a: [2, 1]} | holds: a > 0", "the range of `a` is empty")]
#[case("for_all: {a: [inf, 1]} | holds: a > 0", "the range of `a` is empty")]
#[case("for_all: {a: [0, b], b: [0, 1]} | holds: a >= 0", "list `b` first")]
#[case("for_all: {tau: [-1, 1]} | stability: stable", "negative delay")]
#[case("for_all: {tua: [0, 1]} | holds: K > 0", "did you mean `tau`?")]
#[case("for_all: {x: [0, 1]} | holds: K > 0", "is a state")]
#[case("with: {KK: 1} | holds: K > 0", "did you mean `K`?")]
#[case("holds: x > 0", "write `x_star`")]
#[case("holds: []", "nothing is claimed")]
#[case("values: {}", "nothing is claimed")]
#[case("values: {K: 1/0}", "not a number")]
#[case("values: {K: 3} | within: -1", "not a tolerance")]
#[case("positive_equilibria: many", "not a count")]
#[case("equilibrium: {z: 1}", "not a state")]
#[case("linearisation: {x': x*y}", "not linear")]
#[case("at: {x: x_star} | holds: x_star > 0", "cannot use it")]
fn a_claim_that_cannot_be_read_says_why(#[case] keys: &str, #[case] message: &str) {
    let error = crate::outcome(keys, &Default::default()).unwrap_err();
    assert!(error.contains(message), "{error}");
}
