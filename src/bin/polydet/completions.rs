//! `polydet completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use polydet::Result;

use crate::{Cli, output};

/// Print a script that completes commands and flags in a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  polydet completions bash > ~/.local/share/bash-completion/completions/polydet"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "polydet", &mut script);
        output::to_stdout(|out| out.write_all(&script))
    }
}
