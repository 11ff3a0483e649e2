//! Exact determinants: integers modulo primes on a grid, or expansion by minors.

mod check;
mod cost;
mod elimination;
mod grid;
mod integer;
mod interpolate;
mod minors;
mod packed;
mod pass;
mod pencil;
mod probe;
mod radix;
mod remainder;
mod route;
mod strategy;
mod symbols;

pub(super) use strategy::{Strategy, bordered, normal_rank};
