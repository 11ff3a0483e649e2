//! Determinants of numeric matrices.

mod batch;
mod batched;
mod bound;
mod companion;
mod couplings;
mod determinants;
mod field;
mod hessenberg;
mod modular;
mod power;
mod principal;
mod products;
mod recurrence;
mod scalar;
mod sharp;
mod solve;
mod sparse;
mod triangle;

pub(crate) use batch::{Batch, EvaluationErrors, Health, NEGLIGIBLE, Sample, batch_stride};
pub(crate) use companion::Companion;
pub(crate) use field::rank_and_determinant;
pub(crate) use hessenberg::Square;
pub(crate) use modular::{Bordered, Eliminator};
pub(crate) use power::{HIGHEST_POWER, PowerStrip, ShortMatrix, reduce_power};
pub(crate) use principal::PrincipalMinors;
pub(crate) use recurrence::shortest_recurrence;
pub(crate) use solve::{Factors, PANEL};
pub(crate) use sparse::{SparseSteps, places_in};
pub(crate) use triangle::Triangle;

use crate::error::{Error, Result};
use crate::names::named_variants;

/// Who factors the numeric matrices in a floating-point pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// One grid point to a vector lane, with the instructions chosen at run time.
    #[default]
    Batched,
    /// nalgebra's LU, one point at a time.
    Nalgebra,
    /// LAPACK's `zgetrf`, one point at a time. It needs the `lapack` feature.
    Lapack,
    /// The batched kernels without vector instructions, as a processor that lacks them runs them.
    Portable,
}

named_variants!(Backend, "backend": Batched => "batched", Nalgebra => "nalgebra", Lapack => "lapack", Portable => "portable");

impl Backend {
    pub(crate) fn check_available(self) -> Result<()> {
        if self == Self::Lapack && !cfg!(feature = "lapack") {
            return Err(Error::input("this build has no lapack backend; build it with the feature `lapack`"));
        }
        Ok(())
    }

    /// `None` for the batched kernel.
    fn scalar_factor(self) -> Option<scalar::Factor> {
        match self {
            Self::Nalgebra => Some(scalar::by_nalgebra),
            #[cfg(feature = "lapack")]
            Self::Lapack => Some(scalar::by_lapack),
            _ => None,
        }
    }
}
