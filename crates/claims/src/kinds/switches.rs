//! `switches`: stability changes at these values of a parameter, and at no others in a range.

use lagproof_analysis::crossings::{Crossing, Passage, Sweep};
use lagproof_model::Interval;
use serde_json::json;

use super::{Kind, Read};
use crate::fixture::{Fault, Node, formula_schema, range_schema};
use crate::judge::{Assertion, Case, Claimed, Count, Finding, Formula, Measured, Reader, short};
use crate::linear::{STABILITY, Varied, measured, stability_word, sweep_method};
use crate::range::is_infinite;

pub(super) const KIND: Kind = Kind {
    key: "switches",
    schema: || {
        json!({
            "description": "Stability changes at these values of a parameter, and at no others.",
            "type": "object",
            "properties": {
                "parameter": {"type": "string"},
                "over": range_schema(),
                "values": {"type": "array", "items": formula_schema()},
                "count": Count::schema("The number of switches."),
                "first": formula_schema(),
                "starts": {"enum": STABILITY.map(|word| word.0)},
                "ends": {"enum": STABILITY.map(|word| word.0)},
            },
            "required": ["parameter", "over"],
            "minProperties": 3,
            "additionalProperties": false,
        })
    },
    read,
};

const KEYS: [&str; 7] = ["parameter", "over", "values", "count", "first", "starts", "ends"];
/// The most switches that the evidence lists unasked.
const MOST_SHOWN: usize = 12;

struct Switches {
    varied: Varied,
    low: Formula,
    /// `None` for a range without end.
    high: Option<Formula>,
    values: Option<Vec<Claimed>>,
    count: Option<Count>,
    first: Option<Claimed>,
    /// Whether the range is said to start, and to end, unstable.
    ends: [Option<bool>; 2],
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    let record = node.record(&KEYS)?;
    let varied = Varied::read(record.required("parameter")?.text()?, reader)?;
    let over = record.required("over")?.bounds()?;
    if is_infinite(&over.low)
        || is_infinite(&over.high) && over.high.as_str().starts_with(['-', '−'])
    {
        return Err(Fault::in_text(&over.low, "only the upper end of `over` may be `inf`"));
    }
    let low = reader.formula(&over.low)?;
    let high = (!is_infinite(&over.high)).then(|| reader.formula(&over.high)).transpose()?;
    let length = high.as_ref().map(|high| (&high.expr - &low.expr).enclosure());
    if length.is_some_and(|length| !length.is_empty() && length.high() <= 0.0) {
        return Err(
            Fault::in_text(&over.low, "the range is empty").with_help("write the lower end first")
        );
    }
    if KEYS[2..].iter().all(|key| record.optional(key).is_none()) {
        let help = "add `values` (`[]` for none), `count`, `first`, `starts` or `ends`";
        return Err(node.fault("nothing is claimed of the switches").with_help(help));
    }
    let list = |node: &Node| node.texts()?.iter().map(|text| reader.claimed(text)).collect();
    let [starts, ends] =
        ["starts", "ends"].map(|key| record.read(key, |node| node.word(&STABILITY)));
    Ok(Box::new(Switches {
        values: record.read("values", list)?,
        count: record.read("count", Count::read)?,
        first: record.read("first", |node| reader.claimed(node.text()?))?,
        ends: [starts?, ends?],
        varied,
        low,
        high,
    }))
}

/// The switches in a range.
#[derive(Clone)]
struct Pattern {
    starts_unstable: bool,
    switches: Vec<Crossing>,
}

impl Pattern {
    /// First the pattern inside the range; then those that it has if a crossing that cannot be
    /// told from an end lies just inside.
    fn readings(sweep: &Sweep) -> Vec<Self> {
        let counts =
            [sweep.stretches.first(), sweep.stretches.last()].map(|s| s.map_or(0, |s| s.unstable));
        let mut all = vec![Self {
            starts_unstable: counts[0] > 0,
            switches: sweep.switches().copied().collect(),
        }];
        for &end in &sweep.at_ends {
            let is_low = end.value.low() <= sweep.range.low();
            let inner = counts[usize::from(!is_low)] as isize;
            let outer = if is_low { inner - end.change } else { inner + end.change };
            if end.passage == Passage::Unresolved || (inner == 0) != (outer == 0) {
                for mut reading in all.clone() {
                    reading.starts_unstable ^= is_low;
                    reading.switches.insert(if is_low { 0 } else { reading.switches.len() }, end);
                    all.push(reading);
                }
            }
        }
        all
    }

    fn listed(&self) -> String {
        let shown =
            self.switches.iter().take(MOST_SHOWN).map(|switch| short(switch.value.middle()));
        let more = if self.switches.len() > MOST_SHOWN { ", …" } else { "" };
        match self.switches.len() {
            0 => format!("the equilibrium is {} throughout", stability_word(self.starts_unstable)),
            _ => format!("stability switches at {}{more}", shown.collect::<Vec<_>>().join(", ")),
        }
    }
}

impl Assertion for Switches {
    fn judge(&self, case: &Case<'_>) -> Finding {
        let constants = case.enclosures();
        let low = self.low.enclose(&constants);
        let high = self
            .high
            .as_ref()
            .map_or(Interval::new(f64::MAX, f64::INFINITY), |high| high.enclose(&constants));
        if !(low.is_defined() && high.is_defined() && low.high() < high.low()) {
            return Finding::undecided("the range of `over` is empty here, or an end has no value");
        }
        let range = Interval::new(low.low(), high.high());
        self.varied.judge(case, range, |crossings, constants| {
            let sweep = crossings.sweep(constants, range)?;
            Ok(Finding {
                method: sweep_method(crossings, &sweep),
                ..self.weigh(&sweep, range, case)
            })
        })
    }
}

