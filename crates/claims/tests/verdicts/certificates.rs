//! Files of certificates, edited at random.

use std::path::PathBuf;
use std::sync::LazyLock;

use lagproof_claims::certificates::{Verified, files, verify};
use lagproof_claims::results::Verdict;
use lagproof_claims::run::{Collection, Run};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

/// The equilibrium K is stable just for r*tau < pi/2, and exp(r) - 2r is least at 0.6137. The ids of
/// the false claims say so.
const PAPER: &str = "
format: 1
paper: {title: Logistic growth}
models:
  logistic:
    equations: {x': r*x*(1 - x(t - tau)/K)}
    parameters: {r: 1, K: 2, tau: 1}
claims:
  - {id: calm, stability: stable}
  - {id: false-calm, with: {tau: 2}, stability: stable}
  - {id: bound, for_all: {r: [0, 3]}, holds: exp(r) - 2*r > 0.6}
  - {id: false-bound, for_all: {r: [0, 3]}, holds: exp(r) - 2*r > 0.7}
  - {id: short, for_all: {tau: [0, 3]}, assuming: tau < 1.5, stability: stable}
  - id: false-always
    for_all: {tau: [0, 3]}
    stability: stable
    expect: refuted
    severity: result
    correction: {for_all: {tau: [0, 1.5]}}
  - {id: onset, hopf: {parameter: r, value: 1.5708}}
  - {id: false-onset, hopf: {parameter: r, value: 1.5709}}
";

/// The keys of which the checksum is taken, in order.
const SEALED: [&str; 9] =
    ["format", "paper", "id", "correction", "statement", "verdict", "witness", "rules", "hints"];

static COLLECTION: LazyLock<Collection> = LazyLock::new(|| Collection::built_in(&[("p", PAPER)]));

static FILES: LazyLock<Vec<(PathBuf, Value)>> = LazyLock::new(|| {
    let results = Run::new(&COLLECTION).execute(|_| ()).results;
    let parsed = |(path, text): (_, String)| (path, serde_json::from_str(&text).unwrap());
    files(&COLLECTION, &results).into_iter().map(parsed).collect()
});

fn verified(path: &std::path::Path, document: &Value) -> Result<Verified, String> {
    verify(&COLLECTION, path, document.to_string().as_bytes()).map_err(|why| why.to_string())
}

/// The document with the checksum that a forger would give it.
fn resealed(mut document: Value) -> Value {
    let digest = Sha256::digest(json!(SEALED.map(|key| &document[key])).to_string());
    document["checksum"] =
        digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
    document
}

fn is_right(Verified { id, is_correction, verdict, .. }: &Verified) -> bool {
    let is_false = id.starts_with("false") && !is_correction;
    *verdict == if is_false { Verdict::Refuted } else { Verdict::Proved }
}

/// The JSON pointer of each value inside this one.
fn places(value: &Value, path: &str) -> Vec<String> {
    let parts: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        Value::Object(entries) => entries.keys().cloned().zip(entries.values()).collect(),
        _ => Vec::new(),
    };
    let within = |(key, part): (String, &Value)| {
        let path = format!("{path}/{key}");
        [places(part, &path), vec![path]].concat()
    };
    parts.into_iter().flat_map(within).collect()
}

/// Changes one value, mostly to another of its kind so that the file can still be read.
fn edit(document: &mut Value, [place, how, which]: [Index; 3]) {
    let pointer = place.get(&places(document, "")).clone();
    let borrowed = which.get(&FILES).1.pointer(&pointer).cloned();
    let value = document.pointer_mut(&pointer).unwrap();
    let words = ["proved", "refuted", "apply", "skip", "leave", "K", "0", "2", "7", "1/0", "", "("];
    match (how.index(4), &mut *value) {
        (0, _) => *value = borrowed.unwrap_or_default(),
        (_, Value::Bool(flag)) => *flag ^= true,
        (_, Value::String(text)) => *text = (*which.get(&words)).into(),
        (_, Value::Number(number)) if number.is_f64() => {
            let old = number.as_f64().unwrap();
            *value = json!(which.get(&[old.next_up(), old + 0.01, -1.0 - old, 1e308, 5e-324]));
        }
        (_, Value::Number(_)) => *value = json!(which.get(&[0, 1, 2, u64::MAX])),
        (how, Value::Array(items)) if !items.is_empty() => {
            let index = which.index(items.len());
            match how {
                1 => drop(items.remove(index)),
                2 => items.push(items[index].clone()),
                _ => items.swap(0, index),
            }
        }
        _ => *value = json!([0, 1.0]),
    }
}

