//! Systems read from text: their solutions, and their bifurcations.

mod continuation;
mod criticality;
mod estimates;
mod kernels;
mod messages;
mod populations;
mod restarts;
mod switches;
mod workloads;

use lagproof_analysis::simulation::{Options, Simulation, SimulationError};
use lagproof_model::{Model, ModelSource, Setting, System};

/// A system from each state's name, rate and history (empty for none), with these names free.
fn system(states: &[[&str; 3]], free: &[&str]) -> System {
    let mut source = ModelSource::default();
    for [name, rate, history] in states {
        source = source.equation(&format!("{name}'"), rate);
        if !history.is_empty() {
            source = source.past(name, history);
        }
    }
    let setting = free.iter().fold(Setting::default(), |setting, name| setting.freeing(name));
    Model::new(&source).unwrap().scope(&setting).unwrap().system().clone()
}

fn simulation(states: &[[&str; 3]]) -> Simulation {
    Simulation::new(&system(states, &[]))
}

fn tight() -> Options {
    Options::default().tolerance(1e-11).max_steps(100_000)
}

/// The first state at a time.
fn value_at(states: &[[&str; 3]], time: f64) -> Result<f64, SimulationError> {
    let simulation = simulation(states);
    let mut run = simulation.start(&[], tight())?;
    run.advance_to(time)?;
    Ok(run.value(0))
}
