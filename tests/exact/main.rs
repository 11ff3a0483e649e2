//! The exact routes at sizes where their fast kernels run, held against identities.

use polydet::control::{self, Fraction, StateSpace};
use polydet::{Backend, Method, Number, Options, PolyMatrix, Polynomial, RationalMatrix};

struct Digits(u64);

impl Digits {
    fn next(&mut self) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as i64 % 199 - 99
    }

    fn matrix(&mut self, rows: usize, columns: usize) -> PolyMatrix {
        PolyMatrix::from_fn(rows, columns, |_, _| self.next().into())
    }
}

fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn exactly() -> Options {
    Options::new().method(Method::Exact)
}

fn det(matrix: &PolyMatrix) -> Polynomial {
    matrix.det_with(&exactly()).unwrap().polynomial().exact().unwrap()
}

fn parts(fraction: &Fraction) -> (PolyMatrix, Polynomial) {
    let (tops, (rows, columns)) = (fraction.numerators(), fraction.numerators().dim());
    let numerators = PolyMatrix::from_fn(rows, columns, |i, j| tops[(i, j)].exact().unwrap());
    (numerators, fraction.denominator().exact().unwrap())
}

#[test]
fn a_high_degree_holds_at_a_point() {
    let mut digits = Digits(1);
    for (unit, backend) in [("1", Backend::Batched), ("1i", Backend::Portable)] {
        let matrix = PolyMatrix::from_fn(2, 2, |_, _| {
            let terms: Vec<_> = (0..=620).map(|power| format!("({})*s^{power}", digits.next())).collect();
            polynomial(&format!("{} + {unit}*s^77", terms.join(" + ")))
        });
        let found = matrix.det_with(&exactly().backend(backend)).unwrap();
        assert_eq!(found.report().plan().route(), "grid");
        let at = Number::from(3);
        let value = found.polynomial().exact().unwrap().substitute("s", &at).unwrap();
        assert_eq!(value, det(&matrix.substitute("s", &at).unwrap()));
    }
}

/// E is full, has rank n − 3, and has rows of zeros.
#[test]
fn a_descriptor_system_satisfies_its_equations() {
    let (mut digits, n) = (Digits(2), 22);
    let kept = PolyMatrix::from_fn(n, n, |i, j| i64::from(i == j && i > 2).into());
    for e in
        [digits.matrix(n, n), digits.matrix(n, n - 3) * digits.matrix(n - 3, n), kept * digits.matrix(n, n)]
    {
        let (a, b, c, d) =
            (digits.matrix(n, n), digits.matrix(n, 3), digits.matrix(2, n), digits.matrix(2, 3));
        let pencil = polynomial("s") * e.clone() - a.clone();
        assert_eq!(pencil.plan(&exactly()).unwrap().route(), "pencil");
        let (states, denominator) = parts(&control::solve(&pencil, &b, &Options::new()).unwrap());
        assert!(pencil.clone() * states.clone() == denominator.clone() * b.clone());
        let at = Number::from(5);
        assert_eq!(denominator.substitute("s", &at).unwrap(), det(&pencil.substitute("s", &at).unwrap()));
        let system = StateSpace::new(&a, &b, &c).unwrap().feedthrough(&d).unwrap().descriptor(&e).unwrap();
        let expected = (c * states + denominator.clone() * d, denominator);
        assert!(parts(&system.transfer_function("s", &Options::new()).unwrap()) == expected);
    }
}

#[test]
fn a_quadratic_has_its_inverse() {
    let (mut digits, n) = (Digits(3), 9);
    let matrix =
        polynomial("s^2") * digits.matrix(n, n) + polynomial("s") * digits.matrix(n, n) + digits.matrix(n, n);
    let (adjugate, denominator) = parts(&control::inverse(&matrix, &Options::new()).unwrap());
    assert!(matrix * adjugate == denominator * PolyMatrix::identity(n));
}

#[test]
fn gains_hold_at_a_point() {
    let (mut digits, n) = (Digits(4), 12);
    let gain = |i: usize, j: usize| {
        if i < 6 && j == (5 * i + 1) % n { polynomial(&format!("k{i}")) } else { 0.into() }
    };
    let mut matrix =
        polynomial("s") * PolyMatrix::identity(n) + digits.matrix(n, n) + PolyMatrix::from_fn(n, n, gain);
    assert!(matrix.plan(&exactly()).unwrap().steps().contains("gains"));
    let mut whole = det(&matrix);
    for name in matrix.variables().to_vec() {
        let value = Number::from(digits.next());
        (whole, matrix) =
            (whole.substitute(&name, &value).unwrap(), matrix.substitute(&name, &value).unwrap());
    }
    assert_eq!(whole, det(&matrix));
}

#[test]
fn only_a_rank_that_is_not_full_is_probabilistic() {
    for (text, expected) in
        [("[s, 1; 1, s]", (2, false)), ("[s, 1; 0, 0]", (1, false)), ("[s, 1; s^2, s]", (1, true))]
    {
        let rank = text.parse::<RationalMatrix>().unwrap().rank().unwrap();
        assert_eq!((rank.value(), rank.is_probabilistic()), expected, "{text}");
    }
}

/// A has rank one, so zero is an eigenvalue with many eigenvectors, and no Krylov sequence sees them all.
#[test]
fn the_report_names_the_kernel_that_ran() {
    let n = 40;
    let matrix = polynomial("s") * PolyMatrix::identity(n) - PolyMatrix::from_fn(n, n, |_, _| 1.into());
    assert!(matrix.plan(&exactly()).unwrap().steps().starts_with("a Krylov sequence"));
    let found = matrix.det_with(&exactly()).unwrap();
    assert_eq!(found.polynomial().exact().unwrap(), polynomial("s^40 - 40*s^39"));
    assert!(found.report().plan().steps().contains(" in place of a Krylov sequence"));
}
