//! The scheduler: threads, progress and cancellation. How work is shared out never changes a result.
//!
//! A small job runs on the calling thread and does not even start the pool. A larger one goes to the
//! current rayon pool. A caller outside that pool watches meanwhile, and alone calls the callback,
//! since a host such as Python sees a signal only on its own thread.

use std::iter::{StepBy, Zip};
use std::ops::RangeFrom;
use std::slice::ChunksMut;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rayon::prelude::*;

use super::options::{Callback, Options, Progress};
use crate::error::{Error, ErrorKind, Result};
use crate::lu::Backend;

/// Less work than this many nanoseconds is not worth waking threads for.
const LEAST_SHARED: f64 = 300_000.0;
/// A tile of points should take about this many nanoseconds.
const TILE: f64 = 25_000.0;
/// How often a caller that waits for the pool calls the callback.
const WATCH_PERIOD: Duration = Duration::from_millis(20);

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

/// One computation's access to the threads and to the progress callback. All costs are in nanoseconds.
pub(crate) struct Work {
    /// Whether to leave vector instructions out.
    pub portable: bool,
    callback: Option<Callback>,
    /// Held by the one thread that may call the callback, so that reports come in order.
    turn: Mutex<()>,
    /// The stage and its number of units.
    stage: Mutex<(&'static str, u64)>,
    done: AtomicU64,
    is_cancelled: AtomicBool,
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
        Self {
            portable: false,
            callback: None,
            turn: Mutex::new(()),
            stage: Mutex::new(("", 0)),
            done: AtomicU64::new(0),
            is_cancelled: AtomicBool::new(false),
        }
    }

    /// Starts a new stage, and fails once the callback has cancelled.
    pub fn begin(&self, stage: &'static str, units: usize) -> Result<()> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, units as u64);
        self.done.store(0, Relaxed);
        self.advance(0)
    }

    /// Counts finished units, and fails once the callback has cancelled. Long work must call this
    /// a few times a second, if only with 0.
    pub fn advance(&self, units: usize) -> Result<()> {
        if self.callback.is_some() {
            self.done.fetch_add(units as u64, Relaxed);
            if let Ok(_turn) = self.turn.try_lock() {
                self.report();
            }
        }
        self.check_cancelled()
    }

