//! Values and the arithmetic on them, paid for from one budget. Nothing here knows of statements.

mod algebra;
mod arithmetic;
mod builders;
mod coefficients;
mod elementary;
mod indexing;
mod linear;
mod lists;
mod utilities;
mod value;

pub(super) use algebra::{Algebra, Call, wrong_arguments};
pub(super) use indexing::Subscript;
pub(super) use value::{Closure, Form, Origin, Ratio, Slot, States, System, Timing, Value};
