use lagproof_solver::{Options, Problem, SolveError, Solver};

use crate::problems::METHODS;

/// The error that each method meets on the way to a distant time, and the solver that met it.
fn failures(
    problem: fn() -> Problem<'static>,
) -> impl Iterator<Item = (SolveError, Solver<Problem<'static>>)> {
    METHODS.into_iter().map(move |method| {
        let options = Options::default().tolerance(1e-10).method(method);
        let mut solver = Solver::new(problem(), options).unwrap();
        (solver.advance_to(1e9).unwrap_err(), solver)
    })
}

#[test]
fn a_pole_is_a_blow_up() {
    let problem = || Problem::new(1, |at, rates| rates[0] = at.state(0).powi(2)).initial([1.0]);
    for (error, solver) in failures(problem) {
        assert!(matches!(error, SolveError::BlowUp { state: 0, .. }), "{error}");
        assert!((solver.time() - 1.0).abs() < 1e-8);
    }
}

#[test]
fn a_formula_is_followed_to_the_edge_of_its_domain() {
    let problem = || {
        Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0).sqrt())
            .delay(1.0)
            .history(|_, _| 1.0)
    };
    for (error, solver) in failures(problem) {
        assert!(matches!(error, SolveError::NotFinite { state: 0, .. }), "{error}");
        assert!((solver.time() - 2.0).abs() < 1e-9);
        assert!((solver.value(0) + 2.0 / 3.0).abs() < 1e-9);
    }
}

/// Exact, by the method of steps: the argument comes back to the jump and can leave on neither side.
#[test]
fn a_solution_caught_on_a_jump_ends() {
    let problem = || {
        Problem::new(1, |at, rates| rates[0] = 5.0 - at.delayed(0, 0))
            .variable_delay(|at| 2.0 + at.state(0).powi(2))
            .history(|_, time| if time < -1.0 { 4.5 } else { -0.5 })
            .history_jump(-1.0)
    };
    for (error, solver) in failures(problem) {
        assert!(matches!(error, SolveError::SolutionEnds { .. }), "{error}");
        assert!((solver.time() - 125.0 / 121.0).abs() < 1e-9);
        assert!((solver.value(0) - 2.0 / 11.0).abs() < 1e-9);
    }
}

#[test]
fn a_delay_that_turns_negative_is_refused_when_it_does() {
    let problem = || {
        Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0))
            .variable_delay(|at| 3.0 - at.time())
            .history(|_, _| 1.0)
    };
    for (error, solver) in failures(problem) {
        assert!(matches!(error, SolveError::AdvancedArgument { delay: 0, .. }), "{error}");
        assert!((solver.time() - 3.0).abs() < 1e-6);
    }
}

#[test]
fn a_spent_budget_can_be_raised() {
    let problem = Problem::new(1, |at, rates| rates[0] = at.time().cos());
    let mut solver = Solver::new(problem, Options::default().max_steps(10)).unwrap();
    assert!(matches!(solver.advance_to(100.0), Err(SolveError::StepBudget { steps: 10, .. })));
    solver.set_max_steps(10_000);
    solver.advance_to(100.0).unwrap();
    assert!((solver.value(0) - 100_f64.sin()).abs() < 1e-8);
}

#[test]
fn bad_input_is_refused_at_once() {
    let still = || Problem::new(1, |_, rates| rates[0] = 0.0);
    let refusal = |problem, options| Solver::new(problem, options).err().unwrap();
    let options = Options::default();
    assert!(matches!(refusal(still(), options.tolerance(0.0)), SolveError::BadTolerance { .. }));
    assert!(matches!(refusal(still().delay(-1.0), options), SolveError::AdvancedArgument { .. }));
    assert!(matches!(refusal(still().initial([f64::NAN]), options), SolveError::NotFinite { .. }));
    assert!(matches!(
        refusal(still().initial([1.0, 2.0]), options),
        SolveError::UnknownState { .. }
    ));
}
