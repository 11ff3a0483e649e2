//! Interpolation nodes: a family that has any number of them, or a list.

use dashu_ratio::RBig;
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::arithmetic::Rigorous;
use super::precision::fraction_bits;
use super::{Interval, leja};
use crate::error::{Error, Result};
use crate::names::named_variants;
use crate::number::{ComplexBall, Number, Wide};

/// The most nodes on one axis, other than roots of unity.
pub(crate) const MOST_POINTS: usize = 1000;
const MOST_ROOTS_OF_UNITY: usize = 1 << 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Integer,
    Centered,
    Equispaced,
    Chebyshev,
    Lobatto,
    Gauss,
    Leja,
    Unity,
}

named_variants!(Family, "node family":
    Integer => "integer", Centered => "centered", Equispaced => "equispaced", Chebyshev => "chebyshev",
    Lobatto => "lobatto", Gauss => "gauss", Leja => "leja", Unity => "unity",
);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Source {
    Family(Family),
    List(Vec<Number>),
}

/// Where a polynomial is sampled along one axis: a family, or a list.
///
/// As text it is a family's name or a list such as `0,0.5,1`, perhaps followed by `on 0:1`.
///
/// ```
/// use polydet::basis::Nodes;
/// let nodes = Nodes::lobatto().on("0:10".parse()?);
/// assert_eq!(nodes, "lobatto on 0:10".parse()?);
/// assert_eq!(nodes.points(3)?, [0.0.into(), 5.0.into(), 10.0.into()]);
/// # Ok::<(), polydet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nodes {
    source: Source,
    interval: Option<Interval>,
}

impl Nodes {
    pub(super) const fn family(family: Family) -> Self {
        Self { source: Source::Family(family), interval: None }
    }

    /// 0, 1, 2, …: the choice of the Varsamis paper.
    pub const fn integer() -> Self {
        Self::family(Family::Integer)
    }

    /// Consecutive integers about zero: −1, 0, 1 for three, and −1, 0, 1, 2 for four.
    pub const fn centered() -> Self {
        Self::family(Family::Centered)
    }

    /// Equal steps from −1 up to 1.
    pub const fn equispaced() -> Self {
        Self::family(Family::Equispaced)
    }

    /// Chebyshev points of the first kind, the zeros of Tₙ, in ascending order.
    pub const fn chebyshev() -> Self {
        Self::family(Family::Chebyshev)
    }

    /// Chebyshev–Lobatto points, the extrema of Tₙ₋₁, from −1 up to 1.
    pub const fn lobatto() -> Self {
        Self::family(Family::Lobatto)
    }

    /// Gauss–Legendre points, the zeros of Pₙ, in ascending order.
    pub const fn gauss() -> Self {
        Self::family(Family::Gauss)
    }

    /// The Leja sequence 1, −1, 0, 0.577…, as doubles: each is as far as can be from those before.
    pub const fn leja() -> Self {
        Self::family(Family::Leja)
    }

    /// The roots of unity: node k of n is exp(2πik/n).
    pub const fn unity() -> Self {
        Self::family(Family::Unity)
    }

    /// The seven families of the first release. This list does not grow; [`Self::every_family`] does.
    pub fn families() -> Vec<Self> {
        Self::every_family().into_iter().filter(|family| *family != Self::gauss()).collect()
    }

    /// Every family, whichever are added.
    pub fn every_family() -> Vec<Self> {
        Family::ALL.iter().copied().map(Self::family).collect()
    }

    /// These very numbers, real or complex, in this order.
    ///
    /// # Errors
    /// Where there are none, or one is repeated.
    pub fn list<T: Into<Number>>(nodes: impl IntoIterator<Item = T>) -> Result<Self> {
        let nodes: Vec<Number> = nodes.into_iter().map(Into::into).collect();
        if nodes.is_empty() {
            return Err(Error::input("the list of nodes is empty"));
        }
        if let Some((first, second)) = first_repeat(&nodes) {
            return Err(Error::input(format!(
                "the node {} is repeated, at places {} and {} of the list; nodes must be distinct",
                nodes[first],
                first + 1,
                second + 1
            )));
        }
        Ok(Self { source: Source::List(nodes), interval: None })
    }

    /// Moves the families of [−1, 1], and the Chebyshev, Legendre and Bernstein bases, to an interval.
    /// Integers, roots of unity and lists stay where they are.
    #[must_use]
    pub fn on(self, interval: Interval) -> Self {
        Self { interval: Some(interval), ..self }
    }

    /// The interval given to [`on`](Self::on).
    pub fn interval(&self) -> Option<&Interval> {
        self.interval.as_ref()
    }

    /// The family's name or the list, without the interval.
    pub fn name(&self) -> String {
        match &self.source {
            Source::Family(family) => family.to_string(),
            Source::List(nodes) => nodes.iter().map(Number::to_string).collect::<Vec<_>>().join(","),
        }
    }

    /// The length of a list; `None` for a family.
    pub fn list_length(&self) -> Option<usize> {
        self.listed().map(<[_]>::len)
    }

    pub(super) fn listed(&self) -> Option<&[Number]> {
        if let Source::List(nodes) = &self.source { Some(nodes) } else { None }
    }

    /// The same nodes on no interval.
    pub(super) fn at_home(&self) -> Self {
        Self { source: self.source.clone(), interval: None }
    }

    /// Whether this is a family of [−1, 1], which moves with its interval.
    pub(super) fn is_movable(&self) -> bool {
        !matches!(
            self.source,
            Source::List(_) | Source::Family(Family::Integer | Family::Centered | Family::Unity)
        )
    }

