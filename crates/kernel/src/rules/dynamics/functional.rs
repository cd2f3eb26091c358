//! Convergence by a Lyapunov functional and LaSalle's principle.
//!
//! **Theorem.** Write `h(m) = m - 1 - ln m`, which is positive unless `m = 1`. Let `V` be a sum of terms
//! `k h(m) + ψ` with `k ≥ 0`, each at the present time or integrated over a delay. Let
//! `-V' = Σ k_j h(m_j) + R` with `k_j ≥ 0` and `R ≥ 0`. Along a bounded solution `V` is bounded below and
//! falls, so a state with a present term in `m = x/x*` keeps away from zero, and `V' = 0` on the limit set.
//! There `R = 0` and `k_j (m_j - 1) = 0`. A state that this forces to be `x*` is so at all times, and its
//! rate is zero, which may force others.
//!
//! **Hypotheses checked.** The equilibrium has the signs of the solution, or is on their edge. Each
//! `m` is smooth and positive, 1 at the equilibrium, and in states that keep
//! away from zero. Each `ψ` is smooth up to the boundary. The logarithms in `R` cancel: their sum has no
//! slope. One hint gives a value whose delay is integrated over, `k`, `m` and `ψ` for each term of `V`;
//! the next gives each `k_j` and `m_j`.
//!
//! **Reference.** Hale and Verduyn Lunel, *Introduction to Functional Differential Equations*
//! (Springer, 1993), ch. 5, §3.

use lagproof_model::{Expr, Function, Var};

use super::{Flow, sign};
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::moves;
use crate::signs::Signs;
use crate::{Rule, Wanted};

/// The guesses that the search is asked for.
pub(super) const ATTEMPTS: usize = 4;

