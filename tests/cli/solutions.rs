//! `simulate` and `bifurcation`.

use std::process::Command;

use rstest::rstest;

struct Answer {
    status: i32,
    rows: Vec<Vec<String>>,
    errors: String,
    picture: Option<String>,
}

/// Runs a command on the model `x' = rate`, with history 1 and a parameter `p`.
fn answer(command: &str, rate: &str, options: &str) -> Answer {
    let folder = tempfile::tempdir().unwrap();
    let model = format!("{{equations: {{x': {rate}}}, parameters: {{p: 1}}, history: {{x: 1}}}}");
    let fixture =
        format!("format: 1\npaper: {{title: Test}}\nmodels: {{main: {model}}}\nclaims: []");
    std::fs::write(folder.path().join("model.yaml"), fixture).unwrap();
    let mut lagproof = Command::new(env!("CARGO_BIN_EXE_lagproof"));
    lagproof.current_dir(&folder).args([command, "model.yaml"]).args(options.split(' '));
    let output = lagproof.output().unwrap();
    let cells = |line: &str| line.split(',').map(String::from).collect();
    Answer {
        status: output.status.code().unwrap(),
        rows: String::from_utf8(output.stdout).unwrap().lines().map(cells).collect(),
        errors: String::from_utf8(output.stderr).unwrap(),
        picture: std::fs::read_to_string(folder.path().join("plot.svg")).ok(),
    }
}

fn number(cell: &str) -> f64 {
    cell.parse().unwrap()
}

#[test]
fn rows_stand_at_the_start_every_step_and_the_end() {
    let found = answer("simulate", "-p*x", "--until 0.35 --step 0.1 --set p=2 --plot plot.svg");
    let times: Vec<&str> = found.rows.iter().map(|row| row[0].as_str()).collect();
    assert_eq!((found.status, times), (0, vec!["t", "0.0", "0.1", "0.2", "0.3", "0.35"]));
    for row in &found.rows[1..] {
        assert!((number(&row[1]) - (-2.0 * number(&row[0])).exp()).abs() < 1e-12, "{row:?}");
    }
    assert!(found.picture.unwrap().contains("<svg"));
}

#[test]
fn the_rows_before_a_failure_stand() {
    let found = answer("simulate", "-sqrt(x(t - 1))", "--until 5 --step 1");
    assert_eq!((found.status, found.rows.len()), (1, 4));
    assert!((number(&found.rows[3][1]) + 2.0 / 3.0).abs() < 1e-8);
    assert!(found.errors.contains("at t = 2 the term `sqrt(x(t - 1))`"), "{}", found.errors);
}

#[rstest]
#[case("simulate", "--until -1", "before the start")]
#[case("simulate", "--until 1 --step 0", "must be positive")]
#[case("simulate", "--until 1 --tol 2", "tolerance")]
#[case("simulate", "--until 1/0", "no fixed, finite value")]
#[case("simulate", "--until 1 --set p=-1", "delay")]
#[case("bifurcation", "--parameter q --over 1 2", "`q`")]
#[case("bifurcation", "--parameter p --over 2 -1", "lower end first")]
fn a_bad_argument_is_refused(#[case] command: &str, #[case] options: &str, #[case] cause: &str) {
    let found = answer(command, "-x(t - p)", options);
    assert!(
        found.status == 2 && found.rows.is_empty() && found.errors.contains(cause),
        "{}",
        found.errors
    );
}

#[test]
fn a_diagram_lists_its_hopf_point_and_the_cycles_beyond() {
    let found =
        answer("bifurcation", "x*(1 - x(t - p))", "--parameter p --over 1 2 --plot plot.svg");
    assert_eq!(found.rows[0].join(","), "branch,kind,p,x_min,x_max,period,unstable,event");
    let hopf = found.rows.iter().find(|row| row[7] == "supercritical Hopf").unwrap();
    assert!((number(&hopf[2]) - std::f64::consts::FRAC_PI_2).abs() < 1e-8);
    let last = found.rows.last().unwrap();
    assert_eq!([&last[1], &last[2], &last[6]], ["cycle", "2.0", "0"]);
    assert!(found.status == 0 && found.picture.unwrap().contains("stable cycle"));
}
