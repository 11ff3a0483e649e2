//! Bare matrices of expanded polynomials, which are read in one pass, against the full grammar.

use polydet::read::Reader;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// Plain ones first. The rest are near the edge of what a double or the one pass can hold.
const NUMBERS: &[&str] = &[
    "1",
    "7",
    "0",
    "2.5",
    "0.1",
    "0.0003",
    "1.5e3",
    "2e-3",
    "4E+2",
    "999999999999999",
    "0.123456789012345",
    "1.0e22",
    "1.0e23",
    "1.7e-308",
    "9007199254740993",
    "0.30000000000000004",
    "1.0e400",
    "2e3",
    ".5",
    "5.",
    "007",
];
const FACTORS: &[&str] =
    &["s", "s^2", "k1", "x*y", "y*x^3", "k_p*s**2", "e", "E", "s^0", "s*s", "i", "j*s", "pi", "eps", "D2"];

fn term(numbers: usize, factors: usize) -> impl Strategy<Value = String> {
    (select(&NUMBERS[..numbers]), select(&FACTORS[..factors]), 0..3).prop_map(|(number, factor, form)| {
        match form {
            0 => number.into(),
            1 => factor.into(),
            _ => format!("{number}*{factor}"),
        }
    })
}

fn entry(numbers: usize, factors: usize) -> impl Strategy<Value = String> {
    let signed = (select(&[" + ", " - ", "+", "-"][..]), term(numbers, factors));
    (select(&["", "-"][..]), term(numbers, factors), proptest::option::of(signed)).prop_map(
        |(sign, first, next)| {
            let (operator, second) = next.unwrap_or_default();
            format!("{sign}{first}{operator}{second}")
        },
    )
}

fn matrix() -> impl Strategy<Value = String> {
    let entries = (1..=NUMBERS.len(), 1..=FACTORS.len())
        .prop_flat_map(|(numbers, factors)| proptest::collection::vec(entry(numbers, factors), 4));
    (entries, 0..4).prop_map(|(entries, form)| {
        let [top, bottom] = [&entries[..2], &entries[2..]].map(|row| row.join(", "));
        match form {
            0 => format!("[[{top}], [{bottom}]]"),
            1 => format!("[[{top}],\n [{bottom}],\n]\n"),
            2 => format!("Matrix([[{top}], [{bottom}]])"),
            _ => format!("[{top}; {bottom}]"),
        }
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    /// Parentheses change no value, and leave the text to the full grammar.
    #[test]
    fn a_bare_matrix_reads_as_it_does_in_parentheses(text in matrix()) {
        let read = |text: &str| {
            let document = Reader::new().text(text).ok()?;
            let matrix = document.matrix().ok()?;
            Some((matrix.to_string(), matrix, document.notes().to_vec()))
        };
        prop_assert_eq!(read(&text), read(&format!("({})", text.trim_end())));
    }
}
