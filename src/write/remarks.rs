//! What a verdict is about, and the other parts that the answers on stability share.

use std::fmt;
use std::io::{self, Write};

use super::{Cell, Format, Printer};
use crate::control::{Remarks, Subject, Time};

pub(super) fn text(value: f64) -> String {
    Cell::from(value).spell(Format::Text, None)
}

/// The fields that say what a verdict on a system is about, and any that rests on a random check.
pub(super) fn remark_fields(remarks: &Remarks, time: Time) -> Vec<(&'static str, Cell)> {
    let mut fields = Vec::new();
    if remarks.subject() != Subject::Roots {
        fields.extend([("subject", remarks.subject().name().into()), ("time", time.name().into())]);
    }
    fields.extend(remarks.hides_unstable_mode().then(|| ("hides_unstable_mode", true.into())));
    fields.extend(remarks.is_probabilistic().then(|| ("probabilistic", true.into())));
    fields
}

impl Printer {
    /// The line of text that says what a system's verdict is about.
    pub(super) fn meaning_of_stable(
        &self,
        out: &mut dyn Write,
        remarks: &Remarks,
        time: Time,
    ) -> io::Result<()> {
        match (self.format, remarks.subject()) {
            (Format::Text, Subject::Poles) => {
                writeln!(out, "stable means that every pole is {}", time.stable_side())
            }
            _ => Ok(()),
        }
    }
}

/// Writes through a printer of text, less the last line's end.
pub(super) fn display(
    f: &mut fmt::Formatter<'_>,
    write: impl FnOnce(Printer, &mut dyn Write) -> io::Result<()>,
) -> fmt::Result {
    let mut bytes = Vec::new();
    write(Printer::new(Format::Text), &mut bytes).map_err(|_| fmt::Error)?;
    f.write_str(String::from_utf8_lossy(&bytes).trim_end())
}
