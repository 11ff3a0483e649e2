//! Evaluation of a polynomial matrix at many points.

mod coeffex;
mod evaluator;
mod grid;
mod layers;
mod mask;
mod powers;
mod split;
mod values;

pub use coeffex::CoeffEx;
pub(crate) use evaluator::Evaluator;
pub use grid::Grid;
pub(crate) use layers::{Layers, Layout};
pub use mask::PowerMask;
pub(crate) use powers::{PowerPlan, PowerTable};
pub(crate) use split::SplitMatrix;
pub use values::GridValues;
