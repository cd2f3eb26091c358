//! What samples and floats can hide at a finite time: pulses, dips, and the effects of rounding.
//! Each truth is known in closed form. A Gaussian `exp(-(s/w)^2)/w` has the area `sqrt(pi)`.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::results::Verdict;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

/// Each model is its equations and its history, with ` | ` between; the second is called `other`.
fn verdict(models: &[&str], keys: &str) -> Verdict {
    let mut text = String::from("format: 1\npaper: {title: Test}\nmodels:\n");
    for (name, model) in ["main", "other"].iter().zip(models) {
        let (equations, history) = model.split_once(" | ").unwrap();
        text += &format!("  {name}: {{equations: {{{equations}}}, history: {{{history}}}}}\n");
    }
    text += &format!("claims:\n  - {{id: it, model: main, {keys}}}");
    let fixture = Fixture::built_in("test", &text, kinds()).unwrap();
    let statement = &fixture.claims[0].as_ref().unwrap().statement;
    let evidence = check(&fixture, statement, &Options::default()).unwrap();
    println!("{text}\n{:?}", evidence.reason);
    evidence.verdict
}

/// In each model a pulse of width `W` adds 1 to `x` before `t = 12`. Where floats cannot resolve it
/// there may be no verdict, but never a wrong one.
#[rstest]
#[case::time("x': exp(-((t - 8.1)/W)^2)/(W*sqrt(pi)) | x: 2")]
#[case::beside_a_trend("x': 1e3*(t - 6) + exp(-((t - 8.1)/W)^2)/(W*sqrt(pi)) | x: 2")]
#[case::just_before_the_end("x': exp(-((t - 12 + 9*W)/W)^2)/(W*sqrt(pi)) | x: 2")]
#[case::just_after_the_start("x': exp(-((t - 9*W)/W)^2)/(W*sqrt(pi)) | x: 2")]
#[case::state("x': exp(-((s - 8.1)/W)^2)/(W*sqrt(pi)), s': 1 | x: 2, s: 0")]
#[case::vast_state("x': exp(-((s/1e15 - 8.1)/W)^2)/(W*sqrt(pi)), s': 1e15 | x: 2, s: 0")]
#[case::past_state("x': exp(-((s(t - 3) - 5.1)/W)^2)/(W*sqrt(pi)), s': 1 | x: 2, s: t")]
#[case::two_ramps("x': a*tanh((t - 8)/W*9) - a*tanh((t - 8 - W)/W*9), a': 0 | x: 2, a: 1/(2*W)")]
#[case::history("x': s(t - 12), s': 0 | x: 2, s: exp(-((t + 3.9)/W)^2)/(W*sqrt(pi))")]
#[case::window(r#"x': "4*window(s, 48)", s': 0 | x: 2, s: exp(-((t + 3.9)/W)^2)/(W*sqrt(pi))"#)]
#[case::two_switches(r#"x': "if(8.1 <= t < 8.1 + W, 1/W, 0)" | x: 2"#)]
#[case::one_switch(r#"x': "if((t - 8)^2 < W^2/4, 1/W, 0)" | x: 2"#)]
#[case::switch_in_a_state(r#"x': "if(0 <= s < W, 1/W, 0)", s': 1 | x: 2, s: -8"#)]
#[case::block_of_history(r#"x': s(t - 12), s': 0 | x: 2, s: "if((t + 4)^2 < W^2/4, 1/W, 0)""#)]
#[case::block_in_a_window(
    r#"x': "4*window(s, 48)", s': 0 | x: 2, s: "if(abs(t + 4) < W/2, 1/W, 0)""#
)]
fn a_pulse_is_never_stepped_over(#[case] model: &str) {
    for (width, is_resolved) in [("1e-3", true), ("1e-5", true), ("1e-13", false), ("1e-22", false)]
    {
        let model = model.replace('W', &format!("({width})"));
        let [seen, missed] =
            ["3.000", "2.000"].map(|x| verdict(&[&model], &format!("solution: {{t: 12, x: {x}}}")));
        let is_open = |verdict| !is_resolved && verdict == Verdict::Inconclusive;
        assert!(seen == Verdict::Reproduced || is_open(seen), "{model}: {seen:?}");
        assert!(missed == Verdict::Refuted || is_open(missed), "{model}: {missed:?}");
    }
}

