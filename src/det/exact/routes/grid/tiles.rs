//! One thread's share of a pass: it feeds the kernel, tile after tile, and divides what that gives.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::chirp::{ByTable, Series};
use super::feeds::{ByPoints, ByPrimes, TermList};
use crate::degree::Points;
use crate::det::exact::kernels::{Arranged, Feed, Scale};
use crate::det::work::{Queue, Work};
use crate::error::Result;
use crate::eval::{Evaluator, Layers, Layout};
use crate::number::{Field, Lanes, Residues, Ring, Vectors, WithVectors, outlined};

/// Which primes of a round the kernel could not serve.
pub struct Luck<'a> {
    is_unlucky: Vec<AtomicBool>,
    failures: AtomicUsize,
    /// Whether the kernel has served any batch of this matrix.
    has_served: &'a AtomicBool,
}

impl<'a> Luck<'a> {
    pub fn new(primes: usize, has_served: &'a AtomicBool) -> Self {
        let is_unlucky = (0..primes).map(|_| AtomicBool::new(false)).collect();
        Self { is_unlucky, failures: AtomicUsize::new(0), has_served }
    }

    pub fn is_unlucky(&self, prime: usize) -> bool {
        self.is_unlucky[prime].load(Relaxed)
    }

    /// A kernel that has failed twice and never served does not suit the matrix, so the rest of the round is given up.
    fn is_hopeless(&self) -> bool {
        self.failures.load(Relaxed) >= 2 && !self.has_served.load(Relaxed)
    }
}

/// What the lanes are filled from.
pub enum Source<'a> {
    Points(&'a Layout, &'a Layers),
    Primes(&'a TermList),
    Table(&'a Series, &'a [f32]),
}

pub struct Tiles<'a, 'q> {
    pub arranged: &'a Arranged<'a>,
    pub source: &'a Source<'a>,
    pub points: &'a Points,
    pub outputs: usize,
    /// The primes whose values the queue has, and the nodes of each.
    pub fields: &'a [Field],
    pub nodes: &'a [Vec<Vec<f64>>],
    /// The luck of the round, and the index of the first of `fields` in it.
    pub luck: (&'a Luck<'a>, usize),
    pub queue: &'a Queue<'q, f64>,
    pub work: &'a Work,
}

impl WithVectors for Tiles<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) -> Result<()> {
        let Self { points, outputs, luck: (luck, first_prime), .. } = self;
        let ring = Residues::new(simd, |_| self.fields[0]);
        let (mut feed, size): (Box<dyn Feed<S>>, _) = match *self.source {
            Source::Points(layout, layers) => {
                let evaluator = Evaluator::new(ring, layout, layers, points, &self.nodes[0]);
                (Box::new(ByPoints { ring, evaluator }), layout.size)
            }
            Source::Table(series, table) => {
                (Box::new(ByTable::new(ring, (series, table), points, &self.nodes[0])), self.arranged.size)
            }
            Source::Primes(terms) => {
                (Box::new(ByPrimes::new(ring, terms, (self.fields, self.nodes), points)), self.arranged.size)
            }
        };
        let mut solver = self.arranged.solver(ring, size, self.work);
        let (mut batches, mut numerators) = (Vec::new(), Vec::new());
        while let Some((first, values)) = self.queue.next() {
            let run = first / outputs..(first + values.len()) / outputs;
            let primes =
                &luck.is_unlucky[first_prime..][run.start / points.len()..=(run.end - 1) / points.len()];
            let mut is_served = !luck.is_hopeless() && !primes.iter().all(|prime| prime.load(Relaxed));
            feed.begin(run.clone());
            while is_served && let Some(batch) = feed.advance() {
                match solver.solve(&mut *feed, &mut numerators)? {
                    Some(scale) => batches.push((batch.start - run.start..batch.end - run.start, scale)),
                    None => {
                        luck.failures.fetch_add(1, Relaxed);
                        is_served = false;
                    }
                }
            }
            if is_served {
                luck.has_served.store(true, Relaxed);
                let ring = feed.ring();
                outlined!(simd, divide(ring, &mut batches, &numerators, values));
            } else {
                primes.iter().for_each(|prime| prime.store(true, Relaxed));
            }
            batches.clear();
            numerators.clear();
            self.work.advance(run.len())?;
        }
        Ok(())
    }
}

/// Writes the outputs of a tile's batches, point after point. One inversion serves every divisor
/// (Montgomery's trick).
#[inline(always)]
fn divide<S: Vectors>(
    ring: Residues<S>,
    batches: &mut [(Range<usize>, Scale<S>)],
    numerators: &[Lanes<S>],
    values: &mut [f64],
) {
    let (zero, one, outputs) = (ring.constant(0.0), ring.constant(1.0), numerators.len() / batches.len());
    // Each factor takes the divisors before its own. A zero divisor stands for zero outputs.
    let mut divisors = one;
    for (_, Scale { factor, divisor }) in &mut *batches {
        *factor = divisor.if_equal(zero, zero, ring.mul(*factor, divisors));
        *divisor = divisor.if_equal(zero, one, *divisor);
        divisors = ring.mul(divisors, *divisor);
    }
    // Going back, `inverse` is that of the divisors up to the batch's own.
    let mut inverse = ring.inverse(divisors);
    for ((batch, scale), numerators) in batches.iter().zip(numerators.chunks_exact(outputs)).rev() {
        let factor = ring.mul(scale.factor, inverse);
        inverse = ring.mul(inverse, scale.divisor);
        let values = &mut values[batch.start * outputs..];
        for (output, &numerator) in numerators.iter().enumerate() {
            let divided = ring.mul(numerator, factor);
            (0..batch.len()).for_each(|lane| values[lane * outputs + output] = divided.values[lane]);
        }
    }
}
