//! The transfer function of any system.

use super::description::{Model, Reading};
use super::hidden::cancelled_modes;
use super::meaning::Kind;
use crate::control::Fraction;
use crate::control::characteristic::denominators;
use crate::control::delay::without_common_delay;
use crate::det::Options;
use crate::det::rational::{Factors, decimal_scale};
use crate::error::{Error, Result};
use crate::poly::delay::on_common_bases;
use crate::poly::{Polynomial, RationalMatrix};

impl Model {
    /// The transfer function over one denominator, which for a state space is det(sE − A). Poles
    /// and zeros are not cancelled, so hidden modes stay in sight.
    ///
    /// # Errors
    /// Where the model is neither a state space nor a transfer matrix, and as
    /// [`StateSpace::transfer_function`](crate::control::StateSpace::transfer_function).
    pub fn transfer_function(&self, options: &Options) -> Result<Fraction> {
        Ok(self.fraction(options)?.0)
    }

    /// The transfer function without the factor that its denominator and all its numerators share.
    /// [`Fraction::cancelled`] and [`Fraction::cancelled_modes`] say what went.
    ///
    /// ```
    /// use polydet::control::{Model, StateSpace};
    /// use polydet::{Options, PolyMatrix};
    ///
    /// let read = str::parse::<PolyMatrix>;
    /// let plant = Model::from(StateSpace::new(read("[1 0; 0 -2]")?, read("[0; 1]")?, read("[1 1]")?)?);
    /// let g = plant.minimal_transfer_function(&Options::new())?;
    /// assert_eq!(g.denominator().to_string(), "s + 2");
    /// assert_eq!(g.cancelled_modes().unwrap().is_stable(), Some(false));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::transfer_function`].
    pub fn minimal_transfer_function(&self, options: &Options) -> Result<Fraction> {
        let (whole, variable) = self.fraction(options)?;
        let mut parts = whole.exact_parts();
        let common = parts.iter().try_fold(Polynomial::default(), |common, next| common.gcd(next))?.monic();
        for part in &mut parts {
            *part = part.quotient(&common)?;
        }
        let mut minimal = whole.with_parts(parts, options);
        // A connection may have lost modes before it became a fraction.
        let left = minimal.denominator().exact().expect("a fraction is exact");
        let lost = match &self.modes {
            Some(modes) => {
                let both = on_common_bases(vec![modes.clone(), left]);
                both[0].quotient(&both[0].gcd(&both[1])?)?.monic()
            }
            None => common,
        };
        if without_common_delay(lost.clone()).depends_on(&variable) {
            let modes = cancelled_modes(&lost, &variable, self.time.unwrap_or_default())?.0;
            minimal.cancelled = Some((&lost * decimal_scale(&lost), modes));
        }
        Ok(minimal)
    }

    /// The transfer function, and its variable.
    fn fraction(&self, options: &Options) -> Result<(Fraction, String)> {
        let (mut fraction, variable) = match self.state_space() {
            Some(system) => {
                (system.transfer_function(self.new_variable(), options)?, self.new_variable().into())
            }
            None => self.of_fractions(options)?,
        };
        fraction.remarks = self.remarks.clone().and(&fraction.remarks);
        (fraction.time, fraction.sample_time) = (self.time, self.sample_time);
        Ok((fraction, variable))
    }

    fn of_fractions(&self, options: &Options) -> Result<(Fraction, String)> {
        let parameters = self.parameters();
        let meaning =
            self.meaning(&parameters.iter().map(String::as_str).collect::<Vec<_>>(), Reading::System)?;
        let has_poles =
            denominators(&meaning.matrix).bases().any(|factor| factor.depends_on(&meaning.variable));
        if meaning.kind != Kind::Transfer && !has_poles {
            return Err(Error::input(
                "there is no matrix A, and no transfer function; assign A, B and C in the input, or give fractions in s",
            ));
        }
        Ok((over_one_denominator(&meaning.matrix, options)?, meaning.variable))
    }
}

/// The entries over the least common multiple of their denominators as written.
fn over_one_denominator(matrix: &RationalMatrix, options: &Options) -> Result<Fraction> {
    let (rows, columns) = matrix.shape();
    let mut entries = Vec::new();
    let mut multiple = Polynomial::from(1);
    for entry in matrix.entries() {
        let below = Factors::new(entry.denominator).times(1.into())?;
        multiple = below.quotient(&below.gcd(&multiple)?)?.monic() * multiple;
        entries.push((entry.numerator, below));
    }
    let multiple = &multiple * decimal_scale(&multiple);
    let numerators = entries.into_iter().map(|(above, below)| Ok(above * multiple.quotient(&below)?));
    let parts = [Ok(multiple.clone())].into_iter().chain(numerators).collect::<Result<Vec<_>>>()?;
    // A denominator's table may name much that does not occur.
    let names = matrix.all_variables();
    let parts = parts.into_iter().map(|part| part.into_over(&names)).collect();
    Ok(Fraction::from_parts((rows, columns), parts, options))
}
