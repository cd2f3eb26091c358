//! Why crossings could not be found.

use crate::spectrum::SpectrumError;

/// Why a question about crossings has no answer.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CrossingError {
    /// The roots could not be counted at some value of the parameter.
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    /// An endless range was asked of a parameter whose crossings are not periodic.
    #[error(
        "a range without end can be decided only for a delay that no coefficient depends on, \
         in a model whose determinant can be expanded"
    )]
    Unbounded,
    /// Slow oscillations can be neither found nor ruled out.
    #[error("a crossing of frequency near zero cannot be ruled out for delays past {delay:.3e}")]
    SlowCrossing {
        /// The delay up to which all crossings are known.
        delay: f64,
    },
    /// The equilibrium could not be followed into the range.
    #[error("the equilibrium cannot be followed past {value}, where it ends or meets another")]
    BranchEnds {
        /// The last value of the parameter that was reached.
        value: f64,
    },
    /// There are too many crossings, or they are too hard to tell apart.
    #[error("the crossings could not be told apart within the work budget")]
    OutOfBudget,
}
