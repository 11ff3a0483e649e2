//! Axes: their ranges, ticks and labels.

use super::shape::{WIDEST_NAME, fitted, text_width};
use crate::write::Cell;

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Linear,
    Whole,
    Logarithmic,
    Names(Vec<String>),
}

/// An axis as asked for. Its range follows the data unless one is given.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub(super) label: String,
    kind: Kind,
    range: Option<(f64, f64)>,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), kind: Kind::Linear, range: None }
    }

    /// A linear axis with ticks at whole numbers only.
    pub fn whole(label: impl Into<String>) -> Self {
        Self { kind: Kind::Whole, ..Self::linear(label) }
    }

    /// Positions are decimal logarithms, so that values may pass the range of a double.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { kind: Kind::Logarithmic, ..Self::linear(label) }
    }

    /// Position k carries name k.
    pub fn names(names: Vec<String>) -> Self {
        let range = Some((-0.7, names.len() as f64 - 0.3));
        Self { label: String::new(), kind: Kind::Names(names), range }
    }

    /// Fixes the range.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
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
        for position in positions {
            has_zero |= position == f64::NEG_INFINITY && self.kind == Kind::Logarithmic;
            if position.is_finite() {
                (low, high) = (low.min(position), high.max(position));
            }
        }
        let given = self.range.or(tiled).filter(|(low, high)| low.is_finite() && high.is_finite());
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

/// An axis with its range settled.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    kind: Kind,
    pub low: f64,
    pub high: f64,
    /// Whether a strip before the range is set aside for zeros.
    has_zero: bool,
}

/// A labelled place on an axis.
pub(super) struct Tick {
    /// From 0 at the start of the axis to 1 at its end.
    pub share: f64,
    pub text: String,
    /// Raised after the text.
    pub exponent: String,
}

pub(super) const TICK_SIZE: f64 = 12.0;
pub(super) const EXPONENT_SIZE: f64 = 9.5;
const ZERO_STRIP: f64 = 0.09;

impl Tick {
    pub fn width(&self) -> f64 {
        text_width(&self.text, TICK_SIZE) + text_width(&self.exponent, EXPONENT_SIZE)
    }
}

/// With a real minus sign.
fn typeset(number: String) -> String {
    number.replace('-', "−")
}

impl Scale {
    /// From 0 at the start of the axis to 1 at its end.
    pub fn share(&self, position: f64) -> f64 {
        let start = self.zero_strip().unwrap_or(0.0);
        if self.has_zero && position == f64::NEG_INFINITY {
            return start / 2.0;
        }
        start + (1.0 - start) * (position - self.low) / (self.high - self.low)
    }

    /// The share at which the strip for zeros ends.
    pub fn zero_strip(&self) -> Option<f64> {
        self.has_zero.then_some(ZERO_STRIP)
    }

    /// Widens the range about its middle.
    pub fn widen_to(&mut self, span: f64) {
        let middle = self.low.midpoint(self.high);
        (self.low, self.high) = (middle - span / 2.0, middle + span / 2.0);
    }

    /// Ticks at round numbers, about `most` of them at most.
    pub fn ticks(&self, most: f64) -> Vec<Tick> {
        let tick = |position: f64, text: String, exponent: String| Tick {
            share: self.share(position),
            text,
            exponent,
        };
        if let Kind::Names(names) = &self.kind {
            return names
                .iter()
                .enumerate()
                .map(|(k, name)| tick(k as f64, fitted(name, TICK_SIZE, WIDEST_NAME), String::new()))
                .collect();
        }
        let least = (self.high - self.low) / most.max(2.0);
        let least = if self.kind == Kind::Linear { least } else { least.max(1.0) };
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|m| m * decade)
            .find(|&step| step >= least)
            .unwrap_or(10.0 * decade);
        let multiples = (self.low / step - 1e-9).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        let size = self.low.abs().max(self.high.abs());
        let place = (step * 1.01).log10().floor() as i32;
        let label = |multiple: i64| {
            let position = multiple as f64 * step;
            if self.kind == Kind::Logarithmic {
                tick(position, "10".into(), typeset(format!("{position:.0}")))
            } else if multiple == 0 {
                tick(position, "0".into(), String::new())
            } else if (1e-3..1e6).contains(&size) {
                tick(position, typeset(format!("{position:.*}", (-place).max(0) as usize)), String::new())
            } else {
                let exponent = size.log10().floor() as i32;
                let mantissa = position / 10f64.powi(exponent);
                let text = format!("{mantissa:.*}×10", (exponent - place).max(0) as usize);
                tick(position, typeset(text), typeset(exponent.to_string()))
            }
        };
        let zero = self.has_zero.then(|| tick(f64::NEG_INFINITY, "0".into(), String::new()));
        zero.into_iter().chain(multiples.take(50).map(label)).collect()
    }

    /// As many ticks as fit side by side in this width.
    pub fn ticks_across(&self, width: f64) -> Vec<Tick> {
        let widest = self.ticks(width / 50.0).iter().map(Tick::width).fold(0.0, f64::max);
        self.ticks(width / (widest + 18.0).max(50.0))
    }
}
