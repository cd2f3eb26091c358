//! The equations, compiled to be bounded on boxes.

use lagproof_kernel::operators::Slopes;
use lagproof_model::{Expr, Interval, Kernel, System, Tape, Var};

use super::trace::Trace;

/// Times so late that a forcing which fades has gone.
pub(super) const LATE: Interval = Interval::new(1e300, f64::INFINITY);

/// A rate reads *slots*: the present value of each state, then each lookup.
pub(super) struct Rates {
    /// The state that each slot holds.
    pub slots: Vec<usize>,
    /// One for each state, hidden ones too.
    pub rows: Vec<Row>,
    /// The slots, the time and the constants.
    pub variables: Vec<Var>,
    /// The delay of each slot.
    delays: Tape,
}

/// A state's rate; or for a window, whose rate leaves a constant free, what it averages.
pub(super) struct Row {
    pub formula: Expr,
    /// The length of the window, if it is one.
    pub width: Option<Tape>,
    /// The slots that the formula uses.
    pub reads: Vec<usize>,
    pub bounds: Slopes,
    /// The formula over the state, if that is a factor of it.
    pub per_capita: Option<Slopes>,
    /// The formula, its derivative by time, and that by each slot that it reads.
    jet: Tape,
}

/// Bounds on a row's formula and derivatives over a box.
pub(super) struct Jet {
    pub value: Interval,
    pub drift: Interval,
    /// In the order of [`Row::reads`].
    pub slopes: Vec<Interval>,
}

impl Jet {
    /// Whether the formula is Lipschitz in the states, as the mean value theorem needs.
    pub(super) fn is_lipschitz(&self) -> bool {
        self.value.is_continuous() && self.slopes.iter().all(|slope| slope.is_defined())
    }
}

impl Row {
    pub(super) fn jet(&self, inputs: &[Interval]) -> Jet {
        let mut values = self.jet.eval(inputs);
        Jet { slopes: values.split_off(2), value: values[0], drift: values[1] }
    }
}

impl Rates {
    pub(super) fn new(system: &System) -> Self {
        let (states, lookups) = (0..system.rates().len(), system.lookups());
        let slots: Vec<usize> = states.clone().chain(lookups.iter().map(|it| it.state)).collect();
        let moving = states.clone().map(Var::State).chain((0..lookups.len()).map(Var::Lookup));
        let variables: Vec<Var> = moving.chain([Var::Time]).chain(system.constants()).collect();
        let compile = |formula: &Expr| Slopes::new(formula, &variables, slots.len() + 1);
        let row = |state: usize| {
            let kernel = state.checked_sub(system.states().len()).map(|i| &system.kernels()[i]);
            let (formula, width) = match kernel {
                Some(Kernel::Window { integrand, width }) => (integrand, Some(width)),
                _ => (&system.rates()[state], None),
            };
            let used = formula.variables();
            let reads: Vec<_> =
                (0..slots.len()).filter(|&i| used.contains(&variables[i])).collect();
            let by = [Var::Time].into_iter().chain(reads.iter().map(|&slot| variables[slot]));
            let jet = [formula.clone()].into_iter().chain(by.map(|var| formula.derivative(var)));
            Row {
                formula: formula.clone(),
                width: width.map(|width| Tape::new(std::slice::from_ref(width), &variables)),
                bounds: compile(formula),
                per_capita: system.per_capita_rate(state).as_ref().map(compile),
                jet: Tape::new(&jet.collect::<Vec<_>>(), &variables),
                reads,
            }
        };
        let rows = states.clone().map(row).collect();
        let delays = states.map(|_| 0.into()).chain(lookups.iter().map(|it| it.delay.clone()));
        Self { delays: Tape::new(&delays.collect::<Vec<_>>(), &variables), slots, rows, variables }
    }

    /// The values of the variables, if present and past states lie in a box.
    pub(super) fn inputs(&self, sides: &[Interval], time: Interval, run: &[f64]) -> Vec<Interval> {
        // A constant is the middle of an enclosure a few floats wide.
        let constant = |&value: &f64| Interval::point(value).inflated(4e-16 * value.abs());
        let slots = self.slots.iter().map(|&state| sides[state]);
        let mut inputs: Vec<Interval> =
            slots.chain([time]).chain(run.iter().map(constant)).collect();
        inputs.resize(self.variables.len(), Interval::EMPTY);
        inputs
    }

    /// The values of the variables at one time of a run.
    pub(super) fn along(&self, trace: &Trace<'_>, time: f64) -> Vec<Interval> {
        let value = |state, time| Interval::point(trace.value(state, time));
        let now: Vec<Interval> = trace.states().map(|state| value(state, time)).collect();
        let mut inputs = self.inputs(&now, Interval::point(time), trace.run.constants());
        // A delay uses only the lookups before it.
        for slot in now.len()..self.slots.len() {
            inputs[slot] = value(self.slots[slot], time - self.delays(&inputs)[slot].middle());
        }
        inputs
    }

    pub(super) fn delays(&self, inputs: &[Interval]) -> Vec<Interval> {
        self.delays.eval(inputs)
    }

    /// How far back the equations may look.
    pub(super) fn reach(&self, inputs: &[Interval]) -> f64 {
        self.delays(inputs).iter().map(|delay| delay.high()).fold(0.0, f64::max)
    }
}