impl Switches {
    /// The comparison, as far as the sweep can vouch for it.
    fn weigh(&self, sweep: &Sweep, range: Interval, case: &Case<'_>) -> Finding {
        let readings = Pattern::readings(sweep);
        let mut finding = self.compare(&readings[0], case);
        let is_unanimous =
            readings[1..].iter().all(|other| self.compare(other, case).truth == finding.truth);
        let (name, is_whole) = (&self.varied.name, sweep.range == range);
        let stops = [[sweep.range.low(), range.low()], [sweep.range.high(), range.high()]];
        let stop = stops.into_iter().find(|[reached, asked]| reached != asked).map(|pair| pair[0]);
        let shown = stop.map(|stop| {
            Measured::estimated(stop, 1e-6 * stop)
                .named(format!("{name} where the equilibrium ends"))
        });
        finding.values.extend(shown);
        let doubt = match (sweep.hidden_window(), stop) {
            (Some(near), _) => Some(format!(
                "near {name} = {} roots graze the axis too closely to be placed",
                short(near.value.middle())
            )),
            _ if finding.truth != Some(false) => None,
            (_, Some(stop)) => Some(format!("the equilibrium ends at {name} = {}", short(stop))),
            _ if !is_unanimous => Some("a crossing lies at an end of the range".into()),
            _ if !sweep.is_exhaustive => Some("further switches could not be ruled out".into()),
            _ => None,
        };
        match doubt {
            Some(_) if finding.truth == Some(false) && self.omits_a_switch(&readings[0], case) => {
                finding.rigorous(true)
            }
            Some(doubt) => {
                let reason =
                    finding.reason.map_or(doubt.clone(), |reason| format!("{reason}; but {doubt}"));
                Finding { truth: None, reason: Some(reason), ..finding }
            }
            None if sweep.is_proved() && is_whole && is_unanimous => finding,
            None if finding.truth == Some(false) => {
                finding.rigorous(false).confirmed_by("the argument principle between the crossings")
            }
            None => finding.rigorous(false),
        }
    }

    /// Whether the switches that were found refute the claim, whatever others there may be.
    fn omits_a_switch(&self, pattern: &Pattern, case: &Case<'_>) -> bool {
        let is_unclaimed = |values: &Vec<Claimed>| {
            let is_named =
                |switch: &Crossing| values.iter().any(|v| v.window(case).meets(switch.value));
            values.iter().all(|value| value.window(case).is_defined())
                && !pattern.switches.iter().all(is_named)
        };
        let is_earlier = |first: &Claimed| {
            pattern.switches.first().is_some_and(|switch| {
                (first.window(case) - switch.value).signum().is_some_and(|sign| sign.is_gt())
            })
        };
        self.values.iter().any(is_unclaimed)
            || self.first.iter().any(is_earlier)
            || self
                .count
                .is_some_and(|count| count.accepts_from(pattern.switches.len()) == Some(false))
    }

    fn compare(&self, pattern: &Pattern, case: &Case<'_>) -> Finding {
        let Pattern { starts_unstable, switches } = pattern;
        let name = |index: usize| match switches.len() {
            1 => self.varied.name.clone(),
            _ => format!("{} at switch {}", self.varied.name, index + 1),
        };
        let pairs = self.paired(switches, case);
        let matches = pairs.iter().map(|&(claimed, index)| {
            claimed.compare(&name(index), &measured(&switches[index])[0], case)
        });
        let mut finding = Finding::from_matches("", matches.collect());
        let unclaimed = (0..switches.len().min(if case.is_full() { MOST_SHOWN } else { 0 }))
            .filter(|index| pairs.iter().all(|pair| pair.1 != *index));
        finding
            .values
            .extend(unclaimed.map(|index| measured(&switches[index])[0].named(name(index))));
        finding
            .values
            .extend(self.count.map(|count| count.beside("switches", switches.len(), true)));
        let ends = [*starts_unstable, starts_unstable ^ (switches.len() % 2 == 1)];
        let wrong_end =
            (0..2).find(|&end| self.ends[end].is_some_and(|claimed| claimed != ends[end]));
        let is_miscounted = self.count.is_some_and(|count| !count.accepts(switches.len()))
            || self.values.as_ref().is_some_and(|values| values.len() != switches.len())
            || self.first.is_some() && switches.is_empty();
        let reason = match wrong_end {
            Some(end) if !switches.is_empty() => {
                let word = ["starts", "ends"][end];
                format!("the range {word} {}, and {}", stability_word(ends[end]), pattern.listed())
            }
            _ if is_miscounted || wrong_end.is_some() => pattern.listed(),
            _ => return finding,
        };
        Finding { values: finding.values, ..Finding::fails("", reason).rigorous(true) }
    }

    /// Each claimed value with the place of the switch that it stands for: in order if their
    /// numbers agree, else the nearest.
    fn paired(&self, switches: &[Crossing], case: &Case<'_>) -> Vec<(&Claimed, usize)> {
        let mut values: Vec<_> =
            self.values.iter().flatten().map(|v| (v, v.value(case).middle())).collect();
        values.sort_by(|a, b| a.1.total_cmp(&b.1));
        let place = |(index, &(claimed, value))| {
            let gap = |index: &usize| f64::abs(switches[*index].value.middle() - value);
            let nearest = || (0..switches.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            Some((claimed, if values.len() == switches.len() { index } else { nearest()? }))
        };
        let first = self.first.iter().filter(|_| !switches.is_empty()).map(|first| (first, 0));
        first.chain(values.iter().enumerate().filter_map(place)).collect()
    }
}
