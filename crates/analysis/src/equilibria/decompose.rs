//! Splits the equilibrium equations into smaller systems by exact algebra: a state that is a
//! factor is zero or is divided out, and one that occurs linearly is eliminated.

use std::collections::BTreeSet;

use lagproof_model::{Expr, Rational, Var};

use crate::algebra::{Monomial, PRODUCTS, Polynomial, Ring};

/// Enough splits for every face of eight states. More have too many faces to list anyway.
const MAX_SPLITS: usize = 2000;
const MAX_STATES_IN_FULL: usize = 8;
const SPLITS_PER_STATE: usize = 4;
/// Past these sizes an elimination costs the interval solver more than it saves.
const MAX_TERMS: usize = 300;
const MAX_SIZE: usize = 20_000;

/// A part of the problem. No two parts share a solution.
#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Each state, as a formula in the unknowns.
    pub(super) states: Vec<Expr>,
    /// The states that are still to be found.
    pub(super) unknowns: Vec<Var>,
    pub(super) equations: Vec<Expr>,
    /// Formulas that are not zero in this part.
    pub(super) nonzero: Vec<Expr>,
    /// The model's rates, which must have a value. States that are zero are put in one by one,
    /// so that `x*ln(K/x)` has its limit.
    pub(super) rates: Vec<Expr>,
}

/// `unknown*factor + rest`, where neither holds the unknown.
struct Linear {
    equation: usize,
    unknown: Var,
    factor: Expr,
    rest: Expr,
}

/// The parts, and whether they cover every solution.
pub(super) fn decompose(rates: &[Expr], zero_allowed: bool) -> (Vec<Part>, bool) {
    let unknowns: Vec<Var> = (0..rates.len()).map(Var::Star).collect();
    let states: Vec<Expr> = unknowns.iter().map(|&var| var.into()).collect();
    let nonzero = if zero_allowed { Vec::new() } else { states.clone() };
    let whole =
        Part { states, unknowns, equations: rates.to_vec(), nonzero, rates: rates.to_vec() };
    let (mut waiting, mut parts) = (vec![whole], Vec::new());
    let splits =
        if rates.len() <= MAX_STATES_IN_FULL { MAX_SPLITS } else { SPLITS_PER_STATE * rates.len() };
    for _ in 0..splits {
        let Some(mut part) = waiting.pop() else { break };
        match part.split() {
            Some(pieces) => waiting.extend(pieces),
            None => parts.push(part),
        }
    }
    (parts, waiting.is_empty())
}

impl Part {
    /// The parts that this one falls into; `None` if it can only be simplified.
    fn split(&mut self) -> Option<Vec<Self>> {
        let mut ring = Ring::new(&self.unknowns, PRODUCTS / 4);
        let numerators = self.equations.iter().map(|equation| ring.numerator(equation));
        let mut polynomials = numerators.collect::<Option<Vec<_>>>()?;
        polynomials.retain(|polynomial| !polynomial.is_zero());
        for polynomial in &mut polynomials {
            for (atom, power) in polynomial.common_monomial().factors() {
                let Some(&unknown) = self.unknowns.get(atom) else { continue };
                if !self.nonzero.contains(&unknown.into()) {
                    let mut apart = self.clone();
                    apart.nonzero.push(unknown.into());
                    return Some(
                        self.with(unknown, &0.into()).into_iter().chain([apart]).collect(),
                    );
                }
                *polynomial = polynomial.times_term(&Rational::ONE, &Monomial::of(atom, -power))?;
            }
        }
        if polynomials.iter().any(|polynomial| polynomial.as_constant().is_some()) {
            return Some(Vec::new());
        }
        if polynomials.iter().any(|polynomial| polynomial.term_count() > MAX_TERMS) {
            return None;
        }
        if let Some(simple) = self.in_one_unknown(&polynomials, &mut ring) {
            if simple.as_constant().is_some() {
                return Some(Vec::new());
            }
            polynomials = vec![simple];
        }
        self.equations = polynomials.iter().map(|p| ring.expr(p)).collect::<Option<_>>()?;
        // An equation in the parameters alone is hardly ever met: leave it to the intervals.
        if self.equations.iter().any(|equation| !equation.uses(is_state)) {
            return None;
        }
        let mut equations = polynomials.iter().enumerate();
        let inverted =
            equations.find_map(|(equation, polynomial)| self.invert(equation, polynomial, &ring));
        inverted.or_else(|| self.eliminate(&self.linear(&polynomials, &ring)?))
    }

