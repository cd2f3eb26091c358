//! `orbit`.

use crate::folder::{Folder, Ran, logistic};

fn orbit(options: &str) -> Ran {
    let fixture = logistic(&["id: any, long_run: persists"]);
    Folder::with(&[("model.yaml", &fixture)]).run(&format!("orbit model.yaml {options}"))
}

/// At the Hopf point `r*tau = pi/2` the period is `4*tau`, and the cycle is neutral.
#[test]
fn a_cycle_has_its_period_extremes_and_multipliers() {
    let ran = orbit("--set r=pi/2+1e-4 --json");
    let cycle = &ran.json()["cycle"];
    let number = |path: &str| cycle.pointer(path).unwrap().as_f64().unwrap();
    assert!(ran.code == 0 && (number("/period/value") - 4.0).abs() < 1e-3);
    assert!(number("/states/0/min/value") < 2.0 && 2.0 < number("/states/0/max/value"));
    assert!((0.999..1.0).contains(&number("/multipliers/others/0/re")));
}

#[test]
fn a_trough_below_the_floats_is_shown_by_its_logarithm() {
    let ran = orbit("--set r=9");
    assert!(ran.out.contains("ln min x") && ran.out.contains("trivial"), "{ran:?}");
}

#[test]
fn with_no_cycle_the_fate_is_told() {
    let ran = orbit("");
    assert_eq!((ran.code, ran.out.as_str()), (1, "No cycle: the solution tends to (2).\n"));
}
