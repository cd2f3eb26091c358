//! No favourable verdict from a doubt, and none lost to a mere limit of a method.
//!
//! `x' = -g*x(t - d)` is stable just for `0 < g*d < pi/2`.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::results::Evidence;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

const LAG: &str = "x': -a*x(t - b)";

/// Checks a claim whose keys, like the model's equations, are given with ` | ` between them.
pub(crate) fn evidence(equations: &str, keys: &str) -> Evidence {
    let text = format!(
        "format: 1\npaper: {{title: Test}}\nmodels:\n  main:\n    equations:\n      {}\n    \
         parameters: {{a: 1, b: 1}}\nclaims:\n  - id: it\n    {}\n",
        equations.replace(" | ", "\n      "),
        keys.replace(" | ", "\n    "),
    );
    let fixture = Fixture::built_in("test", &text, kinds()).unwrap();
    let mut options = Options::default();
    options.samples = Some(200);
    check(&fixture, &fixture.claims[0].as_ref().unwrap().statement, &options).unwrap()
}

#[track_caller]
pub(crate) fn assert_verdict(equations: &str, keys: &str, verdict: &str) {
    let evidence = evidence(equations, keys);
    assert_eq!(evidence.verdict.name(), verdict, "{equations}, {keys}: {evidence:#?}");
}

#[track_caller]
pub(crate) fn assert_no_pass(equations: &str, keys: &str) {
    let evidence = evidence(equations, keys);
    let is_no_pass = ["refuted", "inconclusive"].contains(&evidence.verdict.name());
    assert!(is_no_pass, "{equations}, {keys}: {evidence:#?}");
}

#[rstest]
#[case::lower_end(LAG, "for_all: {b: [pi/2, 4]} | stability: unstable")]
#[case::corner(LAG, "for_all: {a: [2, 3], b: [pi/4, 4]} | stability: unstable")]
#[case::just_past(LAG, "for_all: {a: [1, pi/2 + 1e-25]} | unstable_roots: 0")]
#[case::no_rate("x': -a*b*x^3 - a*x", "for_all: {a: [0, 1], b: [1, 2]} | stability: stable")]
#[case::switch(LAG, "switches: {parameter: b, over: [0, pi/2 + 1e-25], count: 0}")]
fn a_marginal_root_at_an_end_is_no_pass(#[case] equations: &str, #[case] claim: &str) {
    assert_no_pass(equations, &format!("at: {{x: 0}} | {claim}"));
}

#[test]
fn nor_are_two_pairs_at_an_end_or_a_line_of_equilibria() {
    let claim = "at: {x: 0, y: 0} | for_all: {b: [pi/2, 2]} | stability: unstable";
    assert_no_pass("x': -x(t - b) | y': -y(t - b)", claim);
    assert_no_pass("x': a*(1 - x)", "for_all: {a: [0, 1]} | stability: stable");
}

/// `|r - ω² + ipω|² = |q + isω|²` has two roots that agree to seven digits, and the value is the
/// first crossing of the lower.
#[test]
fn a_crossing_is_not_refuted_by_its_neighbour() {
    let equations = "x': y | y': -0.0695307163692*y - 0.6342134418115162*x \
                     + 0.0110643276171*y(t - b) + 0.05461617827028384*x(t - b)";
    let claim = "at: {x: 0, y: 0} | hopf: {parameter: b, value: 6.182775} | within: 1e-6";
    assert_ne!(evidence(equations, claim).verdict.name(), "refuted");
}

#[rstest]
#[case::open("a*b < pi/2", "proved")]
#[case::closed("a*b <= pi/2", "inconclusive")]
#[case::closed_and_clear("a*b <= 3/2", "proved")]
#[case::rounded_up("a*b < 1.570796327", "refuted")]
#[case::too_fine("a*b < pi/2 + 1e-20", "inconclusive")]
#[case::sliver("a*b < 1 or abs(a*b - 1.7) < 1e-7", "refuted")]
#[case::equation("a*b < 1 or a*b = 1.7", "refuted")]
#[case::harmless_equation("a*b < 1 or a*b = 1.3", "proved")]
#[case::equation_of_higher_degree("a*b < 1 or a^2 + b^2 = 2.5", "proved")]
#[case::unsolved_equation("a*b < 1 or a^2 + b^2 + sin(a*b) = 4.2", "inconclusive")]
#[case::one_point("a*b < 1 or a = 11/7 and b = 13/9", "refuted")]
fn every_part_of_the_hypotheses_is_tried(#[case] hypothesis: &str, #[case] verdict: &str) {
    let range = "at: {x: 0} | for_all: {a: [0.5, 2], b: [0, 2]}";
    assert_verdict(LAG, &format!("{range} | assuming: {hypothesis} | stability: stable"), verdict);
}

