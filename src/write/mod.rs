//! Writing results as text, JSON, CSV, LaTeX, MATLAB, Python and .npy.
//!
//! `Display` gives the text of any polynomial or matrix. A [`Printer`] gives the other formats.

mod bases;
mod cell;
mod comparison;
mod crossings;
mod delay;
mod display;
mod expression;
mod file;
mod fraction;
mod intervals;
mod json;
mod locus;
mod matrix;
mod names;
mod npy;
mod numeral;
mod polynomials;
mod printer;
mod region;
mod remarks;
mod robust;
mod roots;
mod table;

pub use cell::Cell;
pub use file::{atomically, destination};
pub(crate) use json::FORMAT_VERSION;
pub(crate) use names::GREEK;
pub use npy::npy;
pub use printer::{Format, Printer};
pub use table::Table;
