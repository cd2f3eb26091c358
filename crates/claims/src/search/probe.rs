//! Tries one point quickly, and with it the whole range of a delay where crossings allow that.

use lagproof_model::{Interval, Var};

use super::Point;
use crate::Options;
use crate::judge::{Effort, Finding, Obstacle, Sweep};
use crate::range::{Instance, Trial};

/// How far along an infinite range samples go, in units of its finite end.
const REACH: f64 = 1e4;
const SIMULATED_REACH: f64 = 100.0;
/// The suspect stretches of a sweep that are tried, from each end of the range.
const STRETCHES: usize = 3;

/// A trial, and the values that it was made at.
#[derive(Clone, Debug)]
pub(super) struct Probe {
    pub(super) values: Vec<Interval>,
    pub(super) trial: Trial,
}

impl Probe {
    pub(super) fn failure(&self) -> Option<&Finding> {
        match &self.trial {
            Trial::Judged(finding) if finding.truth == Some(false) => Some(finding),
            _ => None,
        }
    }

    fn leave_open(&mut self, reason: &str) {
        self.trial = Trial::Judged(Finding::undecided(reason).costing(self.work()));
    }

    pub(super) fn work(&self) -> u64 {
        self.trial.finding().work
    }
}

pub(super) struct Prober<'a> {
    instance: &'a Instance,
    options: &'a Options,
    /// The variables whose whole range can be examined at each point.
    swept: Vec<usize>,
}

impl<'a> Prober<'a> {
    pub(super) fn new(instance: &'a Instance, options: &'a Options) -> Self {
        let is_sweepable = |&index: &usize| {
            instance.assertion.sweeps(index)
                && !instance.limits.iter().any(|l| l.uses(|var| var == Var::Free(index)))
        };
        Self { instance, options, swept: (0..instance.limits.len()).filter(is_sweepable).collect() }
    }

    pub(super) fn is_swept(&self, variable: usize) -> bool {
        self.swept.contains(&variable)
    }

    pub(super) fn swept_name(&self) -> Option<String> {
        let names: Vec<&str> =
            self.swept.iter().map(|&i| self.instance.stage.system().free()[i].as_str()).collect();
        (!names.is_empty()).then(|| names.join(" and of "))
    }

    pub(super) fn meets_hypotheses(&self, point: &Point) -> bool {
        self.values(point).and_then(|values| self.instance.meets_hypotheses(&values, self.options))
            == Some(true)
    }

    pub(super) fn at_point(&self, point: &Point) -> Probe {
        match self.values(point) {
            Some(values) => self.sweeping(values),
            None => {
                let trial = Trial::Outside(Finding::fails("", "a range is empty").margin(-4.0));
                Probe { values: Vec::new(), trial }
            }
        }
    }

    /// The value of each variable, in order, since a range may depend on the earlier ones.
    pub(super) fn values(&self, point: &Point) -> Option<Vec<Interval>> {
        let (instance, count) = (self.instance, self.instance.limits.len());
        let reach = if instance.assertion.simulates() { SIMULATED_REACH } else { REACH };
        let mut constants = vec![Interval::ENTIRE; count];
        for (axis, limits) in instance.limits.iter().enumerate() {
            if constants.len() == count && limits.uses(|var| matches!(var, Var::Star(_))) {
                let found = instance.stage.meant(&constants).ok()?.found;
                constants.extend(
                    &found.get((point.place[0] * 1e6) as usize % found.len().max(1))?.enclosure,
                );
            }
            let ends = limits.ends(&constants);
            if limits.span(&constants).is_empty()
                || ends.iter().flatten().any(|end| !end.is_bounded())
            {
                return None;
            }
            constants[axis] = point.value(axis, ends, reach);
        }
        constants.truncate(count);
        Some(constants)
    }

    pub(super) fn at(&self, values: Vec<Interval>) -> Probe {
        Probe { trial: self.instance.try_at(&values, Effort::Quick, self.options), values }
    }

