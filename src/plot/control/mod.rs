//! Pole maps, root loci and pictures of stability.

mod delay;
mod plane;
mod region;
mod robust;
mod stability;
