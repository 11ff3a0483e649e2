//! The cells into which the real roots of some polynomials cut a parameter's range.

use dashu_ratio::RBig;

use super::Sweep;
use super::isolate::{check_degree, isolate};
use super::sweep::exactly;
use crate::error::{Error, Result};
use crate::number::{Number, Wide};
use crate::poly::Polynomial;

/// A real root, between two rationals with no other root between them; or an end of the range.
pub(super) struct Cut {
    below: RBig,
    above: RBig,
    /// The end of the range that this is.
    end: Option<f64>,
}

impl Cut {
    /// The nearest double.
    pub fn nearest(&self) -> Result<f64> {
        let middle = Wide::from_rational(&((&self.below + &self.above) / RBig::from(2)));
        self.end.or(Some(middle.to_f64()).filter(|value| value.is_finite())).ok_or_else(|| {
            Error::limit(format!(
                "stability changes at {middle}, past the limit of a double; rescale the parameter"
            ))
        })
    }

    /// A simple number in the middle half of a cell, which keeps a test clear of the boundary.
    pub fn between(start: &Self, end: &Self) -> RBig {
        let margin = (&end.below - &start.above) / RBig::from(4);
        RBig::simplest_in(&start.above + &margin, &end.below - margin)
    }
}

/// The real roots of some nonzero real polynomials within a sweep, ascending, with its two ends.
pub(super) struct Cuts<'a> {
    name: &'a str,
    /// Has each cut as a simple root, but for one at zero.
    square_free: Polynomial,
    cuts: Vec<Cut>,
}

impl<'a> Cuts<'a> {
    pub fn new(polynomials: &[Polynomial], sweep: &'a Sweep) -> Result<Self> {
        let (name, ends) = (sweep.name(), <[f64; 2]>::from(sweep.range().into_inner()));
        check_degree(polynomials.iter().map(|p| u64::from(p.degree(name))).sum(), "the stability boundary")?;
        // As roots of one polynomial, the finite ends and the cuts get disjoint discs.
        let [low, high] = ends.map(|end| end.is_finite().then(|| exactly(end)));
        let at_ends =
            low.iter().chain(&high).map(|end| Polynomial::variable(name) - Number::rational(end.clone()));
        let product = at_ends
            .chain(polynomials.iter().map(Polynomial::primitive))
            .fold(Polynomial::from(1), |p, q| p * q);
        let monomial = product.common_monomial();
        let factors = product.without_monomial(&monomial).square_free_factors(name)?;
        let square_free = factors.into_iter().fold(Polynomial::from(1), |product, factor| product * factor.0);
        let mut discs = isolate(&square_free, &[], |_| true)?;
        discs.extend((!monomial.is_one()).then(Default::default));
        let mut cuts = Vec::new();
        for disc in discs.iter().filter(|disc| disc.touches(disc.centre.to_wide().1)) {
            let (centre, radius) = (disc.centre.to_rationals().0, disc.radius.to_rational());
            let cut = Cut { below: &centre - &radius, above: centre + radius, end: None };
            if low.as_ref().is_none_or(|low| cut.above >= *low)
                && high.as_ref().is_none_or(|high| cut.below <= *high)
            {
                cuts.push(cut);
            }
        }
        cuts.sort_by(|a, b| a.below.cmp(&b.below));
        // Any point past the last cut can stand for an infinite end.
        let reach = cuts.iter().flat_map(|cut| [-&cut.below, cut.above.clone()]).fold(RBig::ONE, RBig::max)
            * RBig::from(2);
        let point = |at: RBig| Cut { below: at.clone(), above: at, end: None };
        if low.is_none() {
            cuts.insert(0, point(-&reach));
        }
        cuts.extend(high.is_none().then(|| point(reach)));
        let last = cuts.len() - 1;
        [cuts[0].end, cuts[last].end] = ends.map(Some);
        Ok(Self { name, square_free, cuts })
    }

    /// The two ends of each cell.
    pub fn cells(&self) -> impl Iterator<Item = (&Cut, &Cut)> {
        self.cuts.iter().zip(&self.cuts[1..])
    }

    /// Whether a real polynomial in the parameter is zero at a cut.
    ///
    /// Its gcd with the square-free polynomial has at most one root near the cut, a simple one, so
    /// the signs on the two sides tell.
    pub fn vanishes(&self, polynomial: &Polynomial, cut: &Cut) -> Result<bool> {
        let value_at = |polynomial: &Polynomial, point: &RBig| {
            let value = polynomial.substitute(self.name, &Number::rational(point.clone()))?;
            Ok::<_, Error>(value.as_constant().expect("it has only the parameter"))
        };
        if cut.below == cut.above {
            return Ok(value_at(polynomial, &cut.below)?.is_zero());
        }
        let common = polynomial.gcd(&self.square_free)?;
        let product = value_at(&common, &cut.below)? * value_at(&common, &cut.above)?;
        Ok(product.to_wide().0 <= Wide::ZERO)
    }
}
