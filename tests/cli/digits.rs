//! A confirmed decimal means something only if a nearby one is refuted.

use lagproof::claims::fixture::{Claim, Expect, Fixture, Node, Statement, Value};
use lagproof::claims::results::Verdict;
use lagproof::claims::{Options, check, kinds};
use rayon::prelude::*;

use crate::support::files_in;

/// Keys whose numbers say where to look, and are not claimed.
const SETTINGS: [&str; 3] = ["t", "over", "until"];

#[test]
fn three_units_in_the_last_digit_refute_each_confirmed_decimal() {
    let files = files_in("fixtures", "yaml");
    let fixtures: Vec<_> = files.iter().map(|file| Fixture::load(file, kinds()).unwrap()).collect();
    let mut trials = Vec::new();
    for fixture in &fixtures {
        for (position, claim) in fixture.claims.iter().enumerate() {
            let statement = confirmed(claim.as_ref().unwrap()).filter(|it| it.within.is_none());
            for decimal in statement.map_or(Vec::new(), |it| decimals(&it.assertion.node)) {
                trials.extend([3, -3].map(|units| (fixture, position, decimal, units)));
            }
        }
    }
    assert!(trials.len() > 100, "only {} trials", trials.len());
    let survivors: Vec<_> = (trials.into_par_iter())
        .filter_map(|(fixture, position, decimal, units)| {
            survivor(fixture, position, decimal, units)
        })
        .collect();
    assert!(survivors.is_empty(), "{survivors:#?}");
}

#[test]
fn a_decimal_moves_in_its_last_digit() {
    assert_eq!(moved("-0.6480", 3).unwrap(), "-0.6477");
    assert_eq!(moved("3.433e-4", -3).unwrap(), "3.430e-4");
    assert_eq!(moved("1.5*x", 3), None);
}

/// The statement of a claim that is expected to hold.
fn confirmed(claim: &Claim) -> Option<&Statement> {
    match claim.expect {
        Expect::Holds => Some(&claim.statement),
        Expect::Refuted => claim.correction.as_ref(),
    }
}

fn decimals(node: &Node) -> Vec<&Node> {
    match node.value() {
        Value::Scalar(text) if moved(text.as_str(), 0).is_some() => vec![node],
        Value::List(items) => items.iter().flat_map(decimals).collect(),
        Value::Map(entries) => {
            let claimed = entries.iter().filter(|(key, _)| !SETTINGS.contains(&key.as_str()));
            claimed.flat_map(|(_, value)| decimals(value)).collect()
        }
        _ => Vec::new(),
    }
}

/// A bare decimal with `units` added to its last digit.
fn moved(decimal: &str, units: i32) -> Option<String> {
    decimal.parse::<f64>().ok()?;
    let (mantissa, exponent) = decimal.split_at(decimal.find('e').unwrap_or(decimal.len()));
    let places = mantissa.split_once('.')?.1.len();
    let value = mantissa.parse::<f64>().ok()? + f64::from(units) * 0.1_f64.powi(places as i32);
    Some(format!("{value:.places$}{exponent}"))
}

/// An account of the changed claim, unless it is refuted.
fn survivor(fixture: &Fixture, position: usize, decimal: &Node, units: i32) -> Option<String> {
    let wrong = moved(decimal.text().unwrap().as_str(), units).unwrap();
    let mut text = fixture.source.text().to_owned();
    text.replace_range(decimal.text().unwrap().origin().unwrap(), &wrong);
    let changed = Fixture::built_in(&fixture.id, &text, kinds()).unwrap();
    let claim = changed.claims[position].as_ref().unwrap();
    let evidence = check(&changed, confirmed(claim).unwrap(), &Options::default()).unwrap();
    (evidence.verdict != Verdict::Refuted).then(|| {
        let (verdict, reason) = (evidence.verdict.name(), evidence.reason.unwrap_or_default());
        format!("{}/{} with {wrong}: {verdict} {reason}", fixture.id, claim.id)
    })
}
