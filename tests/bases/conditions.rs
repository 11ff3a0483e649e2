//! Condition numbers against exact arithmetic and known values.

use approx::assert_relative_eq;
use dashu_ratio::RBig;
use polydet::basis::{Basis, ConditionSweep, Nodes, Norm, Transform, condition};
use polydet::{ErrorKind, Wide};

use crate::fractions::{self, Matrix, abs, as_nodes};

fn row_sum(matrix: &Matrix) -> RBig {
    matrix
        .iter()
        .map(|row| row.iter().cloned().fold(RBig::ZERO, |sum, entry| sum + abs(entry)))
        .max()
        .unwrap()
}

fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix.len()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

fn assert_close(found: Wide, exact: RBig) {
    let ratio = fractions::parse(&found.to_string()) / exact;
    assert_relative_eq!(ratio.to_f64().value(), 1.0, max_relative = 1e-8);
}

#[test]
fn one_and_infinity_norms_match_exact_arithmetic() {
    let list = |text: &str| text.split(',').map(fractions::parse).collect::<Vec<_>>();
    let (close, far) =
        (list("1,1.0000000000000000000000000000000000000000000000000001,0,1/3"), list("1e-200,3,1e200"));
    let cases = [
        (Nodes::integer(), (0..22).map(RBig::from).collect()),
        (Nodes::equispaced(), (0..17).map(|k| RBig::from(k - 8) / RBig::from(8)).collect()),
        (as_nodes(&close), close),
        (as_nodes(&far), far),
    ];
    for (nodes, points) in &cases {
        for &basis in Basis::ALL {
            let v = fractions::values(basis, points);
            let inverse = fractions::transform(Basis::Lagrange, basis, points);
            let found = |norm| condition(basis, nodes, points.len(), norm).unwrap();
            assert_close(found(Norm::Infinity), row_sum(&v) * row_sum(&inverse));
            assert_close(found(Norm::One), row_sum(&transposed(&v)) * row_sum(&transposed(&inverse)));
        }
    }
}

#[test]
fn two_norms_match_known_values() {
    let two = |basis, nodes: Nodes, points| condition(basis, &nodes, points, Norm::Two).unwrap().to_f64();
    assert_relative_eq!(two(Basis::Monomial, Nodes::integer(), 27), 1.2726e44, max_relative = 1e-4);
    assert_relative_eq!(two(Basis::Monomial, Nodes::equispaced(), 44), 1.1609e20, max_relative = 1e-4);
    for n in [2, 9, 60] {
        // Discrete orthogonality: VᵀV = diag(n, n/2, …, n/2).
        assert_relative_eq!(two(Basis::Chebyshev, Nodes::chebyshev(), n), 2f64.sqrt(), max_relative = 1e-8);
    }
    // The closed form for roots of unity agrees with the computation on the same nodes as a list.
    let sixth: Nodes = "1,(1+sqrt(-3))/2,(-1+sqrt(-3))/2,-1,(-1-sqrt(-3))/2,(1-sqrt(-3))/2".parse().unwrap();
    for &norm in Norm::ALL {
        let [family, list] =
            [&Nodes::unity(), &sixth].map(|nodes| condition(Basis::Monomial, nodes, 6, norm).unwrap());
        assert_relative_eq!(family.to_f64(), list.to_f64(), max_relative = 1e-8);
    }
}

#[test]
fn a_transform_has_the_condition_of_its_own_matrix() {
    let points: Vec<_> = (0..12).map(RBig::from).collect();
    for (from, to) in fractions::pairs() {
        let found =
            Transform::new(from, to, &Nodes::integer(), 12).unwrap().condition(Norm::Infinity).unwrap();
        assert_close(
            found,
            row_sum(&fractions::transform(from, to, &points))
                * row_sum(&fractions::transform(to, from, &points)),
        );
    }
}

#[test]
fn one_point_has_condition_one_and_huge_sweeps_are_refused() {
    let sweep = ConditionSweep::new(Basis::ALL, &Nodes::families(), [1], Norm::Two).unwrap();
    assert!(sweep.rows().iter().all(|row| row.condition == Wide::ONE));
    for last in [1000, usize::MAX] {
        let refused = ConditionSweep::new(Basis::ALL, &Nodes::families(), 1..=last, Norm::Two).unwrap_err();
        assert_eq!(refused.kind(), ErrorKind::Limit);
    }
}
