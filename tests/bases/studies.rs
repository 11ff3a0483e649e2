//! Gauss nodes, Lebesgue constants and fits, against closed forms and exact arithmetic.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use dashu_ratio::RBig;
use polydet::basis::{Basis, ConditionSweep, Expansion, Nodes, Norm, Transform, condition, fit, lebesgue};
use polydet::ndarray::{Array1, ArrayD, array};
use polydet::{Coefficient, ErrorKind, Number};

use crate::fractions::{self, abs, as_nodes, parse};

/// Function j of a basis at x, where Pⱼ(x) = Σ C(j, k) C(j + k, k) ((x − 1)/2)ᵏ.
fn function(basis: Basis, nodes: &[RBig], j: usize, x: &RBig) -> RBig {
    if basis != Basis::Legendre {
        return fractions::function(basis, nodes, j, x);
    }
    let ratio =
        |k: usize| RBig::from((j - k) * (j + k + 1)) / RBig::from(2 * (k + 1).pow(2)) * (x - RBig::ONE);
    (0..j).rfold(RBig::ONE, |sum, k| RBig::ONE + ratio(k) * sum)
}

fn nodes(text: &str) -> Nodes {
    text.parse().unwrap()
}

fn numbers(values: &[RBig]) -> ArrayD<Number> {
    Array1::from_iter(values.iter().map(|value| value.to_string().parse().unwrap())).into_dyn()
}

fn holds(found: &Coefficient, exact: &RBig) -> bool {
    let [value, error] = [found.real(), found.error()].map(|part| RBig::try_from(part.to_f64()).unwrap());
    abs(value - exact) <= error && found.imaginary().abs() <= found.error()
}

#[test]
fn the_legendre_basis_matches_gauss_jordan() {
    for n in [1, 2, 3, 7] {
        let points: Vec<_> = (0..n).map(|k| RBig::from(k * k - 11) / RBig::from(10)).collect();
        let values = |basis| {
            points
                .iter()
                .map(|x| (0..points.len()).map(|j| function(basis, &points, j, x)).collect())
                .collect()
        };
        for (from, to) in
            Basis::EVERY.iter().flat_map(|&other| [(other, Basis::Legendre), (Basis::Legendre, other)])
        {
            let found = Transform::new(from, to, &as_nodes(&points), points.len()).unwrap();
            let exact = numbers(&fractions::solve(&values(to), &values(from)).concat());
            assert!(found.matrix().iter().map(|entry| entry.exact().unwrap()).eq(exact), "{from} to {to}");
        }
        // On 0:2 the point 1.3 is at 0.3 of the basis's own variable.
        let series = Expansion::new(Basis::Legendre, &[nodes("integer on 0:2")], numbers(&points)).unwrap();
        let terms =
            points.iter().enumerate().map(|(j, c)| c * function(Basis::Legendre, &points, j, &parse("0.3")));
        assert!(holds(
            &series.evaluate(&["1.3".parse().unwrap()]).unwrap(),
            &terms.fold(RBig::ZERO, |sum, term| sum + term)
        ));
    }
    // In balls, on Gauss nodes: the first row holds half the weights of the quadrature, 5/9, 8/9 and 5/9.
    let weights = Transform::new(Basis::Lagrange, Basis::Legendre, &Nodes::gauss(), 3).unwrap();
    assert!(
        weights
            .matrix()
            .row(0)
            .iter()
            .zip(["5/18", "4/9", "5/18"])
            .all(|(found, exact)| holds(found, &parse(exact)))
    );
}

