//! Ordinary input at the edges, bad input, limits, and the report.

use std::ops::ControlFlow;

use polydet::basis::Nodes;
use polydet::num_complex::Complex64;
use polydet::{CoeffEx, ErrorKind, Grid, Method, Options, PolyMatrix, Polynomial};

use crate::matrix;
use crate::oracle::text_of;
use crate::random::{Dice, Recipe};

#[test]
fn singular_constant_tiny_and_zero_matrices_are_ordinary() {
    let cases = [
        ("[0]", "0"),
        ("[0, 0; 0, 0]", "0"),
        ("[x, y; 0, 0]", "0"),
        ("[x, 2*x; 3, 6]", "0"),
        ("[x, x, x; x, x, x; x, x, x]", "0"),
        ("[7]", "7"),
        ("[2*x^3 - 1]", "2*x^3 - 1"),
        ("[0, x; 1, y]", "-x"),
        ("[1, x^9; 0, 1]", "1"),
        ("[s, 2i; 2i, s]", "s^2 + 4"),
    ];
    for &method in Method::ALL {
        let options = Options::new().method(method).diagnostics(true);
        for (text, expected) in cases {
            let det = matrix(text).det_with(&options).unwrap();
            assert_eq!(
                (det.to_string().as_str(), det.report().tolerance_met()),
                (expected, true),
                "{method} on {text}"
            );
        }
        assert_eq!(PolyMatrix::identity(0).det_with(&options).unwrap().to_string(), "1");
    }
}

#[test]
fn short_decimals_stay_clean_and_integers_stay_whole() {
    let det =
        matrix("[s - 0.3, -0.06, -0.22; -0.46, s - 0.48, -0.41; -0.14, -0.39, s - 0.64]").det().unwrap();
    assert_eq!(det.to_string(), "s^3 - 1.42*s^2 + 0.4249*s - 0.054654");
    assert_eq!(
        matrix("[10^30 + 1, 1; 1, 10^30 - 1]").det().unwrap().to_string(),
        format!("{}8", "9".repeat(59))
    );
}

#[test]
fn square_roots_and_pi_cancel_exactly() {
    let exact = |matrix: &PolyMatrix| {
        matrix.det_with(&Options::new().method(Method::Exact)).unwrap().polynomial().exact().unwrap()
    };
    assert_eq!(
        exact(&matrix("[s + sqrt(3), sqrt(6); sqrt(1/2), s - sqrt(3)]")),
        "s^2 - 3 - sqrt(3)".parse().unwrap()
    );
    assert_eq!(exact(&matrix("[pi*s, 1; s, 1/pi]")), Polynomial::from(0));
    // Large enough for the grid, where each root takes its two values modulo a prime.
    let recipe = Recipe { variables: 1, degree: 1, terms: 2, decimals: 0, is_complex: true, zeros: 0 };
    let plain = matrix(&text_of(&recipe.rows(&mut Dice::new(3), 12, 12)));
    let factor: Polynomial = "sqrt(2) + sqrt(5)/pi".parse().unwrap();
    assert_eq!(exact(&(&factor * &plain)), factor.pow(12) * exact(&plain));
}

#[test]
fn a_method_that_has_lost_its_digits_says_so() {
    let wilkinson = PolyMatrix::from_fn(25, 25, |i, j| {
        if i == j { Polynomial::variable("s") * 3 + (i as i32 + 1) } else { 0.into() }
    });
    let options = Options::new().method(Method::Lagrange).nodes([Nodes::integer()]).diagnostics(true);
    let det = wilkinson.det_with(&options).unwrap();
    let report = det.report();
    assert!(!report.tolerance_met() && report.warning().unwrap().contains("lost"));
    assert!(
        report.conditions()[0].log10() > 40.0
            && report.pivot_growth().is_some()
            && report.lu_condition().is_some()
    );
    let good = wilkinson.det_with(&Options::new().diagnostics(true)).unwrap();
    assert!(
        good.report().residual().unwrap() < 25.0 * 25.0 * f64::EPSILON && good.report().digits().is_none()
    );
}

