//! The fields and formats of `robust`, `hurwitz` and a region.

use std::process::Command;

use serde_json::{Value, json};

fn printed(command: &str, text: &str, flags: &str) -> String {
    let mut polydet = Command::new(env!("CARGO_BIN_EXE_polydet"));
    let output = polydet.args([command, "-e", text]).args(flags.split_whitespace()).output().unwrap();
    String::from_utf8(
        [output.stdout, if output.status.success() { Vec::new() } else { output.stderr }].concat(),
    )
    .unwrap()
}

fn fields(command: &str, text: &str, flags: &str) -> Value {
    serde_json::from_str(&printed(command, text, &format!("{flags} --format json"))).unwrap()
}

#[test]
fn json_holds_the_verdict_and_its_evidence() {
    let unstable = fields("robust", "1/(s + 1 - 3*k)", "--over k=0:1/3 --margin");
    assert_eq!([&unstable["stable"], &unstable["witness"]], [&json!(false), &json!({"k": "1/3"})]);
    assert_eq!([&unstable["root"]["re"], &unstable["subject"]], ["0", "poles"]);
    assert_eq!(unstable["margin"][1], 1);
    assert_eq!(fields("robust", "s + 1 + k^2", "--over k=0:1 --margin")["margin"], json!([1000000, "inf"]));
    let open = fields("robust", "s + (k^2 - 2)^2", "--over k=0:2");
    assert_eq!([&open["stable"], &open["doubt"]["reason"]], [&Value::Null, &json!("touch")]);
    assert_eq!(
        printed("robust", "s + k", "--over k=-1:2 --format csv"),
        "parameter,low,high,stable,witness\nk,-1,2,false,-1\n"
    );
}

#[test]
fn conditions_come_in_every_format() {
    let spelled = |format| printed("hurwitz", "s^3 + a*s^2 + s + b", &format!("--format {format}"));
    assert_eq!(spelled("latex"), "\\begin{aligned}\n  b &> 0 \\\\\n  a - b &> 0\n\\end{aligned}\n");
    assert_eq!(spelled("csv"), "positive\nb\na - b\n");
    assert!(spelled("matlab").starts_with("syms a b real\npositive = [(b); ...\n  (a - b)];"));
    assert!(spelled("python").contains("positive = [\n    b,\n    a - b,\n]"));
    let first = &fields("hurwitz", "s^3 + a*s^2 + s + b", "")["positive"][0];
    assert_eq!([&first["variables"], &first["terms"][0]["powers"]], [&json!(["a", "b"]), &json!([0, 1])]);
}

#[test]
fn a_region_keeps_its_lines_and_adds_its_proofs() {
    let region =
        fields("stability", "s + (a - 0.3)^2 + (b - 0.6)^2 - 1e-9", "--over a=0:1 --over b=0:1 --steps 2");
    assert_eq!(region["lines"][0], json!({"value": 0.25, "intervals": [[0, 1]]}));
    assert_eq!(region["islands"][0]["stable"], false);
    assert!((0.999..1.0).contains(&region["stable_share"][0].as_f64().unwrap()));
}

#[test]
fn delays_are_refused() {
    let questions = [
        ("robust", "--over k=1:2 --over a=1:2"),
        ("stability", "--over k=1:2 --over a=1:2"),
        ("hurwitz", ""),
    ];
    for (command, flags) in questions {
        let message = printed(command, "s + a + k*exp(-s)", flags);
        assert!(message.contains("error") && message.contains("delay"), "{message}");
    }
}
