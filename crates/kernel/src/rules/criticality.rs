//! The sign of the first Lyapunov coefficient at a Hopf point.
//!
//! **Theorem.** Let `Δ(iω) q = 0` and `p Δ(iω) = 0` for the characteristic matrix, `φ = q exp(iωt)`, and
//! `B` and `C` be the second and third derivatives of the rates. The coefficient has the sign of
//! `Re p (B(φ̄, h20) + 2 B(φ, h11) + C(φ, φ, φ̄)) / p Δ'(iω) q`, where `Δ(2iω) h20 = B(φ, φ)` and
//! `Δ(0) h11 = B(φ, φ̄)`. The bifurcation is supercritical if that is negative. At a simple root, a row
//! and a column of cofactors serve for `q` and `p`.
//!
//! **Hypotheses checked.** Those of the [linear system](crate::linear), with constant delays. The
//! formula has a value, so neither 0 nor `2iω` is a root, and `p` and `q` are not zero.
//!
//! **Reference.** Diekmann, van Gils, Verduyn Lunel and Walther, *Delay Equations* (Springer, 1995),
//! ch. X, §3.

use lagproof_model::Expr;

use super::Rule;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::linear::{Complex, Entry, IM, Linear, determinant};
use crate::signs::Signs;

/// Third derivatives grow with the cube of the states that a rate reads, and cofactors faster.
const MOST_STATES: usize = 10;

/// The function `amplitudes*exp(i*harmonic*ω*t)`.
struct Wave {
    harmonic: i32,
    amplitudes: Vec<Complex>,
}

fn exponent(harmonic: i32) -> Complex {
    Complex([0.into(), Expr::from(harmonic) * Expr::from(IM)])
}

fn sum(terms: impl Iterator<Item = Complex>) -> Complex {
    terms.fold(Complex::real(0.into()), |sum, term| sum.plus(&term))
}

impl Complex {
    fn conjugate(&self) -> Self {
        Self([self.0[0].clone(), -&self.0[1]])
    }

    fn over(&self, other: &Self) -> Self {
        let norm = other.0[0].powi(2) + other.0[1].powi(2);
        Self(self.times(&other.conjugate()).0.map(|part| part / &norm))
    }
}

impl Linear<'_> {
    /// At a point where `i*IM` is a simple root.
    pub(super) fn is_supercritical(&self, at: &Domain<'_>) -> Checked<bool> {
        at.checker.uses(Rule::NormalForm);
        let size = self.rows.len();
        let is_plain =
            size <= MOST_STATES && self.system.lookups().iter().all(|it| it.is_constant());
        require(is_plain, "a delay depends on the state, or the states are too many")?;
        let force = |waves: &[&Wave]| {
            self.system.rates().iter().map(|rate| self.response(rate, waves)).collect::<Vec<_>>()
        };
        let forced = |harmonic: i32, force: Vec<Complex>| -> Checked<Wave> {
            let (cofactors, whole) =
                (self.cofactors(harmonic)?, Complex(self.at(&0.into(), &exponent(harmonic).0[1])?));
            require(
                whole.0.iter().any(|part| at.is_plain(part, Signs::NONZERO)),
                "a harmonic may be a root too",
            )?;
            let amplitude = |j: usize| {
                sum(cofactors.iter().zip(&force).map(|(row, it)| row[j].times(it))).over(&whole)
            };
            Ok(Wave { harmonic, amplitudes: (0..size).map(amplitude).collect() })
        };
        let cofactors = self.cofactors(1)?;
        let size_of = |&(i, j): &(usize, usize)| {
            cofactors[i][j].0.iter().map(|it| at.enclose(it).mignitude()).sum::<f64>()
        };
        let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
        let (row, column) =
            places.max_by(|a, b| size_of(a).total_cmp(&size_of(b))).ok_or("there is no state")?;
        let mode = Wave { harmonic: 1, amplitudes: cofactors[row].clone() };
        let mirror = Wave {
            harmonic: -1,
            amplitudes: mode.amplitudes.iter().map(Complex::conjugate).collect(),
        };
        let (double, mean) =
            (forced(2, force(&[&mode, &mode]))?, forced(0, force(&[&mode, &mirror]))?);
        let project = |all: Vec<Complex>| {
            sum(cofactors.iter().zip(all).map(|(row, it)| row[column].times(&it)))
        };
        let terms =
            [&[&mirror, &double][..], &[&mode, &mean], &[&mode, &mean], &[&mode, &mode, &mirror]];
        let cubic = sum(terms.into_iter().map(|waves| project(force(waves))));
        let slope = |(index, row): (usize, &Vec<Entry>)| {
            let lagged =
                row.iter().map(|it| mode.of(it).times(&Complex::real(&it.coefficient * &it.delay)));
            sum(lagged).plus(&mode.amplitudes[index])
        };
        let value = at
            .enclose(&cubic.over(&project(self.rows.iter().enumerate().map(slope).collect())).0[0]);
        require(
            value.is_defined() && !value.contains(0.0),
            "the Lyapunov coefficient may be zero",
        )?;
        Ok(value.high() < 0.0)
    }

    /// The derivative of a formula at the equilibrium, in the direction of each wave in turn.
    fn response(&self, formula: &Expr, waves: &[&Wave]) -> Complex {
        let Some((wave, others)) = waves.split_first() else {
            return Complex::real(self.system.at_rest(formula));
        };
        let term = |var| {
            Some(
                wave.of(&Entry::of(formula, var, self.system)?)
                    .times(&self.response(&formula.derivative(var), others)),
            )
        };
        sum(formula.variables().into_iter().filter_map(term))
    }

    /// The cofactor of each entry of the characteristic matrix.
    fn cofactors(&self, harmonic: i32) -> Checked<Vec<Vec<Complex>>> {
        let (size, lambda) = (self.rows.len(), exponent(harmonic));
        let entry = |i: usize, j: usize| {
            let terms = self.rows[i].iter().filter(|it| it.column == j);
            let terms =
                terms.map(|it| lambda.lag(&it.delay).times(&Complex::real(-&it.coefficient)));
            terms.chain((i == j).then(|| lambda.clone())).reduce(|a, b| a.plus(&b))
        };
        let cofactor = |row: usize, column: usize| {
            let at = |i, j| {
                if i == row { (j == column).then(|| Complex::real(1.into())) } else { entry(i, j) }
            };
            let matrix =
                (0..size).map(|i| (0..size).map(|j| at(i, j).into_iter().collect()).collect());
            Ok(determinant(&matrix.collect::<Vec<_>>())?.swap_remove(0))
        };
        (0..size).map(|row| (0..size).map(|column| cofactor(row, column)).collect()).collect()
    }
}

impl Wave {
    /// What a term reads of it at time 0.
    fn of(&self, entry: &Entry) -> Complex {
        self.amplitudes[entry.column].times(&exponent(self.harmonic).lag(&entry.delay))
    }
}
