//! Expansion by remembered minors, whose cost follows the number of terms.
//!
//! After k rows, each set of k columns has one minor, and the next row extends it by Laplace's
//! rule. Rows are ordered to keep the sets few, and sets that cannot be completed are dropped.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::degree::{Pattern, is_odd_permutation};
use crate::det::exact::cost;
use crate::det::exact::integers::packed::{Packing, Sum, Terms, check_growth, term_bytes, with_words};
use crate::det::exact::integers::{Bits, IntegerMatrix, IntegerPolynomial};
use crate::det::work::Work;
use crate::error::Result;

/// Planning stops at this many steps from one minor to the next.
const MOST_STEPS: usize = 3_000_000;
/// The nanoseconds to plan one step, and to take it apart from its terms.
const STEP_COST: f64 = 120.0;

type Columns = SmallVec<[u64; 2]>;

/// One term of Laplace's rule: minor `to` gains ± minor `from` times an entry of the row.
#[derive(Clone, Copy, Debug)]
struct Step {
    from: u32,
    to: u32,
    /// The entry's index among the cells of its row.
    entry: u32,
    is_negative: bool,
}

/// A plan for the expansion.
#[derive(Clone, Debug)]
pub struct MinorsPlan {
    matrix: Arc<IntegerMatrix>,
    /// Each row in turn, with its steps by ascending `to`.
    levels: Vec<(usize, Vec<Step>)>,
    bits: Bits,
    /// At most this many terms in the answer.
    pub terms: f64,
    pub cost: f64,
}

impl MinorsPlan {
    /// `None` where the expansion would cost more than `budget`, or has too many minors. No minor
    /// is expected to have more than `most_terms` terms.
    pub fn new(matrix: &Arc<IntegerMatrix>, bits: Bits, most_terms: f64, budget: f64) -> Option<Self> {
        let pattern = &matrix.pattern;
        let rows = row_order(pattern);
        let mut uses_left = vec![0; pattern.columns];
        pattern.cells.iter().for_each(|cell| uses_left[cell.column()] += 1);
        let mut sets: Vec<Columns> = vec![smallvec![0; pattern.columns.div_ceil(64)]];
        let (mut levels, mut planned) = (Vec::new(), 0);
        // Powers of a square root are reduced only at the end, so until then they make terms of their own.
        let degrees = if matrix.roots.is_empty() { Vec::new() } else { pattern.row_degree_sums() };
        let unreduced = matrix.roots.iter().map(|root| (degrees[root.0] as f64 / 2.0).max(1.0));
        let most_terms = most_terms * unreduced.product::<f64>();
        let mut growth = Growth::new(pattern, bits, most_terms);
        // Minors often multiply while they are still short, so each step is priced as one halfway down.
        let halfway = (pattern.rows as f64).min(most_terms) / 2.0;
        let usual_step = halfway * cost::term_product(bits.likely / 2.0, growth.bits_a_row);
        let mut usual_cost = 0.0;
        for &row in &rows {
            let cells = pattern.row(row);
            cells.iter().for_each(|cell| uses_left[cell.column()] -= 1);
            planned += sets.len() * cells.len();
            // Minors that will be dropped still count here, hence the allowance.
            if planned > MOST_STEPS
                || planned as f64 * STEP_COST > budget
                || growth.cost > 4.0 * budget
                || usual_cost > 2.0 * budget
            {
                return None;
            }
            let last_chances: Vec<usize> =
                cells.iter().map(|cell| cell.column()).filter(|&column| uses_left[column] == 0).collect();
            let (mut next, mut steps) = (FxHashMap::<Columns, u32>::default(), Vec::new());
            for (from, set) in sets.iter().enumerate() {
                let holds = |column: usize| set[column / 64] >> (column % 64) & 1 == 1;
                for (entry, cell) in cells.iter().enumerate().filter(|(_, cell)| !holds(cell.column())) {
                    if last_chances.iter().any(|&column| column != cell.column() && !holds(column)) {
                        continue;
                    }
                    let (word, bit) = (cell.column() / 64, cell.column() % 64);
                    let later = (set[word] >> bit).count_ones()
                        + set[word + 1..].iter().map(|w| w.count_ones()).sum::<u32>();
                    let mut extended = set.clone();
                    extended[word] |= 1 << bit;
                    let count = next.len() as u32;
                    let to = *next.entry(extended).or_insert(count);
                    steps.push(Step {
                        from: from as u32,
                        to,
                        entry: entry as u32,
                        is_negative: later % 2 == 1,
                    });
                }
            }
            sets = vec![Columns::new(); next.len()];
            next.into_iter().for_each(|(set, index)| sets[index as usize] = set);
            growth.take(row, &steps);
            usual_cost += steps.len() as f64 * usual_step;
            levels.push((row, steps));
        }
        drop_dead_ends(&mut levels);
        let mut growth = Growth::new(pattern, bits, most_terms);
        levels.iter().for_each(|(row, steps)| growth.take(*row, steps));
        let terms = growth.terms.first().copied().unwrap_or(0.0);
        (growth.cost <= budget).then(|| Self {
            matrix: matrix.clone(),
            levels,
            bits,
            terms,
            cost: growth.cost,
        })
    }

    /// The number of minors that are computed.
    pub fn minors(&self) -> usize {
        self.levels.iter().map(|(_, steps)| steps.chunk_by(|a, b| a.to == b.to).count()).sum()
    }

    pub fn run(&self, work: &Work) -> Result<IntegerPolynomial> {
        let packing = Packing::new(&self.matrix.pattern.row_degree_sums())?;
        let polynomial = with_words!(packing, expand(self, &packing, work))?;
        let rows: Vec<usize> = self.levels.iter().map(|level| level.0).collect();
        let scale = self.matrix.scales().remove(0);
        let scale = if is_odd_permutation(&rows) { -scale } else { scale };
        Ok(IntegerPolynomial { scale, ..polynomial }.with_roots_reduced(&self.matrix.roots))
    }
}

