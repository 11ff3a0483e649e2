//! The `polydet` command: arguments and printing. The mathematics is in the library.

mod bases;
mod completions;
mod control;
mod input;
mod matrix;
mod output;
mod plot_file;
mod terminal;
mod threads;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use polydet::{Error, ErrorKind, Result};

/// Determinants of polynomial matrices, with an error bound on every coefficient.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

const AFTER_HELP: &str = "\
Examples:
  polydet det -e '[s + 1, -2.5; k, s^2]'
  polydet det plant.mat --format json -o det.json

Exit status: 0 a result, 1 a file could not be read or written, 2 bad usage or input, 3 past a limit.";

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Matrix(matrix::Command),
    #[command(flatten)]
    Bases(bases::Command),
    #[command(flatten)]
    Control(control::Command),
    Completions(completions::Completions),
}

/// A clap parser for one of the library's named enums, such as `one_of(Method::ALL)`, so that
/// help and completions list the names.
fn one_of<T>(all: &'static [T]) -> impl TypedValueParser<Value = T>
where
    T: Clone + Send + Sync + ToString + std::str::FromStr<Err = Error>,
{
    PossibleValuesParser::new(all.iter().map(T::to_string)).try_map(|name| name.parse::<T>())
}

/// An error in the arguments: exit status 2.
fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message)
}

/// glibc returns large freed blocks to the system, so each stage would pay for fresh pages. Once it
/// has freed a block of this size, it keeps smaller ones for reuse.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}

fn run(cli: Cli) -> Result<()> {
    keep_freed_memory();
    threads::start(cli.threads)?;
    // `det` wakes them with its first report of progress.
    if !matches!(cli.command, Command::Matrix(matrix::Command::Det(_))) {
        threads::wake();
    }
    match cli.command {
        Command::Matrix(command) => command.run(),
        Command::Bases(command) => command.run(),
        Command::Control(command) => command.run(),
        Command::Completions(command) => command.run(),
    }
}

fn main() -> ExitCode {
    let result = run(Cli::parse());
    terminal::clear_progress();
    let Err(error) = result else { return ExitCode::SUCCESS };
    terminal::say("error", &error);
    ExitCode::from(match error.kind() {
        ErrorKind::Io => 1,
        ErrorKind::Input => 2,
        _ => 3,
    })
}
