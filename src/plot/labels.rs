//! Words within a panel, each placed where it hides the least.

use ndarray::{Array2, s};

use super::colour::Colour;
use super::marks::distance;
use super::shape::{Anchor, Point, Shape, text_width};

/// The side of a cell of the map, in pixels.
const CELL: f64 = 3.0;
/// What it costs to cover a cell that holds data, and one that holds words.
const DATA: u32 = 1;
const WORDS: u32 = 1000;

/// A coarse map of what a panel has in each place.
pub(super) struct Room {
    corner: Point,
    size: Point,
    taken: Array2<u32>,
}

impl Room {
    pub fn new(corner: Point, size: Point, data: &[Shape]) -> Self {
        let taken = Array2::zeros([size.0, size.1].map(|side| (side / CELL) as usize + 1));
        let mut room = Self { corner, size, taken };
        for shape in data {
            let (Shape::Line { points, .. } | Shape::Polygon { points, .. }) = shape else { continue };
            for pair in points.windows(2) {
                let steps = (distance(pair[0], pair[1]) / CELL).ceil().max(1.0);
                for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                    let along = |from: f64, to: f64| from + (to - from) * share;
                    let cell = room.cell((along(pair[0].0, pair[1].0), along(pair[0].1, pair[1].1)));
                    room.taken[cell] = DATA;
                }
            }
        }
        room
    }

    fn cell(&self, (x, y): Point) -> [usize; 2] {
        [(x - self.corner.0, self.size.0), (y - self.corner.1, self.size.1)]
            .map(|(at, side)| (at.clamp(0.0, side) / CELL) as usize)
    }

    /// Words about a marker, which may cover data but no other words.
    pub fn label(&mut self, text: &str, at: Point) -> Option<Shape> {
        self.place(text, at, (11.5, Colour::BLACK), 8.0, WORDS - 1)
    }

    /// Words about a curve of the grid, which cover nothing: at its end, or else a little before.
    pub fn faint_label(&mut self, text: &str, curve: &[Point]) -> Option<Shape> {
        let mut places = curve.iter().rev().step_by(curve.len() / 10 + 1).take(4);
        places.find_map(|&at| self.place(text, at, (10.0, Colour::GREY), 3.0, 0))
    }

    /// Tries the eight sides of a point, and takes the cheapest that costs at most `most`.
    fn place(
        &mut self,
        text: &str,
        at: Point,
        (size, colour): (f64, Colour),
        gap: f64,
        most: u32,
    ) -> Option<Shape> {
        const SIDES: [Point; 8] = [
            (1.0, -1.0),
            (1.0, 1.0),
            (-1.0, -1.0),
            (-1.0, 1.0),
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
        ];
        let half = (text_width(text, size) / 2.0, size / 2.0);
        let candidate = |(across, down): Point| {
            let gap = if across * down == 0.0 { gap + 1.0 } else { 0.7 * gap };
            let middle = (at.0 + across * (half.0 + gap), at.1 + down * (half.1 + gap));
            let fits = |middle: f64, half: f64, start: f64, side: f64| {
                middle - half > start + 1.0 && middle + half < start + side - 1.0
            };
            let inside = fits(middle.0, half.0, self.corner.0, self.size.0)
                && fits(middle.1, half.1, self.corner.1, self.size.1);
            let [[left, top], [right, bottom]] = [-1.0, 1.0]
                .map(|sign| self.cell((middle.0 + sign * (half.0 + 1.0), middle.1 + sign * half.1)));
            let cells = s![left..=right, top..=bottom];
            inside.then(|| (self.taken.slice(cells).sum(), middle, cells))
        };
        let best = SIDES.into_iter().filter_map(candidate).min_by_key(|candidate| candidate.0);
        let (_, middle, cells) = best.filter(|best| best.0 <= most)?;
        self.taken.slice_mut(cells).fill(WORDS);
        Some(Shape::coloured_text(text, (middle.0, middle.1 + 1.0), size, Anchor::Middle, colour))
    }
}