/// The root at `x = 3` is 2.
#[test]
fn an_alternative_may_let_in_another_equilibrium() {
    let claim = "for_all: {b: [0, 0.1]} | assuming: x_star > 4 or 0.0712 < b < 0.0713";
    let equation = "x': (x - 3)*(5 - x(t - b))";
    assert_verdict(equation, &format!("{claim} | stability: stable"), "refuted");
}

#[rstest]
#[case::fraction("x': -(7*a - 2)^2*x", "refuted")]
#[case::irrational("x': -(2*a^2 - 1)^2*b*x", "inconclusive")]
#[case::curve("x': -(a*exp(b) - 2)^2*x", "inconclusive")]
#[case::point("x': -((7*a - 2)^2 + (3*b - 4)^2)*x", "refuted")]
#[case::window("x': -x(t - 1)*if(abs(a - 0.377) < 1e-4, 2, 1)", "refuted")]
#[case::line_of_equilibria("x': (sin(2*a) - 1)*x*(1 + x^2)", "inconclusive")]
#[case::near_miss("x': -((7*a - 2)^2 + 1e-9)*x", "proved")]
fn roots_that_only_touch_the_axis_are_found(#[case] equation: &str, #[case] verdict: &str) {
    let claim = "at: {x: 0} | for_all: {a: [0, 1], b: [1, 2]} | stability: stable";
    assert_verdict(equation, claim, verdict);
}

#[rstest]
#[case::crossing("holds: a^2 + sin(b) != 2.7")]
#[case::rational_crossing("holds: a^3*b^2 != 7")]
#[case::corner("holds: cos((pi/2 + 1e-25)*a*b/4) >= 0")]
#[case::closed_edge("assuming: a^2 + b^2 <= 3 | holds: exp(a^2 + b^2) < exp(3)")]
#[case::pole_on_an_edge(
    "assuming: a^2 + b^2 >= 3 | values: {(a^2 + b^2 - 3)/(a^2 + b^2 - 3)^2 + 4*atan(1): 1/(a^2 + b^2 - 3) + pi}"
)]
#[case::sliver_with_no_value("holds: sqrt(a*b - 1.02) + 4*atan(1) >= pi")]
#[case::saturated("holds: tanh(30*a*b) = 1")]
fn a_relation_in_doubt_somewhere_is_no_pass(#[case] claim: &str) {
    assert_no_pass(LAG, &format!("for_all: {{a: [1, 2], b: [1, 2]}} | {claim}"));
}

#[rstest]
#[case("exp(-900) = 0", "inconclusive")]
#[case("exp(-900) = exp(-901)", "inconclusive")]
#[case("tanh(25) = 1", "inconclusive")]
#[case("atan(1e30) = pi/2", "inconclusive")]
#[case("cos(1e-9) = 1", "inconclusive")]
#[case("4*atan(1) + exp(-50) = pi", "inconclusive")]
#[case("sin(pi + 1e-20) = 0", "refuted")]
#[case("ln(1 + 1e-30) = 0", "inconclusive")]
#[case("ln(2) = 0.69314718055994531", "inconclusive")]
#[case("sin(1e-9) = 1e-9", "inconclusive")]
#[case("sinh(20) = cosh(20)", "inconclusive")]
#[case("exp(pi*sqrt(163)) = 640320^3 + 744", "inconclusive")]
#[case("acos(-1/2) + atan2(-1, -1) = -atan(tan(pi/12))", "reproduced")]
#[case("tanh(ln(2))*log10(1000)*4*atan(1) = 9/5*pi", "reproduced")]
#[case("(cosh(1) - sinh(1))^pi*(-atan(1))^3 = -exp(-pi)*pi^3/64", "reproduced")]
#[case("cos(2*atan(1)) + 2*asin(1) = pi", "reproduced")]
#[case("4*atan(1) = pi", "reproduced")]
#[case("atan(1/2) + atan(1/3) = pi/4", "reproduced")]
#[case("6*asin(0.5)*1e-20 = pi*1e-20", "reproduced")]
fn rounding_alone_makes_no_equation_true(#[case] equation: &str, #[case] verdict: &str) {
    assert_verdict(LAG, &format!("holds: {equation}"), verdict);
}

