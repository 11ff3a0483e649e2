//! The formats of output, and a printer's settings. Each kind of result adds its methods in a file of its own.

use crate::names::named_variants;

/// A format of output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// As a person writes it. It reads back in.
    #[default]
    Text,
    /// Every digit and bound, for scripts. It reads back in.
    Json,
    /// A line for each term or row.
    Csv,
    /// For math mode, with amsmath.
    Latex,
    /// A script. Polynomials need the Symbolic Math Toolbox.
    Matlab,
    /// A script. Polynomials need SymPy.
    Python,
}

named_variants!(Format, "format":
    Text => "text", Json => "json", Csv => "csv", Latex => "latex", Matlab => "matlab", Python => "python",
);

/// Writes results in a [`Format`]. Each method ends its last line, and fails only where `out` does.
///
/// ```
/// use polydet::{PolyMatrix, write::{Format, Printer}};
/// let det = "[s + k, 1; 2, s + 1]".parse::<PolyMatrix>()?.det()?;
/// let mut out = Vec::new();
/// Printer::new(Format::Text).collect("s").determinant(&mut out, &det)?;
/// assert_eq!(out, b"s^2 + (k + 1)*s + (k - 2)\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Printer {
    pub(super) format: Format,
    pub(super) collect: Option<String>,
    pub(super) report: bool,
}

impl Printer {
    /// A printer for a format.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Collects polynomials in the powers of one variable.
    pub fn collect(self, variable: &str) -> Self {
        Self { collect: Some(variable.into()), ..self }
    }

    /// Adds the report of a determinant or of roots, as comments. A determinant's JSON always has it.
    pub fn report(self, report: bool) -> Self {
        Self { report, ..self }
    }
}
