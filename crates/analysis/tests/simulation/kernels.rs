use approx::assert_relative_eq;
use lagproof_analysis::simulation::Simulation;
use rstest::rstest;

use crate::{simulation, system, tight, value_at};

/// Each history solves its equation for all time, if the kernel starts at its true average.
#[rstest]
#[case::weak_memory("2*memory(x, 1)", "exp(t)", 3_f64.exp())]
#[case::strong_memory("27/8*memory(x, 2, 3)", "exp(t)", 3_f64.exp())]
#[case::memory_of_a_lookup("2*exp(1)*memory(x(t - 1), 1)", "exp(t)", 3_f64.exp())]
#[case::window("2*window(x, 2)/(1 - exp(-2))", "exp(t)", 3_f64.exp())]
#[case::window_of_a_wave("-pi/2*window(x, pi)", "sin(t)", 3_f64.sin())]
fn a_kernel_starts_at_the_average_of_the_history(
    #[case] rate: &str,
    #[case] history: &str,
    #[case] exact: f64,
) {
    assert_relative_eq!(
        value_at(&[["x", rate, history]], 3.0).unwrap(),
        exact,
        max_relative = 1e-10
    );
}

#[test]
fn a_jump_in_the_history_is_integrated_across() {
    let simulation = simulation(&[["x", "window(x, 1) + memory(x, 2)", "if(t < -0.3, 0, 1)"]]);
    let run = simulation.start(&[], tight()).unwrap();
    assert_relative_eq!(run.value(1), 0.3, max_relative = 1e-11);
    assert_relative_eq!(run.value(2), 1.0 - (-0.6_f64).exp(), max_relative = 1e-11);
}

/// The exact window is `exp(-t)(e - 1)`; integrating its rate alone would leave it near 1e-12.
#[test]
fn a_window_follows_its_integrand_down_without_drift() {
    let simulation = simulation(&[["x", "-x", "exp(-t)"], ["y", "window(x, 1)/x", "0"]]);
    let mut run = simulation.start(&[], tight()).unwrap();
    run.advance_to(200.0).unwrap();
    assert_relative_eq!(run.value(1), 200.0 * 1_f64.exp_m1(), max_relative = 1e-8);
}

#[rstest]
fn a_window_may_shrink_to_nothing(#[values(0.0, 1e-6)] width: f64) {
    let simulation = Simulation::new(&system(&[["x", "-window(x, w)", "1"]], &["w"]));
    let mut run = simulation.start(&[width], tight().max_steps(2000)).unwrap();
    run.advance_to(2.0).unwrap();
    assert_relative_eq!(run.value(0), (-2_f64).exp(), max_relative = 2e-6);
}
