//! Whether the solution tends to the equilibrium meant.

use lagproof_analysis::equilibria::Equilibrium;
use lagproof_analysis::fate::{Doubt, Fate, Inquiry, Rest, Trend};
use lagproof_analysis::spectrum::{Characteristic, Spectrum};
use lagproof_model::Interval;

use super::motion::chaotic;
use crate::judge::{Assertion, Case, Finding, Measured, Reader};
use crate::limit_set::{Account, Follower};

const INSTABILITY: &str =
    "the argument principle in intervals, which proves the equilibrium unstable";
/// A solution nearer than this to an unstable equilibrium may be on its stable set.
const CLOSE: f64 = 1e-7;

pub(super) struct Converges {
    follower: Follower,
    /// Absent if the model depends on time.
    spectrum: Option<Spectrum>,
}

impl Converges {
    pub(super) fn new(follower: Follower, reader: &mut Reader<'_>) -> Self {
        reader.use_equilibrium();
        Self { follower, spectrum: Spectrum::new(reader.system()).ok() }
    }
}

impl Assertion for Converges {
    fn judge(&self, case: &Case<'_>) -> Finding {
        let Some(equilibrium) = case.equilibrium else {
            return Finding::undecided("no equilibrium is meant");
        };
        let function =
            self.spectrum.as_ref().and_then(|spectrum| spectrum.over(&case.enclosures()).ok());
        let is_unstable =
            function.as_ref().is_some_and(|function| function.is_unstable() == Ok(true));
        // An unstable equilibrium is missed wherever else the solution goes.
        let quick = if is_unstable { Inquiry::quick().extent_only() } else { Inquiry::quick() };
        let finding = self.follower.judge(case, quick, |account| {
            match verdict(account, equilibrium, is_unstable) {
                Some(true) => account.holds().margin(damping(account)),
                Some(false) if is_unstable && is_off_the_faces(account) => {
                    let reason = format!("the equilibrium is unstable, and {}", account.story());
                    Finding::fails(account.method(), reason).confirmed_by(INSTABILITY).margin(-1.0)
                }
                Some(false) => account.fails().margin(-1.0),
                None => account.undecided(),
            }
        });
        finding.showing(function.filter(|_| case.is_full()).as_ref().and_then(abscissa))
    }

    fn simulates(&self) -> bool {
        true
    }
}

fn verdict(account: &Account<'_>, equilibrium: &Equilibrium, is_unstable: bool) -> Option<bool> {
    let outcome = account.outcome;
    let is_repelled = || {
        is_unstable
            && is_off_the_faces(account)
            && outcome.distance_from(&equilibrium.point()) > CLOSE
    };
    match &outcome.fate {
        Fate::Rest(rest) => is_same(rest, equilibrium),
        Fate::Cycle(_) | Fate::Unbounded | Fate::BlowUp(_) => Some(false),
        Fate::Recurrent | Fate::Unknown(Doubt::Unsettled(_)) if is_repelled() => Some(false),
        Fate::Recurrent => chaotic(account).truth.map(|_| false),
        _ => None,
    }
}

/// Whether no state is zero throughout. A face where one is may be the stable set of a saddle.
fn is_off_the_faces(account: &Account<'_>) -> bool {
    !account.outcome.trends.contains(&Trend::Absent)
}

fn is_same(rest: &Rest, equilibrium: &Equilibrium) -> Option<bool> {
    let is_within = |share: f64| {
        let meets = |(limit, meant): (&f64, &Interval)| {
            meant.inflated(share * limit.abs()).contains(*limit)
        };
        rest.point.iter().zip(&equilibrium.enclosure).all(meets)
    };
    let share = (10.0 * rest.error).max(1e-9);
    if is_within(share) { Some(true) } else { (!is_within(100.0 * share)).then_some(false) }
}

/// The damping ratio of the rightmost root, which leads a descent to where cycles are born, with a
/// slight preference for slow roots among the real ones.
fn damping(account: &Account<'_>) -> f64 {
    match &account.outcome.fate {
        Fate::Rest(Rest { root: Some(root), .. }) => {
            -root.re / root.norm() * (1.0 - 0.5 / (1.0 + root.norm()))
        }
        _ => f64::NAN,
    }
}

fn abscissa(function: &Characteristic) -> Option<crate::results::Quantity> {
    let root = function.rightmost().ok()?;
    Some(Measured::estimated(root.value.re, root.error).named("real part of the rightmost root"))
}
