//! Determinants through the public API, against exact arithmetic that shares no code with them.

mod arrays;
mod edges;
mod evidence;
mod oracle;
mod papers;
mod plans;
mod properties;
mod random;

use polydet::{Backend, PolyMatrix};

fn matrix(text: &str) -> PolyMatrix {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn backends() -> impl Iterator<Item = Backend> {
    Backend::ALL.iter().copied().filter(|&backend| backend != Backend::Lapack || cfg!(feature = "lapack"))
}
