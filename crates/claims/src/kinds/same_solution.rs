//! `same_solution`: two models, each from its own history, agree up to a time.

use lagproof_analysis::simulation::{Options, Simulation, SimulationError};
use lagproof_model::{Context, Expr, Interval, Var};
use serde_json::{Value, json};

use super::along::{Observable, confirmed_point, settled};
use super::solution::{METHOD, SECOND_METHOD, step_budget};
use super::{Kind, Read, described};
use crate::fixture::{Fault, Node, formula_schema, formulas_schema};
use crate::judge::{Assertion, Case, Finding, Formula, Measured, Reader, short, uses_equilibrium};

pub(super) const KIND: Kind = Kind { key: "same_solution", schema, read };

const COMPARISON: &str = "adaptive integration of both models, compared inside every step";

const KEYS: [&str; 3] = ["model", "until", "states"];

/// The solver's tolerance, and the relative difference that may then be its own.
#[derive(Clone, Copy)]
struct Precision {
    tolerance: f64,
    noise: f64,
}

const ROUGH: Precision = Precision { tolerance: 1e-7, noise: 1e-5 };
const FINE: Precision = Precision { tolerance: 1e-12, noise: 1e-9 };

/// A difference of this many allowances ends the comparison, before sensitivity can blur it.
const PLAIN: f64 = 1e7;
/// A difference of up to this many allowances that the error estimates explain is still agreement.
const EXCUSABLE: f64 = 100.0;
/// How many times are compared between one step's end and the next of either run.
const SAMPLES: u32 = 4;

fn schema() -> Value {
    let properties = json!({"model": {"type": "string"}, "until": formula_schema(), "states": formulas_schema()});
    let record = json!({"type": "object", "properties": properties, "required": KEYS, "additionalProperties": false});
    described(record, "Up to `until`, each state equals its formula in the other model's states.")
}

struct SameSolution {
    /// This model and the other, each with its side of every pair.
    sides: [(Simulation, Observable); 2],
    names: Vec<String>,
    until: Formula,
    /// The claim's `within`, as a constant plus a share of the value.
    within: Option<[f64; 2]>,
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    let record = node.record(&KEYS)?;
    reader.use_solution(node)?;
    let (name, states) = (record.required("model")?.text()?, record.required("states")?);
    let mut twin = reader.stage.twin(reader.fixture, name)?;
    let (mut names, mut own, mut other) = (Vec::new(), Vec::new(), Vec::new());
    for (key, formula) in states.formulas()? {
        own.push(Expr::from(Var::State(reader.stage.state(&key)?)));
        other.push(twin.formula(&formula, Context::Solution)?);
        names.push(key.to_string());
    }
    if names.is_empty() {
        return Err(states.fault("`states` names no state, so nothing is claimed"));
    }
    if twin.system().needs_equilibrium() || other.iter().any(uses_equilibrium) {
        return Err(Fault::in_text(name, "the other model cannot use its equilibrium here"));
    }
    let until = reader.formula(record.required("until")?.text()?)?;
    let within = reader.within.as_ref().map(|within| match within.size.to_f64().value() {
        size if within.is_relative => [0.0, size],
        size => [size, 0.0],
    });
    let sides = [(reader.system(), own), (twin.system(), other)]
        .map(|(system, formulas)| (Simulation::new(system), Observable::new(&formulas, system)));
    Ok(Box::new(SameSolution { sides, names, until, within }))
}

/// Where two solutions are furthest apart.
#[derive(Clone, Copy, Default)]
struct Gap {
    pair: usize,
    time: f64,
    difference: f64,
    allowed: f64,
    /// The difference over the allowance; infinite if a side has no value.
    ratio: f64,
}

impl Assertion for SameSolution {
    fn judge(&self, case: &Case<'_>) -> Finding {
        settled(|work| self.decide(case, work))
    }

    fn simulates(&self) -> bool {
        true
    }
}

