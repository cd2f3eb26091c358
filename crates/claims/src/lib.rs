//! The lagproof fixture format, and a verdict with evidence for each claim.

pub mod fixture;
pub mod results;
