//! A DC motor: its transfer function in symbols, and then its poles under position feedback.
//!
//! Run with `cargo run --example dc_motor`. It draws plots/dc-motor-locus.svg.

use polydet::control::{Characteristic, StateSpace, Sweep};
use polydet::plot::Plot;
use polydet::{Options, Polynomial, RationalMatrix, Result};

fn main() -> Result<()> {
    // The states are the current i, the speed w and the angle: L i′ = v − R i − K w, J w′ = K i − b w.
    let a: RationalMatrix = "[-R/L, -K/L, 0; K/J, -b/J, 0; 0, 1, 0]".parse()?;
    let b: RationalMatrix = "[1/L; 0; 0]".parse()?;
    let c: RationalMatrix = "[0, 0, 1]".parse()?;
    let options = Options::new();
    let g = StateSpace::new(a, b, c)?.transfer_function("s", &options)?;
    println!("angle / voltage = {g}");

    // Under v = −k·angle the poles are the roots of denominator + k·numerator.
    let exact = |part: &polydet::BoundedPolynomial| part.exact().expect("a fraction is exact");
    let mut closed = exact(g.denominator()) + Polynomial::variable("k") * exact(&g.numerators()[(0, 0)]);
    for (name, value) in [("R", "1"), ("L", "0.5"), ("K", "0.01"), ("J", "0.01"), ("b", "0.1")] {
        closed = closed.substitute(name, &value.parse()?)?;
    }
    let equation = Characteristic::new(closed, &options)?;
    let gain = Sweep::new("k", 0.0..=300.0)?;
    println!("stable for k in {:?}", equation.stable_intervals(&gain)?);
    Plot::root_locus(&equation.locus(&gain)?)
        .title("DC motor under position feedback")
        .save("plots/dc-motor-locus.svg")
}
