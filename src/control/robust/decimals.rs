//! Exact boxes, and the short numbers in them that a person would type.

use dashu_ratio::RBig;

use crate::number::{Wide, power_of_ten};

/// The low and the high end along each axis.
pub(super) type Ranges = Vec<[RBig; 2]>;

pub(super) fn double(value: &RBig) -> f64 {
    value.to_f64().value()
}

pub(super) fn middle([low, high]: &[RBig; 2]) -> RBig {
    (low + high) / RBig::from(2)
}

pub(super) fn width([low, high]: &[RBig; 2]) -> RBig {
    high - low
}

pub(super) fn centre(ranges: &[[RBig; 2]]) -> Vec<RBig> {
    ranges.iter().map(middle).collect()
}

/// The lower and the upper half of a box along an axis.
pub(super) fn halves(ranges: &[[RBig; 2]], axis: usize) -> [Ranges; 2] {
    let cut = middle(&ranges[axis]);
    [1, 0].map(|end| {
        let mut half = ranges.to_vec();
        half[axis][end] = cut.clone();
        half
    })
}

/// The box that is `factor` times as large, about the same centre.
pub(super) fn grown(ranges: &[[RBig; 2]], factor: &RBig) -> Ranges {
    let grow = |range: &[RBig; 2]| {
        let centre = middle(range);
        range.each_ref().map(|end| &centre + (end - &centre) * factor)
    };
    ranges.iter().map(grow).collect()
}

/// The nearest multiples of 10^place, below and above.
pub(super) fn multiples_around(value: &RBig, place: i64) -> [RBig; 2] {
    let power = RBig::from(power_of_ten(place.unsigned_abs() as usize));
    let unit = if place < 0 { RBig::ONE / power } else { power };
    let units = value / &unit;
    [units.floor(), units.ceil()].map(|count| RBig::from(count) * &unit)
}

/// The decimal with the fewest digits in a closed range.
pub(super) fn shortest_decimal(range: &[RBig; 2]) -> RBig {
    let [low, high] = range;
    if low == high || *low <= RBig::ZERO && *high >= RBig::ZERO {
        return RBig::ZERO.clamp(low.clone(), high.clone());
    }
    // At most one multiple of the first power fits, and at least one of the last.
    let (top, middle) = (Wide::from_rational(&width(range)).log10().floor() as i64 + 2, middle(range));
    let candidates = (top - 3..=top).rev().flat_map(|place| multiples_around(&middle, place));
    candidates.into_iter().find(|value| low <= value && value <= high).unwrap_or(middle.clone())
}

/// The part of a box within `share` of its width of a point. Where that meets one end of a range,
/// it is that end, since what is worst in a box is usually on its faces.
pub(super) fn near(ranges: &[[RBig; 2]], point: &[RBig], share: &RBig) -> Ranges {
    let around = |(range, value): (&[RBig; 2], &RBig)| {
        let reach = width(range) * share;
        let around = [value - &reach, value + reach];
        let end = range.iter().find(|&end| around[0] <= *end && *end <= around[1]);
        end.map_or(around.clone(), |end| [end.clone(), end.clone()])
    };
    ranges.iter().zip(point).map(around).collect()
}

/// 10^−digits.
pub(super) fn tenth_power(digits: usize) -> RBig {
    RBig::ONE / RBig::from(power_of_ten(digits))
}
