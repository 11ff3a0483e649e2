//! `polydet tf`.

use clap::Args;
use polydet::control::{Model, StateSpace, Time};
use polydet::write::Format;
use polydet::{RationalMatrix, Result};

use super::model::say;
use super::precision::Precision;
use super::{print_fraction, variable_name};
use crate::input::{Input, Source};
use crate::output::PolynomialOutput;
use crate::{terminal, usage};

const EXAMPLES: &str = "\
Examples:
  polydet tf -e 'A = [0 1; -k -3]; B = [0; 1]; C = [1 0]'
  polydet tf -A '[0 1; -2 -3]' -B '[0; 1]' -C '[1 0]'";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Tf {
    #[command(flatten)]
    input: Input,

    /// The state matrix
    #[arg(short = 'A', value_name = "FILE", allow_hyphen_values = true)]
    a: Option<String>,

    /// The input matrix
    #[arg(short = 'B', value_name = "FILE", allow_hyphen_values = true)]
    b: Option<String>,

    /// The output matrix
    #[arg(short = 'C', value_name = "FILE", allow_hyphen_values = true)]
    c: Option<String>,

    /// The feedthrough matrix [default: zero]
    #[arg(short = 'D', value_name = "FILE", allow_hyphen_values = true)]
    d: Option<String>,

    /// The descriptor matrix [default: the identity]
    #[arg(short = 'E', value_name = "FILE", allow_hyphen_values = true)]
    e: Option<String>,

    /// The variable of the transfer function [default: s, or z in discrete time]
    #[arg(long, value_name = "NAME", value_parser = variable_name)]
    var: Option<String>,

    /// Cancel what the denominator and all numerators share, and say which of those modes were unstable
    #[arg(long)]
    minimal: bool,

    /// Discrete time: stable modes lie inside the unit circle
    #[arg(long)]
    discrete: bool,

    #[command(flatten)]
    precision: Precision,

    #[command(flatten)]
    output: PolynomialOutput,
}

impl Tf {
    pub fn run(self) -> Result<()> {
        let model = match self.input.source() {
            Some(_) if self.flags().iter().all(|flag| flag.1.is_none()) => {
                self.input.document()?.system(self.var.as_deref())?
            }
            _ => self.var.as_deref().into_iter().fold(self.state_space()?.into(), Model::variable),
        };
        let model = if self.discrete { model.time(Time::Discrete) } else { model };
        if !self.minimal {
            return print_fraction(&self.output, &model.transfer_function(&self.precision.options())?);
        }
        let fraction = model.minimal_transfer_function(&self.precision.options())?;
        say(fraction.remarks());
        // Text has it as a last line, and JSON as a field.
        let (cancellation, is_text) = (fraction.cancellation(), self.output.format() == Format::Text);
        cancellation.iter().filter(|_| !is_text).for_each(|note| terminal::say("note", note));
        self.output.print(|printer, out| {
            printer.fraction(out, &fraction)?;
            cancellation.iter().filter(|_| is_text).try_for_each(|line| writeln!(out, "# {line}"))
        })
    }

    fn flags(&self) -> [(&str, &Option<String>); 5] {
        [("A", &self.a), ("B", &self.b), ("C", &self.c), ("D", &self.d), ("E", &self.e)]
    }

    fn state_space(&self) -> Result<StateSpace> {
        let [a, b, c, d, e] = self.matrices()?;
        let required = |matrix: Option<_>, name: &str| {
            matrix.ok_or_else(|| usage(format!("there is no matrix {name}; assign it in the input, as in {name} = [...], or give -{name} FILE")))
        };
        let plant = StateSpace::new(required(a, "A")?, required(b, "B")?, required(c, "C")?)?;
        let plant = d.into_iter().try_fold(plant, StateSpace::feedthrough)?;
        e.into_iter().try_fold(plant, StateSpace::descriptor)
    }

    /// A to E, each from its flag or else from INPUT.
    fn matrices(&self) -> Result<[Option<RationalMatrix>; 5]> {
        let flags = self.flags();
        let given = flags.iter().filter_map(|flag| flag.1.as_deref().map(Source::file_or_text));
        let sources: Vec<_> = self.input.source().into_iter().chain(given).collect();
        let mut documents = self.input.reading.documents(&sources)?.into_iter();
        let script = self.input.source().and_then(|_| documents.next()).unwrap_or_default();
        // A file with no capital A may name all its matrices in lower case.
        let lower_case = !script.names().any(|name| name == "A") && script.names().any(|name| name == "a");
        let mut matrices = [const { None }; 5];
        for (matrix, (name, flag)) in matrices.iter_mut().zip(flags) {
            *matrix = match flag.as_ref().and_then(|_| documents.next()) {
                Some(own) => Some(
                    own.named(name)?.map_or_else(|| own.matrix(), Ok).map_err(|error| error.within(name))?,
                ),
                None if lower_case && self.a.is_none() => script.named(&name.to_lowercase())?,
                None => script.named(name)?,
            };
            if matches!(name, "D" | "E") && flag.is_none() && matrix.is_some() {
                terminal::say(
                    "note",
                    format!("the input's {name} was taken as part of the plant; -{name} overrides it"),
                );
            }
        }
        Ok(matrices)
    }
}
