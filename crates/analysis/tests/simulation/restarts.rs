use approx::assert_relative_eq;
use lagproof_analysis::simulation::{History, Simulation};
use rstest::rstest;

use crate::{simulation, system, tight};

#[test]
fn one_preparation_serves_every_constant() {
    let simulation = Simulation::new(&system(&[["x", "a*x(t - tau)", "c"]], &["a", "tau", "c"]));
    for (constants, exact) in [([2.0, 1.0, 3.0], 9.0), ([1.0, 0.0, -1.0], -1_f64.exp())] {
        let mut run = simulation.start(&constants, tight()).unwrap();
        run.advance_to(1.0).unwrap();
        assert_relative_eq!(run.value(0), exact, max_relative = 1e-10);
    }
    assert!(simulation.start(&[1.0, -1.0, 1.0], tight()).is_err());
}

#[rstest]
fn a_snapshot_continues_the_solution(#[values(0.4, 30.0)] pause: f64) {
    let rate = "x*(2 - x(t - 1) - memory(x, 2)/4 - window(x, 2)/4)";
    let simulation = simulation(&[["x", rate, "1 + sin(t)/2"]]);
    let mut whole = simulation.start(&[], tight()).unwrap();
    whole.advance_to(pause).unwrap();
    let mut rest = simulation.start_from(&[], whole.snapshot(), tight()).unwrap();
    whole.advance_to(40.0).unwrap();
    rest.advance_to(40.0).unwrap();
    assert_relative_eq!(rest.value(0), whole.value(0), max_relative = 1e-8);
}

#[test]
fn a_history_can_be_a_function_and_be_scaled() {
    let simulation = simulation(&[["x", "-x(t - pi/2)", ""]]);
    let history = History::values(|_, time| time.cos()).scaled(0, 1e-20).starting_at(1.0);
    let mut run = simulation.start_from(&[], history, tight()).unwrap();
    run.advance_to(6.0).unwrap();
    assert_relative_eq!(run.value(0) * 1e20, 6_f64.cos(), max_relative = 1e-10);
}

#[test]
fn a_history_of_logarithms_may_lie_below_every_float() {
    let simulation = simulation(&[["x", "x*(1 - x(t - 1))", ""]]);
    let history = History::logarithms(|_, time| time - 5000.0);
    let mut run = simulation.start_from(&[], history, tight()).unwrap();
    run.advance_to(2.0).unwrap();
    for time in [-0.5, 1.5] {
        assert_relative_eq!(run.ln_value_at(0, time).unwrap(), time - 5000.0, max_relative = 1e-14);
    }
}
