//! One basis on one set of nodes: V[i][j] = φⱼ(xᵢ) and its inverse, each in O(n²) operations.
//!
//! Column i of V⁻¹ holds the coordinates of the Lagrange polynomial wᵢ · ω(x)/(x − xᵢ), where
//! ω = ∏ (x − xₖ) and 1/wᵢ = ω′(xᵢ). So ω is multiplied out once and divided once a column.

use ndarray::Array2;
use rayon::prelude::*;

use super::arithmetic::{Arithmetic, Rigorous};
use super::legendre::Legendre;
use super::{Basis, Nodes};
use crate::number::Number;

/// Methods give `None` where the field cannot hold a number or tell a divisor from zero.
pub(super) struct Axis<F> {
    pub basis: Basis,
    /// In the basis's own variable t: x, or x mapped to the basis's standard interval.
    pub nodes: Vec<F>,
    /// 1, at the working precision.
    pub one: F,
    /// (a, b) with t = a·x + b.
    map: Option<(F, F)>,
    /// Next to empty for the other bases.
    pub legendre: Legendre<F>,
}

impl<F: Rigorous> Axis<F> {
    pub fn new(basis: Basis, nodes: &Nodes, count: usize, bits: usize) -> Option<Self> {
        let typed = |number: &Number| F::from_number(number, bits);
        let mut axis = Self::empty(basis, typed(&Number::ONE)?, count);
        if let Some((standard, given)) = basis.home().zip(nodes.interval()) {
            let scale = typed(&standard.width())?.times(&typed(&given.width())?.inverse()?);
            let shift = typed(standard.low())?.minus(&scale.times(&typed(given.low())?));
            axis.map = Some((scale, shift));
        }
        axis.nodes = nodes.values(count, bits)?.into_iter().map(|x| axis.local(x)).collect();
        Some(axis)
    }
}

impl<F: Arithmetic> Axis<F> {
    /// From nodes that are already in the basis's own variable, in a field of fixed precision.
    pub fn of_local_nodes(basis: Basis, nodes: Vec<F>) -> Self {
        let empty = Self::empty(basis, F::integer(1), nodes.len());
        Self { nodes, ..empty }
    }

    /// With room for `count` nodes.
    fn empty(basis: Basis, one: F, count: usize) -> Self {
        let legendre = Legendre::new(if basis == Basis::Legendre { count } else { 0 }, &one);
        Self { basis, nodes: Vec::new(), one, map: None, legendre }
    }

    /// The basis's own variable at x.
    pub fn local(&self, x: F) -> F {
        match &self.map {
            Some((scale, shift)) => scale.times(&x).plus(shift),
            None => x,
        }
    }

    /// V, with `keep` applied to each entry as soon as it is known.
    pub fn matrix<T: Send>(&self, keep: impl Fn(F) -> T + Sync) -> Option<Array2<T>> {
        let binomials = self.binomials();
        self.by_rows(|i| Some(self.row(i, &self.nodes[i], &binomials)), keep)
    }

    /// The rows of V for a basis of fewer functions than there are nodes, other than Lagrange's.
    pub fn tall_matrix(mut self, functions: usize) -> Vec<Vec<F>> {
        let points = self.nodes.clone();
        self.nodes.truncate(functions);
        let binomials = self.binomials();
        points.par_iter().enumerate().map(|(i, t)| self.row(i, t, &binomials)).collect()
    }

    /// V⁻¹, with `keep` applied to each entry as soon as it is known.
    pub fn inverse<T: Send>(&self, keep: impl Fn(F) -> T + Sync) -> Option<Array2<T>> {
        let scales: Vec<F> = self.binomials().iter().map(F::inverse).collect::<Option<_>>()?;
        let product = self.node_polynomial();
        Some(self.by_rows(|i| self.inverse_column(i, &product, &scales), keep)?.reversed_axes())
    }

    fn by_rows<T: Send>(
        &self,
        row: impl Fn(usize) -> Option<Vec<F>> + Sync,
        keep: impl Fn(F) -> T + Sync,
    ) -> Option<Array2<T>> {
        let n = self.nodes.len();
        let kept = |i| Some(row(i)?.into_iter().map(&keep).collect());
        let rows: Vec<Vec<T>> = (0..n).into_par_iter().map(kept).collect::<Option<_>>()?;
        Array2::from_shape_vec((n, n), rows.into_iter().flatten().collect()).ok()
    }

    /// 1, f(0), f(0)·f(1), …: one entry a node.
    fn running_products(&self, factor: impl Fn(usize) -> F) -> Vec<F> {
        let mut products = vec![self.one.clone()];
        for k in 1..self.nodes.len() {
            products.push(products[k - 1].times(&factor(k - 1)));
        }
        products
    }

    /// C(n − 1, j) for the Bernstein basis, and nothing for the others.
    fn binomials(&self) -> Vec<F> {
        let mut row = Vec::new();
        if self.basis == Basis::Bernstein {
            for _ in &self.nodes {
                for j in (1..row.len()).rev() {
                    row[j] = F::plus(&row[j], &row[j - 1]);
                }
                row.push(self.one.clone());
            }
        }
        row
    }

    fn unit_vector(&self, i: usize) -> Vec<F> {
        (0..self.nodes.len()).map(|j| F::integer((i == j).into())).collect()
    }