#[rstest]
// The rate is the delay, whose integral is 300 + sqrt(pi)/10.
#[case::pulse_in_a_delay(
    "x': s - s(t - 1 - exp(-100*(t - 170)^2)), s': 1 | x: 0, s: t",
    "t: 300, x: 300.177"
)]
#[case::pulse_in_a_tiny_state("x': 1e-30*exp(-1e6*(t - 4)^2) | x: 1e-33", "t: 9, x: 2.7725e-33")]
#[case::pulse_in_a_stiff_state(
    "s': 1e6*(1 - s) + 1e9*exp(-1e6*(t - 4)^2), x': s - 1 | s: 1, x: 0",
    "t: 9, x: 1.7725"
)]
// The rate vanishes where the exponential is 1/3, at 20 - sqrt(ln(3))/1000.
#[case::barrier("x': 1 - 3*exp(-1e6*(x - 20)^2) | x: 0", "t: 60, x: 19.998952")]
// x plus its memory is conserved, and the remote history adds 2 to the memory.
#[case::remote_history(
    r#"x': "memory(x, 1) - x" | x: "if(t < -90, 2*exp(90), 1)""#,
    "t: 40, x: 2.0000"
)]
#[case::history_that_grows_into_the_past(
    r#"x': "-memory(x, 1)/4" | x: exp(-t/2)"#,
    "t: 2, x: exp(-1)"
)]
#[case::history_with_a_vertical_tangent(
    "x': s(t - 2), s': 0 | x: 0, s: sqrt(4 - t^2)",
    "t: 2, x: pi"
)]
#[case::history_below_the_floats("x': 2*x*(1 - x) | x: 1e-500", "t: 700, x: 1.000")]
#[case::switch_at_the_start("x': sign(sin(t)) | x: 0", "t: 21*pi, x: pi")]
#[case::zero_by_symmetry("x': y - z, y': -y, z': -z | x: 0, y: 1, z: 1", "t: 5, x: 0")]
fn a_hard_value_is_reproduced(#[case] model: &str, #[case] value: &str) {
    assert_eq!(verdict(&[model], &format!("solution: {{{value}}}")), Verdict::Reproduced);
}

/// Each value is true, and every run in floats agrees on another.
#[rstest]
#[case::parameter("x': 1e17*(y - 1 - 1e-17), y': 0 | x: 0, y: 1", "t: 1, x: -1.000")]
#[case::two_parameters("x': 1e17*(y - 0.3), y': 0 | x: 0, y: 0.3 + 1e-17", "t: 1, x: 1.000")]
#[case::switching_time(
    r#"x': "if(t >= 9 and t - 9 < 1e-9, 1e9, 0)" | x: 0"#,
    "t: 10, x: 1.00000000"
)]
#[case::absorbed_term("x': exp(x) - 1 | x: 1e-19", "t: 5, x: 1.484e-17")]
#[case::inflow_below_the_floats("x': x + 1e-400 | x: 0", "t: 1000, x: 1.97e34")]
#[case::start_beside_a_saddles_line("x': y, y': x | x: 1, y: -1 + 1e-18", "t: 30, x: 5.343e-6")]
#[case::deviation_that_returns("x': (t - 30)*(x - 3) | x: 4", "t: 60, x: 4.000")]
#[case::history_beyond_the_floats(
    r#"x': "memory(x, 1) - x" | x: "if(t < -3000, 2*exp(3000), 1)""#,
    "t: 40, x: 2.0000"
)]
fn rounding_refutes_nothing(#[case] model: &str, #[case] value: &str) {
    assert_eq!(verdict(&[model], &format!("solution: {{{value}}}")), Verdict::Inconclusive);
}

