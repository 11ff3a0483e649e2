//! Nodes, polynomial bases, the transforms between them and their condition numbers.
//!
//! | To get | Use |
//! |---|---|
//! | The matrix from one basis to another | [`Transform`] |
//! | A polynomial's coordinates in another basis, or its value | [`Expansion`] |
//! | A polynomial fitted to samples | [`fit`] |
//! | Condition numbers and Lebesgue constants | [`condition`] and [`lebesgue`], or a [`ConditionSweep`] for a table or a plot |
//! | Any of these as the command gives it, with its defaults and notes | [`Change`], [`Study`] |
//! | V, N, L and T of the Varsamis paper | [`varsamis`] |
//!
//! Results are exact where the nodes are short fractions and the problem is small. Otherwise they
//! are computed at whatever precision makes them right to the last of 53 bits.

mod arithmetic;
mod axis;
mod change;
mod choice;
mod condition;
mod conversion;
pub(crate) mod enclosure;
mod evaluation;
mod expansion;
mod fit;
mod gauss;
mod interval;
mod kind;
mod lebesgue;
mod legendre;
mod leja;
mod nodes;
mod precision;
mod recovery;
mod schemes;
mod separated;
mod spelling;
mod study;
mod sweep;
mod tensor;
mod transform;
pub mod varsamis;

pub use change::{Change, Converted, Coordinates};
pub use choice::NodeChoice;
pub use condition::{Norm, condition};
pub use expansion::Expansion;
pub use fit::fit;
pub use interval::Interval;
pub use kind::Basis;
pub use lebesgue::lebesgue;
pub use nodes::Nodes;
pub(crate) use recovery::{Recovery, interpolate};
pub use study::Study;
pub use sweep::{ConditionRow, ConditionSweep};
pub use transform::Transform;