    /// The basis functions at node i, which is t.
    fn row(&self, i: usize, t: &F, binomials: &[F]) -> Vec<F> {
        let powers = |base: &F| self.running_products(|_| base.clone());
        match self.basis {
            Basis::Monomial => powers(t),
            Basis::Lagrange => self.unit_vector(i),
            Basis::Newton => {
                self.running_products(|k| if k == i { F::integer(0) } else { t.minus(&self.nodes[k]) })
            }
            Basis::Chebyshev => {
                let (mut row, twice) = (vec![self.one.clone(), t.clone()], t.plus(t));
                for k in 2..self.nodes.len() {
                    row.push(twice.times(&row[k - 1]).minus(&row[k - 2]));
                }
                row.truncate(self.nodes.len());
                row
            }
            Basis::Legendre => self.legendre.values(t, self.nodes.len(), &self.one),
            Basis::Bernstein => {
                let (rising, falling) = (powers(t), powers(&self.one.minus(t)));
                let factors = rising.iter().zip(falling.iter().rev()).zip(binomials);
                factors.map(|((a, b), binomial)| a.times(b).times(binomial)).collect()
            }
        }
    }

    /// ω in powers of t, in Chebyshev or Legendre polynomials, or in the products tᵏ (1 − t)ⁿ⁻ᵏ.
    fn node_polynomial(&self) -> Vec<F> {
        let (zero, mut product) = (F::integer(0), vec![self.one.clone()]);
        if matches!(self.basis, Basis::Lagrange | Basis::Newton) {
            return product;
        }
        let half = self.one.plus(&self.one).inverse().expect("2 is not zero");
        for node in &self.nodes {
            let at = |k: usize| product.get(k).unwrap_or(&zero);
            let rest = self.one.minus(node);
            let coefficient = |k: usize| {
                let below = at(k.wrapping_sub(1));
                let raised = match self.basis {
                    // t·T₀ = T₁ and t·Tₖ = (Tₖ₋₁ + Tₖ₊₁)/2.
                    Basis::Chebyshev if k == 1 => below.plus(&at(2).times(&half)),
                    Basis::Chebyshev => below.plus(at(k + 1)).times(&half),
                    Basis::Legendre => self.legendre.raised(k, below, at(k + 1)),
                    // t − a = (1 − a)·t − a·(1 − t).
                    Basis::Bernstein => below.times(&rest),
                    _ => below.clone(),
                };
                raised.minus(&node.times(at(k)))
            };
            product = (0..=product.len()).map(coefficient).collect();
        }
        product
    }

    /// The barycentric weight wᵢ.
    pub fn weight(&self, i: usize) -> Option<F> {
        let others = self.nodes.iter().enumerate().filter(|(k, _)| *k != i);
        others
            .fold(self.one.clone(), |product, (_, node)| product.times(&self.nodes[i].minus(node)))
            .inverse()
    }

    fn inverse_column(&self, i: usize, product: &[F], scales: &[F]) -> Option<Vec<F>> {
        let (t, n) = (&self.nodes[i], self.nodes.len());
        if self.basis == Basis::Lagrange {
            return Some(self.unit_vector(i));
        }
        let weight = self.weight(i)?;
        let weighted = |quotient: Vec<F>| quotient.iter().map(|entry| entry.times(&weight)).collect();
        Some(match self.basis {
            Basis::Newton => {
                // Entry k is 1/∏ (xᵢ − xⱼ) over j ≤ k other than i.
                let mut column = vec![F::integer(0); n];
                column[n - 1] = weight;
                for k in (i..n - 1).rev() {
                    column[k] = column[k + 1].times(&t.minus(&self.nodes[k + 1]));
                }
                column
            }
            Basis::Chebyshev => {
                let sums = clenshaw_sums(product, t);
                weighted(
                    (1..=n).map(|k| if k == 1 { sums[k].clone() } else { sums[k].plus(&sums[k]) }).collect(),
                )
            }
            Basis::Legendre => weighted(self.legendre.divide(product, t).0),
            Basis::Bernstein => {
                // Divide from the end whose coefficient in (1 − a)·t − a·(1 − t) is the larger.
                let rest = self.one.minus(t);
                let from_top = rest.size() >= t.size();
                let (lead, other) = if from_top { (rest, t.negated()) } else { (t.negated(), rest) };
                let lead = lead.inverse()?;
                let root = other.times(&lead).negated();
                let mut quotient = match from_top {
                    true => horner_sums(product[1..].iter().rev(), &root),
                    false => horner_sums(product[..n].iter(), &root),
                };
                if from_top {
                    quotient.reverse();
                }
                let weight = weight.times(&lead);
                quotient.iter().zip(scales).map(|(entry, scale)| entry.times(scale).times(&weight)).collect()
            }
            _ => weighted(horner_sums(product[1..].iter().rev(), t).into_iter().rev().collect()),
        })
    }
}

/// The partial sums of Horner's rule, from the leading coefficient: the quotient by x − t, then the value.
pub(super) fn horner_sums<'a, F: Arithmetic + 'a>(
    coefficients: impl Iterator<Item = &'a F>,
    t: &F,
) -> Vec<F> {
    let mut sums: Vec<F> = Vec::new();
    for coefficient in coefficients {
        sums.push(sums.last().map_or_else(|| coefficient.clone(), |sum| sum.times(t).plus(coefficient)));
    }
    sums
}

/// Clenshaw's bₖ = cₖ + 2t·bₖ₊₁ − bₖ₊₂, with two zeros after them.
/// The value is b₀ − t·b₁, and the quotient by x − t is b₁ + 2 Σ bₖ₊₁Tₖ.
pub(super) fn clenshaw_sums<F: Arithmetic>(coefficients: &[F], t: &F) -> Vec<F> {
    let (mut sums, twice) = (vec![F::integer(0); coefficients.len() + 2], t.plus(t));
    for (k, coefficient) in coefficients.iter().enumerate().rev() {
        sums[k] = coefficient.plus(&twice.times(&sums[k + 1])).minus(&sums[k + 2]);
    }
    sums
}
