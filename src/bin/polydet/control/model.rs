//! The flags that say what a model means, which every question of stability shares.

use clap::Args;
use polydet::Result;
use polydet::control::{Model, Reading, Remarks, Sweep, Time};

use crate::input::Input;
use crate::{one_of, terminal};

// INPUT as an equation or a system.
#[derive(Args)]
pub struct ModelInput {
    #[command(flatten)]
    input: Input,

    /// The variable of the roots [default: s, z or lambda, or else the only one]
    #[arg(long, value_name = "NAME")]
    var: Option<String>,

    /// Discrete time: stable roots lie inside the unit circle
    #[arg(long)]
    discrete: bool,

    /// A system is judged by its poles, and an equation by the zeros of its determinant [default: by the input]
    #[arg(long = "as", value_name = "READING", value_parser = one_of(Reading::ALL))]
    reading: Option<Reading>,
}

impl ModelInput {
    pub fn model(&self) -> Result<Model> {
        Ok(self.timed(self.input.document()?.model(self.var.as_deref(), self.reading)?))
    }

    /// The model for a question about a system, though a script may go on to other things.
    pub fn system(&self) -> Result<Model> {
        match self.reading {
            Some(_) => self.model(),
            None => Ok(self.timed(self.input.document()?.system(self.var.as_deref())?)),
        }
    }

    fn timed(&self, model: Model) -> Model {
        if self.discrete { model.time(Time::Discrete) } else { model }
    }
}

/// Says the notes on an answer, and whether it rests on a random check.
pub fn say(remarks: &Remarks) {
    remarks.all_notes().for_each(|note| terminal::say("note", note));
}

/// Reads `k=0:100`.
pub fn sweep(text: &str, steps: usize) -> Result<Sweep> {
    text.parse::<Sweep>()?.steps(steps)
}