impl Flow<'_> {
    /// The states that are shown to converge.
    pub(super) fn by_functional(&self, attempt: usize) -> Checked<Vec<usize>> {
        let (checker, values, system) = (self.domain.checker, self.values(), self.system);
        checker.uses(Rule::Functional);
        let rest: Vec<Expr> =
            (0..self.signs.len()).map(|state| self.domain.exact(&self.rest(state))).collect();
        let [terms, losses] = [false, true].map(|is_loss| {
            checker.formulas(Wanted::Functional { system, rest: &rest, attempt, is_loss })
        });
        let (terms, losses) = (terms?, losses?);
        let (terms, losses) = (terms.as_chunks::<4>().0, losses.as_chunks::<2>().0);
        let is_foreign = |var| {
            !matches!(var, Var::Free(_) | Var::Star(_)) && !values.iter().any(|it| it.0 == var)
        };
        require(
            !terms.as_flattened().iter().chain(losses.as_flattened()).any(|it| it.uses(is_foreign)),
            "a functional uses an unknown",
        )?;
        let is_admitted =
            rest.iter().zip(&self.signs).map(|(x, signs)| Goal::has_sign(x, *signs | Signs::ZERO));
        require(
            self.domain.proves(&Goal::all(is_admitted))?,
            "the equilibrium may not have the signs of the solution",
        )?;
        // `V'` is `slope` less the sum of `k ln m` over `logarithms`.
        let (mut slope, mut logarithms, mut inside) = (Expr::from(0), Vec::new(), self.point(true));
        for [value, k, m, psi] in terms {
            let (_, state, delay) = values
                .iter()
                .find(|it| *value == it.0.into())
                .ok_or("a term of a functional names no value")?;
            let is_present =
                [m, psi].iter().all(|it| !it.uses(|var| matches!(var, Var::Lookup(_))));
            require(
                is_present && self.point(true).proves(&Goal::is_smooth(psi, &moves))?,
                "a term of a functional looks back, or is not smooth",
            )?;
            let shown = k * (m - Expr::from(1) - m.apply(Function::Ln)) + psi;
            if !matches!(values[*state].0, var if *value == var.into()) {
                checker.says("V has the integral of {} over the last {}.", &[&shown, delay]);
                slope = slope + k * m + psi - self.earlier(&(k * m + psi), delay)?;
                logarithms.extend([(k.clone(), m.clone()), (-k, self.earlier(m, delay)?)]);
                continue;
            }
            checker.says("The functional V has the term {}.", &[&shown]);
            let rates = system.rates().iter().enumerate();
            slope = rates
                .fold(slope, |sum, (state, rate)| sum + psi.derivative(Var::State(state)) * rate);
            if !k.is_zero() {
                let is_positive =
                    Goal::all([k, &rest[*state]].map(|it| Goal::has_sign(it, Signs::POSITIVE)));
                let is_ratio = self.signs[*state] == Signs::POSITIVE
                    && checker.tidied(&(m * &rest[*state] - value)).is_zero();
                require(
                    is_ratio && self.domain.proves(&is_positive)?,
                    "a present term is not that of a positive state",
                )?;
                slope = slope + k * (m - Expr::from(1)) * &system.rates()[*state] / value;
                inside = values
                    .iter()
                    .filter(|it| it.1 == *state)
                    .fold(inside, |it, value| it.signed(value.0, Signs::POSITIVE));
            }
        }
        for (k, m) in
            terms.iter().map(|it| (&it[1], &it[2])).chain(losses.iter().map(|it| (&it[0], &it[1])))
        {
            let is_one = Goal::has_sign(&(system.at_rest(m) - Expr::from(1)), Signs::ZERO);
            let is_fit = Goal::all([
                Goal::has_sign(k, Signs::NONNEGATIVE),
                Goal::is_smooth(m, &moves),
                sign(m, Signs::POSITIVE),
                is_one,
            ]);
            require(
                !k.uses(moves) && inside.proves(&is_fit)?,
                "a term in h may be negative, or have no value",
            )?;
        }
        logarithms.extend(losses.iter().map(|[k, m]| (k.clone(), m.clone())));
        let along = |var: Var| {
            sign(&logarithms.iter().map(|(k, m)| k * m.derivative(var) / m).sum(), Signs::ZERO)
        };
        require(
            inside.proves(&Goal::all(values.iter().map(|it| along(it.0))))?,
            "the logarithms of a functional do not cancel",
        )?;
        let remainder = checker
            .tidied(&losses.iter().fold(-slope, |sum, [k, m]| sum - k * (m - Expr::from(1))));
        losses.iter().for_each(|[k, m]| {
            checker.says("−V′ has the term {} times h({}), where h(m) = m − 1 − ln m ≥ 0.", &[k, m])
        });
        inside.needs(
            &sign(&remainder, Signs::NONNEGATIVE),
            "The rest of −V′ is not negative either, so V falls.",
            &[],
        )?;
        let level =
            losses.iter().fold(inside.given(&remainder, Signs::NONPOSITIVE), |it, [k, m]| {
                it.given(&(k * (m - Expr::from(1))), Signs::ZERO)
            });
        self.forced(level, &rest)
    }

    fn forced(&self, mut level: Domain<'_>, rest: &[Expr]) -> Checked<Vec<usize>> {
        let mut forced = Vec::new();
        loop {
            let by = |(var, state, _): (Var, usize, Expr)| {
                let words = "Where V′ stays 0, {} must be {} (LaSalle's principle).";
                level
                    .needs(
                        &sign(&(Expr::from(var) - &rest[state]), Signs::ZERO),
                        words,
                        &[&var.into(), &rest[state]],
                    )
                    .map(|()| state)
            };
            let open = self.values().into_iter().filter(|it| !forced.contains(&it.1));
            let Some(state) = level.checker.first(open, by)? else { return Ok(forced) };
            level = self
                .values()
                .into_iter()
                .filter(|it| it.1 == state)
                .fold(level, |it, value| it.knowing(value.0, &rest[state]));
            level = level.given(&self.system.rates()[state], Signs::ZERO);
            forced.push(state);
        }
    }
}
