//! Root loci: the roots at each value of a parameter, joined into branches.

use num_complex::Complex64;
use rayon::prelude::*;

use super::sweep::exactly;
use super::{Characteristic, Root, Roots, Sweep, Time};
use crate::error::Result;

/// A step is halved at most this many times.
const MOST_HALVINGS: u32 = 14;

/// The roots along a parameter.
#[derive(Clone, Debug)]
pub struct Locus {
    sweep: Sweep,
    time: Time,
    values: Vec<f64>,
    branches: Vec<Vec<(f64, Root)>>,
}

impl Locus {
    /// The parameter and its range.
    pub fn sweep(&self) -> &Sweep {
        &self.sweep
    }

    /// The kind of time that each root's side is for.
    pub fn time(&self) -> Time {
        self.time
    }

    /// The values of the parameter at which the roots were found, ascending.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Each branch as (value, root) pairs at consecutive values. A branch ends where the degree
    /// drops or the model is undefined.
    ///
    /// Every root has its proved bound. Which roots are joined is a heuristic: the nearest.
    pub fn branches(&self) -> impl ExactSizeIterator<Item = &[(f64, Root)]> {
        self.branches.iter().map(Vec::as_slice)
    }

    /// (value, index of the branch, root), by value and then by branch.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (f64, usize, &Root)> {
        let mut rows = Vec::new();
        for (index, branch) in self.branches.iter().enumerate() {
            rows.extend(branch.iter().map(|(value, root)| (*value, index, root)));
        }
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        rows.into_iter()
    }
}

/// The roots at `position` / 2^MOST_HALVINGS steps along the sweep.
struct Sample {
    position: usize,
    value: f64,
    roots: Vec<Root>,
    points: Vec<Complex64>,
}

impl Characteristic {
    /// The roots at each step of a parameter. Steps over which a root moves far are halved, which
    /// adds at most twice as many values again.
    ///
    /// ```
    /// use polydet::control::{Characteristic, Sweep};
    /// use polydet::{Options, PolyMatrix};
    ///
    /// let servo: PolyMatrix = "s^2 + 2*s + k".parse()?;
    /// let locus = Characteristic::new(servo, &Options::new())?.locus(&Sweep::new("k", 0.0..=5.0)?)?;
    /// let mut ends: Vec<_> = locus.branches().map(|branch| branch.last().unwrap().1.to_string()).collect();
    /// ends.sort();
    /// assert_eq!(ends, ["-1 + 2i", "-1 - 2i"]);
    /// # Ok::<(), polydet::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where the parameter is not in the matrix, another is left free, or a limit is passed.
    pub fn locus(&self, sweep: &Sweep) -> Result<Locus> {
        let variable = self.root_variable(&[sweep])?;
        let sample = |position: usize| {
            let value = sweep.at(position, sweep.steps << MOST_HALVINGS);
            let roots = match self.at(sweep.name(), exactly(value))? {
                Some(point) => Roots::of(&point.polynomial, variable, self.time)?.as_slice().to_vec(),
                None => Vec::new(),
            };
            Ok(Sample { position, value, points: roots.iter().map(Root::to_complex).collect(), roots })
        };
        let mut positions: Vec<usize> = (0..=sweep.steps).map(|step| step << MOST_HALVINGS).collect();
        let mut samples = Vec::new();
        for passes_left in (0..=MOST_HALVINGS as usize).rev() {
            samples.extend(positions.into_par_iter().map(sample).collect::<Result<Vec<_>>>()?);
            samples.sort_by_key(|sample: &Sample| sample.position);
            positions = long_steps(&samples);
            positions.truncate((3 * sweep.steps + 1 - samples.len()).div_ceil(passes_left.max(1)));
        }
        samples.dedup_by_key(|sample| sample.value);
        let values = samples.iter().map(|sample| sample.value).collect();
        Ok(Locus { sweep: sweep.clone(), time: self.time, values, branches: join(samples) })
    }
}

/// The middles of the steps in which a root moves by over 2% of its modulus, worst first. Near the
/// origin the move is measured against a tenth of the median modulus instead.
fn long_steps(samples: &[Sample]) -> Vec<usize> {
    let mut moduli: Vec<f64> = samples.iter().flat_map(|sample| &sample.points).map(|z| z.norm()).collect();
    moduli.sort_by(f64::total_cmp);
    let floor = moduli.get(moduli.len() / 2).map_or(0.0, |median| median / 10.0);
    let farthest = |from: &[Complex64], to: &[Complex64]| {
        let nearest =
            |a: &Complex64| to.iter().map(|b| (a - b).norm_sqr()).fold(f64::INFINITY, f64::min).sqrt();
        from.iter().map(|a| nearest(a) / a.norm().max(floor)).fold(0.0, f64::max)
    };
    let step = |pair: &[Sample]| {
        let (a, b) = (&pair[0].points, &pair[1].points);
        (farthest(a, b).max(farthest(b, a)), pair[0].position.midpoint(pair[1].position))
    };
    let mut steps: Vec<_> = samples.windows(2).map(step).filter(|step| step.0 > 0.02).collect();
    steps.sort_by(|a, b| b.0.total_cmp(&a.0));
    steps.into_iter().map(|step| step.1).collect()
}

/// Gives each root to the open branch that was heading nearest to it, closest pairs first.
fn join(samples: Vec<Sample>) -> Vec<Vec<(f64, Root)>> {
    let mut branches = Vec::<Vec<(f64, Root)>>::new();
    let mut open = Vec::<usize>::new();
    for Sample { value, roots, points, .. } in samples {
        let mut pairs = Vec::new();
        for &branch in &open {
            let heading = heading(&branches[branch], value);
            pairs.extend(points.iter().enumerate().map(|(root, z)| ((z - heading).norm(), branch, root)));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut owners, mut taken) = (vec![None; roots.len()], vec![false; branches.len()]);
        for (_, branch, root) in pairs {
            if owners[root].is_none() && !taken[branch] {
                (owners[root], taken[branch]) = (Some(branch), true);
            }
        }
        open.clear();
        for (root, owner) in roots.into_iter().zip(owners) {
            let branch = owner.unwrap_or_else(|| {
                branches.push(Vec::new());
                branches.len() - 1
            });
            branches[branch].push((value, root));
            open.push(branch);
        }
    }
    branches
}

/// Where a branch would be at `value` if it kept its speed, for at most the length of its last step.
fn heading(branch: &[(f64, Root)], value: f64) -> Complex64 {
    let [before, last] = [2, 1].map(|back| &branch[branch.len().saturating_sub(back)]);
    let share = ((value - last.0) / (last.0 - before.0)).min(1.0);
    last.1.to_complex() + (last.1.to_complex() - before.1.to_complex()) * share
}
