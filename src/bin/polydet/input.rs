//! INPUT, and the flags that say how to read it.

use std::path::{Path, PathBuf};

use clap::Args;
use polydet::read::{Document, Format, Reader};
use polydet::{PolyMatrix, RationalMatrix, Result};

use crate::{one_of, output, terminal, usage};

// One input: a file, standard input or a text.
#[derive(Args)]
pub struct Input {
    /// A file, or - for standard input
    #[arg(value_name = "INPUT")]
    file: Option<PathBuf>,

    /// The input itself, in place of a file
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "TEXT",
        allow_hyphen_values = true,
        conflicts_with = "file"
    )]
    text: Option<String>,

    /// Which matrix to take, where the input names several
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub name: Option<String>,

    #[command(flatten)]
    pub reading: Reading,
}

// How every input of a command is read.
#[derive(Args)]
pub struct Reading {
    /// Fix a name, as in k=2.5 or K=[1 2], in place of what a script assigns; k alone leaves it a symbol
    #[arg(long, value_name = "NAME=VALUE", help_heading = "Input")]
    set: Vec<String>,

    /// Read this name as the imaginary unit
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    imaginary: Vec<String>,

    /// The form of the input, where it should not be told from the contents
    #[arg(long, value_name = "FORM", default_value = "auto", value_parser = one_of(Format::ALL), help_heading = "Input")]
    input_format: Format,

    /// Whether the first row of a CSV file is a header
    #[arg(long, value_name = "BOOL", help_heading = "Input")]
    header: Option<bool>,

    /// The decimal mark of a CSV file
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = "Input")]
    decimal: Option<String>,

    /// The code page of a text file, such as windows-1253
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
}

/// Where an input comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A file, or `-` for standard input.
    File(&'a Path),
    Text(&'a str),
}

impl<'a> Source<'a> {
    /// An argument that names a file, or else is the text itself.
    pub fn file_or_text(argument: &'a str) -> Self {
        let path = Path::new(argument);
        let has_suffix = path.extension().is_some_and(|suffix| {
            suffix.to_str().is_some_and(|suffix| suffix.chars().all(|c| c.is_ascii_alphabetic()))
        });
        if argument == "-" || has_suffix || path.exists() { Self::File(path) } else { Self::Text(argument) }
    }
}

impl Input {
    /// The source, where one was given.
    pub fn source(&self) -> Option<Source<'_>> {
        self.file.as_deref().map(Source::File).or(self.text.as_deref().map(Source::Text))
    }

    /// Reads INPUT and the command's other inputs. INPUT comes first in the result.
    pub fn documents(&self, others: &[Source]) -> Result<Vec<Document>> {
        let source = self
            .source()
            .ok_or_else(|| usage("no input: give a file, - for standard input, or -e 'TEXT'"))?;
        self.reading.selected(&[&[source], others].concat(), self.name.as_deref())
    }

    pub fn document(&self) -> Result<Document> {
        Ok(self.documents(&[])?.remove(0))
    }

    /// The matrix, whose entries may have denominators.
    pub fn matrix(&self) -> Result<RationalMatrix> {
        matrix_of(self.document()?)
    }

    pub fn polynomial_matrix(&self) -> Result<PolyMatrix> {
        self.matrix()?.try_into()
    }
}

/// The matrix of a document, with its note on which one that is.
pub fn matrix_of(document: Document) -> Result<RationalMatrix> {
    document.matrix_note().inspect(|note| terminal::say("note", note));
    document.into_matrix()
}

impl Reading {
    fn reader(&self) -> Reader {
        let reader = Reader::new().format(self.input_format);
        let reader = self.imaginary.iter().fold(reader, |reader, name| reader.imaginary(name));
        let reader = self.header.into_iter().fold(reader, Reader::header);
        let reader = self.decimal.iter().fold(reader, |reader, mark| reader.decimal_comma(mark == "comma"));
        self.encoding.iter().fold(reader, |reader, label| reader.encoding(label))
    }

    /// Reads each source and prints the notes. Each name of `--set` must occur somewhere.
    pub fn documents(&self, sources: &[Source]) -> Result<Vec<Document>> {
        self.selected(sources, None)
    }

    /// As [`Self::documents`], with the value of this name chosen in the first.
    fn selected(&self, sources: &[Source], name: Option<&str>) -> Result<Vec<Document>> {
        let (plain, mut names) = (self.reader(), Vec::new());
        let mut reader = plain.clone();
        for setting in self.set.iter().flat_map(|settings| split_settings(settings)) {
            let (name, value) = parse_setting(setting, &plain)
                .map_err(|error| error.within(format_args!("--set {setting}")))?;
            reader = reader.set(name, value);
            names.push((name, setting));
        }
        let read = |source: &Source| match *source {
            Source::Text(text) => reader.text(text),
            Source::File(path) if path == Path::new("-") => {
                output::protect(Path::new("/dev/stdin"));
                reader.stream(std::io::stdin().lock())
            }
            Source::File(path) => {
                output::protect(path);
                reader.file(path)
            }
        };
        let mut documents = sources.iter().map(read).collect::<Result<Vec<_>>>()?;
        name.map_or(Ok(()), |name| documents[0].select(name))?;
        if let Some((name, setting)) =
            names.iter().find(|(name, _)| !documents.iter().any(|read| read.uses_setting(name)))
        {
            return Err(usage(format!("--set {setting}: the input has no free variable `{name}`")));
        }
        documents.iter().flat_map(Document::notes).for_each(|note| terminal::say("note", note));
        Ok(documents)
    }
}

/// `k=1,m=2` is two settings, but `k=2,5` is one, and wrong.
fn split_settings(settings: &str) -> Vec<&str> {
    let parts: Vec<_> = settings.split(',').collect();
    if parts.iter().all(|part| part.contains('=')) { parts } else { vec![settings] }
}

fn parse_setting<'a>(setting: &'a str, reader: &Reader) -> Result<(&'a str, RationalMatrix)> {
    let (name, text) = setting.split_once('=').unwrap_or((setting, setting));
    if !name.trim().starts_with(char::is_alphabetic) || name.contains(',') {
        return Err(usage("expected NAME=VALUE, such as k=2.5"));
    }
    let value = reader.clone().format(Format::Text).text(text).and_then(Document::into_matrix);
    // Without brackets, `2,5` and `1 000` are mistyped numbers and no rows.
    let value = value.ok().filter(|value| value.shape() == (1, 1) || text.contains(['[', '(']));
    Ok((
        name.trim(),
        value.ok_or_else(|| usage(format!("`{text}` is not a number, an expression or a matrix")))?,
    ))
}
