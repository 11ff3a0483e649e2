//! The plan of the grid route: its kernel, its points and its primes.

use std::sync::Arc;

use super::cost::{self as prices, PassCost};
use super::probe;
use crate::degree::{Axis, Support};
use crate::det::exact::cost;
use crate::det::exact::demands::Demands;
use crate::det::exact::integers::{Bits, IntegerMatrix, NewAxes};
use crate::det::exact::kernels::Kernel;
use crate::det::exact::witness::Witness;
use crate::error::Error;
use crate::limits::{MOST_BYTES, MOST_SECONDS};
use crate::lu::SparseSteps;
use crate::names::counted;
use crate::number::Random;

/// Planning takes an assignment for each axis, so its cost is about axes × terms.
const MOST_PLANNING: usize = 20_000_000;
/// Primes that have more square roots than this are too rare.
const MOST_ROOTS: usize = 12;
/// A pencil is sought in so many of the longest axes.
const PENCIL_AXES: usize = 3;
/// Probing may take this share of the route for each axis that it might shorten, and this many nanoseconds.
const PROBE_SHARE: f64 = 0.015;
const LONGEST_PROBING: f64 = 2e9;

#[derive(Clone, Debug)]
pub struct GridPlan {
    pub(super) matrix: Arc<IntegerMatrix>,
    pub(super) new_axes: NewAxes,
    pub(super) kernel: Kernel,
    pub(super) support: Support,
    pub points: f64,
    /// The fewest coefficients of any plan.
    pub most_terms: f64,
    /// Whether the support rests on probes, and so needs the check.
    pub(super) is_probed: bool,
    pub(super) bits: Bits,
    pub(super) demands: Demands,
    /// The nanoseconds for one prime.
    pub(super) prime_cost: f64,
    /// How many witnesses a check takes.
    pub(super) witnesses: usize,
    /// What runs where the probes were wrong or the kernel does not suit the matrix. The last is
    /// an elimination on the structural support, which cannot fail.
    pub(super) fallback: Option<Arc<Self>>,
}

impl GridPlan {
    /// The cheapest way through a grid. `None` where the determinants are zero by structure, or
    /// there are too many axes to plan for.
    pub fn cheapest(matrix: &Arc<IntegerMatrix>, bits: Bits, demands: Demands) -> Option<Self> {
        let mut plans = Self::candidates(matrix, &NewAxes::default(), bits, demands, 1.0)?;
        if let Some((new_axes, split)) = NewAxes::split(matrix) {
            plans.extend(
                Self::candidates(&Arc::new(split), &new_axes, bits, demands, 1.0).unwrap_or_default(),
            );
        }
        let best = Self::in_order_of_cost(plans)?;
        Some(best.is_worth_probing().then(|| best.probed()).flatten().unwrap_or(best))
    }

