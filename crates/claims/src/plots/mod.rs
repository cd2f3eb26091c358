//! Turns the results of analyses into pictures, for figures and commands alike.

mod bifurcation;
mod series;

pub use bifurcation::{bifurcation, diagram};
pub use series::Series;
