//! Compares the switches found with those claimed.

use lagproof_analysis::crossings::Sweep;
use lagproof_model::Interval;

use super::Switches;
use super::pattern::{MOST_SHOWN, Pattern, Switch};
use crate::judge::{Case, Claimed, Finding, Measured, short};
use crate::linear::stability_word;

impl Switches {
    /// The comparison, as far as the sweep can vouch for it.
    pub(super) fn weigh(
        &self,
        sweep: &Sweep,
        readings: &[Pattern],
        range: Interval,
        case: &Case<'_>,
    ) -> Finding {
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
                |switch: &Switch| values.iter().any(|v| v.window(case).meets(switch.bounds));
            values.iter().all(|value| value.window(case).is_defined())
                && !pattern.switches.iter().all(is_named)
        };
        let is_earlier = |first: &Claimed| {
            pattern.switches.first().is_some_and(|switch| {
                (first.window(case) - switch.bounds).signum().is_some_and(|sign| sign.is_gt())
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
        let matches = pairs
            .iter()
            .map(|&(claimed, index)| claimed.compare(&name(index), &switches[index].value, case));
        let mut finding = Finding::from_matches("", matches.collect());
        let unclaimed = (0..switches.len().min(if case.is_full() { MOST_SHOWN } else { 0 }))
            .filter(|index| pairs.iter().all(|pair| pair.1 != *index));
        finding.values.extend(unclaimed.map(|index| switches[index].value.named(name(index))));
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
    fn paired(&self, switches: &[Switch], case: &Case<'_>) -> Vec<(&Claimed, usize)> {
        let mut values: Vec<_> =
            self.values.iter().flatten().map(|v| (v, v.value(case).middle())).collect();
        values.sort_by(|a, b| a.1.total_cmp(&b.1));
        let place = |(index, &(claimed, value))| {
            let gap = |index: &usize| f64::abs(switches[*index].bounds.middle() - value);
            let nearest = || (0..switches.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            Some((claimed, if values.len() == switches.len() { index } else { nearest()? }))
        };
        let first = self.first.iter().filter(|_| !switches.is_empty()).map(|first| (first, 0));
        first.chain(values.iter().enumerate().filter_map(place)).collect()
    }
}
