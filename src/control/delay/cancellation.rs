//! What a fraction with delays hides from a gcd, which takes each exponential for a free variable.
//!
//! In (1 − exp(−s))/s the pole at 0 cancels. With algebraic numbers that can happen only at 0, by
//! Lindemann's theorem. With π it can happen elsewhere on the imaginary axis too.

use super::terms::{at_origin, sign, terms, truncated};
use crate::control::remarks::Remarks;
use crate::control::smith::pole_polynomial;
use crate::det::Options;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::delay::{is_delay, transform_variable};
use crate::poly::{Budget, Monomial, Polynomial, RationalFunction, RationalMatrix};

/// Which roots of a polynomial are none of the model's.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::control) struct Cancellation {
    /// So many of those at 0.
    pub at_origin: usize,
    /// Whether others at 0 have been divided out.
    pub is_divided: bool,
    /// Perhaps others on the axis.
    pub may_be_on_axis: bool,
}

/// The multiplicity of the root at 0.
fn order(polynomial: &Polynomial, variable: &str) -> Result<usize> {
    match polynomial.substitute(variable, &Number::ZERO)?.is_zero() {
        true => Ok(at_origin(&terms(polynomial, variable)?, variable).0),
        false => Ok(0),
    }
}

fn has_pi(polynomial: &Polynomial) -> bool {
    let in_exponent =
        |name: &&str| is_delay(name) && name.split(['*', '/', '^', '(', ')', '-']).any(|word| word == "pi");
    polynomial.occurring().iter().any(in_exponent)
        || polynomial.sparse_terms().iter().any(|term| term.1.parts().iter().any(|part| part.0.pi != 0))
}

/// Whether it can be zero anywhere but at 0.
fn has_roots(polynomial: &Polynomial, variable: &str) -> bool {
    polynomial.without_monomial(&polynomial.common_monomial()).depends_on(variable)
}

impl Cancellation {
    /// For the roots of `above`/`below`, which have no common factor.
    pub fn of_quotient(above: &Polynomial, below: &Polynomial) -> Result<Self> {
        let names = above.table().union(below.table());
        let Some(variable) = transform_variable(&names) else { return Ok(Self::default()) };
        let at_origin = match order(below, variable)? {
            0 => 0,
            most => most.min(order(above, variable)?),
        };
        let is_transcendental = (has_pi(above) || has_pi(below)) && (above.has_delay() || below.has_delay());
        Ok(Self {
            at_origin,
            may_be_on_axis: is_transcendental && has_roots(below, variable),
            is_divided: false,
        })
    }

    /// For the `poles` that gcds give a transfer matrix. Its true order at 0 depends only on the
    /// principal part there, which series in place of the exponentials keep.
    pub fn of_poles(
        poles: &Polynomial,
        matrix: &RationalMatrix,
        variable: &str,
        options: &Options,
    ) -> Result<Self> {
        if transform_variable(&matrix.all_variables()) != Some(variable) {
            return Ok(Self::default());
        }
        let (all, (rows, columns)) = (matrix.entries().collect::<Vec<_>>(), matrix.shape());
        let may_vanish = rows * columns > 1 || has_roots(&all[0].numerator, variable);
        let may_be_on_axis = may_vanish && all.iter().flat_map(RationalFunction::polynomials).any(has_pi);
        let apparent = order(poles, variable)?;
        if apparent == 0 || rows * columns == 1 && order(&all[0].numerator, variable)? == 0 {
            return Ok(Self { at_origin: 0, may_be_on_axis, is_divided: false });
        }
        let expand = |entry: &RationalFunction| {
            let each =
                entry.denominator.iter().map(|(factor, power)| Ok(order(factor, variable)? as u32 * power));
            let depth = 2 * each.sum::<Result<u32>>()?;
            entry.rebuilt(|part| truncated(part, variable, depth), &mut Budget::new(0))
        };
        let local =
            RationalMatrix::from_entries(rows, columns, all.iter().map(expand).collect::<Result<_>>()?);
        let real = order(&pole_polynomial(&local, options, &mut Remarks::default())?, variable)?;
        Ok(Self { at_origin: apparent.saturating_sub(real), may_be_on_axis, is_divided: false })
    }

    /// Divides out as many of the cancelled roots as are factors s, and notes the cancellation.
    pub fn apply(mut self, polynomial: &mut Polynomial, variable: &str, remarks: &mut Remarks) -> Self {
        if self.at_origin > 0 {
            remarks.note(format!(
                "a mode at {variable} = 0 cancels through a delay, as in (1 - exp(-s))/s, and is not in the verdict; built from an integrator, the system is not internally stable"
            ));
        }
        if let Some(index) = polynomial.table().index_of(variable).filter(|_| self.at_origin > 0) {
            let power = polynomial.common_monomial().power(index).min(self.at_origin as u32);
            *polynomial = polynomial.without_monomial(&Monomial::new([(index, power)]));
            (self.at_origin, self.is_divided) = (self.at_origin - power as usize, power > 0);
        }
        self
    }
}

/// The polynomial without an exponential that divides it, and that has no roots.
pub(in crate::control) fn without_common_delay(polynomial: Polynomial) -> Polynomial {
    if !polynomial.has_delay() {
        return polynomial;
    }
    let (polynomial, names) = (polynomial.clone().merged(), polynomial.variables());
    let common = polynomial.common_monomial();
    polynomial.without_monomial(&Monomial::new(common.factors().filter(|factor| is_delay(&names[factor.0]))))
}

/// Refuses a system that answers before it is asked. A delay's free parameters count as large.
pub(in crate::control) fn check_causal(matrix: &RationalMatrix, variable: &str) -> Result<()> {
    if transform_variable(&matrix.all_variables()) != Some(variable) {
        return Ok(());
    }
    let shortest = |polynomial: &Polynomial| {
        let mut fixed = polynomial.clone();
        for name in
            crate::poly::delay::symbols(polynomial.variables()).iter().filter(|name| *name != variable)
        {
            fixed = fixed.with_exponents_fixed(name, &Number::from(1 << 30))?.unwrap_or(fixed);
        }
        let delays = terms(&fixed, variable)?.into_iter().filter_map(|term| term.delay.as_constant());
        Ok::<_, Error>(delays.min_by(|a, b| sign(&(a - b))).unwrap_or_default())
    };
    for entry in matrix.entries().filter(|entry| entry.polynomials().any(Polynomial::has_delay)) {
        let below = entry
            .denominator
            .iter()
            .map(|(factor, power)| Ok(shortest(factor)? * Number::from(i64::from(*power))));
        let below = below.collect::<Result<Vec<_>>>()?;
        if sign(&below.iter().fold(shortest(&entry.numerator)?, |delay, next| delay - next)).is_lt() {
            return Err(Error::input(format!(
                "the system holds an advance, which is not covered; a delay is written exp(-{variable}*T)"
            )));
        }
    }
    Ok(())
}
