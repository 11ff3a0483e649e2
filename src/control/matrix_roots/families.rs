//! Seeded matrices that are hard for floating point.

use nalgebra::DMatrix;

use crate::number::{Number, Random, Wide};
use crate::poly::{PolyMatrix, Polynomial};

type Matrix = DMatrix<f64>;

/// A name, the least shares of its cases whose roots and coefficients must be proved, and the maker.
pub(super) type Family = (&'static str, [f64; 2], fn(&mut Source, usize) -> PolyMatrix);

pub(super) const FAMILIES: &[Family] = &[
    ("dense", [1.0, 1.0], |source, n| pencil(source.dense(n))),
    ("complex, of any degree", [1.0, 1.0], |source, n| {
        let (degree, n) = (1 + source.below(3), n.min(4));
        let mut part = || polynomial((0..=degree).map(|_| source.dense(n)).collect());
        part() + Polynomial::from(Number::i()) * part()
    }),
    ("Jordan block, rotated", [0.3, 0.3], |source, n| {
        let (value, length) = (source.uniform(), 2 + source.below(n - 1));
        let mut a = Matrix::from_fn(n, n, |i, j| if j >= i { source.uniform() } else { 0.0 });
        (0..length).for_each(|i| a[(i, i)] = value);
        pencil(source.rotated(a))
    }),
    ("nearly repeated, rotated", [0.8, 0.8], |source, n| {
        let (value, gap) = (source.uniform(), source.small(20));
        let a =
            Matrix::from_fn(n, n, |i, j| if i == j { value + gap * i as f64 + (i / 3) as f64 } else { 0.0 });
        pencil(source.rotated(a))
    }),
    ("Grcar", [0.8, 0.8], |source, n| {
        let (n, scale) = (2 * n, source.uniform());
        let entry = |i: usize, j: usize| f64::from((i..i + 4).contains(&j)) - f64::from(i == j + 1);
        pencil(Matrix::from_fn(n, n, entry) * scale)
    }),
    ("graded", [0.6, 0.6], |source, n| {
        let (row, column) = (source.small(6), source.small(3).powi(source.below(3) as i32 - 1));
        pencil(Matrix::from_fn(n, n, |i, j| source.uniform() * row.powi(i as i32) * column.powi(j as i32)))
    }),
    ("undamped or gyroscopic", [1.0, 1.0], |source, n| {
        let (n, gyroscopic) = (n.min(5), source.below(2) as f64);
        let turn = source.dense(n) * gyroscopic;
        polynomial(vec![source.definite(n), &turn - turn.transpose(), source.definite(n)])
    }),
    ("within 1e-19 of the axis", [0.9, 0.0], |source, n| {
        let (n, damping) = (n.min(5), 1e-19 * source.small(4));
        polynomial(vec![source.definite(n), source.dense(n) * damping, source.definite(n)])
    }),
    ("near the unit circle", [0.8, 0.8], |source, n| pencil(source.dense(n).qr().q())),
    ("Hermitian", [0.9, 0.9], |source, n| {
        let (a, b) = (source.dense(n), source.dense(n));
        let skew = polynomial(vec![&b - b.transpose()]);
        pencil(&a + a.transpose()) + Polynomial::from(Number::i()) * skew
    }),
    ("singular E, by its zeros", [0.8, 0.8], |source, n| {
        let (mut a, mut e, rank) = (source.dense(n), source.dense(n), source.below(n));
        e.rows_mut(rank, n - rank).fill(0.0);
        if source.below(2) == 0 {
            e.columns_mut(rank, n - rank).fill(0.0);
            a[(n - 1, n - 1)] *= source.below(2) as f64;
        }
        polynomial(vec![a, e])
    }),
    ("singular E or A, by cancellation", [0.0, 0.0], |source, n| {
        let mut singular = source.dense(n);
        singular.set_row(0, &(singular.row(1) * 2.0));
        let singular = if source.below(2) == 0 { source.rotated(singular) } else { singular };
        let mut both = vec![source.dense(n), singular];
        both.rotate_left(source.below(2));
        polynomial(both)
    }),
    ("rigid body, rounded", [0.5, 0.5], |source, n| {
        let (n, damping) = (n.min(5), source.below(2) as f64);
        let stiffness = source.rotated(Matrix::from_fn(n, n, |i, j| if i == j { i as f64 } else { 0.0 }));
        polynomial(vec![&stiffness + stiffness.transpose(), source.definite(n) * damping, source.definite(n)])
    }),
    ("near underflow and overflow", [0.7, 0.7], |source, n| {
        let sizes = [1e-320, 1e-300, 1e-160, 1.0, 1e155, 1e307];
        let mut scaled = || source.dense(n) * sizes[source.below(sizes.len())];
        let (mut a, e) = (scaled(), scaled());
        a[(0, 1)] = source.uniform() * sizes[source.below(4)];
        polynomial(vec![a, e])
    }),
    ("sparse, of mixed degrees", [0.5, 0.5], |source, n| {
        let mut sparse = |odds: usize| source.dense(n).map(|x| if source.below(odds) == 0 { x } else { 0.0 });
        let [a, b, c] = [3, 3, 2 * n].map(&mut sparse);
        polynomial(vec![a, b + Matrix::identity(n, n), c])
    }),
    ("repeated and shared blocks", [0.3, 0.3], |source, n| {
        let (block, n) = (source.dense(n / 2), n / 2);
        let mut a = source.dense(3 * n);
        (1..3).for_each(|k| a.view_mut((k * n, 0), (n, k * n)).fill(0.0));
        a.view_mut((0, 0), (n, n)).copy_from(&block);
        a.view_mut((n, n), (n, n)).copy_from(&if source.below(2) == 0 { block.transpose() } else { block });
        let (matrix, turn) = (pencil(a), source.below(3 * n));
        PolyMatrix::from_fn(3 * n, 3 * n, |i, j| matrix[((i + turn) % (3 * n), j)].clone())
    }),
    ("decimals, ratios and square roots", [0.7, 0.7], |source, n| {
        let root = Polynomial::from(Number::from(2).sqrt().unwrap());
        let mut entry = |_, _| {
            let ratio = Number::from(source.below(41) as i64 - 20)
                * Number::from(3 + source.below(8) as i64).inverse().unwrap();
            if source.below(8) == 0 { Polynomial::from(ratio) * &root } else { ratio.into() }
        };
        Polynomial::variable("s") * PolyMatrix::from_fn(n, n, &mut entry)
            + PolyMatrix::from_fn(n, n, &mut entry)
    }),
    ("constant and ill-conditioned", [0.5, 0.5], |source, n| {
        let least = source.small(17);
        let values =
            Matrix::from_fn(n, n, |i, j| if i == j { least.powf(i as f64 / (n - 1) as f64) } else { 0.0 });
        let real = polynomial(vec![source.dense(n).qr().q() * source.rotated(values)]);
        let unit = Number::from(1) + Number::i() * Number::from(source.below(2) as i64);
        Polynomial::from(unit * Number::from(1 + 2 * source.below(2) as i64).inverse().unwrap()) * real
    }),
];

pub(super) struct Source(pub Random);

impl Source {
    pub fn below(&mut self, limit: usize) -> usize {
        (self.0.next() % limit as u64) as usize
    }

    /// Between −1 and 1.
    fn uniform(&mut self) -> f64 {
        self.0.next() as i64 as f64 / i64::MAX as f64
    }

    /// Between 10^−decades and 1.
    fn small(&mut self, decades: i32) -> f64 {
        10f64.powf(-self.uniform().abs() * f64::from(decades))
    }

    pub fn dense(&mut self, n: usize) -> Matrix {
        Matrix::from_fn(n, n, |_, _| self.uniform())
    }

    /// Exactly symmetric, and positive definite.
    fn definite(&mut self, n: usize) -> Matrix {
        let a = self.dense(n);
        &a + a.transpose() + Matrix::identity(n, n) * (2 * n) as f64
    }

    fn rotated(&mut self, a: Matrix) -> Matrix {
        let q = self.dense(a.nrows()).qr().q();
        &q * a * q.transpose()
    }
}

/// sI − A.
pub(super) fn pencil(a: Matrix) -> PolyMatrix {
    polynomial(vec![-&a, Matrix::identity(a.nrows(), a.nrows())])
}

/// From its coefficients, lowest power first, as the stored doubles.
fn polynomial(stack: Vec<Matrix>) -> PolyMatrix {
    let (n, s) = (stack[0].nrows(), Polynomial::variable("s"));
    let stored = |value: f64| Polynomial::from(Number::rational(Wide::from(value).to_rational()));
    PolyMatrix::from_fn(n, n, |i, j| stack.iter().rev().fold(0.into(), |sum, a| sum * &s + stored(a[(i, j)])))
}
