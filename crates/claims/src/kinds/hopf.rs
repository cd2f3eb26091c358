//! `hopf`: a pair of roots crosses the imaginary axis at that value of a parameter.

use std::sync::OnceLock;

use lagproof_analysis::criticality::Criticality;
use lagproof_analysis::crossings::{Crossing, CrossingError, Crossings, Passage};
use lagproof_analysis::spectrum::SpectrumError;
use lagproof_model::Interval;
use serde_json::json;

use super::{Kind, Read};
use crate::fixture::{Node, formula_schema};
use crate::judge::{Assertion, Case, Claimed, Finding, Measured, Reader, short};
use crate::linear::{Varied, favour, measured};

pub(super) const KIND: Kind = Kind {
    key: "hopf",
    schema: || {
        json!({
            "description": "A pair of roots crosses the imaginary axis there.",
            "type": "object",
            "properties": {
                "parameter": {"type": "string"},
                "value": formula_schema(),
                "omega": formula_schema(),
                "direction": {"enum": DIRECTIONS.map(|word| word.0)},
                "criticality": {"enum": CRITICALITIES.map(|word| word.0)},
            },
            "required": ["parameter", "value"],
            "additionalProperties": false,
        })
    },
    read,
};

/// Each word, and whether the pair moves right as the parameter grows.
const DIRECTIONS: [(&str, bool); 4] = [
    ("stabilising", false),
    ("destabilising", true),
    ("stabilizing", false),
    ("destabilizing", true),
];
const CRITICALITIES: [(&str, bool); 2] = [("subcritical", false), ("supercritical", true)];
const MOST_CROSSINGS: usize = 10_000;

struct Hopf {
    varied: Varied,
    value: Claimed,
    omega: Option<Claimed>,
    is_rightward: Option<bool>,
    is_supercritical: Option<bool>,
    criticality: OnceLock<Criticality>,
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    let record = node.record(&["parameter", "value", "omega", "direction", "criticality"])?;
    Ok(Box::new(Hopf {
        varied: Varied::read(record.required("parameter")?.text()?, reader)?,
        value: reader.claimed(record.required("value")?.text()?)?,
        omega: record.read("omega", |node| reader.claimed(node.text()?))?,
        is_rightward: record.read("direction", |node| node.word(&DIRECTIONS))?,
        is_supercritical: record.read("criticality", |node| node.word(&CRITICALITIES))?,
        criticality: OnceLock::new(),
    }))
}

/// The claim in one case.
struct Trial<'a> {
    hopf: &'a Hopf,
    case: &'a Case<'a>,
    crossings: &'a Crossings,
    constants: &'a [Interval],
    /// The values of the parameter that match the claim.
    window: Interval,
}

impl Assertion for Hopf {
    fn judge(&self, case: &Case<'_>) -> Finding {
        let window = self.value.window(case);
        if !window.is_defined() || !window.is_bounded() {
            return Finding::undecided("the formula for the crossing has no value here");
        }
        self.varied.judge(case, window, |crossings, constants| {
            Trial { hopf: self, case, crossings, constants, window }.judge()
        })
    }
}

