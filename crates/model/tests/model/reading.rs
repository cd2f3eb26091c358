use lagproof_model::{Context, Decimal, Model, ModelSource, Setting, Tape, Var, equation_state};
use num_complex::Complex64;
use rstest::rstest;

use crate::{A, read, scope};

#[rstest]
#[case("0.1 + 0.2", "3/10")]
#[case("-2^2", "-4")]
#[case("2^3^2", "512")]
#[case("2^-1", "1/2")]
#[case("8/4/2", "1")]
#[case("1 - 2 - 3", "-4")]
#[case("1.20e-3", "3/2500")]
#[case("sqrt(9/4) + abs(-1) + sign(-3)", "3/2")]
#[case("log(1) + log10(1000) + exp(0)", "4")]
#[case("min(3, 1, 2) + max(1, 5)", "6")]
#[case("if(1 < 2 <= 2 and (0 > 1 or 1 != 2), 7, 8)", "7")]
#[case("tau1*delta", "1/2")]
fn constants_are_exact(#[case] text: &str, #[case] value: &str) {
    assert_eq!(read(text).unwrap().as_number().unwrap().to_string(), value);
}

#[rstest]
#[case("−a·x × b", "-a*x*b")]
#[case("a² + b⁻¹", "a^2 + b^-1")]
#[case("a**3", "a^3")]
#[case("x(t − τ₁)\u{a0}*\u{a0}δ", "x(t - tau1)*delta")]
#[case("x(t)", "x")]
#[case("x(t - 0)", "x")]
#[case("past(x, t - 1)", "x(t - 1)")]
#[case("if(a ≤ b, 1, 2)", "if(a <= b, 1, 2)")]
#[case("[a + 1]*{b - 1}", "(a + 1)*(b - 1)")]
#[case("1e−3*π", "0.001*pi")]
fn pasted_formulas_read_as_plain_ones(#[case] pasted: &str, #[case] plain: &str) {
    assert_eq!(read(pasted).unwrap(), read(plain).unwrap());
}

#[rstest]
fn derivatives_are_written_in_many_ways(
    #[values("x'", "x’", "x′(t)", "dx/dt", "d x(t)/dt")] key: &str,
) {
    assert_eq!(equation_state(key).as_deref(), Some("x"));
}

#[test]
fn a_decimal_keeps_its_last_zero() {
    assert_eq!(Decimal::parse("0.6480").unwrap().unit.to_string(), "1/10000");
}

#[test]
fn a_models_names_win_over_built_in_ones() {
    let source = ModelSource::default()
        .equation("y'", "pi*e*gamma")
        .parameter("pi", "2")
        .parameter("e", "3")
        .parameter("gamma", "5");
    let scope = Model::new(&source).unwrap().scope(&Setting::default()).unwrap();
    assert_eq!(scope.system().rates(), [30.into()]);
}

#[test]
fn a_formula_under_with_stays_live() {
    let source = ModelSource::default().equation("x'", "q").parameter("p", "1").parameter("q", "2");
    let setting = Setting::default().setting("q", "p").freeing("p");
    assert_eq!(Model::new(&source).unwrap().scope(&setting).unwrap().system().rates(), [A.into()]);
}

#[test]
fn kernels_become_hidden_states_that_rest_at_their_integrand() {
    let mut scope = scope();
    let average = scope.formula(&"memory(x^2, 3, 2)".into(), Context::Equation).unwrap();
    assert_eq!(scope.system().kernels().len(), 2);
    assert_eq!(scope.system().at_rest(&average).with(Var::Star(0), &3.into()), 9.into());
}

#[test]
fn complex_values_follow_eulers_formula() {
    let tape = Tape::new(&[read("exp(a*pi) + 1").unwrap()], &[A]);
    assert!(tape.eval(&[Complex64::I])[0].norm() < 1e-15);
}
