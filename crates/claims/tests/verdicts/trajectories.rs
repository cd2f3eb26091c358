//! `solution`, `always` and `same_solution`. Each truth is known in closed form, by the method of
//! steps, or from the rule that `x' = -x(t - a)` oscillates just where `a > 1/e`.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

/// The model `reciprocal` is solved by `1/x` where `x' = x*(a - x)` and `x` starts at 1/2.
#[track_caller]
fn assert_verdict(equations: &str, history: &str, keys: &str, verdict: &str) {
    let text = format!(
        "format: 1
paper: {{title: Test}}
models:
  main: {{equations: {{{equations}}}, parameters: {{a: 1}}, history: {{{history}}}}}
  reciprocal: {{equations: {{u': 1 - a*u}}, parameters: {{a: 1}}, history: {{u: 2}}}}
claims:
  - {{id: it, model: main, {keys}}}"
    );
    let fixture = Fixture::built_in("test", &text, kinds()).unwrap();
    let statement = &fixture.claims[0].as_ref().unwrap().statement;
    let evidence = check(&fixture, statement, &Options::default()).unwrap();
    assert_eq!(evidence.verdict.name(), verdict, "{evidence:#?}");
}

#[rstest]
#[case::exact("x': -x(t - 1)", "x: 1", "solution: {t: 2, x: -1/2}", "reproduced")]
#[case::several_times(
    "x': -x(t - 1)",
    "x: 1",
    "solution: [{t: 3, x: -0.1667}, {t: 1, x: 0}, {t: 0, x: 1}]",
    "reproduced"
)]
#[case::wrong_digit("x': -x(t - 1)", "x: 1", "solution: {t: 3, x: -0.1669}", "refuted")]
#[case::too_many_digits(
    "x': -x(t - 1)",
    "x: 1",
    "solution: {t: 3, x: -0.16666666666666666667}",
    "inconclusive"
)]
#[case::over_a_range(
    "x': -x(t - 1)",
    "x: 1",
    "for_all: {a: [0, 1]}, solution: {t: a, x: 1 - a}",
    "supported"
)]
#[case::beyond_the_formula(
    "x': -x(t - 1)",
    "x: 1",
    "for_all: {a: [0, 1.1]}, solution: {t: a, x: 1 - a}",
    "refuted"
)]
#[case::last_time(
    "x': 5 - x(t - 2 - x^2)",
    r#"x: "if(t < -1, 4.5, -0.5)""#,
    "solution: {t: 125/121, x: 2/11}",
    "reproduced"
)]
#[case::after_the_end(
    "x': 5 - x(t - 2 - x^2)",
    r#"x: "if(t < -1, 4.5, -0.5)""#,
    "solution: [{t: 1, x: 0}, {t: 1.04, x: 0.18}]",
    "inconclusive"
)]
#[case::chaos(
    "x': 0.2*x(t - 30)/(1 + x(t - 30)^10) - 0.1*x",
    "x: 1.2",
    "solution: {t: 8000, x: 1.0}",
    "inconclusive"
)]
fn a_value_is_judged_only_where_the_solution_is_known(
    #[case] equations: &str,
    #[case] history: &str,
    #[case] keys: &str,
    #[case] verdict: &str,
) {
    assert_verdict(equations, history, keys, verdict);
}

