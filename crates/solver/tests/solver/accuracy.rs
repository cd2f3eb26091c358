use lagproof_solver::{Method, Options, Problem, Solver};
use rstest::rstest;

use crate::problems::{ALL, METHODS, SINE};

#[rstest]
fn the_error_follows_the_tolerance(#[values(1e-4, 1e-6, 1e-8, 1e-10, 1e-12)] tolerance: f64) {
    for exact in &ALL {
        for method in METHODS {
            let error = exact.run(Options::default().tolerance(tolerance).method(method)).error;
            assert!(error < 3.0 * tolerance, "{} by {method:?}: {error:e}", exact.name);
        }
    }
}

/// With a loose tolerance the longest step sets every step. Dense output is part of the error.
#[rstest]
#[case(Method::Explicit, 8.0)]
#[case(Method::Second, 7.0)]
#[case(Method::Implicit, 8.0)]
fn halving_the_step_shows_the_order(#[case] method: Method, #[case] order: f64) {
    let error = |parts: f64| {
        let step = std::f64::consts::FRAC_PI_2 / parts;
        SINE.run(Options::default().tolerance(0.5).method(method).max_step(step)).error
    };
    let observed = (error(2.0) / error(8.0)).log2() / 2.0;
    assert!((observed - order).abs() < 0.6, "order {observed}");
}

#[test]
fn a_small_state_keeps_its_relative_accuracy_beside_a_large_one() {
    for method in METHODS {
        let problem = Problem::new(2, |at, rates| {
            rates[0] = -0.001 * at.state(0);
            rates[1] = 3.0 * (3.0 * at.time()).cos() * at.state(1);
        });
        let options = Options::default().method(method);
        let mut solver = Solver::new(problem.initial([1e6, 1e-12]), options).unwrap();
        solver.advance_to(10.0).unwrap();
        assert!((solver.value(1) / (1e-12 * 30_f64.sin().exp()) - 1.0).abs() < 1e-8);
    }
}

#[test]
fn a_population_near_zero_recovers() {
    for method in METHODS {
        let problem = Problem::new(1, |at, rates| rates[0] = 5.0 * (1.0 - at.delayed(0, 0)))
            .delay(1.0)
            .history(|_, _| 0.5)
            .logarithmic(0);
        let options = Options::default().tolerance(1e-10).method(method);
        let mut solver = Solver::new(problem, options).unwrap();
        // From an independent fixed-step computation, to the digits shown.
        for (time, logarithm) in [(10.0, -133.460523), (40.0, -137.251533)] {
            solver.advance_to(time).unwrap();
            assert!((solver.ln_value(0) - logarithm).abs() < 1e-6, "{method:?} at {time}");
            assert!(solver.value(0) > 0.0);
        }
    }
}

/// Near rest `y` is tiny and its rate is mostly the rounding of `x`, which no step can shrink.
#[test]
fn rounding_in_a_rate_does_not_stall_a_damped_oscillator() {
    for method in METHODS {
        let problem = Problem::new(2, |at, rates| {
            rates[0] = at.state(1);
            rates[1] = 3.0 - 2.0 * at.state(0) - at.state(1);
        });
        let options = Options::default().tolerance(1e-12).method(method).max_steps(2000);
        let mut solver = Solver::new(problem.initial([0.0, 0.0]), options).unwrap();
        solver.advance_to(200.0).unwrap();
        assert!((solver.value(0) - 1.5).abs() < 1e-12);
    }
}
