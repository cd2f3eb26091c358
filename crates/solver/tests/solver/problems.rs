//! Problems with exact solutions, and the one checker that they go through.

use std::f64::consts::{E, FRAC_PI_2};

use lagproof_solver::{Method, Options, Problem, Solver, Work};

pub(crate) const METHODS: [Method; 3] = [Method::Primary, Method::Second, Method::Implicit];

pub(crate) struct Exact {
    pub name: &'static str,
    pub problem: fn() -> Problem<'static>,
    pub end: f64,
    /// The first state, at any time up to the end.
    pub solution: fn(f64) -> f64,
}

pub(crate) struct Outcome {
    /// The largest error at 97 times across the run, relative where the solution exceeds 1.
    pub error: f64,
    pub work: Work,
}

impl Exact {
    pub(crate) fn run(&self, options: Options) -> Outcome {
        let mut solver = Solver::new((self.problem)(), options.keep(f64::INFINITY)).unwrap();
        let start = solver.time();
        solver.advance_to(self.end).unwrap_or_else(|error| panic!("{}: {error}", self.name));
        let error_at = |sample: u32| {
            let time = self.end - (self.end - start) * f64::from(sample) / 97.0;
            let exact = (self.solution)(time);
            (solver.value_at(0, time).unwrap() - exact).abs() / exact.abs().max(1.0)
        };
        Outcome { error: (0..97).map(error_at).fold(0.0, f64::max), work: solver.work() }
    }
}

/// The solution of `x' = rate * x(t - lag)` with history 1, by the method of steps.
pub(crate) fn by_steps(rate: f64, lag: f64, time: f64) -> f64 {
    let term = |k: i32| {
        let span = time - f64::from(k - 1) * lag;
        (1..=k).map(|factor| rate * span / f64::from(factor)).product::<f64>()
    };
    (0..=(time / lag) as i32 + 1).map(term).sum()
}

/// The solution of `x' = -x(t/2)` with `x(0) = 1`, by its power series.
fn pantograph(time: f64) -> f64 {
    let terms = (0..40).scan(1.0, |term, k| {
        let current = *term;
        *term *= -time / (2_f64.powi(k) * f64::from(k + 1));
        Some(current)
    });
    terms.sum()
}

pub(crate) const SINE: Exact = Exact {
    name: "smooth delay",
    problem: || {
        Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0))
            .delay(FRAC_PI_2)
            .history(|_, time| time.cos())
    },
    end: 8.0 * FRAC_PI_2,
    solution: f64::cos,
};

pub(crate) const ALL: [Exact; 9] = [
    SINE,
    Exact {
        name: "ordinary",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = at.state(0) * (1.0 - at.state(0))).initial([0.1])
        },
        end: 10.0,
        solution: |time| 1.0 / (1.0 + 9.0 * (-time).exp()),
    },
    Exact {
        name: "breaking points",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0)).delay(1.0).history(|_, _| 1.0)
        },
        end: 10.0,
        solution: |time| by_steps(-1.0, 1.0, time),
    },
    Exact {
        name: "initial apart from history",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0)).delay(1.0).initial([1.0])
        },
        end: 10.0,
        solution: |time| by_steps(-1.0, 1.0, (time - 1.0).max(0.0)),
    },
    Exact {
        name: "jump in the history",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0))
                .delay(1.0)
                .history(|_, time| if time < -0.3 { 0.0 } else { 1.0 })
                .history_jump(-0.3)
        },
        end: 10.0,
        solution: |time| if time < 0.7 { 1.0 } else { by_steps(-1.0, 1.0, time - 0.7) },
    },
    Exact {
        name: "vanishing delay",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = -at.delayed(0, 0))
                .variable_delay(|at| 0.5 * at.time())
                .initial([1.0])
        },
        end: 10.0,
        solution: pantograph,
    },
    Exact {
        // y' = y * y(ln y)/t from t = 1, by the method of steps; it breaks at e and e^2.
        name: "state-dependent delay",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = at.state(0) * at.delayed(0, 0) / at.time())
                .variable_delay(|at| at.time() - at.state(0).ln())
                .history(|_, _| 1.0)
                .start(1.0)
        },
        end: 10.0,
        solution: |time| match time {
            _ if time <= E => time,
            _ if time <= E * E => (time / E).exp(),
            _ => (E / (3.0 - time.ln())).powf(E),
        },
    },
    Exact {
        name: "switch",
        problem: || {
            Problem::new(1, |at, rates| rates[0] = -at.side(0))
                .delay(1.0)
                .switch(|at| at.delayed(0, 0))
                .history(|_, _| 1.0)
        },
        end: 20.0,
        solution: |time| ((time % 4.0) - 2.0).abs() - 1.0,
    },
    Exact {
        name: "stiff with delay",
        problem: || {
            Problem::new(1, |at, rates| {
                rates[0] = -1e6 * (at.state(0) - at.time().cos()) - at.delayed(0, 0);
            })
            .delay(FRAC_PI_2)
            .history(|_, time| time.cos())
        },
        end: 10.0,
        solution: f64::cos,
    },
];
