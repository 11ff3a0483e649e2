//! Turns parametric curves into implicit ones, by eliminating the parameter with a resultant.
//!
//! Run with `cargo run --example implicit_curve`.

use polydet::{Options, RationalMatrix, Result, control};

fn main() -> Result<()> {
    for (name, x, y) in [
        ("circle", "(1 - t^2)/(1 + t^2)", "2*t/(1 + t^2)"),
        ("folium of Descartes", "3*a*t/(1 + t^3)", "3*a*t^2/(1 + t^3)"),
        ("path of a projectile", "u*t", "v*t - g*t^2/2"),
    ] {
        // A point (x, y) is on the curve where x − x(t) and y − y(t) share a root t.
        let p: RationalMatrix = format!("x - ({x})").parse()?;
        let q: RationalMatrix = format!("y - ({y})").parse()?;
        println!("{name}: {} = 0", control::resultant(p, q, "t", &Options::new())?);
    }
    Ok(())
}
