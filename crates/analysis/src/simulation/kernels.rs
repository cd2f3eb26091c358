//! The values of `memory` and `window` terms, by quadrature of the past.

use lagproof_model::{Expr, Kernel, Registers, System, Tape, Var};
use lagproof_solver::Scale;

use super::past::Past;
use super::quadrature::{Integral, integrate};
use super::{SimulationError, diagnosis, kernel_constant};

/// The age, in units of a memory's rate, beyond which its density underflows.
const OLDEST: f64 = 700.0;

/// A formula that can be evaluated at any earlier time, given a way to read the states.
struct Retrospect {
    /// Its variables other than the constants, which follow them as the tape's inputs.
    variables: Vec<Var>,
    tape: Tape,
    /// For each variable that is a look-up, the state and the formula for the time read.
    lookups: Vec<Option<(usize, Retrospect)>>,
}

impl Retrospect {
    fn new(system: &System, expr: &Expr) -> Self {
        let constants = system.constants();
        let variables: Vec<Var> =
            expr.variables().into_iter().filter(|var| !constants.contains(var)).collect();
        let lookup = |var: &Var| match *var {
            Var::Lookup(at) => {
                let lookup = &system.lookups()[at];
                Some((lookup.state, Self::new(system, &lookup.time)))
            }
            _ => None,
        };
        Self {
            tape: Tape::new(std::slice::from_ref(expr), &[&variables[..], &constants].concat()),
            lookups: variables.iter().map(lookup).collect(),
            variables,
        }
    }

    fn value(
        &self,
        time: f64,
        constants: &[f64],
        read: &impl Fn(usize, f64) -> f64,
        registers: &mut Registers<f64>,
    ) -> f64 {
        let input = |(var, lookup): (&Var, &Option<(usize, Self)>)| match (var, lookup) {
            (_, Some((state, when))) => {
                read(*state, when.value(time, constants, read, &mut when.tape.registers()))
            }
            (Var::State(state), _) => read(*state, time),
            _ => time,
        };
        let varying = self.variables.iter().zip(&self.lookups).map(input);
        self.tape.run(&varying.chain(constants.iter().copied()).collect::<Vec<_>>(), registers);
        self.tape.outputs(registers).next().unwrap_or(f64::NAN)
    }

    /// Whether it has one value throughout this past.
    fn is_flat(&self, past: &Past<'_>) -> bool {
        self.variables.iter().zip(&self.lookups).all(|pair| match pair {
            (Var::State(state), _) | (_, Some((state, _))) => past.is_constant(*state),
            _ => false,
        })
    }
}

/// A system's kernels, compiled.
pub(super) struct Kernels {
    integrands: Vec<Retrospect>,
    /// Each kernel's rate or width.
    constants: Tape,
}

impl Kernels {
    pub(super) fn new(system: &System) -> Self {
        let kernels = system.kernels();
        let constants: Vec<Expr> = kernels.iter().map(kernel_constant).collect();
        Self {
            integrands: kernels
                .iter()
                .map(|kernel| Retrospect::new(system, kernel.integrand()))
                .collect(),
            constants: Tape::new(&constants, &system.constants()),
        }
    }

    pub(super) fn at(&self, constants: &[f64]) -> Averages<'_> {
        Averages { kernels: self, sizes: self.constants.eval(constants) }
    }
}

/// The kernels of one run.
pub(super) struct Averages<'a> {
    kernels: &'a Kernels,
    /// Each kernel's rate or width.
    sizes: Vec<f64>,
}

impl Averages<'_> {
    /// The width of a hidden state's window; `None` for a memory.
    pub(super) fn width(&self, system: &System, hidden: usize) -> Option<f64> {
        matches!(system.kernels()[hidden], Kernel::Window { .. }).then(|| self.sizes[hidden])
    }

    /// The states of the windows that have no width.
    pub(super) fn vanished_windows(&self, system: &System) -> Vec<usize> {
        let vanished = (0..self.sizes.len()).filter(|&at| self.width(system, at) == Some(0.0));
        vanished.map(|hidden| system.states().len() + hidden).collect()
    }

    /// A hidden state at the start.
    pub(super) fn initial(
        &self,
        system: &System,
        hidden: usize,
        past: &Past<'_>,
        tolerance: f64,
    ) -> Result<f64, SimulationError> {
        let (kernel, size) = (&system.kernels()[hidden], self.sizes[hidden]);
        let refuse = |cause| SimulationError::BadKernel {
            kernel: system.describe(&Var::State(system.states().len() + hidden).into()),
            cause,
        };
        let read = |state, time| past.coordinate(state, time, Scale::Linear);
        let mut at = self.integrand(hidden, past.constants(), &read);
        let value = match *kernel {
            Kernel::Window { .. } if size == 0.0 => Some(0.0),
            _ if !(size > 0.0 && size.is_finite()) => {
                return Err(refuse("its rate or width is not a positive number"));
            }
            _ if self.kernels.integrands[hidden].is_flat(past) => Some(at(past.start())),
            Kernel::Memory { order, .. } => past.hidden(hidden).or_else(|| {
                gamma_average(&mut |age| at(past.start() - age / size), order, tolerance)
            }),
            _ => plain_average(&mut at, past.start(), size, tolerance),
        };
        value.filter(|value| value.is_finite()).ok_or_else(|| {
            diagnosis::missing_history(system, past, kernel.integrand())
                .unwrap_or_else(|| refuse("its integral over the history does not converge"))
        })
    }

    /// The formula that a hidden state averages, as a function of time.
    pub(super) fn integrand(
        &self,
        hidden: usize,
        constants: &[f64],
        read: &impl Fn(usize, f64) -> f64,
    ) -> impl FnMut(f64) -> f64 {
        let integrand = &self.kernels.integrands[hidden];
        let mut registers = integrand.tape.registers();
        move |time| integrand.value(time, constants, read, &mut registers)
    }
}

/// The accuracy asked of a quadrature in a run of this tolerance.
fn share(tolerance: f64) -> f64 {
    (0.01 * tolerance).max(1e-14)
}

/// The average of a function over the `width` before `end`.
pub(super) fn plain_average(
    function: &mut impl FnMut(f64) -> f64,
    end: f64,
    width: f64,
    tolerance: f64,
) -> Option<f64> {
    let integral = integrate(&mut |age| function(end - age * width), [0.0, 1.0], share(tolerance));
    Some(integral?.value)
}

/// The average of a function of age under the gamma density of this order and rate 1.
fn gamma_average(function: &mut impl FnMut(f64) -> f64, order: u32, tolerance: f64) -> Option<f64> {
    let density = |age: f64| (1..order).fold((-age).exp(), |term, k| term * age / f64::from(k));
    let mut weighted = |age| function(age) * density(age);
    let (mut total, mut from) = (Integral::default(), 0.0);
    while from < OLDEST {
        let to = f64::min(2.0 * from + 1.0, OLDEST);
        let part = integrate(&mut weighted, [from, to], share(tolerance))?;
        total = Integral { value: total.value + part.value, mass: total.mass + part.mass };
        if from > 30.0 + f64::from(order) && part.mass <= share(tolerance) * total.mass {
            return Some(total.value);
        }
        from = to;
    }
    None
}