    /// Plans on the support that the places of the terms allow: one for each kernel that may cost
    /// under `most_ratio` times the elimination, and last the elimination.
    pub(super) fn candidates(
        matrix: &Arc<IntegerMatrix>,
        new_axes: &NewAxes,
        bits: Bits,
        demands: Demands,
        most_ratio: f64,
    ) -> Option<Vec<Self>> {
        if matrix.pattern.axes * matrix.integers.len() > MOST_PLANNING || matrix.roots.len() > MOST_ROOTS {
            return None;
        }
        let sparse = SparseSteps::plan(&matrix.pattern, matrix.order);
        let matrix = sparse
            .as_ref()
            .map_or(matrix.clone(), |steps| Arc::new(matrix.reordered(&steps.rows, &steps.columns)));
        let merged = matrix.has_border().then(|| matrix.pattern.with_merged_border(matrix.order));
        let support_for = |kernel: &Kernel| {
            Support::structural(merged.as_ref().unwrap_or(&matrix.pattern), &fixed_axes(&matrix, kernel))
        };
        let kernel = Kernel::Eliminate(sparse);
        let support = support_for(&kernel)?;
        let plain = Self {
            matrix: matrix.clone(),
            new_axes: new_axes.clone(),
            kernel: Kernel::Eliminate(None),
            support: Support::of_box(Vec::new()),
            points: 0.0,
            most_terms: 0.0,
            is_probed: false,
            bits,
            demands,
            prime_cost: 0.0,
            // A candidate may pass the bound by one prime.
            witnesses: Witness::needed(&matrix, bits.proven + 25.0),
            fallback: None,
        }
        .with(kernel, support);
        let length = |axis: usize| plain.support.axes[axis].length;
        let mut longest: Vec<usize> = (0..matrix.pattern.axes).filter(|&axis| length(axis) > 2).collect();
        longest.sort_by_key(|&axis| std::cmp::Reverse(length(axis)));
        longest.truncate(PENCIL_AXES);
        let mut plans = Vec::new();
        for kernel in Kernel::expanding(&matrix, &longest) {
            // A support takes time to find, so first see whether the kernel could win on the fewest points.
            let saved: f64 = kernel.axes().iter().map(|&axis| length(axis) as f64).product();
            if (plain.points / saved).max(1.0) * kernel.cost(&matrix) < most_ratio * plain.prime_cost {
                plans.extend(support_for(&kernel).map(|support| plain.with(kernel, support)));
            }
        }
        plans.push(plain);
        Some(plans)
    }

    /// The cheapest, with the others as its fallbacks.
    pub(super) fn in_order_of_cost(mut plans: Vec<Self>) -> Option<Self> {
        let most_terms = plans.iter().map(Self::coefficients).fold(f64::INFINITY, f64::min);
        plans.sort_by(|a, b| b.fits().cmp(&a.fits()).then(a.cost().total_cmp(&b.cost())));
        plans.truncate(1 + plans.iter().position(|plan| matches!(plan.kernel, Kernel::Eliminate(_)))?);
        let link = |next: Option<Self>, plan| Some(Self { fallback: next.map(Arc::new), most_terms, ..plan });
        plans.into_iter().rev().fold(None, link)
    }

    fn with(&self, kernel: Kernel, support: Support) -> Self {
        let (points, primes) = (support.count(), cost::primes_for(self.bits.likely));
        let prime_cost = PassCost::new(&self.matrix, &kernel, &support, points, primes).whole;
        let (matrix, new_axes) = (self.matrix.clone(), self.new_axes.clone());
        Self { matrix, new_axes, kernel, support, points, prime_cost, fallback: None, ..*self }
    }

    /// The elimination among the plan and its fallbacks.
    fn sparse_steps(&self) -> Option<&SparseSteps> {
        match &self.kernel {
            Kernel::Eliminate(sparse) => sparse.as_ref(),
            _ => {
                self.fallback.as_ref().filter(|next| Arc::ptr_eq(&next.matrix, &self.matrix))?.sparse_steps()
            }
        }
    }

    fn is_worth_probing(&self) -> bool {
        let matrix = &self.matrix;
        if !self.demands.may_probe || matrix.has_border() || self.points <= 1.0 {
            return false;
        }
        let point_cost =
            Kernel::Eliminate(self.sparse_steps().cloned()).cost(matrix) + 0.2 * matrix.integers.len() as f64;
        let axes =
            self.support.axes.iter().enumerate().filter(|(at, axis)| axis.length > 1 && !matrix.is_root(*at));
        let lengths = axes.map(|(_, axis)| axis.length as f64);
        let count = lengths.clone().count() as f64;
        let joint =
            if count > 1.0 { 2.0 * prices::probe(matrix, point_cost, lengths.clone().sum()) } else { 0.0 };
        let probing = joint + lengths.map(|length| prices::probe(matrix, point_cost, length)).sum::<f64>();
        probing < (PROBE_SHARE * count * self.cost()).min(LONGEST_PROBING)
    }

