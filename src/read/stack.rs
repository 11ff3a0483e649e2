//! Stacks of coefficients, which stand for A₀ + A₁·s + A₂·s² + ….

use std::borrow::Cow;

use super::array::Array;
use crate::error::Result;
use crate::poly::{Budget, Compact, Layer, Polynomial, RationalFunction};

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
    let (rows, columns) = first.sides()?;
    let layers = stack.iter().rev().map(|&(power, array)| Some(Layer::new(power, array.entries.compact()?)));
    if let Some(layers) = layers.collect::<Option<Vec<_>>>()
        && let Some(sums) = Compact::stack(VARIABLE, rows * columns, &layers, |at| at)
    {
        return Ok(Array { shape: vec![rows, columns], entries: sums.into() });
    }
    let variable = Polynomial::variable(VARIABLE);
    Array::from_fn(rows, columns, |i, j| {
        entry(&variable, stack.iter().rev().map(|layer| (layer.0, &layer.1.entries[i * columns + j])))
    })
}

/// One entry of that sum, from its (power, coefficient) pairs.
#[inline]
fn entry<'a>(
    variable: &Polynomial,
    layers: impl Iterator<Item = (u32, &'a RationalFunction)> + Clone,
) -> Result<RationalFunction> {
    // Numbers are the terms as they stand.
    if let Some(sum) = RationalFunction::from_constants(variable.table(), layers.clone()) {
        return Ok(sum);
    }
    let budget = &mut Budget::new(0);
    let terms = layers.map(|(power, layer)| layer.product(&variable.pow(power).into(), budget));
    RationalFunction::sum(terms.collect::<Result<_>>()?, budget)
}

/// The array itself, or the matrix that a stack along the first or last of three axes stands for.
pub(super) fn collapsed(array: Cow<'_, Array>, pages_last: bool) -> Result<Cow<'_, Array>> {
    let (&[a, b, c], false) = (&array.shape[..], array.entries.is_empty()) else {
        return Ok(array);
    };
    // The strides of a row, a column and a power.
    let ((rows, columns, count), strides) = match pages_last || a == b && b != c {
        true => ((a, b, c), [b * c, c, 1]),
        false => ((b, c, a), [c, 1, b * c]),
    };
    if let Some(all) = array.entries.compact() {
        let layer = |power: usize| Layer { offset: power * strides[2], ..Layer::new(power as u32, all) };
        let layers: Vec<_> = (0..count).rev().map(layer).collect();
        // A row's stride is that of all its columns.
        if let Some(sums) = Compact::stack(VARIABLE, rows * columns, &layers, |at| at * strides[1]) {
            return Ok(Cow::Owned(Array { shape: vec![rows, columns], entries: sums.into() }));
        }
    }
    let variable = Polynomial::variable(VARIABLE);
    let sum = |i: usize, j: usize| {
        let layer = |power: usize| {
            (power as u32, &array.entries[i * strides[0] + j * strides[1] + power * strides[2]])
        };
        entry(&variable, (0..count).rev().map(layer))
    };
    Array::from_fn(rows, columns, sum).map(Cow::Owned)
}
