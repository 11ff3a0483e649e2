//! Threads and progress. How work is shared out never changes a result.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::options::Callback;
use super::{Options, Progress};
use crate::error::{Error, ErrorKind, Result};
use crate::lu::Backend;

/// Less work than this many nanoseconds is not worth waking a thread for.
const LEAST_SHARED: f64 = 60_000.0;
/// A tile of points should take about this many nanoseconds.
const TILE: f64 = 100_000.0;

pub(crate) struct Work {
    /// Whether to leave vector instructions out.
    pub portable: bool,
    callback: Option<Callback>,
    /// The stage and its number of units.
    stage: Mutex<(&'static str, u64)>,
    done: AtomicU64,
}

impl Work {
    pub fn new(options: &Options) -> Self {
        Self {
            portable: options.backend == Backend::Portable,
            callback: options.progress.clone(),
            ..Self::silent()
        }
    }

    pub fn silent() -> Self {
        Self { portable: false, callback: None, stage: Mutex::new(("", 0)), done: AtomicU64::new(0) }
    }

    pub fn begin(&self, stage: &'static str, units: usize) {
        *self.stage.lock().unwrap_or_else(std::sync::PoisonError::into_inner) = (stage, units as u64);
        self.done.store(0, Ordering::Relaxed);
    }

    /// Tells the callback of finished units, and fails if it cancels.
    pub fn advance(&self, units: usize) -> Result<()> {
        let Some(Callback(callback)) = &self.callback else { return Ok(()) };
        let (stage, total) = *self.stage.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let done = self.done.fetch_add(units as u64, Ordering::Relaxed) + units as u64;
        match callback(Progress { stage, done, total }).is_break() {
            true => Err(Error::new(ErrorKind::Cancelled, "the computation was cancelled")),
            false => Ok(()),
        }
    }

    /// The number of points in a tile, out of `count` that each take this many nanoseconds.
    pub fn tile_length(point_cost: f64, count: usize) -> usize {
        let wanted = ((TILE / point_cost) as usize).max(8);
        count.div_ceil(count.div_ceil(wanted).max(1))
    }

    /// Runs a task for each chunk and its index, where a chunk takes about `cost` nanoseconds.
    pub fn for_chunks<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        cost: f64,
        task: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        if items.len() <= length || cost * (items.len() as f64 / length as f64) < LEAST_SHARED {
            return items.chunks_mut(length).enumerate().try_for_each(|(index, chunk)| task(index, chunk));
        }
        let together = ((TILE / cost) as usize).max(1);
        items
            .par_chunks_mut(length)
            .enumerate()
            .with_max_len(together)
            .try_for_each(|(index, chunk)| task(index, chunk))
    }

    /// Runs both, side by side if the first takes long enough.
    pub fn join<A: Send, B: Send>(
        &self,
        cost: f64,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if cost < LEAST_SHARED { (first(), second()) } else { rayon::join(first, second) }
    }
}
