//! Root loci: the roots at each value of a parameter, joined into branches.

use num_complex::Complex64;

use super::crossing::{LocusCrossing, crossings};
use super::remarks::Remarks;
use super::sweep::exactly;
use super::{Characteristic, Root, Roots, Sweep, Time};
use crate::det::{Options, Work};
use crate::error::Result;

/// A step is halved at most this many times.
const MOST_HALVINGS: u32 = 14;
/// About what the roots of a small model take at one value.
const STEP_NANOSECONDS: f64 = 1e5;

/// The roots along a parameter.
#[derive(Clone, Debug)]
pub struct Locus {
    sweep: Sweep,
    time: Time,
    values: Vec<f64>,
    branches: Vec<Vec<(f64, Root)>>,
    crossings: Vec<LocusCrossing>,
    pub(super) open_loop_poles: Vec<Root>,
    open_loop_zeros: Vec<Root>,
    pub(super) remarks: Remarks,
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

    /// Where a branch passes the stability boundary between two values, ascending, and at most 64.
    /// These label a picture; [`Characteristic::stability`] gives the proved ends of stability.
    pub fn crossings(&self) -> &[LocusCrossing] {
        &self.crossings
    }

    /// The roots where the parameter is zero: for 1 + k·G, the poles of G.
    pub fn open_loop_poles(&self) -> &[Root] {
        &self.open_loop_poles
    }

    /// Where the branches that stay finite go as the parameter grows: for 1 + k·G, the zeros of G.
    /// They are left out for a model so large that its steps are taken in floating point.
    pub fn open_loop_zeros(&self) -> &[Root] {
        &self.open_loop_zeros
    }

    /// Whether the branches are roots or poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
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

/// The moving roots at `position` / 2^MOST_HALVINGS steps along the sweep.
struct Sample {
    position: usize,
    value: f64,
    /// `None` where the model is undefined or singular.
    roots: Option<Vec<Root>>,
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
        let mut remarks = self.remarks.clone();
        let sweep = &self.bounded(variable, sweep, &mut remarks)?;
        let (fixed, moving) = self.split(sweep.name())?;
        let fixed = Roots::of(&fixed, variable, self.time)?;
        let roots_at = |value: f64, nearby: &[Root]| {
            let roots = |point: Self| Roots::near(&point.polynomial, variable, self.time, nearby);
            moving.at(sweep.name(), exactly(value))?.map(roots).transpose()
        };
        let locus = Locus::trace(sweep, self.time, &self.options, fixed.as_slice(), &roots_at)?;
        // With p = Σ kʲ·pⱼ, the branches run from the roots of the first pⱼ to those of the last.
        let coefficients = self.polynomial.collect_in(sweep.name());
        let roots_of = |power: u32| match coefficients.get(&power) {
            Some(part) => Roots::of(part, variable, self.time).map(|roots| roots.as_slice().to_vec()),
            None => Ok(Vec::new()),
        };
        let top = self.polynomial.degree(sweep.name());
        let open_loop_zeros = if top > 0 { roots_of(top)? } else { Vec::new() };
        Ok(Locus { open_loop_poles: roots_of(0)?, open_loop_zeros, remarks, ..locus })
    }
}

/// The roots at a value, given those at a nearby one. `None` where the model is undefined or singular.
type RootsAt<'a> = dyn Fn(f64, &[Root]) -> Result<Option<Roots>> + Sync + 'a;

impl Locus {
    /// Samples the roots that move, and joins them. Each `fixed` root gets a branch of its own.
    pub(super) fn trace(
        sweep: &Sweep,
        time: Time,
        options: &Options,
        fixed: &[Root],
        roots_at: &RootsAt,
    ) -> Result<Self> {
        let (work, mut samples) = (Work::new(options), Vec::<Sample>::new());
        let add = |samples: &mut Vec<Sample>, positions: Vec<usize>| {
            work.begin("roots along the parameter", positions.len())?;
            let sample = |position: usize| {
                let value = sweep.at(position, sweep.steps << MOST_HALVINGS);
                let before = samples[..samples.partition_point(|sample| sample.position < position)].last();
                let nearby = before.and_then(|sample| sample.roots.as_deref()).unwrap_or_default();
                let roots = roots_at(value, nearby)?;
                let points = roots.iter().flatten().map(Root::to_complex).collect();
                Ok(Sample { position, value, roots: roots.map(|roots| roots.as_slice().to_vec()), points })
            };
            let added = work.try_map(positions, STEP_NANOSECONDS, sample)?;
            samples.extend(added);
            samples.sort_by_key(|sample| sample.position);
            Ok(())
        };
        // The roots at a few values start the search at the others.
        let positions = (0..=sweep.steps).map(|step| step << MOST_HALVINGS);
        let (few, others) = positions.partition(|position| (position >> MOST_HALVINGS) % 32 == 1);
        add(&mut samples, few)?;
        add(&mut samples, others)?;
        for passes_left in (1..=MOST_HALVINGS as usize).rev() {
            let mut middles = long_steps(&samples);
            middles.truncate((3 * sweep.steps + 1 - samples.len()).div_ceil(passes_left));
            add(&mut samples, middles)?;
        }
        samples.dedup_by_key(|sample| sample.value);
        let values = samples.iter().map(|sample| sample.value).collect();
        let defined = samples.split(|sample| sample.roots.is_none()).filter(|run| !run.is_empty());
        let still =
            |run: &[Sample], root: &Root| run.iter().map(|sample| (sample.value, root.clone())).collect();
        let mut branches = join(&samples);
        let crossings = crossings(&branches, time, &|value| roots_at(value, &[]))?;
        branches.extend(defined.flat_map(|run| fixed.iter().map(move |root| still(run, root))));
        let (open_loop_poles, open_loop_zeros, remarks) = Default::default();
        Ok(Self {
            sweep: sweep.clone(),
            time,
            values,
            branches,
            crossings,
            open_loop_poles,
            open_loop_zeros,
            remarks,
        })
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
fn join(samples: &[Sample]) -> Vec<Vec<(f64, Root)>> {
    let mut branches = Vec::<Vec<(f64, Root)>>::new();
    let mut open = Vec::<usize>::new();
    for &Sample { value, ref roots, ref points, .. } in samples {
        let mut pairs = Vec::new();
        for &branch in &open {
            let heading = heading(&branches[branch], value);
            pairs.extend(points.iter().enumerate().map(|(root, z)| ((z - heading).norm(), branch, root)));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut owners, mut taken) = (vec![None; points.len()], vec![false; branches.len()]);
        for (_, branch, root) in pairs {
            if owners[root].is_none() && !taken[branch] {
                (owners[root], taken[branch]) = (Some(branch), true);
            }
        }
        open.clear();
        for (root, owner) in roots.iter().flatten().zip(owners) {
            let branch = owner.unwrap_or_else(|| {
                branches.push(Vec::new());
                branches.len() - 1
            });
            branches[branch].push((value, root.clone()));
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
