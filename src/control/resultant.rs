//! Resultants, as determinants of Sylvester matrices.

use super::sized;
use crate::det::rational::Factors;
use crate::det::{Determinant, Options};
use crate::error::{Error, Result};
use crate::poly::{Polynomial, RationalFunction, RationalMatrix};

const MOST_ROWS: u64 = 1000;

/// The resultant of P and Q in `variable`: the determinant of their Sylvester matrix, P's rows
/// first. It is zero where they share a root, so it eliminates the variable from P = Q = 0.
///
/// A denominator that contains the variable is dropped, as it does not change where a fraction in
/// lowest terms is zero. Any other denominator divides the coefficients.
///
/// ```
/// use polydet::{Options, RationalMatrix, control};
/// let read = str::parse::<RationalMatrix>;
/// let cusp = control::resultant(read("t^2 - x")?, read("t^3 - y")?, "t", &Options::new())?;
/// assert_eq!(cusp.polynomial().to_string(), "-x^3 + y^2");
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where P or Q is not 1×1, neither contains the variable, or the degrees add up to over 1000.
pub fn resultant(
    p: impl Into<RationalMatrix>,
    q: impl Into<RationalMatrix>,
    variable: &str,
    options: &Options,
) -> Result<Determinant> {
    let (p, q) = (p.into(), q.into());
    let names = p.all_variables().union(&q.all_variables());
    let (p, q) = (polynomial_in(variable, "P", &p)?, polynomial_in(variable, "Q", &q)?);
    if names.index_of(variable).is_none() {
        let hint =
            if names.is_empty() { String::new() } else { format!("; they contain {}", names.join(", ")) };
        return Err(Error::input(format!("neither P nor Q contains {variable}{hint}")));
    }
    sylvester(&p, &q, variable)?.det_with(options)
}

/// The lone entry, without the factors of its denominator that contain the variable.
fn polynomial_in(variable: &str, name: &str, matrix: &RationalMatrix) -> Result<RationalFunction> {
    if matrix.shape() != (1, 1) {
        return Err(Error::input(format!("{}, but it must be one polynomial", sized(name, matrix))));
    }
    let entry = matrix.entry(0, 0);
    if entry.polynomials().any(|part| part.has_in_exponent(variable)) {
        return Err(Error::input(format!(
            "{variable} stands in the exponent of a delay, so no resultant eliminates it"
        )));
    }
    let (dropped, denominator) =
        entry.denominator.into_iter().partition(|factor| factor.0.degree(variable) > 0);
    let mut numerator = [entry.numerator];
    Factors::new(dropped).cancel(&mut numerator)?;
    let [numerator] = numerator;
    Ok(RationalFunction { numerator, denominator })
}

/// deg Q shifted rows of P's coefficients, highest power first, and then deg P rows of Q's.
/// Where P or Q is zero it is the matrix [0].
pub(super) fn sylvester(
    p: &RationalFunction,
    q: &RationalFunction,
    variable: &str,
) -> Result<RationalMatrix> {
    if p.numerator.is_zero() || q.numerator.is_zero() {
        return Ok(Polynomial::default().into());
    }
    let [m, n] = [p, q].map(|fraction| fraction.numerator.degree(variable));
    let size = u64::from(m) + u64::from(n);
    if size > MOST_ROWS {
        return Err(Error::limit(format!(
            "the Sylvester matrix has {size} rows, over the limit of {MOST_ROWS}; substitute a new variable for a high power of {variable}"
        )));
    }
    let mut entries = Vec::new();
    for (fraction, degree, rows) in [(p, m, n), (q, n, m)] {
        let coefficients = fraction.numerator.collect_in(variable);
        for (row, column) in (0..rows).flat_map(|row| (0..m + n).map(move |column| (row, column))) {
            let coefficient = (degree + row).checked_sub(column).and_then(|power| coefficients.get(&power));
            entries.push(coefficient.map_or_else(RationalFunction::default, |numerator| RationalFunction {
                numerator: numerator.clone(),
                denominator: fraction.denominator.clone(),
            }));
        }
    }
    Ok(RationalMatrix::from_entries(size as usize, size as usize, entries))
}
