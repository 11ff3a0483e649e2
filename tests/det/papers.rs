//! The worked examples of the five papers, with their intermediate values.

use approx::assert_abs_diff_eq;
use polydet::basis::Nodes;
use polydet::ndarray::{Array2, array, s};
use polydet::{CoeffEx, Coefficient, Grid, Method, Options, Polynomial};

use crate::{backends, matrix};

const COEFFEX: &str =
    "[x^2 + 2*x*y - 1, 8*y^2, y + 1; x^2 - 3, y, x*y + y^2; 7*x^2 + 12*x*y - y, y^2 + 5, 2*x*y]";
const DEGREE_THREE: &str = "[x, x^2, 5; x^3, 7, x; x^2, x^2, x^4]";
const DEGREE_FOUR: &str = "[x^3, x^2, 5, x; x^2, x^3, 7, x; 1, x^2, x^2, x^4; 3*x, 5, 9*x^2, 2]";
const TWO_VARIABLES: &str = "[x + 1, 0, 3*y^2; 1, x, x*y; 0, x^2 + 1, 2*y]";
const THREE_VARIABLES: &str = "[x + 1, x^2*z, 3*y; 7, x^3 + y, x*y; y^2 + y + 1, x, x^2 + 2*y]";
const VARSAMIS: &str = "[-1, 0, x; 5, 1, -1; 2, 3*x*y, 2]";

const DETERMINANTS: [(&str, &str); 7] = [
    (
        COEFFEX,
        "-15 + 5x^2 - 15y + 5x*y - 2x^2*y - 5x^3*y + 3y^2 - 14x*y^2 - 21x^2*y^2 + 2x^3*y^2 - 2y^3 + 27x*y^3 \
         + 5x^2*y^3 + 39x^3*y^3 + y^4 - 8x*y^4 + 149x^2*y^4 - 8y^5 + 94x*y^5",
    ),
    ("[1, 2, 3, 4; 5, 3, 7, 1; 3, 2, 2, 5; 13, 11, 3, 6]", "-599"),
    (DEGREE_THREE, "-x^9 + 13x^5 - x^4 - 35x^2"),
    (DEGREE_FOUR, "-9x^12 + 9x^10 + 26x^8 + 2x^7 - 20x^6 - 18x^5 + 16x^4 - 10x^3 + 14x^2 - 10x"),
    (TWO_VARIABLES, "-x^4*y - x^3*y + 3x^2*y^2 + x^2*y + x*y + 3y^2"),
    (
        THREE_VARIABLES,
        "x^6 + x^5 + 2x^4*y - 7x^4*z + x^3*y^3*z - 3x^3*y^3 + x^3*y^2*z - 3x^3*y^2 + x^3*y*z - x^3*y - 14x^2*y*z \
         + 2x*y^2 + 21x*y - 3y^4 - 3y^3 - y^2",
    ),
    (VARSAMIS, "-2 - 2x - 3x*y + 15x^2*y"),
];

fn exact(text: &str, options: &Options) -> Option<Polynomial> {
    matrix(text).det_with(options).unwrap().polynomial().exact()
}

#[test]
fn every_method_and_backend_gives_the_printed_determinants() {
    for (text, expected) in DETERMINANTS {
        for (&method, backend) in
            Method::ALL.iter().flat_map(|method| backends().map(move |backend| (method, backend)))
        {
            let found = exact(text, &Options::new().method(method).backend(backend));
            assert_eq!(found, Some(expected.parse().unwrap()), "{method}, {backend}, {text}");
        }
    }
}

#[test]
fn every_family_of_nodes_serves_every_method_that_takes_nodes() {
    for nodes in Nodes::families() {
        for method in
            [Method::Lagrange, Method::Vandermonde, Method::Newton, Method::Kronecker, Method::Support]
        {
            let found = exact(VARSAMIS, &Options::new().method(method).nodes([nodes.clone()]));
            assert_eq!(found, Some(DETERMINANTS[6].1.parse().unwrap()), "{method} on {nodes}");
        }
    }
}

#[test]
fn coeffex_has_the_papers_arrays_and_mask() {
    let coeffex = CoeffEx::new(&matrix(COEFFEX));
    let coefficients = coeffex.coefficients().unwrap().mapv(|z| z.re);
    assert_abs_diff_eq!(
        coefficients.slice(s![.., .., 0, 0]),
        array![[-1., 0., 0.], [0., 2., 0.], [1., 0., 0.]]
    );
    assert_abs_diff_eq!(
        coefficients.slice(s![.., .., 2, 0]),
        array![[0., -1., 0.], [0., 12., 0.], [7., 0., 0.]]
    );
    let mask = coeffex.mask().unwrap();
    assert_eq!(mask.view().mapv(u8::from), array![[1, 1, 1], [0, 1, 0], [1, 0, 0]].into_dyn());
    assert_eq!(mask.closure().view().mapv(u8::from), array![[1, 1, 1], [1, 1, 0], [1, 0, 0]].into_dyn());
}

