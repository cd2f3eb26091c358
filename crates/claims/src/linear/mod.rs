//! What the kinds of claim about characteristic roots share.

mod marginal;
mod varied;

use std::sync::OnceLock;

use lagproof_analysis::crossings::{Crossings, Passage, Stretch};
use lagproof_analysis::spectrum::{Characteristic, Spectrum, SpectrumError};
use lagproof_model::{Expr, Interval, System, Var};

use crate::Stage;
use crate::judge::{Case, Count, Finding, Measured, Obstacle, Reader, Sweep, short};
use crate::results::Quantity;
pub(crate) use marginal::{is_linear, root_on_axis};
pub(crate) use varied::{Varied, measured, sweep_method};

pub(crate) const COUNTING: &str = "the argument principle in interval arithmetic";

/// The words for stability, and whether each means unstable.
pub(crate) const STABILITY: [(&str, bool); 2] = [("stable", false), ("unstable", true)];

pub(crate) fn stability_word(is_unstable: bool) -> &'static str {
    STABILITY[usize::from(is_unstable)].0
}

/// Orders findings from failure through doubt to success.
pub(crate) fn favour(finding: &Finding) -> u8 {
    finding.truth.map_or(1, |truth| 2 * u8::from(truth))
}

/// A claim's linearisation, prepared when first needed.
pub(crate) struct Linear {
    spectrum: OnceLock<Result<Spectrum, SpectrumError>>,
    /// For each free variable.
    crossings: Vec<OnceLock<Option<Crossings>>>,
    system: System,
    exact: Vec<Option<Expr>>,
}

/// What a case knows exactly of its equilibrium.
fn known(case: &Case<'_>) -> Vec<Option<Expr>> {
    case.equilibrium.map(|equilibrium| equilibrium.exact.clone()).unwrap_or_default()
}

/// What every case of a search knows of it, so that one preparation serves them all.
fn shared(stage: &Stage) -> Vec<Option<Expr>> {
    stage.exact_target().unwrap_or_default().iter().cloned().map(Some).collect()
}

impl Linear {
    pub(crate) fn new(reader: &mut Reader<'_>) -> Self {
        reader.use_equilibrium();
        let crossings = reader.system().free().iter().map(|_| OnceLock::new()).collect();
        Self {
            spectrum: OnceLock::new(),
            crossings,
            system: reader.system().clone(),
            exact: shared(&reader.stage),
        }
    }

    /// The spectrum with all that is known exactly of one case written in.
    pub(crate) fn exactly(case: &Case<'_>) -> Result<Spectrum, SpectrumError> {
        Spectrum::with_exact(case.stage.system(), &known(case))
    }

    pub(crate) fn characteristic(&self, case: &Case<'_>) -> Result<Characteristic, SpectrumError> {
        if case.is_full() {
            return Self::exactly(case)?.over(&case.enclosures());
        }
        let spectrum =
            self.spectrum.get_or_init(|| Spectrum::with_exact(&self.system, &self.exact));
        spectrum.as_ref().map_err(|error| *error)?.over(&case.enclosures())
    }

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

    /// Where along one variable the number of unstable roots may not be as `claimed`.
    /// `is_strict` makes a root on the axis a failure too.
    pub(crate) fn along(
        &self,
        case: &Case<'_>,
        variable: usize,
        range: Interval,
        claimed: Count,
        is_strict: bool,
    ) -> Option<Sweep> {
        let own = case.is_full().then(|| Crossings::new(&self.system, variable, &known(case)));
        let crossings = match &own {
            Some(own) => own.as_ref().ok()?,
            None => self.crossings(variable)?,
        };
        let sweep = crossings.sweep(&case.enclosures(), range).ok()?;
        let is_wrong = |stretch: &&Stretch| !claimed.accepts(stretch.unstable);
        let mut suspect: Vec<Interval> =
            sweep.stretches.iter().filter(is_wrong).map(|s| s.range).collect();
        let last = sweep.stretches.last()?;
        let stops_short = sweep.at_ends.iter().all(|end| end.value.high() < sweep.range.high())
            && last.range.high() < sweep.range.high();
        if stops_short && last.unstable > 0 && claimed.accepts_from(1) != Some(true) {
            suspect.push(Interval::new(last.range.high(), range.high()));
        }
        // While a pair is on the axis, the count may be two less than on either side.
        let is_harmless = |count: usize| !is_strict && claimed.accepts(count.saturating_sub(2));
        for end in &sweep.at_ends {
            let is_low = end.value.low() <= sweep.range.low();
            if !is_harmless(if is_low { sweep.stretches[0].unstable } else { last.unstable }) {
                suspect.push(Interval::point(if is_low { range.low() } else { range.high() }));
            }
        }
        let mut grazing = sweep.crossings.iter().zip(&sweep.stretches);
        let grazing = grazing.find(|(c, before)| c.change == 0 && !is_harmless(before.unstable));
        let obstacle = grazing.map(|(crossing, _)| {
            let name = &self.system.free()[variable];
            let place = format!("{name} = {}", short(crossing.value.middle()));
            let finding = if is_strict
                && crossing.passage == Passage::Touch
                && is_linear(&self.system)
            {
                let reason = format!("at {place} a pair of roots touches the imaginary axis");
                Finding::fails(sweep_method(crossings, &sweep), reason).rigorous(true)
            } else {
                Finding::undecided(format!("at {place} roots come too near the axis to be placed"))
            };
            Obstacle { at: crossing.value, finding }
        });
        let covers = sweep.range == range && sweep.is_exhaustive;
        let method = sweep_method(crossings, &sweep);
        Some(Sweep { suspect, obstacle, covers, rigorous: covers && sweep.is_proved(), method })
    }
}

/// The real and imaginary part of the rightmost root: proved if possible, else estimated.
/// There are several where their real parts cannot be told apart.
pub(crate) fn rightmost(
    characteristic: &Characteristic,
) -> Result<Vec<[Measured; 2]>, SpectrumError> {
    if let Ok(roots) = characteristic.enclose_rightmost() {
        return Ok(roots.iter().map(|root| [root.re, root.im].map(Measured::enclosed)).collect());
    }
    let root = characteristic.rightmost()?;
    Ok(vec![[root.value.re, root.value.im].map(|part| Measured::estimated(part, root.error))])
}

/// The rightmost root as evidence.
pub(crate) fn rightmost_shown(characteristic: &Characteristic) -> Vec<Quantity> {
    let first = rightmost(characteristic).ok().and_then(|roots| roots.into_iter().next());
    let names = ["rightmost root, re", "rightmost root, im"];
    first.iter().flatten().zip(names).map(|(part, name)| part.named(name)).collect()
}
