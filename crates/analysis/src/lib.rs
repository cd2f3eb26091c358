//! Equilibria, characteristic roots, crossings and cycles of delay differential equations.
pub mod simulation;

pub mod algebra;
pub mod equilibria;
pub mod orbit;
pub mod spectrum;
pub mod zeros;
