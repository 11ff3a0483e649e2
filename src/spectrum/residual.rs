//! The accurate residuals R = P(λ)x of all modes, and the matrix B = EX of their states.
//!
//! The states are taken to be exactly λᵏxⱼ. So only the pencil's first rows have a residual, and
//! (sE − A)X = B(sI − Λ) + R.

use num_complex::Complex64;
use rayon::prelude::*;

use super::accurate::{HALF, Panel, vectorised};
use super::attempt::{Attempt, TINY, require_in_range};
use super::delicate;
use super::dense::Scalar;
use super::modes::{Mode, Modes};
use super::pencil::Pencil;
use super::solve::Enclosure;
use super::twofold::{modulus, size};
use crate::number::ROUNDOFF;

/// One column of B and of R, each with its radii.
struct Column<'a, T> {
    states: (&'a mut [T], &'a mut [f64]),
    residual: (&'a mut [T], &'a mut [f64]),
}

/// Where a mode goes: in real form, a pair's imaginary parts take the column of its conjugate.
type Places<'a, T> = (Column<'a, T>, Option<Column<'a, T>>);

/// (B, R). The type is real just where the modes are in real form.
pub(super) fn residuals<T: Scalar>(
    pencil: &Pencil,
    modes: &Modes,
    tick: &(dyn Fn() -> crate::Result<()> + Sync),
) -> Attempt<(Enclosure<T>, Enclosure<T>)> {
    // With λᵏ and x in range, what underflows in a product stays under the floor of the bounds.
    for mode in &modes.listed {
        let largest = mode.vector.iter().map(|x| size(x.high)).sum::<f64>() + 1.0;
        require_in_range((modulus(mode.value.high).powi(pencil.highest_degree() as i32) + 1.0) * largest)?;
    }
    let count = modes.count();
    let (mut b, mut r) = (Enclosure::<T>::zeros(count, count), Enclosure::<T>::zeros(pencil.order(), count));
    let pairs = columns_of(&mut b).zip(columns_of(&mut r));
    let mut columns: Vec<_> = pairs.map(|(states, residual)| Column { states, residual }).collect();
    let mut conjugates = columns.split_off(modes.listed.len()).into_iter();
    let mut places: Vec<Places<T>> = columns.into_iter().map(|column| (column, conjugates.next())).collect();
    let panel_rows = pencil.starts[pencil.order()] * if pencil.is_real { 1 } else { 2 };
    places.par_chunks_mut(HALF).zip(modes.listed.par_chunks(HALF)).try_for_each_init(
        || Panel::new(panel_rows),
        |panel, (places, modes)| {
            vectorised(
                #[inline(always)]
                || fill(pencil, modes, panel, places),
            );
            multiply(pencil, panel, places);
            tick()
        },
    )?;
    let marked: Vec<_> = places.iter_mut().zip(&modes.listed).filter(|pair| pair.1.is_delicate).collect();
    marked.into_par_iter().try_for_each(|(places, mode)| {
        let exact = delicate::residual(pencil, mode).into_iter().enumerate();
        exact.for_each(|(row, value)| store(places, true, row, value, TINY));
        tick()
    })?;
    Ok((b, r))
}

fn columns_of<T: Scalar>(matrix: &mut Enclosure<T>) -> impl Iterator<Item = (&mut [T], &mut [f64])> {
    let pairs = matrix.centre.col_iter_mut().zip(matrix.radius.col_iter_mut());
    let slices = pairs.map(|(a, b)| a.try_as_col_major_mut().zip(b.try_as_col_major_mut()));
    slices.flatten().map(|(a, b)| (a.as_slice_mut(), b.as_slice_mut()))
}

/// Stores a value that was rounded to doubles from one with this error.
#[inline(always)]
fn store<T: Scalar>(places: &mut Places<T>, is_residual: bool, row: usize, value: Complex64, error: f64) {
    let radius = error + 2.0 * ROUNDOFF * size(value);
    let put = |column: &mut Column<T>, value: Complex64| {
        let (centres, radii) = if is_residual { &mut column.residual } else { &mut column.states };
        (centres[row], radii[row]) = (T::of(value), radius);
    };
    put(&mut places.0, value);
    if let Some(conjugate) = &mut places.1 {
        put(conjugate, value.im.into());
    }
}

/// Puts each λᵏxⱼ in the panel, and the lower states in B.
#[inline(always)]
fn fill<T: Scalar>(pencil: &Pencil, modes: &[Mode], panel: &mut Panel, places: &mut [Places<T>]) {
    let turned = pencil.starts[pencil.order()];
    for (column, &degree) in pencil.degrees.iter().enumerate() {
        let start = pencil.starts[column];
        for (lane, (mode, places)) in modes.iter().zip(&mut *places).enumerate() {
            let mut state = mode.vector[column];
            for power in 0..degree {
                panel.set(start + power, lane, state);
                if power + 1 < degree {
                    store(places, false, pencil.state(column, power), state.high, TINY);
                }
                state = state * mode.value;
            }
            panel.set(start + degree, lane, state);
        }
        if !pencil.is_real {
            (start..=start + degree).for_each(|row| panel.turn(row, turned + row));
        }
    }
}

/// Fills the first rows of B, and R.
fn multiply<T: Scalar>(pencil: &Pencil, panel: &Panel, places: &mut [Places<T>]) {
    let input_error = pencil.input_error();
    for (is_residual, rows) in [(false, &pencil.leading_rows), (true, &pencil.rows)] {
        for (row, terms) in rows.iter().enumerate() {
            let sums = panel.combine(terms, input_error);
            for (lane, places) in places.iter_mut().enumerate() {
                let (sum, error) = sums.complex(lane);
                store(places, is_residual, row, sum.high, error);
            }
        }
    }
}
