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
    pool.build_global().map_err(|error| limit(format!("cannot start the threads: {error}")))?;
    #[cfg(target_os = "linux")]
    spread_at_first();
    // A virtual machine is slow to list its instructions, so another thread asks while this one reads.
    #[cfg(target_arch = "x86_64")]
    rayon::spawn(|| _ = std::hint::black_box(std::arch::is_x86_feature_detected!("avx2")));
    Ok(())
}

/// Linux may keep the threads of a young process on one core for longer than most determinants
/// take. So each gets a core of its own, for a tenth of a second. A refusal costs only speed.
#[cfg(target_os = "linux")]
fn spread_at_first() {
    use rustix::thread::{CpuSet, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let Ok(allowed) = sched_getaffinity(None) else { return };
    let mut cores: Vec<usize> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
    if !(2..=cores.len()).contains(&rayon::current_num_threads()) {
        return;
    }
    let own = sched_getcpu();
    cores.sort_by_key(|&core| (core < own, core));
    let threads = rayon::broadcast(|_| gettid());
    let to_release = threads.clone();
    let release = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        to_release.into_iter().for_each(|thread| _ = sched_setaffinity(Some(thread), &allowed));
    });
    for (thread, core) in threads.into_iter().zip(cores).filter(|_| release.is_ok()) {
        let mut only = CpuSet::new();
        only.set(core);
        _ = sched_setaffinity(Some(thread), &only);
    }
}
