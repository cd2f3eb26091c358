//! The page, the Markdown summary and the pictures, from results made up for the purpose.

mod findings;
mod mathematics;
mod pictures;
mod plain_text;

use lagproof_claims::results::Results;
use serde_json::{Value, json};

/// Results of one paper with these claims. A claim is `p/c`, and proved, unless it says otherwise.
fn results(paper: Value, claims: &[Value]) -> Results {
    let filled = |own: &Value, mut defaults: Value| {
        defaults.as_object_mut().unwrap().extend(own.as_object().unwrap().clone());
        defaults
    };
    let claim = json!({"paper": "p", "id": "c", "verdict": "proved", "as_expected": true});
    let claims: Vec<_> = claims.iter().map(|own| filled(own, claim.clone())).collect();
    let paper = filled(&paper, json!({"id": "p", "title": "A paper"}));
    Results::from_json(&json!({"format": 1, "papers": [paper], "claims": claims}).to_string())
        .unwrap()
}

/// The part of `text` after the first `start` and before the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let after = text.split_once(start).unwrap_or_else(|| panic!("no `{start}` in {text}")).1;
    after.split_once(end).unwrap_or_else(|| panic!("no `{end}` in {after}")).0
}
