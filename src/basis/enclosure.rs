//! The range of a polynomial on a box, enclosed by its Bernstein coefficients.
//!
//! The values on the box are convex combinations of the coefficients, and those at its vertices are
//! the corner coefficients. Halving the box quarters the excess.

use dashu_base::{Abs, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::error::Result;
use crate::number::{ROUNDOFF, Wide, least_common_multiple};
use crate::poly::Polynomial;

/// Covers every underflow, since coefficients are scaled to at most 1.
const TINY: f64 = 1e-270;
/// The precision at which an exact enclosure takes π and square roots.
const IRRATIONAL_BITS: usize = 256;
/// What an operation on long integers costs, in operations on doubles.
const EXACT_COST: usize = 30;

/// A coefficient, which lies within `radius` of `middle`. An exact zero has no radius.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounded {
    pub middle: f64,
    pub radius: f64,
}

impl Bounded {
    #[inline(always)]
    fn mean(self, other: Self) -> Self {
        let radii = self.radius + other.radius;
        let size = self.middle.abs() + other.middle.abs() + radii;
        let underflow = if size < TINY { size } else { TINY };
        let radius = (radii + 2.0 * ROUNDOFF * size) * (0.5 + 8.0 * ROUNDOFF) + underflow;
        Self { middle: 0.5 * (self.middle + other.middle), radius }
    }
}

/// A real polynomial, with the variable and the degree of each axis of its enclosures.
#[derive(Clone, Debug)]
pub(crate) struct Enclosable<'a> {
    polynomial: &'a Polynomial,
    /// The axis of each variable of the polynomial's table.
    axes: Vec<usize>,
    degrees: Vec<usize>,
}

/// The Bernstein coefficients of a positive multiple of a polynomial, the last axis fastest.
#[derive(Clone, Debug)]
pub(crate) struct Enclosure {
    pub degrees: Vec<usize>,
    pub coefficients: Vec<Bounded>,
}

/// Hears of each piece of work, in operations on doubles, and may cancel.
pub(crate) type Spend<'a> = &'a dyn Fn(usize) -> Result<()>;

impl<'a> Enclosable<'a> {
    /// The `names` hold every variable that occurs, and the `degrees` are at least its own.
    pub fn new(polynomial: &'a Polynomial, names: &[&str], degrees: Vec<usize>) -> Self {
        let axis = |variable: &String| names.iter().position(|name| name == variable).unwrap_or(usize::MAX);
        Self { polynomial, axes: polynomial.variables().iter().map(axis).collect(), degrees }
    }

    pub fn coefficient_count(&self) -> f64 {
        self.degrees.iter().map(|&degree| degree as f64 + 1.0).product()
    }

    /// The number of coefficients or, if it is more, as many as take the memory of one axis's
    /// transform, whose entries grow longer with the degree.
    pub fn size(&self) -> f64 {
        self.degrees
            .iter()
            .fold(self.coefficient_count(), |most, &degree| most.max((degree as f64).powi(3) / 2.0))
    }

    /// The enclosure in doubles. Its radii are a few roundings of the sum of the sizes of the terms.
    pub fn rounded(&self, ranges: &[[RBig; 2]], spend: Spend) -> Result<Enclosure> {
        // Scale each variable into [−1, 1] and the largest term to 1, so that nothing overflows.
        let shift = |range: &[RBig; 2]| {
            range.iter().map(|end| Wide::from_rational(end).abs()).fold(Wide::ZERO, Wide::max).parts().1 + 1
        };
        let shifts: Vec<i64> = ranges.iter().map(shift).collect();
        let scaled: Vec<Wide> = (self.polynomial.sparse_terms().iter())
            .map(|(monomial, number)| {
                let shift = monomial.factors().map(|(at, power)| shifts[self.axes[at]] * i64::from(power));
                number.to_wide().0.shifted(shift.sum())
            })
            .collect();
        let top = scaled.iter().map(|term| term.abs()).fold(Wide::ZERO, Wide::max).parts().1 + 1;
        // While the transform runs, `radius` holds the sum of the sizes.
        let mut tensor = self.scattered(scaled.iter().map(|term| {
            let middle = term.shifted(-top).to_f64();
            Bounded { middle, radius: middle.abs() }
        }));
        let mut roundings = 3.0;
        for (axis, &degree) in self.degrees.iter().enumerate().filter(|axis| *axis.1 > 0) {
            let integers = transform_matrix(&ranges[axis], degree);
            let unit = Wide::from_integer(&integers[0]);
            let entry = |(at, integer)| {
                (Wide::from_integer(integer) / unit)
                    .shifted(-shifts[axis] * (at % (degree + 1)) as i64)
                    .to_f64()
            };
            let matrix: Vec<f64> = integers.iter().enumerate().map(entry).collect();
            spend(EXACT_COST * matrix.len())?;
            tensor = self.along(axis, &tensor, &matrix, spend, |sum, entry, term| {
                sum.middle += entry * term.middle;
                sum.radius += entry.abs() * term.radius;
            })?;
            // An entry has three roundings, and a dot product one for each term.
            roundings += degree as f64 + 5.0;
        }
        tensor.iter_mut().for_each(|sum| sum.radius = 1.01 * roundings * ROUNDOFF * sum.radius + TINY);
        Ok(Enclosure { degrees: self.degrees.clone(), coefficients: tensor })
    }

