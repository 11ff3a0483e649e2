//! What every command shares: input, output and exit statuses.

use std::io::Write;
use std::process::{Command, Stdio};

fn polydet(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polydet"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let run = polydet(arguments).output().unwrap();
    (
        run.status.code().unwrap(),
        String::from_utf8(run.stdout).unwrap(),
        String::from_utf8(run.stderr).unwrap(),
    )
}

#[test]
fn exit_statuses() {
    let cases: [(&[&str], i32, &str); 8] = [
        (&["det", "-e", "-s + i", "--threads", "1"], 0, "note: `i` was read as a variable"),
        (&["det", "absent.txt"], 1, "absent.txt"),
        (&["det", "-e", "1", "-o", "absent/result.txt"], 1, "absent/result.txt"),
        (&["det"], 2, "no input"),
        (&["det", "-e", "[1 2; 3"], 2, "line 1, column 1"),
        (&["det", "-e", "k", "--set", "K=1"], 2, "`K`"),
        (&["det", "-e", "1/k", "--set", "k=0"], 2, "zero"),
        (&["det", "-e", "1e999999999999"], 3, "limit"),
    ];
    for (arguments, status, words) in cases {
        let (code, _, said) = run(arguments);
        assert!(code == status && said.contains(words), "{arguments:?}: {code}, {said}");
    }
}

#[test]
fn settings_fix_variables() {
    assert_eq!(run(&["det", "-e", "[s k; m j]", "--set", "k=-1/2,m=4", "--imaginary", "j"]).1, "1i*s + 2\n");
}

#[test]
fn output_goes_to_a_file_but_never_over_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.json");
    let path = path.to_str().unwrap();
    assert_eq!(run(&["det", "-e", "[s 1; 2 s]", "-o", path]), (0, String::new(), String::new()));
    assert_eq!(run(&["det", path, "-o", path]).0, 2);
    assert!(std::fs::read_to_string(path).unwrap().starts_with("{\"format_version\": 1"));
    assert_eq!(run(&["det", path]).1, "s^2 - 2\n");
    #[cfg(unix)]
    assert_eq!(run(&["det", path, "-o", "/dev/stdout"]).1, "s^2 - 2\n");
}

#[test]
fn a_result_and_a_plot_never_share_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["det", "-e", "s", "-o", "both.csv", "--plot", "./both.csv"];
    let run = polydet(&arguments).current_dir(&folder).output().unwrap();
    assert!(run.status.code() == Some(2) && String::from_utf8_lossy(&run.stderr).contains("same file"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = polydet(&["det", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"[s 1; 2 s]").unwrap();
    let run = child.wait_with_output().unwrap();
    assert!(run.status.success() && run.stderr.is_empty());
}

#[test]
fn every_command_has_an_example_and_completes() {
    let (help, completions) = (run(&["--help"]).1, run(&["completions", "bash"]).1);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|command| *command != "help").collect();
    assert!(commands.contains(&"det"));
    for command in commands {
        assert!(
            run(&[command, "--help"]).1.contains(&format!("  polydet {command} ")),
            "{command} has no example"
        );
        assert!(completions.contains(command));
    }
}
