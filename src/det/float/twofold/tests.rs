//! The route is forced on small hard matrices, and held against exact arithmetic.

use num_complex::Complex64;

use super::TwofoldCircles;
use super::constants::{CONSTANT_ERROR, Rounded, roots_of_unity};
use super::entries::Entries;
use super::factors::Factors;
use super::grid::Grid;
use super::pass::folded_coefficients;
use super::samples::{Inverses, Sample};
use super::sum::{RECIPROCAL_ERROR, SUBTRACT, Scalar, Sum, Twofold, is_fused, sum_error};
use crate::degree::Pattern;
use crate::det::float::rounding::Disc;
use crate::det::{Method, Options, Work};
use crate::number::{Lanes, Number, ROUNDOFF, Random, Vectors, Wide, WithVectors, dispatch_up_to};
use crate::poly::{PolyMatrix, Polynomial};

fn cases(quick: u64) -> std::ops::Range<u64> {
    let asked = std::env::var("POLYDET_CASES").ok().and_then(|count| count.parse().ok());
    0..if is_fused(false) { asked.unwrap_or(quick) } else { 0 }
}

fn below(random: &mut Random, limit: usize) -> usize {
    random.next() as usize % limit
}

fn uniform(random: &mut Random) -> f64 {
    random.next() as i64 as f64 / i64::MAX as f64
}

fn scalar(random: &mut Random) -> Scalar {
    let high = Complex64::new(uniform(random), uniform(random));
    [high, Complex64::new(high.re * uniform(random), high.im * uniform(random)) * ROUNDOFF]
}

fn exactly([high, low]: Scalar) -> Number {
    Number::stored(high) + Number::stored(low)
}

fn modulus(number: &Number) -> Wide {
    let (re, im) = number.to_wide();
    re.hypot(im)
}

fn holds((re, im, error): Disc, truth: &Number) -> bool {
    modulus(&(Number::complex(re.to_rational(), im.to_rational()) - truth)) <= error
}

/// A matrix in x, y and perhaps z, of one of the kinds that break floating point.
fn hard_matrix(seed: u64) -> PolyMatrix {
    let random = &mut Random(seed);
    let (n, kind, is_complex) = (1 + below(random, 5), seed % 9, below(random, 4) == 0);
    let variables = &["x", "y", "z"][..if n < 4 { 2 + below(random, 2) } else { 2 }];
    let tilts: Vec<i64> = (0..3 + 2 * n).map(|_| below(random, 301) as i64 - 150).collect();
    let mut entry = |i: usize, j: usize| {
        let mut text = format!("{}*x*y", if i == j { uniform(random) } else { 0.0 });
        for _ in 0..if kind == 1 && below(random, 2) == 0 { 0 } else { 4 } {
            let powers: Vec<i64> = variables.iter().map(|_| below(random, 3) as i64).collect();
            let decades = match kind {
                2 => {
                    tilts[3 + i]
                        + tilts[3 + n + j]
                        + powers.iter().zip(&tilts).map(|(k, t)| k * t).sum::<i64>()
                }
                3 => below(random, 25) as i64 - 12,
                _ => 0,
            };
            let unit = if is_complex && below(random, 2) == 0 { "*1i" } else { "" };
            let root = if kind == 4 && below(random, 4) == 0 { "*sqrt(2)" } else { "" };
            text += &format!(" + ({})*1e{decades}{unit}{root}", uniform(random));
            text.extend(variables.iter().zip(powers).map(|(name, power)| format!("*{name}^{power}")));
        }
        text
    };
    let mut rows: Vec<Vec<String>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    #[allow(clippy::needless_range_loop, reason = "j is a row in one case and a column in the others")]
    for j in 0..n {
        match kind {
            // Singular at points of every grid, in the first pivot or in the last.
            5 => rows[j][0] = format!("({})*(1 - x)", rows[j][0]),
            6 => rows[0][j] = format!("({})*(x - y)", rows[0][j]),
            // Nearly or exactly singular everywhere.
            7 => rows[0][j] = format!("({})*1e-{} + ({})/3", rows[0][j], seed % 23, rows[n - 1][j]),
            8 if n > 1 => rows[0][j] = format!("({})*0.7", rows[n - 1][j]),
            _ => {}
        }
    }
    let rows: Vec<String> = rows.iter().map(|row| format!("[{}]", row.join(", "))).collect();
    format!("[{}]", rows.join(", ")).parse().unwrap()
}

/// The terms of the exact determinant, with a power for each variable of the matrix.
fn true_terms(matrix: &PolyMatrix) -> Vec<(Vec<u32>, Number)> {
    let exact = matrix.det_with(&Options::new().method(Method::Exact)).unwrap();
    let determinant = exact.polynomial().exact().unwrap();
    let axis = |name: &String| determinant.variables().iter().position(|own| own == name);
    let axes: Vec<_> = matrix.variables().iter().map(axis).collect();
    let term = |(monomial, number): &(crate::poly::Monomial, Number)| {
        (axes.iter().map(|axis| axis.map_or(0, |axis| monomial.power(axis))).collect(), number.clone())
    };
    determinant.sparse_terms().iter().map(term).collect()
}