    /// The plan on the true degrees, where probes find them lower.
    pub(super) fn probed(&self) -> Option<Self> {
        let (matrix, mut random) = (&self.matrix, Random(!self.matrix.random().0));
        let range = |chosen: &[bool]| {
            probe::degree_range(matrix, self.sparse_steps(), chosen, self.demands.prime_bits, &mut random)
        };
        let support = Support::new(&matrix.pattern, &fixed_axes(matrix, &self.kernel), range)?;
        Some(self.on_trust(support)).filter(|plan| plan.points < 0.9 * self.points)
    }

    /// The plan on a smaller support that is not proved to hold every term.
    pub(super) fn on_trust(&self, support: Support) -> Self {
        let plan = self.with(self.kernel.clone(), support);
        let most_terms = self.most_terms.min(plan.coefficients());
        Self { is_probed: true, most_terms, fallback: Some(Arc::new(self.clone())), ..plan }
    }

    pub fn coefficients(&self) -> f64 {
        self.points * self.kernel.outputs(&self.matrix) as f64
    }

    fn check_cost(&self) -> f64 {
        self.witnesses as f64 * prices::check(&self.matrix, self.points)
    }

    /// Whether stopping early is expected to save more than its check costs.
    pub(super) fn stops_early(&self) -> bool {
        let saved = cost::primes_for(self.bits.proven).saturating_sub(cost::primes_for(self.bits.likely));
        !self.demands.wants_proof && (self.is_probed || saved as f64 * self.prime_cost > self.check_cost())
    }

    pub(super) fn expected_primes(&self) -> usize {
        cost::primes_for(if self.stops_early() { self.bits.likely } else { self.bits.proven })
    }

    pub fn cost(&self) -> f64 {
        let primes = self.expected_primes() as f64;
        let check = if self.stops_early() || self.is_probed { self.check_cost() } else { 0.0 };
        prices::setup(&self.matrix, &self.kernel)
            + primes * self.prime_cost
            + self.coefficients() * (cost::remaindering(primes) + cost::RESULT_TERM)
            + check
    }

    fn bytes(&self) -> f64 {
        let (primes, axes) = (self.expected_primes() as f64, self.support.axes.len() as f64);
        let scratch = 32.0 * (self.kernel.footprint(&self.matrix) + self.kernel.outputs(&self.matrix) as f64);
        self.coefficients() * (12.0 * primes + 4.0 * axes + 80.0)
            + self.points * (12.0 * axes + 20.0)
            + scratch
    }

    pub fn fits(&self) -> bool {
        self.bytes() <= MOST_BYTES && self.cost() * 1e-9 <= MOST_SECONDS
    }

    pub fn name(&self) -> &'static str {
        if self.kernel.pencil().is_some() { "pencil" } else { "grid" }
    }

    pub fn describe(&self) -> String {
        let (points, primes) =
            (counted(self.points, "point"), counted(self.expected_primes() as f64, "prime"));
        let probed = if self.is_probed { ", on degrees found by probing" } else { "" };
        format!("{} at {points} modulo about {primes}{probed}", self.kernel.describe())
    }
}

/// The axes that the support does not decide: each square root's two values, and the kernel's own.
fn fixed_axes(matrix: &IntegerMatrix, kernel: &Kernel) -> Vec<(usize, Axis)> {
    let roots = matrix.roots.iter().map(|root| (root.0, Axis { length: 2, ..Axis::FIXED }));
    roots.chain(kernel.axes().iter().map(|&axis| (axis, Axis::FIXED))).collect()
}

pub fn too_large(terms: f64, grid: Option<&GridPlan>) -> Error {
    let size = if terms.is_finite() { format!("about {terms:.1e}") } else { "over 1e308".into() };
    let grid = grid.filter(|plan| plan.cost().is_finite());
    let needs = grid.map_or(String::new(), |plan| {
        format!(" (a grid needs {:.1e} bytes and {:.1e} seconds)", plan.bytes(), plan.cost() * 1e-9)
    });
    Error::limit(format!(
        "the answer may have {size} terms, and no plan{needs} is within the limits of {MOST_BYTES:.1e} bytes and {MOST_SECONDS} seconds; fix some variables with ⟨set⟩"
    ))
}
