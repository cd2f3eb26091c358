//! The pictures of a report.

/// The keys that name a kind of figure.
pub(crate) const KEYS: [&str; 6] = ["series", "phase", "roots", "abscissa", "bifurcation", "chart"];
