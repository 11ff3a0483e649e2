//! Where a result goes, and in which format.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use polydet::write::{self, Format, Printer};
use polydet::{Error, ErrorKind, Result};

use crate::{one_of, terminal, usage};

/// The files that this run has read.
static INPUTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files that this run will write, each with the flag that names it.
static OUTPUTS: Mutex<Vec<(PathBuf, &str)>> = Mutex::new(Vec::new());

// The flags of every command that prints a result.
#[derive(Args)]
pub struct Output {
    /// The format of the result [default: by the suffix of --output, or else text]
    #[arg(long, value_parser = one_of(Format::ALL), help_heading = "Output")]
    format: Option<Format>,

    /// Write the result to this file, whole or not at all
    #[arg(
        short,
        long,
        value_name = "FILE",
        value_parser = PathBufValueParser::new().try_map(|path| claim(path, "--output")),
        help_heading = "Output"
    )]
    output: Option<PathBuf>,
}

// The flags of a command that prints polynomials.
#[derive(Args)]
pub struct PolynomialOutput {
    #[command(flatten)]
    output: Output,

    /// Collect the terms in powers of this variable
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    collect: Option<String>,
}

impl Output {
    fn suffix(&self) -> Option<String> {
        Some(self.output.as_ref()?.extension()?.to_str()?.to_ascii_lowercase())
    }

    pub fn format(&self) -> Format {
        self.format.unwrap_or_else(|| match self.suffix().as_deref() {
            Some("json") => Format::Json,
            Some("csv") => Format::Csv,
            Some("tex") => Format::Latex,
            Some("m") => Format::Matlab,
            Some("py") => Format::Python,
            _ => Format::Text,
        })
    }

    /// Whether a person reads the result as it is printed.
    pub fn is_text_on_a_terminal(&self) -> bool {
        self.output.is_none() && self.format() == Format::Text && io::IsTerminal::is_terminal(&io::stdout())
    }

    /// Whether the result is to be a .npy file. A command with a tensor then calls [`Self::write`].
    pub fn is_npy(&self) -> bool {
        self.format.is_none() && self.suffix().as_deref() == Some("npy")
    }

    /// Prints in the chosen format, as in `output.print(|printer, out| printer.table(out, &table))`.
    pub fn print(&self, print: impl FnOnce(Printer, &mut dyn Write) -> io::Result<()>) -> Result<()> {
        if self.is_npy() {
            return Err(usage(
                "this result is not a tensor, so it cannot go in a .npy file; try .json or .csv",
            ));
        }
        self.write(|out| print(Printer::new(self.format()), out))
    }

    /// Writes bytes to the file or to standard output.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        terminal::clear_progress();
        match self.output.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) => write::atomically(unprotected(path)?, write),
            None => to_stdout(write),
        }
    }
}

impl PolynomialOutput {
    pub fn format(&self) -> Format {
        self.output.format()
    }

    /// As [`Output::print`], with a printer that collects.
    pub fn print(&self, print: impl FnOnce(Printer, &mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.output
            .print(|printer, out| print(self.collect.iter().fold(printer, |p, name| p.collect(name)), out))
    }
}

/// A reader that has closed the pipe has all that it wants, so that is no error.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(ErrorKind::Io, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Marks a file as an input, which no output may replace.
pub fn protect(path: &Path) {
    let file = path.canonicalize().ok().filter(|path| path.is_file());
    INPUTS.lock().expect("no thread panics with the lock").extend(file);
}

/// Reserves a file for one flag's output, before any work is done or any file written.
pub fn claim(path: PathBuf, flag: &'static str) -> Result<PathBuf> {
    let Some(file) = write::destination(&path) else { return Ok(path) };
    let mut outputs = OUTPUTS.lock().expect("no thread panics with the lock");
    if let Some((_, other)) = outputs.iter().find(|known| known.0 == file && known.1 != flag) {
        return Err(usage(format!("{other} names the same file, and one would replace the other")));
    }
    outputs.push((file, flag));
    Ok(path)
}

/// The path, unless it leads to an input. Plots pass through here too.
pub fn unprotected(path: &Path) -> Result<&Path> {
    let inputs = INPUTS.lock().expect("no thread panics with the lock");
    if path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
        return Err(usage(format!(
            "{} is an input, and writing would destroy it; choose another name",
            path.display()
        )));
    }
    Ok(path)
}
