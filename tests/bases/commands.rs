//! The commands, as a script would use them.

use std::process::{Command, Output};

use polydet::basis::Basis;
use serde_json::{Value, json};

use crate::fractions::{self, abs};

/// Arguments are split at spaces.
fn run(arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_polydet")).args(arguments.split(' ')).output().unwrap()
}

fn text(arguments: &str) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --format json"))).unwrap()
}

#[test]
fn transform_gives_the_papers_matrix() {
    let found = json("transform --from lagrange --to monomial --nodes 0,1,2 --norm inf");
    assert_eq!(found["matrix"], json!([[1, 0, 0], [-1.5, 2, -0.5], [0.5, -1, 0.5]]));
    assert_eq!(found["condition"], "28");
    let shifted = json("transform --from chebyshev --to monomial --points 3 --interval 0:1");
    assert_eq!(shifted["matrix"], json!([[1, -1, 1], [0, 2, -8], [0, 0, 8]]));
}

#[test]
fn printed_bounds_hold_for_the_digits_and_for_their_doubles() {
    let (nodes, values) = ("-0.1,0.3,0.7,1.1", ["0.1", "1/3", "-2.7", "1e-5"]);
    let points: Vec<_> = nodes.split(',').map(fractions::parse).collect();
    for &to in Basis::ALL {
        let command = format!("convert -e [{}] --from newton --to {to} --nodes {nodes}", values.join(","));
        let (found, csv) = (json(&command), text(&format!("{command} --format csv")));
        let column = values.map(|value| vec![fractions::parse(value)]).to_vec();
        let old = fractions::solve(&fractions::transform(to, Basis::Newton, &points), &column);
        for (k, digits) in csv.trim().split(',').enumerate() {
            let bound = fractions::parse(&found["errors"][k].to_string());
            let double = digits.parse::<f64>().unwrap().try_into().unwrap();
            assert!(
                [fractions::parse(digits), double].into_iter().all(|value| abs(value - &old[k][0]) <= bound)
            );
            assert!(bound <= abs(old[k][0].clone()) * fractions::parse("3e-16"));
        }
    }
}

#[test]
fn converted_text_reads_back_and_huge_values_are_strings() {
    let there =
        text("convert -e [[1,2],[3,5],[0.1,7]] --from lagrange --to bernstein --nodes 0,1/3,1 --nodes -1,2");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, there).unwrap();
    let back = json(&format!(
        "convert {} --from bernstein --to lagrange --nodes 0,1/3,1 --nodes -1,2",
        file.path().display()
    ));
    assert_eq!(back["values"], json!([[1, 2], [3, 5], [0.1, 7]]));
    assert_eq!(
        json("convert -e [0,1e-400] --from lagrange --to newton --nodes 0,4")["values"],
        json!([0, "2.5e-401"])
    );
}

#[test]
fn cond_lists_every_combination() {
    let found = json("cond --basis monomial --basis newton --nodes integer --nodes leja --points 26:27");
    assert_eq!(found["rows"].as_array().unwrap().len(), 8);
    let row = json!({"basis": "monomial", "nodes": "integer", "points": 27, "condition": "1.27257e44"});
    assert_eq!(found["rows"][1], row);
}

#[test]
fn faults_have_their_status_and_cause() {
    for (arguments, status, cause) in [
        ("transform --from newton --to monomial --nodes 0,1,1", 2, "repeated"),
        ("transform --from newton --to monomial --points 3", 2, "needs --nodes"),
        ("transform --from newton --to monomial --nodes leja", 2, "--points"),
        ("transform --from newton --to monomial --nodes leja --points 1000000000", 3, "limit of 500"),
        ("convert -e [1,2,3] --from newton --to monomial --nodes 0,1", 2, "3 nodes are needed"),
        ("convert -e [1,k] --from newton --to monomial --nodes 0,1", 2, "--set"),
        ("cond --points 0:3", 2, "at least 1"),
        ("cond --points 9:3", 2, "rising"),
        ("cond --points 2:99999999999", 3, "limit of 1000"),
        ("cond --points 3 --interval 1:1", 2, "start below"),
        ("cond --points 3 --plot a.pdf", 2, ".svg or .png"),
    ] {
        let output = run(arguments);
        assert_eq!(output.status.code(), Some(status), "{arguments}");
        assert!(
            output.stdout.is_empty() && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{arguments}"
        );
    }
}

#[test]
fn compare_has_the_fields_of_the_interface() {
    let found = json("compare -e [s+0.1,1;2,s^2] --nodes integer");
    let row = found["rows"].as_array().unwrap().iter().find(|row| row["method"] == "newton").unwrap();
    let decimal = |field: &str| fractions::parse(row[field].as_str().unwrap());
    assert_eq!((&row["nodes"], &row["condition"]), (&json!("integer"), &json!("1.54e2")));
    assert!(decimal("error") <= decimal("bound") && row["seconds"].is_number());
    assert!(found["advice"].as_str().unwrap().starts_with("Use "));
}
