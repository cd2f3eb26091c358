//! `new`, `schema`, `completions` and `--help`.

use rstest::rstest;

use crate::folder::Folder;
use crate::shipped::assert_plain_yaml;

#[test]
fn a_new_fixture_passes() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("new fixtures/smith").code, 0);
    assert_plain_yaml("smith", &folder.read("fixtures/smith.yaml"));
    let ran = folder.run("check");
    assert!(ran.code == 0 && ran.out.contains("smith"), "{ran:?}");
}

#[rstest]
#[case("a", "a.yaml")]
#[case("a.yaml", "a.yaml")]
#[case("a.yml", "a.yml")]
#[case("theorem-2.1", "theorem-2.1.yaml")]
fn new_overwrites_nothing(#[case] name: &str, #[case] file: &str) {
    let folder = Folder::with(&[(file, "mine")]);
    let ran = folder.run(&format!("new {name}"));
    assert!(ran.code == 2 && ran.err.contains("already exists"), "{ran:?}");
    assert_eq!(folder.read(file), "mine");
}

#[rstest]
#[case("..", "names no file")]
#[case("fixtures/", "names no file")]
#[case("file/a", "cannot be written")]
fn new_needs_a_place_for_a_file(#[case] name: &str, #[case] cause: &str) {
    let ran = Folder::with(&[("file", "")]).run(&format!("new {name}"));
    assert!(ran.code == 2 && ran.err.contains(cause), "{ran:?}");
}

#[test]
fn the_schema_and_the_reference_have_every_kind() {
    let schema = Folder::with(&[]).run("schema").json();
    let reference = include_str!("../../docs/fixtures.md");
    let kinds = lagproof::claims::kinds();
    for (list, keys) in [("claims", kinds.assertions), ("figures", kinds.figures)] {
        for key in keys {
            let entry = &schema["properties"][list]["items"]["properties"][key];
            assert!(entry.is_object(), "{key} is not in the schema");
            assert!(reference.contains(&format!("| `{key}: ")), "{key} is not in the reference");
        }
    }
}

#[rstest]
fn each_shell_completes_commands_and_options(
    #[values("bash", "zsh", "fish", "elvish", "powershell")] shell: &str,
) {
    let ran = Folder::with(&[]).run(&format!("completions {shell}"));
    assert!(ran.code == 0 && ran.out.contains("equilibria") && ran.out.contains("baseline"));
}

#[test]
fn each_command_has_examples_and_a_place_in_the_manual() {
    let (folder, manual) = (Folder::with(&[]), include_str!("../../docs/commands.md"));
    let help = folder.run("--help").out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(names.contains(&"check"), "{help}");
    for name in names {
        let help = folder.run(&format!("{name} --help")).out;
        let (options, examples) = help.split_once("Examples:").expect(name);
        assert!(examples.contains(&format!("lagproof {name}")), "{name}");
        assert!(manual.contains(&format!("`{name}")), "{name} is not in the manual");
        let options = options.split([' ', '\n', '`']).filter(|word| word.starts_with("--"));
        for option in options.filter(|option| *option != "--help") {
            assert!(manual.contains(option), "{name} {option} is not in the manual");
        }
    }
}
