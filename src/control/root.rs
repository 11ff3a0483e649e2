//! One root: its printed digits, its error bound and its side.

use std::fmt;

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::isolate::Disc;
use crate::number::{Coefficient, Digits, ROUNDOFF, Wide, power_of_ten, terminating_decimal};

/// The significant digits kept of each part of a root.
const DIGITS: i64 = 16;

/// Where a root lies, as a matter of proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// Left of the imaginary axis, or inside the unit circle.
    Stable,
    /// Exactly on the axis or the circle.
    Boundary,
    /// Right of the axis, or outside the circle.
    Unstable,
    /// Off the boundary, but so near it that thousands of digits do not show on which side.
    Unknown,
}

/// A root. The true root lies within [`error`](Self::error) of it, printed or not.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    /// Short decimals.
    pub(super) re: RBig,
    pub(super) im: RBig,
    error: Wide,
    multiplicity: usize,
    side: Side,
}

impl Root {
    /// The real part.
    pub fn real(&self) -> Wide {
        Wide::from_rational(&self.re)
    }

    /// The imaginary part. For a real polynomial it is zero just when the root is real.
    pub fn imaginary(&self) -> Wide {
        Wide::from_rational(&self.im)
    }

    /// The root as a pair of doubles: infinite or zero outside a double's range.
    pub fn to_complex(&self) -> Complex64 {
        Complex64::new(self.real().to_f64(), self.imaginary().to_f64())
    }

    /// A bound on the distance to the true root, under 1e-15 of its modulus.
    pub fn error(&self) -> Wide {
        self.error
    }

    /// How many times the root occurs.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// On which side of the stability boundary the root lies.
    pub fn side(&self) -> Side {
        self.side
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    /// The printed real part, imaginary part and error.
    pub(crate) fn digits(&self) -> [String; 3] {
        let print = |part: &RBig| {
            terminating_decimal(part.numerator(), part.denominator(), usize::MAX)
                .expect("the parts are decimals")
        };
        let Digits { error, .. } = Coefficient::disc(Wide::ZERO, Wide::ZERO, self.error).digits(1);
        [print(&self.re), print(&self.im), error]
    }

    /// Rounds the centre to decimals. A part that the disc cannot tell from zero becomes zero.
    pub(super) fn new(disc: &Disc, multiplicity: usize, side: Side) -> Self {
        let mut moved = Wide::ZERO;
        let mut round = |part: RBig| {
            let size = Wide::from_rational(&part);
            let rounded = if disc.touches(size) {
                RBig::ZERO
            } else {
                let place =
                    (size.log10().floor() as i64 + 1 - DIGITS).max(disc.radius.log10().floor() as i64);
                let power = RBig::from(power_of_ten(place.unsigned_abs() as usize));
                let unit = if place < 0 { RBig::ONE / power } else { power };
                RBig::from((&part / &unit).round()) * unit
            };
            moved = moved.hypot(Wide::from_rational(&(part - &rounded)));
            rounded
        };
        let (re, im) = disc.centre.to_rationals();
        let (re, im) = (round(re), round(im));
        let to_doubles =
            Wide::from_rational(&re).hypot(Wide::from_rational(&im)) * Wide::from(1.01 * ROUNDOFF);
        Self { re, im, error: (disc.radius + moved + to_doubles).padded(), multiplicity, side }
    }
}

/// Prints as `-1.5 + 2i`.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im, _] = self.digits();
        f.pad(&match (&*re, im.strip_prefix('-')) {
            _ if self.im.is_zero() => re,
            ("0", _) => format!("{im}i"),
            (_, Some(size)) => format!("{re} - {size}i"),
            (_, None) => format!("{re} + {im}i"),
        })
    }
}
