//! A claim's model with one of its parameters set free.

use std::sync::OnceLock;

use lagproof_analysis::crossings::{Crossing, CrossingError, Crossings, Passage, Sweep};
use lagproof_analysis::spectrum::SpectrumError;
use lagproof_model::{Expr, Interval, System, Text, Var};

use super::marginal::has_root;
use super::{known, shared};
use crate::Stage;
use crate::fixture::Fault;
use crate::judge::{Case, Finding, Formula, Measured, Reader};

pub(crate) struct Varied {
    pub(crate) name: String,
    /// Its last free variable is the parameter.
    stage: Stage,
    /// The value at which the claim's equilibrium is found.
    nominal: Formula,
    crossings: OnceLock<Result<Crossings, SpectrumError>>,
}

impl Varied {
    pub(crate) fn read(parameter: &Text, reader: &mut Reader<'_>) -> Result<Self, Fault> {
        reader.use_equilibrium();
        let stage = reader.varying(parameter)?;
        let name = stage.system().free().last().cloned().unwrap_or_default();
        Ok(Self { name, stage, nominal: reader.formula(parameter)?, crossings: OnceLock::new() })
    }

    pub(crate) fn system(&self) -> &System {
        self.stage.system()
    }

    /// The parameter's place among the constants.
    pub(crate) fn place(&self) -> usize {
        self.system().free().len() - 1
    }

    /// Judges a case by its crossings, given the constants to follow the equilibrium from.
    pub(crate) fn judge(
        &self,
        case: &Case<'_>,
        judge: impl FnOnce(&Crossings, &[Interval]) -> Result<Finding, CrossingError>,
    ) -> Finding {
        let prepare = |exact: &[_]| Crossings::new(self.system(), self.place(), exact);
        let own = case.is_full().then(|| prepare(&known(case)));
        let common = || self.crossings.get_or_init(|| prepare(&shared(&self.stage)));
        let mut constants = case.enclosures();
        constants.insert(self.place(), self.nominal.enclose(&constants));
        let crossings = own.as_ref().unwrap_or_else(common).as_ref().map_err(|&error| error.into());
        let finding = crossings.and_then(|crossings| judge(crossings, &constants));
        finding.unwrap_or_else(|error| Finding::undecided(error.to_string()))
    }

    /// Whether exact algebra shows `i*omega` to be a root at this value of the parameter.
    pub(crate) fn has_root(
        &self,
        crossings: &Crossings,
        value: &Expr,
        omega: &Expr,
        case: &Case<'_>,
    ) -> bool {
        let known = |part: &Expr| part.with(Var::Free(self.place()), value);
        crossings.at_rest().is_some_and(|spectrum| has_root(spectrum, omega, known, case))
    }

    /// How the crossings are found, as a noun phrase.
    pub(crate) fn method(crossings: &Crossings, is_exhaustive: bool) -> String {
        match (is_exhaustive, crossings.is_periodic()) {
            (false, _) => "the argument principle on either side of each crossing found",
            (true, true) => "interval branch and prune on the crossing frequencies and their angles",
            (true, false) => {
                "interval branch and prune in the frequency and the parameter, along the equilibrium"
            }
        }
        .into()
    }
}

pub(crate) fn sweep_method(crossings: &Crossings, sweep: &Sweep) -> String {
    let found = Varied::method(crossings, sweep.is_exhaustive);
    if sweep.is_exhaustive { found + ", and a count of the roots between crossings" } else { found }
}

/// The parameter and the frequency of a crossing.
pub(crate) fn measured(crossing: &Crossing) -> [Measured; 2] {
    [crossing.value, crossing.frequency].map(|bounds| match crossing.passage {
        // The bounds are wide, and the crossing lies well inside them.
        Passage::Unresolved if bounds.is_bounded() => {
            Measured::estimated(bounds.middle(), bounds.width() / 6.0)
        }
        _ => Measured::enclosed(bounds),
    })
}
