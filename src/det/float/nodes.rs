//! The nodes of one axis of a floating-point pass, scaled by a power of two.

use num_complex::Complex64;

use crate::error::Result;
use crate::number::Wide;

/// The nodes of one variable: each value times 2^shift.
#[derive(Clone, Debug)]
pub(super) struct AxisNodes {
    pub values: Vec<Complex64>,
    pub shift: i64,
    /// The greatest modulus of a value, which is at most 1.
    pub largest: f64,
    /// How far each value may be from the true node, relatively, in units of u.
    error: f64,
}

impl AxisNodes {
    /// Exactly these finite values.
    pub fn exactly(values: &[Complex64]) -> Self {
        let largest = values.iter().map(|z| Wide::from(z.re).hypot(z.im.into())).fold(Wide::ZERO, Wide::max);
        let (mantissa, exponent) = largest.parts();
        let shift = exponent + i64::from(mantissa > 1.0);
        let scaled = |x: f64| Wide::new(x, -shift).to_f64();
        let values = values.iter().map(|z| Complex64::new(scaled(z.re), scaled(z.im))).collect();
        Self { values, shift, largest: largest.shifted(-shift).to_f64(), error: 0.0 }
    }

    /// Exactly these values, whose moduli are 1 but for rounding.
    pub fn near_unit_circle(values: &[Complex64]) -> Self {
        Self { values: values.to_vec(), shift: 0, largest: 1.0, error: 0.0 }
    }

    /// The first `used` of the `count` roots of unity, times 2^shift.
    pub fn circle(count: usize, used: usize, shift: i64) -> Self {
        let values = (0..used).map(|k| crate::number::root_of_unity(k, count)).collect();
        Self { values, shift, largest: 1.0, error: if matches!(count, 1 | 2 | 4) { 0.0 } else { 3.0 } }
    }

    /// The nodes of a family or list, as `basis::interpolate` takes them to be.
    pub fn of(nodes: &crate::basis::Nodes, count: usize) -> Result<Self> {
        Ok(if nodes.is_unity() {
            Self::circle(count, count, 0)
        } else {
            Self::exactly(&nodes.points(count)?)
        })
    }

    /// The same nodes in this order.
    pub fn reordered(self, order: &[usize]) -> Self {
        Self { values: order.iter().map(|&k| self.values[k]).collect(), ..self }
    }

    /// The relative error of a power of a node, for each factor, in units of u.
    pub fn error_a_factor(&self) -> f64 {
        self.error + 5f64.sqrt()
    }
}