    /// The trial at `values`, or a failure elsewhere along a swept variable.
    pub(super) fn sweeping(&self, values: Vec<Interval>) -> Probe {
        let mut sweeps: Vec<(usize, Interval, Option<Sweep>)> = Vec::new();
        let trial = self.instance.each_case(&values, Effort::Quick, self.options, &mut |case| {
            let finding = self.instance.assertion.judge(case);
            for &variable in self.swept.iter().filter(|_| finding.truth != Some(false)) {
                let range = self.instance.limits[variable].span(&case.enclosures());
                sweeps.push((
                    variable,
                    range,
                    self.instance.assertion.along(case, variable, range),
                ));
            }
            finding
        });
        let mut probe = Probe { values, trial };
        for (variable, range, sweep) in sweeps {
            if probe.failure().is_some() {
                break;
            }
            match sweep {
                Some(sweep) => probe = self.following(probe, variable, range, &sweep),
                // For a simulated claim the crossings are only hints.
                None if self.instance.assertion.simulates() => {}
                None => probe.leave_open("the crossings along the delay could not be found"),
            }
        }
        probe
    }

    /// The failure moved, if it can be, to the first window along each swept variable: a sample may
    /// lie at a delay so long that a reader could hardly check it.
    pub(super) fn earliest_failure(&self, probe: &Probe) -> Probe {
        self.swept.iter().fold(probe.clone(), |probe, &variable| {
            let mut values = probe.values.clone();
            values[variable] =
                self.instance.limits[variable].ends(&values)[0].unwrap_or(Interval::EMPTY);
            let earlier = values[variable].is_defined().then(|| self.sweeping(values));
            earlier.filter(|earlier| earlier.failure().is_some()).unwrap_or(probe)
        })
    }

    /// Tries the places that a sweep points to. One that cannot be cleared leaves the case open.
    fn following(
        &self,
        mut probe: Probe,
        variable: usize,
        range: Interval,
        sweep: &Sweep,
    ) -> Probe {
        let base = probe.values.clone();
        let moved = |value| {
            let mut values = base.clone();
            values[variable] = value;
            values
        };
        for Suspect { value, is_central } in suspects(sweep, range) {
            let other = self.at(moved(Interval::point(value)));
            match (&other.trial, &mut probe.trial) {
                _ if other.failure().is_some() => return other,
                (Trial::Judged(open), _) if open.truth.is_none() && is_central && sweep.covers => {
                    probe.leave_open(
                        open.reason.as_deref().unwrap_or("a suspect stretch was not cleared"),
                    );
                }
                (_, Trial::Judged(finding)) => finding.work += other.work(),
                _ => {}
            }
        }
        if let Some(Obstacle { at, finding }) = &sweep.obstacle
            && self.instance.meets_hypotheses(&moved(*at), self.options) != Some(false)
        {
            probe.leave_open(finding.reason.as_deref().unwrap_or_default());
        }
        probe
    }
}

/// A value worth trying, and whether it lies well inside a suspect stretch.
pub(super) struct Suspect {
    pub(super) value: f64,
    is_central: bool,
}

/// The middle of each suspect stretch, and near its ends too, since the
/// hypotheses may leave only a sliver of it.
pub(super) fn suspects(sweep: &Sweep, range: Interval) -> Vec<Suspect> {
    let count = sweep.suspect.len();
    let chosen =
        sweep.suspect.iter().enumerate().filter(|(i, _)| *i < STRETCHES || i + STRETCHES >= count);
    let stretches =
        chosen.map(|(_, stretch)| stretch.intersection(range)).filter(|s| !s.is_empty());
    let shares: &[f64] = if sweep.covers { &[0.5, 0.99, 1e-2, 1e-5] } else { &[0.5] };
    let points = stretches.flat_map(|stretch| {
        let length =
            if stretch.is_bounded() { stretch.width() } else { stretch.low().abs().max(1.0) };
        shares.iter().map(move |&share| Suspect {
            value: stretch.low() + share * length,
            is_central: share == 0.5 && length > 1e-9 * stretch.low().abs(),
        })
    });
    points.filter(|suspect| suspect.value.is_finite()).collect()
}
