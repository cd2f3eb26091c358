//! The number of equilibria, over a range.
//!
//! **Theorem.** The equilibria lie in the parts that [elimination](crate::rules::elimination) gives,
//! which share none. A part with no unknown left has one at most. Let one have an unknown `x` and an
//! equation `g(x) = 0`. If `g` is continuous from `a` to `b` and has opposite signs there, it has a zero
//! between; and only one, if `g'` has the same sign at each. For a polynomial, `b` may be infinite.
//!
//! **Hypotheses checked.** Those signs. For a lower bound, each zero between the ends gives an
//! equilibrium of the part; for an upper one, each equilibrium of the part lies between them, where `g`
//! is smooth. No equilibrium in the limit is meant.
//!
//! **Reference.** Basu, Pollack and Roy, *Algorithms in Real Algebraic Geometry* (2006), ch. 2.

use lagproof_model::{Expr, Var};

use super::{expanded, sign};
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::rules::elimination::{Cleared, Part};
use crate::rules::equilibria::{Rest, is_state};
use crate::signs::Signs;
use crate::{Count, Rule, Selection, Wanted};

impl Rest {
    pub(super) fn counts(&self, claimed: Count, signs: Signs, case: &Domain<'_>) -> Checked<()> {
        let checker = case.checker;
        require(
            !self.is_circular && signs == Signs::POSITIVE,
            "only positive equilibria of one model are counted",
        )?;
        let meant = self.assumed(&Selection::Positive, case.clone())?;
        let none = || {
            meant.needs(
                &Goal::FALSE,
                "The equations of an equilibrium have no positive solution.",
                &[],
            )
        };
        if claimed.accepts(0) && checker.applies(none)? {
            return Ok(());
        }
        let mut whole = Part::new(
            self.states.clone(),
            self.equations.iter().map(|it| case.exact(it)).collect(),
        );
        whole.nonzero = whole.values.clone();
        let (mut least, mut most) = (0, Some(0));
        for part in case.eliminate(whole)? {
            let within = part.within(meant.clone());
            if within.proves(&Goal::FALSE)? {
                continue;
            }
            let wants_most = claimed.accepts_from(least + 1) != Some(true);
            let (exists, is_unique) = self.in_part(&part, case, wants_most.then_some(&within))?;
            (least, most) =
                (least + usize::from(exists), most.filter(|_| is_unique).map(|it| it + 1));
        }
        let holds = most.map_or(claimed.accepts_from(least) == Some(true), |most| {
            (least..=most).all(|it| claimed.accepts(it))
        });
        require(holds, "the number of equilibria is not shown to be as claimed")
    }

    /// Whether a part has an equilibrium, and whether it has no second `within` it.
    fn in_part(
        &self,
        part: &Part,
        case: &Domain<'_>,
        within: Option<&Domain<'_>>,
    ) -> Checked<(bool, bool)> {
        let checker = case.checker;
        let positive = part.values.iter().map(|value| Goal::has_sign(value, Signs::POSITIVE));
        let nonzero = part.nonzero.iter().map(|it| Goal::has_sign(it, Signs::NONZERO));
        let solved = part.equations.iter().map(|it| Goal::has_sign(it, Signs::ZERO));
        let is_one =
            Goal::all(positive.chain(nonzero).chain(solved).chain([self.is_at(&part.values)]));
        for (state, value) in
            self.states.iter().zip(&part.values).filter(|it| !part.unknowns.contains(it.0))
        {
            checker
                .says("At an equilibrium, {} is {}.", &[&(*state).into(), &checker.tidied(value)]);
        }
        let cleared = Cleared::new(part, &|factor| case.is_evident(factor, Signs::NONZERO));
        let (x, g): (Var, &Expr) =
            match (&part.unknowns[..], cleared.as_ref().map(|it| &it.part.equations[..])) {
                ([], _) => {
                    return Ok((
                        checker.applies(|| {
                            case.needs(&is_one, "That point is positive, and an equilibrium.", &[])
                        })?,
                        true,
                    ));
                }
                ([x], Some([g])) => (*x, g),
                _ => return Err("the equilibria do not come down to one equation".into()),
            };
        checker.uses(Rule::IntermediateValues);
        let by = |attempt| {
            let ends = checker.formulas(Wanted::Ends {
                unknown: x,
                equation: g,
                values: &part.values,
                attempt,
            })?;
            let (low, high) = (ends.first().ok_or("an interval has no end")?, ends.get(1));
            require(
                !ends.iter().any(|end| end.uses(is_state)),
                "an end of the interval is not fixed",
            )?;
            let inside = [Some(Expr::from(x) - low), high.map(|high| high - Expr::from(x))]
                .into_iter()
                .flatten();
            let between =
                |signs| inside.clone().fold(case.clone(), |domain, it| domain.given(&it, signs));
            let is_open = high.map(|high| Goal::has_sign(&(high - low), Signs::POSITIVE));
            require(
                case.proves(&Goal::all(is_open.into_iter().chain([Goal::has_value(low)])))?,
                "the interval may be empty",
            )?;
            require(
                between(Signs::NONNEGATIVE).proves(&Goal::is_smooth(g, &|var| var == x))?,
                "the equation may not be smooth",
            )?;
            let far =
                high.map(|high| g.with(x, high)).or_else(|| Some(expanded(g, &[x])?.pop_last()?.1));
            let far = far.ok_or("the equation is no polynomial")?;
            let rises = case
                .sign_among(&far, [Signs::POSITIVE, Signs::NEGATIVE])?
                .ok_or("the equation may vanish at an end")?;
            let words = if high.is_some() {
                "What is left is that {} vanishes. It changes sign between {} and {}."
            } else {
                "What is left is that {} vanishes. It changes sign above {}."
            };
            case.needs(
                &sign(&g.with(x, low), -rises),
                words,
                &[&[g, low][..], high.as_slice()].concat(),
            )?;
            let zeros = between(Signs::POSITIVE).given(g, Signs::ZERO);
            zeros.needs(&is_one, "Each zero there gives a positive equilibrium.", &[])?;
            let Some(within) = within else { return Ok(()) };
            within.needs(
                &Goal::all(inside.clone().map(|it| sign(&it, Signs::POSITIVE))),
                "No positive equilibrium lies elsewhere.",
                &[],
            )?;
            zeros.needs(
                &sign(&g.derivative(x), rises),
                "Its slope has the same sign at each zero, so there is just one.",
                &[],
            )
        };
        checker.first(0..MOST_ATTEMPTS, by)?.ok_or("no interval is found for the equilibria")?;
        Ok((true, within.is_some()))
    }
}

/// The guesses that the search is asked for.
const MOST_ATTEMPTS: usize = 8;
