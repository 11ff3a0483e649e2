//! What a report shows, and bounds where the triangular factors strain single precision.

use polydet::basis::Nodes;
use polydet::{Grid, Method, Options, PolyMatrix, Polynomial};

use crate::random::Dice;
use crate::{backends, matrix};

#[test]
fn the_report_gives_its_arithmetic_nodes_radii_and_tolerance() {
    let small = matrix("[x^2, y; 2, x*y]");
    let exact = small.det().unwrap().report().clone();
    assert!(!exact.is_floating_point() && exact.nodes().is_empty() && exact.radii_log2().is_empty());
    assert_eq!(exact.tolerance(), 1e-10);

    let by_circles = Options::new().backend(polydet::Backend::Nalgebra).tolerance(1e-6);
    let circles = small.det_with(&by_circles).unwrap().report().clone();
    assert!(circles.is_floating_point() && circles.nodes() == [Nodes::unity(), Nodes::unity()]);
    assert_eq!((circles.tolerance(), &circles.radii_log2()[0][..]), (1e-6, &[0, 0][..]));
}

#[test]
fn an_interval_places_the_nodes_whichever_is_given_first() {
    let (small, interval) = (matrix("[x^2, 1; 2, x]"), "0:3".parse::<polydet::basis::Interval>().unwrap());
    let placed = Options::new().interval(interval.clone());
    assert!(small.det_with(&placed).is_err());
    for (nodes, expected) in [(None, Nodes::chebyshev()), (Some(Nodes::leja()), Nodes::leja())] {
        let det = small.det_with(&placed.clone().method(Method::Newton).nodes(nodes)).unwrap();
        assert_eq!(det.to_string(), "x^3 - 2");
        assert_eq!(det.report().nodes(), [expected.on(interval.clone())]);
    }
}

/// A = LU, where L⁻¹ grows as 1.9ⁿ and one pivot is 10⁻ᵏ beside a row of ordinary size. So the
/// inverses pass from easy to beyond the digits, and then the range, of singles and of doubles.
#[test]
fn bounds_hold_where_the_triangular_inverses_are_huge() {
    let number = |text: String| text.parse::<Polynomial>().unwrap();
    for (n, k) in [3, 8, 17, 26].into_iter().flat_map(|n| [0, 3, 5, 7, 11, 14, 20, 40].map(|k| (n, k))) {
        let (mut dice, tiny) = (Dice::new((n + k) as u64), k % (n - 1));
        let lower =
            PolyMatrix::from_fn(
                n,
                n,
                |i, j| if i > j { number("-0.9".into()) } else { i32::from(i == j).into() },
            );
        let upper = PolyMatrix::from_fn(n, n, |i, j| match (i < j, i == j) {
            (true, _) => number(format!("{}/7", dice.within(7))),
            (_, true) if i == tiny => number(format!("1e-{k}")),
            (_, is_diagonal) => i32::from(is_diagonal).into(),
        });
        let (product, exact) = (lower * upper, format!("1e-{k}").parse::<f64>().unwrap());
        for (backend, method) in backends().flat_map(|b| [(b, Method::Auto), (b, Method::Fourier)]) {
            let options = Options::new().backend(backend).method(method);
            let values = product.det_on_grid(&Grid::<f64>::new(), &options).unwrap();
            let value = values.first().unwrap();
            let (error, bound) = ((value.to_f64() - exact).abs(), value.error().to_f64());
            assert!(error <= bound, "{backend}, {method}, n = {n}, k = {k}: {error:e} > {bound:e}");
            assert!(k > 0 || n > 8 || bound < 1e-8, "{backend}, {method}, n = {n}: {bound:e}");
        }
    }
}
