//! Applying a map of one variable to every fibre of an array along one axis.

use ndarray::{ArrayD, Axis};
use rayon::prelude::*;

/// Replaces each fibre along `axis` by its image. A shorter image leaves the rest as it was.
pub(super) fn map_fibres<T: Clone + Send + Sync>(
    array: &mut ArrayD<T>,
    axis: usize,
    image: impl Fn(Vec<T>) -> Vec<T> + Sync,
) {
    let fibres: Vec<_> = array.lanes_mut(Axis(axis)).into_iter().collect();
    fibres.into_par_iter().for_each(|mut fibre| {
        for (new, old) in image(fibre.to_vec()).into_iter().zip(&mut fibre) {
            *old = new;
        }
    });
}
