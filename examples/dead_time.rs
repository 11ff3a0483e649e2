//! PI control of a plant with dead time: the gain margin, the delay margin and the dominant poles.
//!
//! Run with `cargo run --example dead_time`. It draws plots/dead-time-windows.svg and plots/dead-time-poles.svg.

use polydet::control::Model;
use polydet::plot::Plot;
use polydet::read::Reader;
use polydet::{Number, Options, Result};

/// The closed loop, with some of its parameters fixed.
fn heater(settings: &[(&str, i32)]) -> Result<Model> {
    let mut script = Reader::new().text(include_str!("data/heater.m"))?;
    for &(name, value) in settings {
        script.substitute(name, &Number::from(value))?;
    }
    script.model(None, None)
}

fn main() -> Result<()> {
    let options = Options::new();

    let gains = heater(&[("T", 5)])?.characteristic(&["kp"], &options)?.stability(&"kp=0:inf".parse()?)?;
    println!("with a dead time of 5 s, kp may be in {:?}", gains.intervals());

    let along_delay = heater(&[("kp", 2)])?.characteristic(&["T"], &options)?;
    let delays = along_delay.stability(&"T=0:30".parse()?)?;
    for crossing in delays.crossings() {
        println!(
            "with kp = 2, a dead time of {} s rings at {} rad/s",
            crossing.value(),
            crossing.frequency()
        );
    }
    Plot::stability(&along_delay, &delays)?
        .title("A heater with kp = 2")
        .save("plots/dead-time-windows.svg")?;

    let poles = heater(&[("kp", 2), ("T", 5)])?.right_of(-0.9).poles(&options)?;
    println!("{poles}");
    Plot::pole_map(&poles).title("A heater with kp = 2 and T = 5").save("plots/dead-time-poles.svg")
}
