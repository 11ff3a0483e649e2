//! Tables of variable names, always in one order, so that equal polynomials look the same.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Arc;

/// Distinct names: `s` first, then the rest alphabetically with `k2` before `k10`.
///
/// Every polynomial holds one, so it is a single word, and an empty one counts no references.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Variables(Option<Arc<Box<[String]>>>);

fn compare(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (bool, &str, usize, &str) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (name != "s", stem, name.len(), name)
    }
    key(a).cmp(&key(b))
}

impl Variables {
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut names: Vec<String> = names.into_iter().map(Into::into).collect();
        names.sort_unstable_by(|a, b| compare(a, b));
        names.dedup();
        Self((!names.is_empty()).then(|| Arc::new(names.into())))
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.binary_search_by(|known| compare(known, name)).ok()
    }

    /// Whether the two are one in memory.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    pub fn union(&self, other: &Self) -> Self {
        let holds = |a: &Self, b: &Self| a == b || b.iter().all(|name| a.index_of(name).is_some());
        if holds(self, other) {
            self.clone()
        } else if holds(other, self) {
            other.clone()
        } else {
            Self::new(self.iter().chain(other.iter()))
        }
    }
}

impl PartialEq for Variables {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is_same(other) || self.0 == other.0
    }
}

impl Deref for Variables {
    type Target = [String];
    #[inline]
    fn deref(&self) -> &[String] {
        self.0.as_ref().map_or(&[], |names| names)
    }
}
