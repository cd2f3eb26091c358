//! How much is asked of a run, and what it may spend.

use crate::simulation::{Method, Options};

/// How closely, and to what end, a solution is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inquiry {
    pub(super) is_full: bool,
    pub(super) method: Method,
    /// Whether it is enough to know where the solution stays.
    wants_extent: bool,
    /// Whether this run is itself a probe of the boundary, and so starts no other.
    pub(super) is_probe: bool,
}

impl Inquiry {
    /// For one case of a search: a loose tolerance, and a cycle known by its returns.
    pub fn quick() -> Self {
        Self { is_full: false, method: Method::Primary, wants_extent: false, is_probe: false }
    }

    /// For a verdict: a tight tolerance, stricter tests, and a cycle confirmed by collocation.
    pub fn full() -> Self {
        Self { is_full: true, ..Self::quick() }
    }

    /// The same by the solver's second method.
    #[must_use]
    pub fn by_second_method(self) -> Self {
        Self { method: Method::Second, ..self }
    }

    /// Lets a quick run end as soon as the solution keeps to one region, whatever it does there.
    #[must_use]
    pub fn extent_only(self) -> Self {
        Self { wants_extent: true, ..self }
    }

    /// The inquiry for a run from the boundary.
    pub(super) fn probing(self) -> Self {
        Self { is_probe: true, wants_extent: false, ..self }
    }

    /// The value that suits this inquiry.
    pub(super) fn pick<T>(self, quick: T, full: T) -> T {
        if self.is_full { full } else { quick }
    }

    /// Whether a rough idea of the region that the solution keeps to is enough.
    pub(super) fn is_rough(self) -> bool {
        self.wants_extent && !self.is_full
    }

    /// The relative change below which a difference may be the solver's own.
    pub(super) fn noise(self) -> f64 {
        self.pick(1e-5, 1e-8)
    }

    pub(super) fn options(self) -> Options {
        Options::default().tolerance(self.pick(1e-5, 1e-10)).method(self.method).keep(f64::INFINITY)
    }

    /// The steps allowed. All are kept, so a large system gets fewer.
    pub(super) fn budget(self, dimension: usize) -> usize {
        self.pick(12_000, 400_000).min(1_000_000 / dimension)
    }

    /// The steps after which a solution that only wanders is taken to do so for good.
    pub(super) fn patience(self) -> usize {
        self.pick(if self.wants_extent { 300 } else { 3000 }, 40_000)
    }
}
