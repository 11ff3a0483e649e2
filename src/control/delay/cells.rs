//! From the places where roots meet the axis to the stable intervals between them.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_ratio::RBig;

use crate::control::Sweep;
use crate::error::{Error, Result};
use crate::number::{RealBall, Wide};

/// The precision of the places.
pub(super) const BITS: usize = 256;

/// Which way roots go at the imaginary axis as the parameter grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Into the right half-plane.
    Right,
    /// Into the left half-plane.
    Left,
    /// As many are on the right afterwards as before: they touch the axis and turn back.
    Back,
}

impl Direction {
    /// For this change in the number of unstable roots.
    pub(super) fn of(change: i64) -> Self {
        match change.cmp(&0) {
            Ordering::Greater => Self::Right,
            Ordering::Less => Self::Left,
            Ordering::Equal => Self::Back,
        }
    }
}

/// A value of the parameter at which an equation with delays has the roots ±i·frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub(super) value: f64,
    pub(super) frequency: f64,
    pub(super) direction: Direction,
    pub(super) period: Option<f64>,
}

impl Crossing {
    /// The value of the parameter.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// In radians a unit of time. It is zero where a real root passes 0.
    pub fn frequency(&self) -> f64 {
        self.frequency
    }

    /// Which way the roots go.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Where the parameter is a delay: the same crossing recurs each time that it grows by this much.
    pub fn period(&self) -> Option<f64> {
        self.period
    }
}

/// A place where stability may change.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub at: RealBall,
    /// By how much the number of unstable roots grows, where that is known.
    pub change: Option<i64>,
    /// Whether the place itself is proved not to be stable.
    pub is_certain: bool,
    /// `None` where the model is undefined.
    pub frequency: Option<f64>,
    pub period: Option<f64>,
}

impl Cut {
    /// Its direction is `unless_known` where the cut has none.
    pub fn crossing(&self, unless_known: Direction) -> Option<Crossing> {
        let direction = self.change.map_or(unless_known, Direction::of);
        Some(Crossing { value: double(&self.at), frequency: self.frequency?, direction, period: self.period })
    }
}

pub(super) fn double(ball: &RealBall) -> f64 {
    ball.centre.to_wide().to_f64()
}

/// How a place compares with a value. Places that their bounds cannot tell from it count as equal.
pub(super) fn compare(place: &RealBall, value: &RBig) -> Ordering {
    (place - &RealBall::from_rational(value, BITS)).sign().unwrap_or(Ordering::Equal)
}

/// The part of a sweep within which every cut is known, and beyond which stability does not change.
pub(super) struct Span {
    pub ends: [RBig; 2],
    /// What an interval that reaches each end has as its own.
    pub shown: [f64; 2],
}

impl Span {
    /// Holds all of it.
    pub fn ball(&self) -> RealBall {
        let [low, high] = &self.ends;
        RealBall::from_rational(&((low + high) / RBig::from(2)), BITS)
            .widened(Wide::from_rational(&(high - low)).shifted(-1).padded())
    }
}

/// The stable intervals and the crossings at their ends.
#[derive(Default)]
pub(in crate::control) struct Windows {
    pub intervals: Vec<Range<f64>>,
    pub crossings: Vec<Crossing>,
}

/// Gives the number of unstable roots in a cell from that in the last one and the cuts between, or
/// else from a value inside it.
pub(super) type Count<'a> = dyn FnMut(Option<i64>, &[Cut], &dyn Fn() -> RBig) -> Result<i64> + 'a;

/// The stable cells. Cuts that are not strictly inside the span are left out.
pub(super) fn stable_cells(
    sweep: &Sweep,
    span: &Span,
    mut cuts: Vec<Cut>,
    count: &mut Count,
) -> Result<Windows> {
    cuts.retain(|cut| compare(&cut.at, &span.ends[0]).is_gt() && compare(&cut.at, &span.ends[1]).is_lt());
    cuts.sort_by_cached_key(|cut| cut.at.to_rationals().0);
    // Cuts whose bounds overlap are one place.
    let mut places = Vec::<(RBig, RBig, Vec<Cut>)>::new();
    for cut in cuts {
        let (below, above) = cut.at.to_rationals();
        match places.last_mut() {
            Some(last) if below <= last.1 => {
                last.1 = above.max(last.1.clone());
                last.2.push(cut);
            }
            _ => places.push((below, above, vec![cut])),
        }
    }
    let end = |value: &RBig| (value.clone(), value.clone(), Vec::new());
    places.insert(0, end(&span.ends[0]));
    places.push(end(&span.ends[1]));
    let (mut windows, mut before) = (Windows::default(), None);
    for pair in places.windows(2) {
        let ((_, low, cuts), (high, _, next)) = (&pair[0], &pair[1]);
        let inside = || {
            let margin = (high - low) / RBig::from(4);
            RBig::simplest_in(low + &margin, high - margin)
        };
        let unstable = count(before, cuts, &inside)?;
        let place = |cuts: &[Cut], end: f64| cuts.first().map_or(end, |cut| double(&cut.at));
        if before == Some(0) && unstable == 0 && !cuts.iter().any(|cut| cut.is_certain) {
            return Err(Error::limit(format!(
                "cannot tell whether roots touch the axis at {} = {}, between two stable intervals; ask about each side alone",
                sweep.name(),
                place(cuts, 0.0)
            )));
        }
        if let Some(before) = before.filter(|&before| before == 0 || unstable == 0) {
            let direction = Direction::of(unstable - before);
            windows.crossings.extend(cuts.iter().filter_map(|cut| cut.crossing(direction)));
        }
        if unstable == 0 {
            windows.intervals.push(place(cuts, span.shown[0])..place(next, span.shown[1]));
        }
        before = Some(unstable);
    }
    Ok(windows)
}
