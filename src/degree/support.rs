//! A set of monomials that holds every term of a determinant.

use std::collections::BTreeMap;

use super::{Pattern, Points};

/// The powers low, low + stride, … that one variable can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub low: u64,
    pub stride: u64,
    pub length: usize,
}

impl Axis {
    /// An axis whose power is found by other means.
    pub const FIXED: Self = Self { low: 0, stride: 1, length: 1 };

    pub fn high(self) -> u64 {
        self.low + self.stride * (self.length as u64 - 1)
    }
}

/// A box of monomials, cut by caps on sums of coordinates. Coordinate k of an axis is power low + k·stride.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Support {
    pub axes: Vec<Axis>,
    /// Disjoint sets of axes, each with its cap.
    groups: Vec<(Vec<usize>, u64)>,
    /// A cap on a set that holds all the groups.
    total: Option<(Vec<usize>, u64)>,
    /// (axis, set, degree): the powers of the set add up to that degree in every term, so this
    /// axis of it is fixed at 1, and its power follows from the others.
    pub implied: Option<(usize, Vec<usize>, u64)>,
}

/// Caps are counted by convolution, which would be slow for longer axes.
const LONGEST_CAPPED_AXES: usize = 4096;

impl Support {
    pub fn of_box(axes: Vec<Axis>) -> Self {
        Self { axes, groups: Vec::new(), total: None, implied: None }
    }

    /// The monomials under the caps on degrees, with every one below them: coordinates are powers.
    pub fn downward_closed(pattern: &Pattern) -> Option<Self> {
        Self::with_strides(pattern, &[], |_| 1, |chosen| Some((0, pattern.degree_range(chosen)?.1)))
    }

    /// The support that the places of the terms allow, as [`Self::new`] finds it by assignment.
    pub fn structural(pattern: &Pattern, fixed: &[(usize, Axis)]) -> Option<Self> {
        Self::new(pattern, fixed, |chosen| pattern.degree_range(chosen))
    }

    /// `range` gives the least and greatest degree in a set of axes, or `None` for a zero
    /// determinant. The `fixed` axes are taken as given and stay out of all caps.
    pub fn new(
        pattern: &Pattern,
        fixed: &[(usize, Axis)],
        range: impl FnMut(&[bool]) -> Option<(u64, u64)>,
    ) -> Option<Self> {
        Self::with_strides(pattern, fixed, |axis| pattern.stride(axis).max(1), range)
    }

    fn with_strides(
        pattern: &Pattern,
        fixed: &[(usize, Axis)],
        stride: impl Fn(usize) -> u64,
        mut range: impl FnMut(&[bool]) -> Option<(u64, u64)>,
    ) -> Option<Self> {
        let mut range_of = |set: &[usize]| {
            let mut chosen = vec![false; pattern.axes];
            set.iter().for_each(|&axis| chosen[axis] = true);
            range(&chosen)
        };
        let mut occurs = vec![false; pattern.axes];
        pattern
            .monomials
            .iter()
            .flat_map(|monomial| monomial.factors())
            .for_each(|(axis, _)| occurs[axis] = true);
        let (mut axes, mut free) = (vec![Axis::FIXED; pattern.axes], Vec::new());
        for axis in 0..pattern.axes {
            if let Some(&(_, given)) = fixed.iter().find(|given| given.0 == axis) {
                axes[axis] = given;
            } else if occurs[axis] {
                let ((low, high), stride) = (range_of(&[axis])?, stride(axis));
                axes[axis] = Axis {
                    low,
                    stride,
                    length: usize::try_from((high - low) / stride + 1).unwrap_or(usize::MAX),
                };
                free.extend((high > low && stride == 1).then_some(axis));
            }
        }
        let mut support = Self::of_box(axes);
        if free.len() < 2 || free.iter().any(|&axis| support.axes[axis].length > LONGEST_CAPPED_AXES / 2) {
            return Some(support);
        }
        // The longest axis goes last.
        free.sort_by_key(|&axis| support.axes[axis].length);
        let (low, high) = range_of(&free)?;
        support.total = support.cap(&free, high);
        if low == high {
            let whole = free.clone();
            let axis = free.pop()?;
            support.total = support.cap(&free, high.saturating_sub(support.axes[axis].low));
            (support.axes[axis], support.implied) = (Axis::FIXED, Some((axis, whole, high)));
        }
        let mut best = support.clone();
        for partition in partitions(pattern, &free) {
            support.groups.clear();
            for set in partition {
                let cap = support.cap(&set, range_of(&set)?.1);
                support.groups.extend(cap);
            }
            if support.count() < best.count() {
                best = support.clone();
            }
        }
        Some(best)
    }

