//! The roots of a determinant: each in a disc of its own, and on a proved side of a boundary.

use std::cell::LazyCell;
use std::cmp::Ordering;

use super::attempt::{Attempt, Stop, Tick, require};
use super::block::Block;
use super::coefficients::leading_coefficient;
use super::discs::{Disc, discs};
use super::reduction::Reduction;
use super::shape::Shape;
use super::split::Spectrum;
use super::symmetry::Mirror;
use super::twofold::{Twofold, modulus};
use crate::error::Result;
use crate::number::{ComplexFloat, Wide};
use crate::poly::PolyMatrix;

/// The greatest radius of a disc over its centre's modulus. Printing may add 7e-16.
const ACCURACY: f64 = 6e-17;

/// The curve that parts the stable roots from the others.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Boundary {
    ImaginaryAxis,
    UnitCircle,
}

/// A root that is not zero. A part of the centre that is zero by symmetry is exactly zero. Where the
/// roots come in conjugate pairs, the discs do too, and any other part is over twice the radius.
#[derive(Clone)]
pub(crate) struct Located {
    pub centre: ComplexFloat,
    pub radius: Wide,
    /// `Less` for the stable side.
    pub side: Ordering,
    pub multiplicity: usize,
}

/// The determinant is s^zeros times a polynomial with these roots, times those of the unproved blocks.
#[derive(Default)]
pub(crate) struct Found {
    pub roots: Vec<Located>,
    pub zeros: usize,
    /// Each with the number of times that it occurs.
    pub unproved: Vec<(PolyMatrix, usize)>,
    /// Why the last of them is unproved.
    pub reason: &'static str,
}

impl Spectrum<'_> {
    pub fn roots(&self, boundary: Boundary, tick: Tick) -> Result<Found> {
        let (mut found, mut each) = (Found::default(), Vec::new());
        for (block, shape) in &self.blocks {
            each.push(match roots_of(block, shape, boundary, tick) {
                Ok(roots) => Some(roots),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Unproved(reason)) => {
                    found.reason = reason;
                    None
                }
            });
        }
        // Only exact arithmetic can tell whether two blocks share a root.
        let roots = each
            .iter()
            .enumerate()
            .flat_map(|(at, roots)| roots.iter().flatten().map(move |root| (root, at)));
        for at in near_one_another(roots.map(|(root, at)| (root.centre.to_wide(), at)).collect()) {
            (each[at], found.reason) = (None, "two blocks may share a root");
        }
        for ((block, shape), roots) in self.blocks.iter().zip(each) {
            match roots {
                Some(roots) => {
                    found.roots.extend(roots);
                    found.zeros += block.copies * shape.zeros();
                }
                None => found.unproved.push((block.within(self.matrix), block.copies)),
            }
        }
        Ok(found)
    }
}

/// The groups that have a point within 1e-14, relatively, of a point of another group.
pub(crate) fn near_one_another(points: Vec<((Wide, Wide), usize)>) -> Vec<usize> {
    if points.iter().all(|point| point.1 == points[0].1) {
        return Vec::new();
    }
    let mut points: Vec<_> =
        points.into_iter().map(|((re, im), group)| (re.hypot(im), re, im, group)).collect();
    points.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    let mut groups = Vec::new();
    for (at, &(size, re, im, group)) in points.iter().enumerate() {
        let reach = size * Wide::from(1e-14);
        for other in points[at + 1..].iter().take_while(|other| other.0 - size <= reach) {
            if other.3 != group && (other.1 - re).hypot(other.2 - im) <= reach {
                groups.extend([group, other.3]);
            }
        }
    }
    groups
}

fn roots_of(block: &Block, shape: &Shape, boundary: Boundary, tick: Tick) -> Attempt<Vec<Located>> {
    if shape.degree() == 0 {
        return leading_coefficient(block, shape, 0.01, tick).map(|_| Vec::new());
    }
    let mut reduction = Reduction::new(block, shape, tick)?;
    let has_conjugates = block.is_symmetric_in(Mirror::RealAxis);
    let has_images =
        LazyCell::new(|| boundary == Boundary::ImaginaryAxis && block.is_symmetric_in(Mirror::ImaginaryAxis));
    loop {
        let Some(discs) = accurate_discs(&reduction) else {
            reduction.refine("some roots are repeated, zero or ill-conditioned", tick)?;
            continue;
        };
        let (mut roots, exponent) = (Vec::new(), reduction.pencil.exponent);
        let is_decided = discs.into_iter().all(|(mut centre, radius)| {
            // A disc this near a mirror has its image within its clearance, so its root is its own image.
            let touches = |distance: f64| distance.abs() <= 2.0 * radius;
            if has_conjugates && touches(centre.high.im) {
                centre = centre.real_part();
            }
            if touches(centre.high.re) && *has_images {
                centre = centre - centre.real_part();
            }
            let radius = Wide::new(radius, exponent);
            let excess = match boundary {
                Boundary::ImaginaryAxis => Wide::new(centre.high.re, exponent),
                Boundary::UnitCircle => to_float(centre, exponent).beyond_unit_circle(),
            };
            let side = excess.partial_cmp(&Wide::ZERO).unwrap_or(Ordering::Equal);
            let mut push = |centre| {
                roots.push(Located {
                    centre: to_float(centre, exponent),
                    radius,
                    side,
                    multiplicity: block.copies,
                });
            };
            match has_conjugates && centre.high.im != 0.0 {
                false => push(centre),
                true if centre.high.im > 0.0 => [centre, centre.conjugate()].into_iter().for_each(push),
                true => {}
            }
            excess.abs() > radius.shifted(1) || excess.is_zero() && *has_images
        });
        if is_decided {
            return Ok(roots);
        }
        // One step takes the discs about as far as the residual's precision allows.
        const ON_BOUNDARY: &str = "some roots are on the boundary of stability, or very near it";
        require(reduction.refinements == 0, ON_BOUNDARY)?;
        reduction.refine(ON_BOUNDARY, tick)?;
    }
}

/// The radius of every centre has room for this rounding.
fn to_float(centre: Twofold, shift: i64) -> ComplexFloat {
    let (re, im, exponent) = centre.to_integers();
    ComplexFloat::from_integers(re, im, exponent + shift)
}

/// The centre and radius of every root but the added ones, if all are isolated and accurate.
fn accurate_discs(reduction: &Reduction) -> Option<Vec<(Twofold, f64)>> {
    let Reduction { modes, coupling, .. } = reduction;
    let (discs, added) = (discs(coupling, modes.listed.len())?, reduction.added().ok()?);
    let mut found = Vec::new();
    for (at, Disc { radius, clearance }) in discs.into_iter().enumerate() {
        let centre = coupling.centres[at];
        match added[at] {
            // The added root is a root, and only this disc's is so near.
            Some(distance) => (distance < clearance).then_some(())?,
            None => {
                (radius <= ACCURACY * modulus(centre.high)).then_some(())?;
                found.push((centre, radius));
                found.extend((at < modes.pairs).then(|| (centre.conjugate(), radius)));
            }
        }
    }
    Some(found)
}
