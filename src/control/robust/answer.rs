//! The answer for a box.

use dashu_ratio::RBig;

use super::budget::Budget;
use super::decimals::grown;
use super::family::{Family, fixed};
use super::margin::{Margin, margin};
use super::point::{Doubt, Verdict, Witness};
use super::probe::Probe;
use super::proof::prove;
use super::scout::{Ray, Scout};
use super::tolerances::Tolerances;
use crate::control::sweep::exactly;
use crate::control::{Characteristic, Model, Remarks, Roots, Time};
use crate::det::{Options, Work};
use crate::error::{Error, Result};
use crate::number::Random;

/// Whether a model is stable on the whole of a box, with the evidence.
#[derive(Clone, Debug)]
pub struct Robustness {
    tolerances: Tolerances,
    equation: Characteristic,
    variable: String,
    verdict: Verdict,
    margin: Option<Margin>,
    remarks: Remarks,
}

impl Model {
    /// Proves the model stable at every point of a closed box, or finds a point where it is not.
    ///
    /// A point where the model is undefined or singular is not stable. One where only its degree
    /// drops is judged by the roots that are left. The [module](super) has an example.
    ///
    /// # Errors
    /// As [`Self::characteristic`], and where a parameter is left free or the model has a delay.
    pub fn robust(&self, tolerances: &Tolerances, options: &Options) -> Result<Robustness> {
        if tolerances.operations().is_nan() || tolerances.operations() < 1.0 {
            return Err(Error::input("⟨budget⟩ must be a positive number of operations, such as 1e10"));
        }
        let (names, ranges) = (tolerances.names(), tolerances.ranges());
        let equation = self.characteristic(&names, options)?;
        let family = Family::new(&equation, self.matrix(), &names, "robust stability")?;
        let (probe, mut remarks) = (Probe::new(&family, &ranges), equation.remarks.clone());

        let budget = Budget::new("proof on the box", tolerances.operations(), options)?;
        let suspects =
            budget.within(budget.left() / 4, || suspects(&Scout::new(&probe, &budget, &ranges), &ranges))?;
        let mut verdict = prove(&family, &probe, &budget, &ranges, &suspects, &mut remarks)?;

        let margin = tolerances.wants_margin.then(|| {
            let budget = Budget::new("margin", tolerances.operations(), options)?;
            margin(&family, &probe, &budget, &ranges, &verdict, &mut remarks)
        });
        let margin = margin.transpose()?;
        // The margin's own search may settle what was open.
        if let (Verdict::Open(_), Some(margin)) = (&verdict, &margin) {
            match (margin.bounds().into_inner(), margin.worst()) {
                ((1.0.., _), _) => verdict = Verdict::Stable,
                ((_, ..=1.0), Some(worst)) => verdict = Verdict::Unstable(worst.clone()),
                _ => {}
            }
        }
        let (tolerances, variable) = (tolerances.clone(), family.parts.variable);
        Ok(Robustness { tolerances, equation, variable, verdict, margin, remarks })
    }
}

/// Points of the box that seem unstable: samples, or else what descents from outside and inside reach.
fn suspects(scout: &Scout, ranges: &[[RBig; 2]]) -> Result<Vec<Vec<RBig>>> {
    let mut rays = scout.samples(1.0)?;
    rays.truncate(3);
    if rays.is_empty()
        && let Some(ray) = scout.nearest(4.0)?.filter(|ray| ray.factor <= 1.0 + 1e-9)
    {
        rays.extend([1.0, (ray.factor * (1.0 + 1e-9)).min(1.0)].map(|factor| Ray { factor, ..ray.clone() }));
    }
    if rays.is_empty() {
        rays.extend(scout.pocket()?);
    }
    Ok(rays.iter().map(|ray| ray.point(ranges, &exactly(ray.factor))).collect())
}

impl Robustness {
    /// The verdict for the whole box, or `None` for "cannot tell".
    pub fn is_stable(&self) -> Option<bool> {
        match self.verdict {
            Verdict::Stable => Some(true),
            Verdict::Unstable(_) => Some(false),
            Verdict::Open(_) => None,
        }
    }

    /// A point of the box that is not stable, just where the verdict is `Some(false)`.
    pub fn witness(&self) -> Option<&Witness> {
        if let Verdict::Unstable(witness) = &self.verdict { Some(witness) } else { None }
    }

    /// Why and where there is no verdict.
    pub fn doubt(&self) -> Option<&Doubt> {
        if let Verdict::Open(doubt) = &self.verdict { Some(doubt) } else { None }
    }

    /// The margin, where [`Tolerances::margin`] asked for it.
    pub fn margin(&self) -> Option<&Margin> {
        self.margin.as_ref()
    }

    /// The question.
    pub fn tolerances(&self) -> &Tolerances {
        &self.tolerances
    }

    /// The kind of time that the verdict is for.
    pub fn time(&self) -> Time {
        self.equation.time
    }

    /// Whether stability is that of roots or of poles, with any notes on how the model was read.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// The roots at the centre, and then at random vertices and inner points, of the box grown by a factor.
    #[cfg_attr(not(feature = "plot"), allow(dead_code, reason = "for the picture"))]
    pub(crate) fn sampled_roots(&self, factor: f64) -> Result<Vec<Roots>> {
        const ROOTS_WANTED: usize = 1500;
        let Self { tolerances, equation, variable, .. } = self;
        let count = (ROOTS_WANTED / equation.polynomial.degree(variable).max(1) as usize).clamp(20, 300);
        let (ranges, mut random) = (grown(&tolerances.ranges(), &exactly(factor)), Random(3));
        let names: Vec<String> = tolerances.names().into_iter().map(String::from).collect();
        let mut offset = |sample: usize| match (sample % 4, random.next()) {
            _ if sample == 0 => 0.0,
            (1, bits) => (bits & 1) as f64 * 2.0 - 1.0,
            (_, bits) => (bits % 201) as f64 / 100.0 - 1.0,
        };
        let ray = |sample| Ray { direction: names.iter().map(|_| offset(sample)).collect(), factor };
        let work = Work::new(&equation.options);
        work.begin("roots for the picture", count)?;
        let roots = work.try_map((0..count).map(ray).collect::<Vec<_>>(), 1e6, |ray| {
            let member = fixed(&equation.polynomial, &names, &ray.point(&ranges, &RBig::ONE))?;
            (!member.is_zero()).then(|| Roots::of(&member, variable, equation.time)).transpose()
        })?;
        Ok(roots.into_iter().flatten().collect())
    }
}
