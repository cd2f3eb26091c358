//! Certificates: written by `check`, and checked by `verify`.

use rstest::rstest;
use serde_json::json;

use crate::folder::{Folder, Ran, logistic};
use crate::support::repository;

const CLAIMS: [&str; 4] = [
    "id: calm, stability: stable",
    "id: bound, for_all: {r: [0, 3]}, holds: exp(r) - 2*r > 0.6",
    "id: always, for_all: {tau: [0, 3]}, stability: stable, expect: refuted, severity: result, \
     correction: {for_all: {tau: [0, 1.5]}}",
    // No proof, and so no certificate.
    "id: cycles, with: {tau: 2}, long_run: periodic",
];

/// A fixture with these claims, and their certificates in `proofs`.
fn certified(claims: &[&str]) -> Folder {
    let folder = Folder::with(&[("p.yaml", &logistic(claims))]);
    let ran = folder.run("check p.yaml --certificates proofs");
    assert_eq!(ran.code, 0, "{ran:?}");
    folder
}

fn verify(folder: &Folder) -> Ran {
    folder.run("verify p.yaml --certificates proofs")
}

fn edit(folder: &Folder, file: &str, old: &str, new: &str) {
    let text = folder.read(file);
    assert!(text.contains(old), "{text}");
    folder.write(file, &text.replacen(old, new, 1));
}

/// That of the four certificates of `CLAIMS` this one alone is rejected, and why.
#[track_caller]
fn assert_rejects(folder: &Folder, file: &str, reason: &str) {
    let ran = verify(folder);
    let line = ran.out.lines().find(|line| line.starts_with("REJECTED")).unwrap_or_default();
    assert!(line.contains(file) && line.contains(reason), "{ran:?}");
    assert!(ran.code == 1 && ran.out.ends_with("3 valid, 1 rejected.\n"), "{ran:?}");
}

