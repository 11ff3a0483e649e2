//! The floating-point route against the exact one. It is forced here, since small models stay exact.
//! `POLYDET_CASES` sets the number of matrices.

use rayon::prelude::*;

use super::families::{FAMILIES, Source, pencil};
use super::*;
use crate::det::Method;
use crate::number::{Doubles, Number, Random, Wide};
use crate::poly::CompactBuilder;

fn exact() -> Options {
    Options::new().method(Method::Exact)
}

fn number((re, im): (dashu_ratio::RBig, dashu_ratio::RBig)) -> Number {
    Number::rational(re) + Number::rational(im) * Number::i()
}

fn modulus(number: &Number) -> Wide {
    let (re, im) = number.to_wide();
    re.hypot(im)
}

/// The matrix as an array gives it, where its coefficients are doubles.
fn in_doubles(matrix: &PolyMatrix) -> Option<PolyMatrix> {
    let ((rows, columns), mut monomials) = (matrix.shape(), Vec::new());
    let mut builder = CompactBuilder::new(Doubles::Computed, rows * columns, 0);
    for entry in matrix.entries() {
        for (monomial, number) in entry.sparse_terms() {
            builder.push(monomials.len(), number.as_doubles()?);
            monomials.push(monomial.clone());
        }
        builder.end_polynomial();
    }
    Some(PolyMatrix::from_compact(rows, columns, builder.finish(matrix.table(), &monomials)?.into()))
}

/// Holds each coefficient against the exact one. `None` where floating point declines, and else the
/// least ratio of a bound to its error.
fn check_coefficients(matrix: &PolyMatrix, truth: &Polynomial) -> Option<f64> {
    let (found, _) = Reduced::forced(matrix)?.coefficients(&Options::new(), &Work::silent()).unwrap().ok()?;
    assert_eq!(found.terms().len(), truth.terms().len(), "a term is missing or invented");
    let ratios = found.terms().zip(truth.terms()).map(|(term, (powers, value))| {
        assert_eq!(term.powers().iter().sum::<u32>(), powers.iter().sum::<u32>());
        if let Some(exact) = term.coefficient().exact() {
            assert_eq!(&exact, value);
            return f64::INFINITY;
        }
        let (re, im, bound) = term.coefficient().to_disc();
        let error = modulus(&(number((re.to_rational(), im.to_rational())) - value));
        assert!(error <= bound, "{powers:?}: off by {error}, over the bound {bound}");
        assert!(bound <= modulus(value) * Wide::from(5e-11));
        if error.is_zero() { f64::INFINITY } else { bound.over(error) }
    });
    Some(ratios.fold(f64::INFINITY, f64::min))
}

/// Holds the discs, before they are rounded, against one exact step of Newton's method, which
/// gives the distance to so near a root. It returns the least ratio of a radius to that distance.
fn check_discs(matrix: &PolyMatrix, truth: &Polynomial, boundary: Boundary) -> Option<f64> {
    let found = Reduced::forced(matrix)?.roots(boundary, &Work::silent()).unwrap();
    found.unproved.is_empty().then_some(())?;
    let ratios = found.roots.iter().map(|root| {
        let centre = number(root.centre.to_rationals());
        let (mut value, mut slope) = (Number::ZERO, Number::ZERO);
        for power in (0..=truth.degree("s")).rev() {
            let term =
                truth.terms().find(|term| term.0 == [power]).map_or(Number::ZERO, |term| term.1.clone());
            (value, slope) = (&value * &centre + term, slope * &centre + value);
        }
        if value.is_zero() {
            return f64::INFINITY;
        }
        root.radius.over(modulus(&value) / modulus(&slope)) / root.multiplicity as f64
    });
    let least = ratios.fold(f64::INFINITY, f64::min);
    assert!(least > 0.97, "a root is {} radii from its centre", 1.0 / least);
    Some(least)
}

