//! The command's output and exit status with delays.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, standard output and standard error.
fn run(question: &str, text: &str, flags: &str) -> (i32, String, String) {
    let arguments = [question, "-e", text].into_iter().chain(flags.split_whitespace());
    let output = Command::new(env!("CARGO_BIN_EXE_polydet")).args(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn answer(question: &str, text: &str, flags: &str) -> Value {
    serde_json::from_str(&run(question, text, &format!("{flags} --format json")).1).unwrap()
}

#[test]
fn json_says_where_the_list_ends_and_where_roots_cross() {
    let roots = answer("poles", "1/(s + exp(-s*T))", "--set T=1 --right-of -5/2");
    assert_eq!(
        (roots["roots"].as_array().unwrap().len(), &roots["right_of"], &roots["stable"]),
        (4, &json!(-2.5), &json!(true))
    );
    let windows = answer("stability", "s + 2*exp(-s*T)", "--over T=0:inf");
    let crossing = &windows["crossings"][0];
    assert_eq!((crossing["frequency"].as_f64(), &crossing["direction"]), (Some(2.0), &json!("right")));
    assert_eq!(crossing["value"], windows["intervals"][0][1]);
}

#[test]
fn an_empty_list_does_not_hide_an_unstable_root() {
    let text = run("roots", "s - exp(-s)", "--right-of 1").1;
    assert_eq!(text, "no root has a real part above 1\nunstable: 1 root is in the right half-plane\n");
}

#[test]
fn both_questions_draw() {
    let folder = tempfile::tempdir().unwrap();
    for (question, flags, label) in [
        ("roots", "--set T=1", "imaginary axis"),
        ("stability", "--over T=0:inf --steps 8", "largest real part"),
    ] {
        let path = folder.path().join(format!("{question}.svg"));
        assert_eq!(run(question, "s + exp(-s*T)", &format!("{flags} --plot {}", path.display())).0, 0);
        assert!(std::fs::read_to_string(path).unwrap().contains(label));
    }
}

#[test]
fn what_is_not_covered_gets_no_answer() {
    for (question, flags) in [
        ("robust", "--over k=0.1:1"),
        ("hurwitz", ""),
        ("locus", "--over k=0:1"),
        ("stability", "--over k=0:1 --discrete"),
        ("eval", "--at s=1 --at k=1"),
    ] {
        let (status, out, errors) = run(question, "s + k*exp(-s)", flags);
        assert!(status == 2 && out.is_empty() && errors.contains("delay"), "{question}: {errors}");
    }
}
