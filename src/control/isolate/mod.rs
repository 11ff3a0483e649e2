//! Disjoint discs about the roots of a square-free polynomial, each proved to hold one root.
//!
//! For distinct points bᵢ let wᵢ = p(bᵢ) / (a·∏_{j≠i}(bᵢ − bⱼ)), where a leads p. The roots are the
//! eigenvalues of diag(b) − w·1ᵀ, so by Gershgorin's theorem the discs |z − bᵢ| ≤ n·|wᵢ| hold one
//! each once they are disjoint. Only p(bᵢ) needs more than 53 bits. The same w then gives better
//! points, as in Bini and Robol's secular algorithm, and each round gains some 50 bits.

mod aberth;
mod horner;

use self::horner::{Horner, Value};
use crate::error::{Error, Result};
use crate::number::{ComplexBall, ComplexFloat, Number, Wide, WideComplex, power_of_two};
use crate::poly::Polynomial;

/// The highest degree whose roots are found. Time and memory grow with its square.
const MOST_DEGREE: u32 = 2000;
/// The low bits in which [`moved`] marks a point.
const MARK_BITS: i64 = 12;
const _: () = assert!(2 * MOST_DEGREE < 1 << MARK_BITS);

const MOST_ROUNDS: usize = 300;

/// A radius is at most 2^−ACCURATE_BITS of its centre's modulus.
pub(super) const ACCURATE_BITS: i64 = 66;

/// A disc that holds a root. No other root lies within seven radii of its centre.
pub(super) type Disc = ComplexBall;

impl Disc {
    /// Whether the disc may meet a line or circle at this rounded distance from its centre.
    ///
    /// If so, its mirror image lies within four radii. Where the roots are symmetric, its root is
    /// then its own image, and lies on the mirror.
    pub fn touches(&self, distance: Wide) -> bool {
        distance.abs() <= self.radius * Wide::from(1.25)
    }
}

/// Refuses a degree past the limit, before any dense work.
pub(super) fn check_degree(degree: u64, what: &str) -> Result<()> {
    if degree > MOST_DEGREE.into() {
        return Err(Error::limit(format!(
            "{what} has degree {degree}, over the limit of {MOST_DEGREE} for finding roots; reduce the model, or substitute a new variable for a high power"
        )));
    }
    Ok(())
}

/// The coefficients of a polynomial in one variable, lowest power first.
fn dense(polynomial: &Polynomial) -> Vec<Number> {
    let mut coefficients = Vec::new();
    for (monomial, number) in polynomial.sparse_terms().iter().rev() {
        coefficients.resize(monomial.factors().map(|factor| factor.1 as usize).sum(), Number::ZERO);
        coefficients.push(number.clone());
    }
    coefficients
}

/// The roots of a square-free polynomial in one variable that has no root at zero. Each disc
/// shrinks until it is `small_enough`, or else to some 4,000 digits.
///
/// `guesses` are the roots of a nearby polynomial, and are used if there is one for each root.
pub(super) fn isolate(
    polynomial: &Polynomial,
    guesses: &[(Wide, Wide)],
    small_enough: impl Fn(&Disc) -> bool,
) -> Result<Vec<Disc>> {
    let coefficients = dense(polynomial);
    let mut horner = Horner::new(&coefficients)?;
    let start = |(mark, point)| Disc::new(moved(&ComplexFloat::default(), point, mark), Wide::ZERO, 128);
    let points = match guesses.len() + 1 == coefficients.len() {
        true => aberth::starts_near(guesses),
        false => aberth::starts(&horner.rounded),
    };
    let mut discs: Vec<Disc> = points.into_iter().enumerate().map(start).collect();
    let degree = discs.len();
    let mut values = vec![Value::UNKNOWN; degree];
    let mut differences = vec![vec![WideComplex::ZERO; degree]; degree];
    let mut moving: Vec<usize> = (0..degree).collect();
    for round in 1..=MOST_ROUNDS {
        update_differences(&mut differences, &discs, &moving);
        let (mut corrections, mut isolated) = (Vec::with_capacity(degree), Vec::with_capacity(degree));
        for (i, (disc, value)) in discs.iter_mut().zip(&mut values).enumerate() {
            let others =
                || differences[i].iter().enumerate().filter(|other| other.0 != i).map(|other| *other.1);
            let product = others().fold(horner.rounded[degree], |product, difference| product * difference);
            // p(bᵢ) changes only where bᵢ has moved, but wᵢ and the radius depend on every point.
            if moving.binary_search(&i).is_ok() {
                let negligible = product.abs().shifted(disc.centre.exponent() - 60);
                *value = horner.evaluate(&disc.centre, value.bits, negligible);
            }
            corrections.push(value.value * product.reciprocal());
            // The margin covers the 20n roundings in the product and in the error bound.
            disc.radius =
                (value.value.abs() + value.error) / product.abs() * Wide::from(1.001 * degree as f64);
            // Isolated: accurate, and with a radius of at most a sixteenth of the way to any other point.
            isolated.push(
                disc.radius.shifted(ACCURATE_BITS) <= disc.centre.abs()
                    && others().all(|difference| disc.radius <= Wide::new(1.0, difference.exponent() - 4)),
            );
        }
        moving = (0..degree)
            .filter(|&i| !isolated[i] || round < MOST_ROUNDS && !small_enough(&discs[i]))
            .collect();
        if moving.is_empty() {
            return Ok(discs);
        }
        // The next points need no proof, since the next round proves its discs afresh.
        let steps = aberth::steps(&corrections, &differences, &moving);
        moving.iter().for_each(|&i| discs[i].centre = moved(&discs[i].centre, steps[i], i));
    }
    Err(Error::limit(format!(
        "{} distinct roots are too close to tell apart in the limit of {MOST_ROUNDS} rounds of refinement; write the numbers with fewer digits",
        moving.len()
    )))
}

/// point + step to the step's own precision. The odd number 2·mark + 1 fills the bits below that,
/// so points with different marks are distinct and none is zero.
fn moved(point: &ComplexFloat, step: WideComplex, mark: usize) -> ComplexFloat {
    const STEP_BITS: i64 = 56;
    let last = if step.is_zero() { point.exponent() } else { step.exponent() } - STEP_BITS;
    let step = step.mantissa() * power_of_two(STEP_BITS);
    let sum = point.add_at(&ComplexFloat::from_integers(step.re as i64, step.im as i64, last), last);
    sum.add_at(&ComplexFloat::new(2 * mark + 1, last - MARK_BITS), last - MARK_BITS)
}

/// Recomputes bᵢ − bⱼ wherever a point has moved. `moved` is ascending.
fn update_differences(differences: &mut [Vec<WideComplex>], discs: &[Disc], moved: &[usize]) {
    for &i in moved {
        for j in (0..discs.len()).filter(|&j| j > i || moved.binary_search(&j).is_err()) {
            let difference = discs[i].centre.minus(&discs[j].centre).rounded();
            (differences[i][j], differences[j][i]) = (difference, -difference);
        }
    }
}
