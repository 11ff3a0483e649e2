//! The few shapes that every picture is made of, in pixels from the top left.

use ab_glyph::{Font, FontRef, PxScaleFont, ScaleFont};

use super::Colour;

pub(super) type Point = (f64, f64);

/// A longer name in a legend or on an axis is cut short.
pub(super) const WIDEST_NAME: f64 = 240.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upward.
    Upright,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Line {
        points: Vec<Point>,
        colour: Colour,
        width: f64,
    },
    Polygon {
        points: Vec<Point>,
        colour: Colour,
    },
    Rectangle {
        from: Point,
        to: Point,
        colour: Colour,
    },
    /// `at` is level with the middle of a small letter.
    Text {
        text: String,
        at: Point,
        size: f64,
        anchor: Anchor,
    },
}

impl Shape {
    pub fn segment(from: Point, to: Point, colour: Colour, width: f64) -> Self {
        Self::Line { points: vec![from, to], colour, width }
    }

    /// Characters that XML forbids are replaced.
    pub fn text(text: &str, at: Point, size: f64, anchor: Anchor) -> Self {
        let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
        Self::Text { text, at, size, anchor }
    }
}

/// The built-in font with an em of `size` pixels.
pub(super) fn font(size: f64) -> PxScaleFont<FontRef<'static>> {
    static FONT: std::sync::LazyLock<FontRef<'static>> =
        std::sync::LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("a valid font"));
    let height = FONT.height_unscaled() / FONT.units_per_em().expect("a valid font");
    FONT.clone().into_scaled(size as f32 * height)
}

pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let font = font(size);
    text.chars().map(|c| f64::from(font.h_advance(font.glyph_id(c)))).sum()
}

/// The text, cut short with an ellipsis where it is wider than `width`.
pub(super) fn fitted(text: &str, size: f64, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.into();
    }
    let mut room = width - text_width("…", size);
    let fits = |c: &char| {
        room -= text_width(c.encode_utf8(&mut [0; 4]), size);
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
