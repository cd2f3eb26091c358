//! `check --shard`, and `report --from` on the parts.

use rstest::rstest;

use crate::folder::{Folder, logistic};

fn papers() -> Folder {
    let first = [
        "id: capacity, equilibrium: {x: K}",
        "id: stable, stability: stable",
        "id: harmless, for_all: {tau: [0, 5]}, stability: stable, expect: refuted",
    ];
    let second = ["id: one, positive_equilibria: 1", "id: order, holds: r < K"];
    Folder::with(&[("fixtures/a.yaml", &logistic(&first)), ("fixtures/b.yaml", &logistic(&second))])
}

#[test]
fn the_parts_join_into_the_report_of_the_whole() {
    let folder = papers();
    for part in 1..=3 {
        assert_eq!(folder.run(&format!("check --shard {part}/3 --save {part}.json")).code, 0);
    }
    assert_eq!(folder.run("report --from 3.json 1.json 2.json --out joined.html").code, 0);
    assert_eq!(folder.run("report --out whole.html").code, 0);
    assert!(folder.read("joined.html") == folder.read("whole.html"));
}

#[test]
fn each_claim_falls_to_one_part() {
    let folder = papers();
    let ids = |part: usize| {
        let results = folder.run(&format!("check --shard {part}/2 --json")).json();
        let claims = results["claims"].as_array().unwrap().iter();
        claims.map(|claim| claim["id"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(ids(1), ["capacity", "harmless", "order"]);
    assert_eq!(ids(2), ["stable", "one"]);
}

#[rstest]
#[case("0/2", "K from 1 to N")]
#[case("3/2", "K from 1 to N")]
#[case("half", "K from 1 to N")]
#[case("99/99", "no claim falls to this shard")]
fn a_part_that_holds_nothing_is_refused(#[case] shard: &str, #[case] cause: &str) {
    let ran = papers().run(&format!("check --shard {shard}"));
    assert!(ran.code == 2 && ran.err.contains(cause), "{ran:?}");
}