#[test]
fn a_pass_on_any_grid_and_radii_holds_the_folded_coefficients() {
    for seed in cases(27) {
        let (matrix, random) = (hard_matrix(seed), &mut Random(!seed));
        let (pattern, numbers) = Pattern::of(&matrix);
        let lengths: Vec<usize> = (0..pattern.axes).map(|_| 1 + below(random, 9)).collect();
        let shifts: Vec<i64> = (0..pattern.axes).map(|_| [0, 0, 0, 3, -20, 700][below(random, 6)]).collect();
        let values: Vec<_> = numbers.iter().map(|number| Rounded::parts(&number.number())).collect();
        let is_real = numbers.is_real();
        let grid = Grid::new(&pattern, &lengths, is_real);
        let Some(entries) = Entries::new(&pattern, &values, &grid, &shifts) else { continue };
        let sums = folded_coefficients(&entries, is_real, &Work::silent()).unwrap().unwrap();
        let mut truths = vec![Number::ZERO; sums.len()];
        for (powers, number) in true_terms(&matrix) {
            let lift = powers.iter().zip(&shifts).map(|(&power, shift)| i64::from(power) * shift).sum();
            let truth = &mut truths[grid.class_of(&powers)];
            *truth = &*truth + number * Number::rational(Wide::new(1.0, lift).to_rational());
        }
        assert!(sums.iter().zip(&truths).all(|(&sum, truth)| holds(sum, truth)), "seed {seed}");
    }
}

#[test]
fn the_route_meets_the_tolerance_on_just_the_true_terms_or_gives_up() {
    let (options, mut finished, mut folded) = (Options::new(), 0, 0);
    for seed in cases(36) {
        let matrix = hard_matrix(seed);
        let Some(route) = TwofoldCircles::beside(&matrix, &options, 1e8) else { continue };
        let truths = true_terms(&matrix);
        let nonzero = || Ok(Some(truths.iter().map(|term| term.0.clone()).collect()));
        let Some((polynomial, evidence, _)) = route.run(&Work::silent(), nonzero).unwrap() else { continue };
        assert_eq!(polynomial.terms().len(), truths.len(), "seed {seed}");
        for (powers, truth) in &truths {
            let disc = polynomial.coefficient(powers).unwrap().to_disc();
            assert!(holds(disc, truth) && disc.2 <= modulus(truth) * Wide::from(1e-10), "seed {seed}");
        }
        (finished, folded) = (finished + 1, folded + u64::from(evidence.radii.len() > 1));
    }
    let count = cases(36).end;
    assert!(
        2 * finished >= count && 20 * folded >= count,
        "{finished} finished, {folded} on several circles"
    );
}

/// Holds the arithmetic and the determinants of one seed to their bounds, before any rounding to a double.
struct Kernels(u64);

impl WithVectors for Kernels {
    type Output = ();

    fn with_vectors<S: Vectors>(self, simd: S) {
        let (random, zero) = (&mut Random(self.0), Lanes::splat(simd, 0.0));
        let pairs: Vec<_> = (0..below(random, 40)).map(|_| [scalar(random), scalar(random)]).collect();
        let (start, splat) = (scalar(random), |value| Twofold::splat(simd, value));
        let bound = start[0].norm() + pairs.iter().map(|[a, b]| (a[0] * b[0]).norm()).sum::<f64>();
        let (mut sum, mut truth) = (Sum::starting_at(&splat(start), zero.constant(bound)), exactly(start));
        for &[a, b] in &pairs {
            sum.take::<SUBTRACT>(&splat(a), &splat(b));
            truth = truth - exactly(a) * exactly(b);
        }
        let error = modulus(&(exactly(sum.finish().lane(0)) - truth)).to_f64();
        assert!(error <= sum_error(2 * pairs.len()) * bound, "seed {}", self.0);
        let unit = exactly(splat(start).reciprocal().lane(0)) * exactly(start);
        assert!(modulus(&(unit - Number::ONE)).to_f64() <= RECIPROCAL_ERROR, "seed {}", self.0);

        // Unrelated lanes need their own pivots. Rows that are nearly alike make Hadamard's bound loose.
        let (n, likeness) = (1 + below(random, 7), [1.0, 1e-3, 1e-9, 0.0][below(random, 4)]);
        let mut factors = Factors::new(simd, n);
        for lane in 0..S::WIDTH {
            let common: Vec<_> = (0..n).map(|_| scalar(random)).collect();
            for (i, j) in (0..n * n).map(|at| (at / n, at % n)) {
                let high = common[j][0] + scalar(random)[0] * likeness;
                factors.row_mut(i)[j].set_lane(lane, [high, high * (ROUNDOFF / 4.0)]);
            }
        }
        let lane = below(random, S::WIDTH);
        let matrix =
            PolyMatrix::from_fn(n, n, |i, j| Polynomial::from(exactly(factors.row_mut(i)[j].lane(lane))));
        let truth = true_terms(&matrix).pop().map_or(Number::ZERO, |term| term.1);
        let mut samples = vec![Sample::default(); S::WIDTH];
        factors.factor(0.0);
        factors.samples(&mut Inverses::new(simd, n), &mut samples);
        let Sample { value, exponent, error } = samples[lane];
        let found = exactly(value) * Number::rational(Wide::new(1.0, exponent).to_rational());
        assert!(modulus(&(found - &truth)) <= error, "seed {}", self.0);
        assert!(likeness < 1e-3 || error < modulus(&truth) * Wide::from(1e-19), "seed {}", self.0);
    }
}

#[test]
fn sums_and_determinants_keep_their_bounds_in_vectors_of_each_width() {
    cases(40).for_each(|seed| dispatch_up_to([4, 8][seed as usize % 2], false, Kernels(seed)));
}

#[test]
fn roots_of_unity_are_right_to_twofold_precision() {
    for n in [1, 2, 3, 4, 25, 48] {
        for (k, root) in roots_of_unity(n).into_iter().enumerate().step_by(1 + n / 5) {
            assert!((root[0] - crate::number::root_of_unity(k, n)).norm() < 5.0 * ROUNDOFF);
            let error = modulus(&(exactly(root).pow(n as u32) - Number::ONE)).to_f64();
            assert!(error <= n as f64 * CONSTANT_ERROR, "{k} of {n}");
        }
    }
}
