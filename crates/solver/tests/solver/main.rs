//! The solver, through its closure front.

mod accuracy;
mod delays;
mod failures;
mod problems;
mod stiffness;
mod work;