#[test]
fn gauss_nodes_are_the_doubles_nearest_to_the_zeros() {
    assert_eq!(Nodes::gauss().points(3).unwrap(), [-(0.6f64.sqrt()), 0.0, 0.6f64.sqrt()].map(Into::into));
    for n in [1, 2, 5, 24] {
        let points = Nodes::gauss().points(n).unwrap();
        assert!(points.is_sorted_by(|a, b| a.re < b.re));
        for x in points.iter().map(|z| z.re).filter(|&x| x != 0.0) {
            let halfway =
                |to: f64| (RBig::try_from(x).unwrap() + RBig::try_from(to).unwrap()) / RBig::from(2);
            let value = |to: f64| function(Basis::Legendre, &[RBig::ZERO], n, &halfway(to));
            assert!(value(x.next_down()) * value(x.next_up()) < RBig::ZERO, "{x} of {n}");
        }
    }
    // The squares of the zeros of Pₙ add up to n(n − 1)/(2n − 1).
    let squares: f64 = Nodes::gauss().points(150).unwrap().iter().map(|z| z.norm_sqr()).sum();
    assert_relative_eq!(squares, 150.0 * 149.0 / 299.0, max_relative = 1e-14);
    // On two nodes V has orthogonal columns, of lengths √2 and √(2/3).
    let two = condition(Basis::Legendre, &nodes("gauss on 3:7"), 2, Norm::Two).unwrap();
    assert_relative_eq!(two.to_f64(), 3f64.sqrt(), max_relative = 1e-12);
}