#[test]
fn proofs_refutations_and_corrections_verify() {
    let out = "\
valid     refuted  p/always
valid     proved   p/bound
valid     proved   p/calm
valid     proved   p/always, its correction

Certificates: 4 valid, 0 rejected.
";
    let folder = certified(&CLAIMS);
    assert_eq!(verify(&folder), Ran { code: 0, out: out.into(), err: String::new() });
    assert!(folder.read("proofs/p/always.json").contains(r#""witness": [{"name":"tau","#));
    assert!(folder.read("proofs/p/corrections/always.json").contains(r#""correction": true"#));
}

#[test]
fn a_second_run_writes_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| certified(&CLAIMS));
    for file in ["always", "bound", "calm", "corrections/always"] {
        let file = format!("proofs/p/{file}.json");
        assert_eq!(first.read(&file), second.read(&file));
    }
}

#[test]
fn the_json_has_each_outcome() {
    let folder = certified(&["id: capacity, holds: K = 2"]);
    folder.write("proofs/p/stray.json", "");
    let ran = folder.run("verify p.yaml --certificates proofs --json");
    let file = |name| std::path::Path::new("proofs").join("p").join(name);
    let expected = json!({"certificates": [
        {
            "file": file("capacity.json"), "valid": true, "paper": "p", "id": "capacity",
            "correction": false, "verdict": "proved", "rules": ["exact and interval arithmetic"],
        },
        {"file": file("stray.json"), "valid": false, "reason": "it is cut short, at line 1"},
    ]});
    assert_eq!((ran.code, ran.json()), (1, expected));
}

#[rstest]
#[case::verdict("bound", r#""proved""#, r#""refuted""#, "its hints do not show that")]
#[case::hint_dropped("bound", r#""apply","#, "", "the kernel rejects it")]
#[case::cut_added("bound", "null]}", "null,null]}", "the kernel rejects it")]
#[case::cut_beyond_floats("bound", "[[0,", "[[0,1e999],[0,", "it is not a certificate")]
#[case::rules("bound", r#","subdivision""#, "", "its checksum is wrong")]
#[case::checksum("bound", r#""checksum": ""#, r#""checksum": "0"#, "its checksum is wrong")]
#[case::statement("bound", "> 0.6", "> 0.7", "`assertion` is not as in the fixture")]
#[case::unknown_key("bound", "{", r#"{"note": 1,"#, "unknown field `note`")]
#[case::format("bound", r#""format": 1"#, r#""format": 2, "more": 1"#, "its format is 2")]
#[case::witness_out_of_range("always", r#""value":""#, r#""value":"9+"#, "the kernel rejects it")]
#[case::witness_unreadable("always", r#""value":""#, r#""value":"("#, "cannot be read")]
fn an_edited_certificate_is_rejected(
    #[case] id: &str,
    #[case] old: &str,
    #[case] new: &str,
    #[case] reason: &str,
) {
    let folder = certified(&CLAIMS);
    edit(&folder, &format!("proofs/p/{id}.json"), old, new);
    assert_rejects(&folder, &format!("{id}.json"), reason);
}

#[test]
fn a_file_that_is_no_whole_certificate_is_rejected() {
    let folder = certified(&CLAIMS);
    let whole = folder.read("proofs/p/calm.json");
    let texts = [
        (whole[..whole.len() / 2].to_owned(), "it is cut short"),
        (whole.repeat(2), "it is not a certificate"),
        ("calm: proved".into(), "it is not a certificate"),
        (
            whole.replace(r#""statement": "#, &format!(r#""statement": {}"#, "[".repeat(100_000))),
            "it is",
        ),
        (whole + &" ".repeat(16 << 20), "larger than the limit of 16 MiB"),
    ];
    for (text, reason) in texts {
        folder.write("proofs/p/calm.json", &text);
        assert_rejects(&folder, "calm.json", reason);
    }
}

#[test]
fn line_ends_a_byte_order_mark_and_other_files_do_no_harm() {
    let folder = certified(&CLAIMS);
    let text = folder.read("proofs/p/calm.json").replace('\n', "\r\n");
    folder.write("proofs/p/calm.json", &format!("\u{feff}{text}"));
    folder.write("proofs/README.txt", "Proofs for the referee");
    folder.write("proofs/p/._calm.json", "\0");
    let ran = verify(&folder);
    assert!(ran.code == 0 && ran.out.ends_with("4 valid, 0 rejected.\n"), "{ran:?}");
}

#[test]
fn a_certificate_serves_only_its_own_claim() {
    let folder = certified(&CLAIMS);
    folder.write("proofs/p/always.json", &folder.read("proofs/p/corrections/always.json"));
    assert_rejects(&folder, "always.json", "it is meant for another claim");
    edit(&folder, "proofs/p/always.json", r#""correction": true"#, r#""correction": false"#);
    assert_rejects(&folder, "always.json", "`for_all` is not as in the fixture");
}

#[rstest]
#[case::assertion("> 0.6", "> 0.7", "`assertion` is not as in the fixture")]
#[case::range("r: [0, 3]", "r: [0, 4]", "`for_all` is not as in the fixture")]
#[case::hypothesis("id: bound,", "id: bound, assuming: r > 1,", "`assuming` is not as in")]
#[case::setting("id: bound,", "id: bound, with: {K: 3},", "`with` is not as in the fixture")]
#[case::id("id: bound", "id: limit", "has no readable claim `bound`")]
fn an_edited_claim_loses_its_certificate(#[case] old: &str, #[case] new: &str, #[case] why: &str) {
    let folder = certified(&CLAIMS);
    edit(&folder, "p.yaml", old, new);
    assert_rejects(&folder, "bound.json", why);
}

#[rstest]
#[case::equation("r*x*", "2*r*x*", "0 valid, 4 rejected.\n", 1)]
#[case::parameter("tau: 1}", "tau: 1.1}", "0 valid, 4 rejected.\n", 1)]
#[case::prose("id: calm,", "id: calm, says: It settles.,", "4 valid, 0 rejected.\n", 0)]
fn an_edited_model_loses_them_all_and_edited_prose_none(
    #[case] old: &str,
    #[case] new: &str,
    #[case] count: &str,
    #[case] code: i32,
) {
    let folder = certified(&CLAIMS);
    edit(&folder, "p.yaml", old, new);
    let ran = verify(&folder);
    assert!(ran.code == code && ran.out.ends_with(count), "{ran:?}");
}

#[test]
fn any_id_gives_one_file_inside_the_papers_folder() {
    let long = "é".repeat(150);
    let ids = ["../up", "a/b", "a%2Fb", "a\\b", ".hidden", "Théorème 2: (ii)", "corrections"];
    let ids = ids.map(String::from).into_iter().chain([format!("{long}1"), format!("{long}2")]);
    let claims: Vec<String> = ids.map(|id| format!("id: '{id}', holds: K = 2")).collect();
    let folder = certified(&claims.iter().map(String::as_str).collect::<Vec<_>>());
    let entries = |path| std::fs::read_dir(folder.path(path)).unwrap().count();
    assert_eq!((entries("proofs"), entries("proofs/p")), (1, 9));
    assert!(folder.path("proofs/p/%2E.%2Fup.json").is_file());
    let ran = verify(&folder);
    assert!(ran.code == 0 && ran.out.ends_with("9 valid, 0 rejected.\n"), "{ran:?}");
}

#[rstest]
#[case::missing("verify p.yaml --certificates absent", "cannot be read")]
#[case::empty("verify p.yaml --certificates empty", "holds no certificate")]
#[case::a_file("verify p.yaml --certificates p.yaml", "cannot be read")]
#[case::no_folder_given("verify p.yaml", "--certificates")]
#[case::no_fixture("verify absent.yaml --certificates proofs", "absent.yaml")]
#[case::another_statement("check p.yaml --certificates proofs --set K=3", "cannot be used with")]
fn input_that_cannot_be_used_is_no_pass(#[case] command: &str, #[case] cause: &str) {
    let folder = certified(&["id: capacity, holds: K = 2"]);
    folder.write("empty/notes.txt", "");
    let ran = folder.run(command);
    assert!(ran.code == 2 && ran.err.contains(cause), "{ran:?}");
}

#[test]
fn the_certificates_of_a_paper_that_is_not_given_are_rejected() {
    let folder = certified(&["id: capacity, holds: K = 2"]);
    folder.write("q.yaml", &folder.read("p.yaml"));
    let ran = folder.run("verify q.yaml --certificates proofs");
    assert!(ran.code == 1 && ran.out.contains("no fixture given is `p`"), "{ran:?}");
}

/// They stand for those that users have kept, so the kernel must go on reading hints in this order.
#[test]
fn certificates_of_format_1_still_verify() {
    let mut command =
        Folder::with(&[]).command("verify p.yaml hints.yaml --certificates certificates");
    let ran = Ran::of(command.current_dir(repository("tests/cli/format-1")));
    assert!(ran.code == 0 && ran.out.ends_with("5 valid, 0 rejected.\n"), "{ran:?}");
}
