//! Sums of products to twice the precision of a double, 32 columns at a time.
//!
//! Let σ = Σ|a||z|. A running sum that starts at 4σ stays between 3σ and 5σ, so the difference of two
//! successive sums is exact, and one more fused multiply-add gives what the step lost. For k terms
//! those losses are under 5uσ each, and adding them up errs by less than (4k² + 40k)·u²σ.

use num_complex::Complex64;

use super::attempt::{PAD, TINY};
use super::twofold::{Twofold, size};
use crate::number::ROUNDOFF;

/// The real columns of a panel.
pub(super) const WIDTH: usize = 32;
/// The complex columns of a panel: their real parts come first, then their imaginary parts.
pub(super) const HALF: usize = WIDTH / 2;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f64; WIDTH]);

const ZEROS: Lanes = Lanes([0.0; WIDTH]);

/// A real multiple of one row of a panel.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub row: u32,
    pub high: f64,
    pub low: f64,
}

impl Term {
    /// The terms of a complex multiple of `row`, where `turned` is the row that holds i times it.
    #[inline]
    pub fn parts(factor: Twofold, row: usize, turned: usize) -> impl Iterator<Item = Self> {
        let Twofold { high, low } = factor;
        let parts = [(row, high.re, low.re), (turned, high.im, low.im)];
        parts.into_iter().filter(|part| part.1 != 0.0).map(|(row, high, low)| Self {
            row: row as u32,
            high,
            low,
        })
    }
}

/// The right factor: rows of numbers in two doubles each.
pub(super) struct Panel {
    high: Vec<Lanes>,
    low: Vec<Lanes>,
    /// In both lanes of a complex number, the sum of its parts' sizes.
    sizes: Vec<Lanes>,
    has_low: Vec<bool>,
}

/// In each lane, high + low and the sum σ of the sizes of its terms.
pub(super) struct Sums {
    high: Lanes,
    low: Lanes,
    sizes: Lanes,
    /// The error over σ.
    error: f64,
}

impl Panel {
    pub fn new(rows: usize) -> Self {
        let zeros = || vec![ZEROS; rows];
        Self { high: zeros(), low: zeros(), sizes: zeros(), has_low: vec![false; rows] }
    }

    #[inline(always)]
    pub fn set_real(&mut self, row: usize, column: usize, value: f64) {
        (self.high[row].0[column], self.sizes[row].0[column]) = (value, value.abs());
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, Twofold { high, low }: Twofold) {
        (self.high[row].0[column], self.high[row].0[HALF + column]) = (high.re, high.im);
        (self.low[row].0[column], self.low[row].0[HALF + column]) = (low.re, low.im);
        (self.sizes[row].0[column], self.sizes[row].0[HALF + column]) = (size(high), size(high));
        self.has_low[row] |= low != Complex64::ZERO;
    }

    /// Makes row `turned` i times `row`.
    pub fn turn(&mut self, row: usize, turned: usize) {
        for plane in [&mut self.high, &mut self.low] {
            let Lanes(old) = plane[row];
            plane[turned].0 =
                std::array::from_fn(|at| if at < HALF { -old[at + HALF] } else { old[at - HALF] });
        }
        (self.sizes[turned], self.has_low[turned]) = (self.sizes[row], self.has_low[row]);
    }

    /// The sum of these multiples of rows. Each product is taken to be off by `input_error` of its size.
    pub fn combine(&self, terms: &[Term], input_error: f64) -> Sums {
        let (high, low, sizes) = vectorised(
            #[inline(always)]
            || self.accumulate(terms),
        );
        let count = terms.len() as f64;
        Sums {
            high,
            low,
            sizes,
            error: PAD * (input_error + (4.0 * count + 60.0) * count * ROUNDOFF * ROUNDOFF),
        }
    }

    #[inline(always)]
    fn accumulate(&self, terms: &[Term]) -> (Lanes, Lanes, Lanes) {
        let mut sizes = [TINY * TINY; WIDTH];
        for term in terms {
            let (factor, Lanes(row)) = (term.high.abs(), &self.sizes[term.row as usize]);
            for lane in 0..WIDTH {
                sizes[lane] = factor.mul_add(row[lane], sizes[lane]);
            }
        }
        let (mut sums, mut lost) = ([0.0; WIDTH], [0.0; WIDTH]);
        for lane in 0..WIDTH {
            sums[lane] = 4.0 * sizes[lane];
        }
        let mut rest = terms;
        while let Some(first) = rest.first() {
            let taken;
            (sums, lost, taken) = match self.needs_low(first) {
                true => self.add_run::<true>(rest, sums, lost),
                false => self.add_run::<false>(rest, sums, lost),
            };
            rest = &rest[taken..];
        }
        for lane in 0..WIDTH {
            sums[lane] -= 4.0 * sizes[lane];
        }
        (Lanes(sums), Lanes(lost), Lanes(sizes))
    }

    #[inline(always)]
    fn needs_low(&self, term: &Term) -> bool {
        term.low != 0.0 || self.has_low[term.row as usize]
    }

    /// Adds the first terms that all have low parts, or all have none, and counts them.
    /// With no branch among the lanes, the sums stay in registers.
    #[inline(always)]
    fn add_run<const LOW: bool>(
        &self,
        terms: &[Term],
        mut sums: [f64; WIDTH],
        mut lost: [f64; WIDTH],
    ) -> ([f64; WIDTH], [f64; WIDTH], usize) {
        let count = terms.iter().take_while(|term| self.needs_low(term) == LOW).count();
        for term in &terms[..count] {
            let (Lanes(high), Lanes(low)) = (&self.high[term.row as usize], &self.low[term.row as usize]);
            for lane in 0..WIDTH {
                let next = term.high.mul_add(high[lane], sums[lane]);
                let mut step = term.high.mul_add(high[lane], sums[lane] - next);
                if LOW {
                    step = term.low.mul_add(high[lane], term.high.mul_add(low[lane], step));
                }
                (sums[lane], lost[lane]) = (next, lost[lane] + step);
            }
        }
        (sums, lost, count)
    }
}

impl Sums {
    /// A real column's sum in two doubles, and a bound on its error.
    #[inline(always)]
    pub fn real(&self, column: usize) -> (Twofold, f64) {
        let sum = Twofold::sum(self.high.0[column].into(), self.low.0[column].into());
        (sum, self.error * self.sizes.0[column] + TINY)
    }

    /// As [`Self::real`], for a complex column.
    #[inline(always)]
    pub fn complex(&self, column: usize) -> (Twofold, f64) {
        let both = |Lanes(lanes): &Lanes| Complex64::new(lanes[column], lanes[HALF + column]);
        (Twofold::sum(both(&self.high), both(&self.low)), self.error * self.sizes.0[column] + TINY)
    }
}

/// Runs an `#[inline(always)]` closure with the best instructions that the processor has.
/// Its results are the same with any of them.
#[inline(always)]
pub(super) fn vectorised<R>(body: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(body)
}
