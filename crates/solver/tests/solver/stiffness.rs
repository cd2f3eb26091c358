use lagproof_solver::{Method, Options, Problem, Solver};
use rstest::rstest;

/// Robertson's kinetics. The values are SciPy's Radau at a relative tolerance of 1e-12.
#[rstest]
fn a_stiff_system_is_handed_over(#[values(Method::Primary, Method::Second)] method: Method) {
    let problem = Problem::new(3, |at, rates| {
        let [a, b, c] = [0, 1, 2].map(|state| at.state(state));
        rates[0] = -0.04 * a + 1e4 * b * c;
        rates[2] = 3e7 * b * b;
        rates[1] = -rates[0] - rates[2];
    });
    let options = Options::default().method(method);
    let mut solver = Solver::new(problem.initial([1.0, 0.0, 0.0]), options).unwrap();
    solver.advance_to(1e8).unwrap();
    assert!(solver.is_stiff() && solver.work().steps < 1500, "{:?}", solver.work());
    for (state, reference) in [2.0824175122e-05, 8.3298414299e-11].into_iter().enumerate() {
        assert!((solver.value(state) / reference - 1.0).abs() < 1e-7);
    }
}

#[test]
fn the_explicit_method_returns_when_stiffness_has_passed() {
    let problem = Problem::new(1, |at, rates| {
        let time = at.time();
        rates[0] = -1e6 * (-time).exp() * (at.state(0) - 2.0 - time.sin()) + time.cos();
    });
    let mut solver = Solver::new(problem.initial([2.0]), Options::default()).unwrap();
    solver.advance_to(3.0).unwrap();
    assert!(solver.is_stiff());
    solver.advance_to(100.0).unwrap();
    assert!(!solver.is_stiff());
    assert!((solver.value(0) - 2.0 - 100_f64.sin()).abs() < 1e-7);
}

/// `x` follows `1 - y`, so `y' = -y (1 + y)/10000` but for terms of relative size 1e-4.
#[rstest]
fn a_slow_drift_is_not_held_to_the_length_of_a_delay(
    #[values(Method::Primary, Method::Second)] method: Method,
    #[values(1e-5, 1e-10)] tolerance: f64,
) {
    let problem = Problem::new(2, |at, rates| {
        rates[0] = 1.0 - at.delayed(0, 0) - at.state(1);
        rates[1] = 1e-4 * (at.state(0) - 2.0);
    });
    let problem =
        problem.delay(1.0).history(|state, _| [1.0, 0.1][state]).logarithmic(0).logarithmic(1);
    let mut solver =
        Solver::new(problem, Options::default().tolerance(tolerance).method(method)).unwrap();
    solver.advance_to(1e5).unwrap();
    assert!((solver.ln_value(1) + (11.0 * 10_f64.exp() - 1.0).ln()).abs() < 1e-3);
    assert!(solver.work().steps < 400, "{:?}", solver.work());
}

/// `x(t)` plus its integral over the last delay is conserved, which fixes the limit.
#[rstest]
fn a_constant_solution_is_not_held_to_the_length_of_a_delay(#[values(1e-5, 1e-10)] tolerance: f64) {
    let problem = Problem::new(1, |at, rates| rates[0] = at.delayed(0, 0) - at.state(0));
    let problem = problem.delay(1.0).history(|_, time| 2.0 + time);
    let mut solver = Solver::new(problem, Options::default().tolerance(tolerance)).unwrap();
    solver.advance_to(1e5).unwrap();
    assert!((solver.value(0) - 1.75).abs() < 10.0 * tolerance);
    assert!(solver.work().steps < 400, "{:?}", solver.work());
}
