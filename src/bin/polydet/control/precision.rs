//! The flags that say how many digits a polynomial result has.

use clap::Args;
use polydet::{Method, Options};

use crate::{one_of, terminal};

#[derive(Args)]
pub struct Precision {
    /// `exact` prints every coefficient whole, however long
    #[arg(long, default_value = "auto", value_parser = one_of(&[Method::Auto, Method::Exact]))]
    method: Method,

    /// The relative tolerance of each coefficient [default: 1e-10]
    #[arg(long)]
    tol: Option<f64>,
}

impl Precision {
    pub fn options(&self) -> Options {
        self.tol.into_iter().fold(terminal::options().method(self.method), Options::tolerance)
    }
}
