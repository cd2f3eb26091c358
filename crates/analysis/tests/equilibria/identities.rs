use lagproof_analysis::algebra::{is_identity, is_identity_where};
use lagproof_model::{Context, Expr};
use rstest::rstest;

fn formula(text: &str) -> Expr {
    let mut scope = crate::scope(&[("x'", "0")], &["a", "b", "c"]);
    scope.formula(&text.into(), Context::Constant).unwrap()
}

#[rstest]
#[case("(a + b)^3 - a^3 - b^3 - 3*a*b*(a + b)")]
#[case("1/(a - b) + 1/(a + b) - 2*a/(a^2 - b^2)")]
#[case("1/(1 + 1/(1 + 1/a)) - (a + 1)/(2*a + 1)")]
#[case("exp(-a*(b + c)) - exp(-a*b)/exp(a*c)")]
#[case("exp(a/2)^2 - exp(a)")]
#[case("ln(b/(b*exp(-a/32))) - a/32")]
#[case("exp(2*ln(a + b)) - (a + b)^2")]
#[case("ln(a/b) + ln(b/a)")]
#[case("((sqrt(a^2 + 4*b) - a)/2)^2 + a*(sqrt(a^2 + 4*b) - a)/2 - b")]
#[case("sqrt(4*a) - 2*sqrt(a)")]
#[case("1 + tan(a)^2 - 1/cos(a)^2")]
#[case("abs(a)^2 - a^2")]
fn proves_identities(#[case] text: &str) {
    assert!(is_identity(&formula(text), &[]));
}

#[rstest]
#[case("sqrt(a^2) - a")]
#[case("abs(a) - a")]
#[case("exp(a*b) - exp(a)*exp(b)")]
#[case("ln(a + b) - ln(a) - ln(b)")]
#[case("(a + 1e-400)/a - 1")]
#[case("1/(a - a)")]
#[case("cos(a) - sqrt(1 - sin(a)^2)")]
fn proves_nothing_false(#[case] text: &str) {
    assert!(!is_identity(&formula(text), &[]));
}

#[test]
fn divides_only_by_what_is_not_zero() {
    let (target, given) = (formula("b - 1"), [formula("a*b - a")]);
    assert!(!is_identity(&target, &given));
    assert!(is_identity_where(&target, &given, &|expr| *expr == formula("a")));
}

#[test]
fn gives_up_on_a_huge_expansion() {
    assert!(!is_identity(&formula("(a + b + c + 1)^500 - (a + b + c)^500"), &[]));
}