#[test]
fn lebesgue_constants_match_closed_forms() {
    let constant = |text: &str, n| lebesgue(&nodes(text), n).unwrap().to_f64();
    for n in [1, 2, 3, 10, 101] {
        let cotangents = |n: usize| {
            (0..n).map(|k| 1.0 / ((k as f64 + 0.5) * PI / (2 * n) as f64).tan() / n as f64).sum::<f64>()
        };
        assert_relative_eq!(constant("chebyshev on 0:9", n), cotangents(n), max_relative = 1e-10);
        // Ehlich and Zeller: an even number of Lobatto points has the constant of one Chebyshev point fewer.
        assert_relative_eq!(constant("lobatto", 2 * n), cotangents(2 * n - 1), max_relative = 1e-10);
        assert_relative_eq!(constant("integer", n), constant("equispaced", n), max_relative = 1e-10);
    }
    assert_relative_eq!(constant("equispaced", 3), 1.25, max_relative = 1e-10);
    assert_relative_eq!(constant("unity", 3), 5.0 / 3.0, max_relative = 1e-10);
    // |1 − x| + |x| at x = 3, and 1 + |x| − x² on part of one gap.
    assert_relative_eq!(constant("0,1 on -1:3", 2), 5.0, max_relative = 1e-10);
    assert_relative_eq!(constant("1,0,-1 on 0.1:0.2", 3), 1.16, max_relative = 1e-10);
    assert_eq!(lebesgue(&nodes("0,1i"), 2).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn huge_lebesgue_constants_match_an_exact_search() {
    for list in ["0,1e-300,2e-300,1,1.5", "-3,0.1,1,1.0000000000000000000000001,1e40,7"] {
        let mut points: Vec<_> = list.split(',').map(parse).collect();
        points.sort();
        let lambda = |x: RBig| {
            (0..points.len()).fold(RBig::ZERO, |sum, j| sum + abs(function(Basis::Lagrange, &points, j, &x)))
        };
        let peak = |gap: &[RBig]| {
            let at =
                |share: u32| lambda(&gap[0] + (&gap[1] - &gap[0]) * RBig::from(share) / RBig::from(1 << 18));
            at((0..18)
                .rev()
                .fold(0, |low, bit| low | u32::from(at(low | 1 << bit) > at((low | 1 << bit) - 1)) << bit))
        };
        let found = parse(&lebesgue(&nodes(list), points.len()).unwrap().to_string());
        let ratio = found / points.windows(2).map(peak).max().unwrap();
        assert_relative_eq!(ratio.to_f64().value(), 1.0, max_relative = 1e-9);
    }
}

#[test]
fn a_sweep_names_its_intervals() {
    let sets = ["gauss", "gauss on 0:1", "integer on 0:1", "integer on 0:2"].map(nodes);
    let sweep = ConditionSweep::new(&[Basis::Monomial, Basis::Legendre], &sets, [3], Norm::Two).unwrap();
    let rows = sweep.with_lebesgue().unwrap().rows().to_vec();
    let intervals: Vec<_> =
        rows.iter().map(|row| row.interval().map_or("none".into(), |on| on.to_string())).collect();
    assert_eq!(intervals, ["-1:1", "0:1", "none", "-1:1", "0:1", "0:1", "0:2"]);
    assert!(rows.iter().all(|row| row.lebesgue == Some(lebesgue(&row.nodes, 3).unwrap())));
}

#[test]
fn fits_solve_the_normal_equations() {
    let samples: Vec<_> = (0..8).map(|k| RBig::from(k * k * k * k % 11) / RBig::from(10)).collect();
    // The long nodes are past the exact route.
    for tail in ["0", "1e-3000"] {
        let points: Vec<_> = (0..8).map(|k| RBig::from(k * k - 9) / RBig::from(16) + parse(tail)).collect();
        for &basis in Basis::EVERY.iter().filter(|&&basis| basis != Basis::Lagrange) {
            let column = |j| points.iter().map(|x| function(basis, &points[..3], j, x)).collect::<Vec<_>>();
            let dot = |a: &[RBig], b: &[RBig]| a.iter().zip(b).fold(RBig::ZERO, |sum, (a, b)| sum + a * b);
            let columns = [0, 1, 2].map(column);
            let gram = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
            let exact =
                fractions::solve(&gram, &columns.iter().map(|a| vec![dot(a, &samples)]).collect()).concat();
            let found = fit(&numbers(&samples), &[as_nodes(&points)], &[2], basis).unwrap();
            assert_eq!(found.shape(), [3]);
            assert!(found.iter().zip(&exact).all(|(found, exact)| holds(found, exact)), "{basis}");
            assert!(found.iter().all(|found| found.exact().is_some() == (tail == "0")));
        }
    }
}

#[test]
fn a_fit_on_orthogonal_nodes_drops_the_high_terms() {
    let full = array![[1, -2, 3], [4, 5, -6], [7, 0, 9], [2, 2, 1]];
    let sets = [Nodes::unity(), Nodes::unity()];
    let values =
        Expansion::from_ndarray(Basis::Monomial, &sets, &full).unwrap().convert(Basis::Lagrange).unwrap();
    let samples = values.map(|value| Number::try_from(value.to_complex()).unwrap());
    let found = fit(&samples, &sets, &[2, 1], Basis::Monomial).unwrap();
    assert_eq!(found.shape(), [3, 2]);
    found.indexed_iter().for_each(|(at, c)| {
        assert_abs_diff_eq!((c.to_complex() - f64::from(full[(at[0], at[1])])).norm(), 0.0, epsilon = 1e-13)
    });
    // The best constant is the mean.
    let smoothed =
        fit(&numbers(&["1", "2", "6"].map(parse)), &[Nodes::gauss()], &[0], Basis::Lagrange).unwrap();
    assert!(smoothed.len() == 3 && smoothed.iter().all(|value| holds(value, &RBig::from(3))));
    assert_eq!(fit(&samples, &sets, &[3], Basis::Monomial).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_polynomial_becomes_coordinates() {
    let convert = |text: &str, degrees: &[usize], to| {
        let old = Expansion::from_polynomial(&text.parse().unwrap(), &[Nodes::integer()], degrees)?;
        old.convert(to).map(|new| new.map(Coefficient::to_f64))
    };
    assert_eq!(
        convert("3*x^2*y - y + 4", &[], Basis::Legendre).unwrap(),
        array![[4.0, 0.0], [0.0, 0.0], [0.0, 2.0]].into_dyn()
    );
    assert_eq!(convert("t", &[4], Basis::Bernstein).unwrap(), array![0.0, 0.25, 0.5, 0.75, 1.0].into_dyn());
    assert_eq!(convert("t^3", &[2], Basis::Bernstein).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(convert("t^4000000000", &[], Basis::Bernstein).unwrap_err().kind(), ErrorKind::Limit);
}
