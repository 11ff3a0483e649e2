//! The control engineer's questions: transfer functions, solves, roots and stability.
//!
//! Parameters stay symbolic, and entries may have variables in a denominator. A matrix argument is
//! a [`PolyMatrix`], a [`RationalMatrix`] or a [`Polynomial`], by value or by reference.
//!
//! ```
//! use polydet::control::{Characteristic, Sweep};
//! use polydet::{Options, RationalMatrix};
//!
//! let closed_loop: RationalMatrix = "1 + k/(s*(s + 1)*(s + 2))".parse()?;
//! let characteristic = Characteristic::new(closed_loop, &Options::new())?;
//! let stable = characteristic.stable_intervals(&Sweep::new("k", -10.0..=100.0)?)?;
//! assert_eq!(stable, [0.0..6.0]);
//! # Ok::<(), polydet::Error>(())
//! ```

mod boundary;
mod characteristic;
mod cramer;
mod crossing;
mod cuts;
pub mod delay;
mod fraction;
mod isolate;
mod locus;
mod matrix_roots;
mod model;
mod pencil;
mod region;
mod remarks;
mod resultant;
pub mod robust;
mod root;
mod roots;
mod smith;
mod stability;
mod state_space;
mod sweep;
mod variable;

pub use characteristic::Characteristic;
pub use cramer::{adjugate, inverse, solve};
pub use crossing::LocusCrossing;
pub use fraction::Fraction;
pub use locus::Locus;
pub use model::{Model, Reading};
pub use region::Region;
pub use remarks::{Remarks, Subject};
pub use resultant::resultant;
pub use roots::{Root, Roots, Side, Time};
pub use stability::Stability;
pub use state_space::{StateSpace, charpoly};
pub use sweep::Sweep;

use crate::error::{Error, Result};
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

impl From<&RationalMatrix> for RationalMatrix {
    fn from(matrix: &RationalMatrix) -> Self {
        matrix.clone()
    }
}

impl From<&PolyMatrix> for RationalMatrix {
    fn from(matrix: &PolyMatrix) -> Self {
        matrix.clone().into()
    }
}

/// A lone polynomial is a 1×1 matrix.
impl From<Polynomial> for RationalMatrix {
    fn from(entry: Polynomial) -> Self {
        PolyMatrix::from(entry).into()
    }
}

/// A lone polynomial is a 1×1 matrix.
impl From<&Polynomial> for RationalMatrix {
    fn from(entry: &Polynomial) -> Self {
        entry.clone().into()
    }
}

/// "B is 3×1", for messages.
fn sized(name: &str, matrix: &RationalMatrix) -> String {
    let (rows, columns) = matrix.shape();
    format!("{name} is {rows}×{columns}")
}

/// The size of a square matrix, and an error that names any other.
fn square_size(name: &str, matrix: &RationalMatrix) -> Result<usize> {
    match matrix.shape() {
        (rows, columns) if rows == columns => Ok(rows),
        _ => Err(Error::input(format!("{}, but it must be square", sized(name, matrix)))),
    }
}
