//! Values of a solution with an estimate of their error.
//!
//! The best run is compared with two at looser tolerances and with one by the second method. The
//! looser runs also start a few roundings above and below the data, so a solution that rounding
//! alone throws off an unstable state is not believed.

use lagproof_solver::{Method, Options, Work};

use super::{History, Run, Simulation, SimulationError};

/// Runs that differ by more than this share of a state's size say nothing of the error.
const AGREEMENT: f64 = 1e-3;

/// The rounding that any long sum of steps has, relative to the value.
const ROUNDING: f64 = 1e-13;

/// One of the runs that an estimate is made from.
struct Attempt {
    method: Method,
    tolerance: f64,
    /// The factor on the history.
    nudge: f64,
    /// The error of the best run is taken to be at least this times its distance from this one.
    weight: f64,
}

const ATTEMPTS: [Attempt; 4] = [
    Attempt { method: Method::Primary, tolerance: 1e-12, nudge: 1.0, weight: 0.0 },
    Attempt { method: Method::Second, tolerance: 1e-12, nudge: 1.0, weight: 3.0 },
    Attempt { method: Method::Primary, tolerance: 1e-11, nudge: 1.0 + 8e-15, weight: 1.0 },
    Attempt { method: Method::Primary, tolerance: 1e-10, nudge: 1.0 - 8e-15, weight: 0.1 },
];

/// One state at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The value by the primary method, at the tightest tolerance.
    pub value: f64,
    /// An estimate, not a bound, of its distance from the truth.
    pub error: f64,
    /// The value by the second method.
    pub second: f64,
}

/// The visible states at one time, and the largest that each has been.
struct Reading {
    values: Vec<f64>,
    sizes: Vec<f64>,
}

impl Simulation {
    /// The visible states at each of `times`, in any order, and the work that they took. Each of
    /// the four runs may try `max_steps` steps.
    pub fn estimate(
        &self,
        constants: &[f64],
        times: &[f64],
        max_steps: u64,
    ) -> (Vec<Result<Vec<Estimate>, SimulationError>>, Work) {
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
        let states = self.system.states().len();
        let mut readings: Vec<Vec<_>> = times.iter().map(|_| Vec::new()).collect();
        let mut work = Work::default();
        for attempt in &ATTEMPTS {
            let history = (0..states).fold(History::own(), |all, at| all.scaled(at, attempt.nudge));
            let options = Options::default().method(attempt.method).tolerance(attempt.tolerance);
            let mut run = match self.start_from(constants, history, options.max_steps(max_steps)) {
                Ok(run) => run,
                Err(error) => return (vec![Err(error); times.len()], work),
            };
            let mut sizes: Vec<f64> = (0..states).map(|state| run.value(state).abs()).collect();
            for &index in &order {
                readings[index].push(read(&mut run, times[index], attempt.tolerance, &mut sizes));
            }
            work += run.work();
            // Where the best run fails, its error is the answer.
            if readings.iter().all(|readings| readings[0].is_err()) {
                break;
            }
        }
        (
            readings
                .into_iter()
                .zip(times)
                .map(|(readings, &time)| combine(readings, time))
                .collect(),
            work,
        )
    }
}

fn read(
    run: &mut Run<'_>,
    time: f64,
    tolerance: f64,
    sizes: &mut [f64],
) -> Result<Reading, SimulationError> {
    if time.is_nan() || time < run.start_time() {
        return Err(SimulationError::BeforeStart { time, start: run.start_time() });
    }
    while run.time() < time {
        match run.step(time) {
            Ok(()) => run.check_range(run.time())?,
            // The time asked for may be the very last, which no run finds exactly.
            Err(error) if ends_at(&error, time, tolerance) => break,
            Err(error) => return Err(error),
        }
        for (state, size) in sizes.iter_mut().enumerate() {
            *size = size.max(run.value(state).abs());
        }
    }
    run.check_range(run.time())?;
    let values = (0..sizes.len()).map(|state| run.value(state)).collect();
    Ok(Reading { values, sizes: sizes.to_vec() })
}

fn ends_at(error: &SimulationError, time: f64, tolerance: f64) -> bool {
    !matches!(error, SimulationError::BlowUp { .. })
        && error.end_of_solution().is_some_and(|end| time - end <= tolerance * time.abs())
}

fn combine(
    readings: Vec<Result<Reading, SimulationError>>,
    time: f64,
) -> Result<Vec<Estimate>, SimulationError> {
    let mut usable = Vec::new();
    for reading in readings {
        usable.push(reading.map_err(|error| match error.end_of_solution() {
            Some(_) if !usable.is_empty() => SimulationError::NoConvergence { time },
            _ => error,
        })?);
    }
    let best = &usable[0];
    let estimate = |(state, &value): (usize, &f64)| {
        let mut error = ROUNDING * value.abs() + f64::MIN_POSITIVE;
        for (reading, attempt) in usable.iter().zip(&ATTEMPTS) {
            let distance = (reading.values[state] - value).abs();
            if distance > AGREEMENT * best.sizes[state] {
                return Err(SimulationError::NoConvergence { time });
            }
            error = error.max(attempt.weight * distance);
        }
        Ok(Estimate { value, error, second: usable[1].values[state] })
    };
    best.values.iter().enumerate().map(estimate).collect()
}
