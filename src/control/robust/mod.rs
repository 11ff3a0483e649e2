//! Stability for every value of uncertain parameters.
//!
//! [`Model::robust`](super::Model::robust) proves a model stable on a whole box or finds a point
//! where it is not, and [`Model::hurwitz`](super::Model::hurwitz) gives the conditions for stability
//! as inequalities.
//!
//! ```
//! use polydet::control::Model;
//! use polydet::control::robust::{Tolerances, Uncertain};
//! use polydet::{Options, RationalMatrix};
//!
//! let model = Model::new("s^3 + a*s^2 + s + b".parse::<RationalMatrix>()?);
//! let ranges = [Uncertain::new("a", 3.0..=5.0)?, "b=1.5:2.5".parse()?];
//! let answer = model.robust(&Tolerances::new(ranges).margin(true), &Options::new())?;
//! assert_eq!(answer.is_stable(), Some(true));
//! assert!(answer.margin().unwrap().bounds().contains(&(4.0 / 3.0)));
//!
//! let conditions = model.hurwitz(&Options::new())?;
//! assert_eq!(conditions.to_string().lines().skip(1).collect::<Vec<_>>(), ["  b > 0", "  a - b > 0"]);
//! # Ok::<(), polydet::Error>(())
//! ```

mod answer;
mod budget;
mod claim;
mod decimals;
mod factors;
mod family;
mod hurwitz;
mod inequalities;
mod islands;
mod kharitonov;
mod margin;
mod patch;
mod point;
mod probe;
mod proof;
mod scout;
mod search;
mod tiles;
mod tolerances;
mod value_set;
mod witness;

pub use answer::Robustness;
pub use hurwitz::Conditions;
pub use islands::Island;
pub use margin::Margin;
pub use point::{Doubt, Flaw, Obstacle, Point, Witness};
pub(super) use tiles::Tiles;
pub use tolerances::{Tolerances, Uncertain};
