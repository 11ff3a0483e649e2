//! Entries of 17 digits in several variables: the default method against the exact one.

use std::ops::ControlFlow;

use polydet::{Determinant, ErrorKind, Method, Options, PolyMatrix};

/// A matrix of order n, whose entries are a pattern with a new number in (−1, 1) for each `#`, and
/// for each `@` 4 on the diagonal and 0 off it.
fn filled(n: usize, pattern: &str, digits: usize) -> Vec<Vec<String>> {
    let mut state = n as u64;
    let mut entry = |i: usize, j: usize| {
        let piece = |symbol: char| {
            state = state.wrapping_mul(0xd129_0d3c_2fb5_a2d5).wrapping_add(12_345);
            match symbol {
                '#' => format!("({:.digits$})", state as i64 as f64 / i64::MAX as f64),
                '@' => (4 * u8::from(i == j)).to_string(),
                other => other.into(),
            }
        };
        pattern.chars().map(piece).collect()
    };
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

fn parsed(rows: &[Vec<String>]) -> PolyMatrix {
    let rows: Vec<_> = rows.iter().map(|row| format!("[{}]", row.join(", "))).collect();
    format!("[{}]", rows.join(", ")).parse().unwrap()
}

const DENSE: &str = "# + #*x + #*y + #*x*y";
const ORDER: usize = 18;
/// Long enough that exact arithmetic is slow at an order that a debug build can take.
const DIGITS: usize = 40;

/// The route needs a fused multiply-add.
fn is_available() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    return cfg!(target_arch = "aarch64");
}

fn assert_agrees_with_exact(matrix: &PolyMatrix, found: &Determinant) {
    let exact = matrix.det_with(&Options::new().method(Method::Exact)).unwrap();
    assert!(found.report().tolerance_met());
    assert_eq!(found.polynomial().terms().len(), exact.polynomial().terms().len());
    for (found, exact) in found.polynomial().terms().zip(exact.polynomial().terms()) {
        assert_eq!(found.powers(), exact.powers());
        let (error, truth) = (found.coefficient().error().to_f64(), exact.coefficient().to_complex());
        assert!((found.coefficient().to_complex() - truth).norm() <= error + 2e-16 * truth.norm());
        assert!(error <= 1e-10 * truth.norm());
    }
}

#[test]
fn a_structure_with_a_parameter_takes_several_circles_and_has_its_zeros() {
    let matrix = parsed(&filled(14, "(@ + #)*s^2 + #*s*c/1000 + (@ + #)*10000 + #*100*c", DIGITS));
    let found = matrix.det().unwrap();
    if is_available() {
        assert_eq!(found.report().plan().route(), "twofold");
        assert!(found.report().radii_log2().len() > 1 && found.report().is_probabilistic());
    }
    assert_agrees_with_exact(&matrix, &found);
}

#[test]
fn a_dense_result_is_proved_and_the_same_on_any_threads() {
    let matrix = parsed(&filled(ORDER, DENSE, DIGITS));
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| matrix.det().unwrap())
    };
    let found = on(1);
    assert_eq!(found.report().is_floating_point() && !found.report().is_probabilistic(), is_available());
    assert_eq!(found.to_string(), on(3).to_string());
    assert_agrees_with_exact(&matrix, &found);
    let cancelling = Options::new().progress(|_| ControlFlow::Break(()));
    assert_eq!(matrix.det_with(&cancelling).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn the_exact_route_takes_over_a_nearly_singular_matrix() {
    let mut rows = filled(ORDER, DENSE, DIGITS);
    rows[0] = rows[0].iter().zip(&rows[1]).map(|(own, next)| format!("({own})*1e-25 + {next}")).collect();
    let found = parsed(&rows).det().unwrap();
    assert!(found.polynomial().exact().is_some());
    assert_eq!(found.report().plan().reason().starts_with("floating point was tried"), is_available());
}

#[test]
fn small_models_short_decimals_and_tight_tolerances_stay_exact() {
    let is_twofold = |n: usize, digits: usize, options: Options| {
        parsed(&filled(n, "# + #*x^2 + #*y^2 + #*x*y + #*x", digits)).plan(&options).unwrap().route()
            == "twofold"
    };
    assert_eq!(is_twofold(32, 17, Options::new()), is_available());
    assert!(!is_twofold(5, 17, Options::new()) && !is_twofold(32, 6, Options::new()));
    assert!(!is_twofold(32, 17, Options::new().tolerance(1e-15)));
}
