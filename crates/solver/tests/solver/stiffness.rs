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
