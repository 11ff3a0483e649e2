//! The Varsamis paper: Examples 1 and 2, Theorem 1 and Table 1.

use approx::assert_abs_diff_eq;
use polydet::basis::{Basis, Expansion, Nodes, varsamis};
use polydet::ndarray::{Array1, Array2, array};

fn f() -> Array2<f64> {
    array![[-2.0, -2.0], [-4.0, 8.0], [-6.0, 48.0]]
}

fn a() -> Array2<f64> {
    array![[-2.0, 0.0], [-2.0, -3.0], [0.0, 15.0]]
}

/// The matrices for x and for y.
fn both(matrix: fn(&Nodes, usize) -> polydet::Result<Array2<f64>>, nodes: &[Nodes; 2]) -> [Array2<f64>; 2] {
    [matrix(&nodes[0], 3).unwrap(), matrix(&nodes[1], 2).unwrap()]
}

fn kronecker([x, y]: &[Array2<f64>; 2]) -> Array2<f64> {
    varsamis::kronecker(&[x.view(), y.view()])
}

const INTEGERS: [Nodes; 2] = [Nodes::integer(), Nodes::integer()];

#[test]
fn the_examples_come_out_exactly() {
    let [vx, vy] = both(varsamis::v, &INTEGERS);
    assert_eq!(vx, array![[1.0, 0.0, 0.0], [1.0, 1.0, 1.0], [1.0, 2.0, 4.0]]);
    assert_eq!(vy, array![[1.0, 0.0], [1.0, 1.0]]);
    let [tx, ty] = both(varsamis::t, &INTEGERS);
    assert_eq!(tx, array![[1.0, -1.5, 0.5], [0.0, 2.0, -1.0], [0.0, -0.5, 0.5]]);
    assert_eq!(ty, array![[1.0, -1.0], [0.0, 1.0]]);
    assert_eq!(tx.t().dot(&vx), Array2::<f64>::eye(3));
    assert_eq!(tx.t().dot(&f()).dot(&ty), a());
    assert_eq!(varsamis::along_axes(&[tx.t(), ty.t()], &f()).unwrap(), a());
    assert!(varsamis::along_axes(&[ty.t(), tx.t()], &f()).is_err());
}

#[test]
fn l_holds_the_homogeneous_products() {
    let nodes = Nodes::list([2, 3, 5, 7]).unwrap();
    let l = array![[1.0, 0.0, 0.0, 0.0], [2.0, 1.0, 0.0, 0.0], [4.0, 5.0, 1.0, 0.0], [8.0, 19.0, 10.0, 1.0]];
    let n = array![[1.0, 1.0, 1.0, 1.0], [0.0, 1.0, 3.0, 5.0], [0.0, 0.0, 6.0, 20.0], [0.0, 0.0, 0.0, 40.0]];
    assert_eq!(varsamis::l(&nodes, 4).unwrap(), l);
    assert_eq!(varsamis::n(&nodes, 4).unwrap(), n);
}

#[test]
fn theorem_1_is_the_standard_lu_decomposition() {
    for nodes in [INTEGERS, [Nodes::chebyshev(), "0.3,-2".parse().unwrap()]] {
        let [v, l, n] =
            [varsamis::v, varsamis::l, varsamis::n].map(|matrix| kronecker(&both(matrix, &nodes)));
        assert_abs_diff_eq!(l.dot(&n), v.t(), epsilon = 6.0 * 4.0 * f64::EPSILON);
        assert!(l.diag().iter().all(|&entry| entry == 1.0));
        assert!(l.indexed_iter().all(|((i, j), &entry)| j <= i || (entry == 0.0 && n[(j, i)] == 0.0)));
    }
}

#[test]
fn table_1_transforms_the_bases() {
    // Nodes 1, 3, 5 and −1, 1, and the point (7, 4): every number is a short binary fraction.
    let nodes = [Nodes::list([1, 3, 5]).unwrap(), Nodes::list([-1, 1]).unwrap()];
    let product = |x: [f64; 3], y: [f64; 2]| y.iter().flat_map(|y| x.map(|x| x * y)).collect::<Array1<f64>>();
    let monomials = product([1.0, 7.0, 49.0], [1.0, 4.0]);
    let newton = product([1.0, 6.0, 24.0], [1.0, 5.0]);
    let lagrange = product([1.0, -3.0, 3.0], [-1.5, 2.5]);
    assert_eq!(kronecker(&both(varsamis::v, &nodes)).t().dot(&lagrange), monomials);
    assert_eq!(kronecker(&both(varsamis::n, &nodes)).dot(&lagrange), newton);
    assert_eq!(kronecker(&both(varsamis::l, &nodes)).dot(&newton), monomials);
    assert_eq!(kronecker(&both(varsamis::t, &nodes)).dot(&monomials), lagrange);
}

#[test]
fn table_1_transforms_the_coefficients() {
    let d = varsamis::divided_differences(&INTEGERS, &f()).unwrap();
    assert_eq!(d, array![[-2.0, 0.0], [-2.0, 12.0], [0.0, 15.0]]);
    let [v, n, l] = [varsamis::v, varsamis::n, varsamis::l].map(|matrix| both(matrix, &INTEGERS));
    assert_eq!(v[0].dot(&a()).dot(&v[1].t()), f());
    assert_eq!(n[0].t().dot(&d).dot(&n[1]), f());
    assert_eq!(l[0].t().dot(&a()).dot(&l[1]), d);
    // Equations 6 and 10.
    assert_eq!(kronecker(&v).dot(&varsamis::vec(&a())), varsamis::vec(&f()));
    assert_eq!(kronecker(&n).t().dot(&varsamis::vec(&d)), varsamis::vec(&f()));
}

#[test]
fn divided_differences_are_the_newton_coordinates() {
    let nodes = ["0.5,-1,2,4".parse().unwrap(), Nodes::leja()];
    let values = Array2::from_shape_fn((4, 5), |(i, j)| ((7 * i + 3 * j * j) % 11) as f64);
    let converted = Expansion::from_ndarray(Basis::Lagrange, &nodes, &values).unwrap().convert(Basis::Newton);
    let table = varsamis::divided_differences(&nodes, &values).unwrap().into_dyn();
    assert_abs_diff_eq!(table, converted.unwrap().map(|c| c.to_f64()), epsilon = 20.0 * 100.0 * f64::EPSILON);
}
