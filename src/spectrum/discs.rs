//! A disc about each diagonal entry of M that holds exactly one eigenvalue (Gershgorin, scaled).
//!
//! For the entry μᵢ, scale index i by 1 and each other index j by vⱼ = (|Mⱼᵢ| + t·rⱼ)/gⱼ. Here rⱼ is
//! the sum of row j's bounds, gⱼ is ¾|μᵢ − μⱼ| less the radius of μⱼ, and t = maxⱼ |Mⱼᵢ|/(gⱼ − rⱼ) is
//! at least every vⱼ. Then disc j stays a quarter of the distance away from μᵢ, and disc i has the
//! radius Σⱼ |Mᵢⱼ|vⱼ, which is of second order.

use rayon::prelude::*;

use super::attempt::{PAD, TINY};
use super::coupling::Coupling;
use super::twofold::{TWOFOLD_ERROR, modulus, size};

/// One root lies within `radius` of the centre, and no other within `clearance`, which is over eight radii.
#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub radius: f64,
    pub clearance: f64,
}

/// The discs of the first `count` entries, if each is isolated.
pub(super) fn discs(coupling: &Coupling, count: usize) -> Option<Vec<Disc>> {
    let Coupling { centres, radii, bounds, .. } = coupling;
    let rows = bounds.transpose().to_owned();
    let row_sums: Vec<f64> =
        (0..centres.len()).map(|j| rows.col_as_slice(j).iter().sum::<f64>() * PAD).collect();
    let disc = |i: usize| {
        let (row, column, centre) = (rows.col_as_slice(i), bounds.col_as_slice(i), centres[i]);
        let (mut nearest, mut t, mut second_order, mut third_order) = (f64::MAX, 0.0_f64, 0.0, 0.0);
        for j in (0..centres.len()).filter(|&j| j != i) {
            let rounding = TWOFOLD_ERROR * (size(centre.high) + size(centres[j].high));
            let distance = modulus(centre.minus(centres[j])) / PAD - rounding;
            let room = 0.75 * distance - radii[j];
            // With this margin the subtractions lose only a few bits.
            if radii[j] + row_sums[j] >= 0.5 * distance {
                return None;
            }
            (nearest, t) = (nearest.min(distance), t.max(column[j] / (room - row_sums[j])));
            let share = row[j] / room;
            second_order += share * column[j];
            third_order += share * row_sums[j];
        }
        let radius = (radii[i] + second_order + t * third_order) * PAD + TINY;
        (32.0 * radius < nearest).then_some(Disc { radius, clearance: nearest / 4.0 })
    };
    (0..count).into_par_iter().with_min_len(64).map(disc).collect()
}
