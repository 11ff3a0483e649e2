//! What holds on the imaginary axis at all high frequencies.

use num_complex::Complex64;

use super::disc::long_point;
use super::expansion::{Enclosed, SHARE, Sizes, deviation};
use crate::number::{ComplexBall, Wide};

type Long = Enclosed<ComplexBall>;

/// The least frequency above which a test is seen to pass, given that it does above `top`. The test
/// takes a point of the axis and a radius about it.
fn descend(top: f64, floor: f64, passes: impl Fn(&ComplexBall, f64) -> bool) -> f64 {
    let (mut frequency, mut share) = (top, 0.25);
    while frequency > floor && share > 1e-3 {
        let radius = share * frequency;
        match passes(&long_point(Complex64::new(0.0, frequency - radius), 128), 1.01 * radius) {
            true => (frequency, share) = (frequency - 2.0 * radius, (1.3 * share).min(0.25)),
            false => share /= 2.0,
        }
    }
    frequency
}

fn sizes_about(function: &Long, centre: &ComplexBall) -> Vec<Sizes> {
    function.about(centre, usize::MAX).sizes().expect("long numbers do not overflow")
}

/// A frequency above which no root is on the axis, given that none is above `top`.
pub(super) fn quiet_above(function: &Long, top: f64, floor: f64) -> f64 {
    descend(top, floor, |centre, radius| {
        let sizes = sizes_about(function, centre);
        deviation(&sizes, 0, radius, 0.0).is_some_and(|rest| rest < sizes[0].least[0] * SHARE.into())
    })
}

/// A function a·sⁿ·exp(−τ·s)·(1 + α), where α tends to 0 along the axis.
pub(super) struct Led {
    function: Long,
    sizes: Vec<Sizes>,
    /// The part that leads.
    pub part: usize,
    pub degree: usize,
}

impl Led {
    /// `None` where two parts have the highest degree.
    pub fn new(function: Long) -> Option<Self> {
        let sizes = function.sizes()?;
        let length = sizes.iter().map(|part| part.most.len()).max()?;
        let mut longest = (0..sizes.len()).filter(|&at| sizes[at].most.len() == length);
        let part = longest.next().filter(|_| longest.next().is_none())?;
        Some(Self { function, sizes, part, degree: length - 1 })
    }

    pub fn delay(&self) -> f64 {
        self.sizes[self.part].delay
    }

    /// Bounds on |α| and |α′| from this frequency up.
    fn remainder(&self, frequency: f64) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for part in &self.sizes {
            for (power, &size) in part.most.iter().enumerate().take(self.degree) {
                let drop = (self.degree - power) as f64;
                let term = ((size / self.sizes[self.part].least[self.degree]).log2()
                    - drop * frequency.log2())
                .exp2();
                sums = [sums[0] + term, sums[1] + term * (drop / frequency + self.lag(part))];
            }
        }
        sums
    }

    /// At least the distance between the delays of a part and of the leading one.
    fn lag(&self, part: &Sizes) -> f64 {
        (part.delay - self.delay()).abs()
            + 1e-15 * part.delay.max(self.delay()) * f64::from(!std::ptr::eq(part, &self.sizes[self.part]))
    }

    /// A bound on |g′/g| on the axis near a point, for g = f·exp(τ·s).
    fn turning(&self, centre: &ComplexBall, radius: f64) -> Option<f64> {
        let sizes = sizes_about(&self.function, centre);
        let least = sizes[self.part].least[0] - deviation(&sizes, self.part, radius, 0.0)?;
        let slopes = sizes
            .iter()
            .zip(&self.sizes)
            .map(|(near, part)| near.slope(radius) + near.bound(radius, None) * self.lag(part).into());
        (least > Wide::ZERO).then(|| slopes.fold(Wide::ZERO, |sum, next| sum + next).over(least))
    }
}

/// The first power of two from `floor` on that passes.
fn doubling(floor: f64, passes: impl Fn(f64) -> bool) -> Option<f64> {
    std::iter::successors(Some(floor), |last| Some(2.0 * last))
        .take_while(|&next| next < 1e100)
        .find(|&next| passes(next))
}

/// For a + k·b = 0, a frequency above which roots pass the axis only to the right as |k| grows.
///
/// With k = −a/b, a root moves as Re(a′/a − b′/b) says, and that tends to the delay of b less that of a.
pub(super) fn only_outward_above(a: &Led, b: &Led, floor: f64) -> Option<f64> {
    let lag = b.delay() - a.delay();
    if lag > 0.0 {
        let turning = |[size, slope]: [f64; 2]| if size < 0.5 { slope / (1.0 - size) } else { f64::INFINITY };
        let top =
            doubling(floor, |next| turning(a.remainder(next)) + turning(b.remainder(next)) < 0.9 * lag)?;
        return Some(descend(top, floor, |centre, radius| {
            a.turning(centre, radius).zip(b.turning(centre, radius)).is_some_and(|(a, b)| a + b < 0.9 * lag)
        }));
    }
    // Without a lag, and with degrees an odd number apart, a/b ends within 60° of the imaginary axis.
    let never_real = b.function.0[b.part].rate.is_zero() && (a.degree + b.degree) % 2 == 1;
    doubling(floor, |next| a.remainder(next)[0].max(b.remainder(next)[0]) < 0.49).filter(|_| never_real)
}
