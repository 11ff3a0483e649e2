//! An axis with its range settled: places along it, and its ticks.

use std::f64::consts::LN_10;

use super::shape::{Anchor, Point, Shape, WIDEST_NAME, fitted, short_number, text_width};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Linear,
    Whole,
    Logarithmic,
    /// Logarithmic on both sides of zero, and linear within this distance of it.
    Signed(f64),
    Names(Vec<String>),
}

impl Kind {
    /// The position along an even scale.
    pub fn warp(&self, position: f64) -> f64 {
        if let Self::Signed(unit) = self { (position / unit).asinh() } else { position }
    }
}

/// An axis with its range settled.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub kind: Kind,
    pub low: f64,
    pub high: f64,
    /// Whether a strip before the range is set aside for zeros.
    pub has_zero: bool,
}

/// A labelled place on an axis.
pub(super) struct Tick {
    /// From 0 at the start of the axis to 1 at its end.
    pub share: f64,
    pub text: String,
    /// Raised after the text.
    pub exponent: String,
}

const TICK_SIZE: f64 = 12.0;
const EXPONENT_SIZE: f64 = 9.5;
const ZERO_STRIP: f64 = 0.09;

impl Tick {
    pub fn width(&self) -> f64 {
        text_width(&self.text, TICK_SIZE) + text_width(&self.exponent, EXPONENT_SIZE)
    }

    /// Draws the label from its left end. The exponent starts where the text ends, in any font.
    pub fn draw(&self, (left, y): Point, shapes: &mut Vec<Shape>) {
        let joint = left + text_width(&self.text, TICK_SIZE);
        shapes.push(Shape::text(&self.text, (joint, y + 1.0), TICK_SIZE, Anchor::End));
        if !self.exponent.is_empty() {
            shapes.push(Shape::text(&self.exponent, (joint, y - 3.5), EXPONENT_SIZE, Anchor::Start));
        }
    }
}

/// The first of 1, 2, 5, 10, 20, … or their tenths that is at least this.
pub(crate) fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|m| m * decade).find(|&step| step >= least).unwrap_or(10.0 * decade)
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
        start + (1.0 - start) * (self.kind.warp(position) - self.low) / (self.high - self.low)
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
        let is_shown = |tick: &Tick| (-1e-9..=1.0 + 1e-9).contains(&tick.share);
        if let Kind::Signed(unit) = self.kind {
            // Every so many decades, from the first that is clear of zero.
            let decades = (least / LN_10).ceil().max(1.0) as usize;
            let first = (unit * least.sinh()).log10().ceil().max((2.0 * unit).log10().round()) as i32;
            let sides = (first..=f64::MAX_10_EXP).step_by(decades).flat_map(|power| {
                [(1.0, "10"), (-1.0, "−10")].map(|(sign, base)| match sign * 10f64.powi(power) {
                    value if (-1..=2).contains(&power) => tick(value, short_number(value), String::new()),
                    value => tick(value, base.into(), typeset(power.to_string())),
                })
            });
            return sides.chain([tick(0.0, "0".into(), String::new())]).filter(is_shown).collect();
        }
        if self.kind == Kind::Logarithmic && self.high - self.low < 2.0 && self.high.abs() < 300.0 {
            // Too short for powers of ten alone.
            let (low, high) = (10f64.powf(self.low), 10f64.powf(self.high));
            let step = round_step((high - low) / 3.0);
            let values: Vec<f64> = match high > 5.0 * low {
                true => (0..9)
                    .map(|k| [1.0, 2.0, 5.0][k % 3] * 10f64.powf(self.low.floor() + (k / 3) as f64))
                    .collect(),
                false => (0..4).map(|k| ((low / step).ceil() + f64::from(k)) * step).collect(),
            };
            let plain = |value: f64| tick(value.log10(), short_number(value), String::new());
            return values.into_iter().map(plain).filter(is_shown).collect();
        }
        let step = round_step(if self.kind == Kind::Linear { least } else { least.max(1.0) });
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
