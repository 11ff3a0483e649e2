//! The planner's choices, tested without running them, and the structure that it finds.

use polydet::{ErrorKind, Method, Number, Options, Plan, PolyMatrix, Polynomial};

use crate::matrix;
use crate::oracle::text_of;
use crate::random::{Dice, Recipe};

fn plan(matrix: &PolyMatrix) -> Plan {
    matrix.plan(&Options::new()).unwrap()
}

fn symbols(n: usize) -> PolyMatrix {
    PolyMatrix::from_fn(n, n, |i, j| Polynomial::variable(&format!("a{i}_{j}")))
}

fn integers(seed: u64, rows: usize, columns: usize) -> PolyMatrix {
    let mut dice = Dice::new(seed);
    PolyMatrix::from_fn(rows, columns, |_, _| (dice.within(500) * 2 + 1).into())
}

fn variable(name: &str) -> Polynomial {
    name.parse().unwrap()
}

/// The determinant at a point is that of the matrix at that point.
fn assert_holds_at_a_point(matrix: &PolyMatrix) {
    let (mut det, mut fixed) = (matrix.det().unwrap().polynomial().exact().unwrap(), matrix.clone());
    for (name, value) in matrix.variables().iter().zip((2..).map(|k: i64| k.pow(3) % 101 + 2)) {
        (det, fixed) = (
            det.substitute(name, &Number::from(value)).unwrap(),
            fixed.substitute(name, &Number::from(value)).unwrap(),
        );
    }
    assert!(!det.is_zero());
    assert_eq!(
        Some(det),
        fixed.det_with(&Options::new().method(Method::Exact)).unwrap().polynomial().exact()
    );
}

#[test]
fn each_kind_of_matrix_takes_its_route() {
    let pencil = variable("s") * PolyMatrix::identity(30) - integers(1, 30, 30);
    let quadratic =
        variable("s^2") * integers(2, 20, 20) + variable("s") * integers(3, 20, 20) + integers(4, 20, 20);
    for (matrix, route) in [(pencil, "pencil"), (quadratic, "pencil"), (symbols(6), "minors")] {
        assert_eq!(plan(&matrix).route(), route);
        assert_holds_at_a_point(&matrix);
    }
    assert_eq!(plan(&matrix("[x, 1; 0, 0]")).route(), "structure");
}

#[test]
fn long_decimals_stay_in_floating_point_where_that_is_cheaper() {
    let long = |n: usize, decimals: usize| {
        let recipe = Recipe { variables: 1, degree: 2, terms: 9, decimals, is_complex: false, zeros: 0 };
        matrix(&text_of(&recipe.rows(&mut Dice::new(1), n, n)))
    };
    for (matrix, options) in [(long(5, 400), Options::new()), (long(12, 60), Options::new().tolerance(1e-8))]
    {
        let route = matrix.plan(&options).unwrap().route().to_owned();
        assert!(["circles", "spectrum"].contains(&&*route), "{route}");
        assert_eq!(matrix.det_with(&options).unwrap().report().plan().route(), route);
    }
    assert!(
        ["grid", "pencil"].contains(&long(12, 60).plan(&Options::new().tolerance(1e-20)).unwrap().route())
    );
}

/// sI − A, where A has entries of 50 bits or more if it is `computed`, and of three digits if not.
fn state_matrix(n: usize, computed: bool) -> PolyMatrix {
    let mut dice = Dice::new(7);
    let a = PolyMatrix::from_fn(n, n, |_, _| {
        let short = (2 * dice.within(400) + 1) as f64 / 1000.0;
        Number::try_from(if computed { short.sin() } else { short }).unwrap().into()
    });
    variable("s") * PolyMatrix::identity(n) - a
}

#[test]
fn only_large_computed_models_are_reduced_in_doubles() {
    let large = state_matrix(150, true);
    assert_eq!(plan(&large).route(), "spectrum");
    for options in [Options::new().method(Method::Exact), Options::new().tolerance(1e-20)] {
        assert_eq!(large.plan(&options).unwrap().route(), "pencil");
    }
    assert_eq!(plan(&state_matrix(12, true)).route(), "pencil");
    assert_eq!(plan(&state_matrix(100, false)).route(), "pencil");
}

#[test]
fn the_grid_has_only_the_monomials_that_can_occur() {
    let term = |monomial: &str, seed: u64| variable(monomial) * integers(seed, 14, 14);
    let low_rank =
        |name: &str, seed: u64| variable(name) * (integers(seed, 14, 1) * integers(seed + 1, 1, 14));
    for (matrix, terms) in [
        // A monomial factor and a stride; total degree; homogeneity; parameters of rank one.
        (term("x^1003", 1) + term("x^3", 2), 15.0),
        (term("x", 1) + term("y", 2) + term("1", 3), 120.0),
        (term("x", 1) + term("y", 2) + term("z", 3), 120.0),
        (term("s", 1) + term("1", 2) + low_rank("a", 3) + low_rank("b", 5) + low_rank("c", 7), 108.0),
        // Two huge powers of one variable.
        (term("x^100000", 1) + term("x", 2) + term("1", 3), 120.0),
    ] {
        assert_eq!(plan(&matrix).most_terms(), terms, "{}", plan(&matrix));
        assert_eq!(matrix.det().unwrap().terms().len() as f64, terms);
        if matrix[(0, 0)].degree("x") < 2000 {
            assert_holds_at_a_point(&matrix);
        }
    }
}

#[test]
fn blocks_are_found_in_any_order() {
    let dense = integers(1, 12, 12);
    let entry = |i: usize, j: usize| {
        if i / 4 > j / 4 {
            0.into()
        } else {
            &dense[(i, j)] + variable(&format!("k{}", i / 4)) * (i * j % 5) as i32
        }
    };
    let shuffled = PolyMatrix::from_fn(12, 12, |i, j| entry(i * 5 % 12, (j * 7 + 1) % 12));
    assert!(plan(&shuffled).steps().starts_with("3 irreducible blocks"));
    assert_holds_at_a_point(&shuffled);
}

#[test]
fn forty_nine_symbols_give_every_permutation() {
    let det = symbols(7).det().unwrap();
    assert_eq!(det.terms().len(), 5040);
    assert_eq!(det.terms().map(|term| term.coefficient().to_f64()).sum::<f64>(), 0.0);
}

#[test]
fn an_answer_that_cannot_fit_is_refused_with_its_size() {
    let poles = PolyMatrix::from_fn(30, 30, |i, j| variable(&format!("s + a{i}")) * i32::from(i == j));
    for (matrix, size) in [(symbols(30), "2.7e32"), (symbols(12), "4.8e8"), (poles, "1.1e9")] {
        let error = matrix.det().unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(size), "{error}");
    }
}

/// One more row never costs a great deal more, whichever routes the two sizes take.
#[test]
fn the_estimated_cost_has_no_cliff() {
    let at = |n: usize| {
        plan(&(variable("x") * integers(1, n, n) + variable("y^2") * integers(2, n, n) + integers(3, n, n)))
    };
    let plans: Vec<Plan> = (2..24).map(at).collect();
    assert!(plans[0].route() == "minors" && ["grid", "pencil"].contains(&plans[21].route()));
    let seconds: Vec<f64> = plans.iter().map(Plan::estimated_seconds).collect();
    assert!(seconds.windows(2).all(|pair| pair[1] < 6.0 * pair[0]), "{seconds:?}");
}
