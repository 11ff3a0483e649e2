//! The control commands: their JSON, CSV, plots and messages.

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};

const MOTOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/motor.m");

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_polydet")).args(arguments).output().unwrap()
}

#[track_caller]
fn text(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn parsed(arguments: &[&str]) -> Value {
    serde_json::from_str(&text(&[arguments, &["--format", "json"]].concat())).unwrap()
}

#[test]
fn a_plant_reads_the_same_from_a_script_and_from_files() {
    let folder = tempfile::tempdir().unwrap();
    let [a, b, c] = [("A", "[0 1; -k -3]"), ("B", "[0 1; 1 0]"), ("C", "[1 0]")].map(|(name, matrix)| {
        let path = folder.path().join(format!("{name}.txt"));
        fs::write(&path, matrix).unwrap();
        path.display().to_string()
    });
    let from_files = parsed(&["tf", "-A", &a, "-B", &b, "-C", &c, "--set", "k=2"]);
    assert_eq!(from_files, parsed(&["tf", "-e", "A = [0 1; -2 -3]; B = [0 1; 1 0]; C = [1 0]; D = 0"]));
    assert_eq!(from_files["numerators"][0][1]["terms"][1]["coefficient"], "3");
    assert_eq!(from_files["denominator"]["terms"][0]["powers"], json!([2]));
}

#[test]
fn charpoly_takes_the_state_matrix_of_a_plant() {
    assert_eq!(text(&["charpoly", MOTOR]), text(&["charpoly", MOTOR, "--name", "A"]));
    assert_eq!(text(&["charpoly", "-e", "A = 1; B = 2; C = 3"]), "s - 1\n");
    assert_eq!(text(&["charpoly", "-e", "A = 1; B = 2; A - B*k", "--var", "z"]), "z + 2*k - 1\n");
}

#[test]
fn roots_and_intervals_follow_the_interface() {
    let roots = parsed(&["roots", "-e", "(z - 0.5)^2", "--discrete"]);
    assert_eq!(
        (&roots["stable"], &roots["roots"][1]["re"], &roots["roots"][1]["im"]),
        (&json!(true), &json!("0.5"), &json!("0"))
    );
    assert!(roots["roots"][0]["error"].as_str().unwrap().parse::<f64>().unwrap() < 1e-15);
    let stability = parsed(&["stability", "-e", "s^3 + 3*s^2 + 2*s + k", "--over", "k=-1:100"]);
    assert_eq!(stability["intervals"], json!([[0, 6]]));
}

#[test]
fn the_rank_ignores_special_values_and_takes_denominators() {
    assert_eq!(text(&["rank", "-e", "[s, 0, 0; 0, s - 1, 0]"]), "2\n");
    assert_eq!(parsed(&["rank", "-e", "[1/s, 1; 1, s]"])["rank"], 1);
}

#[test]
fn regions_and_loci_come_as_csv() {
    let region = [
        "stability",
        "-e",
        "s + a - b",
        "--over",
        "a=0:2",
        "--over",
        "b=0:2",
        "--steps",
        "2",
        "--format",
        "csv",
    ];
    assert_eq!(text(&region), "a,b,stable\n0.5,0.5,0\n1.5,0.5,1\n0.5,1.5,0\n1.5,1.5,0\n");
    let locus = text(&["locus", "-e", "s + k", "--over", "k=0:1", "--steps", "2", "--format", "csv"]);
    assert!(
        locus.starts_with("k,branch,re,im,error\n0,1,0,0,0\n") && locus.contains("\n0.5,1,-0.5,0,"),
        "{locus}"
    );
}

#[test]
fn plots_are_drawn_even_of_nothing_and_of_huge_roots() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg").display().to_string();
    for (arguments, label) in [
        (&["roots", "-e", "5"][..], "real part"),
        (&["roots", "-e", "s + 2e400"], "real part / 1e400"),
        (&["roots", "-e", "z^2", "--discrete"], "unit circle"),
        (&["locus", "-e", "gain*s + 1", "--over", "gain=-1:1", "--steps", "9"], "gain = 1"),
        (&["stability", "-e", "s^2 + gain", "--over", "gain=0:1", "--steps", "9"], "gain"),
        (
            &["stability", "-e", "s + a*gain", "--over", "a=-1:1", "--over", "gain=-1:1", "--steps", "9"],
            "gain",
        ),
    ] {
        text(&[arguments, &["--plot", &path]].concat());
        let svg = fs::read_to_string(&path).unwrap();
        assert!(svg.contains(label) && !svg.contains("NaN"), "{arguments:?}");
    }
}

#[test]
fn bad_requests_exit_with_their_cause() {
    for (arguments, status, cause) in [
        (&["tf", "-e", "A = 1; B = 2"][..], 2, "no matrix C"),
        (&["tf", "-A", "missing.csv", "-B", "1", "-C", "1"], 1, "missing.csv"),
        (&["solve", "-e", "[s 1; s 1]", "--rhs", "[1; 0]"], 2, "singular"),
        (&["roots", "-e", "s + k"], 2, "--set"),
        (&["roots", "-e", "s^5000 + 1"], 3, "limit of 2000"),
        (&["stability", "-e", "s + k", "--over", "k=1"], 2, "LOW:HIGH"),
        (&["charpoly", "-e", "1", "--var", "2x"], 2, "name of a variable"),
    ] {
        let output = run(arguments);
        assert_eq!(output.status.code(), Some(status), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{arguments:?}");
    }
}
