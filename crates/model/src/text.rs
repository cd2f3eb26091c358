//! A piece of the user's input that remembers where it stood.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A name or formula as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    value: Arc<str>,
    origin: Option<Range<usize>>,
}

impl Text {
    /// Text that was read from the bytes `origin` of a document.
    pub fn located(value: &str, origin: Range<usize>) -> Self {
        Self { value: value.into(), origin: Some(origin) }
    }

    /// The text itself.
    pub fn as_str(&self) -> &str {
        &self.value
    }

    /// The bytes of the document that it came from, quotes and line folds included.
    pub fn origin(&self) -> Option<Range<usize>> {
        self.origin.clone()
    }
}

impl From<&str> for Text {
    fn from(value: &str) -> Self {
        Self { value: value.into(), origin: None }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.value)
    }
}
