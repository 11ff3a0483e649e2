//! Delays: determinants, roots, windows, gains and refusals.

#[cfg(feature = "cli")]
mod command;
mod entries;
mod gains;
mod oracle;
mod roots;
mod systems;
mod windows;

use polydet::control::{Characteristic, Model, Stability};
use polydet::read::Reader;
use polydet::{Options, RationalMatrix, Result};
use proptest::test_runner::{Config, RngSeed};

fn matrix(text: &str) -> RationalMatrix {
    text.parse().unwrap()
}

fn equation(text: &str) -> Characteristic {
    Characteristic::new(matrix(text), &Options::new()).unwrap()
}

fn model(text: &str) -> Model {
    Reader::new().text(text).unwrap().model(None, None).unwrap()
}

fn stability(text: &str, sweep: &str) -> Result<Stability> {
    equation(text).stability(&sweep.parse()?)
}

/// Each end is right to the precision of a double.
#[track_caller]
fn assert_intervals(text: &str, sweep: &str, expected: &[[f64; 2]]) {
    let found = stability(text, sweep).unwrap();
    let ends: Vec<_> = found.intervals().iter().flat_map(|interval| [interval.start, interval.end]).collect();
    let agree = |(&a, &b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-13 * b.abs();
    assert!(
        ends.len() == 2 * expected.len() && ends.iter().zip(expected.as_flattened()).all(agree),
        "{text} over {sweep}: {ends:?}, not {expected:?}"
    );
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(answer: Result<T>, reason: &str) {
    let error = answer.unwrap_err().to_string();
    assert!(error.contains(reason), "{error}");
}

/// POLYDET_CASES makes a long run.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("POLYDET_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(18),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}