    /// Whether each node takes a search, whose cost grows with their number.
    pub(super) fn is_searched_for(&self) -> bool {
        matches!(self.source, Source::Family(Family::Gauss | Family::Leja))
    }

    pub(crate) fn is_unity(&self) -> bool {
        self.source == Source::Family(Family::Unity)
    }

    /// `count` nodes, rounded to the nearest doubles. A longer list gives its first ones.
    ///
    /// # Errors
    /// Where a list is too short, or doubles cannot tell two nodes apart or hold one of them.
    /// More than 1000 nodes, other than roots of unity, are past the limit.
    pub fn points(&self, count: usize) -> Result<Vec<Complex64>> {
        self.check_count(count, if self.is_unity() { MOST_ROOTS_OF_UNITY } else { MOST_POINTS })?;
        let balls = self.values::<ComplexBall>(count, 128).expect("balls hold every node");
        // Adding zero turns −0 into 0.
        let round = |ball: &ComplexBall| ball.rounded().centre.to_complex(0) + Complex64::ZERO;
        let points: Vec<_> = balls.iter().map(round).collect();
        if let Some(at) = points.iter().position(|point| !point.is_finite()) {
            return Err(Error::input(format!("node {} of `{self}` is too large for a double", at + 1)));
        }
        if let Some((first, second)) = first_repeat(points.iter().map(|z| (z.re.to_bits(), z.im.to_bits()))) {
            return Err(Error::input(format!(
                "nodes {} and {} of `{self}` round to the same double; move them apart",
                first + 1,
                second + 1
            )));
        }
        Ok(points)
    }

    /// About how many bits one of `count` nodes takes as a fraction; `None` where they are not short fractions.
    pub(super) fn fraction_bits(&self, count: usize) -> Option<usize> {
        let ends = self.interval.iter().flat_map(|interval| [interval.low(), interval.high()]);
        let own = match &self.source {
            Source::List(nodes) => fraction_bits(&nodes[..count])?,
            Source::Family(Family::Integer | Family::Centered | Family::Equispaced) => {
                count.ilog2() as usize + 2
            }
            Source::Family(_) => return None,
        };
        Some(own + fraction_bits(ends)?)
    }

    pub(super) fn check_count(&self, count: usize, most: usize) -> Result<()> {
        match self.list_length() {
            _ if count == 0 => Err(Error::input("the number of points must be at least 1")),
            Some(length) if length < count => Err(Error::input(format!(
                "{count} nodes are needed, but the list `{}` has {length}; add more, or name a family",
                self.name()
            ))),
            _ if count > most => Err(Error::limit(format!(
                "{count} nodes on one axis are over the limit of {most}; use fewer points, or for a \
                 determinant the method `auto` or `fourier`"
            ))),
            _ => Ok(()),
        }
    }

    /// The true nodes, for a checked count; `None` where the field does not hold them.
    pub(super) fn values<F: Rigorous>(&self, count: usize, bits: usize) -> Option<Vec<F>> {
        let typed = |number: &Number| F::from_number(number, bits);
        let rational = |value: RBig| typed(&Number::rational(value));
        let family = match &self.source {
            Source::List(nodes) => return nodes[..count].iter().map(typed).collect(),
            Source::Family(family) => family,
        };
        // Node k is a function of 2k − last, which is symmetric about zero.
        let last = count as i64 - 1;
        let steps = (0..=last).map(|k| 2 * k - last);
        let sines = |quarter: usize| {
            let turns = F::roots_of_unity(4 * quarter, count, bits)?;
            let sine = |step: i64| turns[step.unsigned_abs() as usize].imaginary_part();
            Some(steps.clone().map(|step| sine(step).times(&F::integer(step.signum()))).collect())
        };
        let standard: Vec<F> = match family {
            Family::Integer => return (0..=last).map(|k| rational(k.into())).collect(),
            Family::Centered => return (0..=last).map(|k| rational((k - last / 2).into())).collect(),
            Family::Unity => return F::roots_of_unity(count, count, bits),
            Family::Equispaced => {
                steps.map(|step| rational(RBig::from(step) / RBig::from(last.max(1)))).collect()
            }
            Family::Chebyshev => sines(count),
            Family::Lobatto => sines(count.max(2) - 1),
            Family::Gauss => F::gauss_nodes(count, bits),
            Family::Leja => {
                leja::points(count).into_iter().map(|x| rational(Wide::from(x).to_rational())).collect()
            }
        }?;
        let Some(interval) = &self.interval else { return Some(standard) };
        // As a weighted mean of the ends, so that an end at zero stays exactly zero.
        let half = Number::rational(RBig::ONE / RBig::from(2));
        let (low, high) = (typed(&(interval.low() * &half))?, typed(&(interval.high() * &half))?);
        let one = F::integer(1);
        Some(standard.iter().map(|t| low.times(&one.minus(t)).plus(&high.times(&one.plus(t)))).collect())
    }
}

/// One item for each axis of an array of this shape, from one for all or one for each.
pub(super) fn one_for_each_axis<T: Clone>(items: &[T], plural: &str, shape: &[usize]) -> Result<Vec<T>> {
    match items {
        [all] => Ok(vec![all.clone(); shape.len()]),
        _ if items.len() == shape.len() => Ok(items.into()),
        _ => Err(Error::input(format!(
            "there are {} {plural} for coordinates of shape {shape:?}; give one for all axes, or one for each",
            items.len()
        ))),
    }
}

/// The places of the first item that occurs twice.
fn first_repeat<T: std::hash::Hash + Eq>(items: impl IntoIterator<Item = T>) -> Option<(usize, usize)> {
    let mut seen = FxHashMap::default();
    items.into_iter().enumerate().find_map(|(place, item)| Some((seen.insert(item, place)?, place)))
}
