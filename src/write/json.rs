//! Polynomials as JSON, streamed.

use std::io::{self, Write};

use super::expression::in_runs;
use super::names::quoted;
use super::numeral::push_power;
use crate::poly::{BoundedPolynomial, Term};

/// Rises only when a field changes its meaning; new fields may come at any time.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// Opens the outermost object.
pub(super) fn begin(out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"format_version\": {FORMAT_VERSION}")
}

/// The fields of a polynomial, without the braces around them.
pub(super) fn polynomial_fields(out: &mut dyn Write, polynomial: &BoundedPolynomial) -> io::Result<()> {
    let names: Vec<_> = polynomial.variables().iter().map(|name| quoted(name)).collect();
    write!(out, "\"variables\": [{}], \"terms\": [", names.join(", "))?;
    let terms = (polynomial.terms().len(), |at| polynomial.term(at));
    let mut skipped = ",".len();
    let take = |run: &str| out.write_all(&run.as_bytes()[std::mem::take(&mut skipped)..]);
    in_runs(terms, |text, term| push_term(text, polynomial, term), take)?;
    out.write_all(b"]")
}

pub(super) fn polynomial(out: &mut dyn Write, polynomial: &BoundedPolynomial) -> io::Result<()> {
    out.write_all(b"{")?;
    polynomial_fields(out, polynomial)?;
    out.write_all(b"}")
}

fn push_term(text: &mut String, polynomial: &BoundedPolynomial, term: &Term) {
    *text += ",\n  {\"powers\": [";
    for (index, &power) in term.powers().iter().enumerate() {
        if index > 0 {
            *text += ", ";
        }
        push_power(text, power.into());
    }
    *text += "], \"coefficient\": \"";
    let coefficient = term.coefficient();
    if let Some((negative, push_digits)) = coefficient.plain_integer() {
        // An integer is its own exact value, so its digits are copied.
        let start = text.len();
        text.extend(negative.then_some('-'));
        push_digits(text);
        let digits = start..text.len();
        *text += "\", \"error\": \"0\", \"exact\": \"";
        text.extend_from_within(digits);
        return *text += "\"}";
    }
    let (digits, push_fraction) = coefficient.as_decimal(polynomial.significant()).unzip();
    let digits = digits.unwrap_or_else(|| polynomial.digits(coefficient));
    *text += &digits.real;
    if let Some(imaginary) = &digits.imaginary {
        text.extend(["\", \"imaginary\": \"", imaginary]);
    }
    text.extend(["\", \"error\": \"", &digits.error]);
    if let Some(push_fraction) = push_fraction {
        *text += "\", \"exact\": \"";
        push_fraction(text);
    } else if let Some((re, im)) = coefficient.exact().and_then(|number| number.as_complex_rational()) {
        *text += &format!("\", \"exact\": \"{re}");
        text.extend((!im.is_zero()).then(|| format!("\", \"exact_imaginary\": \"{im}")));
    }
    *text += "\"}";
}
