//! Our loader forgives a few things that YAML does not, but what we ship must be plain YAML.

use lagproof_claims::fixture::{Node, Source, Value};
use serde_yaml::Value as Yaml;

use crate::support::files_in;

#[test]
fn every_fixture_reads_the_same_with_serde_yaml() {
    for file in [files_in("fixtures", "yaml"), files_in("examples", "yaml")].concat() {
        let text = std::fs::read_to_string(&file).unwrap();
        assert_plain_yaml(&file.to_string_lossy(), &text);
    }
}

#[test]
fn every_paper_has_its_page() {
    let stems = |files: Vec<std::path::PathBuf>| -> Vec<_> {
        files.iter().map(|file| file.file_stem().unwrap().to_owned()).collect()
    };
    assert_eq!(stems(files_in("fixtures", "yaml")), stems(files_in("papers", "md")));
}

/// Panics unless our loader and serde_yaml give the same tree.
pub(crate) fn assert_plain_yaml(name: &str, text: &str) {
    let ours = Source::decode(name, text.as_bytes()).unwrap().tree().unwrap();
    let mut theirs: Yaml =
        serde_yaml::from_str(text).unwrap_or_else(|error| panic!("{name}: {error}"));
    // One pass leaves the merge keys of maps that were themselves merged in.
    while {
        let before = theirs.clone();
        theirs.apply_merge().unwrap();
        theirs != before
    } {}
    assert_same(name, &ours, &theirs);
}

fn assert_same(path: &str, ours: &Node, theirs: &Yaml) {
    match (ours.value(), theirs) {
        (Value::Scalar(text), Yaml::String(other)) => assert_eq!(text.as_str(), other, "{path}"),
        (Value::Scalar(text), Yaml::Number(other)) => {
            assert_eq!(text.as_str().parse().ok(), other.as_f64(), "{path}");
        }
        (Value::Scalar(text), Yaml::Bool(other)) => assert_eq!(text.as_str(), other.to_string()),
        (Value::List(items), Yaml::Sequence(others)) => {
            assert_eq!(items.len(), others.len(), "{path}");
            for (index, (item, other)) in items.iter().zip(others).enumerate() {
                assert_same(&format!("{path}/{index}"), item, other);
            }
        }
        (Value::Map(entries), Yaml::Mapping(others)) => {
            assert_eq!(entries.len(), others.len(), "{path}");
            for (key, value) in entries.iter() {
                assert_same(&format!("{path}/{key}"), value, &theirs[key.as_str()]);
            }
        }
        (ours, theirs) => panic!("{path}: {ours:?} against {theirs:?}"),
    }
}
