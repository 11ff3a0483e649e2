//! Lines, dashes and markers as shapes.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use super::chart::{Marker, Stroke};
use super::colour::Colour;
use super::shape::{Point, Shape};

pub(super) const LINE_WIDTH: f64 = 1.7;
pub(super) const RULE_WIDTH: f64 = 1.1;
pub(super) const GUIDE_WIDTH: f64 = 0.7;
pub(super) const MARKER_RADIUS: f64 = 3.4;

fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

/// The stretches of a line that lie in the unit square, broken wherever a point is not finite.
pub(super) fn clipped(points: &[Point]) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    let mut joined = false;
    for pair in points.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (from, to) in [(a.0, b.0), (a.1, b.1)] {
            if !(to - from).is_finite() || (from == to && !(0.0..=1.0).contains(&from)) {
                leave = -1.0;
            } else if from != to {
                let (zero, one) = (from / (from - to), (1.0 - from) / (to - from));
                (enter, leave) = (enter.max(zero.min(one)), leave.min(zero.max(one)));
            }
        }
        match runs.last_mut() {
            _ if enter > leave => {}
            Some(run) if joined => run.push(between(a, b, leave)),
            _ => runs.push(vec![between(a, b, enter), between(a, b, leave)]),
        }
        joined = enter <= leave && leave == 1.0;
    }
    runs
}

pub(super) fn stroke(points: Vec<Point>, stroke: Stroke, colour: Colour, width: f64) -> Vec<Shape> {
    const DASH: f64 = 5.0;
    const GAP: f64 = 4.0;
    if stroke == Stroke::Solid {
        return vec![Shape::Line { points, colour, width }];
    }
    let mut dashes = vec![points[..1].to_vec()];
    let (mut drawing, mut left) = (true, DASH);
    for pair in points.windows(2) {
        let length = (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
        let mut gone = 0.0;
        while length - gone > left {
            gone += left;
            let turn = between(pair[0], pair[1], gone / length);
            match dashes.last_mut() {
                Some(dash) if drawing => dash.push(turn),
                _ => dashes.push(vec![turn]),
            }
            (drawing, left) = (!drawing, if drawing { GAP } else { DASH });
        }
        left -= length - gone;
        if let Some(dash) = dashes.last_mut().filter(|_| drawing) {
            dash.push(pair[1]);
        }
    }
    dashes.into_iter().map(|points| Shape::Line { points, colour, width }).collect()
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (b.0 - a.0).hypot(b.1 - a.1)
}

/// Arrowheads that point along a line: one for each stretch of a few centimetres, and none on a stub.
pub(super) fn arrowheads(points: &[Point], colour: Colour) -> Vec<Shape> {
    const SHORTEST: f64 = 26.0;
    const SPACING: f64 = 170.0;
    let length: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
    let count = if length < SHORTEST { 0.0 } else { (length / SPACING).round().max(1.0) };
    let (mut heads, mut gone) = (Vec::new(), 0.0);
    for pair in points.windows(2) {
        let step = distance(pair[0], pair[1]);
        loop {
            let ahead = (heads.len() as f64 + 0.5) * length / count - gone;
            if heads.len() as f64 >= count || ahead >= step {
                break;
            }
            let (x, y) = between(pair[0], pair[1], ahead / step);
            let (dx, dy) = ((pair[1].0 - pair[0].0) / step, (pair[1].1 - pair[0].1) / step);
            let corner = |(on, aside): Point| (x + on * dx - aside * dy, y + on * dy + aside * dx);
            let points = [(6.0, 0.0), (-5.0, 4.2), (-2.5, 0.0), (-5.0, -4.2)].map(corner).into();
            heads.push(Shape::Polygon { points, colour });
        }
        gone += step;
    }
    heads
}

/// The line without the points that lie within a fraction of a pixel of the one before.
pub(super) fn thinned(points: impl ExactSizeIterator<Item = Point>) -> Vec<Point> {
    let (count, mut kept) = (points.len(), Vec::<Point>::new());
    for (index, point) in points.enumerate() {
        if index + 1 == count || kept.last().is_none_or(|&last| distance(last, point) > 0.4) {
            kept.push(point);
        }
    }
    kept
}

/// A marker about 2·`radius` across.
pub(super) fn marker(marker: Marker, (x, y): Point, colour: Colour, radius: f64) -> Vec<Shape> {
    let corners = |count: u32, stretch: f64, first: f64| -> Vec<Point> {
        let corner = |k| (first + TAU * f64::from(k) / f64::from(count)).sin_cos();
        (0..count)
            .map(corner)
            .map(|(sin, cos)| (x + stretch * radius * cos, y - stretch * radius * sin))
            .collect()
    };
    let filled = |points| vec![Shape::Polygon { points, colour }];
    let crossed = |ends: Vec<Point>| {
        (0..2).map(|k| Shape::segment(ends[k], ends[k + 2], colour, (0.5 * radius).min(1.8))).collect()
    };
    match marker {
        Marker::Circle => filled(corners(16, 1.0, 0.0)),
        Marker::Square => filled(corners(4, 1.25, FRAC_PI_4)),
        Marker::Triangle => filled(corners(3, 1.35, FRAC_PI_2)),
        Marker::Diamond => filled(corners(4, 1.25, 0.0)),
        Marker::Wedge => filled(corners(3, 1.35, -FRAC_PI_2)),
        Marker::Plus => crossed(corners(4, 1.25, 0.0)),
        Marker::Cross => crossed(corners(4, 1.3, FRAC_PI_4)),
        Marker::Ring => {
            let mut points = corners(24, 1.2, 0.0);
            points.extend_from_within(..2);
            vec![Shape::Line { points, colour, width: (0.4 * radius).min(1.5) }]
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_cut_at_the_frame_and_at_gaps() {
        let line = [(-1.0, 0.5), (0.5, 0.5), (0.5, 1.5), (f64::NAN, 0.0), (0.0, 0.0), (0.25, 0.25)];
        let expected = [vec![(0.0, 0.5), (0.5, 0.5), (0.5, 1.0)], vec![(0.0, 0.0), (0.25, 0.25)]];
        assert_eq!(clipped(&line), expected);
    }
}