/// The same roots, sides, multiplicities and real roots by both routes.
fn check_roots(matrix: &PolyMatrix, truth: &Polynomial, time: Time) {
    let found = by_route(Reduced::forced(matrix), matrix, "s", time, &Options::new()).unwrap();
    assert_eq!(found.is_none(), truth.is_zero());
    let Some(found) = found.filter(|found| found.in_floating_point() > 0 || found.as_slice().is_empty())
    else {
        return;
    };
    let (ours, theirs) = (found.as_slice(), Roots::of(truth, "s", time).unwrap());
    assert_eq!(ours.len(), theirs.as_slice().len());
    let is_real = crate::control::roots::is_real(truth);
    let agree = |i: usize, j: usize| {
        let (root, other) = (&ours[i], &theirs.as_slice()[j]);
        let distance = (root.real() - other.real()).hypot(root.imaginary() - other.imaginary());
        distance <= root.error() + other.error()
            && (root.side(), root.multiplicity()) == (other.side(), other.multiplicity())
            && (!is_real || root.imaginary().is_zero() == other.imaginary().is_zero())
    };
    let mut partners = vec![None; ours.len()];
    for (i, root) in ours.iter().enumerate() {
        assert!(root.error() <= root.real().hypot(root.imaginary()) * Wide::from(9e-16));
        let is_matched = find_partner(i, &agree, &mut partners, &mut vec![false; ours.len()]);
        assert!(is_matched, "{root} is none of {theirs:?}");
    }
}

/// An augmenting path. Roots may be nearer than their printed errors, so the first that fits may be another's.
fn find_partner(
    i: usize,
    agree: &dyn Fn(usize, usize) -> bool,
    partners: &mut [Option<usize>],
    seen: &mut [bool],
) -> bool {
    let found = (0..partners.len()).find(|&j| {
        agree(i, j)
            && !std::mem::replace(&mut seen[j], true)
            && partners[j].is_none_or(|other| find_partner(other, agree, partners, seen))
    });
    found.map(|j| partners[j] = Some(i)).is_some()
}

#[test]
fn hard_families_keep_every_promise() {
    let cases = std::env::var("POLYDET_CASES").map_or(4 * FAMILIES.len(), |text| text.parse().unwrap());
    let each = cases.div_ceil(FAMILIES.len());
    let mut shortfalls = Vec::new();
    for (index, &(name, least_shares, make)) in FAMILIES.iter().enumerate() {
        let case = |seed: usize| {
            let mut source = Source(Random((index << 32 | seed) as u64));
            let order = 2 + source.below(if each > 100 && seed.is_multiple_of(16) { 11 } else { 5 });
            let matrix = make(&mut source, order);
            let (time, boundary) = match name.contains("circle") || seed % 4 == 3 {
                true => (Time::Discrete, Boundary::UnitCircle),
                false => (Time::Continuous, Boundary::ImaginaryAxis),
            };
            let checks = || {
                let truth = crate::det::exact::determinant(&matrix, &exact()).unwrap().value;
                let matrix = in_doubles(&matrix).filter(|_| seed % 3 == 1).unwrap_or_else(|| matrix.clone());
                check_roots(&matrix, &truth, time);
                [check_discs(&matrix, &truth, boundary), check_coefficients(&matrix, &truth)]
            };
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(checks))
                .unwrap_or_else(|_| panic!("{name}, seed {seed}: {matrix}"))
        };
        let outcomes: Vec<_> = (0..each).into_par_iter().map(case).collect();
        let [roots, coefficients] = [0, 1].map(|kind| {
            let proved = || outcomes.iter().filter_map(|outcome| outcome[kind]);
            (proved().count() as f64 / each as f64, proved().fold(f64::INFINITY, f64::min))
        });
        println!(
            "{name:34} (share proved, least bound/error): roots {roots:.2?}, coefficients {coefficients:.2?}"
        );
        let chance = 0.5 / (each as f64).sqrt();
        if roots.0 + chance < least_shares[0] || coefficients.0 + chance < least_shares[1] {
            shortfalls.push(name);
        }
    }
    assert!(shortfalls.is_empty(), "floating point proves too few of {shortfalls:?}");
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let matrix = pencil(Source(Random(1)).dense(66));
    let on = |threads: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let roots = matrix_roots(&matrix, "s", Time::Continuous, &Options::new()).unwrap().unwrap();
            assert_eq!(roots.in_floating_point(), 66);
            roots.as_slice().to_vec()
        })
    };
    assert_eq!(on(1), on(3));
}
