//! The `polydet` command: arguments and printing. The mathematics is in the library.

mod bases;
mod completions;
mod control;
mod input;
mod matrix;
mod output;
mod plot_file;
mod terminal;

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

// Each group lists its own commands in its mod.rs, with a line of help for each. Only the command that runs
// has its arguments built. A doc comment on a struct of arguments would replace that line, so they have none.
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

/// Makes a pool of this size, with the current thread in it. Without this call, rayon starts a thread
/// for each core when a job first needs them.
fn start_threads(count: NonZeroUsize) -> Result<()> {
    const MOST_THREADS: usize = 1024;
    let limit =
        |cause: String| Error::new(ErrorKind::Limit, format!("{cause}; ask for fewer with --threads"));
    if count.get() > MOST_THREADS {
        return Err(limit(format!("{count} threads are over the limit of {MOST_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.get()).use_current_thread();
    pool.build_global().map_err(|error| limit(format!("cannot start the threads: {error}")))
}

fn run(cli: Cli) -> Result<()> {
    cli.threads.map_or(Ok(()), start_threads)?;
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
