//! Seeded matrices of the kinds that break floating point.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::oracle::{Exact, Rows, ten_to};

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        let mut dice = Self(seed.wrapping_mul(0x2545_f491_4f6c_dd1d));
        dice.below(2);
        dice
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 33) % limit as u64) as usize
    }

    pub fn within(&mut self, limit: usize) -> i64 {
        self.below(2 * limit + 1) as i64 - limit as i64
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// How entries are drawn.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub variables: usize,
    pub degree: usize,
    pub terms: usize,
    /// 0 for small integers.
    pub decimals: usize,
    pub is_complex: bool,
    /// Out of ten.
    pub zeros: usize,
}

impl Recipe {
    fn number(self, dice: &mut Dice) -> RBig {
        let digits =
            (0..self.decimals).fold(IBig::from(dice.within(9)), |high, _| high * 10 + dice.below(10));
        RBig::from(digits) * ten_to(-(self.decimals as i64))
    }

    pub fn entry(self, dice: &mut Dice) -> Exact {
        let mut entry = Exact::default();
        for _ in 0..if dice.below(10) < self.zeros { 0 } else { self.terms } {
            let powers = std::array::from_fn(|axis| {
                if axis < self.variables { dice.below(self.degree + 1) as u32 } else { 0 }
            });
            let re = self.number(dice);
            entry.add_term(powers, re, if self.is_complex { self.number(dice) } else { RBig::ZERO });
        }
        entry
    }

    pub fn rows(self, dice: &mut Dice, rows: usize, columns: usize) -> Rows {
        (0..rows).map(|_| (0..columns).map(|_| self.entry(dice)).collect()).collect()
    }
}

fn product(left: &Rows, right: &Rows) -> Rows {
    let entry = |row: &Vec<Exact>, j: usize| {
        let mut sum = Exact::default();
        row.iter().zip(right).for_each(|(a, other)| sum.add_product(a, &other[j]));
        sum
    };
    left.iter().map(|row| (0..right[0].len()).map(|j| entry(row, j)).collect()).collect()
}

fn add(rows: &mut Rows, other: &Rows, factor: &Exact) {
    rows.iter_mut()
        .flatten()
        .zip(other.iter().flatten())
        .for_each(|(sum, entry)| sum.add_product(entry, factor));
}

fn variable(axis: usize, power: u32) -> Exact {
    Exact::term(std::array::from_fn(|k| if k == axis { power } else { 0 }), RBig::ONE, RBig::ZERO)
}

pub fn identity(n: usize) -> Rows {
    (0..n).map(|i| (0..n).map(|j| Exact::constant(i32::from(i == j))).collect()).collect()
}

/// The same plant in other units: of each variable, each equation and each state.
pub fn in_other_units(rows: &mut Rows, dice: &mut Dice, decades: usize) {
    let mut draw = |count: usize| (0..count).map(|_| dice.within(decades)).collect::<Vec<_>>();
    let (units, equations, states) = (draw(4), draw(rows.len()), draw(rows.len()));
    for (row, equation) in rows.iter_mut().zip(equations) {
        for (entry, state) in row.iter_mut().zip(&states) {
            for (powers, (re, im)) in &mut entry.0 {
                let scale = ten_to(
                    equation
                        + state
                        + powers.iter().zip(&units).map(|(&p, unit)| i64::from(p) * unit).sum::<i64>(),
                );
                (*re, *im) = (&*re * &scale, &*im * &scale);
            }
        }
    }
}

/// One of nine kinds of matrix, in one to four variables.
pub fn hard_matrix(dice: &mut Dice) -> Rows {
    let variables = dice.pick(&[1, 1, 1, 2, 2, 3, 4]);
    let n = 1 + dice.below([8, 6, 4, 4][variables - 1]);
    let recipe = Recipe {
        variables,
        degree: 1 + dice.below(if variables < 3 && n < 6 { 3 } else { 1 }),
        terms: 1 + dice.below(4),
        decimals: dice.pick(&[0, 0, 2, 6, 16]),
        is_complex: dice.below(5) == 0,
        zeros: dice.pick(&[0, 0, 2, 5]),
    };
    let constant = Recipe { variables: 0, terms: 1, ..recipe };
    let low_rank = |dice: &mut Dice, recipe: Recipe| {
        let rank = n.saturating_sub(1 + dice.below(3)).max(1);
        product(&recipe.rows(dice, n, rank), &constant.rows(dice, rank, n))
    };
    let mut rows = recipe.rows(dice, n, n);
    match dice.below(9) {
        0 => {}
        // Each term on a scale of its own.
        1 => rows
            .iter_mut()
            .flatten()
            .flat_map(|entry| entry.0.values_mut())
            .for_each(|value| value.0 *= ten_to(dice.within(15))),
        // Rank deficient, and nearly so.
        2 => rows = low_rank(dice, recipe),
        3 => {
            let small = std::mem::replace(&mut rows, low_rank(dice, recipe));
            add(&mut rows, &small, &Exact::constant(ten_to(-(dice.below(20) as i64))));
        }
        // Nearly every term cancels: a diagonal between two triangles of ones on the diagonal.
        4 => {
            let mut lower = identity(n);
            (0..n).for_each(|i| {
                (0..i).for_each(|j| lower[i][j] = Recipe { terms: 1, degree: 1, ..recipe }.entry(dice))
            });
            let mut upper = constant.rows(dice, n, n);
            (0..n).for_each(|i| upper[i][..=i].fill(Exact::default()));
            (0..n).for_each(|i| upper[i][i] = if i == 0 { rows[0][0].clone() } else { Exact::constant(1) });
            rows = product(&lower, &upper);
        }
        // A pencil whose leading coefficient vanishes.
        5 => {
            rows = constant.rows(dice, n, n);
            add(&mut rows, &low_rank(dice, constant), &variable(0, 1));
        }
        // sI − A with parameters, or with repeated eigenvalues.
        6 => {
            rows = if dice.below(2) == 0 { low_rank(dice, constant) } else { constant.rows(dice, n, n) };
            (1..variables).for_each(|axis| {
                rows[dice.below(n)][dice.below(n)].add_product(&variable(axis, 1), &constant.entry(dice))
            });
            add(&mut rows, &identity(n), &variable(0, 1));
        }
        // Singular at s = ±1 and s = 0, which are nodes of most families.
        7 => {
            let mut factor = variable(0, 3);
            factor.add_product(&variable(0, 1), &Exact::constant(-1));
            let vanishing = std::mem::replace(&mut rows, low_rank(dice, constant));
            add(&mut rows, &vanishing, &factor);
        }
        // Homogeneous in the first two variables, with a stride.
        _ => {
            rows = constant
                .rows(dice, n, n)
                .iter()
                .map(|row| row.iter().map(|entry| entry.times(&variable(0, 2))).collect())
                .collect();
            add(&mut rows, &constant.rows(dice, n, n), &variable(1, 2));
        }
    }
    let decades = dice.pick(&[0, 0, 0, 3, 20, 150]);
    in_other_units(&mut rows, dice, decades);
    rows
}
