//! Renders lagproof results as one HTML page, Markdown or SVG. It computes nothing.

mod svg;
mod symbols;

pub use svg::svg;
