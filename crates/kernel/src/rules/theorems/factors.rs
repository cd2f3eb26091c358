//! The characteristic function over a range, as a product of quasi-polynomials.
//!
//! **Theorem.** Order the states so that the [linear system](crate::linear) is block triangular. The
//! determinant is the product of those of the diagonal blocks. Each is `P(λ) + Σ Q_k(λ) exp(-λτ_k)`
//! with real polynomials, where `P` is monic and of higher degree than any `Q_k`.
//!
//! **Hypotheses checked.** The model has no window. A term that is left out is zero, and two delays
//! that are joined are equal. A rate is divided by its state only if that is not zero.

use lagproof_model::{Expr, Function, Var};

use super::{expanded, polynomial};
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::linear::{Complex, Entry, Linear, Polynomial, determinant};
use crate::rules::characteristic::LAMBDA;
use crate::signs::Signs;

/// The first of the variables that stand for `exp(-λτ)`, one for each delay.
const FIRST_LAG: usize = 100;

/// The rows of states that all act on each other, with the columns counted among them.
pub(super) struct Block<'a> {
    pub(super) domain: Domain<'a>,
    pub(super) rows: Vec<Vec<Entry>>,
}

/// Polynomials are their coefficients, from the constant term up.
pub(super) struct Factor<'a> {
    pub(super) domain: Domain<'a>,
    pub(super) plain: Vec<Expr>,
    /// Each delay, and the polynomial that goes with it.
    pub(super) delayed: Vec<(Expr, Vec<Expr>)>,
}

impl<'a> Linear<'a> {
    pub(super) fn blocks(&self) -> Checked<Vec<Block<'a>>> {
        require(self.windows().is_empty(), "no theorem covers the roots of a window")?;
        let rows: Vec<Vec<Entry>> = (0..self.rows.len()).map(|row| self.tidy_row(row)).collect();
        let reached = |from: usize| {
            let mut seen = vec![from];
            for index in 0..rows.len() {
                let next =
                    seen.get(index).into_iter().flat_map(|row| &rows[*row]).map(|it| it.column);
                for column in next.collect::<Vec<_>>() {
                    seen.extend((!seen.contains(&column)).then_some(column));
                }
            }
            seen
        };
        let reached: Vec<Vec<usize>> = (0..rows.len()).map(reached).collect();
        let mut blocks = Vec::new();
        for first in 0..rows.len() {
            let is_mutual =
                |other: &usize| reached[first].contains(other) && reached[*other].contains(&first);
            let states: Vec<usize> = (0..rows.len()).filter(is_mutual).collect();
            let within = |entry: &Entry| {
                Some(Entry {
                    column: states.iter().position(|it| *it == entry.column)?,
                    ..entry.clone()
                })
            };
            let rows = states.iter().map(|row| rows[*row].iter().filter_map(within).collect());
            blocks.extend(
                (states[0] == first)
                    .then(|| Block { domain: self.domain.clone(), rows: rows.collect() }),
            );
        }
        Ok(blocks)
    }

    /// The row without terms that are zero. Its rate vanishes, so the rate per head may be taken from
    /// the diagonal term, which is how the equilibrium makes that simpler.
    fn tidy_row(&self, row: usize) -> Vec<Entry> {
        let (domain, checker, state) =
            (&self.domain, self.domain.checker, Expr::from(Var::Star(row)));
        let per_head = (row < self.system.states().len()
            && domain.is_evident(&state, Signs::NONZERO))
        .then(|| self.system.at_rest(&self.system.rates()[row]) / state);
        let tidy = |entry: &Entry| {
            let delay = checker.tidied(&domain.exact(&entry.delay));
            let other = per_head.as_ref().filter(|_| entry.column == row && delay.is_zero());
            let forms = [entry.coefficient.clone()]
                .into_iter()
                .chain(other.map(|it| &entry.coefficient - it));
            let coefficient =
                forms.map(|form| checker.tidied(&domain.exact(&form))).min_by_key(Expr::size)?;
            (!coefficient.is_zero()).then_some(Entry { column: entry.column, delay, coefficient })
        };
        self.rows[row].iter().filter_map(tidy).collect()
    }
}

impl<'a> Block<'a> {
    pub(super) fn factor(&self) -> Checked<Factor<'a>> {
        let (domain, size, mut delays) = (&self.domain, self.rows.len(), Vec::<Expr>::new());
        let mut matrix = vec![vec![Polynomial::new(); size]; size];
        for (index, row) in self.rows.iter().enumerate() {
            matrix[index][index] = [0, 1].map(|it| Complex::real(it.into())).into();
            for Entry { column, delay, coefficient } in row {
                delays.extend((!delay.is_zero() && !delays.contains(delay)).then(|| delay.clone()));
                let lag =
                    delays.iter().position(|it| it == delay).map(|it| Var::Extra(FIRST_LAG + it));
                let place = &mut matrix[index][*column];
                place.resize(place.len().max(1), Complex::real(0.into()));
                place[0] =
                    place[0].plus(&Complex::real(-coefficient * lag.map_or(1.into(), Expr::from)));
            }
        }
        let lags: Vec<Var> = (0..delays.len()).map(|index| Var::Extra(FIRST_LAG + index)).collect();
        let mut terms = vec![(Expr::from(0), vec![Expr::from(0); size + 1])];
        for (power, whole) in determinant(&matrix)?.iter().enumerate() {
            for (counts, part) in
                expanded(&whole.0[0], &lags).ok_or("the determinant is too large to expand")?
            {
                let total: Expr =
                    counts.iter().zip(&delays).map(|(n, it)| Expr::from(*n as i32) * it).sum();
                let is_same = |other: &Expr| domain.checker.tidied(&(other - &total)).is_zero();
                let place = terms.iter().position(|term| is_same(&term.0)).unwrap_or(terms.len());
                terms.resize(terms.len().max(place + 1), (total.clone(), vec![0.into(); size + 1]));
                terms[place].1[power] = domain.checker.tidied(&(&terms[place].1[power] + part));
            }
        }
        let plain = terms.remove(0).1;
        terms.retain(|term| !term.1.iter().all(Expr::is_zero));
        let lambda = Expr::from(LAMBDA);
        let lagged = terms
            .iter()
            .map(|(delay, q)| polynomial(q, &lambda) * (-(&lambda * delay)).apply(Function::Exp));
        let whole = lagged.fold(polynomial(&plain, &lambda), |sum, term| sum + term);
        domain.checker.says("The characteristic function has the factor {}.", &[&whole]);
        Ok(Factor { domain: domain.clone(), plain, delayed: terms })
    }
}

impl Factor<'_> {
    /// The polynomial that it is without its delays.
    pub(super) fn undelayed(&self) -> Vec<Expr> {
        let at = |power: usize| {
            self.delayed.iter().fold(self.plain[power].clone(), |sum, it| sum + &it.1[power])
        };
        (0..self.plain.len()).map(|power| self.domain.checker.tidied(&at(power))).collect()
    }
}
