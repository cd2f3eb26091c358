use lagproof_solver::{Options, Problem, Solver};
use rstest::rstest;

use crate::problems::{METHODS, by_steps};

/// `x' = rate * (the sum of x at each lag)`, with history 1.
fn linear(rate: f64, lags: &[f64]) -> Problem<'static> {
    let count = lags.len();
    let problem = Problem::new(1, move |at, rates| {
        rates[0] = rate * (0..count).map(|delay| at.delayed(delay, 0)).sum::<f64>();
    });
    lags.iter().fold(problem.history(|_, _| 1.0), |problem, &lag| problem.delay(lag))
}

/// The values are exact, by the method of steps; for the tiny delays, by the dominant root.
#[rstest]
#[case::zero_among_others(-1.0, &[0.0, 1.0], 1.0, 2.0 / std::f64::consts::E - 1.0)]
#[case::far_below_the_step(-1.0, &[1e-3], 10.0, 4.49475400286e-5)]
#[case::a_millionth(-1.0, &[1e-6], 10.0, 4.53994757648e-5)]
#[case::long_look_back(0.1, &[40.0], 167.5, by_steps(0.1, 40.0, 167.5))]
fn extreme_delays_take_few_steps(
    #[case] rate: f64,
    #[case] lags: &[f64],
    #[case] end: f64,
    #[case] exact: f64,
) {
    for method in METHODS {
        let options = Options::default().tolerance(1e-10).method(method);
        let mut solver = Solver::new(linear(rate, lags), options).unwrap();
        solver.advance_to(end).unwrap();
        assert!((solver.value(0) / exact - 1.0).abs() < 1e-9, "{method:?}: {}", solver.value(0));
        assert!(solver.work().steps < 150, "{method:?}: {:?}", solver.work());
    }
}

#[test]
fn breaking_points_that_differ_by_rounding_make_no_tiny_step() {
    let mut solver = Solver::new(linear(-0.3, &[0.1, 0.2, 4.0]), Options::default()).unwrap();
    while solver.time() < 40.0 {
        solver.step(40.0).unwrap();
        assert!(solver.time() - solver.previous_time() > 1e-3, "at {}", solver.time());
    }
    assert!(solver.work().steps < 500);
}

#[test]
fn a_long_run_keeps_a_past_of_bounded_length() {
    let problem = Problem::new(1, |at, rates| rates[0] = 2.0 * (1.0 - at.delayed(0, 0)));
    let problem = problem.delay(1.0).history(|_, _| 0.5).logarithmic(0);
    let mut solver = Solver::new(problem, Options::default()).unwrap();
    for end in [100.0, 1000.0, 10_000.0] {
        solver.advance_to(end).unwrap();
        assert!((1.0..30.0).contains(&(end - solver.earliest_time())));
    }
}

/// Each state is made to be `2 + sin(t + its index)`, and is pulled off it by any wrong look-up.
#[test]
fn twenty_states_read_ten_delays() {
    let exact = |state: usize, time: f64| 2.0 + (time + state as f64).sin();
    let lag = |delay: usize| (2.0 + delay as f64).sqrt().ln();
    for method in METHODS {
        let problem = Problem::new(20, move |at, rates| {
            for (state, rate) in rates.iter_mut().enumerate() {
                let (other, delay) = ((state + 7) % 20, state % 10);
                let gap = at.delayed(delay, other) - exact(other, at.time() - lag(delay));
                *rate = (at.time() + state as f64).cos() - 0.3 * gap;
            }
        });
        let problem = (0..10).fold(problem.history(exact), |all, delay| all.delay(lag(delay)));
        let mut solver = Solver::new(problem, Options::default().method(method)).unwrap();
        solver.advance_to(10.0).unwrap();
        assert!((0..20).all(|state| (solver.value(state) - exact(state, 10.0)).abs() < 1e-8));
    }
}

#[test]
fn a_brief_pulse_is_not_stepped_over() {
    let problem = Problem::new(1, |at, rates| rates[0] = f64::from(at.side(0) > 0.0))
        .switch(|at| 1e-6 - (at.time() - 7.0).powi(2));
    let mut solver = Solver::new(problem, Options::default()).unwrap();
    solver.advance_to(20.0).unwrap();
    assert!((solver.value(0) - 2e-3).abs() < 1e-12);
}
