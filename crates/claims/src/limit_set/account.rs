//! A solution's fate in words and numbers.

use lagproof_analysis::fate::{Fate, Outcome, Trend};
use lagproof_analysis::orbit::Estimate;

use crate::judge::{Case, Finding, Measured};
use crate::results::Quantity;

/// The most states whose numbers are listed in the evidence.
const MOST_SHOWN: usize = 6;

/// An outcome, with the names of its states.
pub(crate) struct Account<'a> {
    pub(crate) outcome: &'a Outcome<'a>,
    pub(crate) names: &'a [String],
    is_full: bool,
}

impl<'a> Account<'a> {
    pub(super) fn new(outcome: &'a Outcome<'a>, case: &Case<'a>) -> Self {
        Self { outcome, names: case.stage.system().states(), is_full: case.is_full() }
    }

    pub(crate) fn holds(&self) -> Finding {
        Finding::holds(self.method())
    }

    /// A failure that the fate itself explains.
    pub(crate) fn fails(&self) -> Finding {
        Finding::fails(self.method(), self.outcome.to_string())
    }

    /// The fate leaves the question open.
    pub(crate) fn undecided(&self) -> Finding {
        Finding::undecided(self.outcome.to_string())
    }

    pub(crate) fn method(&self) -> &'static str {
        match &self.outcome.fate {
            _ if !self.is_full => {
                "simulation until the roots, the returns or the invasion rates settle the solution's fate"
            }
            Fate::Rest(rest) if rest.root.is_some() => {
                "simulation, with the approach to the equilibrium confirmed by its characteristic roots"
            }
            Fate::Cycle(cycle) if cycle.orbit.is_some() => {
                "simulation, then the cycle by collocation, shown to attract by its Floquet multipliers"
            }
            Fate::Cycle(_) => "simulation, in which the solution closes on itself turn after turn",
            Fate::Recurrent => {
                "simulation, over a tail that keeps coming back over the same ground"
            }
            _ => "simulation over a time that doubles until the trend is steady",
        }
    }

    /// Adds the numbers that describe the limit set, but for those that are already there.
    pub(super) fn add_numbers(&self, values: &mut Vec<Quantity>) {
        let mut add = |name: String, estimate: Estimate| {
            if values.iter().all(|known| known.name != name) {
                values.push(estimated(estimate).named(name));
            }
        };
        if let Fate::Cycle(cycle) = &self.outcome.fate {
            add("period".into(), cycle.period);
        }
        for (state, name) in self.names.iter().enumerate().take(MOST_SHOWN) {
            match (&self.outcome.fate, self.outcome.trends[state]) {
                (Fate::Rest(rest), _) => {
                    let value = rest.point[state];
                    add(format!("limit of {name}"), Estimate { value, error: rest.error * value });
                }
                (_, Trend::Vanishes { rate }) => add(format!("invasion rate of {name}"), rate),
                (Fate::Cycle(_) | Fate::Recurrent, Trend::Stays { .. } | Trend::Crosses) => {
                    let Some(extent) = self.outcome.extent(state) else { continue };
                    match extent.ln_least.filter(|_| extent.least.value < 1e-250) {
                        Some(ln_least) => add(format!("ln min {name}"), ln_least),
                        None => add(format!("min {name}"), extent.least),
                    }
                    add(format!("max {name}"), extent.greatest);
                }
                _ => {}
            }
        }
        if let Some(multipliers) = self.outcome.orbit().map(|orbit| &orbit.multipliers) {
            let error = multipliers.error;
            add(
                "largest Floquet multiplier".into(),
                Estimate { value: multipliers.dominant(), error },
            );
            if let Some(trivial) = multipliers.trivial {
                add("trivial Floquet multiplier".into(), Estimate { value: trivial.re, error });
            }
        }
    }
}

pub(crate) fn estimated(estimate: Estimate) -> Measured {
    Measured::estimated(estimate.value, estimate.error)
}
