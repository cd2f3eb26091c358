//! Stability with any number of delays, where each state's own damping outweighs the rest.
//!
//! **Theorem.** Let `R_ij` be the sum of the sizes of the terms of row `i` in state `j`. Let
//! `M_ij = -R_ij`, but `M_ii = -a_i - Σ|d|`, where `a_i` is the term in `u_i(t)` and each `d` one in
//! `u_i(t - τ)`. A mode `u exp(λt)` with `Re λ ≥ 0` has `M|u| ≤ 0`. If the leading minors of `M` are
//! positive its inverse has no negative entry, so `u = 0`. For short delays count each `d` into `a_i`
//! instead, and take `τ|d|` times row `i` of `R` from row `i`, since `|1 - exp(-λτ)| ≤ τ|λ|`.
//!
//! **Hypotheses checked.** The minors are positive. A size is written without `abs` only where the
//! sign is shown.
//!
//! **Reference.** Hofbauer and So, "Diagonal dominance and harmless off-diagonal delays",
//! *Proc. Amer. Math. Soc.* 128 (2000), 2675–2682.

use lagproof_model::{Expr, Function};

use super::factors::Block;
use super::sign;
use crate::Rule;
use crate::checker::{Checked, require};
use crate::linear::{Complex, Entry, determinant};
use crate::signs::Signs;

impl Block<'_> {
    pub(super) fn is_dominated(&self) -> Checked<()> {
        let (domain, checker) = (&self.domain, self.domain.checker);
        checker.uses(Rule::Dominance);
        let size = |Entry { coefficient: it, .. }: &Entry| {
            Ok(match domain.sign_among(it, [Signs::NONNEGATIVE, Signs::NONPOSITIVE])? {
                Some(Signs::NONNEGATIVE) => it.clone(),
                Some(_) => -it,
                None => it.apply(Function::Abs),
            })
        };
        let sizes = self
            .rows
            .iter()
            .map(|row| row.iter().map(size).collect())
            .collect::<Checked<Vec<Vec<Expr>>>>()?;
        let by = |is_short: bool| {
            let matrix: Vec<Vec<Expr>> =
                (0..sizes.len()).map(|i| self.row_of_bounds(i, &sizes[i], is_short)).collect();
            for order in 1..=matrix.len() {
                let row = |row: &Vec<Expr>| {
                    let entry =
                        |it: &Expr| Some(Complex::real(it.clone())).filter(|_| !it.is_zero());
                    row[..order].iter().map(|it| entry(it).into_iter().collect()).collect()
                };
                let minor = determinant(&matrix[..order].iter().map(row).collect::<Vec<_>>())?[0].0
                    [0]
                .clone();
                domain.needs(
                    &sign(&minor, Signs::POSITIVE),
                    "The matrix that bounds the couplings has the positive leading minor {}.",
                    &[&minor],
                )?;
            }
            checker.says("So it is an M-matrix, and no root lies on the axis or right of it.", &[]);
            Ok(())
        };
        let has_own_delay = self
            .rows
            .iter()
            .enumerate()
            .any(|(i, row)| row.iter().any(|it| it.column == i && !it.delay.is_zero()));
        let choices = [false, true].into_iter().filter(|is_short| has_own_delay || !is_short);
        require(checker.first(choices, by)?.is_some(), "the damping is not shown to dominate")
    }

    fn row_of_bounds(&self, index: usize, sizes: &[Expr], is_short: bool) -> Vec<Expr> {
        let (mut row, terms) =
            (vec![Expr::from(0); self.rows.len()], self.rows[index].iter().zip(sizes));
        let own = terms.clone().filter(|(entry, _)| entry.column == index && is_short);
        let lag: Expr = own.map(|(entry, size)| &entry.delay * size).sum();
        for (Entry { column, delay, coefficient }, size) in terms {
            let is_damping = *column == index && (is_short || delay.is_zero());
            row[*column] =
                &row[*column] - if is_damping { coefficient } else { size } - &lag * size;
        }
        row
    }
}
