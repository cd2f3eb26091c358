//! Three models to solve; peers/ holds the same three for the other solvers.

use lagproof_analysis::simulation::{Options, Simulation};

use crate::workloads::scope;

pub(crate) struct Solution {
    pub name: &'static str,
    states: &'static [[&'static str; 3]],
    end: f64,
}

pub(crate) const SOLUTIONS: [Solution; 3] = [
    Solution {
        name: "holling",
        states: &[
            ["x", "x*(3 - 53/9*x(t - 0.6) - x*y/(1 + x^2))", "0.06"],
            ["y", "y*(-1 + 70/9*x(t - 1)^2/(1 + x(t - 1)^2) - 4*y(t - 0.6))", "0.06"],
        ],
        end: 200.0,
    },
    Solution {
        name: "gompertz",
        states: &[
            ["x", "2*x*ln(3/x) - x*y/(12*y + x)", "2.5"],
            ["y", "y*(4*x(t - 2.5)/(12*y(t - 2.5) + x(t - 2.5)) - 1)", "0.5"],
        ],
        end: 500.0,
    },
    Solution {
        name: "mackey-glass",
        states: &[["x", "0.2*x(t - 17)/(1 + x(t - 17)^10) - 0.1*x", "1.2"]],
        end: 500.0,
    },
];

impl Solution {
    /// Parses, compiles and solves the model, and returns the states at the end.
    pub(crate) fn solve(&self, tolerance: f64) -> Vec<f64> {
        let simulation = Simulation::new(scope(self.states).system());
        let mut run =
            simulation.start(&[], Options::default().tolerance(tolerance)).expect("a start");
        run.advance_to(self.end).expect("a solution");
        (0..self.states.len()).map(|state| run.value(state)).collect()
    }
}
