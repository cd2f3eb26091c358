//! The claims that do not hold, grouped by gravity.

use lagproof_claims::fixture::Severity;
use lagproof_claims::results::{ClaimResult, Results, Verdict};

/// Claims that need a reader's attention for the same reason.
pub(crate) struct Findings<'a> {
    pub(crate) kind: &'static FindingKind,
    /// The claims behind each finding; never empty. A false theorem that is refuted both in
    /// general and by an example is one finding.
    pub(crate) each: Vec<Vec<&'a ClaimResult>>,
}

#[derive(PartialEq)]
pub(crate) struct FindingKind {
    pub(crate) verdict: Verdict,
    pub(crate) severity: Option<Severity>,
    pub(crate) noun: &'static str,
    pub(crate) heading: &'static str,
    pub(crate) meaning: &'static str,
}

/// From the gravest down. A refutation that nobody has weighed yet could be of any gravity, so it
/// goes above the lesser ones.
const KINDS: [FindingKind; 5] = [
    FindingKind {
        verdict: Verdict::Refuted,
        severity: Some(Severity::Result),
        noun: "false statement",
        heading: "False statements",
        meaning: "These do not hold as printed.",
    },
    FindingKind {
        verdict: Verdict::Refuted,
        severity: None,
        noun: "unclassified refutation",
        heading: "Unclassified refutations",
        meaning: "These do not hold as transcribed, and the fixture does not say how much that matters.",
    },
    FindingKind {
        verdict: Verdict::Refuted,
        severity: Some(Severity::Number),
        noun: "wrong number",
        heading: "Wrong numbers",
        meaning: "A printed value or a worked example differs from what is computed.",
    },
    FindingKind {
        verdict: Verdict::Refuted,
        severity: Some(Severity::Slip),
        noun: "misprint",
        heading: "Misprints",
        meaning: "A formula needs mending; the result that it serves stands.",
    },
    FindingKind {
        verdict: Verdict::Inconclusive,
        severity: None,
        noun: "undecided claim",
        heading: "Undecided claims",
        meaning: "The check could not settle these, which says nothing against them.",
    },
];

impl FindingKind {
    /// Whether it may be a false statement.
    pub(crate) fn is_grave(&self) -> bool {
        self.verdict == Verdict::Refuted && matches!(self.severity, None | Some(Severity::Result))
    }

    /// The kind of finding that `claim` is, unless it holds.
    pub(crate) fn of(claim: &ClaimResult) -> Option<&'static Self> {
        let verdict = claim.evidence.verdict;
        let severity = claim.severity.filter(|_| verdict == Verdict::Refuted);
        KINDS.iter().find(|kind| kind.verdict == verdict && kind.severity == severity)
    }
}

/// The groups that are not empty, gravest first.
pub(crate) fn findings(results: &Results) -> Vec<Findings<'_>> {
    let groups = KINDS.iter().map(|kind| {
        let mut each: Vec<Vec<&ClaimResult>> = Vec::new();
        for claim in results.claims.iter().filter(|claim| FindingKind::of(claim) == Some(kind)) {
            match each.iter_mut().find(|known| is_same_statement(known[0], claim)) {
                Some(known) => known.push(claim),
                None => each.push(vec![claim]),
            }
        }
        Findings { kind, each }
    });
    groups.filter(|group| !group.each.is_empty()).collect()
}

/// Whether `later` is in the place of `first`, or in a part of it such as `Theorem 2 (ii)`.
fn is_same_statement(first: &ClaimResult, later: &ClaimResult) -> bool {
    let places = first.statement.place.as_ref().zip(later.statement.place.as_ref());
    let rest = places.and_then(|(whole, part)| part.strip_prefix(whole));
    first.severity == Some(Severity::Result)
        && first.paper == later.paper
        && rest
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(',') || rest.starts_with(" ("))
}
