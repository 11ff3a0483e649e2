//! Results that are fractions: determinants, transfer functions, solves, inverses and resultants.

use polydet::control::{self, Fraction, StateSpace};
use polydet::{Determinant, ErrorKind, Method, Number, Options, PolyMatrix, Polynomial};
use proptest::prelude::*;

use crate::{exact, matrix, polynomial, seeded};

fn parts(det: &Determinant) -> [Polynomial; 2] {
    [exact(det.polynomial()), det.denominator().map_or(1.into(), exact)]
}

fn numerators(fraction: &Fraction) -> PolyMatrix {
    let (rows, columns) = fraction.numerators().dim();
    PolyMatrix::from_fn(rows, columns, |i, j| exact(&fraction.numerators()[(i, j)]))
}

#[track_caller]
fn assert_fraction(fraction: &Fraction, top: &str, bottom: &str) {
    assert_eq!(
        (numerators(fraction), exact(fraction.denominator())),
        (top.parse().unwrap(), polynomial(bottom))
    );
}

fn plant(a: &str, b: &str, c: &str) -> StateSpace {
    StateSpace::new(matrix(a), matrix(b), matrix(c)).unwrap()
}

fn transfer(plant: &StateSpace) -> Fraction {
    plant.transfer_function("s", &Options::new()).unwrap()
}

/// Expansion along the first row, which shares nothing with the library.
fn laplace(a: &PolyMatrix) -> Polynomial {
    let size = a.shape().0;
    let minor = |skip: usize| {
        PolyMatrix::from_fn(size - 1, size - 1, |i, j| a[(i + 1, j + usize::from(j >= skip))].clone())
    };
    if size == 0 {
        1.into()
    } else {
        (0..size).map(|j| &a[(0, j)] * laplace(&minor(j)) * (1 - 2 * (j as i32 % 2))).sum()
    }
}

/// Small sparse entries in s and k, so that singular points and singular matrices are common.
fn random_matrix(rows: usize, columns: usize) -> impl Strategy<Value = PolyMatrix> {
    let entry = prop::collection::vec((-2..3, 0..3u32, 0..2u32, 0..12), 0..3).prop_map(|terms| {
        let (s, k) = (Polynomial::variable("s"), Polynomial::variable("k"));
        let unit = |choice| if choice == 0 { Number::i() } else { Number::try_from(0.1).unwrap() };
        terms.into_iter().map(|(c, i, j, choice)| s.pow(i) * k.pow(j) * c * unit(choice)).sum::<Polynomial>()
    });
    prop::collection::vec(entry, rows * columns)
        .prop_map(move |entries| PolyMatrix::from_fn(rows, columns, |i, j| entries[i * columns + j].clone()))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_adjugate_inverts_up_to_the_determinant(a in (1..5usize).prop_flat_map(|n| random_matrix(n, n))) {
        let adjugate = control::adjugate(&a, &Options::new()).unwrap();
        let scaled = laplace(&a) * PolyMatrix::identity(a.shape().0);
        prop_assert_eq!(&(&a * &adjugate), &scaled);
        prop_assert_eq!(&(&adjugate * &a), &scaled);
    }

    #[test]
    fn the_adjugate_of_a_singular_matrix_is_its_cofactors(left in random_matrix(3, 2), right in random_matrix(2, 3)) {
        let a = left * right;
        let cofactor = |j: usize, i: usize| laplace(&PolyMatrix::from_fn(2, 2, |r, c| a[((i + r + 1) % 3, (j + c + 1) % 3)].clone()));
        prop_assert_eq!(control::adjugate(&a, &Options::new()).unwrap(), PolyMatrix::from_fn(3, 3, cofactor));
        prop_assert!(control::inverse(&a, &Options::new()).unwrap_err().to_string().contains("singular"));
    }

    #[test]
    fn solutions_satisfy_their_equations(a in random_matrix(3, 3), b in random_matrix(3, 2)) {
        let det = laplace(&a);
        prop_assume!(!det.is_zero());
        let x = control::solve(&a, &b, &Options::new()).unwrap();
        prop_assert_eq!(a * numerators(&x), &det * b);
        prop_assert_eq!(exact(x.denominator()), det);
    }
}

#[test]
fn determinants_with_denominators_are_in_lowest_terms() {
    for (text, top, bottom) in [
        ("[[s + R/L, K/L], [-K/J, s + b/J]]", "(L*s + R)*(J*s + b) + K^2", "J*L"),
        ("1 - 0.5*z^-1", "z - 0.5", "z"),
        ("1 + k/(s*(s+1))", "s^2 + s + k", "s^2 + s"),
        ("[1 + 1/(s+1), 1/(s+1); 1/(s+1), 1 + 1/(s+1)]", "s + 3", "s + 1"),
        ("[1/(s^2 + 3*s + 2), 0; 0, s + 1]", "1", "s + 2"),
        ("[1/(s^2 - k^2), 0; 1, (s + k)*(s + 1)]", "s + 1", "s - k"),
        ("[1/(s + pi)^2, 0; 0, s^2 - pi^2]", "s - pi", "s + pi"),
        ("[1/R + 1/Q, -1/Q; -1/Q, 1/Q]", "1", "Q*R"),
        ("1 + k/(3*s + 1)", "3*s + k + 1", "3*s + 1"),
        ("[1/s, 0; 0, s]", "1", "1"),
        ("[1/(s+1), 1; 1, s + 1]", "0", "1"),
    ] {
        assert_eq!(parts(&matrix(text).det().unwrap()), [top, bottom].map(polynomial), "{text}");
    }
    assert!(matrix("[s, 1/2; 1, s]").det().unwrap().denominator().is_none());
}

