//! The results of one run, and their JSON form.

use serde::{Deserialize, Serialize};

use super::{ClaimResult, PaperResult, Verdict};
use crate::fixture::InputError;

/// The version of the JSON form. A new field does not change it: readers pass over unknown ones.
const FORMAT: u64 = 1;

/// Everything that a run found, in the order of its input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    format: u64,
    /// The version of lagproof that computed them.
    #[serde(default)]
    pub version: String,
    /// The seed of every search.
    #[serde(default)]
    pub seed: u64,
    /// The cases asked of each search, if not the default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    /// The claims that were checked, paper by paper.
    pub claims: Vec<ClaimResult>,
    /// The fixtures that were read.
    #[serde(default)]
    pub papers: Vec<PaperResult>,
    /// The input that could not be used.
    #[serde(default)]
    pub errors: Vec<ErrorRecord>,
}

/// Why a text is not saved results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It is not JSON, or not of the right shape.
    #[error("not a results file: {0}")]
    Malformed(#[from] serde_json::Error),
    /// It was written in another version of the format.
    #[error("unknown results format {0}: this version reads format {FORMAT}")]
    UnknownFormat(u64),
}

/// A file, claim or figure that could not be used.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ErrorRecord {
    /// The file's name, or `command line`.
    pub file: String,
    /// The line, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The column, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// The claim as `paper/id`, if the error is in one that has an id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    /// What is wrong.
    pub cause: String,
    /// What to write instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
}

impl Results {
    /// The results of a run that has checked nothing yet.
    pub fn new(seed: u64, samples: Option<usize>) -> Self {
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            seed,
            samples,
            claims: Vec::new(),
            papers: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        let text = text.trim_start_matches('\u{feff}');
        // Another format may have another shape, so its number is read first.
        match serde_json::from_str::<Header>(text)?.format {
            FORMAT => Ok(serde_json::from_str(text)?),
            other => Err(ReadError::UnknownFormat(other)),
        }
    }

    /// Indented JSON that ends in a line break and reads back to the same numbers.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is a string") + "\n"
    }

    /// The claims of the paper with this id.
    pub fn claims_of<'a>(&'a self, paper: &'a str) -> impl Iterator<Item = &'a ClaimResult> {
        self.claims.iter().filter(move |claim| claim.paper == paper)
    }

    /// The number of claims with this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.claims.iter().filter(|claim| claim.evidence.verdict == verdict).count()
    }

    /// The claims whose outcome is not the one that their fixture expects.
    pub fn unexpected(&self) -> impl Iterator<Item = &ClaimResult> {
        self.claims.iter().filter(|claim| !claim.as_expected)
    }
}

impl ErrorRecord {
    /// Records `error`, which is in the claim named `claim` if that is given.
    pub fn new(error: &InputError, claim: Option<String>) -> Self {
        Self {
            file: error.file().to_owned(),
            line: error.line(),
            column: error.column(),
            claim,
            cause: error.cause().to_owned(),
            help: error.advice().map(str::to_owned),
        }
    }
}

impl std::fmt::Display for ErrorRecord {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.file)?;
        for number in [self.line, self.column].into_iter().flatten() {
            write!(formatter, ":{number}")?;
        }
        write!(formatter, ": {}", self.cause)?;
        self.help.iter().try_for_each(|help| write!(formatter, " ({help})"))
    }
}
