//! The stable region of two parameters, as exact intervals along lines.

use std::ops::Range;

use rayon::prelude::*;

use super::sweep::exactly;
use super::{Characteristic, Sweep};
use crate::det::Work;
use crate::error::Result;

/// Where a system is stable in the plane of two parameters, x and y.
#[derive(Clone, Debug)]
pub struct Region {
    x: Sweep,
    y: Sweep,
    lines: Vec<(f64, Vec<Range<f64>>)>,
}

impl Region {
    /// The sweeps of x and y.
    pub fn sweeps(&self) -> [&Sweep; 2] {
        [&self.x, &self.y]
    }

    /// For the middle of each step of y, that value and the stable intervals of x there.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = (f64, &[Range<f64>])> {
        self.lines.iter().map(|(y, intervals)| (*y, &intervals[..]))
    }

    /// (x, y, whether it is stable) at the middle of each cell of the grid of steps, x fastest.
    pub fn grid(&self) -> impl Iterator<Item = (f64, f64, bool)> {
        let middles = self.x.middles();
        self.lines().flat_map(move |(y, intervals)| {
            let stable = |x: f64| intervals.iter().any(|interval| interval.start < x && x < interval.end);
            middles.clone().into_iter().map(move |x| (x, y, stable(x)))
        })
    }

    /// The share of the rectangle that is stable, by the midpoint rule in y.
    pub fn stable_share(&self) -> f64 {
        // Halves cannot overflow.
        let length = |low: f64, high: f64| high / 2.0 - low / 2.0;
        let whole = length(*self.x.range().start(), *self.x.range().end());
        let intervals = self.lines.iter().flat_map(|line| &line.1);
        intervals.fold(0.0, |sum, interval| sum + length(interval.start, interval.end) / whole)
            / self.lines.len() as f64
    }
}

impl Characteristic {
    /// The stable region of two parameters. It is exact along x and sampled along y, so a part
    /// that is thinner in y than one step can be missed.
    ///
    /// ```
    /// use polydet::control::{Characteristic, Sweep};
    /// use polydet::{Options, RationalMatrix};
    ///
    /// let pi_loop: RationalMatrix = "1 + (kp + ki/s)/(s + 1)^2".parse()?;
    /// let (kp, ki) = (Sweep::new("kp", -2.0..=5.0)?, Sweep::new("ki", 0.0..=8.0)?.steps(4)?);
    /// let region = Characteristic::new(pi_loop, &Options::new())?.stable_region(&kp, &ki)?;
    /// assert_eq!(region.lines().nth(1), Some((3.0, &[0.5..5.0][..])));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::stable_intervals`].
    pub fn stable_region(&self, x: &Sweep, y: &Sweep) -> Result<Region> {
        let variable = self.root_variable(&[x, y])?;
        [x, y].iter().try_for_each(|sweep| sweep.check_bounded("a region"))?;
        let work = Work::new(&self.options);
        work.begin("lines of the region", y.steps)?;
        let line = |value: f64| {
            let intervals = self
                .at(y.name(), exactly(value))?
                .map(|line| line.intervals(variable, x, &mut Default::default()))
                .transpose()?;
            work.advance(1)?;
            Ok((value, intervals.unwrap_or_default()))
        };
        let lines = y.middles().into_par_iter().map(line).collect::<Result<_>>()?;
        Ok(Region { x: x.clone(), y: y.clone(), lines })
    }
}
