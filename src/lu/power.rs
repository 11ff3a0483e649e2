//! A power of a matrix of short integers, found exactly once and then reduced modulo every prime.

use super::companion::{Companion, STRIP};
use crate::number::{
    LIMB_BITS, Lanes, Residues, Ring, Simd, Vectors, WithSimd, for_tiles, nearest_integer, outlined,
};

/// A long integer is Σ limb·BASEᵏ, with limbs between −BASE/2 and BASE/2.
const BASE: f64 = (1 << LIMB_BITS) as f64;
/// With column sums up to this, the products of a row of limbs or residues add up to under 2⁵³.
const LARGEST_NORM: f64 = (1 << 28) as f64;
/// A power up to this has fewer limbs than a chain has products.
pub(crate) const HIGHEST_POWER: usize = 24;

/// A square matrix N of integers that are so short that its products need no reduction on the way.
#[derive(Debug)]
pub(crate) struct ShortMatrix {
    order: usize,
    /// Row after row.
    entries: Vec<f64>,
}

impl ShortMatrix {
    /// `None` where the integers are too long.
    pub fn new(order: usize, entries: Vec<f64>) -> Option<Self> {
        let mut sums = vec![0.0; order];
        for row in entries.chunks_exact(order) {
            sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry.abs());
        }
        sums.iter().all(|&sum| sum <= LARGEST_NORM).then_some(Self { order, entries })
    }

    /// About how many bits each further power adds: by the norm that random signs give, or by the mean row sum.
    pub fn growth(&self) -> f64 {
        let add = |(sum, squares), entry: &f64| (sum + entry, squares + entry * entry);
        let ((sum, squares), order) = (self.entries.iter().fold((0.0, 0.0), add), self.order as f64);
        f64::sqrt(squares / order).max(f64::abs(sum) / order).max(2.0).log2()
    }

    /// Adds row·N to the sums, unsettled.
    #[inline(always)]
    pub fn add_product<S: Vectors>(&self, row: &[Lanes<S>], sums: &mut [Lanes<S>]) {
        for_tiles!(j in 0..self.order, W in [8, 4, 1] => {
            let mut tile: [_; W] = *sums[j..].first_chunk().expect("one sum a column");
            for (&x, entries) in row.iter().zip(self.entries.chunks_exact(self.order)) {
                for (sum, &entry) in tile.iter_mut().zip(&entries[j..j + W]) {
                    *sum = sum.plus(x, x.constant(entry));
                }
            }
            sums[j..j + W].copy_from_slice(&tile);
        });
    }

    pub fn strips(&self) -> usize {
        self.order.div_ceil(STRIP)
    }

    /// The kernel that finds one strip of a power.
    pub fn power(&self, exponent: usize, strip: usize) -> impl WithSimd<Output = PowerStrip> {
        assert!(exponent <= HIGHEST_POWER);
        Raising { matrix: self, exponent, strip }
    }
}

/// Some rows of Nʳ. Those past the last are zero.
#[derive(Clone, Default)]
pub(crate) struct PowerStrip {
    limbs: usize,
    /// Column after column, each from its lowest limb up.
    values: Vec<[f64; STRIP]>,
}

struct Raising<'a> {
    matrix: &'a ShortMatrix,
    exponent: usize,
    strip: usize,
}

impl WithSimd for Raising<'_> {
    type Output = PowerStrip;

    /// Each lane has a row, and each limb of the rows is multiplied by N in turn.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> PowerStrip {
        let Self { matrix, exponent, strip } = self;
        let (n, zero) = (matrix.order, Lanes::splat(simd, 0.0));
        let entry =
            |lane: usize, j| matrix.entries.get((strip * STRIP + lane) * n + j).copied().unwrap_or(0.0);
        let mut carries: Vec<_> = (0..n).map(|j| Lanes::from_fn(simd, |lane| entry(lane, j))).collect();
        let mut planes = Vec::new();
        for _ in 0..exponent {
            for plane in planes.chunks_exact_mut(n) {
                outlined!(simd, matrix.add_product(plane, &mut carries));
                split(&mut carries, plane);
            }
            while planes.is_empty() || carries.iter().any(|carry| carry.values != zero.values) {
                let start = planes.len();
                planes.resize(start + n, zero);
                split(&mut carries, &mut planes[start..]);
            }
        }
        let mut values = Vec::with_capacity(planes.len());
        (0..n).for_each(|j| values.extend(planes[j..].iter().step_by(n).map(|limb| limb.values)));
        PowerStrip { limbs: planes.len() / n, values }
    }
}

/// Takes the lowest limb out of each sum, and leaves the carry.
#[inline(always)]
fn split<S: Vectors>(sums: &mut [Lanes<S>], limbs: &mut [Lanes<S>]) {
    for (sum, limb) in sums.iter_mut().zip(limbs) {
        let carry = nearest_integer(*sum * sum.constant(1.0 / BASE));
        (*limb, *sum) = (sum.minus(carry, carry.constant(BASE)), carry);
    }
}

/// Writes a power modulo each lane's prime into a matrix whose rows are all dense.
#[inline(always)]
pub(crate) fn reduce_power<S: Vectors>(ring: Residues<S>, power: &[PowerStrip], target: &mut Companion<S>) {
    let places = ring.limb_places(Residues::<S>::CHAIN);
    for (strip, columns) in power.iter().zip(target.strips_mut()) {
        let places = &places[..strip.limbs];
        for (limbs, column) in strip.values.chunks_exact(strip.limbs).zip(columns) {
            let mut sums = [ring.constant(0.0); STRIP];
            for (limb, &place) in limbs.iter().zip(places) {
                for h in 0..STRIP {
                    sums[h] = sums[h].plus(place, ring.constant(limb[h]));
                }
            }
            for h in 0..STRIP {
                column[h] = ring.settle(sums[h]).packed();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::number::{Random, dispatch};

    /// Entries of one sign at the limit of the norm make every sum as large as it can be.
    #[test]
    fn powers_agree_with_long_integers() {
        let mut random = Random(5);
        for (n, exponent, is_signed) in
            [(1, HIGHEST_POWER, false), (4, HIGHEST_POWER, false), (13, 7, true), (5, 1, true)]
        {
            let largest = LARGEST_NORM as i64 / n as i64;
            let draw = |_| {
                if is_signed { random.next() as i64 % largest } else { largest - (random.next() % 9) as i64 }
            };
            let entries: Vec<i64> = (0..n * n).map(draw).collect();
            let times = |left: Vec<IBig>, _| {
                let entry = |at: usize| (0..n).map(|k| &left[at / n * n + k] * entries[k * n + at % n]).sum();
                (0..n * n).map(entry).collect()
            };
            let expected = (1..exponent).fold(entries.iter().map(|&entry| entry.into()).collect(), times);
            let matrix = ShortMatrix::new(n, entries.iter().map(|&entry| entry as f64).collect()).unwrap();
            for row in 0..n {
                let strip = dispatch(row % 2 == 1, matrix.power(exponent, row / STRIP));
                assert!(strip.limbs < 30);
                let join = |limbs: &[[f64; STRIP]]| {
                    limbs
                        .iter()
                        .rev()
                        .fold(IBig::ZERO, |high, limb| (high << LIMB_BITS) + limb[row % STRIP] as i64)
                };
                assert_eq!(
                    strip.values.chunks(strip.limbs).map(join).collect::<Vec<_>>(),
                    expected[row * n..][..n]
                );
            }
        }
        assert!(ShortMatrix::new(2, vec![LARGEST_NORM, 0.0, -1.0, 0.0]).is_none());
    }
}
