//! From refuted claims to a paper's distinct mistakes.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{ClaimResult, Results, Verdict};
use crate::fixture::{Attribution, Severity};

/// One mistake of a paper, however many claims it spoils.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mistake<'a> {
    /// The gravest severity among its printed claims, if any of them has one.
    pub severity: Option<Severity>,
    /// Its refuted claims. The first is printed and has that severity; the other printed ones
    /// come next, and then the readings and additions.
    pub claims: Vec<&'a ClaimResult>,
}

impl Results {
    /// The distinct mistakes that these results show, in the order of their first claims.
    ///
    /// Refuted claims that `follows_from` links are one mistake, even if a claim between them was
    /// not checked. A mistake needs a refuted claim that is printed: a reading or an addition is
    /// never held against a paper.
    ///
    /// ```
    /// use lagproof_claims::run::{Collection, Run};
    ///
    /// let yaml = "
    /// format: 1
    /// paper: {title: Delayed decay}
    /// models: {decay: {equations: {x': -a*x(t - 1)}, parameters: {a: 1}}}
    /// claims:
    ///   - {id: rate, holds: a = 2, expect: refuted}
    ///   - {id: square, holds: a^2 = 4, expect: refuted, follows_from: rate}
    ///   - {id: guess, holds: a = 3, expect: refuted, origin: reading}
    /// ";
    /// let results = Run::new(&Collection::built_in(&[("decay", yaml)])).execute(|_| ()).results;
    /// let mistakes = results.mistakes();
    /// assert_eq!((mistakes.len(), mistakes[0].claims.len()), (1, 2));
    /// ```
    pub fn mistakes(&self) -> Vec<Mistake<'_>> {
        let mut groups: Vec<Vec<&ClaimResult>> = Vec::new();
        let mut chains = HashMap::new();
        for claim in self.claims.iter().filter(|claim| claim.evidence.verdict == Verdict::Refuted) {
            let index = match &claim.mistake {
                Some(end) => *chains.entry((&claim.paper, end)).or_insert(groups.len()),
                None => groups
                    .iter()
                    .position(|group| is_same_statement(group[0], claim))
                    .unwrap_or(groups.len()),
            };
            match groups.get_mut(index) {
                Some(group) => group.push(claim),
                None => groups.push(vec![claim]),
            }
        }
        groups.into_iter().filter_map(Mistake::of).collect()
    }
}

impl<'a> Mistake<'a> {
    fn of(mut claims: Vec<&'a ClaimResult>) -> Option<Self> {
        let is_printed = |claim: &ClaimResult| claim.origin == Attribution::Printed;
        claims.sort_by_key(|claim| Reverse(is_printed(claim).then_some(claim.severity)));
        let first = claims.first().filter(|first| is_printed(first))?;
        Some(Self { severity: first.severity, claims })
    }
}

/// In a fixture with no `follows_from`: whether both are false statements, and `later` is in the
/// place of `first` or in a part of it, such as `Theorem 2 (ii)`.
fn is_same_statement(first: &ClaimResult, later: &ClaimResult) -> bool {
    let places = first.statement.place.as_ref().zip(later.statement.place.as_ref());
    let rest = places.and_then(|(whole, part)| part.strip_prefix(whole));
    [first.severity, later.severity] == [Some(Severity::Result); 2]
        && first.paper == later.paper
        && rest
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(',') || rest.starts_with(" ("))
}