    /// As [`Self::advance`], for work that knows what share of a stage is done.
    pub fn reach(&self, stage: &'static str, share: f64) -> Result<()> {
        const UNITS: u64 = 1000;
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, UNITS);
        self.done.store((share * UNITS as f64) as u64, Relaxed);
        self.advance(0)
    }

    /// Fails if the callback has cancelled, without calling it.
    pub fn check_cancelled(&self) -> Result<()> {
        match self.is_cancelled.load(Relaxed) {
            true => Err(Error::new(ErrorKind::Cancelled, "the computation was cancelled")),
            false => Ok(()),
        }
    }

    /// For the thread that holds the turn.
    fn report(&self) {
        let Some(Callback(callback)) = &self.callback else { return };
        let (stage, total) = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        let progress = Progress { stage, done: self.done.load(Relaxed), total };
        if !self.is_cancelled.load(Relaxed) && callback(progress).is_break() {
            self.is_cancelled.store(true, Relaxed);
        }
    }

    /// The number of points in a tile, out of `count` that each have this cost. It does not depend
    /// on the threads, since the points of a tile may share their pivots.
    pub fn tile_length(point_cost: f64, count: usize) -> usize {
        let wanted = ((TILE / point_cost) as usize).max(4);
        count.div_ceil(count.div_ceil(wanted).max(1))
    }

    /// The number of threads that are worth it for chunks that each have this cost.
    pub fn threads_for(chunks: usize, cost: f64) -> usize {
        // The cost comes first, because asking for the number of threads starts them.
        if chunks <= 1 || cost * (chunks as f64) < LEAST_SHARED {
            return 1;
        }
        chunks.min(rayon::current_num_threads())
    }

    /// Has as many threads as are worth it empty a queue of chunks, each of which has this cost.
    /// A thread can so keep its scratch space from chunk to chunk. An error ends the queue.
    pub fn share<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        cost: f64,
        empty: impl Fn(&Queue<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        let threads = Self::threads_for(items.len().div_ceil(length), cost);
        let queue = Queue(Mutex::new((0..).step_by(length).zip(items.chunks_mut(length))));
        self.on_threads(threads, &|| match queue.is_empty() {
            true => Ok(()),
            false => empty(&queue).inspect_err(|_| while queue.next().is_some() {}),
        })
    }

    /// Runs a task for each chunk and its index, where a chunk has this cost.
    pub fn for_chunks<T: Send>(
        &self,
        items: &mut [T],
        length: usize,
        cost: f64,
        task: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share(items, length, cost, |queue| {
            while let Some((start, chunk)) = queue.next() {
                task(start / length, chunk)?;
                self.check_cancelled()?;
            }
            Ok(())
        })
    }

    /// Maps items that each have this cost, and counts each as one unit of the stage. Of several
    /// errors it gives the earliest item's, as one thread would.
    pub fn try_map<A: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = A>,
        cost: f64,
        map: impl Fn(A) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut slots: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
        let outcome = self.for_chunks(&mut slots, 1, cost, |_, slot| {
            let (item, result) = &mut slot[0];
            let result = result.insert(map(item.take().expect("an item is taken once")));
            result.as_ref().map_err(Error::clone).and_then(|_| self.advance(1))
        });
        // Items are taken in order and finished once taken, so none before a failure is missing.
        let results = slots.into_iter().map_while(|slot| slot.1).collect::<Result<_>>()?;
        outcome.map(|()| results)
    }

    /// Maps many quick items that each have this cost, with no progress and no cancelling.
    pub fn map<A: Send, T: Send>(
        items: impl IntoIterator<Item = A, IntoIter: ExactSizeIterator>,
        cost: f64,
        map: impl Fn(A) -> T + Send + Sync,
    ) -> Vec<T> {
        let items = items.into_iter();
        if Self::threads_for(items.len(), cost) == 1 {
            return items.map(map).collect();
        }
        items.collect::<Vec<_>>().into_par_iter().with_min_len((TILE / cost) as usize).map(map).collect()
    }

    /// Runs both, side by side if the cost of the first is worth it.
    pub fn join<A: Send, B: Send>(
        &self,
        cost: f64,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut a, mut b) = (None, None);
        self.run_both(cost, Box::new(|| a = Some(first())), Box::new(|| b = Some(second())));
        a.zip(b).expect("both have run")
    }

    /// Runs a job of this cost that shares out its own work among the pool's threads.
    pub fn in_pool<T: Send>(&self, cost: f64, job: impl FnOnce() -> T + Send) -> T {
        if cost < LEAST_SHARED {
            return job();
        }
        let mut result = None;
        self.watch(Box::new(|| result = Some(job())));
        result.expect("it has run")
    }

    // The rest takes trait objects, so that rayon's machinery is compiled once.

    fn run_both(&self, cost: f64, first: Job, second: Job) {
        if Self::threads_for(2, cost / 2.0) == 1 {
            first();
            second();
        } else {
            self.watch(Box::new(|| _ = rayon::join(first, second)));
        }
    }

    fn on_threads(&self, count: usize, run: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
        if count == 1 {
            return run();
        }
        let mut outcome = Ok(());
        self.watch(Box::new(|| outcome = (0..count).into_par_iter().with_max_len(1).try_for_each(|_| run())));
        outcome.and_then(|()| self.check_cancelled())
    }

    /// Runs a job that uses the pool, and reports when it ends.
    fn watch(&self, job: Job) {
        // A thread of the pool must work and not wait, or nested jobs could leave nobody to run them.
        let may_wait = self.callback.is_some() && rayon::current_thread_index().is_none();
        let Some(_turn) = may_wait.then(|| self.turn.try_lock().ok()).flatten() else {
            job();
            // The last worker may have found the turn taken. A cancellation is kept for the next check.
            _ = self.advance(0);
            return;
        };
        let (running, ended) = mpsc::channel::<()>();
        rayon::in_place_scope(|scope| {
            scope.spawn(move |_| {
                // Dropping this ends the wait, after a panic too.
                let _running = running;
                job();
            });
            while ended.recv_timeout(WATCH_PERIOD) == Err(RecvTimeoutError::Timeout) {
                self.report();
            }
        });
        self.report();
    }
}

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;
    use std::thread;

    use super::*;

    #[test]
    fn a_small_job_stays_on_the_calling_thread() {
        let (work, here) = (Work::silent(), thread::current().id());
        let id = || thread::current().id();
        assert_eq!(work.try_map(0..50, 100.0, |_| Ok(id())).unwrap(), [here; 50]);
        assert_eq!(Work::map(0..50, 100.0, |_| id()), [here; 50]);
        assert_eq!(work.join(100.0, id, id), (here, here));
    }

    #[test]
    fn results_keep_their_order_and_the_earliest_error_wins() {
        for threads in [1, 4] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let below = |limit: usize| {
                    let square = |k| if k < limit { Ok(k * k) } else { Err(Error::input(format!("{k}"))) };
                    Work::silent().try_map(0..500, 1e6, square)
                };
                assert_eq!(below(500).unwrap(), (0..500).map(|k| k * k).collect::<Vec<_>>());
                assert_eq!(below(123).unwrap_err().to_string(), "123");
            });
        }
    }

    /// The tasks never end by themselves, and the callback heeds only the calling thread.
    #[test]
    fn the_calling_thread_can_cancel_nested_work() {
        let here = thread::current().id();
        let work = Work::new(&Options::new().progress(move |progress| {
            assert_eq!(thread::current().id(), here);
            if progress.fraction() > 0.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }));
        work.begin("waiting", 1).unwrap();
        let endless = |_| std::iter::repeat(1).try_for_each(|units| work.advance(units));
        let error = work.try_map(0..3, 1e9, |_| work.try_map(0..3, 1e9, endless)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
    }
}
