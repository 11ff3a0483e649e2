//! A computed determinant against the exact one.

use std::collections::BTreeMap;

use crate::det::Determinant;
use crate::number::{Coefficient, Number, Wide};
use crate::poly::Polynomial;

/// How close one run came. Errors are relative, and are the worst of the nonzero coefficients.
/// Where the determinant is zero they are absolute.
#[derive(Clone, Debug)]
pub struct Accuracy {
    condition: Option<Wide>,
    seconds: f64,
    /// (error, bound) for each total degree.
    by_degree: BTreeMap<u64, (Wide, Wide)>,
}

fn modulus(number: &Number) -> Wide {
    let (re, im) = number.to_wide();
    re.hypot(im)
}

/// The true error of a coefficient, and its bound.
fn error_and_bound(computed: &Coefficient, exact: &Number) -> (Wide, Wide) {
    if let Some(value) = computed.exact() {
        return (modulus(&(value - exact)), Wide::ZERO);
    }
    let (re, im, bound) = computed.to_disc();
    let centre = Number::rational(re.to_rational()) + Number::rational(im.to_rational()) * Number::i();
    (modulus(&(centre - exact)), bound)
}

impl Accuracy {
    pub(super) fn new(computed: &Determinant, exact: &Polynomial) -> Self {
        let report = computed.report();
        let mut by_degree = BTreeMap::<u64, (Wide, Wide)>::new();
        let mut record = |powers: &[u32], (error, bound): (Wide, Wide), size: Wide| {
            let worst = by_degree.entry(powers.iter().copied().map(u64::from).sum()).or_default();
            *worst = (worst.0.max(error / size), worst.1.max(bound / size));
        };
        debug_assert_eq!(computed.variables(), exact.variables());
        for (powers, number) in exact.terms() {
            let left_out = (modulus(number), report.omitted_bound().unwrap_or_default());
            let found = computed.coefficient(&powers).map(|found| error_and_bound(found, number));
            record(&powers, found.unwrap_or(left_out), modulus(number));
        }
        if exact.is_zero() {
            for term in computed.terms() {
                record(term.powers(), error_and_bound(term.coefficient(), &Number::ZERO), Wide::ONE);
            }
        }
        let condition = report.conditions().iter().copied().reduce(|product, axis| product * axis);
        Self { condition, seconds: report.seconds(), by_degree }
    }

    /// The condition number of the whole interpolation, which is the product of those of its axes.
    pub fn condition(&self) -> Option<Wide> {
        self.condition
    }

    /// The true error.
    pub fn error(&self) -> Wide {
        self.by_degree().fold(Wide::ZERO, |worst, (_, error, _)| worst.max(error))
    }

    /// The bound that the method reported.
    pub fn bound(&self) -> Wide {
        self.by_degree().fold(Wide::ZERO, |worst, (_, _, bound)| worst.max(bound))
    }

    /// The wall time, bounds included.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// (total degree, error, bound) of the terms of each degree, in ascending order.
    pub fn by_degree(&self) -> impl Iterator<Item = (u64, Wide, Wide)> + '_ {
        self.by_degree.iter().map(|(&degree, &(error, bound))| (degree, error, bound))
    }
}