fn expand<const W: usize>(plan: &MinorsPlan, packing: &Packing, work: &Work) -> Result<IntegerPolynomial> {
    let IntegerMatrix { pattern, integers, .. } = &*plan.matrix;
    let keys: Vec<[u64; W]> =
        pattern.monomials.iter().map(|monomial| packing.key(monomial.factors())).collect();
    let bytes = term_bytes(W, plan.bits.likely);
    let mut minors: Vec<Terms<W>> = vec![vec![([0; W], 1.into())]];
    work.begin("expansion by minors", plan.levels.iter().map(|level| level.1.len()).sum())?;
    for (row, steps) in &plan.levels {
        let cells = pattern.row(*row);
        let held = AtomicUsize::new(minors.iter().map(Vec::len).sum());
        let products: usize = steps
            .iter()
            .map(|step| minors[step.from as usize].len() * cells[step.entry as usize].terms().len())
            .sum();
        let mut next: Vec<_> = steps.chunk_by(|a, b| a.to == b.to).map(|steps| (steps, Vec::new())).collect();
        let cost = cost::term_product(0.0, 0.0) * products as f64 / next.len().max(1) as f64;
        work.for_chunks(&mut next, 1, cost, |_, target| {
            let (steps, minor) = &mut target[0];
            let mut sum = Sum::new();
            for step in *steps {
                for term in cells[step.entry as usize].terms() {
                    let factor = if step.is_negative { -&integers[term] } else { integers[term].clone() };
                    sum.add(&minors[step.from as usize], &keys[pattern.terms[term] as usize], &factor);
                    check_growth(held.load(Ordering::Relaxed) + sum.len(), bytes, plan.terms)?;
                }
            }
            *minor = sum.finish();
            held.fetch_add(minor.len(), Ordering::Relaxed);
            work.advance(steps.len())
        })?;
        minors = vec![Vec::new(); steps.last().map_or(0, |step| step.to as usize + 1)];
        next.into_iter().for_each(|(steps, minor)| minors[steps[0].to as usize] = minor);
    }
    packing.unpack(minors.pop().unwrap_or_default())
}

/// Upper estimates of each minor's terms, and of the cost so far.
struct Growth<'a> {
    pattern: &'a Pattern,
    bits_a_row: f64,
    most_terms: f64,
    rows_done: f64,
    /// The highest power of each axis so far, whose box no minor can leave.
    degrees: Vec<u64>,
    terms: Vec<f64>,
    cost: f64,
}

impl<'a> Growth<'a> {
    fn new(pattern: &'a Pattern, bits: Bits, most_terms: f64) -> Self {
        let bits_a_row = bits.likely.max(0.0) / pattern.rows as f64;
        Self {
            pattern,
            bits_a_row,
            most_terms,
            rows_done: 0.0,
            degrees: vec![0; pattern.axes],
            terms: vec![1.0],
            cost: 0.0,
        }
    }

    fn take(&mut self, row: usize, steps: &[Step]) {
        let cells = self.pattern.row(row);
        self.pattern.add_row_degrees(row, &mut self.degrees);
        let most =
            self.degrees.iter().map(|&degree| degree as f64 + 1.0).product::<f64>().min(self.most_terms);
        let mut products = vec![0.0; steps.iter().map(|step| step.to as usize + 1).max().unwrap_or(0)];
        for step in steps {
            products[step.to as usize] +=
                self.terms[step.from as usize] * cells[step.entry as usize].terms().len() as f64;
        }
        let product_cost = cost::term_product(self.bits_a_row * self.rows_done, self.bits_a_row);
        self.cost += steps.len() as f64 * STEP_COST + products.iter().sum::<f64>() * product_cost;
        self.terms = products.into_iter().map(|count| count.min(most)).collect();
        self.rows_done += 1.0;
    }
}

/// Greedily, the row that leaves the fewest columns begun but not finished; of those, the one with fewest terms.
fn row_order(pattern: &Pattern) -> Vec<usize> {
    let mut uses_left = vec![0; pattern.columns];
    pattern.cells.iter().for_each(|cell| uses_left[cell.column()] += 1);
    let mut is_begun = vec![false; pattern.columns];
    let mut rows: Vec<_> = (0..pattern.rows).map(|row| (row, pattern.row(row))).collect();
    for done in 0..rows.len() {
        let key = |at: &usize| {
            let cells = rows[*at].1.iter();
            let opened: i64 = cells
                .clone()
                .map(|cell| i64::from(!is_begun[cell.column()]) - i64::from(uses_left[cell.column()] == 1))
                .sum();
            (opened, cells.map(|cell| cell.terms().len()).sum::<usize>())
        };
        let best = (done..rows.len()).min_by_key(key).unwrap_or(done);
        rows.swap(done, best);
        for cell in rows[done].1 {
            is_begun[cell.column()] = true;
            uses_left[cell.column()] -= 1;
        }
    }
    rows.into_iter().map(|row| row.0).collect()
}

/// Removes the steps toward minors that no later step uses, and sorts the rest.
fn drop_dead_ends(levels: &mut [(usize, Vec<Step>)]) {
    let mut is_used = vec![true];
    for (_, steps) in levels.iter_mut().rev() {
        steps.retain(|step| is_used.get(step.to as usize) == Some(&true));
        is_used = vec![false; steps.last().map_or(0, |step| step.from as usize + 1)];
        steps.iter().for_each(|step| is_used[step.from as usize] = true);
        steps.sort_by_key(|step| step.to);
    }
}
