//! Transfer functions, solves, resultants, roots and stability.

#[cfg(feature = "cli")]
mod command;
mod fractions;
mod roots;
mod stability;
mod systems;

use polydet::control::Characteristic;
use polydet::{BoundedPolynomial, Options, Polynomial, RationalMatrix};
use proptest::test_runner::{Config, RngSeed};

fn matrix(text: &str) -> RationalMatrix {
    text.parse().unwrap()
}

fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn exact(result: &BoundedPolynomial) -> Polynomial {
    result.exact().unwrap()
}

fn equation(text: &str) -> Characteristic {
    Characteristic::new(matrix(text), &Options::new()).unwrap()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}
