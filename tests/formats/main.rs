//! Reading and writing.

#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "files")]
mod files;
mod fuzz;
mod plain;
mod printing;
mod scripts;
mod systems;
mod tables;
mod text;

use polydet::read::Reader;
use polydet::{Error, ErrorKind, RationalMatrix, Result};

fn read(text: &str) -> Result<RationalMatrix> {
    Reader::new().text(text)?.matrix()
}

/// Checks that each text reads as the plain text beside it, and lists all that do not.
#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    let fault = |&(text, plain): &(&str, &str)| match read(text) {
        Ok(matrix) if matrix == read(plain).unwrap() => None,
        Ok(matrix) => Some(format!("{text}\nread as {matrix}")),
        Err(error) => Some(format!("{text}\nfailed with {error}")),
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// Checks that each text is refused with this kind of error, and with the words beside it.
#[track_caller]
fn assert_refuses(kind: ErrorKind, cases: &[(&str, &str)]) {
    let fault = |&(text, words): &(&str, &str)| match read(text) {
        Err(error) if error.kind() == kind && cause(&error).contains(words) => None,
        Err(error) => Some(format!("{text:.200}\nfailed with {error}")),
        Ok(matrix) => Some(format!("{text:.200}\nread as {:.200}", matrix.to_string())),
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// The message without the line of input that it shows.
fn cause(error: &Error) -> String {
    error.to_string().lines().next().unwrap().into()
}

fn notes(text: &str) -> String {
    Reader::new().text(text).unwrap().notes().join("\n")
}
