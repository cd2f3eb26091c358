//! Equilibria, characteristic roots, crossings and cycles of delay differential equations.

pub mod algebra;
pub mod certificates;
pub mod chart;
pub mod continuation;
pub mod criticality;
pub mod crossings;
pub mod equilibria;
pub mod fate;
pub mod lyapunov;
pub mod orbit;
pub mod simulation;
pub mod spectrum;
pub mod zeros;
