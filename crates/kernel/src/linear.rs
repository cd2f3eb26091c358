//! The linear system at an equilibrium, and its characteristic function.
//!
//! **Theorem.** Let the rates be continuously differentiable near a constant solution. The linear
//! system there is `u' = Σ A_k u(t - τ_k)`, where `A_k` is the derivative of the rates by the state
//! at delay `τ_k`, and a delay that depends on the state is frozen. Its characteristic function is
//! `det(λI - Σ A_k exp(-λτ_k))`. Each order of a gamma kernel is a further state, which multiplies
//! that function by `λ + rate`; a window is one too, and multiplies it by `λ`. A root with
//! `Re λ ≥ σ` is an eigenvalue of the sum, so `|λ|` is at most the sum's greatest row sum there.
//!
//! **Hypotheses checked.** Neither rates nor delays depend on time. They are analytic at the
//! equilibrium, in the states and in a parameter that varies. No delay is negative, and one that
//! depends on the state is positive.
//!
//! **References.** Hale and Verduyn Lunel, *Introduction to Functional Differential Equations*
//! (Springer, 1993), ch. 7. Hartung, Krisztin, Walther and Wu, "Functional differential equations
//! with state-dependent delays", *Handbook of Differential Equations: ODEs* 3 (2006), §3.

use std::collections::BTreeMap;

use lagproof_model::{Expr, Function, Interval, Kernel, System, Var};

use crate::Rule;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::signs::Signs;

/// The real and the imaginary part of a root.
pub(crate) const RE: Var = Var::Extra(1);
pub(crate) const IM: Var = Var::Extra(2);
/// The products that one determinant may take.
const MOST_PRODUCTS: usize = 20_000;

/// Whether a variable changes along a solution.
pub(crate) fn moves(var: Var) -> bool {
    matches!(var, Var::State(_) | Var::Lookup(_))
}

/// That the equations have a meaning along the constant solution `x_star`, and are analytic there
/// in the variables that pass `varies`.
pub(crate) fn is_regular(system: &System, varies: &dyn Fn(Var) -> bool) -> Goal {
    let constants = system.kernels().iter().map(|kernel| match kernel {
        Kernel::Memory { rate: size, .. } | Kernel::Window { width: size, .. } => {
            Goal::Sign(size.clone(), Signs::POSITIVE)
        }
        _ => Goal::FALSE,
    });
    let delays = system.lookups().iter().map(|lookup| &lookup.delay);
    let formulas = system.rates().iter().chain(system.unfolded()).chain(delays);
    Goal::all(formulas.map(|formula| Goal::is_smooth(formula, varies)).chain(constants))
        .rewritten(&|formula| system.at_rest(formula))
}

/// A term `coefficient*u_column(t - delay)` of one row.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) column: usize,
    pub(crate) delay: Expr,
    pub(crate) coefficient: Expr,
}

impl Entry {
    /// The term of a formula for one present or past state, at the equilibrium.
    pub(crate) fn of(formula: &Expr, var: Var, system: &System) -> Option<Self> {
        let (column, delay) = match var {
            Var::State(state) => (state, 0.into()),
            Var::Lookup(index) => {
                let lookup = system.lookups().get(index)?;
                (lookup.state, system.at_rest(&lookup.delay))
            }
            _ => return None,
        };
        Some(Self { column, delay, coefficient: system.at_rest(&formula.derivative(var)) })
    }
}

/// The terms of each state's row, hidden states included.
pub(crate) fn rows(system: &System) -> Vec<Vec<Entry>> {
    let row = |rate: &Expr| {
        rate.variables().into_iter().filter_map(|var| Entry::of(rate, var, system)).collect()
    };
    system.rates().iter().map(row).collect()
}

#[derive(Clone)]
pub(crate) struct Linear<'a> {
    pub(crate) system: &'a System,
    /// In it `x_star` is the equilibrium.
    pub(crate) domain: Domain<'a>,
    pub(crate) rows: Vec<Vec<Entry>>,
}

impl<'a> Linear<'a> {
    /// With a `parameter`, it is shown to depend on that continuously.
    pub(crate) fn new(
        system: &'a System,
        domain: &Domain<'a>,
        parameter: Option<Var>,
    ) -> Checked<Self> {
        domain.checker.uses(Rule::Linearisation);
        require(system.is_autonomous(), "a delay varies with time")?;
        let states: Vec<Expr> =
            (0..system.states().len()).map(|i| domain.exact(&Var::Star(i).into())).collect();
        let drifts = |var| parameter.is_some_and(|p| var == p || matches!(var, Var::Star(_)));
        let is_smooth = is_regular(system, &|var| moves(var) || drifts(var));
        require(domain.shows(&is_smooth)?, "the equations may not be smooth at the equilibrium")?;
        let is_branch = Goal::all(states.iter().map(|state| Goal::is_smooth(state, &drifts)));
        let is_branch = parameter.is_none() || domain.shows(&is_branch)?;
        require(is_branch, "the equilibrium may jump as the parameter varies")?;
        let delays = system.lookups().iter().map(|lookup| {
            let signs = if lookup.is_constant() { Signs::NONNEGATIVE } else { Signs::POSITIVE };
            Goal::Sign(system.at_rest(&lookup.delay), signs)
        });
        require(domain.shows(&Goal::all(delays))?, "a delay may be negative")?;
        Ok(Self { system, domain: domain.clone(), rows: rows(system) })
    }

