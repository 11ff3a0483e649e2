//! A grid that is shorter than the determinant's degrees, for circles after the first.
//!
//! On N roots of unity the transform gives the sum of the terms aₑ·rᵉ whose powers agree modulo N. A
//! window of N powers holds one term of each such class. The others are known from earlier circles,
//! and are subtracted with their errors. So any window is right, and it need hold only the terms
//! whose errors, at the new radii, stand above the noise of a pass.

use super::grid::Grid;
use crate::det::float::estimates::{Estimate, Estimates};
use crate::det::float::rounding::Disc;
use crate::number::{ROUNDOFF, Wide};

/// The least and greatest power of each variable.
#[derive(Clone, PartialEq)]
pub(super) struct Window(pub Vec<(u64, u64)>);

impl Window {
    /// The least that holds the target, and every term with an error over 2^noise at these radii.
    pub fn around(target: &Estimate, estimates: &Estimates, shifts: &[i64], noise: i64) -> Self {
        let mut ranges: Vec<(u64, u64)> =
            target.powers.iter().map(|&power| (power.into(), power.into())).collect();
        let stands_out =
            |other: &&Estimate| !other.is_zero && other.disc.2.parts().1 + other.lift(shifts) > noise;
        for estimate in estimates.all.iter().filter(stands_out) {
            for ((low, high), &power) in ranges.iter_mut().zip(&estimate.powers) {
                (*low, *high) = (u64::min(*low, power.into()), u64::max(*high, power.into()));
            }
        }
        Self(ranges)
    }

    fn holds(&self, powers: &[u32]) -> bool {
        self.0.iter().zip(powers).all(|(&(low, high), &power)| (low..=high).contains(&power.into()))
    }

    /// Gives each term of the window its disc, from the sums of the classes on a grid of its lengths.
    pub fn unfold(&self, mut sums: Vec<Disc>, grid: &Grid, shifts: &[i64], estimates: &mut Estimates) {
        for outside in
            estimates.all.iter().filter(|estimate| !estimate.is_zero && !self.holds(&estimate.powers))
        {
            let ((re, im, error), lift) = (&mut sums[grid.class_of(&outside.powers)], outside.lift(shifts));
            (*re, *im) = (*re - outside.disc.0.shifted(lift), *im - outside.disc.1.shifted(lift));
            *error = *error + outside.disc.2.shifted(lift) + (re.abs() + im.abs()) * Wide::from(ROUNDOFF);
        }
        for index in 0..estimates.all.len() {
            let inside = &estimates.all[index];
            if self.holds(&inside.powers) {
                let ((re, im, error), drop) = (sums[grid.class_of(&inside.powers)], -inside.lift(shifts));
                estimates
                    .keep_best(index, (re.shifted(drop), im.shifted(drop), error * Wide::new(1.001, drop)));
            }
        }
    }
}
