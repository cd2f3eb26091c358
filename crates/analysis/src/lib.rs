//! Equilibria, characteristic roots, crossings and cycles of delay differential equations.
pub mod simulation;
