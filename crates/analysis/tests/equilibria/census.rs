use approx::assert_relative_eq;
use lagproof_analysis::equilibria::{Census, Equilibria, Region};
use lagproof_model::Interval;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

fn census(equations: &[(&str, &str)], region: Region) -> Census {
    Equilibria::new(crate::scope(equations, &[]).system()).unwrap().find(&[], region)
}

const GOMPERTZ: [(&str, &str); 2] =
    [("x'", "2*x*ln(3/x) - x*y/(12*y + x)"), ("y'", "y*(4*x(t - 2)/(12*y(t - 2) + x(t - 2)) - 1)")];

/// The expected points are closed forms, except where a comment says otherwise.
#[rstest]
#[case::logistic(&[("x'", "x*(1 - x(t - 1))")], Region::All, &[vec![0.0], vec![1.0]])]
#[case::negative(&[("x'", "x(t - 1)^2 - 4")], Region::All, &[vec![-2.0], vec![2.0]])]
#[case::none(&[("x'", "1 + x^2")], Region::All, &[])]
#[case::double(&[("x'", "(x^2 - 2)^2")], Region::Positive, &[vec![2_f64.sqrt()]])]
#[case::close(&[("x'", "(x - 1)*(x - 1.000001)")], Region::Positive, &[vec![1.0], vec![1.000001]])]
#[case::pole(&[("x'", "(x^2 - 1)/(x - 1) - 2")], Region::All, &[])]
#[case::nicholson(&[("x'", "8*x(t - 1)*exp(-x(t - 1)) - x")], Region::All, &[vec![0.0], vec![8_f64.ln()]])]
#[case::hill(&[("x'", "3*x(t - 2)/(1 + x(t - 2)^9.65) - x")], Region::NonNegative, &[vec![0.0], vec![2_f64.powf(1.0 / 9.65)]])]
#[case::kernel(&[("x'", "x*(3 - memory(x, 2, 3) - window(x^2, 1)*2)")], Region::Positive, &[vec![1.0]])]
#[case::gompertz(&GOMPERTZ, Region::NonNegative, &[vec![0.0, 0.0], vec![3.0 * (-1.0_f64 / 32.0).exp(), 0.75 * (-1.0_f64 / 32.0).exp()], vec![3.0, 0.0]])]
#[case::scaled(&[("x'", "x*(1 - x/1e12 - 1e9*y)"), ("y'", "y*(x^2/2e20 - 1)")], Region::Positive, &[vec![2e20_f64.sqrt(), 1e-9 - 2e20_f64.sqrt() * 1e-21]])]
#[case::circle(&[("x'", "x^2 + y^2 - 5"), ("y'", "x^2 - y^2 - 3")], Region::All, &[vec![-2.0, -1.0], vec![-2.0, 1.0], vec![2.0, -1.0], vec![2.0, 1.0]])]
#[case::threshold(&[("x'", "x*(1 - x - y)"), ("y'", "y*(x - 1)")], Region::Positive, &[])]
// The root of x = 2 tanh x, by mpmath.
#[case::neurons(&[("x'", "tanh(x) + tanh(y(t - 1)) - x"), ("y'", "tanh(y) + tanh(x(t - 1)) - y")], Region::All, &[vec![-1.915008048154537; 2], vec![0.0; 2], vec![1.915008048154537; 2]])]
fn finds_every_equilibrium(
    #[case] equations: &[(&str, &str)],
    #[case] region: Region,
    #[case] expected: &[Vec<f64>],
) {
    let census = census(equations, region);
    assert!(census.complete && census.found.len() == expected.len(), "{census:?}");
    for (found, expected) in census.found.iter().zip(expected) {
        assert_relative_eq!(
            found.point()[..],
            expected[..],
            max_relative = 1e-12,
            epsilon = 1e-290
        );
    }
}

#[test]
fn rational_equilibria_are_exact() {
    let holling = [
        ("x'", "x*(3 - 53/9*x(t - 1) - x*y/(1 + x^2))"),
        ("y'", "y*(-1 + 70/9*x(t - 1)^2/(1 + x(t - 1)^2) - 4*y(t - 1))"),
    ];
    let census = census(&holling, Region::Positive);
    let text =
        |state: usize| census.found[0].exact[state].as_ref()?.as_number().map(ToString::to_string);
    assert!(census.complete && census.found.len() == 1);
    assert_eq!([text(0).unwrap(), text(1).unwrap()], ["1/2", "5/36"]);
}

