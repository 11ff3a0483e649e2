//! The command's pool of threads.

use std::num::NonZeroUsize;

use polydet::{Error, ErrorKind, Result};

const MOST_THREADS: usize = 1024;

/// Starts the threads, of which this one is the first.
pub fn start(count: Option<NonZeroUsize>) -> Result<()> {
    let count = count.map_or(0, NonZeroUsize::get);
    let limit =
        |cause: String| Error::new(ErrorKind::Limit, format!("{cause}; ask for fewer with --threads"));
    if count > MOST_THREADS {
        return Err(limit(format!("{count} threads are over the limit of {MOST_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).use_current_thread();
    #[cfg(target_os = "linux")]
    let pool = pool.spawn_handler(spawn_on_other_cores);
    pool.build_global().map_err(|error| limit(format!("cannot start the threads: {error}")))
}

/// Linux may wake a thread on the core of its waker, and takes milliseconds to move it, which is
/// longer than most determinants. So the other threads keep off the core that the first is on.
#[cfg(target_os = "linux")]
fn spawn_on_other_cores(thread: rayon::ThreadBuilder) -> std::io::Result<()> {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let (own, index) = (sched_getcpu(), thread.index());
    let cores =
        sched_getaffinity(None).ok().filter(|cores| index < cores.count() as usize && own < CpuSet::MAX_CPU);
    let run = move || {
        if let Some(mut cores) = cores {
            cores.unset(own);
            // A refusal costs only speed.
            let _ = sched_setaffinity(None, &cores);
        }
        thread.run();
    };
    std::thread::Builder::new().spawn(run).map(drop)
}
