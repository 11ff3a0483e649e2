//! A drive with a soft shaft: is its speed loop stable for every part within tolerance, and by how much?
//!
//! Run with `cargo run --example tolerances`. It draws plots/drive-tolerances.svg.

use polydet::control::Model;
use polydet::control::robust::{Tolerances, Uncertain};
use polydet::plot::Plot;
use polydet::{Options, RationalMatrix, Result};

fn main() -> Result<()> {
    let drive = Model::new(include_str!("data/drive.m").parse::<RationalMatrix>()?);
    let parts = [Uncertain::new("J", 1.5..=2.5)?, "k=4+-20%".parse()?, "c=0.2+-25%".parse()?];
    let answer = drive.robust(&Tolerances::new(parts).margin(true), &Options::new())?;
    println!("{answer}");
    Plot::robustness(&answer)?
        .title("The drive's roots over its tolerances")
        .save("plots/drive-tolerances.svg")
}
