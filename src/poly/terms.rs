//! The terms of a polynomial, shared among its clones.

use std::ops::Deref;
use std::sync::Arc;

use super::monomial::Monomial;
use crate::number::Number;

type Term = (Monomial, Number);

/// A matrix's entries are copied on their way from a file to a kernel. So a clone allocates
/// nothing, and a list without terms holds no memory at all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Terms(Option<Arc<[Term]>>);

impl Terms {
    #[inline]
    pub fn single(term: Term) -> Self {
        Self(Some(Arc::new([term])))
    }

    /// The terms, copied first if they are shared.
    pub fn to_mut(&mut self) -> &mut [Term] {
        self.0.as_mut().map_or(&mut [], Arc::make_mut)
    }

    pub fn into_vec(mut self) -> Vec<Term> {
        match self.0.as_mut().and_then(Arc::get_mut) {
            Some(own) => own.iter_mut().map(std::mem::take).collect(),
            None => self.to_vec(),
        }
    }
}

impl Deref for Terms {
    type Target = [Term];
    #[inline]
    fn deref(&self) -> &[Term] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl From<Vec<Term>> for Terms {
    #[inline]
    fn from(terms: Vec<Term>) -> Self {
        Self((!terms.is_empty()).then(|| terms.into()))
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Vec::from_iter(terms).into()
    }
}
