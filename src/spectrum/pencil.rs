//! A block in doubles, scaled and with an invertible leading matrix, as its companion pencil sE − A.
//!
//! Column j of degree d has the states xⱼ, sxⱼ, …, sᵈ⁻¹xⱼ. The highest states of all columns come
//! first, and their rows of the pencil are those of the block. Each other row says that a state
//! times s is the next one.

use num_complex::Complex64;

use super::accurate::Term;
use super::block::{Block, Entry};
use super::dense::{Lu, Mat, Scalar};
use super::scaling::Scales;
use super::shape::Shape;
use super::twofold::{TWOFOLD_ERROR, Twofold};

pub(super) struct Pencil {
    /// The block's variable is 2^exponent times the pencil's.
    pub exponent: i64,
    pub is_real: bool,
    /// Whether every term is a double that was not rounded.
    pub is_exact: bool,
    /// The roots that the factors s − c add.
    pub added_roots: Vec<f64>,
    /// The degree of each column, 1 at least.
    pub degrees: Vec<usize>,
    /// Row starts[j] + k of a panel holds λᵏxⱼ. The last entry counts those rows, and i times each comes as many later.
    pub starts: Vec<usize>,
    /// The terms of each row of P(λ)x.
    pub rows: Vec<Vec<Term>>,
    /// The terms of each of the first rows of Ex.
    pub leading_rows: Vec<Vec<Term>>,
}

impl Pencil {
    pub fn new(block: &Block, shape: &Shape) -> Self {
        let (n, exponent) = (block.order(), typical_exponent(block, shape));
        let split = |entry: &Entry| {
            let (mantissa, own) = Twofold::split(entry.number);
            (mantissa, own + exponent * shape.power(entry))
        };
        let size = |entry: Entry| {
            (entry.row, entry.column, entry.number.exponent() + exponent * shape.power(&entry))
        };
        let scales = Scales::new(n, block.entries().map(size));
        let mut added_roots = Vec::new();
        let mut factors = |count: i64| (0..count).map(|_| add_root(&mut added_roots)).collect::<Vec<_>>();
        let row_roots: Vec<_> = shape.row_factors.iter().map(|&count| factors(count)).collect();
        let column_roots: Vec<_> = shape.column_degrees.iter().map(|&d| factors((d == 0).into())).collect();
        let degrees: Vec<usize> = shape.column_degrees.iter().map(|&d| d.max(1) as usize).collect();
        let mut starts = vec![0];
        degrees.iter().for_each(|degree| starts.push(starts[starts.len() - 1] + degree + 1));

        let mut rows: Vec<_> = (0..n).map(|i| Vec::with_capacity(block.pattern.row(i).len() + 1)).collect();
        let (mut leading_rows, mut coefficients) = (vec![Vec::new(); n], Vec::new());
        block.entries().for_each(|entry| {
            let Entry { row, column, .. } = entry;
            coefficients.clear();
            coefficients.push(scales.apply(row, column, split(&entry)));
            for &root in row_roots[row].iter().chain(&column_roots[column]) {
                multiply_by_factor(&mut coefficients, root);
            }
            for (power, &coefficient) in (shape.power(&entry) as usize..).zip(&coefficients) {
                let at = starts[column] + power;
                rows[row].extend(Term::parts(coefficient, at, starts[n] + at));
                if power == degrees[column] {
                    leading_rows[row].extend(Term::parts(coefficient, at - 1, starts[n] + at - 1));
                }
            }
        });
        let is_exact = added_roots.is_empty() && block.numbers.iter().all(|x| x.as_doubles().is_some());
        Self { exponent, is_real: block.is_real, is_exact, added_roots, degrees, starts, rows, leading_rows }
    }

    pub fn order(&self) -> usize {
        self.degrees.len()
    }

    pub fn states(&self) -> usize {
        self.starts[self.order()] - self.order()
    }

    pub fn highest_degree(&self) -> usize {
        self.degrees.iter().copied().max().unwrap_or(1)
    }

