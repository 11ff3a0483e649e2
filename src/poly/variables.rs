//! Tables of variable names, always in one order, so that equal polynomials look the same.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Arc;

/// Distinct names: `s` first, then the rest alphabetically with `k2` before `k10`.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Variables(Arc<[String]>);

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
        Self(names.into())
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|known| compare(known, name)).ok()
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
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Deref for Variables {
    type Target = [String];
    fn deref(&self) -> &[String] {
        &self.0
    }
}
