//! Running the library without the GIL, with progress and Ctrl-C.
//!
//! The work runs in a pool while the caller waits and watches for signals. So Ctrl-C returns at once,
//! even in a step that cannot be cancelled; the work then ends at its next report of progress.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use polydet::{Error, ErrorKind, Options, Progress, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::OrRaise;

/// How often the caller looks for a signal and reports progress.
const TICK: Duration = Duration::from_millis(50);
/// As much as a main thread has, for which the readers' limits on depth are set.
const STACK_BYTES: usize = 8 << 20;
const MOST_THREADS: usize = 1024;

/// The last pool, with the process that made it and the number of threads that was asked for.
static POOL: Mutex<Option<(u32, usize, Arc<ThreadPool>)>> = Mutex::new(None);

/// A pool of this many threads, or of one for each core where that is 0.
fn pool(threads: usize) -> Result<Arc<ThreadPool>> {
    let (mut kept, process) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    match kept.take() {
        Some(last) if (last.0, last.1) == (process, threads) => return Ok(kept.insert(last).2.clone()),
        // After a fork the pool's threads are gone, and cannot be told to end.
        Some(last) if last.0 != process => std::mem::forget(last),
        _ => {}
    }
    let limit =
        |cause: String| Error::new(ErrorKind::Limit, format!("{cause}; ask for fewer with ⟨threads⟩"));
    if threads > MOST_THREADS {
        return Err(limit(format!("{threads} threads are over the limit of {MOST_THREADS}")));
    }
    // A panic drops the job's sender, which tells the caller.
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).panic_handler(drop);
    let made = builder.build().map_err(|error| limit(format!("cannot start the threads: {error}")))?;
    Ok(kept.insert((process, threads, Arc::new(made))).2.clone())
}

/// What the work and its caller share.
#[derive(Default)]
struct Watch {
    latest: Mutex<Option<Progress>>,
    is_cancelled: AtomicBool,
}

/// How the work of one call runs.
#[pyclass(frozen, module = "polydet._core")]
pub struct Job {
    threads: usize,
    progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(threads: usize, progress: Option<Py<PyAny>>) -> Self {
        Self { threads, progress }
    }
}

impl Job {
    /// Runs the work, and gives it the default options with this job's callback.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Options) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let watch = Arc::new(Watch::default());
        let shared = watch.clone();
        let options = Options::new().progress(move |progress| {
            if let Ok(mut latest) = shared.latest.try_lock() {
                *latest = Some(progress);
            }
            if shared.is_cancelled.load(Ordering::Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let (sender, mut receiver) = mpsc::channel();
        pool(self.threads).or_raise(py)?.spawn(move || drop(sender.send(work(options))));
        loop {
            let waiting = &mut receiver;
            match py.detach(move || waiting.recv_timeout(TICK)) {
                Ok(result) => return self.report(py, &watch).and(result.or_raise(py)),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("polydet panicked, which is a bug in it"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(stop) = py.check_signals().and_then(|()| self.report(py, &watch)) {
                watch.is_cancelled.store(true, Ordering::Relaxed);
                // The next call gets threads that are not still winding this one up.
                POOL.lock().unwrap_or_else(PoisonError::into_inner).take();
                return Err(stop);
            }
        }
    }

    fn report(&self, py: Python, watch: &Watch) -> PyResult<()> {
        let latest = watch.latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        match (&self.progress, latest) {
            (Some(callback), Some(latest)) => {
                callback.call1(py, (latest.stage(), latest.fraction())).map(drop)
            }
            _ => Ok(()),
        }
    }
}