    /// The index of the state sᵖᵒʷᵉʳ·x of a column.
    #[inline(always)]
    pub fn state(&self, column: usize, power: usize) -> usize {
        match power + 1 == self.degrees[column] {
            true => column,
            false => self.order() + self.starts[column] - 2 * column + power,
        }
    }

    /// The relative error of a term times a row of a panel: a conversion, then for each degree a
    /// product with λ, and a product and a sum for a factor s − c.
    pub fn input_error(&self) -> f64 {
        (3 * self.highest_degree() + 2) as f64 * TWOFOLD_ERROR
    }

    /// E⁻¹A, roughly.
    pub fn companion<T: Scalar>(&self) -> Mat<T> {
        let (n, states) = (self.order(), self.states());
        let places = (0..n).flat_map(|j| (0..=self.degrees[j]).map(move |power| (j, power)));
        let places: Vec<_> = places.collect();
        let (mut leading, mut lower) = (Mat::<T>::zeros(n, n), Mat::<T>::zeros(n, states));
        for (i, terms) in self.rows.iter().enumerate() {
            for term in terms {
                let (at, value) = match (term.row as usize).checked_sub(places.len()) {
                    None => (term.row as usize, Complex64::new(term.high, 0.0)),
                    Some(at) => (at, Complex64::new(0.0, term.high)),
                };
                let (entry, value) = match places[at] {
                    (j, power) if power == self.degrees[j] => (&mut leading[(i, j)], value),
                    (j, power) => (&mut lower[(i, self.state(j, power))], -value),
                };
                *entry = T::of(entry.complex() + value);
            }
        }
        let is_own = |i: usize, term: &Term| places[term.row as usize % places.len()].0 == i;
        if self.leading_rows.iter().enumerate().all(|(i, terms)| terms.iter().all(|term| is_own(i, term))) {
            let inverses: Vec<_> = (0..n).map(|i| leading[(i, i)].complex().finv()).collect();
            for j in 0..states {
                let pairs = lower.col_as_slice_mut(j).iter_mut().zip(&inverses);
                pairs.for_each(|(entry, inverse)| *entry = T::of(entry.complex() * inverse));
            }
        } else {
            lower = Lu::new(leading).solve(&lower);
        }
        lower.resize_with(states, states, |_, _| T::of(Complex64::ZERO));
        for &(j, power) in places.iter().filter(|&&(j, power)| power + 1 < self.degrees[j]) {
            lower[(self.state(j, power), self.state(j, power + 1))] = T::of(Complex64::ONE);
        }
        lower
    }
}

/// About log₂ of the geometric mean of the roots, from the sizes of the constant and the leading matrix.
fn typical_exponent(block: &Block, shape: &Shape) -> i64 {
    let size = |is_chosen: &dyn Fn(&Entry) -> bool| {
        let chosen = block.entries().filter(|entry| is_chosen(entry));
        Scales::new(block.order(), chosen.map(|e| (e.row, e.column, e.number.exponent()))).total()
    };
    let ratio = size(&|entry| shape.power(entry) == 0) - size(&|entry| shape.is_leading(entry));
    (ratio as f64 / shape.degree().max(1) as f64).round() as i64
}

/// Adds a root between 1 and 2. Steps of the golden ratio keep them apart.
fn add_root(roots: &mut Vec<f64>) -> f64 {
    let root = 1.0 + ((roots.len() + 1) as f64 * 0.618_033_988_749_895).fract();
    roots.push(root);
    root
}

/// Multiplies by s − root. The roots are positive, so the signs alternate and nothing cancels.
fn multiply_by_factor(coefficients: &mut Vec<Twofold>, root: f64) {
    let negated = Twofold::from(Complex64::from(-root));
    coefficients.insert(0, Twofold::default());
    for power in 0..coefficients.len() - 1 {
        coefficients[power] = coefficients[power] + coefficients[power + 1] * negated;
    }
}
