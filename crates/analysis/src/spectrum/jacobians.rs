//! The linear system at rest as one matrix per delay.

use lagproof_model::{Expr, System, Tape, Var};
use nalgebra::DMatrix;

/// The part `matrix*x(t - delay)` of a linear system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DelayedMatrix {
    /// How far back it looks.
    pub delay: f64,
    /// The derivatives of the rates, hidden states included.
    pub matrix: DMatrix<f64>,
}

/// The derivatives of [`System::rates`] at rest. The hidden state of a window gives them a root
/// at zero that the model does not have; [`Spectrum`](super::Spectrum) has no such root.
#[derive(Clone, Debug)]
pub struct Jacobians {
    size: usize,
    /// The state of each column on the tape.
    columns: Vec<usize>,
    /// For each state and then each lookup: its delay, and the derivative of every rate.
    tape: Tape,
}

impl Jacobians {
    /// Differentiates the rates. Delays that depend on the state are frozen.
    pub fn new(system: &System) -> Self {
        let size = system.rates().len();
        let present = (0..size).map(|state| (state, Var::State(state), Expr::from(0)));
        let past = system.lookups().iter().enumerate();
        let past = past.map(|(index, past)| (past.state, Var::Lookup(index), past.delay.clone()));
        let (mut columns, mut outputs) = (Vec::new(), Vec::new());
        for (state, var, delay) in present.chain(past) {
            columns.push(state);
            outputs.push(system.at_rest(&delay));
            outputs.extend(system.rates().iter().map(|rate| system.at_rest(&rate.derivative(var))));
        }
        Self { size, columns, tape: Tape::new(&outputs, &system.constants()) }
    }

    /// One matrix for each distinct delay, the first being that of delay 0.
    pub fn at(&self, constants: &[f64]) -> Vec<DelayedMatrix> {
        let mut parts: Vec<DelayedMatrix> = Vec::new();
        let values = self.tape.eval(constants);
        for (&state, column) in self.columns.iter().zip(values.chunks(self.size + 1)) {
            let delay = column[0];
            let place = parts.iter().position(|part| part.delay == delay).unwrap_or_else(|| {
                parts.push(DelayedMatrix { delay, matrix: DMatrix::zeros(self.size, self.size) });
                parts.len() - 1
            });
            for (row, slope) in column[1..].iter().enumerate() {
                parts[place].matrix[(row, state)] += slope;
            }
        }
        parts
    }
}