#[rstest]
#[case("for_all: {b: [2, 20]} | at: {x: 0} | unstable_roots: '>= 2'")]
#[case("for_all: {a: [0, 1]} | assuming: a > 0 | holds: sin(a) < a")]
#[case("for_all: {a: [0, 3], b: [0, 3]} | holds: exp(a - b) >= 1 + a - b")]
fn a_marginal_case_that_does_not_matter_is_no_doubt(#[case] claim: &str) {
    assert!(["supported", "proved"].contains(&evidence(LAG, claim).verdict.name()));
}

#[test]
fn a_constant_of_the_model_may_not_be_lost_either() {
    let claim = "at: {x: 0} | hopf: {parameter: b, value: pi/2}";
    assert_verdict("x': -(1 + exp(-50))*x(t - b)", claim, "inconclusive");
}

#[test]
fn an_identity_may_have_terms_too_small_to_see() {
    let claim = "for_all: {a: [1e-20, 1e20]} | holds: atan(a) + atan(1/a) = pi/2";
    assert_verdict(LAG, claim, "supported");
}

#[test]
fn a_range_without_end_is_probed_past_its_samples_and_says_how_far_they_went() {
    let claim = "at: {x: 0} | for_all: {b: [2, inf]} | stability: stable";
    assert_verdict("x': -x(t - ln(b))/20", claim, "refuted");
    let method = evidence("x': -window(x, a/b)", &claim.replace("{b:", "{a: [1, 2], b:")).method;
    assert!(method.contains("b sampled only as far as 20000"), "{method}");
}

#[rstest]
#[case::step_in_a_delay("x': -x(t - if(a < 2, 1, 3))", "over: [0, 5], count: 0")]
#[case::jump_near_an_end("x': -x(t - 1)*if(a < 0.5, 2, 1)", "over: [0, 1e18], starts: stable")]
fn no_stretch_of_a_sweep_is_passed_over(#[case] equation: &str, #[case] claim: &str) {
    assert_no_pass(equation, &format!("at: {{x: 0}} | switches: {{parameter: a, {claim}}}"));
}

/// At `x = a` the root is `2 - a`; the pair that crosses at `2 - pi/2` belongs to `x = 2`.
#[rstest]
#[case("with: {a: 3} | switches: {parameter: a, over: [0.1, 4], values: [2]}", "proved")]
#[case("with: {a: 3} | switches: {parameter: a, over: [0.1, 4], count: 2}", "refuted")]
#[case(
    "with: {a: 3} | for_all: {b: [1, 2]} | switches: {parameter: a, over: [0.1, 4], count: 1}",
    "supported"
)]
fn formulas_that_solve_the_equations_are_the_branch(#[case] claim: &str, #[case] verdict: &str) {
    assert_verdict("x': (x(t - 1) - 2)*(a - x)", &format!("at: {{x: a}} | {claim}"), verdict);
}

/// The equilibrium 1 is stable, and 4 is not.
#[test]
fn at_is_read_inside_the_range() {
    let claim = "at: {x: a} | switches: {parameter: a, over: [3.5, 4.5], starts: unstable}";
    assert_verdict("x': (x - 1)*(x - 4)", claim, "proved");
}

/// The equilibrium `2/a - 2` is positive for `a < 1`, and loses stability at `pi/2`.
#[rstest]
#[case("over: [0.5, 3], count: 1", "inconclusive")]
#[case("over: [0.5, 3], ends: unstable", "inconclusive")]
#[case("over: [0.5, 0.9], count: 0", "proved")]
fn the_default_branch_counts_only_while_positive(#[case] claim: &str, #[case] verdict: &str) {
    let claim = format!("with: {{a: 0.7}} | switches: {{parameter: a, {claim}}}");
    assert_verdict("x': 2 - 2*a - a*x(t - 1)", &claim, verdict);
}

#[test]
fn a_huge_state_does_not_hide_which_equilibrium_is_nearest() {
    let equations = "x': 3e12 - x | y': (y - 1)*(y - 3)";
    assert_verdict(equations, "at: {x: 1e12, y: 1.2} | stability: stable", "proved");
}

/// `(lambda + 3)*(lambda + 1) = 1e-16` has a root just right of -1.
#[test]
fn a_faint_kernel_still_brings_its_root() {
    assert_no_pass("x': -3*x + 1e-16*memory(x, 1)", "at: {x: 0} | rightmost_root: {re: -3.00}");
}
