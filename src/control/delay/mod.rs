//! Equations with delays: their roots, the stable windows of a delay, and the stable gains.
//!
//! A [`Model`](super::Model) or a [`Characteristic`](super::Characteristic) that holds a delay
//! answers the same calls as any other, with no approximation of the exponential.
//!
//! ```
//! use polydet::control::{Characteristic, delay::Direction};
//! use polydet::{Number, Options, RationalMatrix};
//!
//! let equation: RationalMatrix = "s + exp(-s*T)".parse()?;
//! let windows = Characteristic::new(&equation, &Options::new())?.stability(&"T=0:inf".parse()?)?;
//! assert_eq!(windows.intervals(), [0.0..std::f64::consts::FRAC_PI_2]);
//! let crossing = windows.crossings()[0];
//! assert_eq!((crossing.frequency(), crossing.direction()), (1.0, Direction::Right));
//!
//! let fixed = equation.substitute("T", &Number::from(1))?;
//! let roots = Characteristic::new(fixed, &Options::new())?.right_of(-2.5).roots()?;
//! assert_eq!((roots.as_slice().len(), roots.is_stable()), (4, Some(true)));
//! # Ok::<(), polydet::Error>(())
//! ```

mod algebraic;
mod boundary;
mod cancellation;
mod cells;
mod disc;
mod equation;
mod expansion;
mod factored;
mod far;
mod frequencies;
mod function;
mod gains;
mod refine;
mod search;
mod span;
mod terms;
mod winding;
mod windows;

pub(super) use cancellation::{Cancellation, check_causal, without_common_delay};
pub(super) use cells::Windows;
pub use cells::{Crossing, Direction};
pub(super) use equation::Equation;
pub(super) use windows::negative;
