//! Claims about roots and crossings, on models whose answers are known in closed form.

use lagproof_claims::fixture::Fixture;
use lagproof_claims::results::Evidence;
use lagproof_claims::{Options, check, kinds};
use rstest::rstest;

/// - `logistic` is stable just for `r*tau < pi/2`, and `gamma` for `r < 8/9*a`.
/// - `scalar` at `a = -1` is stable for every delay just if `-1 <= b < 1` (Hayes).
/// - `blowflies` has no positive equilibrium as set; a pair crosses where
///   `2*sqrt(b^2 - 1) = acos(-1/b)`, with `b = ln(p) - 1`.
/// - `tangent` has `|a0|^2 - |a1|^2 = (omega^2 - 2)^2`.
/// - `ring` has the factor `lambda + 1 + 2.5*exp(-lambda*tau)` twice.
/// - `juveniles` has a positive equilibrium only for `tau < 10*ln(10)`.
/// - `sinking` loses stability at `p = pi/2`, but is positive only for `p < 1`.
const MODELS: &str = "
format: 1
paper: {title: Test}
models:
  logistic:
    equations: {x': r*x*(1 - x(t - tau))}
    parameters: {r: 1, tau: 1}
  gamma:
    equations:
      x': r*x*(1 - memory(x, a, 3))
    parameters: {r: 1, a: 1}
  scalar:
    equations: {x': a*(x - 1) + b*(x(t - tau) - 1)}
    parameters: {a: -1, b: -2, tau: 1}
  blowflies:
    equations: {x': p*x(t - tau)*exp(-x(t - tau)) - x}
    parameters: {p: 0.5, tau: 2}
  tangent:
    equations: {x': y - 1, y': 5 - y - 2.5*x - q*x(t - tau)}
    parameters: {q: 1.5, tau: 1}
  ring:
    equations:
      x': -x - 2*x(t - tau) + (y(t - tau) + z(t - tau))/2 + 2
      y': -y - 2*y(t - tau) + (z(t - tau) + x(t - tau))/2 + 2
      z': -z - 2*z(t - tau) + (x(t - tau) + y(t - tau))/2 + 2
    parameters: {tau: 1}
  sinking:
    equations: {x': 1 - p*x(t - 1) - p}
    parameters: {p: 0.5}
  juveniles:
    equations: {x': x*(1 - x - y), y': 5*exp(-tau/10)*x(t - tau)*y(t - tau) - y/2}
    parameters: {tau: 1}
claims:
";

fn outcome(model: &str, claim: &str) -> Result<Evidence, String> {
    let text = format!("{MODELS}  - {{id: it, model: {model}, {claim}}}\n");
    let fixture = Fixture::built_in("test", &text, kinds()).unwrap();
    let mut options = Options::default();
    options.samples = Some(200);
    let evidence = check(&fixture, &fixture.claims[0].as_ref().unwrap().statement, &options);
    evidence.map_err(|fault| fixture.locate(fault).to_string())
}

#[track_caller]
fn assert_verdict(model: &str, claim: &str, verdict: &str) -> Evidence {
    let evidence = outcome(model, claim).unwrap();
    assert_eq!(evidence.verdict.name(), verdict, "{evidence:#?}");
    evidence
}

#[rstest]
#[case("logistic", "stability: stable")]
#[case("logistic", "with: {tau: 5000}, unstable_roots: 1592")]
#[case("logistic", "for_all: {tau: [0, 1.57]}, stability: stable")]
#[case("logistic", "for_all: {tau: [1.6, inf]}, stability: unstable")]
#[case("logistic", "for_all: {tau: [1.6, 7.8]}, unstable_roots: 2")]
#[case("logistic", "hopf: {parameter: tau, value: 5*pi/2, omega: 1, direction: destabilising}")]
#[case("logistic", "hopf: {parameter: r, value: 1.5708}")]
#[case("logistic", "switches: {parameter: tau, over: [0, inf], values: [pi/2], starts: stable}")]
#[case("gamma", "switches: {parameter: a, over: [0.001, 1000], values: [9/8], ends: stable}")]
#[case("scalar", "with: {tau: 100}, rightmost_root: {re: 0.006858352114, im: 0.031107072950}")]
#[case("scalar", "with: {b: -1}, for_all: {tau: [0, inf]}, stability: stable")]
#[case("scalar", "switches: {parameter: b, over: [-10, 10], values: [1, -2.2618]}")]
#[case("blowflies", "hopf: {parameter: p, value: 12.43}")]
#[case("blowflies", "with: {p: exp(2)}, for_all: {tau: [0, inf]}, stability: stable")]
#[case("tangent", "switches: {parameter: tau, over: [0, inf], values: []}")]
#[case("ring", "unstable_roots: 4")]
#[case("juveniles", "switches: {parameter: tau, over: [0, 23], count: 2, starts: stable}")]
#[case("logistic", "hopf: {parameter: tau, value: 1.5708, criticality: supercritical}")]
fn true_claims_are_proved(#[case] model: &str, #[case] claim: &str) {
    assert_verdict(model, claim, "proved");
}

#[rstest]
#[case("logistic", "switches: {parameter: tau, over: [0, pi/2], values: []}")]
#[case("ring", "hopf: {parameter: tau, value: acos(-0.4)/sqrt(5.25), omega: sqrt(5.25)}")]
#[case("ring", "hopf: {parameter: tau, value: 0.86515, direction: destabilising}")]
#[case("juveniles", "switches: {parameter: tau, over: [0, 40], count: 2}")]
fn true_claims_without_a_full_proof_are_reproduced(#[case] model: &str, #[case] claim: &str) {
    assert_verdict(model, claim, "reproduced");
}

#[rstest]
#[case("logistic", "for_all: {tau: [0, 1.5708]}, stability: stable", "positive real part")]
#[case("logistic", "for_all: {tau: [1.6, inf]}, unstable_roots: 2", "not 2")]
#[case("logistic", "rightmost_root: {re: -0.3181, im: 1.3375}", "im is 1.3372")]
#[case("logistic", "hopf: {parameter: tau, value: 1.5709}", "nearest crossing is at 1.570796")]
#[case("logistic", "hopf: {parameter: tau, value: 1.5708, omega: 1.01}", "omega is 1,")]
#[case("logistic", "hopf: {parameter: tau, value: 1.57, direction: stabilising}", "destabilising")]
#[case("logistic", "hopf: {parameter: r, value: 1.57, criticality: subcritical}", "supercritical")]
#[case("logistic", "hopf: {parameter: tau, value: -3*pi/2}", "negative delay")]
#[case("logistic", "switches: {parameter: tau, over: [0, 9], values: [pi/2, 5*pi/2]}", "at 1.57")]
#[case("logistic", "switches: {parameter: tau, over: [0, 9], ends: stable}", "ends unstable")]
#[case("logistic", "switches: {parameter: tau, over: [0, 1], first: 0.5}", "stable throughout")]
#[case("scalar", "at: {x: 1}, with: {b: 1}, stability: stable", "0 is a characteristic root")]
#[case("scalar", "with: {a: 0, b: -pi/2}, stability: stable", "a pair")]
#[case("scalar", "at: {x: 1}, hopf: {parameter: b, value: 1}", "a real root")]
#[case("tangent", "hopf: {parameter: tau, value: 1.35102}", "touches the axis")]
#[case("tangent", "for_all: {tau: [0, 10]}, stability: stable", "touches")]
#[case("tangent", "with: {q: 1.500001}, for_all: {tau: [0, 2]}, stability: stable", "positive")]
#[case("juveniles", "switches: {parameter: tau, over: [0, 40], values: [0.279]}", "11.828")]
fn false_claims_are_refuted(#[case] model: &str, #[case] claim: &str, #[case] reason: &str) {
    let found = assert_verdict(model, claim, "refuted").reason.unwrap();
    assert!(found.contains(reason), "{found}");
}

#[rstest]
#[case("logistic", "with: {tau: pi/2}, stability: stable")]
#[case("logistic", "with: {tau: pi/2}, stability: unstable")]
#[case("logistic", "switches: {parameter: r, over: [0.1, inf], count: 1}")]
#[case("logistic", "switches: {parameter: tau, over: [0, pi/2], count: 1}")]
#[case("scalar", "at: {x: 1}, with: {b: 1}, stability: unstable")]
#[case("juveniles", "switches: {parameter: tau, over: [0, 40], count: 3}")]
#[case("sinking", "switches: {parameter: p, over: [0.1, 2], count: 0}")]
#[case("ring", "hopf: {parameter: tau, value: acos(-0.4)/sqrt(5.25) + 1e-8}")]
fn what_roots_cannot_tell_is_inconclusive(#[case] model: &str, #[case] claim: &str) {
    assert_verdict(model, claim, "inconclusive");
}

#[rstest]
#[case("hopf: {parameter: tua, value: 1}", "tua")]
#[case("for_all: {tau: [0, 1]}, hopf: {parameter: tau, value: 1}", "for_all")]
#[case("switches: {parameter: tau, over: [0, 1]}", "nothing is claimed")]
#[case("switches: {parameter: tau, over: [2, 1], count: 0}", "empty")]
#[case("rightmost_root: {re: 0, im: -1}", "negative")]
fn mistakes_are_named(#[case] claim: &str, #[case] cause: &str) {
    let error = outcome("logistic", claim).unwrap_err();
    assert!(error.contains(cause), "{error}");
}
