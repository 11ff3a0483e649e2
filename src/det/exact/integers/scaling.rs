//! Scaling by powers of two, so that the number of primes follows the answer and not the worst
//! exponent of each row. It serves matrices of doubles, whose entries are 53 bits at many exponents.

use std::ops::Range;
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::matrix::IntegerMatrix;
use super::polynomial::IntegerPolynomial;
use super::size::{Bits, longest};
use crate::degree::{Assignment, Cell, Pattern};
use crate::poly::Monomial;

/// Scaling is tried where A has this order, and its rows have this many bits on average.
const LEAST_ORDER: usize = 8;
const LEAST_BITS_A_ROW: f64 = 40.0;
/// The search for a variable's scale starts with this step, in bits. It takes so many variables.
const FIRST_STEP: i64 = 512;
const MOST_AXES: usize = 8;

/// A matrix in the variables x/2^shift, with the common twos of its products taken out.
pub struct Scaled {
    pub matrix: Arc<IntegerMatrix>,
    pub bits: Bits,
    /// For each axis, or none where all are 0.
    shifts: Vec<i64>,
}

impl Scaled {
    /// The matrix as it is, unless scaling shortens the bound.
    pub fn new(matrix: &Arc<IntegerMatrix>) -> Self {
        let plain = Self { matrix: matrix.clone(), bits: Bits::of(matrix), shifts: Vec::new() };
        if matrix.order < LEAST_ORDER || plain.bits.proven < LEAST_BITS_A_ROW * matrix.order as f64 {
            return plain;
        }
        Self::by_twos(matrix).filter(|scaled| scaled.bits.proven < plain.bits.proven).unwrap_or(plain)
    }

    fn by_twos(matrix: &IntegerMatrix) -> Option<Self> {
        let pattern = &matrix.pattern;
        let mut shifts = variable_shifts(matrix);
        let gains = pattern.weights(|monomial| shift_of(monomial, &shifts));
        let gain = |term: usize| gains[pattern.terms[term] as usize];
        // Every product of the determinant has at least the twos of the assignment with fewest.
        // That assignment's prices share them out among the rows and columns, leaving integers.
        let fewest_twos =
            |cell: &Cell| cell.terms().map(|term| twos(&matrix.integers[term]) + gain(term)).min();
        let (rows, columns) = prices(pattern, matrix.order, |cell| -fewest_twos(cell).unwrap_or(0))?;
        let mut integers = Vec::with_capacity(matrix.integers.len());
        for cell in pattern.cells.iter() {
            let shift = rows[cell.row()] + columns[cell.column()];
            integers.extend(cell.terms().map(|term| match shift + gain(term) {
                up @ 0.. => &matrix.integers[term] << up as usize,
                down => &matrix.integers[term] >> down.unsigned_abs() as usize,
            }));
        }
        let mut scaled = matrix.with_terms(pattern.clone(), integers, matrix.roots.clone());
        for (scales, prices) in [(&mut scaled.row_scales, rows), (&mut scaled.column_scales, columns)] {
            scales.iter_mut().zip(prices).for_each(|(scale, price)| *scale *= two_to(-price));
        }
        // The prices of the longest assignment are weights under which no column stands out.
        let weights = prices(pattern, matrix.order, |cell| longest(&scaled.integers[cell.terms()]))?.1;
        let (even, weighted) = (Bits::of(&scaled), Bits::weighted(&scaled, &weights));
        if shifts.iter().all(|&shift| shift == 0) {
            shifts.clear();
        }
        Some(Self {
            matrix: Arc::new(scaled),
            bits: if even.proven < weighted.proven { even } else { weighted },
            shifts,
        })
    }

    /// A determinant of the scaled matrix, in the old variables.
    pub fn restore(&self, mut polynomial: IntegerPolynomial) -> IntegerPolynomial {
        if self.shifts.is_empty() {
            return polynomial;
        }
        let gain =
            |powers: &[u32]| powers.iter().zip(&self.shifts).map(|(&p, shift)| i64::from(p) * shift).sum();
        let gains: Vec<i64> = polynomial.powers.chunks_exact(polynomial.axes).map(gain).collect();
        let most = gains.iter().copied().max().unwrap_or(0);
        polynomial
            .integers
            .iter_mut()
            .zip(gains)
            .for_each(|(integer, gain)| *integer <<= (most - gain) as usize);
        polynomial.scale *= two_to(-most);
        polynomial
    }
}

