//! Stability on a box, margins, conditions for stability and proved regions.

mod boxes;
#[cfg(feature = "cli")]
mod command;
mod conditions;
mod margins;
mod properties;
mod regions;

use polydet::control::robust::{Point, Robustness, Tolerances};
use polydet::control::{Model, Reading, Time};
use polydet::{Number, Options, RationalMatrix};
use proptest::test_runner::{Config, RngSeed};

fn matrix(text: &str) -> RationalMatrix {
    text.parse().unwrap()
}

/// A model in z is discrete.
fn timed(matrix: RationalMatrix, text: &str) -> Model {
    Model::new(matrix).time(if text.contains('z') { Time::Discrete } else { Time::Continuous })
}

fn model(text: &str) -> Model {
    timed(matrix(text), text)
}

/// Reads `a=0:1 b=2:3`.
fn tolerances(ranges: &str) -> Tolerances {
    Tolerances::new(ranges.split_whitespace().map(|range| range.parse().unwrap()))
}

fn ask(text: &str, ranges: &str) -> Robustness {
    model(text).robust(&tolerances(ranges).budget(3e8), &Options::new()).unwrap()
}

/// The verdict of the roots of an equation, with its parameters fixed.
fn is_stable_at<'a>(text: &str, values: impl IntoIterator<Item = (&'a str, &'a Number)>) -> bool {
    let fixed =
        values.into_iter().fold(matrix(text), |rest, (name, value)| rest.substitute(name, value).unwrap());
    timed(fixed, text).read_as(Reading::Equation).roots(&Options::new()).unwrap().is_stable().unwrap()
}

fn doubles(point: &Point) -> Vec<f64> {
    point.values().map(|value| value.1.to_complex().re).collect()
}

/// The verdict on an equation, once any witness is seen to lie in the box and not to be stable.
fn verdict(text: &str, ranges: &str) -> Option<bool> {
    let answer = ask(text, ranges);
    if let Some(witness) = answer.witness() {
        assert!(!is_stable_at(text, witness.point().values()), "{text}: {answer}");
        let mut places = answer.tolerances().parameters().iter().zip(doubles(witness.point()));
        assert!(places.all(|(parameter, value)| parameter.range().contains(&value)), "{text}: {answer}");
    }
    answer.is_stable()
}

/// POLYDET_CASES makes a long run.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("POLYDET_CASES").map_or(cases, |count| count.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(17),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}