    /// Solves `factor*f(u) + rest = 0` for `u`, where `f` is `exp` or `ln` and the states occur
    /// nowhere else.
    fn invert(&self, equation: usize, polynomial: &Polynomial, ring: &Ring) -> Option<Vec<Self>> {
        let mut atoms = polynomial.atoms();
        atoms.retain(|&atom| ring.depends(atom, is_state));
        let [atom] = atoms[..] else { return None };
        let parts: Vec<(i64, Polynomial)> = polynomial.by_power(atom).into_iter().collect();
        let [(0, rest), (power, factor)] = &parts[..] else { return None };
        let (factor, rest) = (ring.expr(factor)?, ring.expr(rest)?);
        let (mut solved, degenerate) = self.by_factor(equation, &factor, &rest);
        solved.equations.push(ring.undone(atom, *power, &(-rest / factor))?);
        Some(degenerate.into_iter().chain([solved]).collect())
    }

    /// In place of an equation `factor*something + rest = 0`: the part where the factor is not zero,
    /// which still lacks the solution, and the part where factor and rest both vanish.
    fn by_factor(&self, equation: usize, factor: &Expr, rest: &Expr) -> (Self, Option<Self>) {
        let mut solved = self.clone();
        solved.equations.remove(equation);
        let mut degenerate = solved.clone();
        degenerate.equations.extend([factor.clone(), rest.clone()]);
        solved.nonzero.push(factor.clone());
        (solved, factor.as_number().is_none().then_some(degenerate))
    }

    /// For polynomials with rational coefficients in a last unknown that is not a factor of them,
    /// one whose roots are simple, and are their common ones that the part allows.
    fn in_one_unknown(&self, polynomials: &[Polynomial], ring: &mut Ring) -> Option<Polynomial> {
        if self.unknowns.len() != 1 || polynomials.iter().any(|p| p.atoms() != [0]) {
            return None;
        }
        let (first, others) = polynomials.split_first()?;
        let simple = first.square_free(0, &ring.budget)?;
        let mut common =
            others.iter().try_fold(simple, |a, b| a.common_factor(b, 0, &ring.budget))?;
        for excluded in
            self.nonzero.iter().filter_map(|expr| ring.numerator(expr)).collect::<Vec<_>>()
        {
            if excluded.atoms() == [0] {
                let shared = common.common_factor(&excluded, 0, &ring.budget)?;
                common = common.over(&shared, &ring.budget)?;
            }
        }
        Some(common)
    }

    /// The simplest way to solve an equation for an unknown.
    fn linear(&self, polynomials: &[Polynomial], ring: &Ring) -> Option<Linear> {
        let mut choices = Vec::new();
        for (equation, polynomial) in polynomials.iter().enumerate() {
            for (atom, &unknown) in self.unknowns.iter().enumerate() {
                let mut parts = polynomial.by_power(atom);
                let Some((1, factor)) = parts.pop_last() else { continue };
                let is_hidden =
                    |other: &usize| *other != atom && ring.depends(*other, |var| var == unknown);
                if !polynomial.atoms().iter().any(is_hidden) {
                    let varies = factor.atoms().iter().any(|&atom| ring.depends(atom, is_state));
                    let cost = (varies, factor.term_count(), polynomial.term_count());
                    let rest = parts.remove(&0).unwrap_or_default();
                    choices.push((cost, equation, unknown, factor, rest));
                }
            }
        }
        let (_, equation, unknown, factor, rest) =
            choices.into_iter().min_by_key(|choice| choice.0)?;
        Some(Linear { equation, unknown, factor: ring.expr(&factor)?, rest: ring.expr(&rest)? })
    }

    fn eliminate(&self, linear: &Linear) -> Option<Vec<Self>> {
        let (solved, degenerate) = self.by_factor(linear.equation, &linear.factor, &linear.rest);
        let solved = solved.with(linear.unknown, &(-&linear.rest / &linear.factor));
        let formulas = solved.iter().flat_map(|part| part.equations.iter().chain(&part.states));
        if formulas.map(Expr::size).max() > Some(MAX_SIZE) {
            return None;
        }
        Some(degenerate.into_iter().chain(solved).collect())
    }

    /// The part with a formula for an unknown; `None` if that plainly makes a nonzero thing zero.
    fn with(&self, unknown: Var, value: &Expr) -> Option<Self> {
        let put = |formulas: &[Expr]| formulas.iter().map(|f| f.with(unknown, value)).collect();
        let part = Self {
            states: put(&self.states),
            unknowns: self.unknowns.iter().copied().filter(|other| *other != unknown).collect(),
            equations: put(&self.equations),
            nonzero: put(&self.nonzero),
            rates: put(&self.rates),
        };
        (!part.nonzero.iter().any(Expr::is_zero)).then_some(part)
    }

    /// Whether no free variable occurs, so that exact arithmetic can test a solution.
    pub(super) fn is_fixed(&self) -> bool {
        let variables: BTreeSet<Var> = self.equations.iter().flat_map(Expr::variables).collect();
        variables.into_iter().all(is_state)
    }
}

pub(super) fn is_state(var: Var) -> bool {
    matches!(var, Var::Star(_))
}
