//! Systems among saved variables: Octave's `ss` and `tf` objects, and matrices named A to E.

use super::value::{Fields, Value};
use crate::error::{Error, Result};
use crate::poly::{Budget, Polynomial, RationalFunction};
use crate::read::Document;
use crate::read::array::Array;
use crate::read::meaning::{Meaning, Role, Sampling};

/// Whether a state-space model has a matrix of this name.
pub(super) fn is_state_space_name(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'E' | b'a'..=b'e'])
}

fn seconds(array: &Array) -> Option<f64> {
    let [only] = &array.entries[..] else { return None };
    Some(only.as_constant()?.to_complex().re)
}

/// The name and value of a sample time that lies beside a state matrix.
pub(super) fn sample_time(named: &[(String, Array)]) -> Option<(&str, f64)> {
    named.iter().find(|known| known.0.eq_ignore_ascii_case("a"))?;
    let is_time = |name: &str| ["dt", "ts", "tsam", "sample_time"].contains(&&*name.to_ascii_lowercase());
    named.iter().filter(|known| is_time(&known.0)).find_map(|(name, array)| Some((&**name, seconds(array)?)))
}

/// Stands B, C and D upright where they were saved with one axis, and only a column fits A.
pub(super) fn orient_vectors(named: &mut [(String, Array)]) {
    let place = |named: &[(String, Array)], name: &str| {
        let exact = named.iter().position(|known| known.0 == name);
        exact.or_else(|| named.iter().position(|known| known.0.eq_ignore_ascii_case(name)))
    };
    let sides = |named: &[(String, Array)], name| named[place(named, name)?].1.sides().ok();
    let Some((states, _)) = sides(named, "A").filter(|(rows, columns)| rows == columns) else { return };
    for name in ["B", "C", "D"] {
        let Some(at) = place(named, name) else { continue };
        let [length] = named[at].1.shape[..] else { continue };
        let is_column = match name {
            "B" => length == states,
            "C" => states == 1,
            _ => {
                sides(named, "B").is_some_and(|b| b.1 == 1)
                    && sides(named, "C").is_some_and(|c| c.0 == length)
            }
        };
        if is_column {
            named[at].1.shape.push(1);
        }
    }
}

fn take(fields: &mut Fields<Array>, name: &str) -> Option<Value<Array>> {
    Some(fields.swap_remove(fields.iter().position(|field| field.0 == name)?).1)
}

fn unknown_layout() -> Error {
    Error::input("this object is not laid out as Octave's are; save [A, B, C, D] = ssdata(sys)")
}

fn array(fields: &mut Fields<Array>, name: &str) -> Result<Array> {
    match take(fields, name) {
        Some(Value::Array(array)) => Ok(array),
        Some(Value::Spoilt(error)) => Err(error.within(name)),
        Some(Value::Other(what)) => Err(Error::input(format!("its `{name}` is {what}"))),
        _ => Err(unknown_layout()),
    }
}

/// The system that an `ss` or `tf` object of Octave's control package holds.
pub(super) fn from_object(class: &str, mut fields: Fields<Array>) -> Result<Document> {
    let Some(Value::Record(_, mut common)) = take(&mut fields, "lti") else { return Err(unknown_layout()) };
    let is_delay = |(name, value): &(String, Value<Array>)| {
        let is_zero = matches!(value, Value::Array(array) if array.entries.iter().all(|entry| entry.numerator.is_zero()));
        name.to_ascii_lowercase().contains("delay") && !is_zero
    };
    if fields.iter().chain(&common).any(is_delay) {
        return Err(Error::input("this object has a delay; type the system with exp(-s*T)"));
    }
    // Octave gives a static gain the sample time −2.
    let period = seconds(&array(&mut common, "tsam")?).ok_or_else(unknown_layout)?;
    let sampling = (period != -2.0).then(|| Sampling::of(period));
    let variable = if period == 0.0 || period == -2.0 { "s" } else { "z" };
    let (mut document, role) = if class == "tf" {
        (transfer_matrix(&mut fields, variable)?.into(), Role::Transfer)
    } else {
        let matrix = |name: &str| Ok((name.to_uppercase(), array(&mut fields, name)?));
        let mut named = ["a", "b", "c", "d", "e"].into_iter().map(matrix).collect::<Result<Vec<_>>>()?;
        if named[0].1.entries.is_empty() {
            (named.swap_remove(3).1.into(), Role::Transfer)
        } else {
            named.retain(|matrix| !matrix.1.entries.is_empty());
            (Document { named, ..Document::default() }, Role::StateSpace)
        }
    };
    document.meaning = Meaning { role, sampling, variable: Some(variable.into()), ..Meaning::default() };
    Ok(document)
}

/// From the cell arrays `num` and `den`, whose items hold coefficients with the highest power first.
fn transfer_matrix(fields: &mut Fields<Array>, variable: &str) -> Result<Array> {
    let (variable, budget) = (Polynomial::variable(variable), &mut Budget::new(0));
    let mut polynomials = |name: &str| {
        let Some(Value::Cells(shape, items)) = take(fields, name) else { return Err(unknown_layout()) };
        let polynomial = |item| {
            let Value::Record(_, mut fields) = item else { return Err(unknown_layout()) };
            let term =
                |(entry, power): (&RationalFunction, u32)| entry.product(&variable.pow(power).into(), budget);
            let terms =
                array(&mut fields, "poly")?.entries.iter().rev().zip(0..).map(term).collect::<Result<_>>()?;
            RationalFunction::sum(terms, budget)
        };
        Ok((shape, items.into_iter().map(polynomial).collect::<Result<Vec<_>>>()?))
    };
    let ((shape, above), (same, below)) = (polynomials("num")?, polynomials("den")?);
    let (&[rows, columns], true) = (&shape[..], shape == same) else { return Err(unknown_layout()) };
    Array::from_fn(rows, columns, |i, j| {
        above[j * rows + i].product(&below[j * rows + i].reciprocal(&[], budget)?, budget)
    })
}