#[test]
fn bad_input_names_its_cause() {
    let fault = |text: &str, options: Options| matrix(text).det_with(&options).map(|_| ()).unwrap_err();
    let lagrange = Options::new().method(Method::Lagrange);
    for (error, cause) in [
        (fault("[1, 2, 3; 4, 5, 6]", Options::new()), "2×3"),
        (fault("[x]", Options::new().tolerance(f64::NAN)), "tolerance"),
        (fault("[x]", Options::new().nodes([Nodes::integer()])), "auto"),
        (fault("[x]", Options::new().method(Method::Fourier).nodes([Nodes::integer()])), "unity"),
        (fault("[x*y*z]", lagrange.clone().nodes([Nodes::integer(), Nodes::leja()])), "2 sets"),
        (fault("[x^5]", lagrange.nodes([Nodes::list([0, 1]).unwrap()])), "6"),
    ] {
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_grid_that_is_too_large_is_refused() {
    let huge = matrix("[(1 + x^5000)*(1 + y^5000)*(1 + z^5000)]");
    for &method in Method::ALL.iter().filter(|method| !matches!(method, Method::Auto | Method::Exact)) {
        assert_eq!(
            huge.det_with(&Options::new().method(method)).unwrap_err().kind(),
            ErrorKind::Limit,
            "{method}"
        );
    }
    assert_eq!(huge.det().unwrap().terms().len(), 8);
    assert_eq!(matrix("[x^4000000000, 0; 0, x^4000000000]").det().unwrap_err().kind(), ErrorKind::Limit);
    let grid = ["x", "y", "z"].iter().fold(Grid::new(), |grid, name| grid.axis(name, vec![1.0; 5000]));
    assert_eq!(CoeffEx::new(&huge).evaluate(&grid).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_callback_cancels_every_route() {
    let recipe = Recipe { variables: 2, degree: 2, terms: 5, decimals: 0, is_complex: false, zeros: 0 };
    let dense = matrix(&text_of(&recipe.rows(&mut Dice::new(1), 9, 9)));
    let cancelling = Options::new().progress(|progress| {
        if progress.fraction() > 0.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    for (matrix, method) in
        [(&dense, Method::Auto), (&dense, Method::Fourier), (&matrix("[a, b; c, d]"), Method::Auto)]
    {
        assert_eq!(
            matrix.det_with(&cancelling.clone().method(method)).unwrap_err().kind(),
            ErrorKind::Cancelled
        );
    }
}

#[test]
fn a_pass_reports_its_progress_from_nothing_to_all() {
    let recipe = Recipe { variables: 2, degree: 2, terms: 5, decimals: 0, is_complex: false, zeros: 0 };
    let mut rows = recipe.rows(&mut Dice::new(1), 12, 12);
    let dense = matrix(&text_of(&rows));
    rows[5..].iter_mut().for_each(|row| row[..5].fill(Default::default()));
    for matrix in [dense, matrix(&text_of(&rows))] {
        let (sender, reports) = std::sync::mpsc::channel();
        let options = Options::new().method(Method::Fourier).progress(move |progress| {
            sender.send(progress.fraction()).unwrap();
            ControlFlow::Continue(())
        });
        matrix.det_with(&options).unwrap();
        let fractions: Vec<f64> = reports.try_iter().collect();
        assert!(fractions.len() > 2 && fractions.is_sorted(), "{fractions:?}");
        assert_eq!((fractions[0], fractions[fractions.len() - 1]), (0.0, 1.0));
    }
}

#[test]
fn normal_rank_sees_through_the_variables() {
    for (text, rank) in [
        ("[s, 1, k; s^2, s, k*s]", 1),
        ("[0, 0]", 0),
        ("[s, 1; 1, s]", 2),
        ("[sqrt(2), 2; 1, sqrt(2)]", 1),
        ("[0, s; 0, 1; 1, 0]", 2),
    ] {
        assert_eq!(matrix(text).normal_rank().unwrap(), rank, "{text}");
    }
}

#[test]
fn evaluation_matches_exact_substitution() {
    for seed in 0..20 {
        let mut dice = Dice::new(seed);
        let recipe = Recipe {
            variables: 3,
            degree: 2,
            terms: 1 + dice.below(20),
            decimals: 0,
            is_complex: seed % 2 == 0,
            zeros: 1,
        };
        let matrix = matrix(&text_of(&recipe.rows(&mut dice, 3, 5)));
        let mut draw = |_| {
            (0..1 + dice.below(6))
                .map(|_| Complex64::new(dice.within(4) as f64, dice.within(4) as f64))
                .collect()
        };
        let nodes: Vec<Vec<Complex64>> = matrix.variables().iter().map(&mut draw).collect();
        let grid = matrix
            .variables()
            .iter()
            .zip(&nodes)
            .fold(Grid::new(), |grid, (name, values)| grid.axis(name, values.clone()));
        for (index, value) in CoeffEx::new(&matrix).evaluate_complex(&grid).unwrap().indexed_iter() {
            let fix = |entry: Polynomial, axis: usize| {
                entry
                    .substitute(&matrix.variables()[axis], &nodes[axis][index[axis]].try_into().unwrap())
                    .unwrap()
            };
            let exact = (0..3).fold(matrix[(index[3], index[4])].clone(), fix).as_constant().unwrap();
            assert_eq!(*value, exact.to_complex());
        }
    }
}
