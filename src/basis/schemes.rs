//! The floating-point schemes that turn values at nodes into monomial coefficients.

use super::leja;
use crate::number::{ROUNDOFF, Wide, WideComplex};

/// The rows of the paper's T: row i is the convolution of all (−xₖ, 1) but the ith, over ∏ (xᵢ − xₖ).
pub(super) fn lagrange_rows(nodes: &[WideComplex]) -> Vec<Vec<WideComplex>> {
    let mut rows = vec![Vec::new(); nodes.len()];
    leave_each_out(vec![WideComplex::ONE], &leja::order(nodes), nodes, &mut rows);
    rows
}

/// Fills the rows of `inside`, given the convolution of all other factors. Halving shares the work.
fn leave_each_out(
    outside: Vec<WideComplex>,
    inside: &[usize],
    nodes: &[WideComplex],
    rows: &mut [Vec<WideComplex>],
) {
    if let [i] = *inside {
        let others = (0..nodes.len()).filter(|&k| k != i);
        let slope = others.fold(WideComplex::ONE, |product, k| product * (nodes[i] - nodes[k]));
        rows[i] = outside.into_iter().map(|coefficient| coefficient / slope).collect();
        return;
    }
    let (first, second) = inside.split_at(inside.len() / 2);
    for (kept, convolved) in [(first, second), (second, first)] {
        let mut product = outside.clone();
        for &k in convolved {
            product.insert(0, WideComplex::ZERO);
            subtract_shifted(&mut product, nodes[k]);
        }
        leave_each_out(product, kept, nodes, rows);
    }
}

/// From c + x·p(x), lowest power first, to c + (x − node)·p(x).
fn subtract_shifted(coefficients: &mut [WideComplex], node: WideComplex) {
    for j in 1..coefficients.len() {
        coefficients[j - 1] = coefficients[j - 1] - node * coefficients[j];
    }
}

/// Tᵀ f.
pub(super) fn combine_rows(rows: &[Vec<WideComplex>], values: &[WideComplex]) -> Vec<WideComplex> {
    let mut sums = vec![WideComplex::ZERO; rows.len()];
    for (row, &value) in rows.iter().zip(values) {
        sums.iter_mut().zip(row).for_each(|(sum, &entry)| *sum = *sum + entry * value);
    }
    sums
}

/// The Vandermonde matrix, factored with partial pivoting.
pub(super) struct Vandermonde {
    /// Each row of L and U together, with the node that it came from.
    rows: Vec<(usize, Vec<WideComplex>)>,
}

impl Vandermonde {
    pub fn new(nodes: &[WideComplex]) -> Self {
        let n = nodes.len();
        let powers = |&x: &WideComplex| {
            std::iter::successors(Some(WideComplex::ONE), |&power| Some(power * x)).take(n).collect()
        };
        let mut rows: Vec<(usize, Vec<WideComplex>)> = nodes.iter().map(powers).enumerate().collect();
        for k in 0..n {
            let largest =
                (k..n).fold(k, |best, i| if rows[i].1[k].abs() > rows[best].1[k].abs() { i } else { best });
            rows.swap(k, largest);
            let (done, rest) = rows.split_at_mut(k + 1);
            if done[k].1[k] == WideComplex::ZERO {
                // Rounding has made V singular. A pivot of the size of that rounding lets the solve finish.
                let above = done.iter().fold(Wide::ZERO, |most, (_, row)| most.max(row[k].abs()));
                done[k].1[k] = WideComplex::real(above * Wide::from(ROUNDOFF));
            }
            let pivot = &done[k].1;
            for (_, row) in rest {
                let multiplier = row[k] / pivot[k];
                row[k] = multiplier;
                row.iter_mut()
                    .zip(pivot)
                    .skip(k + 1)
                    .for_each(|(entry, &above)| *entry = *entry - multiplier * above);
            }
        }
        Self { rows }
    }

    /// The a with V a = f.
    pub fn solve(&self, values: &[WideComplex]) -> Vec<WideComplex> {
        let less = |start: WideComplex, a: &[WideComplex], b: &[WideComplex]| {
            a.iter().zip(b).fold(start, |rest, (&a, &b)| rest - a * b)
        };
        let mut solution = Vec::with_capacity(values.len());
        for (node, row) in &self.rows {
            solution.push(less(values[*node], row, &solution));
        }
        for (k, (_, row)) in self.rows.iter().enumerate().rev() {
            solution[k] = less(solution[k], &row[k + 1..], &solution[k + 1..]) / row[k];
        }
        solution
    }
}

/// Divided differences of the values, then Newton to monomial, with the nodes taken in `order`.
pub(super) fn newton(nodes: &[WideComplex], order: &[usize], values: &[WideComplex]) -> Vec<WideComplex> {
    let mut table: Vec<WideComplex> = order.iter().map(|&k| values[k]).collect();
    for level in 1..table.len() {
        for i in (level..table.len()).rev() {
            table[i] = (table[i] - table[i - 1]) / (nodes[order[i]] - nodes[order[i - level]]);
        }
    }
    for (level, &k) in order.iter().enumerate().rev() {
        subtract_shifted(&mut table[level..], nodes[k]);
    }
    table
}
