//! Zeros of a system of formulas: found by Newton's method, proved by Krawczyk's test, and all
//! accounted for by interval branch and prune.

mod isolate;
mod krawczyk;
mod newton;

use lagproof_model::{Expr, Interval, Tape, Var};

pub use isolate::{Isolation, bisect};

/// Equations in some unknowns and parameters, compiled with their Jacobian.
///
/// ```
/// # use lagproof_analysis::zeros::Zeros;
/// # use lagproof_model::{Expr, Interval, Var};
/// let x = Var::Extra(0);
/// let zeros = Zeros::new(&[Expr::from(x).powi(2) - Expr::from(2)], &[x], &[]);
/// let all = zeros.isolate(&[], &[Interval::ENTIRE], 1000);
/// assert!(all.proved.len() == 2 && all.unresolved.is_empty());
/// ```
#[derive(Clone, Debug)]
pub struct Zeros {
    unknown_count: usize,
    equation_count: usize,
    /// The equations. Like the other tapes, it takes the unknowns and then the parameters.
    values: Tape,
    /// The equations, then their Jacobian by rows.
    slopes: Tape,
    /// The equations and any other formulas that are bounded, and where each must lie.
    constraints: Tape,
    targets: Vec<Interval>,
}

impl Zeros {
    /// Prepares `equations = 0`. With more or fewer equations than unknowns, zeros can only be
    /// ruled out.
    pub fn new(equations: &[Expr], unknowns: &[Var], parameters: &[Var]) -> Self {
        Self::constrained(equations, &[], unknowns, parameters)
    }

    /// As [`new`](Self::new), free to pass over zeros at which a formula of `bounds` lies
    /// outside its interval.
    pub(crate) fn constrained(
        equations: &[Expr],
        bounds: &[(Expr, Interval)],
        unknowns: &[Var],
        parameters: &[Var],
    ) -> Self {
        let inputs = [unknowns, parameters].concat();
        let jacobian = equations.iter().flat_map(|f| unknowns.iter().map(|x| f.derivative(*x)));
        let slopes: Vec<Expr> = equations.iter().cloned().chain(jacobian).collect();
        let vanishing = equations.iter().map(|equation| (equation.clone(), Interval::ZERO));
        let (constraints, targets): (Vec<Expr>, _) =
            vanishing.chain(bounds.iter().cloned()).unzip();
        Self {
            unknown_count: unknowns.len(),
            equation_count: equations.len(),
            values: Tape::new(equations, &inputs),
            slopes: Tape::new(&slopes, &inputs),
            constraints: Tape::new(&constraints, &inputs),
            targets,
        }
    }

    /// A tight box near `guess` that holds exactly one zero for each value of the parameters.
    pub(crate) fn certify(&self, parameters: &[Interval], guess: &[f64]) -> Option<Vec<Interval>> {
        if guess.len() != self.unknown_count {
            return None;
        }
        let middle: Vec<f64> = parameters.iter().map(|parameter| parameter.middle()).collect();
        let point = self.newton(&middle, guess).unwrap_or_else(|| guess.to_vec());
        let point: Vec<Interval> = point.into_iter().map(Interval::point).collect();
        self.inflate(parameters, &point, 8).map(|zero| zero.tight)
    }

    fn is_square(&self) -> bool {
        self.unknown_count == self.equation_count
    }
}

/// Whether two boxes share a point.
pub(crate) fn boxes_meet(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

/// Whether one box holds all of another.
pub(crate) fn box_encloses(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer.encloses(*inner))
}
