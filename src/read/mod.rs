//! Reading matrices as engineers have them: pasted text, scripts, spreadsheets and binary files.
//!
//! For plain text, `str::parse` is enough. A [`Reader`] takes files and options as well.

mod array;
#[cfg(feature = "files")]
mod binary;
mod document;
mod encoding;
mod json;
mod limits;
mod market;
mod meaning;
mod model;
mod reader;
mod stack;
mod table;
mod text;
mod workspace;

pub use document::Document;
pub use reader::{Format, Reader};

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{PolyMatrix, Polynomial, RationalMatrix};

/// Reads any of the text forms, such as `[s + R/L, 1; z^-1, 2]`.
impl FromStr for RationalMatrix {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Reader::new().text(text)?.into_matrix()
    }
}

/// Reads any of the text forms, such as `[[s + 1, -2.5], [k, s^2]]` or `[s+1, -2.5; k, s^2]`.
impl FromStr for PolyMatrix {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        text.parse::<RationalMatrix>()?.try_into()
    }
}

/// Reads an expression such as `(s + 1)^2 - k/3`.
impl FromStr for Polynomial {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let matrix = PolyMatrix::try_from(Reader::new().format(Format::Text).text(text)?.into_matrix()?)?;
        match matrix.shape() {
            (1, 1) => Ok(matrix[(0, 0)].clone()),
            (rows, columns) => {
                Err(Error::input(format!("expected one value, but found a {rows}×{columns} matrix")))
            }
        }
    }
}

/// Reads a constant expression such as `2.5e-3`, `1/3`, `1 + 2i` or `sqrt(3)*pi`.
impl FromStr for Number {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let constant = text.parse::<Polynomial>()?.as_constant();
        constant.ok_or_else(|| Error::input(format!("`{}` is not a number", text.trim())))
    }
}
