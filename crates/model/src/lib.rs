//! Formulas and delay-equation models in floating-point, interval and exact arithmetic.

mod text;

pub use text::Text;
