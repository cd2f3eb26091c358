//! The settings of a run, and the counters of its work.

/// Which formulas advance the solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Dormand–Prince 8(5,3), and Radau IIA with seven stages while the equation is stiff.
    #[default]
    Primary,
    /// Gauss collocation with six stages, and Radau IIA with five while the equation is stiff.
    /// It shares no formula, interpolant or error estimate's nodes with `Primary`: use it to
    /// confirm a result.
    Second,
    /// Dormand–Prince 8(5,3) throughout.
    Explicit,
    /// Radau IIA with seven stages throughout.
    Implicit,
}

/// The settings of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The relative error aimed at in each state; 1e-8 by default. Each step is held well below
    /// it, so that the error of a run of moderate length is about this size.
    pub tolerance: f64,
    /// The formulas to use.
    pub method: Method,
    /// How many steps may be tried, rejected ones included; ten million by default.
    pub max_steps: u64,
    /// The longest step; unlimited by default.
    pub max_step: f64,
    /// How far back the solution stays readable, if further than the longest delay and the last
    /// step. Infinity keeps all of it.
    pub keep: f64,
    /// Whether each step must also pass [`Equation::check_step`](crate::Equation::check_step);
    /// not by default.
    pub checks_steps: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-8,
            method: Method::Primary,
            max_steps: 10_000_000,
            max_step: f64::INFINITY,
            keep: 0.0,
            checks_steps: false,
        }
    }
}

impl Options {
    /// Sets the relative error aimed at.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the formulas to use.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets how many steps may be tried.
    #[must_use]
    pub fn max_steps(self, max_steps: u64) -> Self {
        Self { max_steps, ..self }
    }

    /// Sets the longest step.
    #[must_use]
    pub fn max_step(self, max_step: f64) -> Self {
        Self { max_step, ..self }
    }

    /// Sets how far back the solution stays readable.
    #[must_use]
    pub fn keep(self, keep: f64) -> Self {
        Self { keep, ..self }
    }

    /// Sets whether the equation checks each step.
    #[must_use]
    pub fn checks_steps(self, checks_steps: bool) -> Self {
        Self { checks_steps, ..self }
    }
}

/// What a run has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Accepted steps.
    pub steps: u64,
    /// Steps that were tried and not accepted.
    pub rejected: u64,
    /// Accepted steps that were made by the method for stiff equations.
    pub stiff_steps: u64,
    /// Evaluations of the right-hand side.
    pub evaluations: u64,
    /// Evaluations of the Jacobian.
    pub jacobians: u64,
    /// Breaking points and switches stepped onto.
    pub breakpoints: u64,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.rejected += other.rejected;
        self.stiff_steps += other.stiff_steps;
        self.evaluations += other.evaluations;
        self.jacobians += other.jacobians;
        self.breakpoints += other.breakpoints;
    }
}
