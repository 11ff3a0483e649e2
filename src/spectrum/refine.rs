//! One Newton step for all modes at once. No proof relies on it.

use num_complex::Complex64;

use super::attempt::{Attempt, Stop, require};
use super::coupling::Coupling;
use super::dense::{Mat, Scalar, from_columns, product};
use super::modes::{Mode, Modes};
use super::pencil::Pencil;
use super::twofold::{Twofold, size};

/// Two modes are of one cluster where their coupling is over this share of their distance.
const CLOSE: f64 = 1.0 / 64.0;
const MOST_IN_CLUSTER: usize = 128;
const CROWDED: Stop = Stop::Unproved("too many roots are crowded or ill-conditioned");

/// A mode is delicate where its radius is over this share of its root: before the first step, which
/// shrinks most radii by itself, and after it.
const WIDE: [f64; 2] = [1e-12, 1e-18];
/// Each takes a product of long numbers for every term of the matrix.
const MOST_DELICATE: usize = 12;

/// Marks the modes that most need an exact residual.
pub(super) fn mark_delicate(pencil: &Pencil, modes: &mut Modes, coupling: &Coupling, is_refined: bool) {
    let wide = WIDE[usize::from(is_refined)];
    let width = |at: usize| coupling.radii[at] / size(coupling.centres[at].high);
    let is_open = |&at: &usize| pencil.is_exact && !modes.listed[at].is_delicate && width(at) > wide;
    let mut wanted: Vec<usize> = (0..modes.listed.len()).filter(is_open).collect();
    wanted.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    wanted
        .truncate(MOST_DELICATE.saturating_sub(modes.listed.iter().filter(|mode| mode.is_delicate).count()));
    wanted.iter().for_each(|&at| modes.listed[at].is_delicate = true);
}

/// Adds Σᵢ xᵢ·Mᵢⱼ/(μⱼ − μᵢ) to each xⱼ, over the i outside its cluster, and then diagonalises each cluster.
pub(super) fn refine(modes: &mut Modes, coupling: &Coupling) -> Attempt<()> {
    let Coupling { centres, estimate, .. } = coupling;
    let leaders = cluster_leaders(coupling);
    let mut clusters = vec![Vec::new(); leaders.len()];
    leaders.iter().enumerate().for_each(|(at, &leader)| clusters[leader].push(at));
    clusters.retain(|cluster| cluster.len() > 1);
    if clusters.iter().any(|cluster| cluster.len() > MOST_IN_CLUSTER) {
        return Err(CROWDED);
    }
    // A cluster may turn a conjugate pair into two real roots, or the reverse.
    if !clusters.is_empty() {
        modes.leave_real_form();
    }
    let (count, listed, leaders) = (modes.count(), modes.listed.len(), &leaders);
    let steps = from_columns((count, listed), |j| {
        let step = move |(i, entry): (usize, &Complex64)| match leaders[i] == leaders[j] {
            true => Complex64::ZERO,
            false => entry / centres[i].minus(centres[j]),
        };
        estimate.col_as_slice(j).iter().enumerate().map(step)
    });
    let vectors = from_columns((modes.listed[0].vector.len(), count), |j| {
        let vector = modes.listed[j % listed].vector.iter();
        vector.map(move |x| if j < listed { x.high } else { x.high.conj() })
    });
    let moves = product(vectors.as_ref(), steps.as_ref());
    for (j, mode) in modes.listed.iter_mut().enumerate() {
        let is_real = modes.in_real_form && j >= modes.pairs;
        let kept = |z: Twofold| if is_real { z.real_part() } else { z };
        mode.value = kept(centres[j]);
        mode.vector.iter_mut().zip(moves.col_as_slice(j)).for_each(|(x, &step)| *x = kept(*x + step.into()));
    }
    clusters.iter().try_for_each(|cluster| diagonalise(&mut modes.listed, cluster, coupling))
}

/// For each mode, the first of its cluster.
fn cluster_leaders(Coupling { centres, estimate, scales, .. }: &Coupling) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..centres.len()).collect();
    for j in 0..centres.len() {
        for (i, &entry) in estimate.col_as_slice(j).iter().enumerate() {
            let is_close = size(entry) * scales[j] >= CLOSE * scales[i] * size(centres[i].minus(centres[j]));
            if is_close && leaders[i] != leaders[j] {
                let (kept, merged) = (leaders[i].min(leaders[j]), leaders[i].max(leaders[j]));
                leaders.iter_mut().filter(|leader| **leader == merged).for_each(|leader| *leader = kept);
            }
        }
    }
    leaders
}

/// Takes the eigenvectors of the cluster's block of M. Less its first entry, that block is small,
/// so doubles resolve it far beyond their own precision.
fn diagonalise(modes: &mut [Mode], cluster: &[usize], coupling: &Coupling) -> Attempt<()> {
    let Coupling { centres, estimate, scales, .. } = coupling;
    let origin = centres[cluster[0]];
    let block = Mat::from_fn(cluster.len(), cluster.len(), |a, b| match (cluster[a], cluster[b]) {
        (i, j) if i == j => centres[i].minus(origin),
        (i, j) => -estimate[(i, j)] * (scales[j] / scales[i]),
    });
    let (values, vectors) = Complex64::eigen(block.as_ref()).ok_or(CROWDED)?;
    let old: Vec<_> = cluster.iter().map(|&at| std::mem::take(&mut modes[at].vector)).collect();
    for (b, &at) in cluster.iter().enumerate() {
        let weights = || vectors.col_as_slice(b).iter().zip(cluster).map(|(weight, &i)| weight * scales[i]);
        let total: f64 = weights().map(size).sum();
        require(total.is_normal(), "some roots are repeated")?;
        let mut vector = vec![Twofold::default(); old[0].len()];
        for (weight, old) in weights().zip(&old) {
            vector.iter_mut().zip(old).for_each(|(sum, &x)| *sum = *sum + x * (weight / total).into());
        }
        (modes[at].value, modes[at].vector) = (origin + values[b].into(), vector);
    }
    Ok(())
}
