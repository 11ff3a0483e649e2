//! Grids of constant damping ratio ζ and natural frequency ω, fitted to the part of the plane in view.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use crate::control::Time;
use crate::plot::chart::{Grid, Guide};
use crate::plot::scale::round_step;
use crate::plot::shape::short_number;

type Range = (f64, f64);

const SEGMENTS: u32 = 96;

pub(super) fn grid(time: Time) -> Grid {
    match time {
        Time::Continuous => Grid { name: "damping ζ, frequency ω", guides: continuous },
        Time::Discrete => Grid { name: "damping ζ, frequency ωT", guides: discrete },
    }
}

/// The curve at parameters from 0 to 1 and its mirror image in the real axis, each with its label.
fn mirrored([above, below]: [String; 2], curve: impl Fn(f64) -> Complex64) -> [Guide; 2] {
    let points = || (0..=SEGMENTS).map(|k| curve(f64::from(k) / f64::from(SEGMENTS)));
    let half = |sign: f64, label| Guide { points: points().map(|z| (z.re, sign * z.im)).collect(), label };
    [half(1.0, above), half(-1.0, below)]
}

/// s = ω(−ζ + i√(1 − ζ²)).
fn pole(damping: f64, frequency: f64) -> Complex64 {
    frequency * Complex64::new(-damping, (1.0 - damping * damping).sqrt())
}

/// Round damping ratios whose rays fan out evenly over a quadrant this wide and high.
fn dampings(width: f64, height: f64) -> Vec<f64> {
    let rounded = |k: u32| {
        let (across, up) = (f64::from(k) * FRAC_PI_2 / 5.0).sin_cos();
        let damping = across * width / (across * width).hypot(up * height);
        // One digit of ζ, or of 1 − ζ where that is the smaller.
        let scale = 10f64.powf(-damping.min(1.0 - damping).log10().floor());
        (damping * scale).round() / scale
    };
    let mut dampings: Vec<_> =
        (1..5).map(rounded).filter(|&damping| damping > 0.0 && damping < 0.9999).collect();
    dampings.dedup();
    dampings
}

/// Rays out to the frequency `reach(ζ)`, and arcs of the given frequencies, all through `map`.
fn curves(
    dampings: &[f64],
    reach: impl Fn(f64) -> f64,
    frequencies: impl Iterator<Item = (f64, String)>,
    map: fn(Complex64) -> Complex64,
) -> Vec<Guide> {
    let ray = |&damping: &f64| {
        mirrored([format!("ζ={}", short_number(damping)), String::new()], |t| {
            map(pole(damping, t * reach(damping)))
        })
    };
    // An arc ends on the imaginary axis, and has its label below, clear of those of the rays.
    let arc = |(frequency, label): (f64, String)| {
        mirrored([String::new(), label], |t| map(pole((t * FRAC_PI_2).cos(), frequency)))
    };
    dampings.iter().flat_map(ray).chain(frequencies.flat_map(arc)).collect()
}

/// The grid of the s-plane for a view this far to the left and up, with the arcs called `name`.
fn fitted(width: f64, height: f64, name: &str, map: fn(Complex64) -> Complex64) -> Vec<Guide> {
    if width <= 0.0 {
        return Vec::new();
    }
    let reach = width.hypot(height);
    let step = round_step(reach / 7.0);
    let frequencies =
        (1..=7).map(|k| f64::from(k) * step).map(|at| (at, format!("{name}={}", short_number(at))));
    curves(&dampings(width, height), |_| 1.5 * reach, frequencies, map)
}

fn real_axis(x: Range) -> Guide {
    Guide { points: vec![(x.0, 0.0), (x.1, 0.0)], label: String::new() }
}

fn continuous(x: Range, y: Range) -> Vec<Guide> {
    let mut guides = fitted(-x.0, y.1.max(-y.0), "ω", |s| s);
    guides.push(real_axis(x));
    guides
}

/// The same through z = exp(sT), up to the Nyquist frequency.
fn discrete(x: Range, y: Range) -> Vec<Guide> {
    let (width, height) = (1.0 - x.0, y.1.max(-y.0));
    let mut guides = if width.max(height) < 0.6 {
        fitted(width, height, "ωT", Complex64::exp)
    } else {
        let frequencies = (1..5).map(|k| f64::from(k) / 5.0).map(|share| (share * PI, format!("{share}π")));
        let nyquist = |damping: f64| PI / pole(damping, 1.0).im;
        curves(&[0.1, 0.3, 0.5, 0.7], nyquist, frequencies, Complex64::exp)
    };
    guides.push(real_axis(x));
    guides
}
