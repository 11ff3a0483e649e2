//! Telling the format of an input, and choosing its reader.

use std::io::Read;
use std::path::Path;

use super::array::Array;
use super::text::Dialect;
use super::{Document, encoding, json, limits, market, table, text};
#[cfg(feature = "files")]
use super::{
    binary,
    workspace::{self, Fields, Origin, Stored},
};
use crate::error::{Error, ErrorKind, Result};
use crate::names::named_variants;
use crate::poly::RationalMatrix;

/// The format of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Told from the contents.
    #[default]
    Auto,
    /// An expression or a script, in a language told from the contents.
    Text,
    /// Text with the precedence of MATLAB and Octave.
    Matlab,
    /// Text in which `//` always begins a comment.
    Scilab,
    /// Text with Julia's precedence, in which `1/2s` is 1/(2s).
    Julia,
    /// Text from SymPy, NumPy or Sage.
    Python,
    /// Text with Mathematica's precedence, in which `1/2s` is s/2.
    Mathematica,
    /// LaTeX, in which `ks` is k times s.
    Latex,
    /// Cells parted by commas, semicolons or tabs.
    Csv,
    /// polydet's JSON, or nested lists.
    Json,
    /// A Matrix Market file.
    MatrixMarket,
    /// MATLAB's .mat, versions 4 to 7, or the text that Octave saves.
    Mat,
    /// NumPy's .npy.
    Npy,
    /// NumPy's .npz, or a sparse matrix that SciPy saved as one.
    Npz,
}

named_variants!(Format, "format of input":
    Auto => "auto", Text => "text", Matlab => "matlab", Scilab => "scilab", Julia => "julia", Python => "python",
    Mathematica => "mathematica", Latex => "latex", Csv => "csv", Json => "json", MatrixMarket => "matrix-market",
    Mat => "mat", Npy => "npy", Npz => "npz",
);

/// Reads text and files. Binary files and legacy code pages need the `files` feature.
///
/// ```
/// use polydet::read::Reader;
/// let matrix = Reader::new().imaginary("j").text("s + j;2,5\n1;s")?.matrix()?;
/// assert_eq!(matrix, "[s + 1i, 2.5; 1, s]".parse()?);
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// Every method that reads fails with [`ErrorKind::Input`] for input that is wrong or ambiguous,
/// and with [`ErrorKind::Limit`] for input past a limit.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Format,
    encoding: Option<String>,
    pub(super) imaginary: Vec<String>,
    settings: Vec<(String, RationalMatrix)>,
    hints: table::Hints,
}

impl Reader {
    /// A reader that tells everything from the contents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the format.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Makes a name, such as `j`, stand for the imaginary unit.
    pub fn imaginary(mut self, name: &str) -> Self {
        self.imaginary.push(name.into());
        self
    }

    /// Gives a name a value. In a script it takes the place of whatever the script assigns, so it can
    /// supply what cannot be worked out, or make the name a variable. Elsewhere it must be a number.
    pub fn set(mut self, name: &str, value: impl Into<RationalMatrix>) -> Self {
        self.settings.push((name.into(), value.into()));
        self
    }

    /// Says whether the first row of a table is a header.
    pub fn header(self, header: bool) -> Self {
        Self { hints: table::Hints { header: Some(header), ..self.hints }, ..self }
    }

    /// Says whether a table has decimal commas or decimal points.
    pub fn decimal_comma(self, comma: bool) -> Self {
        Self { hints: table::Hints { decimal_comma: Some(comma), ..self.hints }, ..self }
    }

    /// Names the encoding of text with no byte-order mark, such as `windows-1253`.
    pub fn encoding(self, label: &str) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Reads a text.
    pub fn text(&self, source: &str) -> Result<Document> {
        limits::BYTES.check(source.len())?;
        self.decoded(source, "").and_then(|document| self.finished(document))
    }

    /// Reads a stream, such as a slice of bytes or standard input, to its end.
    pub fn stream(&self, stream: impl Read) -> Result<Document> {
        self.bytes(&read_all(stream, 0)?, "").and_then(|document| self.finished(document))
    }

