//! A fixture's text stays text wherever it is shown.

use lagproof_claims::results::Results;
use lagproof_report::{html, markdown};
use serde_json::json;

use crate::results;

const TAGS: &str = r#"</script><b id="x">'&amp;"#;

/// Results with `text` in every field that a fixture can fill.
fn everywhere(text: &str) -> Results {
    let pairs = json!([{"name": text, "value": text}]);
    let plot = json!({
        "x": {"label": text}, "y": {"label": text},
        "curves": [{"label": text, "tone": "stable", "stroke": "solid", "points": [[0, 0], [1, 1]]}],
        "marks": [{"label": text, "tone": "printed", "direction": "vertical", "value": 0.5}],
    });
    let figure = json!({"id": text, "where": text, "caption": text, "model": text, "with": pairs, "plot": plot, "failure": text});
    let model = json!({"name": text, "equations": pairs, "parameters": pairs, "define": pairs, "history": pairs, "start": text});
    let paper = json!({
        "id": text, "title": text, "authors": [text], "year": text, "journal": text, "doi": text,
        "note": text, "hash": text, "models": [model, model], "figures": [figure],
    });
    let mut claim = json!({
        "paper": text, "id": text, "verdict": "refuted", "as_expected": false, "where": text,
        "says": text, "note": text, "model": text, "with": pairs, "at": pairs, "assuming": [text],
        "for_all": [{"name": text, "low": text, "high": text}], "within": text,
        "assertion": {"kind": text, "written": {text: [text]}}, "witness": pairs, "reason": text,
        "method": text, "second_method": text, "replay": text, "figure": figure,
        "values": [{"name": text, "printed": text, "exact": text, "computed": 1, "error": 0, "agrees": false}],
    });
    claim["correction"] = claim.clone();
    results(paper, &[claim])
}

#[test]
fn tags_stay_text_in_the_page() {
    let page = html(&everywhere(TAGS));
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(!page.contains("<b id") && !page.contains(r#"id="x""#));
    assert!(page.matches("&lt;/script&gt;&lt;b id=&quot;x&quot;&gt;").count() > 50);
}

#[test]
fn links_stay_on_the_page_but_for_the_doi() {
    let page = html(&everywhere("javascript:alert(1)"));
    let targets = page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let outside: Vec<_> = targets.filter(|target| !target.starts_with('#')).collect();
    assert_eq!(outside, ["data:,", "https://doi.org/javascript%3Aalert(1)"]);
}

#[test]
fn markup_stays_text_in_markdown() {
    let summary = markdown(&everywhere("</script><b> | [a](b)\n# *c*"));
    let outside_code: String = summary.split('`').step_by(2).collect();
    for markup in ["<b>", "</script>", " | [", "[a](b)", "\n# *", " *c*"] {
        assert!(!outside_code.contains(markup), "`{markup}` in {summary}");
    }
}

#[test]
fn a_backtick_does_not_end_a_code_span() {
    assert!(markdown(&everywhere("a`<b>")).contains("Replay: `` a`<b> ``"));
}
