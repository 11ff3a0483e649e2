//! Pole maps, root loci and pictures of stability.

mod delay;
mod grid;
mod locus;
mod plane;
mod poles;
mod region;
mod robust;
mod stability;
