//! The values of expressions.

use std::rc::Rc;

use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, RationalFunction};
use crate::read::array::Array;
use crate::read::limits;
use crate::read::meaning::{Role, Sampling};
use crate::read::text::fault::Outcome;
use crate::read::text::syntax::Lambda;
use crate::read::text::tokens::Name;

/// What a name or a field holds: a value, or why it is not known.
pub(in crate::read::text) type Slot = Outcome<Rc<Value>>;

#[derive(Clone)]
pub(in crate::read::text) enum Value {
    /// One term. Most of any input is these, and they need no allocation.
    Term(Monomial, Number),
    Scalar(RationalFunction),
    Array(Array, Origin),
    System(Box<System>),
    /// What a closing call or an equation asks about, and as what. `det` leaves that unstated.
    Asked(Box<Value>, Role),
    Text(String),
    /// A cell array or a list of unlike things: its number of rows, and its items row after row.
    Cells(usize, Vec<Slot>),
    /// A struct or a dictionary.
    Record(Vec<(String, Slot)>),
    Function(Rc<Closure>),
    /// Python's `None`.
    Nothing,
}

/// Where an array came from, which decides what `*` and `^` do to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::text) enum Origin {
    /// `*` is the matrix product.
    Matrix,
    /// NumPy, Mathematica or Maxima: `*` goes entry by entry.
    Entrywise,
    /// The same, in a NumPy array of integers, which would cut off a fraction that is put into it.
    Integers,
    /// A Python list, which `+` joins and `*` repeats.
    List,
}

pub(in crate::read::text) struct Closure {
    pub lambda: Lambda,
    pub captured: Vec<(Name, Slot)>,
    /// How many closures it holds, one within another.
    pub depth: usize,
}

/// What a control toolbox made, or any value in its `s`.
#[derive(Clone)]
pub(in crate::read::text) struct System {
    pub form: Form,
    pub timing: Timing,
}

#[derive(Clone, Default)]
pub(in crate::read::text) struct Timing {
    /// Neither is known of a mere gain.
    pub variable: Option<String>,
    pub sampling: Option<Sampling>,
    /// Whether a constructor or a connection had a part in it, and not only `s = tf('s')`.
    pub is_made: bool,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a value holds its system behind a pointer")]
pub(in crate::read::text) enum Form {
    /// The entries in lowest terms and, for a single one, the fraction with nothing cancelled.
    Transfer(Array, Option<Ratio>),
    States(States),
}

#[derive(Clone)]
pub(in crate::read::text) struct Ratio {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

/// E·x′ = A·x + B·u, y = C·x + D·u. Each has two axes, and they fit.
#[derive(Clone)]
pub(in crate::read::text) struct States {
    pub a: Array,
    pub b: Array,
    pub c: Array,
    pub d: Array,
    pub e: Option<Array>,
    /// Whether the script gave these matrices. If not, its tool may have chosen other states.
    pub are_given: bool,
}

impl Origin {
    pub fn is_entrywise(self) -> bool {
        matches!(self, Self::Entrywise | Self::Integers)
    }
}

impl Timing {
    pub fn variable(&self) -> &str {
        self.variable.as_deref().unwrap_or("s")
    }
}

impl States {
    pub fn matrices(&self) -> impl Iterator<Item = &Array> {
        [&self.a, &self.b, &self.c, &self.d].into_iter().chain(&self.e)
    }
}

impl Value {
    pub fn constant(number: impl Into<Number>) -> Self {
        Self::Term(Monomial::default(), number.into())
    }

    pub fn count(count: usize) -> Self {
        Self::constant(count as i64)
    }

    pub fn matrix(array: Array) -> Self {
        Self::Array(array, Origin::Matrix)
    }

    /// Several results of one call.
    pub fn several(values: impl IntoIterator<Item = Self>) -> Self {
        Self::Cells(1, values.into_iter().map(|value| Ok(Rc::new(value))).collect())
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Term(..) | Self::Scalar(_))
    }

    /// Whether this is a scalar or a 1×1 matrix.
    pub fn is_single(&self) -> bool {
        self.is_scalar() || matches!(self, Self::Array(array, _) if array.entries.len() == 1)
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Array(array, _) if array.entries.is_empty())
    }

    pub fn origin(&self) -> Origin {
        if let Self::Array(_, origin) = self { *origin } else { Origin::Matrix }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The entry of a scalar that is more than a term, be it in a toolbox's `s`.
    pub fn as_entry(&self) -> Option<&RationalFunction> {
        match self {
            Self::Scalar(scalar) => Some(scalar),
            Self::System(system) if !system.timing.is_made => match &system.form {
                Form::Transfer(gains, _) if gains.entries.len() == 1 => gains.entries.first(),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<Number> {
        match self {
            Self::Term(monomial, number) => (monomial.is_one() || number.is_zero()).then(|| number.clone()),
            Self::Scalar(scalar) => scalar.as_constant(),
            Self::Array(array, _) if array.entries.len() == 1 => array.entries[0].as_constant(),
            _ => None,
        }
    }

    pub fn as_rational(&self) -> Option<RBig> {
        self.as_constant()?.as_rational().cloned()
    }

    pub fn to_integer(&self) -> Result<i64> {
        let whole = self.as_rational().filter(|value| value.denominator().is_one());
        let whole = whole.ok_or_else(|| Error::input("a size or an index must be a whole number"))?;
        i64::try_from(whole.numerator()).map_err(|_| limits::ENTRIES.refuse("more than 1e18"))
    }

    pub fn to_size(&self) -> Result<usize> {
        usize::try_from(self.to_integer()?).map_err(|_| Error::input("a size cannot be negative"))
    }

    /// What it is, in words.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Term(..) | Self::Scalar(_) => "a scalar",
            Self::Array(..) => "a matrix",
            Self::System(_) => "a system",
            Self::Asked(_, Role::Unstated) => "a determinant",
            Self::Asked(..) => "a list of roots or an equation",
            Self::Text(_) => "a string",
            Self::Cells(..) => "a list of unlike things",
            Self::Record(_) => "a struct",
            Self::Function(_) => "a function",
            Self::Nothing => "`None`",
        }
    }
}
