//! The sentences and counts that the page and the Markdown summary share.

use lagproof_claims::fixture::Attribution;
use lagproof_claims::results::{ClaimResult, PaperResult, Results, Verdict};

use crate::findings::{Class, findings};
use crate::prose::{counted, listed};

pub(crate) fn title(results: &Results) -> String {
    match results.papers.as_slice() {
        [paper] => format!("A check of “{}”", paper.title),
        papers => {
            format!("A check of {} on delay differential equations", counted(papers.len(), "paper"))
        }
    }
}

/// What held and what did not, in a sentence or two. A search or a run that finds nothing amiss has not
/// shown that a claim holds, so what is supported is counted apart.
pub(crate) fn headline(results: &Results) -> String {
    let total = results.claims.len();
    let [proved, reproduced, supported, refuted, undecided] = tally(results.claims.iter());
    let shares = shares(&[
        (proved + reproduced, "holds", "hold"),
        (supported, "is only supported", "are only supported"),
        (refuted, "is refuted", "are refuted"),
        (undecided, "is undecided", "are undecided"),
    ]);
    let counts = format!("Of {} checked, {shares}.", counted(total, "claim"));
    match (total, total - proved - reproduced) {
        (0, _) => "No claim was checked.".to_owned(),
        (1, 0) => "The one claim checked holds.".to_owned(),
        (_, 0) => format!("All {total} claims checked hold."),
        _ if refuted > 0 => format!("{counts} {}", mistakes(results)),
        _ => counts,
    }
}

/// What the refuted claims amount to.
fn mistakes(results: &Results) -> String {
    let mut groups = findings(results);
    groups.retain(|group| matches!(group.kind.class, Class::Mistake(_)));
    let total = counted(groups.iter().map(|group| group.each.len()).sum(), "distinct mistake");
    let kinds: Vec<_> =
        groups.iter().map(|group| counted(group.each.len(), group.kind.noun)).collect();
    let amount = match groups.as_slice() {
        [] => return "No printed claim is refuted.".to_owned(),
        [only] if only.kind.class == Class::Mistake(None) => total,
        [_] => listed(&kinds),
        _ => format!("{total}: {}", listed(&kinds)),
    };
    format!("What is refuted comes to {amount}.")
}

/// How many claims are the papers' own, unless all are.
pub(crate) fn origins(results: &Results) -> Option<String> {
    let count = |origin| results.claims.iter().filter(|claim| claim.origin == origin).count();
    let printed = count(Attribution::Printed);
    let shares = shares(&[
        (printed, "is as printed", "are as printed"),
        (count(Attribution::Reading), "is our reading", "are our readings"),
        (count(Attribution::Added), "is our addition", "are our additions"),
    ]);
    (printed < results.claims.len()).then(|| {
        format!("Of the claims, {shares}. Only what is printed is counted against a paper.")
    })
}

/// A list of the counts that are not zero, each with its words for one or for many.
fn shares(counts: &[(usize, &str, &str)]) -> String {
    let counts = counts.iter().filter(|share| share.0 > 0);
    let words = counts
        .map(|(count, one, many)| format!("{count} {}", if *count == 1 { one } else { many }));
    listed(&words.collect::<Vec<_>>())
}

/// The number of distinct mistakes of each paper, in order.
pub(crate) fn mistakes_by_paper(results: &Results) -> Vec<usize> {
    let mistakes = results.mistakes();
    let count = |paper: &PaperResult| {
        mistakes.iter().filter(|mistake| mistake.claims[0].paper == paper.id).count()
    };
    results.papers.iter().map(count).collect()
}

/// A warning that some of the fixtures' claims are absent, as they are from one shard.
pub(crate) fn omission(results: &Results) -> Option<String> {
    let written =
        results.papers.iter().fold(0_usize, |sum, paper| sum.saturating_add(paper.claim_count));
    let checked = results.claims.len();
    (checked < written)
        .then(|| format!("This report covers {checked} of the {written} claims in its fixtures."))
}

/// What the top of a report says of its sources: the sentences with which all the fixtures' notes
/// open, or if they share none, each note under its paper's name.
pub(crate) fn notices(results: &Results) -> Vec<String> {
    let noted =
        results.papers.iter().filter_map(|paper| Some((short_name(paper), paper.note.as_deref()?)));
    let (names, notes): (Vec<String>, Vec<&str>) = noted.unzip();
    let Some(first) = notes.first() else { return Vec::new() };
    let openings = first.match_indices(". ").map(|(end, _)| &first[..=end]).chain([*first]);
    let opens = |note: &str, opening: &str| {
        note.strip_prefix(opening).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
    };
    match openings.take_while(|opening| notes.iter().all(|note| opens(note, opening))).last() {
        Some(shared) if results.papers.len() == 1 => vec![shared.to_owned()],
        Some(shared) if names.len() == results.papers.len() => {
            vec![format!("For each paper: {shared}")]
        }
        Some(shared) => vec![format!("{}: {shared}", names.join("; "))],
        None => names.iter().zip(notes).map(|(name, note)| format!("{name}: {note}")).collect(),
    }
}

/// How a referee would cite it: the surnames and the year.
pub(crate) fn short_name(paper: &PaperResult) -> String {
    let surname = |author: &String| {
        let is_one_plain_name =
            !author.contains([',', '&']) && !author.contains(" and ") && !author.ends_with('.');
        let last = author.split_whitespace().next_back().filter(|_| is_one_plain_name);
        last.unwrap_or(author).to_owned()
    };
    let surnames: Vec<_> = paper.authors.iter().map(surname).collect();
    let names = match surnames.as_slice() {
        [] => paper.id.clone(),
        [first, _, _, _, ..] => format!("{first} et al."),
        few => listed(few),
    };
    paper.year.as_ref().map_or(names.clone(), |year| format!("{names} ({year})"))
}

/// The paper and the place in it.
pub(crate) fn citation(results: &Results, claim: &ClaimResult) -> String {
    let paper = results.papers.iter().find(|paper| paper.id == claim.paper);
    let place = claim.statement.place.as_ref().unwrap_or(&claim.id);
    format!("{}, {place}", paper.map_or(claim.paper.clone(), short_name))
}

/// How many of `claims` have each verdict, in the order of [`Verdict::ALL`].
pub(crate) fn tally<'a>(claims: impl Iterator<Item = &'a ClaimResult>) -> [usize; 5] {
    let verdicts: Vec<_> = claims.map(|claim| claim.evidence.verdict).collect();
    Verdict::ALL.map(|verdict| verdicts.iter().filter(|own| **own == verdict).count())
}

/// The settings that repeat the run.
pub(crate) fn provenance(results: &Results) -> String {
    let samples = results.samples.map(|count| format!(" and {} a search", counted(count, "case")));
    format!(
        "Computed by lagproof {} with seed {}{}.",
        results.version,
        results.seed,
        samples.unwrap_or_default()
    )
}
