//! A compiled system as the solver sees it.

use std::sync::Arc;

use lagproof_model::{Registers, Tape};
use lagproof_solver::{Equation, Layout, Point};

use super::past::Past;
use super::program::Program;
use super::wide::Wide;

/// Below this logarithm, a product of two populations is near underflow.
const DEEP: f64 = -300.0;

pub(super) struct Compiled<'a> {
    pub program: Arc<Program>,
    pub past: Past<'a>,
    /// The inputs at which a rate last had no finite value.
    pub fault: Option<Vec<f64>>,
    layout: Layout,
    /// The coordinate of each state whose history is constant.
    flat_history: Vec<Option<f64>>,
    inputs: Vec<f64>,
    rates: Registers<f64>,
    lags: Vec<Registers<f64>>,
    switches: Registers<f64>,
    jacobian: Option<(Registers<f64>, Vec<f64>)>,
}

impl<'a> Compiled<'a> {
    pub(super) fn new(
        program: Arc<Program>,
        mut layout: Layout,
        past: Past<'a>,
        constants: &[f64],
    ) -> Self {
        layout.switches = program.switch_count;
        layout.history_switches = past.switch_count();
        let delayed: usize = layout.delays.iter().map(|delay| delay.states.len()).sum();
        let mut inputs = vec![0.0; 1 + layout.initial.len() + delayed + layout.switches];
        inputs.extend(constants);
        let mut flat_history = vec![None; layout.initial.len()];
        for &state in layout.delays.iter().flat_map(|delay| &delay.states) {
            flat_history[state] = past
                .is_constant(state)
                .then(|| past.coordinate(state, layout.start, layout.scales[state]));
        }
        Self {
            rates: program.rates.registers(),
            lags: program.lags.iter().map(Tape::registers).collect(),
            switches: program.switches.registers(),
            jacobian: None,
            program,
            past,
            fault: None,
            layout,
            flat_history,
            inputs,
        }
    }

    /// Stores the arguments, and tells whether `f64` has too little range for them.
    #[inline]
    fn load(&mut self, at: &Point<'_>) -> bool {
        self.inputs[0] = at.time;
        let (state, rest) = self.inputs[1..].split_at_mut(at.state.len());
        let (delayed, rest) = rest.split_at_mut(at.delayed.len());
        state.copy_from_slice(at.state);
        delayed.copy_from_slice(at.delayed);
        rest[..at.sides.len()].copy_from_slice(at.sides);
        self.program.minds_underflow && is_deep(at)
    }
}

fn is_deep(at: &Point<'_>) -> bool {
    at.state.iter().chain(at.delayed).any(|&coordinate| coordinate < DEEP)
}

/// Evaluates in `f64` unless that is known to fall short, and else, or if that fails, with a wide
/// exponent. Returns whether all outputs are finite.
#[inline]
fn evaluate(
    tape: &Tape,
    registers: &mut Registers<f64>,
    inputs: &[f64],
    needs_range: bool,
    outputs: &mut [f64],
) -> bool {
    if !needs_range {
        tape.run(inputs, registers);
        outputs.iter_mut().zip(tape.outputs(registers)).for_each(|(slot, value)| *slot = value);
        if outputs.iter().all(|value| value.is_finite()) {
            return true;
        }
    }
    evaluate_widely(tape, inputs, outputs, Wide::to_f64)
}

#[cold]
fn evaluate_widely(
    tape: &Tape,
    inputs: &[f64],
    outputs: &mut [f64],
    narrow: fn(Wide) -> f64,
) -> bool {
    let inputs: Vec<Wide> = inputs.iter().map(|&value| value.into()).collect();
    outputs.iter_mut().zip(tape.eval(&inputs)).for_each(|(slot, value)| *slot = narrow(value));
    outputs.iter().all(|value| value.is_finite())
}

impl Equation for Compiled<'_> {
    fn layout(&mut self) -> Layout {
        self.layout.clone()
    }

    #[inline]
    fn rates(&mut self, at: &Point<'_>, rates: &mut [f64]) {
        let needs_range = self.load(at);
        let is_finite =
            evaluate(&self.program.rates, &mut self.rates, &self.inputs, needs_range, rates);
        // Once one stage fails, the later ones get NaN states, which say nothing of the cause.
        if !is_finite && at.state.iter().all(|coordinate| coordinate.is_finite()) {
            self.fault = Some(self.inputs.clone());
        }
    }

    fn history(&mut self, state: usize, time: f64) -> f64 {
        self.flat_history[state]
            .unwrap_or_else(|| self.past.coordinate(state, time, self.layout.scales[state]))
    }

    fn lag(&mut self, delay: usize, at: &Point<'_>) -> f64 {
        let (needs_range, mut lag) = (self.load(at), [0.0]);
        let tape = &self.program.lags[delay];
        evaluate(tape, &mut self.lags[delay], &self.inputs, needs_range, &mut lag);
        lag[0]
    }

    fn switches(&mut self, at: &Point<'_>, values: &mut [f64]) {
        self.load(at);
        if is_deep(at) {
            evaluate_widely(
                &self.program.switches,
                &self.inputs,
                values,
                Wide::to_f64_keeping_sign,
            );
        } else {
            evaluate(&self.program.switches, &mut self.switches, &self.inputs, false, values);
        }
    }

    fn history_switches(&mut self, time: f64, values: &mut [f64]) {
        values.copy_from_slice(&self.past.switches(time));
    }

    fn jacobian(&mut self, at: &Point<'_>, matrix: &mut [f64]) -> bool {
        let needs_range = self.load(at);
        let jacobian = self.program.jacobian();
        let (registers, entries) = (self.jacobian)
            .get_or_insert_with(|| (jacobian.tape.registers(), vec![0.0; jacobian.places.len()]));
        evaluate(&jacobian.tape, registers, &self.inputs, needs_range, entries);
        for (&place, &entry) in jacobian.places.iter().zip(entries.iter()) {
            matrix[place] = entry;
        }
        true
    }
}
