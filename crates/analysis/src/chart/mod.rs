//! Where an equilibrium is stable in the plane of two parameters.
//!
//! ```
//! use lagproof_analysis::chart::{Chart, Scale};
//! use lagproof_analysis::spectrum::Spectrum;
//! use lagproof_model::{Model, ModelSource, Setting};
//!
//! let source = ModelSource::default().equation("x'", "-a*x(t - tau)");
//! let scope = Model::new(&source)?.scope(&Setting::default().freeing("a").freeing("tau"))?;
//! let spectrum = Spectrum::new(scope.system())?;
//! let is_unstable = |[a, tau]: [f64; 2]| spectrum.at(&[a, tau, 0.0]).ok()?.is_unstable().ok();
//! let chart = Chart::new([Scale::linear(1.0, 2.0); 2], is_unstable);
//! let on_hyperbola = |[a, tau]: &[f64; 2]| (a * tau - std::f64::consts::FRAC_PI_2).abs() < 1e-5;
//! assert!(chart.boundaries.len() == 1 && chart.boundaries[0].iter().all(on_hyperbola));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod outline;

use outline::{Tracer, Vertex};

/// Values of the two parameters, in order along a line.
pub type Polyline = Vec<[f64; 2]>;

/// The range of one parameter, and how it is sampled.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

impl Scale {
    /// Evenly from `low` to `high`.
    pub fn linear(low: f64, high: f64) -> Self {
        Self { low, high, is_logarithmic: false }
    }

    /// In even ratios from `low` to `high`, which must be positive.
    pub fn logarithmic(low: f64, high: f64) -> Self {
        Self { low, high, is_logarithmic: true }
    }

    fn value(self, share: f64) -> f64 {
        if self.is_logarithmic {
            self.low * (self.high / self.low).powf(share)
        } else {
            self.low + share * (self.high - self.low)
        }
    }
}

/// A stability chart. A point is in a region if it lies inside an odd number of its outlines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Chart {
    /// The outlines of the stable region.
    pub stable: Vec<Polyline>,
    /// The outlines of the unstable region.
    pub unstable: Vec<Polyline>,
    /// The curves along which the two meet, and roots cross the axis.
    pub boundaries: Vec<Polyline>,
}

impl Chart {
    /// Charts a rectangle. `is_unstable` gives `None` where there is no equilibrium, or no answer.
    pub fn new(scales: [Scale; 2], is_unstable: impl Fn([f64; 2]) -> Option<bool> + Sync) -> Self {
        let mut tracer = Tracer::new(|place| is_unstable(values(scales, place)));
        let (stable, unstable) = (tracer.outlines(Some(false)), tracer.outlines(Some(true)));
        let boundaries: Vec<_> =
            stable.iter().flat_map(|outline| facing_instability(outline)).collect();
        let [stable, unstable, boundaries] =
            [stable, unstable, boundaries].map(|lines| scaled(scales, &lines));
        Self { stable, unstable, boundaries }
    }
}

/// The outlines of the part of a rectangle in which a test holds.
pub fn region(scales: [Scale; 2], holds: impl Fn([f64; 2]) -> bool + Sync) -> Vec<Polyline> {
    scaled(scales, &Tracer::new(|place| holds(values(scales, place))).outlines(true))
}

fn values(scales: [Scale; 2], place: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|axis| scales[axis].value(place[axis]))
}

fn scaled<C>(scales: [Scale; 2], lines: &[Vec<Vertex<C>>]) -> Vec<Polyline> {
    // Of a run along the border, the ends are enough.
    let is_needed = |line: &[Vertex<C>], index: usize| {
        let around = line.get(index.wrapping_sub(1)..index + 2).unwrap_or_default();
        let is_level =
            |axis: usize| around.iter().all(|v| v.place[axis] == line[index].place[axis]);
        let is_border = !around.is_empty() && around.iter().all(|v| v.beyond.is_none());
        let is_corner = line[index].place.iter().all(|share| share.fract() == 0.0);
        is_corner || !(is_border && (is_level(0) || is_level(1)))
    };
    let polyline = |line: &Vec<Vertex<C>>| {
        let kept = (0..line.len()).filter(|&index| is_needed(line, index));
        kept.map(|index| values(scales, line[index].place)).collect()
    };
    lines.iter().map(polyline).collect()
}

/// The parts of a closed outline that have the unstable region beyond them.
fn facing_instability(outline: &[Vertex<Option<bool>>]) -> Vec<Vec<Vertex<Option<bool>>>> {
    let is_break = |vertex: &Vertex<Option<bool>>| vertex.beyond != Some(Some(true));
    let start = outline.iter().position(is_break).unwrap_or(0);
    let round = [&outline[start..], &outline[..=start]].concat();
    round.split(is_break).filter(|part| part.len() > 1).map(<[_]>::to_vec).collect()
}
