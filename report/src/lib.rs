//! Renders lagproof results as one HTML page, Markdown or SVG. It computes nothing, and the same
//! results always give the same bytes.
//!
//! ```
//! use lagproof_claims::results::Results;
//!
//! let saved = r#"{"format": 1, "papers": [{"id": "decay", "title": "Delayed decay"}], "claims":
//!     [{"paper": "decay", "id": "settles", "verdict": "proved", "as_expected": true}]}"#;
//! let page = lagproof_report::html(&Results::from_json(saved)?);
//! assert!(page.contains(r#"id="decay/settles""#));
//! # Ok::<(), lagproof_claims::results::ReadError>(())
//! ```

mod digits;
mod findings;
mod html;
mod markdown;
mod mathml;
mod prose;
mod summary;
mod svg;
mod symbols;

pub use html::html;
pub use markdown::markdown;
pub use svg::svg;
