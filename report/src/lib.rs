//! Renders lagproof results as one HTML page, Markdown or SVG.
