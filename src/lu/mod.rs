//! Determinants of numeric matrices.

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
}

named_variants!(Backend, "backend": Batched => "batched", Nalgebra => "nalgebra", Lapack => "lapack");
