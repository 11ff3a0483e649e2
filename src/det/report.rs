//! A determinant and the evidence that comes with it.

use super::{Method, Options};
use crate::lu::Backend;
use crate::poly::BoundedPolynomial;

/// A determinant and its report.
#[derive(Clone, Debug)]
pub struct Determinant {
    pub(super) polynomial: BoundedPolynomial,
    pub(super) denominator: Option<BoundedPolynomial>,
    report: Report,
}

impl Determinant {
    pub(crate) fn new(polynomial: BoundedPolynomial, report: Report) -> Self {
        Self { polynomial, denominator: None, report }
    }

    /// The determinant, or its numerator where there is a denominator.
    pub fn polynomial(&self) -> &BoundedPolynomial {
        &self.polynomial
    }

    /// The denominator, where entries have variables in theirs.
    pub fn denominator(&self) -> Option<&BoundedPolynomial> {
        self.denominator.as_ref()
    }

    /// What ran, and how far the result can be trusted.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// What ran, and how far the result can be trusted.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) method: Method,
    pub(crate) backend: Backend,
    pub(crate) tolerance_met: bool,
    pub(crate) seconds: f64,
}

impl Report {
    pub(crate) fn new(options: &Options) -> Self {
        Self { method: options.method, backend: options.backend, tolerance_met: true, seconds: 0.0 }
    }

    /// Every field, in the order of printing.
    pub(crate) fn fields(&self) -> Vec<(&'static str, serde_json::Value)> {
        vec![
            ("method", self.method.name().into()),
            ("backend", self.backend.name().into()),
            ("tolerance_met", self.tolerance_met.into()),
            ("seconds", self.seconds.into()),
        ]
    }
}
