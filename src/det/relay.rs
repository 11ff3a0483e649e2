//! Tiles that the caller shares with helper threads, but never waits long for.
//!
//! Where another program wants its core, a helper can be stopped in the middle of a tile for longer
//! than the whole job takes. So helpers borrow nothing, and the caller repeats a tile that is late.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::work::Work;
use crate::error::Result;

/// A longer wait is spent asleep.
const LONGEST_SPIN: Duration = Duration::from_micros(500);

struct Board<T> {
    count: usize,
    length: usize,
    /// The first tile that nobody has taken.
    next: AtomicUsize,
    /// The number of items handed in.
    finished: AtomicUsize,
    /// The items, and whether each tile is in.
    results: Mutex<(Vec<T>, Vec<bool>)>,
}

impl<T: Copy> Board<T> {
    fn results(&self) -> MutexGuard<'_, (Vec<T>, Vec<bool>)> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&tile| tile < self.count.div_ceil(self.length))
    }

    fn items_of(&self, tile: usize) -> Range<usize> {
        tile * self.length..self.count.min((tile + 1) * self.length)
    }

    fn hand_in(&self, tile: usize, own: &[T]) {
        let (items, is_in) = &mut *self.results();
        if !std::mem::replace(&mut is_in[tile], true) {
            items[self.items_of(tile)].copy_from_slice(own);
            self.finished.fetch_add(own.len(), Relaxed);
        }
    }
}

/// What the calling thread does beside its tiles. It alone reports progress.
struct Caller<'a> {
    work: &'a Work,
    start: Instant,
    filled: u32,
    reported: usize,
    outcome: Result<()>,
}

impl Caller<'_> {
    fn next<T: Copy>(&mut self, board: &Board<T>) -> Option<usize> {
        self.report(board)?;
        let tile = board.take().or_else(|| self.late_tile(board));
        self.filled = self.filled.saturating_add(1);
        tile
    }

    /// `None` once cancelled.
    fn report<T>(&mut self, board: &Board<T>) -> Option<()> {
        let finished = board.finished.load(Relaxed);
        if finished > self.reported && self.outcome.is_ok() {
            self.outcome = self.work.advance(finished - std::mem::replace(&mut self.reported, finished));
        }
        self.outcome.as_ref().ok().copied()
    }

    /// Waits for the helpers as long as two tiles have taken here, since one may just have begun.
    fn late_tile<T: Copy>(&self, board: &Board<T>) -> Option<usize> {
        let (patience, idle) = (2 * self.start.elapsed() / self.filled.max(1), Instant::now());
        while board.finished.load(Relaxed) < board.count && idle.elapsed() < patience {
            match idle.elapsed() {
                long if long > LONGEST_SPIN => std::thread::sleep(long / 16),
                _ => std::hint::spin_loop(),
            }
        }
        board.results().1.iter().position(|is_in| !is_in)
    }
}

/// One thread's share of a job.
pub(super) struct Tiles<'a, T> {
    board: &'a Board<T>,
    caller: Option<Caller<'a>>,
    held: Option<usize>,
    items: Vec<T>,
}

impl<'a, T: Copy + Default> Tiles<'a, T> {
    fn new(board: &'a Board<T>, caller: Option<Caller<'a>>) -> Self {
        Self { board, caller, held: None, items: Vec::new() }
    }

    /// Hands in the last tile. Gives space for another, and the index of its first item.
    pub fn next(&mut self) -> Option<(usize, &mut [T])> {
        self.held.inspect(|&tile| self.board.hand_in(tile, &self.items));
        self.held = match &mut self.caller {
            Some(caller) => caller.next(self.board),
            None => self.board.take(),
        };
        let range = self.board.items_of(self.held?);
        self.items.resize(range.len(), T::default());
        Some((range.start, &mut self.items))
    }
}

/// `count` items, in tiles of this length that each take about `cost` nanoseconds.
///
/// `filler` makes what one thread runs, which fills tiles until there are no more. A tile must come
/// out the same whoever fills it, and however often.
pub(super) fn run<T: Copy + Default + Send + 'static, F: FnOnce(&mut Tiles<T>) + Send + 'static>(
    work: &Work,
    (count, length): (usize, usize),
    cost: f64,
    filler: impl Fn() -> F,
) -> Result<Vec<T>> {
    let tiles = count.div_ceil(length);
    let results = Mutex::new((vec![T::default(); count], vec![false; tiles]));
    let board = Board { count, length, next: 0.into(), finished: 0.into(), results };
    let threads = Work::threads_for(tiles, cost);
    let shared = Arc::new((board, Mutex::new((1..threads).map(|_| filler()).collect::<Vec<_>>())));
    for _ in 1..threads {
        // In a busy pool this may wait for long, so it must keep nothing alive.
        let shared = Arc::downgrade(&shared);
        rayon::spawn(move || {
            let Some(shared) = shared.upgrade() else { return };
            let Some(fill) = shared.1.lock().ok().and_then(|mut fillers| fillers.pop()) else { return };
            // After a panic the tile is late, and the caller meets the same panic.
            _ = catch_unwind(AssertUnwindSafe(|| fill(&mut Tiles::new(&shared.0, None))));
        });
    }
    let board = &shared.0;
    let caller = Caller { work, start: Instant::now(), filled: 0, reported: 0, outcome: Ok(()) };
    let mut own = Tiles::new(board, Some(caller));
    filler()(&mut own);
    board.next.store(tiles, Relaxed);
    let mut caller = own.caller.expect("this is the caller");
    caller.report(board);
    caller.outcome.map(|()| std::mem::take(&mut board.results().0))
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::thread::current;

    use super::*;

    #[test]
    fn the_caller_repeats_the_tile_of_a_stopped_helper() {
        let [stopped, finished] = [(); 2].map(|()| Arc::new(Barrier::new(2)));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        let squares = pool.install(|| {
            let filler = || {
                let (caller, stopped, finished) = (current().id(), stopped.clone(), finished.clone());
                move |tiles: &mut Tiles<usize>| {
                    if current().id() != caller {
                        assert!(tiles.next().is_some());
                        stopped.wait();
                        finished.wait();
                        return;
                    }
                    stopped.wait();
                    while let Some((start, items)) = tiles.next() {
                        (start..).zip(items).for_each(|(index, item)| *item = index * index);
                    }
                }
            };
            run(&Work::silent(), (103, 10), 1e9, filler).unwrap()
        });
        finished.wait();
        assert_eq!(squares, (0..103).map(|index| index * index).collect::<Vec<_>>());
    }
}
