//! How a verdict or an origin looks: a sign and a word, so that colour only ever repeats them.

use lagproof_claims::fixture::Attribution;
use lagproof_claims::results::Verdict;
use maud::{Markup, html};

pub(super) fn badge(verdict: Verdict) -> Markup {
    html! {
        span class={ "badge " (verdict.name()) } {
            span aria-hidden="true" { (sign(verdict)) } " " (verdict.name())
        }
    }
}

/// The mark of a claim that is not the paper's own.
pub(super) fn origin(origin: Attribution) -> Markup {
    html! { @if let Some(label) = origin.label() { " " span .origin { (label) } } }
}

/// What each verdict means.
pub(super) fn key() -> Markup {
    html! {
        dl .facts.key { @for verdict in Verdict::ALL { dt { (badge(verdict)) } dd { (meaning(verdict)) } } }
    }
}

fn sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => "■",
        Verdict::Reproduced => "✓",
        Verdict::Supported => "○",
        Verdict::Refuted => "✗",
        Verdict::Inconclusive => "?",
    }
}

fn meaning(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => {
            "Exact or interval arithmetic covers the whole claim, over the range shown with it."
        }
        Verdict::Reproduced => {
            "Floating point agrees, with an error estimate well inside the claim’s digits."
        }
        Verdict::Supported => {
            "A search of the range, or a finite run, found no counterexample. That is evidence, not proof."
        }
        Verdict::Refuted => {
            "A witness contradicts it, confirmed by a proof or by a second, independent method."
        }
        Verdict::Inconclusive => "The check could not decide, and says why.",
    }
}