    /// Reads a file. Its suffix counts only where the contents leave a doubt.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Document> {
        let path = path.as_ref();
        let suffix = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let read = || {
            let file = std::fs::File::open(path).map_err(unreadable)?;
            let size = file.metadata().map_err(unreadable)?.len();
            let size = limits::BYTES.check(usize::try_from(size).unwrap_or(usize::MAX))?;
            self.bytes(&read_all(file, size)?, &suffix).and_then(|document| self.finished(document))
        };
        read().map_err(|error| error.within(path.display()))
    }

    fn finished(&self, mut document: Document) -> Result<Document> {
        document.apply(&self.settings)?;
        Ok(document.with_notes_spelt())
    }

    fn bytes(&self, bytes: &[u8], suffix: &str) -> Result<Document> {
        let format = match self.format {
            Format::Auto if bytes.starts_with(b"\x93NUMPY") => Format::Npy,
            Format::Auto if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") => {
                Format::Npz
            }
            Format::Auto
                if [&b"MATLAB 5.0 MAT"[..], b"MATLAB 7.3 MAT", b"\x89HDF"]
                    .iter()
                    .any(|m| bytes.starts_with(m)) =>
            {
                Format::Mat
            }
            Format::Auto if matches!(bytes.get(124..128), Some(b"\x00\x01IM" | b"\x01\x00MI")) => Format::Mat,
            #[cfg(feature = "files")]
            Format::Auto if binary::is_mat4(bytes) => Format::Mat,
            Format::Auto if bytes.starts_with(b"Octave-1-") => {
                return Err(Error::input(
                    "this is Octave's binary format; save it again with save -v7 or save -text",
                ));
            }
            Format::Auto if bytes.starts_with(b"\x1f\x8b") => {
                return Err(Error::input("this is a gzip file; unpack it first"));
            }
            format => format,
        };
        let is_octave_text = format == Format::Mat && bytes.starts_with(b"# ");
        if matches!(format, Format::Mat | Format::Npy | Format::Npz) && !is_octave_text {
            #[cfg(feature = "files")]
            return match format {
                Format::Mat => saved(binary::mat(bytes)?, Origin::Matlab),
                Format::Npy => saved(binary::npy(bytes)?, Origin::NumPy),
                _ => saved(binary::npz(bytes)?, Origin::NumPy),
            };
            #[cfg(not(feature = "files"))]
            return Err(Error::input(format!("reading .{format} needs the `files` feature")));
        }
        let decoded = encoding::decode(bytes, self.encoding.as_deref())?;
        let mut document = self.decoded(&decoded.text, suffix)?;
        if decoded.guessed {
            // A letter beyond ASCII may be another letter, or a sign, in the true code page.
            let doubtful =
                document.arrays().flat_map(Array::variables).find(|name| !name.replace('μ', "").is_ascii());
            if let Some(name) = doubtful {
                return Err(Error::input(format!(
                    "the text is not UTF-8, and in another code page `{name}` is something else; \
                     name the code page with ⟨encoding⟩, or save the file as UTF-8"
                )));
            }
            document
                .notes
                .push("the text is not UTF-8, and was read as windows-1252; ⟨encoding⟩ names another".into());
        }
        Ok(document)
    }

    fn decoded(&self, source: &str, suffix: &str) -> Result<Document> {
        let source = &*encoding::with_plain_lines(source);
        let script = |dialect| text::read(source, dialect, &self.imaginary, &self.settings);
        match self.format {
            Format::Auto if suffix == "mtx" || market::has_banner(source) => market::read(source),
            Format::Auto if json::looks_like_json(source) => json::read(source, &self.imaginary),
            #[cfg(feature = "files")]
            Format::Auto | Format::Mat if workspace::is_octave_text(source) => {
                saved(workspace::read_octave(source)?, Origin::Matlab)
            }
            Format::Auto if source.starts_with("# Created by Octave") => {
                Err(Error::input(match cfg!(feature = "files") {
                    true => "this file of Octave's holds no variable",
                    false => "reading Octave's text needs the `files` feature",
                }))
            }
            Format::Auto if self.is_table(source, suffix) => table::read(source, self.hints, &self.imaginary)
                .or_else(|error| {
                    // Tabs may be mere white space, and a semicolon may end a statement.
                    let may_be_text = error.kind() == ErrorKind::Input
                        && !source.contains([',', ';', '"'])
                        && !source.contains("\t\t");
                    if may_be_text && source.contains(' ') {
                        script(None).map_err(|_| error)
                    } else {
                        Err(error)
                    }
                }),
            Format::Auto | Format::Text => script(Dialect::of_suffix(suffix, source)),
            Format::Matlab => script(Some(Dialect::Matlab)),
            Format::Scilab => script(Some(Dialect::Scilab)),
            Format::Julia => script(Some(Dialect::Julia)),
            Format::Python => script(Some(Dialect::Python)),
            Format::Mathematica => script(Some(Dialect::Mathematica)),
            Format::Latex => script(Some(Dialect::Latex)),
            Format::Csv => table::read(source, self.hints, &self.imaginary),
            Format::Json => json::read(source, &self.imaginary),
            Format::MatrixMarket => market::read(source),
            Format::Mat | Format::Npy | Format::Npz => {
                Err(Error::input(format!(".{} is a binary format, but this is text", self.format)))
            }
        }
    }

    fn is_table(&self, source: &str, suffix: &str) -> bool {
        let declared = ["csv", "tsv"].contains(&suffix)
            || self.hints.header.is_some()
            || self.hints.decimal_comma.is_some();
        let is_code =
            source.trim_start().starts_with(['[', '{']) || source.contains("= [") || source.contains("=[");
        // `1,2;3,4` is more likely a matrix without its brackets than a row with decimal commas.
        let lacks_brackets = source.contains(';') && !source.trim().contains('\n');
        declared && !is_code
            || !lacks_brackets && table::looks_tabular(source) && Dialect::of(source).allows_table()
    }
}

#[cfg(feature = "files")]
fn saved(variables: Fields<Stored>, origin: Origin) -> Result<Document> {
    workspace::document(workspace::exact(variables), origin)
}

fn unreadable(error: std::io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot read it: {error}"))
}

fn read_all(stream: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    stream.take(limits::BYTES.most as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limits::BYTES.most {
        return Err(limits::BYTES.refuse(format_args!("at least {}", bytes.len())));
    }
    Ok(bytes)
}