    /// The cap on coordinates that a greatest degree sets, where it cuts anything from the box.
    fn cap(&self, set: &[usize], degree: u64) -> Option<(Vec<usize>, u64)> {
        let sum = |end: fn(Axis) -> u64| set.iter().map(|&axis| end(self.axes[axis])).sum::<u64>();
        let cap = degree.saturating_sub(sum(|axis| axis.low));
        (degree < sum(Axis::high) && cap <= LONGEST_CAPPED_AXES as u64).then(|| (set.to_vec(), cap))
    }

    /// The number of monomials, without listing them.
    pub fn count(&self) -> f64 {
        let mut counted = vec![false; self.axes.len()];
        // by_sum[d] is the number of ways for the coordinates of a set to add up to d.
        let mut by_sum = |(set, cap): &(Vec<usize>, u64), start: Vec<f64>| {
            let fresh = set.iter().filter(|&&axis| !std::mem::replace(&mut counted[axis], true));
            fresh.fold(start, |ways, &axis| convolve(&ways, &vec![1.0; self.axes[axis].length], *cap))
        };
        let groups: Vec<_> = self.groups.iter().map(|group| by_sum(group, vec![1.0])).collect();
        let capped: f64 = match &self.total {
            Some(total) => {
                by_sum(total, groups.iter().fold(vec![1.0], |a, b| convolve(&a, b, total.1))).iter().sum()
            }
            None => groups.iter().map(|ways| ways.iter().sum::<f64>()).product(),
        };
        let rest = self.axes.iter().zip(counted).filter(|(_, counted)| !counted);
        rest.map(|(axis, _)| axis.length as f64).product::<f64>() * capped
    }

    /// The coordinates of every monomial. The caller has checked the count.
    pub fn points(&self) -> Points {
        let lengths: Vec<usize> = self.axes.iter().map(|axis| axis.length).collect();
        let caps: Vec<_> = self.groups.iter().chain(&self.total).cloned().collect();
        Points::within(&lengths, &caps)
    }

    /// The powers at these coordinates. The implied one wraps where no term can stand.
    #[inline]
    pub fn powers(&self, coordinates: &[u32], powers: &mut [u32]) {
        for ((power, axis), &k) in powers.iter_mut().zip(&self.axes).zip(coordinates) {
            *power = (axis.low + axis.stride * u64::from(k)) as u32;
        }
        if let Some((axis, set, degree)) = &self.implied {
            powers[*axis] = set.iter().fold(*degree as u32, |rest, &other| rest.wrapping_sub(powers[other]));
        }
    }
}

fn convolve(a: &[f64], b: &[f64], cap: u64) -> Vec<f64> {
    let mut product = vec![0.0; (a.len() + b.len() - 1).min(cap as usize + 1)];
    for (shift, &x) in b.iter().enumerate().take(product.len()) {
        product[shift..].iter_mut().zip(a).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

/// Ways to group axes that tend to have a low joint degree: those in the same rows, those in the
/// same columns (the gains of one input or output), and all but the longest (the parameters).
fn partitions(pattern: &Pattern, free: &[usize]) -> Vec<Vec<Vec<usize>>> {
    if free.len() < 3 {
        return Vec::new();
    }
    let (mut rows, mut columns) = (vec![Vec::new(); pattern.axes], vec![Vec::new(); pattern.axes]);
    let mut last_cell = vec![usize::MAX; pattern.axes];
    for (index, cell) in pattern.cells.iter().enumerate() {
        for (axis, _) in cell.terms().flat_map(|term| pattern.monomial_of(term).factors()) {
            if std::mem::replace(&mut last_cell[axis], index) != index {
                rows[axis].push(cell.row());
                columns[axis].push(cell.column());
            }
        }
    }
    let by_lines = |mut lines: Vec<Vec<usize>>| {
        let mut sets = BTreeMap::<Vec<usize>, Vec<usize>>::new();
        for &axis in free {
            lines[axis].sort_unstable();
            lines[axis].dedup();
            sets.entry(std::mem::take(&mut lines[axis])).or_default().push(axis);
        }
        sets.into_values().filter(|set| (2..free.len()).contains(&set.len())).collect()
    };
    vec![by_lines(rows), by_lines(columns), vec![free[..free.len() - 1].to_vec()]]
}
