//! The claims that are refuted or undecided, grouped by gravity.

use std::collections::HashSet;
use std::ptr;

use lagproof_claims::fixture::{Attribution, Severity};
use lagproof_claims::results::{ClaimResult, Results, Verdict};

/// Claims that need a reader's attention for the same reason.
pub(crate) struct Findings<'a> {
    pub(crate) kind: &'static FindingKind,
    /// The claims behind each finding; never empty. One mistake is one finding, however many
    /// claims it spoils.
    pub(crate) each: Vec<Vec<&'a ClaimResult>>,
}

#[derive(PartialEq)]
pub(crate) struct FindingKind {
    pub(crate) class: Class,
    pub(crate) noun: &'static str,
    pub(crate) heading: &'static str,
    pub(crate) meaning: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    /// A printed claim is refuted.
    Mistake(Option<Severity>),
    /// A reading or an addition is refuted.
    NotPrinted,
    Undecided,
}

/// From the gravest down. A refutation that nobody has weighed yet could be of any gravity, so it
/// goes above the lesser ones.
const KINDS: [FindingKind; 6] = [
    FindingKind {
        class: Class::Mistake(Some(Severity::Result)),
        noun: "false statement",
        heading: "False statements",
        meaning: "These do not hold as printed.",
    },
    FindingKind {
        class: Class::Mistake(None),
        noun: "unclassified refutation",
        heading: "Unclassified refutations",
        meaning: "These do not hold as transcribed, and the fixture does not say how much that matters.",
    },
    FindingKind {
        class: Class::Mistake(Some(Severity::Number)),
        noun: "wrong number",
        heading: "Wrong numbers",
        meaning: "A printed value or a worked example differs from what is computed.",
    },
    FindingKind {
        class: Class::Mistake(Some(Severity::Slip)),
        noun: "misprint",
        heading: "Misprints",
        meaning: "A formula or a sentence needs mending; the result that it serves stands.",
    },
    FindingKind {
        class: Class::NotPrinted,
        noun: "refuted claim of ours",
        heading: "Refuted, but not the paper’s",
        meaning: "These are our own readings or additions, and are not counted against the paper.",
    },
    FindingKind {
        class: Class::Undecided,
        noun: "undecided claim",
        heading: "Undecided claims",
        meaning: "The check could not settle these, which says nothing against them.",
    },
];

impl FindingKind {
    /// Whether it may be a false statement.
    pub(crate) fn is_grave(&self) -> bool {
        matches!(self.class, Class::Mistake(None | Some(Severity::Result)))
    }

    /// The kind of finding that `claim` is when taken alone, if it is refuted or undecided.
    pub(crate) fn of(claim: &ClaimResult) -> Option<&'static Self> {
        let class = match (claim.evidence.verdict, claim.origin) {
            (Verdict::Refuted, Attribution::Printed) => Class::Mistake(claim.severity),
            (Verdict::Refuted, _) => Class::NotPrinted,
            (Verdict::Inconclusive, _) => Class::Undecided,
            _ => return None,
        };
        KINDS.iter().find(|kind| kind.class == class)
    }
}

/// The groups that are not empty, gravest first. No claim is in two findings.
pub(crate) fn findings(results: &Results) -> Vec<Findings<'_>> {
    let mut all: Vec<_> = results.mistakes().into_iter().map(|mistake| mistake.claims).collect();
    let counted: HashSet<_> = all.iter().flatten().map(|claim| ptr::from_ref(*claim)).collect();
    let others = results.claims.iter().filter(|claim| !counted.contains(&ptr::from_ref(*claim)));
    all.extend(others.map(|claim| vec![claim]));
    let groups = KINDS.iter().map(|kind| {
        let each = all.iter().filter(|claims| FindingKind::of(claims[0]) == Some(kind));
        Findings { kind, each: each.cloned().collect() }
    });
    groups.filter(|group| !group.each.is_empty()).collect()
}
