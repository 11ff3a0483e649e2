//! The flags that `roots`, `stability` and `locus` share.

use clap::Args;
use polydet::control::{Characteristic, Sweep, Time};
use polydet::{Number, Result};

use crate::input::Input;
use crate::plot_file::PlotFile;
use crate::{terminal, usage};

/// The equation det INPUT = 0.
#[derive(Args)]
pub struct Equation {
    #[command(flatten)]
    input: Input,

    /// The variable of the roots [default: s, z or lambda, or else the only one]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,

    /// Discrete time: stable roots lie inside the unit circle
    #[arg(long)]
    discrete: bool,

    #[command(flatten)]
    pub plot: PlotFile,
}

impl Equation {
    pub fn characteristic(&self) -> Result<Characteristic> {
        let matrix = self.input.matrix()?;
        if matrix.as_polynomial().is_some_and(|matrix| matrix.variables().is_empty()) {
            terminal::warn("the matrix is constant; for the eigenvalues of A, give s*eye(n) - A");
        }
        let time = if self.discrete { Time::Discrete } else { Time::Continuous };
        let characteristic = Characteristic::new(matrix, &terminal::options())?.time(time);
        Ok(self.var.as_deref().into_iter().fold(characteristic, Characteristic::variable))
    }
}

/// Reads `k=0:100`. An end may be any real constant, such as `2*pi`.
pub fn sweep(text: &str, steps: usize) -> Result<Sweep> {
    let end = |text: &str| text.parse::<Number>().ok().filter(Number::is_real).map(|end| end.to_complex().re);
    let parts = text.split_once('=').and_then(|(name, range)| {
        let (low, high) = range.split_once(':').filter(|ends| !ends.1.contains(':'))?;
        Some((name.trim(), end(low)?..=end(high)?))
    });
    let (name, range) = parts.ok_or_else(|| {
        usage(format!("--over {text}: expected NAME=LOW:HIGH with finite ends, such as k=0:100"))
    })?;
    Sweep::new(name, range)?.steps(steps)
}