    /// The enclosure in integers, rounded once at the end. Zeros stay exact.
    pub fn exact(&self, ranges: &[[RBig; 2]], spend: Spend) -> Result<Enclosure> {
        let terms = self.polynomial.sparse_terms().iter();
        let numbers: Vec<_> = terms.map(|term| term.1.enclose_relatively(IRRATIONAL_BITS)).collect();
        let common = numbers
            .iter()
            .fold(UBig::ONE, |common, number| least_common_multiple(common, number.0.denominator()));
        // Each is an integer, and a bound on its error.
        let mut tensor = self.scattered(numbers.iter().map(|(value, _, error)| {
            let error = (*error * Wide::from_natural(&common)).padded().to_rational().ceil();
            (value.numerator() * (&common / value.denominator()), error)
        }));
        for (axis, &degree) in self.degrees.iter().enumerate().filter(|axis| *axis.1 > 0) {
            let matrix = transform_matrix(&ranges[axis], degree);
            let spend = |operations| spend(operations * EXACT_COST);
            tensor = self.along(axis, &tensor, &matrix, &spend, |sum, entry, term| {
                sum.0 += entry * &term.0;
                if !term.1.is_zero() {
                    sum.1 += (entry * &term.1).abs();
                }
            })?;
        }
        let wide: Vec<_> =
            tensor.iter().map(|(value, error)| [value, error].map(Wide::from_integer)).collect();
        let top = wide.iter().flatten().map(|part| part.abs()).fold(Wide::ZERO, Wide::max).parts().1 + 1;
        let round = |parts: &[Wide; 2]| {
            let [middle, error] = parts.map(|part| part.shifted(-top).to_f64());
            let underflow = if parts.iter().all(|part| part.is_zero()) { 0.0 } else { TINY };
            Bounded { middle, radius: 2.0 * (ROUNDOFF * middle.abs() + error) + underflow }
        };
        Ok(Enclosure { degrees: self.degrees.clone(), coefficients: wide.iter().map(round).collect() })
    }

    /// The dense tensor that has these values in the places of the terms.
    fn scattered<T: Clone + Default>(&self, values: impl Iterator<Item = T>) -> Vec<T> {
        let strides: Vec<_> = (0..self.degrees.len()).map(|axis| stride(&self.degrees, axis)).collect();
        let mut tensor = vec![T::default(); self.degrees.iter().map(|degree| degree + 1).product()];
        for ((monomial, _), value) in self.polynomial.sparse_terms().iter().zip(values) {
            let offsets = monomial.factors().map(|(at, power)| strides[self.axes[at]] * power as usize);
            tensor[offsets.sum::<usize>()] = value;
        }
        tensor
    }

    /// The product of a matrix with each line of the tensor along an axis.
    fn along<M, T: Clone + Default>(
        &self,
        axis: usize,
        tensor: &[T],
        matrix: &[M],
        spend: Spend,
        add_product: impl Fn(&mut T, &M, &T),
    ) -> Result<Vec<T>> {
        let (length, stride) = (self.degrees[axis] + 1, stride(&self.degrees, axis));
        let mut product = vec![T::default(); tensor.len()];
        for (sums, terms) in product.chunks_mut(length * stride).zip(tensor.chunks(length * stride)) {
            for (sums, row) in sums.chunks_mut(stride).zip(matrix.chunks(length)) {
                for (entry, terms) in row.iter().zip(terms.chunks(stride)) {
                    sums.iter_mut().zip(terms).for_each(|(sum, term)| add_product(sum, entry, term));
                }
                spend(length * stride)?;
            }
        }
        Ok(product)
    }
}

fn stride(degrees: &[usize], axis: usize) -> usize {
    degrees[axis + 1..].iter().map(|degree| degree + 1).product()
}