impl Trial<'_> {
    fn judge(&self) -> Result<Finding, CrossingError> {
        let mut range = self.around(1e-5);
        if self.crossings.is_periodic() && range.contains(0.0) {
            range = range.intersection(Interval::NON_NEGATIVE);
        }
        let mut found = match self.crossings.within(self.constants, range, MOST_CROSSINGS) {
            Err(CrossingError::Spectrum(SpectrumError::NegativeDelay { .. }))
                if self.is_delay_negative() =>
            {
                let reason = format!("{} gives a negative delay", self.place(self.window.middle()));
                return Ok(Finding::fails("interval arithmetic", reason).rigorous(true));
            }
            found => found?,
        };
        if found.crossings.iter().any(|crossing| crossing.passage == Passage::Unresolved)
            && let Ok(sweep) = self.crossings.sweep(self.constants, range)
        {
            found.crossings = [sweep.crossings, sweep.at_ends].concat();
        }
        let is_alone = found.is_exhaustive && found.crossings.len() == 1;
        let findings =
            found.crossings.iter().map(|c| self.compare(c, found.is_exhaustive, is_alone));
        let best = findings.max_by_key(favour);
        if let Some(finding) = best.as_ref().filter(|finding| finding.truth != Some(false)) {
            return Ok(finding.clone());
        }
        let is_clear = || {
            let inside = self.crossings.within(self.constants, self.window, 1);
            inside.is_ok_and(|inside| inside.is_exhaustive && inside.crossings.is_empty())
        };
        Ok(match best {
            Some(finding) if found.is_exhaustive => finding,
            _ if found.is_exhaustive || is_clear() => self.missing().rigorous(true),
            _ => Finding::undecided("a crossing there could be neither found nor ruled out"),
        })
    }

    /// The window, widened by a share of its size but not past zero.
    fn around(&self, share: f64) -> Interval {
        let size = self.window.magnitude();
        let wide = self.window.inflated(share * if size < 1e-100 { 1.0 } else { size });
        match (self.window.low() >= 0.0, self.window.high() < 0.0) {
            (true, _) => {
                wide.intersection(Interval::new(self.window.low() / (1.0 + share), f64::MAX))
            }
            (_, true) => {
                wide.intersection(Interval::new(f64::MIN, self.window.high() / (1.0 + share)))
            }
            _ => wide,
        }
    }

    fn is_delay_negative(&self) -> bool {
        let top = self.crossings.within(self.constants, Interval::point(self.window.high()), 1);
        let is_clear = |delay: f64| self.crossings.is_periodic() && delay < -1e-9;
        matches!(top, Err(CrossingError::Spectrum(SpectrumError::NegativeDelay { delay })) if is_clear(delay))
    }

    fn place(&self, value: f64) -> String {
        format!("{} = {}", self.hopf.varied.name, short(value))
    }

    /// The failure where no root meets the axis, with the nearest true crossing beside the claim.
    fn missing(&self) -> Finding {
        let (method, claimed) = (Varied::method(self.crossings, true), self.window.middle());
        let shown = self.hopf.value.value(self.case).middle();
        let reason = format!("no pair of roots crosses the axis at {}", self.place(shown));
        let nearest = |share| {
            let found =
                self.crossings.within(self.constants, self.around(share), MOST_CROSSINGS).ok()?;
            let pairs = found
                .crossings
                .into_iter()
                .filter(|c| c.frequency.low() > 0.0 && c.passage != Passage::Touch);
            pairs.min_by(|a, b| {
                (a.value.middle() - claimed).abs().total_cmp(&(b.value.middle() - claimed).abs())
            })
        };
        let shares: &[f64] = if self.case.is_full() { &[0.05, 1.0, 30.0, 1e3] } else { &[] };
        let Some(crossing) = shares.iter().copied().find_map(nearest) else {
            return Finding::fails(method, reason);
        };
        let reason =
            format!("{reason}; the nearest crossing is at {}", short(crossing.value.middle()));
        Finding::fails(method, reason).showing(self.numbers(&measured(&crossing), true).values)
    }

    fn numbers(&self, [value, omega]: &[Measured; 2], is_exhaustive: bool) -> Finding {
        let Hopf { varied, .. } = self.hopf;
        let mut matches = vec![self.hopf.value.compare(&varied.name, value, self.case)];
        matches.extend(
            self.hopf.omega.iter().map(|claimed| claimed.compare("omega", omega, self.case)),
        );
        let unclaimed =
            (self.hopf.omega.is_none() && omega.has_value()).then(|| omega.named("omega"));
        Finding::from_matches(Varied::method(self.crossings, is_exhaustive), matches)
            .showing(unclaimed)
    }

    /// `is_alone` says that no other root meets the axis near the window.
    fn compare(&self, crossing: &Crossing, is_exhaustive: bool, is_alone: bool) -> Finding {
        let mut parts = measured(crossing);
        let place = self.place(crossing.value.middle());
        if let Some(omega) = self.hopf.omega.as_ref().filter(|_| is_alone && self.case.is_full()) {
            let exact =
                [&self.hopf.value, omega].map(|claimed| self.case.exact(&claimed.formula.expr));
            if crossing.passage == Passage::Simple
                && crossing.frequency.meets(omega.value(self.case))
                && self.hopf.varied.has_root(self.crossings, &exact[0], &exact[1], self.case)
            {
                parts.iter_mut().zip(exact).for_each(|(part, exact)| part.exact = Some(exact));
            }
        }
        let finding = self.numbers(&parts, is_exhaustive);
        let is_proved = crossing.passage != Passage::Unresolved;
        let fails = |reason: String| Finding {
            values: finding.values.clone(),
            ..Finding::fails(finding.method.clone(), reason).rigorous(true)
        };
        match self.hopf.is_rightward {
            _ if crossing.passage == Passage::Touch => {
                fails(format!("at {place} a pair touches the axis and goes back"))
            }
            _ if crossing.frequency == Interval::ZERO => {
                fails(format!("at {place} a real root crosses the axis, not a pair"))
            }
            _ if finding.truth == Some(false) && !is_proved => {
                finding.confirmed_by("the argument principle on either side")
            }
            _ if finding.truth == Some(false) => finding,
            _ if crossing.change == 0 || crossing.frequency.low() <= 0.0 => Finding::undecided(
                format!("near {place} roots meet the axis in a way that could not be resolved"),
            ),
            Some(claimed) if claimed != (crossing.change > 0) => {
                fails(format!("at {place} the crossing is {}", DIRECTIONS[usize::from(!claimed)].0))
            }
            _ if finding.truth.is_none() => finding,
            _ => self.with_criticality(crossing, finding),
        }
    }

    fn with_criticality(&self, crossing: &Crossing, finding: Finding) -> Finding {
        let Some(claimed) = self.hopf.is_supercritical else { return finding };
        let undecided =
            |reason: String| Finding { truth: None, reason: Some(reason), ..finding.clone() };
        let varied = &self.hopf.varied;
        let mut constants = match self.crossings.follow(self.constants, crossing.value.middle()) {
            Ok(_) if crossing.change.abs() != 2 => {
                return undecided(
                    "several pairs cross at once, so there is no one criticality".into(),
                );
            }
            Ok(constants) => constants,
            Err(error) => return undecided(error.to_string()),
        };
        constants[varied.place()] = crossing.value;
        let criticality = self.hopf.criticality.get_or_init(|| Criticality::new(varied.system()));
        let onset = match criticality.at(&constants, crossing.frequency) {
            Ok(onset) => onset,
            Err(error) => return undecided(error.to_string()),
        };
        let Some(found) = onset.is_supercritical() else {
            return undecided("the first Lyapunov coefficient cannot be told from zero".into());
        };
        let coefficient = Measured::estimated(onset.coefficient.value, onset.coefficient.error);
        let mut finding =
            finding.rigorous(false).showing([coefficient.named("first Lyapunov coefficient")]);
        finding.method += ", and the normal form";
        if found != claimed {
            let reason = format!("the bifurcation is {}", CRITICALITIES[usize::from(found)].0);
            (finding.truth, finding.reason) = (Some(false), Some(reason));
        }
        match self.case.is_full().then(|| criticality.measure(&onset, varied.place())).flatten() {
            Some(second) if (second.value < 0.0) == found => {
                finding.confirmed_by("the amplitude of the cycles nearby, by collocation")
            }
            Some(_) => Finding::undecided("the normal form and the cycles nearby disagree"),
            None => finding,
        }
    }
}
