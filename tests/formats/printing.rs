//! The writers, and print-then-read.

use std::io::{self, Write};

use polydet::ndarray::array;
use polydet::write::{Cell, Format, Printer, Table, atomically};
use polydet::{BoundedPolynomial, Method, Number, Options, PolyMatrix, Polynomial};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::read;

fn printed(print: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    print(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn bounded(text: &str) -> BoundedPolynomial {
    text.parse::<Polynomial>().unwrap().into()
}

fn shown(printer: Printer, text: &str) -> String {
    printed(|out| printer.polynomial(out, &bounded(text)))
}

#[test]
fn text_is_as_a_person_writes_it() {
    for text in [
        "2*k*s^2 - s + 1/3",
        "z^2 + a*z - 0.054654",
        "x^2*y - y^3",
        "(1 - 2i)*s + 1i",
        "-1",
        "1 - 2i",
        "0",
        "1.5e-9*s + sqrt(3)*pi",
    ] {
        assert_eq!(bounded(text).to_string(), text);
    }
    assert_eq!(bounded("1/3^40").to_string(), "8.2252633399699591e-20");
    let exact = "[s/2]".parse::<PolyMatrix>().unwrap().det_with(&Options::new().method(Method::Exact));
    assert_eq!(exact.unwrap().to_string(), "1/2*s");
}

#[test]
fn each_format_has_its_syntax() {
    let text = "-λ^2*k_1/3 + 2.5e-30*Kp + 10^20";
    let expected = [
        (
            Format::Latex,
            "-\\frac{1}{3} k_{1} \\lambda^{2} + 2.5 \\times 10^{-30} \\mathit{Kp} + 100000000000000000000\n",
        ),
        (
            Format::Matlab,
            "syms Kp k_1 lambda\np = -sym('1/3')*k_1*lambda^2 + 2.5e-30*Kp + sym('100000000000000000000');\n",
        ),
        (
            Format::Csv,
            "Kp,k_1,λ,coefficient,error\n1,0,0,2.5e-30,0\n0,1,2,-0.33333333333333333,3.4e-18\n0,0,0,100000000000000000000,0\n",
        ),
    ];
    for (format, expected) in expected {
        assert_eq!(shown(Printer::new(format), text), expected);
    }
    let collected = |format| shown(Printer::new(format).collect("k"), "s*k - k^2*s + k + 3");
    assert_eq!(collected(Format::Text), "-s*k^2 + (s + 1)*k + 3\n");
    assert_eq!(collected(Format::Csv), "k,coefficient\n2,(-s)\n1,s + 1\n0,3\n");
}

#[test]
fn fractions_and_reports_read_back() {
    let (matrix, rhs) = (read("[s, 1; -1, s]").unwrap(), read("[3; 2*k]").unwrap());
    let solution = polydet::control::solve(matrix, rhs, &polydet::Options::new()).unwrap();
    let determinant = "[s 1; 2 k]".parse::<PolyMatrix>().unwrap().det().unwrap();
    for format in [Format::Text, Format::Json, Format::Latex, Format::Matlab, Format::Python] {
        let fraction = printed(|out| Printer::new(format).fraction(out, &solution));
        assert_eq!(read(&fraction), read("[3*s - 2*k; 2*k*s + 3] / (s^2 + 1)"), "{fraction}");
        let report = printed(|out| Printer::new(format).report(true).determinant(out, &determinant));
        let reader = polydet::read::Reader::new();
        let reader =
            if format == Format::Latex { reader.format(polydet::read::Format::Latex) } else { reader };
        assert!(
            report.contains("method") && reader.text(&report).unwrap().matrix() == read("k*s - 2"),
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs python3 with SymPy"]
fn python_runs_and_gives_the_polynomial() {
    let python = |script: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, script).unwrap();
        std::process::Command::new("python3")
            .arg(file.path())
            .output()
            .ok()
            .filter(|run| run.status.success())
    };
    assert!(python("import sympy").is_some(), "python3 has no SymPy");
    let text = "lambda^2/3 - 1.42*sp + 2i*sqrt(3)*p + 1e-400*x^30 + (x + y + 1)^20";
    let script = shown(Printer::new(Format::Python), text)
        + "print(p_)\n"
        + &shown(Printer::new(Format::Python), "7^6000")
        + "assert p == 7**6000";
    let run = python(&script).expect("the script runs");
    let echoed = polydet::read::Reader::new().imaginary("I").stream(&run.stdout[..]).unwrap();
    assert_eq!(echoed.matrix(), read(text));
}

#[test]
fn users_text_stays_text() {
    let mut table = Table::new(["name", "size"]);
    table.push(["=1+1, \"50%\" \\input{x}".into(), Cell::decimal("1e400")]);
    let shown = |format| printed(|out| Printer::new(format).table(out, &table));
    assert_eq!(shown(Format::Csv), "name,size\n\"'=1+1, \"\"50%\"\" \\input{x}\",1e400\n");
    assert!(shown(Format::Latex).contains("50\\%\" \\textbackslash{}input\\{x\\}"));
    let json: serde_json::Value = serde_json::from_str(&shown(Format::Json)).unwrap();
    assert_eq!((&json["format_version"], &json["rows"][0]["size"]), (&1.into(), &"1e400".into()));
}

#[test]
fn a_complex_cell_is_no_formula() {
    let row = Cell::from(vec![Cell::complex(-1.0, 2.0), Cell::complex(1.0, -2.0)]);
    let csv = printed(|out| Printer::new(Format::Csv).record(out, &[("values", row)]));
    assert_eq!((&*csv, read(&csv)), ("'-1+2i,1-2i\n", read("[-1+2i, 1-2i]")));
}

#[test]
fn matlab_keeps_every_digit() {
    let text = "1.23456789012*s^3 + 1.2345678e-60*s^2 + 0.25*s + 0.1234567i";
    let script = shown(Printer::new(Format::Matlab), text);
    assert!(
        script.contains("sym('123456789012/100000000000')*s^3") && script.contains(" 0.25*s"),
        "{script}"
    );
    assert_eq!(read(&script), read(text));
    assert!(
        shown(Printer::new(Format::Matlab), "123456789012345678.5/7").contains("vpa('17636684144620811')")
    );
}

#[test]
fn tensors_read_back() {
    let tensor = array![[[1.0, -2.5], [0.0, 1e-300]]];
    for format in [Format::Text, Format::Json] {
        let text = printed(|out| {
            Printer::new(format).record(out, &[("values", Cell::tensor(&tensor, |&x| x.into()))])
        });
        let again = polydet::read::Reader::new().text(&text).unwrap().array().unwrap();
        assert_eq!(again.map(|number| number.to_complex().re), tensor.clone().into_dyn());
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result");
    atomically(&path, |out| out.write_all(b"old")).unwrap();
    assert!(
        atomically(&path, |out| out.write_all(&[0; 100_000]).and(Err(io::Error::other("full")))).is_err()
    );
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".into(), 1)
    );
    #[cfg(unix)]
    {
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("result", &link).unwrap();
        atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink() && std::fs::read(&path).unwrap() == b"new");
    }
}

/// Sums of terms whose coefficients are products of an integer and some of these `factors`.
fn polynomials(factors: &'static [&str]) -> impl Strategy<Value = Polynomial> {
    let names = prop::sample::select(
        &["s", "k", "e", "E", "i", "j", "d1", "e3", "x_2", "λ", "Kp", "f", "T", "S"][..],
    );
    let factor =
        prop::sample::select(factors).prop_map(|text| Polynomial::from(text.parse::<Number>().unwrap()));
    let power = (names, 0..12u32).prop_map(|(name, power)| Polynomial::variable(name).pow(power));
    let term = (-99..99, prop::collection::vec(prop_oneof![factor, power], 0..5));
    let term =
        term.prop_map(|(integer, factors)| factors.into_iter().fold(Polynomial::from(integer), |a, b| a * b));
    prop::collection::vec(term, 0..5).prop_map(|terms| terms.into_iter().sum())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn matrices_read_back(
        rows in 1..4usize,
        columns in 1..4usize,
        entries in prop::collection::vec(polynomials(&["1/3", "0.1", "1e30", "2.5e-70", "1i", "1 - 2i", "sqrt(6)", "1/pi"]), 9),
    ) {
        let matrix = PolyMatrix::from_fn(rows, columns, |i, j| entries[3 * i + j].clone());
        prop_assert_eq!(matrix.to_string().parse::<PolyMatrix>(), Ok(matrix));
    }

    #[test]
    fn results_read_back(polynomial in polynomials(&["1/3", "0.1", "1i", "1 - 2i", "-1/7"]), collect in any::<bool>()) {
        for format in [Format::Text, Format::Json] {
            let printer = if collect { Printer::new(format).collect("k") } else { Printer::new(format) };
            let text = printed(|out| printer.polynomial(out, &polynomial.clone().into()));
            prop_assert_eq!(read(&text), Ok(PolyMatrix::from(polynomial.clone()).into()), "{}", text);
        }
    }
}

/// Users keep such files, so this text stays as it is when the format grows.
#[test]
fn json_of_format_version_1_reads_in() {
    let stored = r#"{"format_version": 1, "variables": ["s", "k"], "terms": [
      {"powers": [2, 0], "coefficient": "0.33333333333333333", "error": "3.4e-18", "exact": "1/3"},
      {"powers": [1, 0], "coefficient": "4", "imaginary": "5.5", "error": "0", "exact": "4", "exact_imaginary": "11/2"},
      {"powers": [0, 1], "coefficient": "1.42e431", "error": "3.1e417"}],
     "denominator": {"variables": ["s", "k"], "terms": [{"powers": [0, 2], "coefficient": "1", "error": "0", "exact": "1"}]},
     "report": {"method": "auto", "backend": "batched", "tolerance_met": true, "seconds": 0.001}}"#;
    assert_eq!(read(stored).unwrap(), read("(s^2/3 + (4 + 5.5i)*s + 1.42e431*k) / k^2").unwrap());
}
