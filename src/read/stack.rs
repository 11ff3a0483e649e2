//! Stacks of coefficients, which stand for A₀ + A₁·s + A₂·s² + ….

use std::borrow::Cow;

use super::array::Array;
use crate::error::Result;
use crate::poly::{Budget, Polynomial, RationalFunction};

/// The variable of a stack.
pub(super) const VARIABLE: &str = "s";

/// The power and coefficient of each matrix, where they are named as A0, A1, … are.
pub(super) fn by_names(named: &[(String, Array)]) -> Option<Vec<(u32, &Array)>> {
    let stem = |name: &'_ str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (first, _) = named.iter().find(|(name, _)| stem(name) > 0 && &name[stem(name)..] == "0")?;
    let prefix = &first[..first.len() - 1];
    let mut stack = Vec::new();
    for (name, array) in named {
        match name.strip_prefix(prefix).and_then(|digits| digits.parse().ok()) {
            Some(power) => stack.push((power, array)),
            None if array.entries.len() > 1 => return None,
            None => {}
        }
    }
    // NumPy calls the unnamed arrays of any .npz file arr_0, arr_1, ….
    (stack.len() > 1 && prefix != "arr_").then_some(stack)
}

/// Σ variable^power · coefficient.
pub(super) fn sum_of_powers(stack: &[(u32, &Array)]) -> Result<Array> {
    let first = stack[0].1;
    if let Some((_, odd)) = stack.iter().find(|layer| layer.1.sides().ok() != first.sides().ok()) {
        return Err(first.mismatch("stack", odd));
    }
    let variable = Polynomial::variable(VARIABLE);
    let powers: Vec<RationalFunction> = stack.iter().map(|layer| variable.pow(layer.0).into()).collect();
    let (rows, columns) = first.sides()?;
    Array::from_fn(rows, columns, |i, j| {
        let budget = &mut Budget::new(0);
        let terms =
            stack.iter().zip(&powers).map(|(layer, x)| layer.1.entries[i * columns + j].product(x, budget));
        RationalFunction::sum(terms.collect::<Result<_>>()?, budget)
    })
}

/// The array itself, or the matrix that a stack along the first or last of three axes stands for.
pub(super) fn collapsed(array: Cow<'_, Array>, pages_last: bool) -> Result<Cow<'_, Array>> {
    let (&[a, b, c], false) = (&array.shape[..], array.entries.is_empty()) else {
        return Ok(array);
    };
    let pages_last = pages_last || a == b && b != c;
    let layer = |power: usize| match pages_last {
        true => Array::from_fn(a, b, |i, j| Ok(array.entries[(i * b + j) * c + power].clone())),
        false => Array::from_fn(b, c, |i, j| Ok(array.entries[(power * b + i) * c + j].clone())),
    };
    let layers = (0..if pages_last { c } else { a }).map(layer).collect::<Result<Vec<_>>>()?;
    sum_of_powers(&(0..).zip(&layers).collect::<Vec<_>>()).map(Cow::Owned)
}
