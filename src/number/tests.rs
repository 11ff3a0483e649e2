//! Exact numbers against identities and known digits.

use std::hash::BuildHasher;

use dashu_int::IBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::{Number, Random, Wide};

fn sqrt(value: i128) -> Number {
    Number::rational(value).sqrt().unwrap()
}

#[test]
fn roots_multiply_and_invert_exactly() {
    assert_eq!(sqrt(6) * sqrt(-10), Number::from(2) * sqrt(15) * Number::i());
    let sum = sqrt(2) + sqrt(3) + Number::i();
    assert_eq!(sum.inverse().unwrap() * sum, Number::ONE);
    assert_eq!(Number::pi().inverse().unwrap() * Number::pi(), Number::ONE);
    assert_eq!((Number::pi() + Number::ONE).inverse(), None);
    assert_eq!(Number::ZERO.inverse(), None);
}

#[test]
fn roots_that_share_large_primes_are_related() {
    let (primes, mut random) = ([3, 65_537, 65_539, 1_000_003], Random(7));
    let hash = |number: &Number| rustc_hash::FxBuildHasher.hash_one(number);
    let mut both_ways = || {
        let chosen: Vec<i128> = (0..random.next() % 6).map(|_| primes[random.next() as usize % 4]).collect();
        (sqrt(chosen.iter().product()), chosen.iter().fold(Number::ONE, |product, &p| product * sqrt(p)))
    };
    for _ in 0..25 {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| both_ways());
        let (whole, factored) = (&a * &b + &c + &a, &x * &y + &z + &x);
        assert!((&whole - &factored).is_zero() && whole == factored && hash(&whole) == hash(&factored));
        assert_eq!(whole.inverse().unwrap() * factored, Number::ONE);
        let independent = Number::independent_parts([&a, &b, &c]);
        assert!(
            independent.iter().zip([x, y, z]).all(|(parts, own)| Number::from_parts(parts.to_vec()) == own)
        );
    }
}

#[test]
fn cancellation_costs_no_digits() {
    // π − 3.14159265358979323846264338327950 = 2.884197169399375e-33
    let digits: IBig = "314159265358979323846264338327950".parse().unwrap();
    let rest = (Number::pi() - Number::decimal(digits, -32)).to_complex().re;
    approx::assert_relative_eq!(rest * 1e33, 2.884197169399375, max_relative = 1e-15);
    // (√2 − 1)(√2 + 1) = 1, and the first power cancels some 23,000 digits.
    let [tiny, huge] = [-1, 1].map(|one| (sqrt(2) + Number::from(one)).pow(30_000).to_wide().0);
    approx::assert_relative_eq!((tiny * huge).to_f64(), 1.0, max_relative = 1e-15);
}

#[test]
fn complex_doubles_are_the_numbers_that_arithmetic_makes() {
    assert_eq!(size_of::<Number>(), size_of::<RBig>());
    let samples = [0.0, -0.0, 1.0, -0.1, 3e-200, 5e-324, f64::MAX];
    for (re, im) in samples.into_iter().flat_map(|re| samples.map(|im| (re, im))) {
        let [a, b] = [re, im].map(|part| Number::rational(Wide::from(part).to_rational()));
        let stored = Number::stored(Complex64::new(re, im));
        assert_eq!(stored, (a + sqrt(2) + b * Number::i()) - sqrt(2));
        assert_eq!(stored.as_doubles(), Some(Complex64::new(re, im)));
    }
    assert_eq!(Number::rational(Wide::new(1.5, -1074).to_rational()).as_doubles(), None);
    assert_eq!(Number::from(2).pow(1024).as_doubles(), None);
}

#[test]
fn twofold_values_have_104_bits() {
    let stored = Number::stored(Complex64::new(0.1, -7e30));
    let typed =
        ["0", "-2.5", "1/3", "0.1e-400", "3^200", "1/7 - 2i/3", "sqrt(2) - 1.4142 + pi*1i", "1 - 1e-25"];
    for number in typed.map(|text| text.parse().unwrap()).into_iter().chain([stored]) {
        let (re, im, exponent) = number.to_twofold();
        let exact = |pair: [f64; 2]| {
            pair.iter().map(|&x| Wide::new(x, exponent).to_rational()).fold(RBig::ZERO, |a, b| a + b)
        };
        let (off_re, off_im) = (Number::complex(exact(re), exact(im)) - &number).to_wide();
        assert!(off_re.hypot(off_im) <= Wide::new(1.0, exponent - 104), "{number}");
        assert!(number.is_zero() || (1.0..2.0).contains(&re[0].abs().max(im[0].abs())), "{number}");
        assert!(re[0] + re[1] == re[0] && im[0] + im[1] == im[0]);
    }
}
