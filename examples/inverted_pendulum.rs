//! An inverted pendulum on a cart: the closed loop with symbolic gains, and one design's margins.
//!
//! Run with `cargo run --example inverted_pendulum`. It draws plots/pendulum-poles.svg and
//! plots/pendulum-gain.svg.

use polydet::control::{Characteristic, Sweep};
use polydet::plot::Plot;
use polydet::{Options, PolyMatrix, Result};

fn main() -> Result<()> {
    let mut closed_loop: PolyMatrix = include_str!("data/pendulum.m").parse()?;
    println!("det(sI - A + BK) = {}", closed_loop.det()?);

    // How far may the gain on the cart's speed move, with the other three fixed?
    for (gain, value) in [("k1", -4), ("k3", -40), ("k4", -8)] {
        closed_loop = closed_loop.substitute(gain, &value.into())?;
    }
    let options = Options::new();
    let equation = Characteristic::new(&closed_loop, &options)?;
    let k2 = Sweep::new("k2", -15.0..=2.0)?;
    let stable = equation.stable_intervals(&k2)?;
    println!("stable for k2 in {stable:?}");
    let margins = Plot::stable_intervals(&equation.locus(&k2)?, &stable);
    margins.title("Inverted pendulum: the gain on the cart's speed").save("plots/pendulum-gain.svg")?;

    let poles = Characteristic::new(closed_loop.substitute("k2", &(-5).into())?, &options)?.roots()?;
    println!("with k2 = -5:\n{poles}");
    Plot::pole_map(&poles).title("Inverted pendulum: closed-loop poles").save("plots/pendulum-poles.svg")
}