impl SameSolution {
    fn decide(&self, case: &Case<'_>, work: &mut u64) -> Result<Finding, SimulationError> {
        if !case.is_full() && self.widest_gap(case, ROUGH, work)?.ratio <= 0.5 {
            return Ok(Finding::holds(COMPARISON));
        }
        let gap = self.widest_gap(case, FINE, work)?;
        let largest = Measured::estimated(gap.difference, FINE.noise.min(gap.allowed));
        let agrees = Finding::holds(COMPARISON)
            .showing([largest.named(format!("largest difference in {}", self.names[gap.pair]))]);
        // A peak between two samples may be a little higher than both.
        if gap.ratio <= 0.98 {
            return Ok(agrees);
        }
        let mut values = Vec::new();
        for (simulation, observable) in &self.sides {
            let point = confirmed_point(simulation, &case.constants(), gap.time, case, work)?;
            values.push(observable.enclose(&point, &case.enclosures())[gap.pair]);
        }
        let (name, time) = (&self.names[gap.pair], short(gap.time));
        let difference: Interval = values[0] - values[1];
        let [own, other] = [0, 1]
            .map(|side| Measured::estimated(values[side].middle(), values[side].width() / 2.0));
        let apart = format!(
            "at t = {time}, {name} is {} in this model and {} by the other",
            short(values[0].middle()),
            short(values[1].middle())
        );
        Ok(if !difference.is_defined() {
            Finding::undecided(format!("at t = {time} the formula for {name} has no value"))
        } else if difference.mignitude() > gap.allowed {
            Finding::fails(METHOD, apart)
                .confirmed_by(SECOND_METHOD)
                .showing([own.named(format!("{name}({time})")), other.named("by the other model")])
        } else if self.within.is_none() && gap.ratio <= EXCUSABLE {
            agrees
        } else {
            Finding::undecided(format!("{apart}, which the errors of integration may explain"))
        })
    }

    /// Advances both runs together, always the one that is behind.
    fn widest_gap(
        &self,
        case: &Case<'_>,
        precision: Precision,
        work: &mut u64,
    ) -> Result<Gap, SimulationError> {
        let (constants, until) =
            (case.constants(), self.until.enclose(&case.enclosures()).middle());
        let options =
            Options::default().tolerance(precision.tolerance).max_steps(step_budget(case));
        let mut runs = [
            self.sides[0].0.start(&constants, options)?,
            self.sides[1].0.start(&constants, options)?,
        ];
        let mut observers = self.sides.each_ref().map(|side| side.1.reader(&constants));
        let mut time = runs[0].time().max(runs[1].time());
        if until.is_nan() || until < time {
            return Err(SimulationError::BeforeStart { time: until, start: time });
        }
        let (mut widest, mut sizes) = (Gap::default(), vec![0.0_f64; self.names.len()]);
        while widest.ratio < PLAIN {
            for run in &mut runs {
                while run.time() <= time && run.time() < until {
                    run.step(until).and_then(|()| run.check_range(run.time()))?;
                }
            }
            let end = runs[0].time().min(runs[1].time());
            for sample in (0..=SAMPLES).rev() {
                let at = (end - (end - time) * f64::from(sample) / f64::from(SAMPLES)).max(time);
                let [own, other] = &mut observers;
                for (pair, (a, b)) in
                    own.on(&runs[0], at).iter().zip(other.on(&runs[1], at)).enumerate()
                {
                    sizes[pair] = sizes[pair].max(a.abs()).max(b.abs());
                    let claimed =
                        self.within.map_or(0.0, |[constant, share]| constant + share * b.abs());
                    let (difference, allowed) =
                        ((a - b).abs(), claimed.max(precision.noise * sizes[pair]));
                    let ratio =
                        if difference.is_finite() { difference / allowed } else { f64::INFINITY };
                    if ratio > widest.ratio {
                        widest = Gap { pair, time: at, difference, allowed, ratio };
                    }
                }
            }
            if end >= until {
                break;
            }
            time = end;
        }
        *work += runs.iter().map(|run| run.work().evaluations).sum::<u64>();
        Ok(widest)
    }
}