    /// The real and imaginary part of the characteristic function at `re + i*im`.
    pub(crate) fn at(&self, re: &Expr, im: &Expr) -> Checked<[Expr; 2]> {
        let lambda = Complex([re.clone(), im.clone()]);
        let whole = characteristic(&self.rows, &lambda, &|delay| (delay.clone(), 0))?;
        Ok(whole[0].0.each_ref().map(|part| self.domain.exact(part)))
    }

    /// A number beyond the modulus of every root whose real part is `line` or more.
    pub(crate) fn radius(&self, line: f64) -> Checked<f64> {
        let line = Interval::point(line);
        let size = |entry: &Entry| {
            let decay = (-line * self.domain.enclose(&entry.delay)).exp();
            self.domain.enclose(&entry.coefficient).abs() * decay
        };
        let sums = self.rows.iter().map(|row| row.iter().map(size).fold(line.abs(), |a, b| a + b));
        let radius = sums.fold(Interval::ZERO, Interval::hull) * Interval::point(2.0);
        Some(radius.high()).filter(|r| r.is_finite()).ok_or("the roots have no bound".into())
    }

    /// The lengths of the windows, each of which adds a root at 0.
    pub(crate) fn windows(&self) -> Vec<&Expr> {
        let width = |kernel: &'a Kernel| match kernel {
            Kernel::Window { width, .. } => Some(width),
            _ => None,
        };
        self.system.kernels().iter().filter_map(width).collect()
    }

    /// Whether the equations are their own linearisation near the equilibrium.
    pub(crate) fn is_exact(&self) -> bool {
        is_affine(self.system)
    }
}

/// Whether no slope of a rate depends on the states, and every delay is constant. Only then
/// does a root on the axis rule out asymptotic stability: `x' = -x^3` has one.
pub fn is_affine(system: &System) -> bool {
    let is_affine = |rate: &Expr| {
        let mut inputs = rate.variables().into_iter().filter(|&var| moves(var));
        inputs.all(|var| !rate.derivative(var).uses(moves))
    };
    system.rates().iter().all(is_affine)
        && system.lookups().iter().all(|lookup| lookup.is_constant())
}

/// A real and an imaginary part.
#[derive(Clone, Debug)]
pub(crate) struct Complex(pub(crate) [Expr; 2]);

impl Complex {
    pub(crate) fn real(value: Expr) -> Self {
        Self([value, 0.into()])
    }

    /// `exp(-self*delay)`
    pub(crate) fn lag(&self, delay: &Expr) -> Self {
        let [re, im] = &self.0;
        let (size, angle) = ((-(re * delay)).apply(Function::Exp), im * delay);
        Self([&size * angle.apply(Function::Cos), -(size * angle.apply(Function::Sin))])
    }

    pub(crate) fn plus(&self, Self([c, d]): &Self) -> Self {
        Self([&self.0[0] + c, &self.0[1] + d])
    }

    pub(crate) fn times(&self, Self([c, d]): &Self) -> Self {
        let [a, b] = &self.0;
        Self([a * c - b * d, a * d + b * c])
    }
}

/// The coefficients of a polynomial, from the constant term up. Zero has none.
pub(crate) type Polynomial = Vec<Complex>;

fn add(polynomial: &mut Polynomial, power: usize, term: &Complex) {
    polynomial.resize(polynomial.len().max(power + 1), Complex::real(0.into()));
    polynomial[power] = polynomial[power].plus(term);
}

/// The characteristic function as a polynomial in `z`, where `split` writes each `exp(-λ*delay)` as
/// `exp(-λ*rest)*z^power`. It has a constant term.
pub(crate) fn characteristic(
    rows: &[Vec<Entry>],
    lambda: &Complex,
    split: &dyn Fn(&Expr) -> (Expr, usize),
) -> Checked<Polynomial> {
    let mut matrix = vec![vec![Polynomial::new(); rows.len()]; rows.len()];
    for (index, (row, terms)) in matrix.iter_mut().zip(rows).enumerate() {
        add(&mut row[index], 0, lambda);
        for Entry { column, delay, coefficient } in terms {
            let (rest, power) = split(delay);
            add(&mut row[*column], power, &lambda.lag(&rest).times(&Complex::real(-coefficient)));
        }
    }
    determinant(&matrix)
}

/// By expansion in minors, each computed once.
pub(crate) fn determinant(matrix: &[Vec<Polynomial>]) -> Checked<Polynomial> {
    let too_large = || Err("the determinant is too large to expand".into());
    if matrix.len() > 128 {
        return too_large();
    }
    // The minors of the rows so far, by the set of their columns.
    let mut minors = BTreeMap::from([(0_u128, vec![Complex::real(1.into())])]);
    let mut products = 0;
    for (done, row) in matrix.iter().enumerate() {
        // A column that no later row can fill must have been taken.
        let spent = (0..row.len())
            .filter(|&column| matrix[done + 1..].iter().all(|later| later[column].is_empty()))
            .fold(0, |set, column| set | 1 << column);
        let mut larger = BTreeMap::<u128, Polynomial>::new();
        for (columns, minor) in &minors {
            for (column, entry) in row.iter().enumerate() {
                let taken = columns | 1 << column;
                if taken == *columns || entry.is_empty() || taken & spent != spent {
                    continue;
                }
                products += entry.len() * minor.len();
                if products > MOST_PRODUCTS {
                    return too_large();
                }
                let sign = if (columns >> column).count_ones() % 2 == 1 { -1 } else { 1 };
                for (power, a) in entry.iter().enumerate() {
                    let a = a.times(&Complex::real(sign.into()));
                    for (more, b) in minor.iter().enumerate() {
                        add(larger.entry(taken).or_default(), power + more, &a.times(b));
                    }
                }
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or_else(|| vec![Complex::real(0.into())]))
}