#[test]
fn coeffex_gives_the_papers_matrix_at_5_7() {
    let grid = Grid::new().axis("y", (4..=7).map(f64::from)).axis("x", (1..=20).map(f64::from));
    let tensor = CoeffEx::new(&matrix(COEFFEX)).evaluate(&grid).unwrap();
    assert_eq!(tensor.shape(), [20, 4, 3, 3]);
    assert_abs_diff_eq!(
        tensor.slice(s![4, 3, .., ..]),
        array![[94., 392., 8.], [22., 7., 84.], [588., 54., 70.]]
    );
    let det = &matrix(COEFFEX).det_on_grid(&grid, &Options::new()).unwrap()[[4, 3]];
    assert_abs_diff_eq!(det.to_f64(), 18_354_236.0, epsilon = det.error().to_f64());
}

#[test]
fn degree_bounds_are_the_papers() {
    for (text, expected) in [
        (DEGREE_THREE, &[9][..]),
        (DEGREE_FOUR, &[12]),
        (TWO_VARIABLES, &[4, 2]),
        (THREE_VARIABLES, &[6, 4, 1]),
    ] {
        let bounds = matrix(text).degree_bounds().unwrap();
        assert_eq!((bounds.condensation(), bounds.assignment()), (expected, expected));
    }
    assert_eq!(matrix(VARSAMIS).degree_bounds().unwrap().row_column(), [2, 1]);
    assert_eq!(matrix(DEGREE_FOUR).degree_bounds().unwrap().row_column(), [12]);
}

#[test]
fn the_degree_papers_ten_values_are_found() {
    let grid = Grid::new().axis("x", (-4..=5).map(f64::from));
    let values = matrix(DEGREE_THREE).det_on_grid(&grid, &Options::new()).unwrap();
    for (value, printed) in
        values.iter().zip([248016, 16128, -60, -48, 0, -24, -252, -16920, -249648, -1914000])
    {
        assert_abs_diff_eq!(value.to_f64(), f64::from(printed), epsilon = value.error().to_f64());
    }
}

#[test]
fn varsamis_has_the_papers_f_and_a() {
    let grid = Grid::new().axis("x", [0.0, 1.0, 2.0]).axis("y", [0.0, 1.0]);
    let f = matrix(VARSAMIS).det_on_grid(&grid, &Options::new()).unwrap().map(Coefficient::to_f64);
    assert_abs_diff_eq!(
        f,
        array![[-2., -2.], [-4., 8.], [-6., 48.]].into_dyn(),
        epsilon = 48.0 * 9.0 * f64::EPSILON
    );
    let det = matrix(VARSAMIS)
        .det_with(&Options::new().method(Method::Lagrange).nodes([Nodes::integer()]).raw(true))
        .unwrap();
    assert_eq!(det.report().grid(), [3, 2]);
    let a = Array2::from_shape_fn((3, 2), |(i, j)| det.coefficient(&[i as u32, j as u32]).unwrap().to_f64());
    assert_abs_diff_eq!(a, array![[-2., 0.], [-2., -3.], [0., 15.]], epsilon = 48.0 * 54.0 * f64::EPSILON);
}

#[test]
fn kronecker_has_the_papers_substitutions_and_polynomials() {
    let two = matrix(TWO_VARIABLES).kronecker_substitution().unwrap();
    assert_eq!(two, matrix("[y^3 + 1, 0, 3*y^2; 1, y^3, y^4; 0, y^6 + 1, 2*y]"));
    assert_eq!(two.degree_bounds().unwrap().condensation(), [13]);
    assert_eq!(two.det().unwrap().to_string(), "-y^13 - y^10 + 3*y^8 + y^7 + y^4 + 3*y^2");
    let three = matrix(THREE_VARIABLES).kronecker_substitution().unwrap();
    assert_eq!(three.degree_bounds().unwrap().condensation(), [60]);
    let expected = "z^60 + z^50 + 2z^42 - 7z^41 + z^37 - 3z^36 + z^35 - 3z^34 + z^33 - z^32 - 14z^23 + 2z^14 + 21z^12 - 3z^8 - 3z^6 - z^4";
    assert_eq!(three.det().unwrap().polynomial().exact(), Some(expected.parse().unwrap()));
}
