//! What continuation finds.

/// Branches of equilibria and of cycles over a range of one parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagram {
    /// The branches of equilibria.
    pub equilibria: Vec<Branch>,
    /// The branches of cycles, each from a Hopf point.
    pub cycles: Vec<Branch>,
}

/// A curve of solutions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// Its points, in order along it.
    pub points: Vec<Point>,
    /// Why it was followed no further; of two ends, the less complete.
    pub ending: Ending,
}

/// An equilibrium or a cycle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// The parameter's value.
    pub parameter: f64,
    /// The least value of each visible state.
    pub least: Vec<f64>,
    /// The greatest value of each visible state; for an equilibrium, the same as the least.
    pub greatest: Vec<f64>,
    /// A cycle's period.
    pub period: Option<f64>,
    /// How many roots lie right of the axis, or multipliers outside the unit circle; `None` at an
    /// event, and where that cannot be told.
    pub unstable: Option<usize>,
    /// The bifurcation here, if there is one.
    pub event: Option<Event>,
}

/// A change in the number of unstable roots or multipliers along a branch.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The branch turns back in the parameter.
    Fold,
    /// A root passes 0, or a multiplier 1, without the branch turning: another branch meets it.
    Branching,
    /// A pair of roots crosses the imaginary axis.
    Hopf {
        /// The pair's frequency.
        frequency: f64,
        /// Whether the first Lyapunov coefficient is negative, where it has a sign.
        supercritical: Option<bool>,
    },
    /// A multiplier passes -1.
    PeriodDoubling,
    /// A pair of multipliers crosses the unit circle.
    Torus,
}

impl Event {
    /// Its name, as tables and legends give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Branching => "branch point",
            Self::Hopf { supercritical: Some(true), .. } => "supercritical Hopf",
            Self::Hopf { supercritical: Some(false), .. } => "subcritical Hopf",
            Self::Hopf { supercritical: None, .. } => "Hopf",
            Self::PeriodDoubling => "period doubling",
            Self::Torus => "torus bifurcation",
        }
    }
}

/// Why a branch was followed no further, from the most complete reason to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Ending {
    /// It left the range or the region.
    Boundary,
    /// It came back to its start, or its cycles shrank to an equilibrium.
    Closed,
    /// A state or the period grew a hundredfold and more, as near a homoclinic orbit.
    Unbounded,
    /// The budget of steps ran out.
    Budget,
    /// No step, however short, could be corrected.
    Stalled,
}

impl Ending {
    /// Why the picture may lack part of the branch, if it may.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::Boundary | Self::Closed => None,
            Self::Unbounded => Some("a state or the period grows without bound"),
            Self::Budget => Some("the budget of steps ran out"),
            Self::Stalled => Some("Newton's method could follow it no further"),
        }
    }
}
