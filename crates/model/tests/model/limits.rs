use lagproof_model::{Fault, Model, ModelSource, Setting};
use rstest::rstest;

use crate::read;

#[rstest]
#[case::nesting(format!("{}x{}", "(".repeat(5000), ")".repeat(5000)))]
#[case::signs(format!("{}x", "-".repeat(5000)))]
#[case::depth(vec!["x"; 5000].join("+"))]
#[case::length("1".repeat(100_000))]
fn a_huge_formula_is_refused(#[case] text: String) {
    assert!(matches!(read(&text).unwrap_err().fault(), Fault::Limit { .. }));
}

#[test]
fn definitions_that_double_are_refused() {
    let mut source = ModelSource::default().equation("x'", "d60");
    source.define.push(("d0".into(), "x".into()));
    for level in 1..=60 {
        let twice = format!("d{0}*sin(d{0})", level - 1);
        source.define.push((format!("d{level}").as_str().into(), twice.as_str().into()));
    }
    let error = Model::new(&source).unwrap().scope(&Setting::default()).unwrap_err();
    assert!(error.to_string().contains("size, with its definitions"), "{error}");
}

#[test]
fn too_many_states_are_refused() {
    let source =
        (0..500).fold(ModelSource::default(), |all, i| all.equation(&format!("x{i}'"), "1"));
    assert!(matches!(Model::new(&source).unwrap_err().fault(), Fault::Limit { .. }));
}

#[test]
fn a_tower_of_powers_is_not_written_out() {
    assert_eq!(read("9^9^9^9").unwrap().enclosure().high(), f64::INFINITY);
}
