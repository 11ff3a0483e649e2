//! Delays in entries: determinants, substitution and printing.

use polydet::read::Reader;
use polydet::write::{Format, Printer};
use polydet::{Number, RationalMatrix};

use super::{assert_refused, matrix};

fn det(text: &str) -> String {
    matrix(text).det().unwrap().to_string()
}

fn written(text: &str, format: Format) -> String {
    let mut bytes = Vec::new();
    Printer::new(format).determinant(&mut bytes, &matrix(text).det().unwrap()).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn related_delays_invent_no_term() {
    for [a, b, sum] in [
        ["0.4*s", "0.4*s", "0.8*s"],
        ["s*T/2", "s*T/3", "5*s*T/6"],
        ["s*T1", "s*T2", "s*(T1 + T2)"],
        ["0.123*s", "1.7*s", "1.823*s"],
        ["sqrt(2)*s", "sqrt(8)*s", "sqrt(18)*s"],
    ] {
        let singular = format!("[exp(-{a}), exp(-{sum}); 1, exp(-{b})]");
        assert_eq!((det(&singular), matrix(&singular).normal_rank().unwrap()), ("0".into(), 1), "{singular}");
    }
    assert_eq!(det("[exp(s*T), 1; 1, exp(-s*T) + s]"), "s*exp(s*T)");
    assert_refused("1/(exp(-0.4*s)^2 - exp(-0.8*s))".parse::<RationalMatrix>(), "division by zero");
}

#[test]
fn a_value_reaches_into_the_exponents() {
    let fixed = |name, value: &str| {
        let entry = matrix("T*exp(-s*T) - exp(-2*s)").substitute(name, &value.parse::<Number>().unwrap());
        entry.unwrap().det().unwrap().to_string()
    };
    assert_eq!([fixed("T", "2"), fixed("T", "0"), fixed("s", "0")], ["exp(-2*s)", "-exp(-2*s)", "T - 1"]);
    assert_eq!(fixed("s", "3"), "T*exp(-3*T) - exp(-6)");
}

#[test]
fn each_format_prints_an_exponential() {
    let text = "[s, exp(-s*tau); exp(-s*tau), s + 1]";
    assert_eq!(written(text, Format::Text), "s^2 + s - exp(-2*s*tau)\n");
    assert_eq!(written(text, Format::Latex), "s^{2} + s - e^{-2 s \\tau}\n");
    assert!(written(text, Format::Matlab).starts_with("syms s tau\n"));
    let python = written(text, Format::Python);
    assert!(python.contains("tau = sp.Symbol(\"tau\")") && python.contains("sp.exp(-2*s*tau)"), "{python}");
}

#[test]
fn text_and_json_read_back() {
    let text = "[s + exp(-s*T/3), exp(-0.4*s); k*exp(-s*L/v)/(s + exp(-pi*s)), exp(-s*(T + 0.6))]";
    for format in [Format::Text, Format::Json] {
        let back = Reader::new().text(&written(text, format)).unwrap().matrix().unwrap();
        assert_eq!(det(&format!("{} - ({})", back.det().unwrap(), det(text))), "0");
    }
}

#[test]
fn other_exponentials_are_refused() {
    for text in ["exp(-s^2)", "exp(-k)", "exp(-s/(s + 1))", "exp(-1i*s)", "exp(-s*exp(-s))"] {
        assert_refused(text.parse::<RationalMatrix>(), "must be a delay");
    }
}
