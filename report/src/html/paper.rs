//! One paper: its citation, models, figures and claims.

use lagproof_claims::results::{PaperResult, Results};
use maud::{Markup, html};

use super::{anchor, claim, figure, model};
use crate::prose::{listed, sentence};

/// A report with no more claims than this shows them all unfolded.
const FEW_CLAIMS: usize = 12;

pub(super) fn section(results: &Results, paper: &PaperResult) -> Markup {
    let unfolded = results.claims.len() <= FEW_CLAIMS;
    html! {
        section .paper id=(anchor::paper(&paper.id)) {
            h2 { (paper.title) }
            (citation(paper))
            div .context {
                // The top of the page has all of one paper's note, but only the shared part of several.
                @if let Some(note) = paper.note.as_ref().filter(|_| results.papers.len() > 1) { p .notice { (note) } }
                h3 { @if paper.models.len() == 1 { "Model" } @else { "Models" } }
                div .models { @for model in &paper.models { (model::card(paper, model)) } }
                @if !paper.figures.is_empty() {
                    h3 { "Figures" }
                    div .gallery {
                        @for drawn in &paper.figures {
                            (figure::figure(paper, drawn, Some(anchor::figure(&paper.id, &drawn.id))))
                        }
                    }
                }
                h3 { "Claims" }
            }
            @for result in results.claims_of(&paper.id) { (claim::entry(results, paper, result, unfolded)) }
        }
    }
}

fn citation(paper: &PaperResult) -> Markup {
    html! {
        p .citation {
            @if !paper.authors.is_empty() { (listed(&paper.authors).trim_end_matches('.')) ". " }
            @if let Some(journal) = &paper.journal { cite { (sentence(journal)) } " " }
            @if let Some(year) = &paper.year { (year) ". " }
            @if let Some(doi) = &paper.doi { a href=(anchor::doi(doi)) rel="noreferrer" { (doi) } }
        }
    }
}
