//! The ids that links point to. A claim's is `paper/id`, the name of its test.

use lagproof_claims::results::ClaimResult;

pub(super) fn claim(claim: &ClaimResult) -> String {
    format!("{}/{}", part(&claim.paper), part(&claim.id))
}

pub(super) fn paper(paper: &str) -> String {
    format!("paper:{}", part(paper))
}

pub(super) fn model(paper: &str, name: &str) -> String {
    format!("model:{}/{}", part(paper), part(name))
}

pub(super) fn figure(paper: &str, id: &str) -> String {
    format!("figure:{}/{}", part(paper), part(id))
}

/// The address that resolves a DOI, whether or not it was written as one.
pub(super) fn doi(doi: &str) -> String {
    let bare = doi.rsplit_once("doi.org/").map_or(doi, |(_, bare)| bare).trim_start_matches("doi:");
    format!("https://doi.org/{}", encoded(bare.trim(), b"-._/()", '%'))
}

/// Distinct names stay distinct, and none needs escaping in an address.
fn part(name: &str) -> String {
    encoded(name, b"-._", '~')
}

fn encoded(text: &str, kept: &[u8], escape: char) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || kept.contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("{escape}{byte:02X}")
        }
    };
    text.bytes().map(encode).collect()
}
