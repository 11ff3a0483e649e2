//! From shapes to SVG and PNG, by plotters' backends.
//!
//! The backends take whole coordinates and barely smooth edges, so both draw on a finer grid:
//! the SVG is scaled back by its view box, and the PNG by averaging.

use ab_glyph::{Font, ScaleFont};
use plotters::prelude::{
    BitMapBackend, Color, DrawingBackend, FontTransform, RGBColor, SVGBackend, TextStyle,
};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::colour::Colour;
use super::shape::{Anchor, Picture, Point, Shape, font, text_width};

/// Steps of the fine grid in one pixel of the layout.
const FINE: f64 = 6.0;
/// Steps of the fine grid in one pixel of a PNG.
const AVERAGED: usize = 3;
const IN_MEMORY: &str = "drawing in memory cannot fail";

fn fine((x, y): Point) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

fn rgb(Colour(red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// Draws a shape as plotters does by itself.
fn draw(backend: &mut impl DrawingBackend, shape: &Shape) {
    let path = |points: &[Point]| points.iter().copied().map(fine).collect::<Vec<_>>();
    let drawn = match shape {
        Shape::Line { points, colour, width } => {
            backend.draw_path(path(points), &rgb(*colour).stroke_width((width * FINE).round() as u32))
        }
        Shape::Polygon { points, colour } => backend.fill_polygon(path(points), &rgb(*colour).filled()),
        Shape::Rectangle { from, to, colour } => {
            backend.draw_rect(fine(*from), fine(*to), &rgb(*colour).filled(), true)
        }
        Shape::Text { text, at, size, anchor, colour } => {
            let (across, turn) = match anchor {
                Anchor::Start => (HPos::Left, FontTransform::None),
                Anchor::Middle => (HPos::Center, FontTransform::None),
                Anchor::End => (HPos::Right, FontTransform::None),
                Anchor::Upright => (HPos::Center, FontTransform::Rotate270),
            };
            // plotters takes the height of a line, 1.24 em.
            let style = TextStyle::from(("DejaVu Sans, Verdana, sans-serif", size * FINE * 1.24));
            let ink = rgb(*colour);
            let style = style.color(&ink);
            backend.draw_text(text, &style.pos(Pos::new(across, VPos::Center)).transform(turn), fine(*at))
        }
    };
    assert!(drawn.is_ok(), "{IN_MEMORY}");
}

/// A thick line as a strip a segment and a round cap a corner; plotters' own joins have spikes.
fn rasterise_line(backend: &mut BitMapBackend<'_>, points: &[Point], colour: Colour, width: f64) {
    let half = (width - 1.0 / FINE) / 2.0;
    for pair in points.windows(2).filter(|pair| pair[0] != pair[1]) {
        let (a, b) = (pair[0], pair[1]);
        let scale = half / (b.0 - a.0).hypot(b.1 - a.1);
        let (dx, dy) = ((a.1 - b.1) * scale, (b.0 - a.0) * scale);
        let points =
            vec![(a.0 + dx, a.1 + dy), (b.0 + dx, b.1 + dy), (b.0 - dx, b.1 - dy), (a.0 - dx, a.1 - dy)];
        draw(backend, &Shape::Polygon { points, colour });
    }
    for &corner in points.iter().skip(1).rev().skip(1) {
        backend
            .draw_circle(fine(corner), (half * FINE) as u32, &rgb(colour).filled(), true)
            .expect(IN_MEMORY);
    }
}

/// Text glyph by glyph; plotters' own routine drops each glyph's side bearing, which spoils the spacing.
fn rasterise_text(
    backend: &mut BitMapBackend<'_>,
    text: &str,
    at: Point,
    size: f64,
    anchor: Anchor,
    colour: Colour,
) {
    const HALF_X_HEIGHT: f64 = 0.273;
    let (font, (x, y)) = (font(size * FINE), fine(at));
    let before = match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle | Anchor::Upright => 0.5,
        Anchor::End => 1.0,
    };
    let mut pen = (-before * text_width(text, size * FINE)) as f32;
    for character in text.chars() {
        let mut glyph = font.scaled_glyph(character);
        glyph.position = ab_glyph::point(pen, (HALF_X_HEIGHT * size * FINE) as f32);
        pen += font.h_advance(glyph.id);
        let Some(outline) = font.font.outline_glyph(glyph) else { continue };
        let corner = outline.px_bounds().min;
        outline.draw(|along, down, cover| {
            let (along, down) = (along as i32 + corner.x as i32, down as i32 + corner.y as i32);
            let place = if anchor == Anchor::Upright { (x + down, y - along) } else { (x + along, y + down) };
            if cover > 0.01 {
                let ink = rgb(colour).mix(cover.min(1.0).into());
                backend.draw_pixel(place, ink.to_backend_color()).expect(IN_MEMORY);
            }
        });
    }
}

impl Picture {
    fn fine_size(&self) -> (u32, u32) {
        let (width, height) = fine(self.size);
        (width as u32, height as u32)
    }

    pub fn svg(&self) -> String {
        let (mut svg, (width, height)) = (String::new(), self.fine_size());
        let mut backend = SVGBackend::with_string(&mut svg, (width, height));
        draw(&mut backend, &Shape::Rectangle { from: (0.0, 0.0), to: self.size, colour: Colour::WHITE });
        self.shapes.iter().for_each(|shape| draw(&mut backend, shape));
        drop(backend);
        let shown = format!(r#"width="{}" height="{}" stroke-linejoin="round""#, self.size.0, self.size.1);
        // Smoothing would leave seams between the cells of a heat map.
        svg.replacen(&format!(r#"width="{width}" height="{height}""#), &shown, 1)
            .replace("<rect ", r#"<rect shape-rendering="crispEdges" "#)
    }

    pub fn png(&self) -> Vec<u8> {
        let (width, height) = self.fine_size();
        let mut pixels = vec![255; 3 * width as usize * height as usize];
        let mut backend = BitMapBackend::with_buffer(&mut pixels, (width, height));
        for shape in &self.shapes {
            match shape {
                Shape::Line { points, colour, width } => {
                    rasterise_line(&mut backend, points, *colour, *width)
                }
                Shape::Text { text, at, size, anchor, colour } => {
                    rasterise_text(&mut backend, text, *at, *size, *anchor, *colour)
                }
                _ => draw(&mut backend, shape),
            }
        }
        drop(backend);
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width / AVERAGED as u32, height / AVERAGED as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&averaged(&pixels, width as usize)));
        written.expect(IN_MEMORY);
        file
    }
}

/// The mean colour of each square of the fine grid.
fn averaged(pixels: &[u8], width: usize) -> Vec<u8> {
    let blank = [255; 3 * AVERAGED];
    let mut means = Vec::with_capacity(pixels.len() / (AVERAGED * AVERAGED));
    for band in pixels.chunks_exact(3 * width * AVERAGED) {
        let mut lacking = vec![0; 3 * width / AVERAGED];
        for row in band.chunks_exact(3 * width) {
            for (square, cells) in
                row.chunks_exact(blank.len()).enumerate().filter(|(_, cells)| **cells != blank)
            {
                for (k, &value) in cells.iter().enumerate() {
                    lacking[3 * square + k % 3] += 255 - usize::from(value);
                }
            }
        }
        means.extend(lacking.iter().map(|sum| 255 - (sum / (AVERAGED * AVERAGED)) as u8));
    }
    means
}