#[test]
fn each_claim_has_a_valid_certificate_whose_checksum_is_as_documented() {
    assert_eq!(FILES.len(), 9);
    for (path, document) in FILES.iter() {
        assert!(is_right(&verified(path, document).unwrap()), "{document}");
        assert_eq!(resealed(document.clone()), *document);
    }
}

#[test]
fn no_verdict_is_turned_round_with_the_evidence_for_another_claim() {
    for (path, document) in FILES.iter() {
        let opposite = if document["verdict"] == "proved" { "refuted" } else { "proved" };
        for (_, other) in FILES.iter() {
            let mut forged = document.clone();
            forged["verdict"] = opposite.into();
            for key in ["witness", "rules", "hints"] {
                forged[key] = other[key].clone();
            }
            assert!(verified(path, &resealed(forged.clone())).is_err(), "{forged}");
        }
    }
}

#[test]
fn a_witness_is_a_point_of_the_range_and_serves_only_to_refute() {
    let of = |id: &str| FILES.iter().find(|file| file.1["id"] == id).unwrap();
    let forgeries = [
        // The claim, the one whose hints are taken, the witness, and the verdict.
        ("calm", "false-calm", ["tau", "2"], "refuted", "does not stand under `for_all`"),
        ("short", "false-calm", ["tau", "2"], "refuted", "the kernel rejects it"),
        ("false-always", "calm", ["tau", "1"], "proved", "only a refutation has a witness"),
    ];
    for (id, lender, [name, value], verdict, reason) in forgeries {
        let ((path, document), mut forged) = (of(id), of(lender).1.clone());
        for key in ["id", "statement"] {
            forged[key] = document[key].clone();
        }
        forged["witness"] = json!([{"name": name, "value": value}]);
        forged["verdict"] = verdict.into();
        let rejection = verified(path, &resealed(forged)).unwrap_err();
        assert!(rejection.contains(reason), "{id}: {rejection}");
    }
}

/// Each claim is true. It is offered the refutation of a false twin, with a witness of our choice.
#[rstest::rstest]
#[case::dragged(
    "at: {x: K}, for_all: {r: [1, 2]}, hopf: {parameter: tau, value: VALUE}",
    ["pi/(2*r)", "1/r"],
    Some(["r", "tau"])
)]
#[case::no_value(
    "for_all: {r: [-inf, inf]}, holds: VALUE > 0",
    ["1 + 0*r", "-1 + 0*r"],
    Some(["r", "sqrt(pi - pi - 1e-30)"])
)]
#[case::tolerance("VALUEcharacteristic: lambda + 1.002*exp(-lambda)", ["within: 1%, ", ""], None)]
fn a_claim_is_not_refuted_by_another_reading(
    #[case] claim: &str,
    #[case] values: [&str; 2],
    #[case] witness: Option<[&str; 2]>,
) {
    let ([right, wrong], (models, _)) = (values, PAPER.split_once("claims:").unwrap());
    let collection = |value: &str| {
        let claim = claim.replace("VALUE", value);
        Collection::built_in(&[("p", &format!("{models}claims: [{{id: it, {claim}}}]"))])
    };
    let twin = collection(wrong);
    let (path, text) = files(&twin, &Run::new(&twin).execute(|_| ()).results).remove(0);
    let mut forged: Value = serde_json::from_str(&text).unwrap();
    match witness {
        Some([name, value]) => {
            let statement = forged["statement"].to_string().replace(wrong, right);
            forged["statement"] = serde_json::from_str(&statement).unwrap();
            forged["witness"] = json!([{"name": name, "value": value}]);
        }
        None => forged["statement"]["within"] = "1%".into(),
    }
    let bytes = resealed(forged).to_string();
    let rejection = verify(&collection(right), &path, bytes.as_bytes()).unwrap_err().to_string();
    assert!(rejection.contains("the kernel"), "{rejection}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_edit_is_rejected_and_with_a_new_checksum_changes_no_verdict(
        file: Index,
        edits in prop::collection::vec(any::<[Index; 3]>(), 1..3),
    ) {
        let (path, document) = file.get(&FILES);
        let mut edited = document.clone();
        edits.into_iter().for_each(|choices| edit(&mut edited, choices));
        prop_assert_eq!(verified(path, &edited).is_ok(), edited == *document, "{}", edited);
        let forged = resealed(edited);
        prop_assert!(verified(path, &forged).iter().all(is_right), "{forged}");
    }

    #[test]
    fn a_file_that_is_cut_short_is_rejected(file: Index, length: Index) {
        let (path, document) = file.get(&FILES);
        let text = document.to_string();
        prop_assert!(verify(&COLLECTION, path, &text.as_bytes()[..length.index(text.len())]).is_err());
    }
}
