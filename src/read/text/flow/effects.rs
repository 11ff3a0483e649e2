//! The names that a statement may read, assign, or change in ways that are not evaluated.

use crate::read::text::fault::Fault;
use crate::read::text::tokens::Name;

/// Each field covers the blocks within a statement too, unless it says otherwise.
#[derive(Clone, Default)]
pub(in crate::read::text) struct Effects {
    pub reads: Vec<Name>,
    pub writes: Vec<Name>,
    /// The first `own_touches` come from the statement itself, and not from its blocks.
    pub touches: Vec<Touch>,
    pub own_touches: usize,
    /// Why any name at all may change.
    pub load: Option<Fault>,
    pub has_own_load: bool,
    pub loops: bool,
    /// Whether it may leave a loop around it, or its function.
    pub breaks: bool,
    pub returns: bool,
    /// The names that are assigned whole, changed in place, and declared global.
    pub(super) binds: Vec<Name>,
    pub(super) mutates: Vec<Name>,
    pub(super) globals: Vec<Name>,
}

/// A change to a name that is not evaluated.
#[derive(Clone)]
pub(in crate::read::text) struct Touch {
    pub name: Name,
    pub fault: Fault,
    /// Whether it is a change in place, which a scalar cannot have.
    pub is_in_place: bool,
}

impl Effects {
    pub(super) fn include(&mut self, inner: &Self) {
        self.reads.extend(&inner.reads);
        self.writes.extend(&inner.writes);
        self.binds.extend(&inner.binds);
        self.mutates.extend(&inner.mutates);
        self.globals.extend(&inner.globals);
        self.touches.extend(inner.touches.iter().cloned());
        self.load = self.load.take().or_else(|| inner.load.clone());
        self.loops |= inner.loops;
        self.breaks |= inner.breaks;
        self.returns |= inner.returns;
    }

    pub(super) fn loads(&mut self, what: &str, at: u32) {
        self.load.get_or_insert_with(|| Fault::unknown(format!("{what} may set it")).at(at));
    }
}
