//! Axes as they are asked for, and the ranges that fit their data.

use super::scale::{Kind, Scale};
use crate::error::{Error, Result};
use crate::write::Cell;

/// An axis as asked for. Its range follows the data unless one is given.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub(super) label: String,
    kind: Kind,
    pub(super) range: Option<(f64, f64)>,
    /// Whether panels that have this very axis also have one range.
    pub(super) is_shared: bool,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), kind: Kind::Linear, range: None, is_shared: true }
    }

    /// A linear axis with ticks at whole numbers only.
    pub fn whole(label: impl Into<String>) -> Self {
        Self { kind: Kind::Whole, ..Self::linear(label) }
    }

    /// Positions are decimal logarithms, so that values may pass the range of a double.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { kind: Kind::Logarithmic, ..Self::linear(label) }
    }

    /// For values of both signs and many sizes, of which `smallest` is the least to be told from zero.
    pub fn signed_logarithmic(label: impl Into<String>, smallest: f64) -> Self {
        Self { kind: Kind::Signed(10f64.powf(smallest.log10().floor()) / 2.0), ..Self::linear(label) }
    }

    /// Position k carries name k.
    pub fn names(names: Vec<String>) -> Self {
        let range = Some((-0.7, names.len() as f64 - 0.3));
        Self { kind: Kind::Names(names), range, ..Self::linear("") }
    }

    /// Fixes the range.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// Lets each panel with this vertical axis have a range of its own.
    pub fn unshared(self) -> Self {
        Self { is_shared: false, ..self }
    }

    /// Fixes the range at a user's values.
    pub(super) fn limit(&mut self, low: f64, high: f64) -> Result<()> {
        let refuse =
            |cause: &str| Err(Error::input(format!("cannot draw an axis from {low} to {high}: {cause}")));
        self.range = Some(match self.kind {
            _ if !(high - low).is_finite() || high - low <= 1e-12 * low.abs().max(high.abs()).max(1e-290) => {
                return refuse("the limits must be finite, and the first clearly below the second");
            }
            Kind::Names(_) => return refuse("this one lists names"),
            Kind::Logarithmic if low <= 0.0 => {
                return refuse("it is logarithmic, so its limits are positive");
            }
            Kind::Logarithmic => (low.log10(), high.log10()),
            _ => (low, high),
        });
        Ok(())
    }

    pub(super) fn is_signed(&self) -> bool {
        matches!(self.kind, Kind::Signed(_))
    }

    /// The value at a position, as CSV gives it.
    pub(super) fn value(&self, position: f64) -> Cell {
        match &self.kind {
            Kind::Logarithmic if position == f64::NEG_INFINITY => 0.0.into(),
            Kind::Logarithmic if position.is_finite() => {
                let exponent = (position + 2e-7).floor();
                Cell::decimal(format!("{:.5}e{exponent}", 10f64.powf(position - exponent)))
            }
            Kind::Names(names) => names.get(position as usize).cloned().into(),
            _ => position.into(),
        }
    }

    /// Chooses a range that shows these positions, or else fits `tiled` exactly.
    pub(super) fn fit(&self, positions: impl Iterator<Item = f64>, tiled: Option<(f64, f64)>) -> Scale {
        let (mut low, mut high, mut has_zero) = (f64::INFINITY, f64::NEG_INFINITY, false);
        for position in positions.map(|position| self.kind.warp(position)) {
            has_zero |= position == f64::NEG_INFINITY && self.kind == Kind::Logarithmic;
            if position.is_finite() {
                (low, high) = (low.min(position), high.max(position));
            }
        }
        let given = self.range.or(tiled).filter(|(low, high)| low.is_finite() && high.is_finite());
        let given = given.map(|(low, high)| (self.kind.warp(low), self.kind.warp(high)));
        (low, high) = given.unwrap_or(if low > high { (0.0, 0.0) } else { (low, high) });
        let (span, size) = (high - low, low.abs().max(high.abs()));
        let margin = match self.kind {
            _ if given.is_some() && span > 1e-13 * size => 0.0,
            Kind::Linear if span <= 1e-13 * size => {
                if size > 0.0 {
                    size / 4.0
                } else {
                    1.0
                }
            }
            Kind::Linear => 0.05 * span,
            Kind::Logarithmic if span < 2.0 => 1.05 - span / 2.0 + 0.05 * span,
            _ if span < 1.0 => 1.2,
            _ => 0.04 * span,
        };
        Scale { kind: self.kind.clone(), low: low - margin, high: high + margin, has_zero }
    }
}