#[test]
fn a_start_at_an_unstable_equilibrium_stays_there() {
    let model = "x': x^2 - 0.01 | x: 0.1";
    assert_ne!(verdict(&[model], "eventually: x = 0.1"), Verdict::Refuted);
}

/// The solution falls from 3 to 1.
#[rstest]
#[case::pulse_in_time("x > 2*exp(-1e8*(t - 70)^2)", Verdict::Refuted)]
#[case::pulse_in_the_state("x > 3*exp(-1e12*(x - 2.2)^2)", Verdict::Refuted)]
#[case::pulse_that_stays_clear("x > 0.99*exp(-1e8*(t - 70)^2)", Verdict::Reproduced)]
#[case::narrow_gap("x < 2.2 or x > 2.2000001", Verdict::Refuted)]
#[case::corner("abs(x - 2.2) > 0", Verdict::Inconclusive)]
#[case::corner_with_depth("abs(x - 2.2) > 1e-7", Verdict::Refuted)]
#[case::tangent("(x - 2.2)^2 != 0", Verdict::Inconclusive)]
#[case::pulse_between_two_floats("x > 2*exp(-1e44*(t - 7.1)^2)", Verdict::Inconclusive)]
#[case::no_value_for_a_moment("sqrt(x - 2*exp(-1e8*(t - 70)^2)) >= 0", Verdict::Inconclusive)]
fn a_relation_is_bounded_between_samples(#[case] relation: &str, #[case] expected: Verdict) {
    assert_eq!(verdict(&["x': 1 - x | x: 3"], &format!("always: {relation}")), expected);
}

#[rstest]
#[case::linear("x': y, y': 2 - x - y | x: 0, y: 0")]
#[case::exponential("x': y, y': 1 - exp(x) - y | x: 1, y: 0")]
fn a_damped_oscillation_is_watched_to_rest(#[case] model: &str) {
    assert_eq!(verdict(&[model], "always: x <= 3"), Verdict::Reproduced);
}

#[rstest]
#[case::after_a_peak("x': 3 - x | x: 1e13", "u': 4 - u | u: 1e13", "u", "", Verdict::Refuted)]
#[case::between_two_peaks(
    "x': (t - 20)*x/4 | x: 1",
    "u': (t - 20)*u/4 | u: 1",
    "u + 1e-16",
    "",
    Verdict::Refuted
)]
#[case::for_a_moment(
    "x': -x | x: 1",
    "u': -u | u: 1",
    "u + exp(-1e10*(t - 7)^2)",
    "",
    Verdict::Refuted
)]
#[case::fine_tolerance(
    "x': -x | x: 1",
    "u': 1e-10 - u | u: 1",
    "u",
    "within: 2e-11,",
    Verdict::Refuted
)]
#[case::tolerance_below_the_errors(
    "x': -x | x: 1",
    "u': -u | u: 1 + 1e-17",
    "u",
    "within: 1e-18,",
    Verdict::Inconclusive
)]
#[case::rounded_alike(
    "x': 2*(x - 1) | x: 1",
    "u': 2*(u - 1) | u: 1 + 1e-20",
    "u",
    "",
    Verdict::Inconclusive
)]
#[case::terms_that_cancel("x': -x | x: 1", "u': 1 - u | u: 0", "1 - u", "", Verdict::Reproduced)]
#[case::through_zero(
    "x': y, y': -x | x: 0, y: 1",
    "u': cos(t) | u: 0",
    "u",
    "",
    Verdict::Reproduced
)]
#[case::share_from_zero(
    "x': 1 - x | x: 0",
    "u': exp(-t) | u: 0",
    "u",
    "within: 1%,",
    Verdict::Reproduced
)]
fn nothing_excuses_a_gap_between_two_models(
    #[case] main: &str,
    #[case] other: &str,
    #[case] formula: &str,
    #[case] within: &str,
    #[case] expected: Verdict,
) {
    let keys =
        format!("{within} same_solution: {{model: other, until: 40, states: {{x: {formula}}}}}");
    assert_eq!(verdict(&[main, other], &keys), expected);
}
