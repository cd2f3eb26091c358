//! What a check produces: plain data that the terminal, JSON, tests and the report all read.

mod evidence;

pub use evidence::{Assignment, Evidence, Quantity, SearchRecord, Verdict};
