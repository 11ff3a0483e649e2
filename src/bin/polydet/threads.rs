//! The command's pool of threads.
//!
//! An idle rayon thread yields its core again and again. If another program is busy there, each
//! yield costs a whole time slice, and the thread misses a short job. So the threads sleep until
//! there is work, and keep their cores between its stages.

use std::num::NonZeroUsize;
use std::sync::{Once, mpsc};
use std::time::{Duration, Instant};

use polydet::{Error, ErrorKind, Result};

const MOST_THREADS: usize = 1024;
/// After this long, the threads are awake and free to move.
const START_UP: Duration = Duration::from_millis(100);
/// The stages of a short run follow each other sooner than this.
const LONGEST_GAP: Duration = Duration::from_micros(400);

static AWAKE: Once = Once::new();

/// Starts the threads, of which this one is the first. The others sleep until [`wake`].
pub fn start(count: Option<NonZeroUsize>) -> Result<()> {
    let count = count.map_or(0, NonZeroUsize::get);
    let limit =
        |cause: String| Error::new(ErrorKind::Limit, format!("{cause}; ask for fewer with --threads"));
    if count > MOST_THREADS {
        return Err(limit(format!("{count} threads are over the limit of {MOST_THREADS}")));
    }
    let (sender, started) = mpsc::channel();
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(count).use_current_thread().start_handler(move |_| {
            // A virtual machine is slow to list its instructions, and the answer is kept.
            #[cfg(target_arch = "x86_64")]
            std::hint::black_box(std::arch::is_x86_feature_detected!("avx2"));
            _ = sender.send(cores::this_thread());
            AWAKE.wait();
            work_without_yielding();
        });
    pool.build_global().map_err(|error| limit(format!("cannot start the threads: {error}")))?;
    if rayon::current_num_threads() > 1 {
        let others = started.iter().take(rayon::current_num_threads() - 1);
        let free = cores::spread([cores::this_thread()].into_iter().chain(others).collect());
        let later = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(START_UP);
            wake();
            free();
        });
        later.map_err(|error| limit(format!("cannot start the threads: {error}")))?;
    }
    Ok(())
}

/// Takes jobs until the gap between two is long.
fn work_without_yielding() {
    let mut last = Instant::now();
    while last.elapsed() < LONGEST_GAP {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last = Instant::now(),
            _ => std::hint::spin_loop(),
        }
    }
}

pub fn wake() {
    AWAKE.call_once(|| {});
}

/// Linux may keep the threads of a young process on one core for longer than most determinants take.
#[cfg(target_os = "linux")]
mod cores {
    pub use rustix::thread::gettid as this_thread;
    use rustix::thread::{CpuSet, Pid, sched_getaffinity, sched_getcpu, sched_setaffinity};

    /// Holds each thread on a core of its own, the first on the current one, and gives what frees
    /// them. A refusal costs only speed.
    pub fn spread(mut threads: Vec<Pid>) -> impl FnOnce() {
        let (allowed, own) = (sched_getaffinity(None).unwrap_or_default(), sched_getcpu());
        let mut cores: Vec<usize> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
        cores.sort_by_key(|&core| (core < own, core));
        if threads.len() > cores.len() {
            threads.clear();
        }
        for (&thread, core) in threads.iter().zip(cores) {
            let mut only = CpuSet::new();
            only.set(core);
            _ = sched_setaffinity(Some(thread), &only);
        }
        move || threads.into_iter().for_each(|thread| _ = sched_setaffinity(Some(thread), &allowed))
    }
}

#[cfg(not(target_os = "linux"))]
mod cores {
    pub use std::thread::current as this_thread;

    pub fn spread(_: Vec<std::thread::Thread>) -> impl FnOnce() {
        || {}
    }
}
