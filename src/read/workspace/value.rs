//! A saved variable: an array, or a struct, an object or a cell array of further values.

use crate::error::Error;

/// Structs and cell arrays may lie this deep within each other.
pub(in crate::read) const DEEPEST: usize = 32;

/// What an object of today's MATLAB is, to us.
pub(in crate::read) const OPAQUE_OBJECT: &str = "one of MATLAB's objects, whose insides are not documented; \
    save [A, B, C, D] = ssdata(sys), or paste a symbolic matrix as text";

/// Values by name, in the order of the file.
pub(in crate::read) type Fields<A> = Vec<(String, Value<A>)>;

/// A value whose arrays are of type `A`.
pub(in crate::read) enum Value<A> {
    Array(A),
    /// A struct, or an object of the named class.
    Record(Option<String>, Fields<A>),
    /// A cell array's shape, and its items with the first axis fastest.
    #[cfg_attr(not(feature = "files"), expect(dead_code))]
    Cells(Vec<usize>, Vec<Self>),
    /// A matrix that cannot be used, such as one that holds a NaN. No other is taken in its place.
    Spoilt(Error),
    /// Something other than a matrix, such as a string, in words that follow "it is".
    Other(String),
}

impl<A> Value<A> {
    pub fn other(what: &str) -> Self {
        Self::Other(what.into())
    }
}

#[cfg(feature = "files")]
impl<A> Value<A> {
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a A)) {
        match self {
            Self::Array(array) => visit(array),
            Self::Record(_, fields) => fields.iter().for_each(|field| field.1.each(visit)),
            Self::Cells(_, items) => items.iter().for_each(|item| item.each(visit)),
            Self::Spoilt(_) | Self::Other(_) => {}
        }
    }

    /// The same tree with each array replaced.
    pub fn map<B>(self, convert: &mut impl FnMut(A) -> Value<B>) -> Value<B> {
        match self {
            Self::Array(array) => convert(array),
            Self::Record(class, fields) => Value::Record(
                class,
                fields.into_iter().map(|(name, value)| (name, value.map(convert))).collect(),
            ),
            Self::Cells(shape, items) => {
                Value::Cells(shape, items.into_iter().map(|item| item.map(convert)).collect())
            }
            Self::Spoilt(error) => Value::Spoilt(error),
            Self::Other(what) => Value::Other(what),
        }
    }
}