fn twos(integer: &IBig) -> i64 {
    integer.trailing_zeros().unwrap_or(0) as i64
}

fn two_to(power: i64) -> RBig {
    let size = UBig::ONE << power.unsigned_abs() as usize;
    if power >= 0 { size.into() } else { RBig::from_parts(IBig::ONE, size) }
}

fn shift_of(monomial: &Monomial, shifts: &[i64]) -> i64 {
    monomial.factors().map(|(axis, power)| i64::from(power) * shifts[axis]).sum()
}

/// Prices of rows and columns with weight(i, j) ≤ rows[i] + columns[j] in every cell, whose sum over
/// A is least. `None` where det A is zero by structure.
fn prices(pattern: &Pattern, order: usize, weight: impl Fn(&Cell) -> i64) -> Option<(Vec<i64>, Vec<i64>)> {
    let is_inner = |cell: &&Cell| cell.row() < order && cell.column() < order;
    let cells: Vec<Cell> = pattern.cells.iter().filter(is_inner).cloned().collect();
    let weights: Vec<i64> = cells.iter().map(&weight).collect();
    let inner = Pattern { rows: order, columns: order, cells: cells.into(), ..Pattern::default() };
    let Assignment { row_prices: mut rows, column_prices: mut columns, .. } =
        Assignment::best(&inner, &weights)?;
    // The border's columns are priced by B, and then its rows by C and D.
    let (mut outer_columns, mut outer_rows) =
        (vec![None; pattern.columns - order], vec![None; pattern.rows - order]);
    for cell in pattern.cells.iter().filter(|cell| cell.row() < order && cell.column() >= order) {
        let price = &mut outer_columns[cell.column() - order];
        *price = Some(weight(cell) - rows[cell.row()]).max(*price);
    }
    columns.extend(outer_columns.into_iter().map(Option::unwrap_or_default));
    for cell in pattern.cells.iter().filter(|cell| cell.row() >= order) {
        let price = &mut outer_rows[cell.row() - order];
        *price = Some(weight(cell) - columns[cell.column()]).max(*price);
    }
    rows.extend(outer_rows.into_iter().map(Option::unwrap_or_default));
    Some((rows, columns))
}

/// A heuristic: the shifts that make the sum of the rows' spans least, where a row's span is from
/// the lowest bit of any of its terms to the highest. That sum is convex, so a descent finds them.
fn variable_shifts(matrix: &IntegerMatrix) -> Vec<i64> {
    let pattern = &matrix.pattern;
    let mut shifts = vec![0; pattern.axes];
    // For each row of A, the bits that each of its monomials spans.
    let (mut rows, mut places) = (Vec::new(), vec![(usize::MAX, 0); pattern.monomials.len()]);
    for cells in
        pattern.cells.chunk_by(|a, b| a.row() == b.row()).filter(|cells| cells[0].row() < matrix.order)
    {
        let mut spans = Vec::<(usize, Range<i64>)>::new();
        for term in cells.iter().filter(|cell| cell.column() < matrix.order).flat_map(|cell| cell.terms()) {
            let (monomial, integer) = (pattern.terms[term] as usize, &matrix.integers[term]);
            let own = twos(integer)..integer.bit_len() as i64;
            if places[monomial].0 != rows.len() {
                places[monomial] = (rows.len(), spans.len());
                spans.push((monomial, own.clone()));
            }
            let span = &mut spans[places[monomial].1].1;
            *span = span.start.min(own.start)..span.end.max(own.end);
        }
        rows.push(spans);
    }
    let total = |shifts: &[i64]| -> i64 {
        let gains = pattern.weights(|monomial| shift_of(monomial, shifts));
        let span = |row: &Vec<(usize, Range<i64>)>| {
            let top = row.iter().map(|(monomial, span)| span.end + gains[*monomial]).max();
            Some(top? - row.iter().map(|(monomial, span)| span.start + gains[*monomial]).min()?)
        };
        rows.iter().filter_map(span).sum()
    };
    let mut least = total(&shifts);
    for axis in (0..pattern.axes).filter(|&axis| !matrix.is_root(axis)).take(MOST_AXES) {
        for step in std::iter::successors(Some(FIRST_STEP), |&step| (step > 1).then_some(step / 2)) {
            for step in [step, -step] {
                shifts[axis] += step;
                match total(&shifts) {
                    sum if sum < least => least = sum,
                    _ => shifts[axis] -= step,
                }
            }
        }
    }
    shifts
}
