//! The few shapes that every picture is made of, in pixels from the top left.

use ab_glyph::{Font, FontRef, PxScaleFont, ScaleFont};

use super::colour::Colour;

pub(crate) type Point = (f64, f64);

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
        colour: Colour,
    },
}

/// A finished drawing.
pub(super) struct Picture {
    pub size: Point,
    pub shapes: Vec<Shape>,
}

impl Shape {
    pub fn segment(from: Point, to: Point, colour: Colour, width: f64) -> Self {
        Self::Line { points: vec![from, to], colour, width }
    }

    /// Characters that XML forbids are replaced.
    pub fn text(text: &str, at: Point, size: f64, anchor: Anchor) -> Self {
        Self::coloured_text(text, at, size, anchor, Colour::BLACK)
    }

    pub fn coloured_text(text: &str, at: Point, size: f64, anchor: Anchor, colour: Colour) -> Self {
        let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
        Self::Text { text, at, size, anchor, colour }
    }
}

/// A number to four digits, with a real minus sign.
pub(crate) fn short_number(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs());
    if is_plain { (rounded + 0.0).to_string() } else { format!("{rounded:e}") }.replace('-', "−")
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

/// The text in lines of at most this width: three at most, and none for an empty text.
pub(super) fn wrapped(text: &str, size: f64, width: f64) -> Vec<String> {
    const MOST_LINES: usize = 3;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let is_full = lines.len() == MOST_LINES;
        match lines.last_mut() {
            Some(line) if is_full || text_width(&format!("{line} {word}"), size) <= width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| fitted(line, size, width)).collect()
}
