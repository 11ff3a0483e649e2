//! Dingle's Boolean power matrix.

use ndarray::{ArrayD, ArrayViewD, Dimension};

/// Which products of powers a matrix uses: one axis for each variable, indexed by its power.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PowerMask(pub(super) ArrayD<bool>);

impl PowerMask {
    /// The mask as an array.
    pub fn view(&self) -> ArrayViewD<'_, bool> {
        self.0.view()
    }

    /// The mask with all that its products are built from: xⁱyʲ is xⁱ·yʲ, and xⁱ is xⁱ⁻¹·x.
    #[must_use]
    pub fn closure(&self) -> Self {
        let mut highest = vec![0; self.0.ndim()];
        for (powers, _) in self.0.indexed_iter().filter(|(_, used)| **used) {
            highest.iter_mut().zip(powers.slice()).for_each(|(most, &power)| *most = power.max(*most));
        }
        let mut closed = self.0.clone();
        let mut powers = vec![0; highest.len()];
        for (axis, &most) in highest.iter().enumerate() {
            for power in (0..=most).rev() {
                powers[axis] = power;
                closed[&powers[..]] = true;
            }
        }
        Self(closed)
    }
}
