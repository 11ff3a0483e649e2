//! The gains for which a PI controller keeps three tanks in series stable.
//!
//! Run with `cargo run --example pi_region`. It draws plots/pi-region.svg.

use polydet::control::{Characteristic, Sweep};
use polydet::plot::Plot;
use polydet::{Options, RationalMatrix, Result};

fn main() -> Result<()> {
    let return_difference: RationalMatrix = include_str!("data/tanks.m").parse()?;
    println!("1 + CG = {}", return_difference.det()?);

    let (kp, ki) = (Sweep::new("kp", -3.0..=15.0)?, Sweep::new("ki", -0.25..=1.75)?.steps(400)?);
    let region = Characteristic::new(return_difference, &Options::new())?.stable_region(&kp, &ki)?;
    if let Some((ki, intervals)) = region.lines().filter(|line| !line.1.is_empty()).last() {
        println!("the highest stable ki is about {ki}, with kp in {intervals:?}");
    }
    println!("the stable share of the rectangle is in {:.4?}", region.stable_share_bounds());
    Plot::stable_region(&region).title("Three tanks under PI control").save("plots/pi-region.svg")
}
