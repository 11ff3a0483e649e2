//! Threads and progress. How work is shared out never changes a result.

use std::iter::{StepBy, Zip};
use std::ops::RangeFrom;
use std::slice::ChunksMut;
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
const TILE: f64 = 25_000.0;

/// Chunks for threads to take one after another.
pub(crate) struct Queue<'a, T>(Mutex<Zip<StepBy<RangeFrom<usize>>, ChunksMut<'a, T>>>);

impl<'a, T> Queue<'a, T> {
    /// A chunk, and the index of its first item.
    pub fn next(&self) -> Option<(usize, &'a mut [T])> {
        self.0.lock().ok()?.next()
    }

    fn is_empty(&self) -> bool {
        self.0.lock().map_or(true, |chunks| chunks.size_hint().0 == 0)
    }
}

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

    /// Tells the callback of a new stage, and fails if it cancels.
    pub fn begin(&self, stage: &'static str, units: usize) -> Result<()> {
        *self.stage.lock().unwrap_or_else(std::sync::PoisonError::into_inner) = (stage, units as u64);
        self.done.store(0, Ordering::Relaxed);
        self.advance(0)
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
        let wanted = ((TILE / point_cost) as usize).max(4);
        count.div_ceil(count.div_ceil(wanted).max(1))
    }

    /// The number of threads that are worth it for chunks that each take about `cost` nanoseconds.
    pub fn threads_for(chunks: usize, cost: f64) -> usize {
        if chunks <= 1 || cost * (chunks as f64) < LEAST_SHARED {
            return 1;
        }
        chunks.min(rayon::current_num_threads())
    }

    /// Has as many threads as are worth it empty a queue of chunks, each of which takes about
    /// `cost` nanoseconds. A thread can so keep its scratch space from chunk to chunk.
    pub fn share<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        cost: f64,
        empty: impl Fn(&Queue<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        let chunks = items.len().div_ceil(length);
        let queue = Queue(Mutex::new((0..).step_by(length).zip(items.chunks_mut(length))));
        let run = |_| match queue.is_empty() {
            true => Ok(()),
            false => empty(&queue).inspect_err(|_| while queue.next().is_some() {}),
        };
        match Self::threads_for(chunks, cost) {
            1 => run(0),
            threads => on_threads(threads, &run),
        }
    }

    /// Runs a task for each chunk and its index, where a chunk takes about `cost` nanoseconds.
    pub fn for_chunks<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        cost: f64,
        task: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share(items, length, cost, |queue| {
            std::iter::from_fn(|| queue.next()).try_for_each(|(start, chunk)| task(start / length, chunk))
        })
    }

    /// Maps items that each take about `cost` nanoseconds. The threads also share the first touch
    /// of the new memory, which can cost more than the mapping.
    pub fn map<I, T: Send>(items: I, cost: f64, map: impl Fn(I::Item) -> T + Send + Sync) -> Vec<T>
    where
        I: IntoParallelIterator<Iter: IndexedParallelIterator>,
    {
        items.into_par_iter().with_min_len((LEAST_SHARED / cost) as usize).map(map).collect()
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

fn on_threads(count: usize, run: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
    (0..count).into_par_iter().with_max_len(1).try_for_each(run)
}