/// An integer multiple of the matrix whose entry (j, k) is coefficient j of xᵏ on [l, h].
/// That is the coefficient of zᵏ in (1 + hz)ʲ(1 + lz)ᵈ⁻ʲ, over C(d, k).
fn transform_matrix(range: &[RBig; 2], degree: usize) -> Vec<IBig> {
    let common = least_common_multiple(range[0].denominator().clone(), range[1].denominator());
    let [low, high] = range.each_ref().map(|end| end.numerator() * (&common / end.denominator()));
    let mut binomials = vec![UBig::ONE];
    (0..degree).for_each(|k| binomials.push(&binomials[k] * (degree - k) / (k + 1)));
    let multiple = binomials.iter().fold(UBig::ONE, |all, next| next / (&all).gcd(next) * all);
    let weights: Vec<_> = (0..=degree).map(|k| &multiple / &binomials[k] * common.pow(degree - k)).collect();
    let mut row: Vec<IBig> =
        binomials.iter().enumerate().map(|(k, binomial)| low.pow(k) * binomial).collect();
    let mut matrix = Vec::new();
    for _ in 0..=degree {
        matrix.extend(row.iter().zip(&weights).map(|(entry, weight)| entry * weight));
        // Trade a factor 1 + lz for 1 + hz.
        (1..=degree).for_each(|k| row[k] = &row[k] - &low * &row[k - 1]);
        (1..=degree).rev().for_each(|k| row[k] = &row[k] + &high * &row[k - 1]);
    }
    matrix
}

impl Enclosure {
    /// The distance between neighbours along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        stride(&self.degrees, axis)
    }

    /// The index along each axis of the coefficient at a place.
    pub fn indices(&self, mut place: usize) -> Vec<usize> {
        let mut indices = self.degrees.clone();
        for index in indices.iter_mut().rev() {
            (place, *index) = (place / (*index + 1), place % (*index + 1));
        }
        indices
    }

    /// Whether rounding has left too few digits for subdivision to go on with.
    pub fn is_blurred(&self) -> bool {
        let most =
            |most: (f64, f64), next: &Bounded| (most.0.max(next.middle.abs()), most.1.max(next.radius));
        let (size, radius) = self.coefficients.iter().fold((0.0, 0.0), most);
        radius > 1e-4 * size
    }

    /// The enclosures on the lower and the upper half of an axis, by de Casteljau's scheme.
    pub fn halves(mut self, axis: usize) -> [Self; 2] {
        let (degree, stride, mut lower) = (self.degrees[axis], self.stride(axis), self.clone());
        let block = (degree + 1) * stride;
        for (upper, lower) in self.coefficients.chunks_mut(block).zip(lower.coefficients.chunks_mut(block)) {
            for level in 1..=degree {
                for at in 0..block - level * stride {
                    upper[at] = upper[at].mean(upper[at + stride]);
                }
                lower[level * stride..][..stride].copy_from_slice(&upper[..stride]);
            }
        }
        [lower, self]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Number, Random};

    /// Halving in doubles must enclose, up to one scale, what integers give on the half itself.
    #[test]
    fn rounded_and_halved_coefficients_hold_the_exact_ones() {
        let (x, y, mut random) = (Polynomial::variable("x"), Polynomial::variable("y"), Random(7));
        let mut small = move || (random.next() % 19) as i32 - 9;
        for _ in 0..40 {
            // The constant is the largest term by far, and so fixes the scale at 2⁻⁴¹.
            let terms =
                (0..12).map(|k| x.pow(k % 4) * y.pow(k / 4) * small() * 0.1 * Number::pi().pow(k % 2));
            let polynomial = terms.sum::<Polynomial>() + Number::from(3i64 << 39);
            let mut range = || [small(), 30].map(|tenths| RBig::from(tenths) / RBig::from(10));
            let mut ranges = [range(), range()];
            let source = Enclosable::new(&polynomial, &["x", "y"], vec![3, 3]);
            let [_, upper] = source.rounded(&ranges, &|_| Ok(())).unwrap().halves(1);
            ranges[1][0] = (&ranges[1][0] + &ranges[1][1]) / RBig::from(2);
            let exact = source.exact(&ranges, &|_| Ok(())).unwrap();
            let corner = ["x", "y"].iter().zip(&ranges).fold(polynomial.clone(), |fixed, (name, range)| {
                fixed.substitute(name, &Number::rational(range[0].clone())).unwrap()
            });
            let corner = corner.as_constant().unwrap().to_complex().re / 2f64.powi(41);
            assert!((upper.coefficients[0].middle - corner).abs() <= upper.coefficients[0].radius);
            let scale = corner / exact.coefficients[0].middle;
            for (near, exact) in upper.coefficients.iter().zip(&exact.coefficients) {
                assert!((near.middle - scale * exact.middle).abs() <= near.radius && near.radius < 1e-14);
            }
        }
    }
}
