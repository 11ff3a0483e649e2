//! One pass in twofold precision: determinants on a grid of roots of unity, and their transform.

use super::entries::{Entries, Lines};
use super::factors::Factors;
use super::samples::{Inverses, Sample};
use super::sum::Scalar;
use super::transform::{transform, transform_error};
use crate::det::float::rounding::Disc;
use crate::det::work::{Queue, Work};
use crate::error::Result;
use crate::lu::NEGLIGIBLE;
use crate::number::{ROUNDOFF, Vectors, Wide, WithVectors, dispatch_up_to, power_of_two, width_up_to};

/// Where there are few lines, each is cut so that threads have about this many tasks.
const TASKS: usize = 24;

/// For each class of powers e modulo the grid's lengths, a disc around Σ aₑ·rᵉ. `None` where something overflowed.
pub(super) fn folded_coefficients(
    entries: &Entries,
    is_real: bool,
    work: &Work,
) -> Result<Option<Vec<Disc>>> {
    let (grid, width) = (entries.grid, width_up_to(usize::MAX, work.portable));
    let (lines, steps, length) = (grid.lines(), grid.steps, grid.lengths[grid.inner]);
    // Step 1: sample. The lines that share a vector, and so their pivots, do not depend on the threads.
    let groups = lines.div_ceil(width);
    let mut samples = vec![Sample::default(); groups * steps * width];
    let task = width * steps.div_ceil(TASKS.div_ceil(groups));
    work.begin("determinants on the grid", samples.len())?;
    work.share(&mut samples, task, task as f64 * grid.point_cost, |queue| {
        dispatch_up_to(usize::MAX, work.portable, Tiles { entries, queue, work })
    })?;
    if !samples.iter().all(|sample| sample.error.is_finite()) {
        return Ok(None);
    }

    // Step 2: bring all to one exponent. A sample that stands for its conjugate too counts twice.
    let top = samples.iter().map(|sample| sample.exponent).max().unwrap_or(0);
    let (mut values, mut errors, mut moduli) = (Vec::<Scalar>::with_capacity(lines * steps), Wide::ZERO, 0.0);
    for line in 0..lines {
        for step in 0..steps {
            let sample = &samples[(line / width * steps + step) * width + line % width];
            let doubling = i64::from(is_real && step > 0 && 2 * step < length);
            let value = sample.value.map(|part| part * power_of_two(sample.exponent + doubling - top));
            errors = errors + sample.error.shifted(doubling - top);
            moduli += value[0].l1_norm();
            values.push(value);
        }
    }

    // Step 3: transform. No axis raises the sum of the moduli that reach one result, so their errors add.
    let mut roundings = 0.0;
    for (axis, known) in grid.outer_axes().map(|axis| (axis, grid.lengths[axis])).chain([(grid.inner, steps)])
    {
        values = transform(&values, known, &entries.roots[axis], work)?;
        roundings += transform_error(known);
    }

    // Step 4: a coefficient is a mean, so it inherits the mean error. Keeping one double and dividing add 2u.
    let (count, exponent) = (values.len() as f64, top + entries.exponent);
    let error = (errors + Wide::from(roundings * moduli + NEGLIGIBLE)) * Wide::new(1.01 / count, exponent);
    let disc = |&[high, _]: &Scalar| {
        let (re, im) = (high.re / count, if is_real { 0.0 } else { high.im / count });
        let rounding = Wide::new(2.01 * ROUNDOFF * (re.abs() + im.abs()), exponent);
        (Wide::new(re, exponent), Wide::new(im, exponent), error + rounding)
    };
    Ok(Some(values.iter().map(disc).collect()))
}

/// One thread's share of the samples, which lie by group of lines, then by step, then by lane.
struct Tiles<'a, 'q> {
    entries: &'a Entries<'a>,
    queue: &'a Queue<'q, Sample>,
    work: &'a Work,
}

impl WithVectors for Tiles<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_vectors<S: Vectors>(self, simd: S) -> Result<()> {
        let (order, steps) = (self.entries.pattern.rows, self.entries.grid.steps);
        let (mut lines, mut group) = (Lines::new(simd, self.entries), usize::MAX);
        let (mut factors, mut inverses) = (Factors::new(simd, order), Inverses::new(simd, order));
        while let Some((start, samples)) = self.queue.next() {
            for (index, samples) in (start / S::WIDTH..).zip(samples.chunks_mut(S::WIDTH)) {
                if std::mem::replace(&mut group, index / steps) != index / steps {
                    lines.begin(group * S::WIDTH);
                }
                lines.evaluate(index % steps, &mut factors);
                factors.factor(self.entries.error);
                factors.samples(&mut inverses, samples);
                self.work.advance(S::WIDTH)?;
            }
        }
        Ok(())
    }
}
