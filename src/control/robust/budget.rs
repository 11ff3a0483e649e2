//! Work counted in arithmetic operations, so that an answer does not depend on the machine.

use std::cell::Cell;

use crate::det::{Options, Work};
use crate::error::Result;

/// Progress is reported in units of this many operations.
const UNIT: u64 = 100_000;

pub(super) struct Budget {
    work: Work,
    spent: Cell<u64>,
    limit: Cell<u64>,
}

impl Budget {
    /// Begins a stage that may take this many operations.
    pub fn new(stage: &'static str, operations: f64, options: &Options) -> Result<Self> {
        let (work, limit) = (Work::new(options), operations as u64);
        work.begin(stage, limit.div_ceil(UNIT) as usize)?;
        Ok(Self { work, spent: Cell::new(0), limit: Cell::new(limit) })
    }

    /// Counts work, and fails only where the callback cancels.
    pub fn spend(&self, operations: usize) -> Result<()> {
        let before = self.spent.replace(self.spent.get() + operations as u64);
        match self.spent.get() / UNIT - before / UNIT {
            0 => Ok(()),
            units => self.work.advance(units as usize),
        }
    }

    pub fn left(&self) -> u64 {
        self.limit.get().saturating_sub(self.spent.get())
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    /// Runs a task that may spend no more than this.
    pub fn within<T>(&self, operations: u64, task: impl FnOnce() -> T) -> T {
        let whole = self.limit.replace(self.limit.get().min(self.spent.get() + operations));
        let result = task();
        self.limit.set(whole);
        result
    }
}
