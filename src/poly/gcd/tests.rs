//! Planted common factors.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::number::{Number, Random};
use crate::poly::Polynomial;

/// Σ c·u·x^i·y^j, with u one of the first `units` of 1, i, √6, π.
fn polynomial(terms: &[(i32, usize, u32, u32)], units: usize, variables: u32) -> Polynomial {
    let unit = [Number::ONE, Number::i(), Number::from(6).sqrt().unwrap(), Number::pi()];
    let (x, y) = (Polynomial::variable("x"), Polynomial::variable("y"));
    terms
        .iter()
        .map(|&(c, u, i, j)| x.pow(i) * y.pow(j * (variables - 1)) * c * unit[u % units].clone())
        .sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(5), ..Default::default() })]
    #[test]
    fn a_planted_factor_is_the_gcd(
        terms in prop::array::uniform2(prop::collection::vec((1..99, 0..4usize, 0..3u32, 0..2u32), 1..4)),
        units in 1..=4usize,
        variables in 1..=2u32,
    ) {
        let [factor, other] = terms.map(|terms| polynomial(&terms, units, variables));
        // q and x·q + 1 are coprime.
        let (a, b) = (&factor * &other, &factor * (Polynomial::variable("x") * &other + 1));
        let common = a.gcd(&b).unwrap();
        let scale = factor.quotient(&common).unwrap();
        prop_assert!(scale.as_constant().is_some());
        prop_assert_eq!(scale * common, factor);
    }
}

#[test]
fn long_repeated_factors_are_found() {
    let s = Polynomial::variable("s");
    let long = s.pow(2) * Number::from(7).pow(90) + &s + Number::from(3).pow(200);
    let factors = (long.pow(3) * (&s - 1) * (&s + 2).pow(4)).square_free_factors("s").unwrap();
    assert_eq!(factors, [(&s - 1, 1), (long, 3), (&s + 2, 4)]);
}

fn is_multiple(a: &Polynomial, b: &Polynomial) -> bool {
    a.quotient(b).unwrap().as_constant().is_some()
}

#[test]
fn sparse_factors_in_many_variables_are_found() {
    let mut random = Random(11);
    for case in 0..30 {
        let (variables, digits) = (2 + case % 7, if case % 3 == 0 { 18 } else { 2 });
        let mut sparse = |terms: usize| -> Polynomial {
            let mut term = |_| {
                let coefficient = Polynomial::from((random.next() % 10u64.pow(digits)) as i64 + 1);
                let power = |v| {
                    Polynomial::variable(&format!("x{v}")).pow((random.next() % 5).saturating_sub(2) as u32)
                };
                (0..variables).map(power).fold(coefficient, |product, power| product * power)
            };
            (0..terms).map(&mut term).sum()
        };
        // q and r·q + 1 are coprime, and their leading coefficients share more than the factor's.
        let (factor, q, r) = (sparse(6) * sparse(2), sparse(5), sparse(2));
        let common = (&factor * &q).gcd(&(&factor * (r * &q + 1))).unwrap();
        assert!(is_multiple(&factor, &common), "case {case}");
    }
}

#[test]
fn related_square_roots_do_not_hide_a_factor() {
    let [a, b, factor] = [
        "(s - sqrt(65537)*k)*(s + sqrt(65539))",
        "(sqrt(65539)*s - sqrt(65537*65539)*k)*(s + k)",
        "s - sqrt(65537)*k",
    ]
    .map(|text| text.parse::<Polynomial>().unwrap());
    assert!(is_multiple(&factor, &a.gcd(&b).unwrap()));
}

#[test]
fn a_hopeless_division_is_refused() {
    let meter = super::meter::Meter::default();
    meter.spend(5.9999e9).unwrap();
    let s = Polynomial::variable("s");
    let error = meter.divide(&(s.pow(1_000_000_000) - 1), &(s - 1)).unwrap_err();
    assert_eq!(error.kind(), crate::ErrorKind::Limit);
}
