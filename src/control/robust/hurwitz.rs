//! The conditions for stability as inequalities in the parameters.
//!
//! By Liénard and Chipart, a₀ + … + aₙsⁿ with aₙ > 0 is stable just where a₀, every other coefficient
//! and the Hurwitz determinants Δₙ₋₁, Δₙ₋₃, … are positive. The sign of aₙ is not known, so each
//! that changes sign with the polynomial is multiplied by a reference, which a stable one shares.

use super::factors::Parts;
use super::inequalities::simplified;
use crate::control::boundary::{half_plane_coefficients, hurwitz_determinant, real_multiple};
use crate::control::{Characteristic, Model, Remarks, Time};
use crate::det::Options;
use crate::error::Result;
use crate::poly::{Polynomial, Variables};

/// Inequalities in the parameters that all hold just where a model is stable.
#[derive(Clone, Debug)]
pub struct Conditions {
    positive: Vec<Polynomial>,
    parameters: Variables,
    time: Time,
    remarks: Remarks,
}

impl Conditions {
    /// The polynomials that must be positive, the shortest first. A model that is always stable has
    /// none, and one that plainly never is has just −1.
    ///
    /// They fail where the degree drops, though the roots that are left may be stable; a note says where.
    pub fn positive(&self) -> &[Polynomial] {
        &self.positive
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The kind of time that the conditions are for.
    pub fn time(&self) -> Time {
        self.time
    }

    /// Whether stability is that of roots or of poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }
}

impl Model {
    /// The conditions of Routh and Hurwitz, or in discrete time of Schur and Jury, on all the
    /// [`parameters`](Self::parameters). The [module](super) has an example.
    ///
    /// # Errors
    /// As [`Self::characteristic`], and where the model has a delay.
    pub fn hurwitz(&self, options: &Options) -> Result<Conditions> {
        const MOST_SHOWN: usize = 6;
        let parameters = Variables::new(self.parameters());
        let names: Vec<&str> = parameters.iter().map(String::as_str).collect();
        let equation = self.characteristic(&names, options)?;
        let (parts, mut remarks) =
            (Parts::new(&equation, &names, "a list of conditions")?, equation.remarks.clone());
        let positive = inequalities(&equation, &parts, &mut remarks)?;
        for mode in parts.modes.iter().filter(|_| equation.time == Time::Continuous) {
            let lead = leading(mode, &parts.variable).primitive();
            if lead.as_constant().is_none() && !parts.guards.contains(&lead) {
                let lead = if lead.terms().len() > MOST_SHOWN {
                    "the leading coefficient".into()
                } else {
                    lead.to_string()
                };
                remarks.note(format!(
                    "where {lead} is 0 the degree drops, and the conditions do not apply; fix such values with ⟨set⟩"
                ));
            }
        }
        let positive = positive.into_iter().map(|condition| condition.into_over(&parameters)).collect();
        Ok(Conditions { positive, parameters, time: equation.time, remarks })
    }
}

fn leading(mode: &Polynomial, variable: &str) -> Polynomial {
    mode.collect_in(variable).pop_last().map(|term| term.1).unwrap_or_default()
}

/// The polynomials that are all positive just where the equation is defined, stable and of full degree.
pub(super) fn inequalities(
    equation: &Characteristic,
    parts: &Parts,
    remarks: &mut Remarks,
) -> Result<Vec<Polynomial>> {
    let length = |polynomial: &Polynomial| (polynomial.terms().len(), polynomial.occurring().len());
    // The criterion has two forms: with the even coefficients, and with the odd ones.
    let mut forms = [(); 2].map(|()| Vec::from_iter(parts.guards.iter().map(|guard| guard * guard)));
    for mode in &parts.modes {
        let a = half_plane_coefficients(mode, &parts.variable, equation.time);
        let n = a.len() - 1;
        // After the bilinear map, the coefficients add up to 2ⁿ times the first one before it.
        let sum = leading(&real_multiple(&mode.primitive()), &parts.variable);
        let reference =
            [&sum].into_iter().chain(&a).min_by_key(|candidate| length(candidate)).unwrap_or(&sum);
        let mut determinants = Vec::new();
        for order in (1..n).rev().step_by(2) {
            let determinant = hurwitz_determinant(&a, order, &equation.options, remarks)?;
            determinants.push(if order % 2 == 1 { determinant * reference } else { determinant });
        }
        for (parity, form) in forms.iter_mut().enumerate() {
            let powers = (0..=n).filter(|&power| power % 2 == parity || power == 0 || power == n);
            form.extend(powers.map(|power| &a[power] * reference).chain(determinants.iter().cloned()));
        }
    }
    let [even, odd] = forms.map(simplified);
    let size =
        |form: &Vec<Polynomial>| form.iter().map(|condition| 1 + condition.terms().len()).sum::<usize>();
    Ok(std::cmp::min_by_key(even?, odd?, size))
}
