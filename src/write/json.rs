//! Polynomials as JSON, streamed.

use std::fmt::Write as _;
use std::io::{self, Write};

use rayon::prelude::*;

use super::expression::TERMS_PER_TASK;
use super::names::quoted;
use crate::poly::{BoundedPolynomial, Term};

/// Rises only when a field changes its meaning; new fields may come at any time.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// Opens the outermost object.
pub(super) fn begin(out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"format_version\": {FORMAT_VERSION}")
}

/// The fields of a polynomial, without the braces around them.
pub(super) fn polynomial_fields(out: &mut dyn Write, polynomial: &BoundedPolynomial) -> io::Result<()> {
    const TASKS_AT_ONCE: usize = 8;
    let names: Vec<_> = polynomial.variables().iter().map(|name| quoted(name)).collect();
    write!(out, "\"variables\": [{}], \"terms\": [", names.join(", "))?;
    let terms: Vec<_> = polynomial.terms().collect();
    let spell = |terms: &[Term]| {
        let mut text = String::new();
        terms.iter().for_each(|term| push_term(&mut text, polynomial, term));
        text
    };
    let mut skipped = ",".len();
    for batch in terms.chunks(TERMS_PER_TASK * TASKS_AT_ONCE) {
        for text in batch.par_chunks(TERMS_PER_TASK).map(spell).collect::<Vec<_>>() {
            out.write_all(&text.as_bytes()[std::mem::take(&mut skipped)..])?;
        }
    }
    out.write_all(b"]")
}

pub(super) fn polynomial(out: &mut dyn Write, polynomial: &BoundedPolynomial) -> io::Result<()> {
    out.write_all(b"{")?;
    polynomial_fields(out, polynomial)?;
    out.write_all(b"}")
}

/// The fields of a term after its powers, in the order of [`TERM_FIELDS`].
fn term_fields(polynomial: &BoundedPolynomial, term: &Term) -> [Option<String>; 5] {
    let digits = polynomial.digits(term.coefficient());
    let whole = digits.error == "0" && digits.imaginary.is_none() && !digits.real.contains(['.', 'e']);
    let (exact, exact_imaginary) = if whole && term.coefficient().is_exact() {
        (Some(digits.real.clone()), None)
    } else if let Some(number) = term.coefficient().exact() {
        match (
            number.as_rational(),
            number.as_rational().is_none().then(|| number.as_complex_rational()).flatten(),
        ) {
            (Some(real), _) => (Some(real.to_string()), None),
            (_, Some((re, im))) => (Some(re.to_string()), Some(im.to_string())),
            _ => (None, None),
        }
    } else {
        (None, None)
    };
    [Some(digits.real), digits.imaginary, Some(digits.error), exact, exact_imaginary]
}

pub(super) const TERM_FIELDS: [&str; 5] = ["coefficient", "imaginary", "error", "exact", "exact_imaginary"];

fn push_term(text: &mut String, polynomial: &BoundedPolynomial, term: &Term) {
    *text += ",\n  {\"powers\": [";
    for (index, &power) in term.powers().iter().enumerate() {
        *text += if index > 0 { ", " } else { "" };
        match char::from_digit(power, 10) {
            Some(digit) => text.push(digit),
            None => write!(text, "{power}").expect("a String takes any text"),
        }
    }
    text.push(']');
    for (name, value) in TERM_FIELDS.iter().zip(term_fields(polynomial, term)) {
        if let Some(value) = value {
            text.extend([", \"", name, "\": \"", &value, "\""]);
        }
    }
    text.push('}');
}
