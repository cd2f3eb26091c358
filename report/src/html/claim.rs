//! One claim: a line that unfolds into all that is known of it.

use lagproof_claims::results::{ClaimResult, Correction, PaperResult, Results};
use maud::{Markup, html};

use super::{anchor, assertion, evidence, figure, statement, verdict};
use crate::findings::{Class, FindingKind};
use crate::prose::sentence;

pub(super) fn entry(
    results: &Results,
    paper: &PaperResult,
    claim: &ClaimResult,
    unfolded: bool,
) -> Markup {
    let (stated, verdict) = (&claim.statement, claim.evidence.verdict);
    let id = anchor::claim(claim);
    let finding = FindingKind::of(claim);
    html! {
        details .claim id=(id) data-verdict=(verdict.name()) data-written=(statement::searchable(stated))
            open[unfolded || !claim.as_expected || finding.is_some_and(FindingKind::is_grave)] {
            summary {
                (verdict::badge(verdict))
                span .place { (stated.place.as_ref().unwrap_or(&claim.id)) }
                span .gist {
                    (assertion::gist(stated)) (verdict::origin(claim.origin))
                    @if let Some(kind) = finding.filter(|kind| matches!(kind.class, Class::Mistake(Some(_)))) {
                        " " span .severity { (kind.noun) }
                    }
                }
            }
            div .body {
                @if let Some(surprise) = claim.surprise() { p .warning { (sentence(&surprise)) } }
                dl .facts {
                    (statement::rows(paper, stated, None))
                    @if finding.is_some() { (statement::background(paper, claim)) }
                    (evidence::rows(&claim.evidence, claim.value_label()))
                    @if let Some(id) = &claim.follows_from { dt { "Follows from" } dd { (cause(results, paper, id)) } }
                }
                @if let Some(drawn) = &claim.figure { (figure::figure(paper, drawn, None)) }
                @if let Some(correction) = &claim.correction { (corrected(paper, claim, correction)) }
                dl .facts {
                    dt { "Replay" } dd { (command(&claim.replay)) }
                    dt .link { "Link" } dd .link { a href={ "#" (id) } { (claim.name()) } }
                }
            }
        }
    }
}

/// The claim with this id, as a link unless a filter or a shard has left it out of the report.
fn cause(results: &Results, paper: &PaperResult, id: &str) -> Markup {
    html! {
        @match results.claims_of(&paper.id).find(|claim| claim.id == id) {
            Some(claim) => a href={ "#" (anchor::claim(claim)) } { (id) },
            None => { (id) ", which is not in this report" },
        }
    }
}

fn corrected(paper: &PaperResult, claim: &ClaimResult, correction: &Correction) -> Markup {
    html! {
        div .correction {
            p {
                b { "Correction " } (verdict::badge(correction.evidence.verdict))
                @if let Some(says) = &correction.statement.says { " " (says) }
            }
            dl .facts {
                (statement::rows(paper, &correction.statement, Some(&claim.statement)))
                (evidence::rows(&correction.evidence, "corrected"))
            }
        }
    }
}

/// A line breaks before an option rather than after its dashes.
fn command(line: &str) -> Markup {
    html! {
        code .command {
            @for (index, part) in line.split(" --").enumerate() {
                @if index == 0 { (part) } @else { " " span { "--" (part) } }
            }
        }
    }
}
