//! Matrices from arrays, whose doubles stay doubles, against the same entries written out.

use polydet::ndarray::Array4;
use polydet::num_complex::Complex64;
use polydet::{Method, Options, PolyMatrix, Polynomial, Scalar, control};

use crate::random::Dice;

/// The text of a number, and the element that stands for it.
type Element<T> = (String, T);

/// The matrix Σ sᵃkᵇ·Aₐᵦ from an array, and from the texts of its elements.
fn both_ways<T: Scalar>(shape: [usize; 4], mut element: impl FnMut() -> Element<T>) -> [PolyMatrix; 2] {
    let elements = Array4::from_shape_simple_fn(shape, &mut element);
    let entry = |i: usize, j: usize| {
        let own = elements.indexed_iter().filter(|((.., row, column), _)| (*row, *column) == (i, j));
        let terms: Vec<_> = own.map(|((a, b, ..), (text, _))| format!("({text})*s^{a}*k^{b}")).collect();
        terms.join(" + ").parse::<Polynomial>().unwrap()
    };
    let array = elements.map(|element| element.1);
    [PolyMatrix::from_ndarray(&["s", "k"], &array).unwrap(), PolyMatrix::from_fn(shape[2], shape[3], entry)]
}

fn typed(dice: &mut Dice, exponents: &[i32]) -> Element<f64> {
    let digits = dice.pick(&[0, 9, 9, 99_999]);
    let text = format!("{}.0e{}", dice.within(digits), dice.pick(exponents));
    (text.clone(), text.parse().unwrap())
}

/// A double with all of its 53 bits, so that no array of them passes for typed.
fn computed(dice: &mut Dice) -> Element<f64> {
    let digits = 1 << 52 | (dice.below(1 << 26) as i64) << 26 | dice.below(1 << 26) as i64 | 1;
    let (digits, twos) = (digits * dice.pick(&[-1, 1]), 50 + dice.below(9) as i32);
    (format!("{digits}/2^{twos}"), digits as f64 / 2f64.powi(twos))
}

fn complex((re, im): (Element<f64>, Element<f64>)) -> Element<Complex64> {
    (format!("{} + ({})*1i", re.0, im.0), Complex64::new(re.1, im.1))
}

fn drawn(seed: u64, shape: [usize; 4]) -> [PolyMatrix; 2] {
    let dice = &mut Dice::new(seed);
    match seed % 7 {
        0 => both_ways(shape, || typed(dice, &[0])),
        1 => both_ways(shape, || typed(dice, &[-4, -1, 0])),
        // No one power of ten makes these short integers.
        2 => both_ways(shape, || typed(dice, &[-30, -12, 0, 11, 25])),
        3 => both_ways(shape, || computed(dice)),
        4 => both_ways(shape, || complex((typed(dice, &[-2]), typed(dice, &[0])))),
        5 => both_ways(shape, || complex((computed(dice), computed(dice)))),
        _ => both_ways(shape, || {
            let long = dice.within(9)
                + dice.pick(&[0, 1 << 50, 1 << 53, if seed.is_multiple_of(2) { 1 << 60 } else { 0 }]);
            (long.to_string(), long)
        }),
    }
}

#[test]
fn an_array_has_the_determinant_of_its_entries() {
    let shapes = [[1, 1, 9, 9], [2, 1, 8, 8], [3, 2, 3, 3], [1, 3, 4, 4]];
    for (seed, shape) in (0..28).zip(shapes.into_iter().cycle()) {
        let [array, written] = drawn(seed, shape);
        let exactly = Options::new().method(Method::Exact);
        let truth = written.det_with(&exactly).unwrap();
        assert_eq!(
            array.det_with(&exactly).unwrap().polynomial().exact(),
            truth.polynomial().exact(),
            "seed {seed}"
        );
        for method in [Method::Auto, Method::Fourier] {
            let found = array.det_with(&Options::new().method(method)).unwrap();
            for term in found.terms() {
                let own = truth.terms().find(|own| own.powers() == term.powers());
                let value = own.map_or(Complex64::ZERO, |own| own.coefficient().to_complex());
                let (centre, error) = (term.coefficient().to_complex(), term.coefficient().error().to_f64());
                let slack = 4.0 * f64::EPSILON * value.norm();
                assert!(
                    (centre - value).norm() <= error + slack,
                    "seed {seed}, {method:?}: {centre} for {value}"
                );
            }
        }
        assert_eq!((array.variables(), &array), (written.variables(), &written), "seed {seed}");
    }
}

/// The identity's ones suit typed and computed entries alike, but 0.1 beside a computed matrix does not.
#[test]
fn a_pencil_keeps_what_each_array_stands_for() {
    for (seed_of_a, seed_of_e) in [(1, 0), (3, 0), (3, 1), (1, 3), (5, 4), (6, 3), (3, 2)] {
        let ([a, written_a], [e, written_e]) =
            (drawn(seed_of_a, [1, 1, 4, 4]), drawn(seed_of_e, [1, 1, 4, 4]));
        let (s, exactly) = (Polynomial::variable("s"), Options::new().method(Method::Exact));
        let expected = |e: PolyMatrix| (s.clone() * e - written_a.clone()).det_with(&exactly).unwrap();
        let system = control::StateSpace::new(&a, &e, &e).unwrap();
        for (system, e) in
            [(system.clone(), PolyMatrix::identity(4)), (system.descriptor(&e).unwrap(), written_e)]
        {
            let found = system.transfer_function("s", &exactly).unwrap().denominator().exact();
            assert_eq!(found, expected(e).polynomial().exact());
        }
    }
}
