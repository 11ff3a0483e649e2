//! The stable region of two parameters, as proved cells and as exact intervals along lines.

use std::ops::{Range, RangeInclusive};

use ndarray::ArrayView2;

use super::robust::{Island, Tiles};
use super::sweep::exactly;
use super::{Characteristic, Remarks, Sweep, Time};
use crate::det::Work;
use crate::error::Result;

/// Where a system is stable in the plane of two parameters, x and y.
#[derive(Clone, Debug)]
pub struct Region {
    x: Sweep,
    y: Sweep,
    lines: Vec<(f64, Vec<Range<f64>>)>,
    tiles: Tiles,
    time: Time,
    remarks: Remarks,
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

    /// Proved bounds on the share of the rectangle that is stable.
    pub fn stable_share_bounds(&self) -> RangeInclusive<f64> {
        let cells = self.cells();
        let share =
            |kind| cells.iter().filter(|&&cell| cell == Some(kind)).count() as f64 / cells.len() as f64;
        share(true)..=1.0 - share(false)
    }

    /// Equal cells that tile the rectangle, usually 512 by 512, with x along the first axis. Each is
    /// proved stable throughout, or proved not stable, or `None`, as where the boundary passes through it.
    pub fn cells(&self) -> ArrayView2<'_, Option<bool>> {
        self.tiles.cells.view()
    }

    /// A point in each part that differs from all around it, but is too small or thin for the cells to show.
    pub fn islands(&self) -> &[Island] {
        &self.tiles.islands
    }

    /// The kind of time that the verdict is for.
    pub fn time(&self) -> Time {
        self.time
    }

    /// Whether stability is that of roots or of poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }
}

impl Characteristic {
    /// The stable region of two parameters. Its [cells](Region::cells) are proved, and its
    /// [lines](Region::lines) are exact along x at samples of y.
    ///
    /// ```
    /// use polydet::control::{Characteristic, Sweep};
    /// use polydet::{Options, RationalMatrix};
    ///
    /// let pi_loop: RationalMatrix = "1 + (kp + ki/s)/(s + 1)^2".parse()?;
    /// let (kp, ki) = (Sweep::new("kp", -2.0..=5.0)?, Sweep::new("ki", 0.0..=8.0)?.steps(4)?);
    /// let region = Characteristic::new(pi_loop, &Options::new())?.stable_region(&kp, &ki)?;
    /// assert_eq!(region.lines().nth(1), Some((3.0, &[0.5..5.0][..])));
    /// assert!(region.stable_share_bounds().contains(&(4.0 / 7.0)));
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::stable_intervals`].
    pub fn stable_region(&self, x: &Sweep, y: &Sweep) -> Result<Region> {
        [x, y].iter().try_for_each(|sweep| sweep.check_bounded("a region"))?;
        let mut remarks = self.remarks.clone();
        let tiles = Tiles::new(self, [x, y], &mut remarks)?;
        let (variable, work) = (self.root_variable(&[x, y])?, Work::new(&self.options));
        work.begin("lines of the region", y.steps)?;
        let lines = work.try_map(y.middles(), 1e6, |value| {
            let line = self.at(y.name(), exactly(value))?;
            let intervals =
                line.map(|line| line.intervals(variable, x, &mut Remarks::default())).transpose()?;
            Ok((value, intervals.unwrap_or_default()))
        })?;
        Ok(Region { x: x.clone(), y: y.clone(), lines, tiles, time: self.time, remarks })
    }
}
