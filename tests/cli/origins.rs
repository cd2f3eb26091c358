//! Whose claim it is, and how many mistakes the refuted ones come to.

use rstest::rstest;

use crate::folder::{Folder, logistic};

/// One mistake in a chain of three, a second on its own, and a refuted reading.
fn paper() -> Folder {
    let claims = [
        "id: chain-end, holds: K^3 = 27, expect: refuted, severity: result, follows_from: middle",
        "id: middle, holds: K^2 = 9, expect: refuted, severity: slip, follows_from: chain-start",
        "id: chain-start, holds: K = 3, expect: refuted, severity: slip",
        "id: rate, values: {r: 1.5}, expect: refuted, severity: number",
        "id: guess, origin: reading, values: {K: 2.5}, expect: refuted, severity: result",
    ];
    Folder::with(&[("fixtures/p.yaml", &logistic(&claims))])
}

#[rstest]
#[case::whole("", "comes to 2 distinct mistakes.")]
#[case::without_the_middle("--only chain", "comes to 1 distinct mistake.")]
#[case::without_the_start("--claim p/middle", "comes to 1 distinct mistake.")]
#[case::one_shard("--shard 1/2", "comes to 1 distinct mistake.")]
#[case::only_ours("--claim p/guess", "No printed claim is refuted.")]
fn a_chain_counts_once_however_little_of_it_is_checked(#[case] filter: &str, #[case] count: &str) {
    let ran = paper().run(&format!("check {filter}"));
    assert!(ran.code == 0 && ran.out.contains(count), "{ran:?}");
}

#[test]
fn joined_shards_count_a_chain_once_and_by_its_gravest_claim() {
    let folder = paper();
    for part in 1..=2 {
        assert_eq!(folder.run(&format!("check --shard {part}/2 --save {part}.json")).code, 0);
    }
    let summary = folder.run("report --from 2.json 1.json --format md").out;
    let count = "comes to 2 distinct mistakes: 1 false statement and 1 wrong number.";
    assert!(summary.contains(count), "{summary}");
    assert!(summary.contains("## Refuted, but not the paper’s (1)"), "{summary}");
}

#[test]
fn the_json_has_the_origin_and_the_links() {
    let results = paper().run("check --json").json();
    let (end, guess) = (&results["claims"][0], &results["claims"][4]);
    assert_eq!([&end["origin"], &guess["origin"]], ["printed", "reading"]);
    assert_eq!([&end["follows_from"], &end["mistake"]], ["middle", "chain-start"]);
}

#[rstest]
#[case::number("origin: added, values: {K: 2.5}")]
#[case::threshold("origin: reading, hopf: {parameter: tau, value: 1.2}")]
#[case::function("origin: added, characteristic: lambda + 2*exp(-lambda)")]
#[case::coefficient("origin: added, linearisation: {x': -2*x(t - tau)}")]
#[case::bound_on_a_count("positive_equilibria: '>= 2'")]
fn what_is_not_printed_is_not_called_so(#[case] keys: &str) {
    let claim = format!("id: a, expect: refuted, {keys}");
    let folder = Folder::with(&[("fixtures/p.yaml", &logistic(&[&claim]))]);
    let outputs = ["check", "report --format md", "report --out -"].map(|run| folder.run(run).out);
    for output in outputs {
        assert!(output.contains("claimed"), "{output}");
        let calls = [": printed ", "the printed ", "printed function", ">printed<"];
        assert_eq!(calls.iter().find(|call| output.contains(**call)), None, "{output}");
    }
}

#[test]
fn what_a_search_supports_is_not_counted_as_holding() {
    let claims = [
        "id: capacity, equilibrium: {x: K}",
        "id: settles, for_all: {tau: [0, 1]}, long_run: converges",
    ];
    let folder = Folder::with(&[("fixtures/p.yaml", &logistic(&claims))]);
    let summary = folder.run("report --format md").out;
    assert!(summary.contains("1 holds and 1 is only supported."), "{summary}");
}
