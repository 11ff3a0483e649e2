//! Grid, LU and transform with two doubles for each number, which meet the default tolerance on
//! entries of 17 digits where one double cannot.

mod constants;
mod entries;
mod factors;
mod grid;
mod pass;
mod route;
mod samples;
mod sum;
#[cfg(test)]
mod tests;
mod transform;
mod window;

pub(in crate::det) use route::TwofoldCircles;
