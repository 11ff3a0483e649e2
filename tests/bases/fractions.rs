//! An independent reference: V from the definitions of the bases, and Gauss–Jordan, in fractions.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use polydet::basis::{Basis, Nodes};

pub type Matrix = Vec<Vec<RBig>>;

/// The exact value of `1/3`, `-2.5` or `1.5e-400`.
pub fn parse(text: &str) -> RBig {
    if text.contains('/') {
        return text.parse().unwrap();
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |parts| parts.1.len());
    let power = exponent.parse::<isize>().unwrap() - decimals as isize;
    let digits = RBig::from(mantissa.replace('.', "").parse::<IBig>().unwrap());
    let scale = RBig::from(UBig::from(10u8).pow(power.unsigned_abs()));
    if power < 0 { digits / scale } else { digits * scale }
}

pub fn abs(x: RBig) -> RBig {
    if x < RBig::ZERO { -x } else { x }
}

pub fn as_nodes(points: &[RBig]) -> Nodes {
    points.iter().map(RBig::to_string).collect::<Vec<_>>().join(",").parse().unwrap()
}

fn binomial(n: usize, k: usize) -> RBig {
    (0..k).fold(RBig::ONE, |product, i| product * RBig::from(n - i) / RBig::from(i + 1))
}

fn power(x: &RBig, exponent: usize) -> RBig {
    (0..exponent).fold(RBig::ONE, |product, _| product * x)
}

/// Function j of the basis at x.
pub fn function(basis: Basis, nodes: &[RBig], j: usize, x: &RBig) -> RBig {
    let last = nodes.len() - 1;
    match basis {
        Basis::Monomial => power(x, j),
        Basis::Newton => nodes[..j].iter().fold(RBig::ONE, |product, node| product * (x - node)),
        Basis::Lagrange => (0..=last)
            .filter(|&k| k != j)
            .fold(RBig::ONE, |product, k| product * (x - &nodes[k]) / (&nodes[j] - &nodes[k])),
        Basis::Chebyshev => (0..=j / 2).fold(RBig::ZERO, |sum, k| {
            sum + binomial(j, 2 * k) * power(&(x * x - RBig::ONE), k) * power(x, j - 2 * k)
        }),
        Basis::Bernstein => binomial(last, j) * power(x, j) * power(&(RBig::ONE - x), last - j),
        other => panic!("no reference for {other}"),
    }
}

pub fn values(basis: Basis, nodes: &[RBig]) -> Matrix {
    nodes.iter().map(|x| (0..nodes.len()).map(|j| function(basis, nodes, j, x)).collect()).collect()
}

/// a⁻¹ b.
pub fn solve(a: &Matrix, b: &Matrix) -> Matrix {
    let n = a.len();
    let mut rows: Matrix = a.iter().zip(b).map(|(a, b)| [&a[..], b].concat()).collect();
    for k in 0..n {
        let found = (k..n).find(|&i| !rows[i][k].is_zero()).unwrap();
        rows.swap(k, found);
        let pivot: Vec<_> = rows[k].iter().map(|entry| entry / &rows[k][k]).collect();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(entry, above)| entry - &row[k] * above).collect();
        }
        rows[k] = pivot;
    }
    rows.into_iter().map(|row| row[n..].to_vec()).collect()
}

pub fn transform(from: Basis, to: Basis, nodes: &[RBig]) -> Matrix {
    solve(&values(to, nodes), &values(from, nodes))
}

/// Every pair of bases.
pub fn pairs() -> impl Iterator<Item = (Basis, Basis)> {
    Basis::ALL.iter().flat_map(|&from| Basis::ALL.iter().map(move |&to| (from, to)))
}
