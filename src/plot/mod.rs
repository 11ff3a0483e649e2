//! Pictures of results, as SVG and PNG, and the numbers behind them as CSV.
//!
//! No system font is needed. Colours are safe for colour-blind readers.

mod axis;
mod chart;
mod coefficients;
mod colour;
mod comparison;
mod conditions;
mod control;
mod figure;
mod labels;
mod layout;
mod legend;
mod marks;
mod panel;
mod render;
mod scale;
mod shape;

pub(crate) use axis::Axis;
pub(crate) use chart::{Cells, Chart, Marker, Rule, Series};
pub(crate) use colour::Colour;
pub use figure::Plot;
