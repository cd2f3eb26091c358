//! `solution`: the states have these values at these times.

use lagproof_analysis::simulation::{Estimate, Options, Simulation};
use lagproof_kernel::Assertion as Stated;
use serde_json::{Value, json};

use super::{Kind, Read, described};
use crate::OutsideSolver;
use crate::fixture::{Fault, Node, formula_schema, formulas_schema};
use crate::judge::{Assertion, Case, Claimed, Finding, Formula, Measured, Reader};

pub(super) const KIND: Kind = Kind { key: "solution", schema, read };

pub(super) const METHOD: &str = "adaptive Runge–Kutta integration at three tolerances";
pub(super) const SECOND_METHOD: &str = "integration by Gauss collocation";

/// The relative tolerance that an outside solver is asked for.
const OUTSIDE_TOLERANCE: f64 = 1e-10;

/// The steps that one run may try, and whether they are checked. That costs several times as much
/// as taking them, so the cases of a search go without.
pub(super) fn run_options(case: &Case<'_>) -> Options {
    let budget = if case.is_full() { 1_000_000 } else { 30_000 };
    Options::default().max_steps(budget).checks_steps(case.is_full())
}

fn schema() -> Value {
    let mut one = formulas_schema();
    one["properties"] = json!({"t": formula_schema()});
    one["required"] = json!(["t"]);
    let either = json!({"anyOf": [one, {"type": "array", "items": one}]});
    described(either, "A time `t` and the value of some states then; or a list of such.")
}

struct Solution {
    simulation: Simulation,
    moments: Vec<Moment>,
}

struct Moment {
    time: Formula,
    entries: Vec<Entry>,
}

struct Entry {
    name: String,
    state: usize,
    claimed: Claimed,
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    reader.use_solution(node)?;
    let moments = node.one_or_many().iter().map(|moment| read_moment(moment, reader));
    let moments = moments.collect::<Result<Vec<_>, _>>()?;
    if moments.is_empty() {
        return Err(node.fault("the list holds no time, so nothing is claimed"));
    }
    Ok(Box::new(Solution { simulation: Simulation::new(reader.system()), moments }))
}

fn read_moment(node: &Node, reader: &mut Reader<'_>) -> Result<Moment, Fault> {
    let (times, states): (Vec<_>, Vec<_>) =
        node.formulas()?.into_iter().partition(|(key, _)| key.as_str() == "t");
    let ([(_, when)], false) = (&times[..], states.is_empty()) else {
        return Err(node
            .fault("`solution` needs a time `t` and the value of at least one state")
            .with_help("write, for example, `solution: {t: 10, x: 0.5312}`"));
    };
    let time = reader.formula(when)?;
    if (&time.expr - reader.system().start()).enclosure().signum().is_some_and(|sign| sign.is_lt())
    {
        return Err(Fault::in_text(
            when,
            format!("t = {when} is before the start of the solution"),
        ));
    }
    let mut entries = Vec::new();
    for (key, value) in &states {
        let (state, claimed) = (reader.stage.state(key)?, reader.claimed(value)?);
        entries.push(Entry {
            name: format!("{}({when})", reader.system().states()[state]),
            state,
            claimed,
        });
    }
    Ok(Moment { time, entries })
}

impl Assertion for Solution {
    fn judge(&self, case: &Case<'_>) -> Finding {
        let enclosures = case.enclosures();
        let times: Vec<f64> =
            self.moments.iter().map(|moment| moment.time.enclose(&enclosures).middle()).collect();
        let own = self.by_own_solver(&times, case);
        match &case.options.solver {
            Some(solver) if case.is_full() => self.by_outside_solver(solver, &times, case, own),
            _ => own,
        }
    }

    /// No enclosure shows that a value is exactly a formula.
    fn stated(&self) -> Option<Stated> {
        let entries = self
            .moments
            .iter()
            .flat_map(|moment| moment.entries.iter().map(move |it| (moment, it)));
        let values: Vec<_> = entries
            .map(|(moment, it)| (moment.time.expr.clone(), it.state, it.claimed.stated()))
            .collect();
        values.iter().all(|it| it.2.window.is_some()).then_some(Stated::Values(values))
    }

    fn simulates(&self) -> bool {
        true
    }
}

impl Solution {
    fn by_own_solver(&self, times: &[f64], case: &Case<'_>) -> Finding {
        let (estimates, work) =
            self.simulation.estimate_with(&case.constants(), times, run_options(case));
        let (mut matches, mut obstacle) = (Vec::new(), None);
        for (moment, estimates) in self.moments.iter().zip(estimates) {
            match estimates {
                Ok(estimates) => matches.extend(moment.entries.iter().map(|entry| {
                    let Estimate { value, error, .. } = estimates[entry.state];
                    entry.claimed.compare(&entry.name, &Measured::estimated(value, error), case)
                })),
                Err(error) => obstacle = obstacle.or(Some(error)),
            }
        }
        // The second method's value lies within the error, so it disagrees with the claim too.
        let finding = Finding::from_matches(METHOD, matches)
            .confirmed_by(SECOND_METHOD)
            .costing(work.evaluations);
        match obstacle {
            Some(error) if finding.truth != Some(false) => {
                Finding { method: finding.method, ..Finding::undecided(error.to_string()) }
                    .showing(finding.values)
                    .costing(finding.work)
            }
            _ => finding,
        }
    }

    /// A fault of the outside solver must not become a verdict on the claim, so its finding counts
    /// only where it is the same as our `own`.
    fn by_outside_solver(
        &self,
        solver: &OutsideSolver,
        times: &[f64],
        case: &Case<'_>,
        own: Finding,
    ) -> Finding {
        let rows = solver.solve(case.stage.system(), &case.constants(), times, OUTSIDE_TOLERANCE);
        let rows = match rows {
            Ok(rows) => rows,
            Err(error) => return Finding::undecided(error.to_string()),
        };
        let matches = self.moments.iter().zip(&rows).flat_map(|(moment, row)| {
            moment.entries.iter().map(|entry| {
                let mut matched = entry.claimed.compare(
                    &entry.name,
                    &Measured::estimated(row[entry.state], 0.0),
                    case,
                );
                // Its error is taken to be its distance from our value, with the error of that.
                if let Some(ours) = own.values.iter().find(|ours| ours.name == entry.name) {
                    matched.quantity.error = (row[entry.state] - ours.computed).abs() + ours.error;
                }
                matched
            })
        });
        let outside = Finding::from_matches("an outside solver", matches.collect());
        if outside.truth == own.truth {
            return outside.confirmed_by(METHOD);
        }
        let account =
            |finding: &Finding| finding.reason.clone().unwrap_or("the claim holds".into());
        let reason = format!(
            "by the outside solver {}, but by lagproof's own {}",
            account(&outside),
            account(&own)
        );
        Finding { truth: None, reason: Some(reason), ..outside }
    }
}
