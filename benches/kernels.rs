//! On one thread: CoeffEx beside brute-force evaluation, and the LU kernels beside the FMA peak.

use std::hint::black_box;
use std::time::Instant;

use polydet::ndarray::{Array4, ArrayD};
use polydet::{Backend, CoeffEx, Grid, Method, Options, PolyMatrix, Polynomial};

fn least_seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..9).map(once).fold(f64::INFINITY, f64::min)
}

/// Each entry has every xⁱyʲ up to these powers, with integers from −9 to 9.
fn dense(size: usize, x_degree: u32, y_degree: u32) -> PolyMatrix {
    let (x, y, mut state) = (Polynomial::variable("x"), Polynomial::variable("y"), 1u64);
    let monomials: Vec<_> = (0..=x_degree)
        .flat_map(|i| (0..=y_degree).map(move |j| (i, j)))
        .map(|(i, j)| x.pow(i) * y.pow(j))
        .collect();
    let mut digit = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as i32 % 19 - 9
    };
    PolyMatrix::from_fn(size, size, |_, _| monomials.iter().map(|monomial| monomial * digit()).sum())
}

fn evaluation() {
    println!("\n| Matrix | Brute force, ms | CoeffEx, ms | Ratio |\n|---|--:|--:|--:|");
    let nodes: Vec<f64> = (0..40).map(|k| f64::from(k) / 20.0 - 1.0).collect();
    let grid = Grid::new().axis("x", nodes.clone()).axis("y", nodes.clone());
    for (size, degree) in [(3, 2), (8, 3), (16, 6)] {
        let matrix = dense(size, degree, degree);
        let terms = |at: usize| {
            matrix[(at / size, at % size)]
                .terms()
                .map(|(p, c)| (p[0] as i32, p[1] as i32, c.to_complex().re))
                .collect()
        };
        let entries: Vec<Vec<_>> = (0..size * size).map(terms).collect();
        let brute_force = || -> ArrayD<f64> {
            let value = |(a, b, i, j): (usize, usize, usize, usize)| {
                entries[i * size + j].iter().map(|&(p, q, c)| c * nodes[a].powi(p) * nodes[b].powi(q)).sum()
            };
            Array4::from_shape_fn((nodes.len(), nodes.len(), size, size), value).into_dyn()
        };
        let tuned = || CoeffEx::new(&matrix).evaluate(&grid).expect("the grid gives x and y");
        approx::assert_abs_diff_eq!(brute_force(), tuned(), epsilon = 1e-11);
        let (slow, fast) = (least_seconds(brute_force), least_seconds(tuned));
        println!(
            "| {size}×{size}, degree {degree} | {:.2} | {:.3} | {:.0} |",
            slow * 1e3,
            fast * 1e3,
            slow / fast
        );
    }
}

/// Fused multiply-adds a second, from twelve independent chains of the widest vectors.
fn peak() -> f64 {
    struct Chains;
    const STEPS: usize = 2_000_000;
    impl pulp::WithSimd for Chains {
        type Output = usize;
        #[inline(always)]
        fn with_simd<S: pulp::Simd>(self, simd: S) -> usize {
            let (mut sums, half) = (black_box([simd.splat_f64s(1.0); 12]), simd.splat_f64s(black_box(0.5)));
            for _ in 0..STEPS {
                for sum in &mut sums {
                    *sum = simd.mul_add_e_f64s(*sum, half, half);
                }
            }
            black_box(sums);
            STEPS * 12 * S::F64_LANES
        }
    }
    let arch = pulp::Arch::new();
    arch.dispatch(Chains) as f64 / least_seconds(|| arch.dispatch(Chains))
}

/// A complex LU is 4n³/3 multiply-adds and its bound as many again, which count half up to n = 72,
/// where they are in single precision. The exact route is credited with one LU, n³/3, for each
/// coefficient and prime, whichever kernel it takes.
fn factorisation() {
    let peak = peak();
    println!("\nThe FMA peak is {:.0} GFlop/s.\n", 2e-9 * peak);
    println!(
        "| n | Complex LU and bound, µs | Of peak | nalgebra backend, µs | Exact, µs | As LU, of peak |\n|--:|--:|--:|--:|--:|--:|"
    );
    for size in [8, 16, 32, 64, 128] {
        let (matrix, cube) = (dense(size, 1, 0), size.pow(3) as f64 / 3.0);
        let points = (40_000_000 / size.pow(3)).clamp(64, 40_000) / 4 * 4;
        let grid = Grid::new().axis("x", (0..points).map(|k| polydet::num_complex::Complex64::cis(k as f64)));
        let by = |backend| {
            least_seconds(|| {
                matrix.det_on_grid(&grid, &Options::new().method(Method::Fourier).backend(backend))
            }) / points as f64
        };
        let (batched, nalgebra) = (by(Backend::Batched), by(Backend::Nalgebra));
        let (wide, exact) = (
            if size < 64 { dense(size, 2, 2) } else { dense(size, 2, 0) },
            Options::new().method(Method::Exact),
        );
        let det = wide.det_with(&exact).expect("it is within the limits");
        let passes = det.report().primes() as f64 * det.report().plan().most_terms();
        let modular = least_seconds(|| wide.det_with(&exact)) / passes;
        let share = |multiply_adds: f64, seconds: f64| {
            format!("{:.3} | {:.0}%", seconds * 1e6, 100.0 * multiply_adds / seconds / peak)
        };
        let complex = share(if size <= 72 { 6.0 } else { 8.0 } * cube, batched);
        println!("| {size} | {complex} | {:.2} | {} |", nalgebra * 1e6, share(cube, modular));
    }
}

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("one thread starts");
    pool.install(|| {
        evaluation();
        factorisation();
    });
}