#[rstest]
#[case::line(&[("x'", "y - x"), ("y'", "x - y")])]
#[case::endless(&[("x'", "sin(x)")])]
fn infinitely_many_are_never_counted(#[case] equations: &[(&str, &str)]) {
    assert!(!census(equations, Region::Positive).complete);
}

#[test]
fn saturating_terms_bound_the_search() {
    let cowan = [
        ("u'", "1/(1 + exp(2 - 10*u(t - 1) + 10*v(t - 1))) - u"),
        ("v'", "1/(1 + exp(6 - 10*u(t - 1) - 2*v(t - 1))) - v"),
    ];
    let census = census(&cowan, Region::All);
    assert!(census.complete && census.found.len() == 1, "{census:?}");
}

#[rstest]
fn a_free_exponent_may_be_whole(
    #[values(1.0, 2.0, 9.65, 20.0)] n: f64,
    #[values(0.11, 0.2, 3.0)] b: f64,
) {
    let scope = crate::scope(&[("x'", "b*x(t - 1)/(1 + x(t - 1)^n) - x/10")], &["n", "b"]);
    let free = [n, b].map(Interval::point);
    let census = Equilibria::new(scope.system()).unwrap().find(&free, Region::Positive);
    assert!(census.complete, "{census:?}");
    assert_relative_eq!(
        census.found[0].point()[0],
        (10.0 * b - 1.0).powf(1.0 / n),
        max_relative = 1e-12
    );
}

#[test]
fn a_guess_that_lacks_a_state_finds_nothing() {
    let equilibria = Equilibria::new(crate::scope(&GOMPERTZ, &[]).system()).unwrap();
    assert!(equilibria.near(&[], &[3.0]).is_none());
}

#[test]
fn twenty_states_are_solved() {
    let equation = |i: usize| {
        let next = (i + 1) % 20;
        (format!("x{i}'"), format!("x{i}*(3 - 2*x{i} - x{next}(t - 1)/(1 + x{next})*2)"))
    };
    let equations: Vec<_> = (0..20).map(equation).collect();
    let equations: Vec<_> = equations.iter().map(|(x, f)| (x.as_str(), f.as_str())).collect();
    let census = census(&equations, Region::Positive);
    assert_relative_eq!(census.found[0].point()[..], [1.0; 20][..], max_relative = 1e-12);
}

#[test]
fn a_dense_network_of_hill_terms_has_one_equilibrium() {
    let term = |j: usize| format!("x{j}(t - 1)^2/(1 + x{j}(t - 1)^2)");
    let sum = (0..12).map(term).collect::<Vec<_>>().join(" + ");
    let equations: Vec<_> =
        (0..12).map(|i| (format!("x{i}'"), format!("3/4 - x{i} + ({sum})/24"))).collect();
    let equations: Vec<_> = equations.iter().map(|(x, f)| (x.as_str(), f.as_str())).collect();
    let census = census(&equations, Region::Positive);
    assert!(census.complete && census.found.len() == 1);
    assert_relative_eq!(census.found[0].point()[..], [1.0; 12][..], max_relative = 1e-12);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn free_variables_give_the_closed_form(r in 0.1..10.0_f64, size in -8.0..8.0_f64, d in 0.1..3.0_f64) {
        let equations = [("x'", "r*x*(1 - x/K) - x*y"), ("y'", "y*(x(t - 1)/K - d)")];
        let scope = crate::scope(&equations, &["r", "K", "d"]);
        let capacity = 10_f64.powf(size);
        let free = [r, capacity, d].map(Interval::point);
        let census = Equilibria::new(scope.system()).unwrap().find(&free, Region::Positive);
        prop_assert!(census.complete && census.found.len() == usize::from(d < 1.0));
        for found in census.found {
            assert_relative_eq!(found.point()[..], [d * capacity, r * (1.0 - d)][..], max_relative = 1e-10);
        }
    }
}
