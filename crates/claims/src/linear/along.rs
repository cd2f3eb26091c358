//! Decides the number of unstable roots along the whole range of one variable.

use lagproof_analysis::crossings::{self, CrossingError, Crossings, Passage};
use lagproof_model::{Interval, Var};

use super::{Linear, is_linear, known, sweep_method};
use crate::judge::{Case, Count, Finding, Obstacle, Sweep, short};

/// What is claimed of the roots.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    /// How many have positive real part.
    pub(crate) unstable: Count,
    /// Whether, further, none may lie on the axis.
    pub(crate) is_strict: bool,
}

impl Demand {
    /// Whether it is met while a pair is on the axis, beside a stretch with this count.
    fn survives(self, count: usize) -> bool {
        !self.is_strict
            && [count, count.saturating_sub(2)].iter().all(|&n| self.unstable.accepts(n))
    }

    /// The parts of the range in which it may not be met.
    fn suspects(self, sweep: &crossings::Sweep) -> Option<Vec<Interval>> {
        let (first, last) = (sweep.stretches.first()?, sweep.stretches.last()?);
        let (low, high) = (sweep.range.low(), sweep.range.high());
        let wrong = sweep.stretches.iter().filter(|each| !self.unstable.accepts(each.unstable));
        let mut suspects: Vec<Interval> = wrong.map(|stretch| stretch.range).collect();
        let stops_short =
            last.range.high() < high && sweep.at_ends.iter().all(|end| end.value.high() < high);
        if stops_short && last.unstable > 0 && self.unstable.accepts_from(1) != Some(true) {
            suspects.push(Interval::new(last.range.high(), high));
        }
        for crossing in &sweep.at_ends {
            let (end, beside) =
                if crossing.value.low() <= low { (low, first) } else { (high, last) };
            suspects.extend((!self.survives(beside.unstable)).then(|| Interval::point(end)));
        }
        Some(suspects)
    }
}

impl Linear {
    fn crossings(&self, variable: usize) -> Option<&Crossings> {
        let prepare = || Crossings::new(&self.system, variable, &self.exact).ok();
        self.crossings[variable].get_or_init(prepare).as_ref()
    }

    /// Whether the variable is a delay that matters, and that nothing else depends on.
    pub(crate) fn sweeps(&self, variable: usize) -> bool {
        let is_it = |var| var == Var::Free(variable);
        self.system.lookups().iter().any(|lookup| lookup.delay.uses(is_it))
            && self.crossings(variable).is_some_and(Crossings::is_periodic)
    }

    pub(crate) fn along(
        &self,
        case: &Case<'_>,
        variable: usize,
        range: Interval,
        demand: Demand,
    ) -> Option<Sweep> {
        let constants = case.enclosures();
        if !case.is_full() {
            let shared = self.crossings(variable)?;
            match shared.sweep(&constants, range) {
                // The case's own exact equilibrium may settle this.
                Err(CrossingError::SlowCrossing { .. }) => {}
                sweep => return self.weigh(shared, &sweep.ok()?, variable, range, demand),
            }
        }
        let own = Crossings::new(&self.system, variable, &known(case)).ok()?;
        self.weigh(&own, &own.sweep(&constants, range).ok()?, variable, range, demand)
    }

    fn weigh(
        &self,
        crossings: &Crossings,
        sweep: &crossings::Sweep,
        variable: usize,
        range: Interval,
        demand: Demand,
    ) -> Option<Sweep> {
        let method = sweep_method(crossings, sweep);
        let mut sides = sweep.crossings.iter().zip(&sweep.stretches);
        let grazing = sides.find(|(c, before)| c.change == 0 && !demand.survives(before.unstable));
        let obstacle = grazing.map(|(crossing, _)| {
            let name = &self.system.free()[variable];
            let place = format!("{name} = {}", short(crossing.value.middle()));
            let touches = demand.is_strict && crossing.passage == Passage::Touch;
            let finding = if touches && is_linear(&self.system) {
                let reason = format!("at {place} a pair of roots touches the imaginary axis");
                Finding::fails(&method, reason).rigorous(true)
            } else {
                Finding::undecided(format!("at {place} roots come too near the axis to be placed"))
            };
            Obstacle { at: crossing.value, finding }
        });
        let covers = sweep.range == range && sweep.is_exhaustive;
        let rigorous = covers && sweep.is_proved();
        Some(Sweep { suspect: demand.suspects(sweep)?, obstacle, covers, rigorous, method })
    }
}
