//! `polydet._core`: conversions between Python and the library. It holds no mathematics.

#![deny(unsafe_code)]

mod answer;
mod bases;
mod control;
mod error;
mod input;
mod job;
mod matrix;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::answer::{Answer, Picture};
    #[pymodule_export]
    use crate::bases::{compare, cond, convert, transform};
    #[pymodule_export]
    use crate::control::{Question, charpoly, inv, resultant, solve, tf};
    #[pymodule_export]
    use crate::input::{Input, is_name};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::matrix::{degree, det, eval, rank};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
