//! `switches`: stability changes at these values of a parameter, and at no others in a range.

mod compare;
mod pattern;

use lagproof_analysis::crossings::Sweep;
use lagproof_model::Interval;
use serde_json::json;

use super::{Kind, Read};
use crate::fixture::{Fault, Node, formula_schema, range_schema};
use crate::judge::{Assertion, Case, Claimed, Count, Finding, Formula, Reader};
use crate::linear::{STABILITY, Sighting, Varied, measured, sweep_method};
use crate::range::is_infinite;
use pattern::{MOST_SHOWN, Pattern};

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
            let sighting = Sighting { case, crossings, constants, found: &sweep.crossings };
            let readings = Pattern::readings(&sweep, |crossing| {
                let mut claimed = self.values.iter().flatten().chain(&self.first);
                let exact = claimed.find_map(|value| sighting.sharpened(crossing, value, None));
                let [value, _] = exact.unwrap_or_else(|| measured(crossing));
                value
            });
            let finding = self.weigh(&sweep, &readings, range, case);
            if finding.truth == Some(false) && turns_negative(&sighting, &sweep) {
                return Ok(Finding::undecided("the equilibrium is not positive throughout the range; narrow `over`, or name it with `at`"));
            }
            Ok(Finding { method: sweep_method(crossings, &sweep), ..finding })
        })
    }
}

/// Whether a claim about a positive equilibrium would be judged where that has a negative state.
fn turns_negative(sighting: &Sighting<'_>, sweep: &Sweep) -> bool {
    let Sighting { case, crossings, constants, .. } = *sighting;
    let is_negative = |value| {
        let there = crossings.follow(constants, value).unwrap_or_default();
        there.iter().skip(case.free.len() + 1).any(|state| state.high() < 0.0)
    };
    let switches = sweep.switches().take(MOST_SHOWN).map(|switch| switch.value.middle());
    let mut values = [sweep.range.low(), sweep.range.high()].into_iter().chain(switches);
    !case.stage.has_target() && crossings.at_rest().is_none() && values.any(is_negative)
}