#[rstest]
#[case::solution_that_ends(
    "x': 5 - x(t - 2 - x^2)",
    r#"x: "if(t < -1, 4.5, -0.5)""#,
    "always: x < 100",
    "inconclusive"
)]
#[case::sign_kept_by_the_equations(
    "x': 0.2*x(t - 17)/(1 + x(t - 17)^10) - 0.1*x",
    "x: 1.2",
    "always: x > 0",
    "proved"
)]
#[case::bounds_on_chaos(
    "x': 0.2*x(t - 17)/(1 + x(t - 17)^10) - 0.1*x",
    "x: 1.2",
    "always: 0.3 < x < 1.5",
    "supported"
)]
#[case::deep_trough("x': 5*x*(1 - x(t - 1))", "x: 0.5", "always: x > 0", "proved")]
#[case::bound_on_spikes(
    "x': 5*x*(1 - x(t - 1))",
    "x: 0.5",
    "always: [x > 0, x < exp(5)]",
    "reproduced"
)]
#[case::floor_under_a_trough("x': 5*x*(1 - x(t - 1))", "x: 0.5", "always: x > 1e-50", "refuted")]
#[case::asymptote("x': x*(1 - x)", "x: 0.5", "always: x < 1", "reproduced")]
#[case::closed_bounds("x': x*(1 - x)", "x: 0.5", "always: 0.5 <= x <= 1", "reproduced")]
#[case::equal_at_the_start("x': x*(1 - x)", "x: 0.5", "always: x > 0.5", "refuted")]
#[case::just_under_the_limit("x': x*(1 - x)", "x: 0.5", "always: x < 0.999999", "refuted")]
#[case::closed_form("x': x*(1 - x)", "x: 0.5", "always: x = 1/(1 + exp(-t))", "reproduced")]
#[case::value_passed("x': x*(1 - x)", "x: 0.5", "always: x != 0.7", "refuted")]
#[case::gap_passed("x': x*(1 - x)", "x: 0.5", "always: x < 0.6 or x > 0.61", "refuted")]
#[case::overshoot("x': x*(1 - x(t - 0.5))", "x: 0.5", "always: x <= 1", "refuted")]
#[case::overshoot_too_small_to_see(
    "x': x*(1 - x(t - 0.37))",
    "x: 0.5",
    "always: x <= 1",
    "inconclusive"
)]
#[case::monotone_decay("x': -x(t - 0.3)", "x: 1", "always: x > 0", "supported")]
#[case::late_tiny_crossing("x': -x(t - 0.368)", "x: 1", "always: x > 0", "refuted")]
#[case::decaying_bound("x': -x", "x: 1", "always: x <= exp(-t/2)", "reproduced")]
#[case::bound_that_time_breaks("x': -x", "x: 1", "always: x + t/1e6 < 2", "refuted")]
#[case::growth("x': x", "x: 1", "always: x >= 1", "reproduced")]
#[case::bound_on_growth("x': x", "x: 1", "always: x < 1e100", "refuted")]
#[case::blow_up("x': x^2", "x: 1", "always: x > 0", "inconclusive")]
#[case::bound_reached(r#"x': "if(x < 1, 1, 0)""#, "x: 0", "always: x < 1", "inconclusive")]
#[case::zero_reached("x': -sqrt(x)", "x: 1", "always: x > 0", "inconclusive")]
#[case::slow_decline("x': -1e-7", "x: 1", "always: x > 0", "refuted")]
#[case::brief_dip("x': y, y': -x", "x: 1, y: 0", "always: x > -0.9999999", "refuted")]
#[case::first_integral("x': y, y': -x", "x: 1, y: 0", "always: x^2 + y^2 = 1", "reproduced")]
#[case::touching("x': y, y': -x", "x: 1, y: 0", "always: x >= -1", "supported")]
#[case::strict_touching("x': y, y': -x", "x: 1, y: 0", "always: x > -1", "inconclusive")]
#[case::any_history(
    "x': x*(a - x(t - 1))",
    "x: 0.5",
    "for_all: {a: [0.1, 3]}, histories: positive, always: x > 0",
    "proved"
)]
#[case::bound_over_a_range(
    "x': x*(a - x(t - 1))",
    "x: 0.5",
    "for_all: {a: [0.1, 3]}, always: x < 6",
    "refuted"
)]
#[case::sign_over_a_range(
    "x': -x(t - a)",
    "x: 1",
    "for_all: {a: [0, 0.4]}, always: x > 0",
    "refuted"
)]
fn always_covers_every_time(
    #[case] equations: &str,
    #[case] history: &str,
    #[case] keys: &str,
    #[case] verdict: &str,
) {
    assert_verdict(equations, history, keys, verdict);
}

#[rstest]
#[case::shared_range(
    "x': x*(a - x)",
    "x: 0.5",
    "for_all: {a: [0.5, 3]}, same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "supported"
)]
#[case::shared_setting(
    "x': x*(a - x)",
    "x: 0.5",
    "with: {a: 2}, same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "reproduced"
)]
#[case::small_difference(
    "x': x*(a - x(t - 1e-5))",
    "x: 0.5",
    "same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "refuted"
)]
#[case::within_a_tolerance(
    "x': x*(a - x(t - 1e-5))",
    "x: 0.5",
    "within: 0.01%, same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "reproduced"
)]
#[case::range_that_one_model_ignores(
    "x': x*(1 - x)",
    "x: 0.5",
    "for_all: {a: [1, 1.01]}, same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "refuted"
)]
#[case::one_model_ends(
    "x': x*(a - x) + 1e-30*sqrt(5 - t)",
    "x: 0.5",
    "same_solution: {model: reciprocal, until: 20, states: {x: 1/u}}",
    "inconclusive"
)]
fn two_models_are_compared_throughout(
    #[case] equations: &str,
    #[case] history: &str,
    #[case] keys: &str,
    #[case] verdict: &str,
) {
    assert_verdict(equations, history, keys, verdict);
}
