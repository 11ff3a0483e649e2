//! Lebesgue constants: the greatest value of λ(x) = Σ |ℓᵢ(x)|, where ℓᵢ are the Lagrange polynomials.
//!
//! As |ω(x)| Σ |wᵢ|/|x − xᵢ| it is made of products and sums of positive numbers. Each distance is a
//! sum of gaps between neighbours, which are found exactly. So nothing cancels, and 53 bits give some
//! twelve digits at any size. λ has one peak between neighbours, and rises outside the nodes.

use std::f64::consts::PI;

use super::interval::Interval;
use super::nodes::{MOST_POINTS, Nodes};
use crate::error::{Error, Result};
use crate::number::{ComplexBall, Number, Wide};

/// The Lebesgue constant of the nodes, to eight digits however large: the most by which
/// interpolation can magnify errors in the values, in the maximum norm.
///
/// It is taken over the nodes' interval, and for roots of unity over the unit circle. For integers,
/// and for a list that is [`on`](Nodes::on) no interval, it is from the least node to the greatest.
///
/// ```
/// use polydet::basis::{Nodes, lebesgue};
/// assert_eq!(format!("{:.5}", lebesgue(&Nodes::equispaced(), 21)?), "1.09867e4");
/// # Ok::<(), polydet::Error>(())
/// ```
///
/// # Errors
/// Where a list is not real, and as for [`condition`](super::condition).
pub fn lebesgue(nodes: &Nodes, points: usize) -> Result<Wide> {
    nodes.check_count(points, MOST_POINTS)?;
    if nodes.is_unity() {
        // The peak is halfway between two nodes, where |ℓₖ| = 1/(n·sin((2k + 1)π/2n)).
        let n = points as f64;
        let term = |k: usize| 1.0 / (n * libm::sin((k.min(points - 1 - k) as f64 + 0.5) * PI / n));
        return Ok((0..points).map(term).sum::<f64>().into());
    }
    // Moving a family changes nothing, so it is taken at home.
    let (mut sorted, interval) = match nodes.listed() {
        Some(list) => (list[..points].to_vec(), nodes.interval().cloned()),
        None => {
            let balls = nodes.at_home().values::<ComplexBall>(points, 128).expect("balls hold every node");
            let centres = balls.iter().map(|ball| Number::rational(ball.centre.re().to_rational()));
            (centres.collect(), nodes.is_movable().then(|| Interval::up_to_one(-1)))
        }
    };
    if let Some(complex) = sorted.iter().find(|node| !node.is_real()) {
        return Err(Error::input(format!(
            "a Lebesgue constant needs real nodes or the family `unity`, but the list holds {complex}"
        )));
    }
    sorted.sort_by(|a, b| difference(a, b).partial_cmp(&Wide::ZERO).expect("it is finite"));
    let function = Function::new(&sorted);
    let ends = interval.iter().flat_map(|interval| [interval.low(), interval.high()]);
    let at_ends = ends
        .map(|end| function.at(&sorted.iter().map(|node| difference(end, node).abs()).collect::<Vec<_>>()));
    // A peak outside the interval leaves an end as the highest point of its gap.
    let peaks = (0..points - 1).filter_map(|gap| {
        let (offset, height) = function.peak(gap);
        let is_inside = |interval: &Interval| {
            difference(interval.low(), &sorted[gap]) <= offset
                && offset <= difference(interval.high(), &sorted[gap])
        };
        interval.as_ref().is_none_or(is_inside).then_some(height)
    });
    Ok(at_ends.chain(peaks).fold(Wide::ONE, Wide::max))
}

fn difference(a: &Number, b: &Number) -> Wide {
    (a - b).to_wide().0
}

/// λ for ascending real nodes.
struct Function {
    gaps: Vec<Wide>,
    /// |wᵢ|.
    weights: Vec<Wide>,
}

impl Function {
    fn new(nodes: &[Number]) -> Self {
        let gaps: Vec<Wide> = nodes.windows(2).map(|pair| difference(&pair[1], &pair[0])).collect();
        let weight = |i: usize| {
            let distances =
                sums(Wide::ZERO, gaps[..i].iter().rev()).skip(1).chain(sums(Wide::ZERO, &gaps[i..]).skip(1));
            Wide::ONE / distances.fold(Wide::ONE, |product, distance| product * distance)
        };
        Self { weights: (0..nodes.len()).map(weight).collect(), gaps }
    }

    /// The distances to the nodes from the point that is this share of the way across a gap.
    fn distances(&self, gap: usize, share: f64) -> Vec<Wide> {
        let [before, after] = [share, 1.0 - share].map(|part| self.gaps[gap] * Wide::from(part));
        let mut all: Vec<Wide> = sums(before, self.gaps[..gap].iter().rev()).collect();
        all.reverse();
        all.extend(sums(after, &self.gaps[gap + 1..]));
        all
    }

    /// The value at the point with these distances to the nodes.
    fn at(&self, distances: &[Wide]) -> Wide {
        // The sum is kept over a common denominator, so that the point may be a node.
        let add = |(sum, product): (Wide, Wide), (&weight, &distance): (&Wide, &Wide)| {
            (sum * distance + weight * product, product * distance)
        };
        self.weights.iter().zip(distances).fold((Wide::ZERO, Wide::ONE), add).0
    }

    /// How far into a gap its peak lies, and the value there.
    fn peak(&self, gap: usize) -> (Wide, Wide) {
        // At s gaps from the middle, λ is a multiple of ∏ fᵢ · Σ cᵢ/fᵢ with fᵢ = 1 + eᵢ·s. All of these
        // fit in doubles, or are too small to matter.
        let distances = self.distances(gap, 0.5);
        let terms: Vec<Wide> =
            self.weights.iter().zip(&distances).map(|(&weight, &distance)| weight / distance).collect();
        let largest = terms.iter().copied().fold(Wide::ZERO, Wide::max);
        let ratio = |a: Wide, b: Wide| a.over(b).max(1e-100);
        let rate = |i: usize| ratio(self.gaps[gap], distances[i]) * if i <= gap { 1.0 } else { -1.0 };
        let scaled: Vec<(f64, f64)> = (0..terms.len()).map(|i| (ratio(terms[i], largest), rate(i))).collect();
        // Bisection on the slope of log λ. By Markov's inequality |λ″| < 2n⁴·max λ on the gap, so a
        // place within 2⁻¹⁷/n² gives ten digits.
        let (mut middle, mut step) = (0.0, 0.25);
        for _ in 0..18 + 2 * scaled.len().ilog2() {
            let (mut rates, mut sum, mut fall) = (0.0, 0.0, 0.0);
            for &(c, e) in &scaled {
                let inverse = 1.0 / (1.0 + e * middle);
                (rates, sum, fall) =
                    (rates + e * inverse, sum + c * inverse, fall + c * e * inverse * inverse);
            }
            middle += if rates * sum > fall { step } else { -step };
            step /= 2.0;
        }
        (self.gaps[gap] * Wide::from(0.5 + middle), self.at(&self.distances(gap, 0.5 + middle)))
    }
}

/// The start, and then the running sums of the steps from it.
fn sums<'a>(start: Wide, steps: impl IntoIterator<Item = &'a Wide>) -> impl Iterator<Item = Wide> {
    std::iter::once(start).chain(steps.into_iter().scan(start, |sum, &step| {
        *sum = *sum + step;
        Some(*sum)
    }))
}
