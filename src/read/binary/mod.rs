//! Binary files: NumPy's .npy and .npz, and MATLAB's .mat.
//!
//! Every size in a header is checked against the bytes that are there, and against the limits,
//! before anything is allocated.

mod bytes;
mod mat;
mod mat4;
mod npy;
mod sparse;
mod zip;

use super::workspace::{Allowance, Fields, Stored};
use crate::error::Result;

pub(super) fn is_mat4(bytes: &[u8]) -> bool {
    mat4::has_header(bytes)
}

pub(super) fn mat(bytes: &[u8]) -> Result<Fields<Stored>> {
    if is_mat4(bytes) {
        mat4::read(bytes, &mut Allowance::default())
    } else {
        mat::read(bytes, &mut Allowance::default())
    }
}

/// The one array, which has no name.
pub(super) fn npy(bytes: &[u8]) -> Result<Fields<Stored>> {
    Ok(vec![(String::new(), npy::read(bytes, &mut Allowance::default())?)])
}

pub(super) fn npz(bytes: &[u8]) -> Result<Fields<Stored>> {
    zip::read(bytes, &mut Allowance::default())
}
