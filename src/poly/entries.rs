//! The entries of a matrix or an array, which stay compact until something asks for one of them.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

use super::compact::Compact;
use super::polynomial::Polynomial;

/// Acts as a `Vec`. Only `len`, `is_empty` and `compact` leave compact entries as they are.
#[derive(Clone)]
pub(crate) struct Entries<T> {
    compact: Option<Arc<Compact>>,
    /// Set, where there is no compact form.
    list: OnceLock<Vec<T>>,
}

impl<T: From<Polynomial>> Entries<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.compact.as_ref().map_or_else(|| self.deref().len(), |compact| compact.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn compact(&self) -> Option<&Arc<Compact>> {
        self.compact.as_ref()
    }

    pub fn into_vec(mut self) -> Vec<T> {
        std::mem::take(&mut *self)
    }
}

impl<T: From<Polynomial>> Deref for Entries<T> {
    type Target = Vec<T>;
    #[inline]
    fn deref(&self) -> &Vec<T> {
        let expand = |compact: &Compact| (0..compact.len()).map(|at| compact.polynomial(at).into()).collect();
        self.list.get_or_init(|| self.compact.as_deref().map_or_else(Vec::new, expand))
    }
}

/// The compact form is given up, since it would not follow a change.
impl<T: From<Polynomial>> DerefMut for Entries<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        let _expanded: &Vec<T> = self;
        self.compact = None;
        self.list.get_mut().expect("the list was just made")
    }
}

impl<T> From<Arc<Compact>> for Entries<T> {
    fn from(compact: Arc<Compact>) -> Self {
        Self { compact: Some(compact), list: OnceLock::new() }
    }
}

impl<T> From<Compact> for Entries<T> {
    fn from(compact: Compact) -> Self {
        Arc::new(compact).into()
    }
}

impl<T> From<Vec<T>> for Entries<T> {
    fn from(list: Vec<T>) -> Self {
        Self { compact: None, list: list.into() }
    }
}

impl<T> FromIterator<T> for Entries<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Vec::from_iter(entries).into()
    }
}

impl<T: From<Polynomial>> IntoIterator for Entries<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;
    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<T: From<Polynomial> + PartialEq> PartialEq for Entries<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: From<Polynomial> + Eq> Eq for Entries<T> {}

impl<T: From<Polynomial> + fmt::Debug> fmt::Debug for Entries<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
