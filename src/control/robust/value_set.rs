//! A proof that the even and the odd part of a polynomial have no common zero on a cell.
//!
//! Axis 0 is the square of the frequency. At one frequency the values (e, o) lie in the convex hull
//! of the pairs of Bernstein coefficients. Take directions d₀ and d₁ that part that hull from the
//! origin at the two ends of the axis. If ((1 − t)d₀ + t·d₁)·(e, o) has positive coefficients, then
//! (e, o) is nowhere zero. Parameters that enter linearly never need a split, however many they are.

use crate::basis::enclosure::Enclosure;
use crate::number::ROUNDOFF;

type Vector = [f64; 2];

/// What the enclosures on a cell show.
pub(super) enum Step {
    Proved,
    Split {
        /// How much a split of each axis promises.
        scores: Vec<f64>,
        /// Where the trouble seems to be, as a share of each axis.
        hint: Vec<f64>,
        /// Whether only rounding errors stand in the way.
        by_rounding: bool,
    },
}

/// The point of a cell that the coefficient at a place is nearest to, as a share of each axis.
pub(super) fn shares(enclosure: &Enclosure, place: usize) -> Vec<f64> {
    let share =
        |(index, &degree): (usize, &usize)| if degree == 0 { 0.5 } else { index as f64 / degree as f64 };
    enclosure.indices(place).into_iter().zip(&enclosure.degrees).map(share).collect()
}

#[inline(always)]
fn cross(a: &Vector, b: &Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The places of the points furthest clockwise and anticlockwise, if they all lie in a half-plane.
fn extremes(points: &[Vector]) -> [usize; 2] {
    let (mut right, mut left) = (0, 0);
    for (at, point) in points.iter().enumerate() {
        if cross(&points[right], point) < 0.0 {
            right = at;
        } else if cross(point, &points[left]) < 0.0 {
            left = at;
        }
    }
    [right, left]
}

/// A unit vector with which every point has a positive product.
fn parting_direction(points: &[Vector], extremes: [usize; 2]) -> Option<Vector> {
    let unit = |[x, y]: Vector| [x / x.hypot(y), y / x.hypot(y)];
    let [right, left] = extremes.map(|at| unit(points[at]));
    // The sum of the edges and that of their inward normals both bisect; one of them does not cancel.
    let [x, y] = unit([right[0] + left[0] - right[1] + left[1], right[1] + left[1] + right[0] - left[0]]);
    points.iter().all(|point| x * point[0] + y * point[1] > 0.0).then_some([x, y])
}

pub(super) fn judge(even: &Enclosure, odd: &Enclosure) -> Step {
    let (degree, stride) = (even.degrees[0], even.stride(0));
    let scales = [even, odd].map(|part| {
        1.0 / part.coefficients.iter().fold(1e-250, |most: f64, next| most.max(next.middle.abs()))
    });
    let pairs = || even.coefficients.iter().zip(&odd.coefficients);
    let points: Vec<Vector> = pairs().map(|(e, o)| [e.middle * scales[0], o.middle * scales[1]]).collect();
    let (mut directions, mut hints) = (Vec::new(), Vec::new());
    for start in [0, degree * stride] {
        let slice = &points[start..start + stride];
        let extremes = extremes(slice);
        let Some([x, y]) = parting_direction(slice, extremes) else {
            let radii =
                pairs().skip(start).take(stride).map(|(e, o)| [e.radius * scales[0], o.radius * scales[1]]);
            return split_parameter(
                even,
                slice,
                radii.fold([0.0; 2], |a, b| [b[0].max(a[0]), b[1].max(a[1])]),
            );
        };
        directions.push([x * scales[0], y * scales[1]]);
        hints.push(between_extremes(even, slice, extremes));
    }
    // (d + 1)·cⱼ = (d + 1 − j)·d₀·Pⱼ + j·d₁·Pⱼ₋₁ are the coefficients of the product.
    let term = |end: usize, weight: usize, at: usize| {
        let ([x, y], e, o) = (directions[end], even.coefficients[at], odd.coefficients[at]);
        let (first, second) = (x * e.middle, y * o.middle);
        let error = x.abs() * e.radius + y.abs() * o.radius + 6.0 * ROUNDOFF * (first.abs() + second.abs());
        (weight as f64 * (first + second), weight as f64 * error)
    };
    let mut is_proved = true;
    for (j, at) in (0..=degree + 1).flat_map(|j| (j * stride..(j + 1) * stride).map(move |at| (j, at))) {
        let here = if j <= degree { term(0, degree + 1 - j, at) } else { (0.0, 0.0) };
        let before = if j > 0 { term(1, j, at - stride) } else { (0.0, 0.0) };
        if here.0 + before.0 <= 0.0 {
            return split_frequency(even, hints, false);
        }
        is_proved &= here.0 + before.0 > 1.01 * (here.1 + before.1) + 1e-300;
    }
    if is_proved { Step::Proved } else { split_frequency(even, hints, true) }
}

fn split_frequency(even: &Enclosure, hints: Vec<(f64, Vec<f64>)>, by_rounding: bool) -> Step {
    let scores = (0..even.degrees.len()).map(|axis| f64::from(axis == 0)).collect();
    let hint = hints.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|hint| hint.1).unwrap_or_default();
    Step::Split { scores, hint, by_rounding }
}

