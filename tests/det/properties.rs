//! Results and bounds against the oracle, on seeded hard matrices.

use dashu_ratio::RBig;
use polydet::basis::Nodes;
use polydet::{Backend, ErrorKind, Method, Options, PolyMatrix, Polynomial};
use rayon::prelude::*;

use crate::oracle::{determinant, json_of, judge, ten_to, text_of};
use crate::random::{Dice, Recipe, hard_matrix};
use crate::{backends, matrix};

const NAMED: [Method; 6] = [
    Method::Fourier,
    Method::Lagrange,
    Method::Vandermonde,
    Method::Newton,
    Method::Kronecker,
    Method::Support,
];

/// What one case showed: the raw method with its ratios of bound to error, and whether circles ran.
struct Findings {
    method: Method,
    ratios: Vec<f64>,
    used_circles: bool,
}

fn check_case(seed: u64) -> Findings {
    let mut dice = Dice::new(seed);
    let rows = hard_matrix(&mut dice);
    let (text, truth) = (text_of(&rows), determinant(&rows));
    let matrix = matrix(&text);
    let backend = dice.pick(&backends().collect::<Vec<_>>());
    let run = |options: Options, digits: i64, must_meet: bool| {
        let fail = |fault: String| -> ! { panic!("seed {seed}, {options:?}: {fault}\n{text}") };
        let det = match matrix.det_with(&options) {
            Err(error) if error.kind() == ErrorKind::Limit && !must_meet => return (Vec::new(), false),
            result => result.unwrap_or_else(|error| fail(error.to_string())),
        };
        if must_meet && !det.report().tolerance_met() {
            fail("the tolerance is not met".into());
        }
        (
            judge(&det, &truth, &ten_to(-digits)).unwrap_or_else(|fault| fail(fault)),
            det.report().plan().route() == "circles",
        )
    };
    run(Options::new(), 10, true);
    run(Options::new().method(Method::Exact).backend(backend), 10, true);
    // Naming another library's LU sends the automatic method through floating point.
    let digits = dice.pick(&[3, 6, 10, 12]);
    let used_circles =
        run(Options::new().backend(Backend::Nalgebra).tolerance(10f64.powi(-digits as i32)), digits, true).1;

    let method = dice.pick(&NAMED);
    let is_small =
        matrix.degree_bounds().unwrap().assignment().iter().map(|degree| degree + 1).product::<u64>() < 100;
    let method = if is_small || !matches!(method, Method::Support | Method::Kronecker) {
        method
    } else {
        Method::Fourier
    };
    let nodes = (method != Method::Fourier && dice.below(2) == 0).then(|| dice.pick(&Nodes::families()));
    let named = Options::new().method(method).nodes(nodes).backend(backend);
    run(named.clone(), 10, false);
    Findings { method, ratios: run(named.raw(true), 10, false).0, used_circles }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// `POLYDET_CASES=100000 cargo test --release --test det hard -- --nocapture` is the long run.
#[test]
fn bounds_hold_on_hard_matrices() {
    let cases = std::env::var("POLYDET_CASES").map_or(300, |count| count.parse().unwrap());
    let findings: Vec<Findings> = (0..cases).into_par_iter().map(check_case).collect();
    for method in NAMED {
        let ratios: Vec<f64> = findings
            .iter()
            .filter(|case| case.method == method)
            .flat_map(|case| case.ratios.clone())
            .collect();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        let by_case = findings
            .iter()
            .filter(|case| case.method == method && !case.ratios.is_empty())
            .map(|case| median(case.ratios.clone()));
        println!(
            "{method}: bound over error is {:.0} in the median case, {:.0} for the median term, and {least:.2} at least",
            median(by_case.collect()),
            median(ratios)
        );
    }
    let circles = findings.iter().filter(|case| case.used_circles).count();
    println!("circles met the tolerance in {circles} of {cases} cases");
    assert!(4 * circles > findings.len());
}

fn assert_fourier_encloses(matrix: &PolyMatrix, truth: &Polynomial, seed: u64) {
    for backend in backends() {
        let det =
            matrix.det_with(&Options::new().method(Method::Fourier).backend(backend).raw(true)).unwrap();
        let largest = truth.terms().map(|term| term.1.to_complex().norm()).fold(0.0, f64::max);
        for (powers, value) in truth.terms() {
            let found = det.coefficient(&powers).unwrap();
            assert!(
                (found.to_complex() - value.to_complex()).norm() <= found.error().to_f64(),
                "{backend} on seed {seed}"
            );
            assert!(found.error().to_f64() < 1e-6 * largest, "{backend} on seed {seed}");
        }
    }
}

/// det AB = det A · det B reaches the panels and sparse steps of large matrices.
#[test]
fn determinants_multiply_on_large_matrices() {
    for (seed, n, zeros, decimals) in
        [(1, 9, 0, 16), (2, 18, 0, 0), (3, 35, 0, 0), (4, 41, 9, 2), (5, 17, 3, 1)]
    {
        let mut dice = Dice::new(seed);
        let recipe = Recipe { variables: 1, degree: 1, terms: 2, decimals, is_complex: seed == 5, zeros };
        let mut draw =
            |recipe: Recipe| matrix(&text_of(&recipe.rows(&mut dice, n, n))) + PolyMatrix::identity(n);
        let (a, b) = (draw(recipe), draw(Recipe { variables: 0, ..recipe }));
        let exact = |matrix: &PolyMatrix| {
            matrix.det_with(&Options::new().method(Method::Exact)).unwrap().polynomial().exact().unwrap()
        };
        let (product, truth) = (&a * &b, exact(&a) * exact(&b));
        assert_eq!(exact(&product), truth);
        assert_fourier_encloses(&product, &truth, seed);
    }
}

/// Up to four points take the four-lane kernel on every processor, and more take the widest.
#[test]
fn bounds_hold_for_every_width_and_order() {
    for (seed, n) in (0..).zip([7, 10, 13, 16, 19, 27, 34, 74]) {
        for degree in [2, 8] {
            let mut dice = Dice::new(seed);
            let recipe =
                Recipe { variables: 0, degree, terms: 1, decimals: 0, is_complex: seed % 3 == 2, zeros: 0 };
            let mut rows = recipe.rows(&mut dice, n, n);
            rows[dice.below(n)] = Recipe { variables: 1, terms: 6, ..recipe }.rows(&mut dice, 1, n).remove(0);
            let matrix = matrix(&text_of(&rows));
            let exact = matrix.det_with(&Options::new().method(Method::Exact)).unwrap();
            assert_fourier_encloses(&matrix, &exact.polynomial().exact().unwrap(), seed);
        }
    }
}

#[test]
fn huge_sparse_powers_and_mid_sized_grids_match_the_oracle() {
    for seed in 0..12 {
        let mut dice = Dice::new(seed);
        let recipe =
            Recipe { variables: 2, degree: 1, terms: 3, decimals: 0, is_complex: seed % 4 == 3, zeros: 1 };
        let mut rows = recipe.rows(&mut dice, 8, 8);
        let high = dice.pick(&[1, 40, 100_000]);
        for entry in rows.iter_mut().flatten() {
            let spread = |(powers, value): ([u32; 4], (RBig, RBig))| {
                (
                    if seed % 2 == 0 {
                        [powers[0] + high * powers[1], 0, 0, 0]
                    } else {
                        [powers[0], high * powers[1], 0, 0]
                    },
                    value,
                )
            };
            std::mem::take(&mut entry.0)
                .into_iter()
                .map(spread)
                .for_each(|(powers, (re, im))| entry.add_term(powers, re, im));
        }
        let det = matrix(&text_of(&rows)).det().unwrap();
        assert!(det.report().tolerance_met());
        judge(&det, &determinant(&rows), &ten_to(-10)).unwrap();
    }
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let recipe = Recipe { variables: 2, degree: 2, terms: 6, decimals: 16, is_complex: false, zeros: 0 };
    let matrix = matrix(&text_of(&recipe.rows(&mut Dice::new(7), 10, 10)));
    for options in
        [Options::new(), Options::new().tolerance(1e-3), Options::new().method(Method::Fourier).raw(true)]
    {
        let on = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut json =
                json_of(&pool.install(|| matrix.det_with(&options.clone().diagnostics(true))).unwrap());
            json["report"]["seconds"].take();
            json
        };
        assert_eq!(on(1), on(5));
    }
}
