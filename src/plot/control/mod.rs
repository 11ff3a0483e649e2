//! Pole maps, root loci and pictures of stability.

mod plane;
mod stability;
