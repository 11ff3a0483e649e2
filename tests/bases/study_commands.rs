//! Several families and intervals, polynomials and fits, from the command line.

use serde_json::{Value, json};

/// What the command prints as JSON, or else its status and its message.
fn ask(line: &str) -> Result<Value, (Option<i32>, String)> {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_polydet"));
    let done = command.args(line.split(' ')).args(["--format", "json"]).output().unwrap();
    serde_json::from_slice(&done.stdout)
        .map_err(|_| (done.status.code(), String::from_utf8(done.stderr).unwrap()))
}

fn json(line: &str) -> Value {
    ask(line).unwrap()
}

#[test]
fn cond_takes_several_families_and_intervals() {
    let found = json("cond --nodes equispaced,gauss --interval -1:1 --interval 0:0.5 --points 3 --lebesgue");
    let field =
        |name: &str| Value::from_iter(found["rows"].as_array().unwrap().iter().map(|row| row[name].clone()));
    assert_eq!(field("interval"), json!([[-1, 1], [0, 0.5], [-1, 1], [0, 0.5]]));
    assert_eq!(field("lebesgue"), json!(["1.25", "1.25", "2.33333", "2.33333"]));
    let paired = json("cond --nodes leja --nodes gauss --interval -1:1 --interval 0:1 --points 3");
    assert_eq!(paired["rows"].as_array().unwrap().len(), 2);
    assert!(ask("cond --nodes gauss,lobato --points 3").unwrap_err().1.contains("node family"));
}

#[test]
fn convert_takes_a_saved_determinant_and_fits_samples() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json("det -e [2*s,1;k,s]").to_string()).unwrap();
    let found = json(&format!("convert {} --to chebyshev", file.path().display()));
    assert_eq!(
        (&found["values"], &found["variables"]),
        (&json!([[1, -1], [0, 0], [1, 0]]), &json!(["s", "k"]))
    );
    let line = json("convert -e [0,1,1,3] --from lagrange --to monomial --nodes centered --degree 1");
    assert_eq!(line["values"], json!([0.8, 0.9]));
    for bad in [
        "[1,2] --to newton --nodes 0,1",
        "[1,2] --from monomial --to legendre --degree 1",
        "1/s --to legendre",
    ] {
        assert_eq!(ask(&format!("convert -e {bad}")).unwrap_err().0, Some(2), "{bad}");
    }
}
