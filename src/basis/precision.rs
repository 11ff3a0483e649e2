//! Raising the working precision until the balls are narrow enough.

use super::ball::Ball;
use super::field::Field;
use super::float::Disc;
use crate::error::{Error, Result};
use crate::number::Wide;

const MOST_BITS: usize = 1 << 16;
/// In products of short balls: some tens of seconds.
const MOST_WORK: f64 = 1.5e8;

/// What one product at this precision costs, in products of short balls.
fn cost(bits: usize) -> f64 {
    1.0 + (bits as f64 / 800.0).powi(2)
}

/// Runs `attempt` at doubling precision until it gives a result.
///
/// `points` sets the first precision, since the recurrences lose up to about three bits a node.
/// `products` is roughly how many an attempt makes.
pub(super) fn refine<T>(points: usize, products: f64, attempt: impl Fn(usize) -> Option<T>) -> Result<T> {
    let mut bits = 120 + 3 * points;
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
    pub disc: Disc,
    size: Wide,
    width: Wide,
}

impl From<Ball> for Rounded {
    fn from(ball: Ball) -> Self {
        let (disc, size, width) = (ball.to_disc(), ball.size(), ball.radius());
        Self { disc: disc.without_noise(width), size, width }
    }
}

/// Whether each entry is right to 64 bits, or else is far below every entry that is.
/// No precision can settle an entry that is truly zero, hence the second case.
pub(super) fn is_settled<'a>(entries: impl IntoIterator<Item = &'a Rounded>) -> bool {
    let (mut least_settled, mut most_unsettled) = (None, Wide::ZERO);
    for entry in entries {
        if entry.size < entry.width.shifted(64) {
            most_unsettled = most_unsettled.max(entry.size + entry.width);
        } else if !entry.size.is_zero() && least_settled.is_none_or(|least| entry.size < least) {
            least_settled = Some(entry.size);
        }
    }
    // Where every entry may be zero there is no scale to go by, so go far below any double.
    most_unsettled.shifted(64) <= least_settled.unwrap_or(Wide::ONE.shifted(-1200))
}
