//! Inverses, characteristic polynomials and exponentials of matrices.

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::algebra::Algebra;
use super::value::Value;
use crate::control::{self, Fraction};
use crate::det::Options;
use crate::error::{Error, Result};
use crate::number::{Number, RealBall};
use crate::poly::{BoundedPolynomial, Polynomial, RationalFunction};
use crate::read::array::Array;

fn order(matrix: &Array) -> Result<usize> {
    match matrix.sides()? {
        (rows, columns) if rows == columns && rows > 0 => Ok(rows),
        _ => Err(Error::input(format!("this needs a square matrix, but it is {}", matrix.size()))),
    }
}

impl Algebra {
    /// Pays for determinants of this order in these matrices. The terms of one are at most the product
    /// of those of its rows, and at most those of a dense polynomial of its degrees.
    pub fn pay_for_elimination<'a>(
        &mut self,
        order: usize,
        matrices: impl Iterator<Item = &'a Array>,
    ) -> Result<()> {
        let (mut by_rows, mut bits, mut entries) = (1.0, 0, 0);
        let mut degrees = rustc_hash::FxHashMap::<&str, f64>::default();
        for matrix in matrices {
            entries += matrix.entries.len();
            for row in matrix.entries.chunks(matrix.sides()?.1.max(1)) {
                let (mut terms, mut most) = (1.0, rustc_hash::FxHashMap::<&str, f64>::default());
                for entry in row {
                    let powers = [1].into_iter().chain(entry.denominator.iter().map(|factor| factor.1));
                    for (index, (part, power)) in entry.polynomials().zip(powers).enumerate() {
                        let count = part.sparse_terms().iter().filter(|term| !term.0.is_one()).count() as f64;
                        terms =
                            if index == 0 { terms + count } else { terms * (1.0 + count).powf(power.into()) };
                        for name in part.occurring() {
                            let (known, own) = (
                                most.entry(name).or_default(),
                                f64::from(part.degree(name)) * f64::from(power),
                            );
                            *known = if index == 0 { known.max(own) } else { *known + own };
                        }
                        let lengths = part.sparse_terms().iter().flat_map(|term| term.1.parts().into_owned());
                        let length = |(_, x): (_, RBig)| x.numerator().bit_len() + x.denominator().bit_len();
                        bits = lengths.map(length).fold(bits, usize::max);
                    }
                }
                by_rows *= terms;
                most.into_iter().for_each(|(name, degree)| *degrees.entry(name).or_default() += degree);
            }
        }
        let dense: f64 = degrees.values().map(|degree| degree + 1.0).product();
        let highest = degrees.values().fold(0.0, |most: f64, degree| most.max(*degree));
        let words = 1.0 + (order * bits) as f64 / 64.0;
        let each = entries as f64 * (order as f64 / 8.0 + words / 8.0 + 4.0) * words;
        self.budget.spend(2000.0 + dense.min(by_rows.max(highest)) * each + highest * highest)
    }

    /// The entries of a fraction, and its denominator.
    pub fn entries_of(&mut self, fraction: &Fraction) -> Result<(Array, Vec<Polynomial>, Polynomial)> {
        let exact = |part: &BoundedPolynomial| {
            part.exact().ok_or_else(|| Error::input("this cannot be worked out exactly"))
        };
        let numerators = fraction.numerators().iter().map(exact).collect::<Result<Vec<_>>>()?;
        let denominator = exact(fraction.denominator())?;
        let inverse = RationalFunction::from(denominator.clone()).reciprocal(&[], &mut self.budget)?;
        let (rows, columns) = fraction.numerators().dim();
        let entry = |i: usize, j: usize| {
            RationalFunction::from(numerators[i * columns + j].clone()).product(&inverse, &mut self.budget)
        };
        Ok((Array::from_fn(rows, columns, entry)?, numerators, denominator))
    }

    /// matrix⁻¹ · right, exactly.
    pub fn solve(&mut self, matrix: Array, right: Array) -> Result<Array> {
        let order = order(&matrix)?;
        if right.sides()?.0 != order || right.entries.is_empty() {
            return Err(matrix.mismatch("divide", &right));
        }
        if let [only] = &matrix.entries[..] {
            let inverse = only.reciprocal(&[], &mut self.budget)?;
            return self.scaled(&right, &inverse);
        }
        self.pay_for_elimination(order, [&matrix, &right].into_iter())?;
        let fraction = control::solve(matrix.into_matrix()?, right.into_matrix()?, &Options::new())?;
        Ok(self.entries_of(&fraction)?.0)
    }

    pub fn inverse(&mut self, matrix: Array) -> Result<Array> {
        let identity = self.identity(order(&matrix)?)?;
        self.solve(matrix, identity)
    }

    pub fn trace(&mut self, matrix: &Array) -> Result<RationalFunction> {
        let diagonal = matrix.entries.iter().step_by(order(matrix)? + 1).cloned().collect();
        RationalFunction::sum(diagonal, &mut self.budget)
    }

    /// The coefficients of det(sI − A), highest first: cₖ = −tr(A·Mₖ)/k, where Mₖ₊₁ = A·Mₖ + cₖ·I.
    pub fn characteristic(&mut self, matrix: &Array) -> Result<Vec<RationalFunction>> {
        let (identity, mut coefficients) = (self.identity(order(matrix)?)?, vec![self.entry(1)]);
        let mut partial = identity.clone();
        for k in 1..=order(matrix)? {
            let product = matrix.product(&partial, &mut self.budget)?;
            let share = Number::rational(RBig::from_parts((-1).into(), k.into()));
            let coefficient = self.trace(&product)?.map_coefficients(|number| number * &share);
            let diagonal = self.scaled(&identity, &coefficient)?;
            partial = self.plus(product, diagonal)?;
            coefficients.push(coefficient);
        }
        Ok(coefficients)
    }

    pub fn determinant(&mut self, matrix: &Array) -> Result<Value> {
        let mut coefficients = self.characteristic(matrix)?;
        let last = Value::Scalar(coefficients.pop().unwrap_or_default());
        if coefficients.len() % 2 == 1 { self.negate(last) } else { Ok(last) }
    }

    /// exp(M) to the nearest doubles, as (exp(M/2ᵏ))^(2ᵏ) by the series.
    pub fn matrix_exponential(&mut self, matrix: &Array) -> Result<Array> {
        const TERMS: u64 = 24;
        const MOST_NORM: f64 = 1e9;
        let n = order(matrix)?;
        let balls = matrix.entries.iter().map(|entry| self.ball(entry)).collect::<Option<Vec<_>>>();
        let balls = balls.ok_or_else(|| Error::input("the exponential of a matrix needs real numbers"))?;
        let norm = balls.iter().map(|ball| ball.upper_bound().to_f64()).sum::<f64>();
        if norm > MOST_NORM {
            return Err(Error::input("this matrix is too large for its exponential to be worked out"));
        }
        let halvings = norm.max(1.0).log2().ceil() as u64 + 8;
        self.budget.spend(12.0 * (n as f64).powi(3) * (TERMS + halvings) as f64)?;
        let product = |a: &[RealBall], b: &[RealBall]| -> Vec<RealBall> {
            let entry = |at: usize| {
                (0..n).fold(RealBall::integer(0), |sum, k| sum + &a[at / n * n + k] * &b[k * n + at % n])
            };
            (0..n * n).map(entry).collect()
        };
        let small: Vec<_> = balls.into_iter().map(|ball| ball.shifted(-(halvings as i64))).collect();
        let unit = |at: usize| RealBall::integer(i64::from(at / n == at % n));
        let series =
            (1..=TERMS + n as u64).rev().fold((0..n * n).map(unit).collect::<Vec<_>>(), |inner, k| {
                product(&small, &inner)
                    .iter()
                    .enumerate()
                    .map(|(at, entry)| unit(at) + entry.over(k))
                    .collect()
            });
        let power = (0..halvings).fold(series, |power, _| product(&power, &power));
        let entries = power
            .iter()
            .map(|ball| self.rounded(ball, "the exponential of a matrix"))
            .collect::<Result<_>>()?;
        let exponential = Array { shape: vec![n, n], entries };
        self.check_boundary(matrix, &exponential).map(|()| exponential)
    }

    /// Refuses an exponential where rounding may have moved an eigenvalue off the unit circle.
    fn check_boundary(&mut self, matrix: &Array, exponential: &Array) -> Result<()> {
        let zeros = |coefficients: &[RationalFunction]| {
            coefficients.iter().rev().take_while(|c| c.numerator.is_zero()).count()
        };
        let mut own = self.characteristic(matrix)?;
        let at_origin = zeros(&own);
        let minus_one =
            self.identity(order(matrix)?).and_then(|identity| self.scaled(&identity, &self.entry(-1)))?;
        let shifted = self.plus(exponential.clone(), minus_one)?;
        let keeps_origin = zeros(&self.characteristic(&shifted)?) == at_origin;
        // Roots on the axis are shared with p(−s). If the common factor has a sign change, one is unstable anyway.
        own.truncate(own.len() - at_origin);
        let s = Polynomial::variable("s");
        let (p, mirrored) = (self.horner(&own, &s.clone().into())?, self.horner(&own, &(-s).into())?);
        let common = p.numerator.gcd(&mirrored.numerator)?.monic();
        let is_on_axis =
            common.degree("s") > 0 && common.sparse_terms().iter().all(|term| term.1.to_complex().re > 0.0);
        if keeps_origin && !is_on_axis {
            return Ok(());
        }
        Err(Error::input(
            "rounding this exponential would move a pole off the unit circle, and so decide the verdict",
        ))
    }
}
