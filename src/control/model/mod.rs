//! What an input means, and the questions that depend on it.
//!
//! A [`Model`] holds what its source declared. Each question first settles the rest, in
//! meaning.rs, so that every caller gets the same reading.

mod description;
mod hidden;
mod meaning;
mod questions;
mod transfer;

pub use description::{Model, Reading};
