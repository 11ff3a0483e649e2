//! The nearly diagonal matrix M = Λ − B⁻¹R, whose eigenvalues are exactly the roots of the pencil.

use num_complex::Complex64;

use super::attempt::{Attempt, PAD, TINY, Tick};
use super::dense::{Mat, Scalar};
use super::modes::Modes;
use super::pencil::Pencil;
use super::residual::residuals;
use super::solve::{Enclosure, solve};
use super::twofold::{TWOFOLD_ERROR, Twofold, size};

pub(super) struct Coupling {
    /// Each diagonal entry of M is within its radius of its centre.
    pub centres: Vec<Twofold>,
    pub radii: Vec<f64>,
    /// B⁻¹R, roughly.
    pub estimate: Mat<Complex64>,
    /// Bounds off the diagonal of D⁻¹MD, and zeros on it.
    pub bounds: Mat<f64>,
    /// D, which gives the bounds' rows and columns like sums.
    pub scales: Vec<f64>,
}

const STAGE: &str = "bounds on the roots";

impl Coupling {
    pub fn of(pencil: &Pencil, modes: &Modes, tick: Tick) -> Attempt<Self> {
        let Enclosure { centre: estimate, radius: mut bounds } = match modes.in_real_form {
            true => in_complex_form(&enclose::<f64>(pencil, modes, tick)?, modes.pairs),
            false => enclose::<Complex64>(pencil, modes, tick)?,
        };
        let n = modes.count();
        let (mut centres, mut radii) = (Vec::with_capacity(n), Vec::with_capacity(n));
        let (mut row_sums, mut column_sums) = (vec![TINY; n], vec![TINY; n]);
        for (j, value) in modes.values().enumerate() {
            let (own, column) = (estimate[(j, j)], bounds.col_as_slice_mut(j));
            centres.push(value - own.into());
            radii.push((column[j] + TWOFOLD_ERROR * (size(value.high) + size(own))) * PAD);
            column.iter_mut().zip(estimate.col_as_slice(j)).for_each(|(bound, &entry)| *bound += size(entry));
            column[j] = 0.0;
            row_sums.iter_mut().zip(&*column).for_each(|(sum, bound)| *sum += bound);
            column_sums[j] += column.iter().sum::<f64>();
        }
        let ratios = row_sums.iter().zip(&column_sums).map(|(row, column)| (row / column).sqrt());
        let scales: Vec<f64> = ratios.map(|scale| scale.clamp(1e-15, 1e15)).collect();
        let inverses: Vec<f64> = scales.iter().map(|scale| PAD / scale).collect();
        for (j, scale) in scales.iter().enumerate() {
            let column = bounds.col_as_slice_mut(j).iter_mut().zip(&inverses);
            column.for_each(|(bound, inverse)| *bound *= scale * inverse);
        }
        Ok(Self { centres, radii, estimate, bounds, scales })
    }

    /// The mean and the greatest log₂ of a column's sum over its root. One falls while refinement helps.
    pub fn levels(&self) -> [f64; 2] {
        let sum = |j: usize| self.radii[j] + self.bounds.col_as_slice(j).iter().sum::<f64>();
        let levels = (0..self.radii.len()).map(|j| (sum(j) / (size(self.centres[j].high) + sum(j))).log2());
        let (total, greatest) = levels.fold((0.0, f64::MIN), |(total, most), x| (total + x, x.max(most)));
        [total / self.radii.len() as f64, greatest]
    }
}

fn enclose<T: Scalar>(pencil: &Pencil, modes: &Modes, tick: Tick) -> Attempt<Enclosure<T>> {
    let (b, r) = residuals::<T>(pencil, modes, &|| tick(STAGE, 0.0))?;
    solve(b, r, &|done| tick(STAGE, 0.2 + 0.8 * done))
}

/// T⁻¹FT, where T takes the columns Re x and Im x of each pair to x and its conjugate.
/// The radii of a solve have the two roundings of this to spare.
fn in_complex_form(real: &Enclosure<f64>, pairs: usize) -> Enclosure<Complex64> {
    let n = real.centre.nrows();
    let listed = n - pairs;
    let mut complex = Enclosure::<Complex64>::zeros(n, n);
    let zeros = vec![0.0; n];
    for j in 0..listed {
        let part = |column| (real.centre.col_as_slice(column), real.radius.col_as_slice(column));
        let (re, im) = (part(j), if j < pairs { part(listed + j) } else { (&zeros[..], &zeros[..]) });
        let entry = |i: usize| (Complex64::new(re.0[i], im.0[i]), re.1[i] + im.1[i]);
        let (centres, radii) = (complex.centre.col_as_slice_mut(j), complex.radius.col_as_slice_mut(j));
        for i in 0..pairs {
            let ((a, first), (b, second)) = (entry(i), entry(listed + i));
            let (turned, radius) = (Complex64::new(-b.im, b.re), 0.5 * (first + second));
            (centres[i], centres[listed + i]) = (0.5 * (a - turned), 0.5 * (a + turned));
            (radii[i], radii[listed + i]) = (radius, radius);
        }
        (pairs..listed).for_each(|i| (centres[i], radii[i]) = entry(i));
    }
    for j in 0..pairs {
        for (i, image) in (listed..n).chain(pairs..listed).chain(0..pairs).enumerate() {
            complex.centre[(i, listed + j)] = complex.centre[(image, j)].conj();
            complex.radius[(i, listed + j)] = complex.radius[(image, j)];
        }
    }
    complex
}
