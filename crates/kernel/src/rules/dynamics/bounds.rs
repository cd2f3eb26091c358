//! That every solution is bounded, state by state.
//!
//! **Theorem.** Let `A` be continuous in the values of states that are known to be bounded. Then
//! `W = Σ w_i x_i(t - σ_i)` is bounded above if `W' ≤ A - Σ b_i w_i x_i(t - σ_i)` with `b_i > 0`. That
//! bounds each of its states, if the weights are positive and the states not negative; or a single state,
//! on the side of its weight. Before `σ_i` has passed, that term's rate stands for a function of the
//! history, which is bounded. And `x ≥ 0` is bounded if `x' ≤ x (A - b x(t - σ))` with `b > 0`: it grows
//! only while `x(t - σ) < A/b`, and by `exp(Aσ)` at most since then.
//!
//! **Hypotheses checked.** All of these. A state that is taken at an earlier time in `W` is known to be
//! bounded. The hint is `A`, then a value, its weight and its `b` for each term.
//!
//! **Reference.** Kuang, *Delay Differential Equations* (Academic Press, 1993), ch. 4 and 6.

use lagproof_model::{Expr, Var};

use super::{Flow, sign};
use crate::Wanted;
use crate::checker::{Checked, require};
use crate::goal::Goal;
use crate::linear::moves;
use crate::signs::Signs;

/// The guesses that the search is asked for, for each state.
const ATTEMPTS_PER_STATE: usize = 6;

impl Flow<'_> {
    pub(super) fn show_bounded(&self) -> Checked<()> {
        let lacks =
            |signs: &Signs| [Signs::NEGATIVE, Signs::POSITIVE].map(|it| !it.is_within(*signs));
        // Whether each state is known to be bounded below, and above.
        let mut known: Vec<[bool; 2]> = self.signs.iter().map(lacks).collect();
        while known.iter().any(|sides| *sides != [true; 2]) {
            let found =
                self.domain.checker.first(0..ATTEMPTS_PER_STATE * known.len(), |attempt| {
                    self.one_more(&known, attempt)
                })?;
            known = found.ok_or("a state is not shown to be bounded")?;
        }
        Ok(())
    }

    fn one_more(&self, known: &[[bool; 2]], attempt: usize) -> Checked<Vec<[bool; 2]>> {
        let (checker, point, values) = (self.domain.checker, self.point(true), self.values());
        let hint = checker.formulas(Wanted::Bound {
            system: self.system,
            signs: &self.signs,
            known,
            attempt,
        })?;
        let (supply, terms) = hint.split_first().ok_or("a bound has no terms")?;
        let is_loose = |var| {
            values.iter().any(|it| it.0 == var && known[it.1] != [true; 2])
                || matches!(var, Var::Time | Var::Extra(_))
        };
        require(
            !supply.uses(is_loose) && point.proves(&Goal::is_smooth(supply, &moves))?,
            "the supply of a bound may be unbounded",
        )?;
        let (mut more, [mut total, mut rate, mut decay], is_single) =
            (known.to_vec(), [0, 0, 0].map(Expr::from), terms.len() == 3);
        let mut is_per_head = false;
        for term in terms.chunks(3) {
            let [value, weight, b] = term else {
                return Err("a term of a bound is cut short".into());
            };
            let (_, state, delay) = values
                .iter()
                .find(|it| *value == it.0.into())
                .ok_or("a term of a bound is no value")?;
            let is_upper = !is_single || *weight != (-1).into();
            let are_positive = [b]
                .into_iter()
                .chain(is_upper.then_some(weight))
                .map(|it| Goal::has_sign(it, Signs::POSITIVE));
            let are_constant = ![weight, b]
                .iter()
                .any(|it| it.uses(|var| !matches!(var, Var::Free(_) | Var::Star(_))));
            require(
                are_constant && self.domain.proves(&Goal::all(are_positive))?,
                "a weight of a bound may not be a positive constant",
            )?;
            let is_signed = self.signs[*state].is_within(Signs::NONNEGATIVE);
            is_per_head = is_single
                && is_signed
                && *weight == 1.into()
                && self.system.per_capita_rate(*state).is_some();
            let is_placed = delay.is_zero() || is_per_head || known[*state] == [true; 2];
            require(
                is_placed && (is_single || is_signed),
                "a term of a bound may hide a state that is unbounded",
            )?;
            let (value_in_sum, delay) = if is_per_head {
                (Var::State(*state).into(), 0.into())
            } else {
                (value.clone(), delay.clone())
            };
            rate = rate + weight * self.earlier(&self.system.rates()[*state], &delay)?;
            (total, decay) = (total + weight * value_in_sum, decay + b * weight * value);
            more[*state][usize::from(is_upper)] = true;
        }
        require(more != known, "a bound says nothing new")?;
        let most = if is_per_head { &total * (supply - decay) } else { supply - decay };
        point.needs(
            &sign(&(&most - rate), Signs::NONNEGATIVE),
            "The rate of {} is at most {}, so that is bounded above.",
            &[&total, &most],
        )?;
        Ok(more)
    }
}