/// The distance from the origin to the chord between the extreme points, and its nearest point as
/// shares of the axes.
fn between_extremes(layout: &Enclosure, slice: &[Vector], extremes: [usize; 2]) -> (f64, Vec<f64>) {
    let [a, b] = extremes.map(|at| slice[at]);
    let chord = [b[0] - a[0], b[1] - a[1]];
    let along = -(a[0] * chord[0] + a[1] * chord[1]) / (chord[0] * chord[0] + chord[1] * chord[1]);
    let along = if along > 0.0 { along.min(1.0) } else { 0.0 };
    let [from, to] = extremes.map(|at| shares(layout, at));
    let hint = from.iter().zip(to).map(|(from, to)| from + along * (to - from)).collect();
    ((a[0] + along * chord[0]).hypot(a[1] + along * chord[1]), hint)
}

/// The hull holds the origin at one frequency, where the points have this `noise`, so only a parameter can help.
fn split_parameter(layout: &Enclosure, slice: &[Vector], noise: Vector) -> Step {
    // A hull is often a sliver, so measure along and across it, each in its own extent.
    let length = |point: &Vector| point[0].abs() + point[1].abs();
    let far = slice
        .iter()
        .fold([1e-100, 0.0], |far, point| if length(point) > length(&far) { *point } else { far });
    let frame = [far, [-far[1], far[0]]].map(|[x, y]| {
        let (x, y) = (x / length(&far), y / length(&far));
        let extent = slice.iter().fold(1e-15 * length(&far), |most, p| most.max((x * p[0] + y * p[1]).abs()));
        [x / extent, y / extent]
    });
    let points: Vec<Vector> = slice.iter().map(|p| frame.map(|[x, y]| x * p[0] + y * p[1])).collect();
    let nearest =
        (0..points.len()).min_by(|&a, &b| length(&points[a]).total_cmp(&length(&points[b]))).unwrap_or(0);
    let blur = frame.iter().map(|[x, y]| x.abs() * noise[0] + y.abs() * noise[1]).sum::<f64>();
    let by_rounding = blur > 0.01 || blur > length(&points[nearest]);
    Step::Split { scores: bends(layout, &points), hint: shares(layout, nearest), by_rounding }
}

/// How far each parameter is from moving every point alike, which is what makes a hull too large.
/// The size of the move counts a little, so that a hull that is exact still shrinks.
fn bends(layout: &Enclosure, slice: &[Vector]) -> Vec<f64> {
    let bend = |(axis, &degree): (usize, &usize)| {
        if axis == 0 || degree == 0 {
            return 0.0;
        }
        let (stride, mut least, mut most) = (layout.stride(axis), [f64::MAX; 2], [f64::MIN; 2]);
        for block in slice.chunks((degree + 1) * stride) {
            for (from, to) in block.iter().zip(&block[stride..]) {
                let step = [to[0] - from[0], to[1] - from[1]];
                least = [least[0].min(step[0]), least[1].min(step[1])];
                most = [most[0].max(step[0]), most[1].max(step[1])];
            }
        }
        let parts = (0..2).map(|part| most[part] - least[part] + 0.01 * (most[part] + least[part]).abs());
        degree as f64 * parts.sum::<f64>()
    };
    layout.degrees.iter().enumerate().map(bend).collect()
}