#[test]
fn a_named_method_runs_on_the_cleared_matrix() {
    let rough = matrix("[0.12345678901234567891/s, 1/s; 1, s^2*0.98765432109876543211 + s]");
    let det = rough.det_with(&Options::new().method(Method::Fourier)).unwrap();
    assert_eq!(exact(det.denominator().unwrap()), polynomial("s"));
    approx::assert_relative_eq!(
        det.polynomial().coefficient(&[1]).unwrap().to_f64(),
        0.123456789012345,
        max_relative = 1e-12
    );
}

#[test]
fn a_transfer_function_has_no_noise_terms() {
    let motor = plant("[0 1 0; 0 0 1e4; 0 -1 -1e3]", "[0; 0; 1e3]", "[1 0 0]");
    assert_fraction(&transfer(&motor), "1e7", "s^3 + 1000*s^2 + 10000*s");
}

#[test]
fn transfer_functions_take_denominators_in_every_matrix() {
    let motor = plant("[-R/L, -K/L; K/J, -b/J]", "[1/L, 0; 0, -1/J]", "[0, 1]");
    assert_fraction(&transfer(&motor), "[K, -L*s - R]", "(L*s + R)*(J*s + b) + K^2");
    let scaled = plant("-1", "1/m", "[1/c; 1]").feedthrough(matrix("[0; 1/d]")).unwrap();
    assert_fraction(&transfer(&scaled), "[d; c*d + c*m*(s + 1)]", "c*d*m*(s + 1)");
}

#[test]
fn descriptor_systems_may_be_improper_and_hidden_modes_stay() {
    let derivative = plant("[1 0; 0 1]", "[0; -1]", "[1 0]").descriptor(matrix("[0 1; 0 0]")).unwrap();
    assert_fraction(&transfer(&derivative), "s", "1");
    assert_fraction(&transfer(&plant("[0 0; 0 -1]", "[0; 1]", "[1 1]")), "s", "s^2 + s");
    let singular = plant("[1 0; 0 0]", "[1; 1]", "[1 1]").descriptor(matrix("[1 0; 0 0]")).unwrap();
    assert!(singular.transfer_function("s", &Options::new()).unwrap_err().to_string().contains("singular"));
}

#[test]
fn mismatched_shapes_name_both_matrices() {
    let square = || plant("[0 1; 0 0]", "[0 1; 1 0]", "[1 0]");
    for (error, first, second) in [
        (
            StateSpace::new(matrix("[0 1; 0 0]"), matrix("[1; 2; 3]"), matrix("[1 0]")).err(),
            "A is 2×2",
            "B is 3×1",
        ),
        (
            StateSpace::new(matrix("[0 1; 0 0]"), matrix("[1; 2]"), matrix("[1]")).err(),
            "A is 2×2",
            "C is 1×1",
        ),
        (square().feedthrough(matrix("1")).err(), "B is 2×2", "D is 1×1"),
        (square().descriptor(matrix("1")).err(), "A is 2×2", "E is 1×1"),
        (
            control::solve(matrix("s"), matrix("[1; 2]"), &Options::new()).err(),
            "matrix is 1×1",
            "side is 2×1",
        ),
    ] {
        let message = error.unwrap().to_string();
        assert!(message.contains(first) && message.contains(second), "{message}");
    }
    assert!(square().feedthrough(matrix("0")).is_ok());
}

#[test]
fn characteristic_polynomials_take_any_new_variable() {
    let det = control::charpoly(matrix("[0, 1; -k/m, -c/m]"), "z", &Options::new()).unwrap();
    assert_eq!(parts(&det), ["m*z^2 + c*z + k", "m"].map(polynomial));
    assert!(control::charpoly(matrix("s"), "s", &Options::new()).unwrap_err().to_string().contains("--var"));
}

#[test]
fn inverses_and_solves_take_denominators() {
    let inverse = control::inverse(matrix("[1/s, 1; 0, 1/(s+1)]"), &Options::new()).unwrap();
    assert_fraction(&inverse, "[s, -s*(s+1); 0, s + 1]", "1");
    assert_fraction(
        &control::solve(matrix("s + 1"), matrix("1/s"), &Options::new()).unwrap(),
        "1",
        "s^2 + s",
    );
}

#[test]
fn resultants_have_sylvesters_sign_and_degenerate_cases() {
    let resultant = |p, q| control::resultant(matrix(p), matrix(q), "t", &Options::new());
    for (p, q, top, bottom) in [
        ("t - a", "t - b", "a - b", "1"),
        ("a*t^2 + b*t + c", "2*a*t + b", "-a*(b^2 - 4*a*c)", "1"),
        ("3", "t^2 + 1", "9", "1"),
        ("0", "t^2 + 1", "0", "1"),
        ("t^2 - 1", "t^3 - 1", "0", "1"),
        ("t/a - 1", "t^2 - b", "a^2 - b", "a^2"),
        ("x - (1 - t^2)/(1 + t^2)", "y - 2*t/(1 + t^2)", "4*x^2 + 4*y^2 - 4", "1"),
    ] {
        assert_eq!(parts(&resultant(p, q).unwrap()), [top, bottom].map(polynomial), "{p}, {q}");
    }
    assert_eq!(resultant("x", "y").unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(resultant("t^100000 + 1", "t").unwrap_err().kind(), ErrorKind::Limit);
}
