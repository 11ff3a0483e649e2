//! Files of named variables: .mat, .npz, Octave's text and JSON objects.
//!
//! Each format gives a tree of [`Value`]s, and one set of rules makes a document of it.

mod naming;
#[cfg(feature = "files")]
mod octave;
#[cfg(feature = "files")]
mod stored;
mod systems;
mod value;

pub(super) use naming::{Origin, document};
pub(super) use value::{DEEPEST, Fields, Value};
#[cfg(feature = "files")]
pub(super) use {
    octave::{is_octave_text, read as read_octave},
    stored::{Allowance, Order, Stored, Values, exact, place_in_rows},
    value::OPAQUE_OBJECT,
};
