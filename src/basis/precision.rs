//! Choosing the arithmetic: exact where that is cheap, and otherwise balls at rising precision.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;
use ndarray::ArrayD;

use super::arithmetic::{Arithmetic, Rigorous};
use crate::error::{Error, Result};
use crate::number::{Coefficient, ComplexBall, Number, Wide, WideBall, least_common_multiple};

const MOST_BITS: usize = 1 << 16;
/// In products of short balls: some tens of seconds.
const MOST_WORK: f64 = 1.5e8;

/// Exact arithmetic is worth about a second.
const MOST_EXACT_WORK: f64 = 6e5;

/// What one product at this precision costs, in products of short balls.
fn cost(bits: usize) -> f64 {
    1.0 + (bits as f64 / 1000.0).powi(2)
}

fn first_precision(points: usize) -> usize {
    120 + 3 * points
}

/// What the first attempt of [`refine`] costs, as a share of the limit.
pub(super) fn share_of_limit(points: usize, products: f64) -> f64 {
    products * cost(first_precision(points)) / MOST_WORK
}

/// The bits of the longest numerator and of the common denominator; `None` unless those are short.
pub(super) fn fraction_bits<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Option<usize> {
    let (mut numerator, mut denominator) = (0, UBig::ONE);
    for number in numbers {
        let value = number.as_rational().filter(|_| denominator.bit_len() < MOST_BITS)?;
        numerator = value.numerator().bit_len().max(numerator);
        denominator = least_common_multiple(denominator, value.denominator());
    }
    Some(numerator + denominator.bit_len())
}

/// A computation that can run in any field.
pub(super) trait Task {
    /// `None` where the field cannot hold a number or tell a divisor from zero.
    fn run<F: Rigorous>(&self, bits: usize) -> Option<ArrayD<F>>;
}

/// The size of a [`Task`].
pub(super) struct Effort {
    /// The most nodes on an axis.
    pub points: usize,
    pub products: f64,
    /// How long the fractions of an exact run would grow, where there can be one.
    pub fraction_bits: Option<usize>,
}

/// The results exactly, or else right to the last of 53 bits.
pub(super) fn compute(task: &impl Task, effort: &Effort) -> Result<ArrayD<Coefficient>> {
    let cheap = effort.fraction_bits.is_some_and(|bits| effort.products * cost(bits) <= MOST_EXACT_WORK);
    if let Some(exact) = cheap.then(|| task.run::<RBig>(0)).flatten() {
        return Ok(exact.mapv(|value| Number::rational(value).into()));
    }
    refine(effort.points, effort.products, |bits| {
        let results = task.run::<ComplexBall>(bits)?.mapv(Rounded::from);
        is_settled(&results).then(|| results.map(|result| result.disc.into()))
    })
}

/// Runs `attempt` at doubling precision until it gives a result.
///
/// `points` sets the first precision, since the recurrences lose up to about three bits a node.
/// `products` is roughly how many an attempt makes.
pub(super) fn refine<T>(points: usize, products: f64, attempt: impl Fn(usize) -> Option<T>) -> Result<T> {
    let mut bits = first_precision(points);
    loop {
        let work = products * cost(bits);
        if bits > MOST_BITS || work > MOST_WORK {
            return Err(Error::limit(format!(
                "this needs {work:.1e} operations at {bits} bits, and the limits are {MOST_WORK:.1e} operations \
                 and {MOST_BITS} bits; use fewer points, or nodes and values of less extreme sizes"
            )));
        }
        if let Some(result) = attempt(bits) {
            return Ok(result);
        }
        bits *= 2;
    }
}

/// A ball rounded to 53 bits, which remembers how wide it was.
#[derive(Clone, Copy)]
pub(super) struct Rounded {
    pub disc: WideBall,
    size: Wide,
    width: Wide,
}

impl From<ComplexBall> for Rounded {
    fn from(ball: ComplexBall) -> Self {
        let (disc, size, width) = (ball.rounded(), ball.size(), ball.radius);
        Self { disc: disc.without_noise(width), size, width }
    }
}

/// Whether each entry is right to 64 bits, or else is far below every entry that is.
/// No precision can settle an entry that is truly zero, hence the second case.
pub(super) fn is_settled<'a>(entries: impl IntoIterator<Item = &'a Rounded>) -> bool {
    let (mut least_settled, mut most_unsettled) = (None, Wide::ZERO);
    for entry in entries {
        // An exact zero is settled, but gives no scale.
        if entry.size < entry.width.shifted(64) {
            most_unsettled = most_unsettled.max(entry.size + entry.width);
        } else if !entry.size.is_zero() && least_settled.is_none_or(|least| entry.size < least) {
            least_settled = Some(entry.size);
        }
    }
    // Where every entry may be zero there is no scale to go by, so go far below any double.
    most_unsettled.shifted(64) <= least_settled.unwrap_or(Wide::ONE.shifted(-1200))
}
