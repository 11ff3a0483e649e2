//! Files of several variables, from SciPy, Octave (see make_fixtures.m) and JSON.

use polydet::read::{Document, Reader};
use polydet::{ErrorKind, RationalMatrix, Result};

use super::{fixtures, open};
use crate::{assert_reads, assert_refuses, notes, read};

fn chosen(file: &str, name: &str) -> Result<Document> {
    let mut document = open(file)?;
    document.select(name).map(|()| document)
}

fn matrix(file: &str, name: &str) -> Result<RationalMatrix> {
    chosen(file, name)?.matrix()
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[track_caller]
fn assert_plant(document: &Document) {
    for (part, plain) in [("A", "[0 1; -2 -0.3]"), ("B", "[0; 1]"), ("C", "[1 0]")] {
        assert_eq!(document.named(part).unwrap(), read(plain).ok());
    }
    assert!(document.named("D").unwrap().is_none_or(|d| Ok(d) == read("0")));
}

#[test]
fn every_kind_of_value_that_octave_saves() {
    let cases = [
        ("wide thin", "[0.1 2 0; -4.5 0 6e-7]"),
        ("mixed mixed_thin", "[1+2i 0; 0.5i 3]"),
        ("singles", "[0.1 2 0; -4.5 0 6e-7]"),
        ("pages cells", "[s^2+1 2+s/2; 3 s^2+4]"),
        ("bytes", "[1 2; 3 4]"),
        ("flags", "[1 1; 0 1]"),
        ("diagonal", "[1 0; 0 2]"),
        ("steps", "[1 3 5]"),
        ("order", "[0 0 1; 1 0 0; 0 1 0]"),
        ("outer.inner.gain", "2"),
    ];
    for (file, count) in [("octave-values.txt", 10), ("octave-values.mat", 10), ("octave-values-v4.mat", 2)] {
        for (names, plain) in &cases[..count] {
            names.split(' ').for_each(|name| assert_eq!(matrix(file, name), read(plain), "{file}: {name}"));
        }
        for (name, words) in [("gaps", "(1, 2) is NaN"), ("margin", "inf"), ("label", "a string")] {
            assert_says(matrix(file, name), words);
        }
    }
}

#[test]
fn octaves_objects_are_systems() {
    assert_plant(&open("octave-plant.mat").unwrap());
    for file in ["octave-systems.txt", "octave-systems.mat", "octave-systems-v6.mat"] {
        assert_plant(&chosen(file, "plant").unwrap());
        assert_eq!(matrix(file, "sampled.A"), read("0.5"));
        assert_eq!(matrix(file, "G"), read("[(s + 2)/(s^2 + 3*s + 2), 1/(s + 5); 3/s, 0]"));
    }
}

#[test]
fn a_field_neither_hides_a_variable_nor_joins_another_model() {
    assert_plant(&open("plant-and-gains.mat").unwrap());
    assert_eq!(matrix("plant-and-gains.mat", "pid.D"), read("5"));
    assert_eq!(open("two-plants.mat").unwrap().named("A"), Ok(None));
    assert_says(open("two-plants.mat").unwrap().matrix(), "sys");
    assert_plant(&chosen("two-plants.mat", "sys").unwrap());
    assert_plant(&chosen("plant-struct.mat", "sys").unwrap());
}

#[test]
fn a_needed_value_is_never_dropped() {
    assert_says(open("plant-nan.mat").unwrap().named("D"), "NaN");
    assert_says(open("stack-nan.mat").unwrap().matrix(), "`A2`");
    assert_says(matrix("cells.mat", "blocks"), "cell2mat");
    assert_eq!(matrix("cells.mat", "coeffs"), read("[s^2+1 2+s/2; 3 s^2+4]"));
}

#[test]
fn the_pages_of_a_mat_file_are_its_powers() {
    let oblong = open("stack-oblong.mat").unwrap();
    assert_eq!(oblong.matrix(), read("[1+2*s, 3+4*s; s/2, 0; 1, s]"));
    assert!(oblong.notes()[0].contains("last"));
}

#[test]
fn damage_anywhere_is_no_panic() {
    for name in ["octave-values-v4.mat", "octave-values.txt", "octave-systems-v6.mat", "wide-bsr.npz"] {
        let bytes = std::fs::read(fixtures().join(name)).unwrap();
        let mut refused = 0;
        for at in (0..bytes.len()).step_by(bytes.len() / 150) {
            for value in [0, b'7', 0xff] {
                let mut damaged = bytes.clone();
                damaged[at] = value;
                refused += usize::from(Reader::new().stream(&damaged[..]).is_err());
            }
        }
        assert!(refused > 10, "{name}");
    }
}

#[test]
fn json_as_other_programs_write_it() {
    let json = |more: &str| {
        Reader::new()
            .text(&format!(r#"{{"A": [[0, 1], [-2, -0.3]], "B": [0, 1], "C": [1, 0], {more}}}"#))
            .unwrap()
    };
    assert_plant(&json(
        r#""D": null, "name": "a plant", "stable": true, "tags": [{"x": 1}], "by": {"on": [1, "?"]}"#,
    ));
    assert_eq!(json(r#""D": "k\/2""#).named("D").unwrap(), read("k/2").ok());
    assert_says(json(r#""D": "k +""#).named("D"), "`D`");
    assert_says(json(r#""D": false"#).named("D"), "`D`");
    assert!(json(r#""dt": 0.1"#).notes()[0].contains("discrete"));
    assert!(notes(r#"{"A": [[1]], "A_imag": [[2]]}"#).contains("imaginary part"));
    assert_reads(&[
        (r#"[["\u03bb", 1], [2, "\u03bb^2"]]"#, "[λ 1; 2 λ^2]"),
        (r#"[[{"re": 1, "imag": 2}, {"real": 3}]]"#, "[1+2i 3]"),
        (r#"{"real": [[1, 2]], "imag": [[0, 3]]}"#, "[1 2+3i]"),
        (r#"{"variables": ["s"], "terms": [{"powers": [1], "coefficient": 1, "im": 2}]}"#, "(1+2i)*s"),
        (r#"{"states": ["x", "v"], "model": {"M": [[1, 2], [3, 4]]}}"#, "[1 2; 3 4]"),
    ]);
    assert_refuses(
        ErrorKind::Input,
        &[
            (r#"[[{"re": 1, "j": 2}]]"#, "complex number"),
            (r#"{"matrix": [[1]], "imag": [[2]]}"#, "complex array"),
            (r#"{"A": [[1]], "A": [[2]]}"#, "twice"),
            (r#"{"M": [[1, 2], [3]], "N": [[1, 2], [3, 4]]}"#, "differ in length"),
        ],
    );
}
