//! Every kernel against expansion by minors, with primes so short that bad luck is the rule.

use std::sync::Arc;

use super::GridPlan;
use crate::degree::{Axis, Pattern, Support};
use crate::det::exact::demands::Demands;
use crate::det::exact::integers::{Bits, IntegerMatrix, IntegerPolynomial, NewAxes, Scaled, Symbols};
use crate::det::exact::routes::MinorsPlan;
use crate::det::work::Work;
use crate::number::{Random, SMALL_PRIME_BITS};
use crate::poly::{PolyMatrix, Polynomial};

const TINY: u32 = 10;

struct Case {
    symbols: Symbols,
    matrix: Arc<IntegerMatrix>,
}

impl Case {
    fn new(order: usize, [rows, columns]: [usize; 2], mut entry: impl FnMut(usize, usize) -> String) -> Self {
        let matrix = PolyMatrix::from_fn(rows, columns, |i, j| entry(i, j).parse().unwrap());
        let (pattern, numbers) = Pattern::of(&matrix);
        let (symbols, matrix) = Symbols::lower(matrix.table(), pattern, &numbers, order).unwrap();
        Self { symbols, matrix: Arc::new(matrix) }
    }

    fn lifted(&self, all: Vec<IntegerPolynomial>) -> Vec<Polynomial> {
        all.into_iter().map(|found| self.symbols.lift(found, 0).unwrap().exact().unwrap()).collect()
    }

    fn by_minors(&self) -> Vec<Polynomial> {
        let one = |corner: Option<(usize, usize)>| {
            let with = |extra: Option<usize>| (0..self.matrix.order).chain(extra).collect::<Vec<_>>();
            let part = Arc::new(self.matrix.block(&with(corner.map(|c| c.0)), &with(corner.map(|c| c.1))));
            let plan = MinorsPlan::new(&part, Bits::of(&part), f64::INFINITY, f64::INFINITY).unwrap();
            plan.run(&Work::silent()).unwrap()
        };
        self.lifted([None].into_iter().chain(self.matrix.border().map(Some)).map(one).collect())
    }

    /// A plan for each kernel, with the elimination last.
    fn plans(&self, demands: Demands) -> Vec<GridPlan> {
        GridPlan::candidates(
            &self.matrix,
            &NewAxes::default(),
            Bits::of(&self.matrix),
            demands,
            f64::INFINITY,
        )
        .unwrap_or_default()
    }
}

fn digit(random: &mut Random) -> i64 {
    (random.next() % 7) as i64 - 3
}

/// A small matrix of one of the kinds that the kernels tell apart, with or without a border.
fn drawn(seed: u64) -> Case {
    let (mut random, order) = (Random(seed), 2 + seed as usize / 8 % 4);
    // The kind with gains has no border, which would rule their kernel out.
    let border = [[0, 0], [1, 2], [2, 1]][if seed % 8 == 5 { 0 } else { seed as usize % 3 }];
    Case::new(order, border.map(|extra| order + extra), |i, j| {
        let [a, b, c] = [(); 3].map(|()| digit(&mut random));
        let (is_diagonal, is_next) = (i64::from(i == j), i64::from((i + 1) % order == j));
        match seed % 8 {
            _ if i >= order || j >= order => format!("{a} + {}*k", b / 3),
            0 => format!("{is_next}*({b} + 4)*s + {a}"),
            1 => format!("{a}*s^2 + {b}*s + {c}*k"),
            // A singular leading matrix: by its zeros, and by its rank.
            2 => format!("{}*s + {b}", a * i as i64),
            3 => format!("{}*s^2 + {b}*s + {c}", (i + 1) * (j + 2)),
            4 => format!("{is_diagonal}*s^4 + ({a} + {b}*1i)*s^2 + {c}*sqrt(2)"),
            5 => format!(
                "{is_diagonal}*s + {}*a + {}*b*s + {is_next}*c{i}",
                a * i64::from(i == 0),
                b * i64::from(j == 1)
            ),
            // An eigenvalue with many eigenvectors.
            6 => format!("{is_diagonal}*(s + k) + {}", (i + 1) * (j + 1)),
            _ => format!("{is_diagonal}*(k + {a})*s + {b}*10^30 + {c}"),
        }
    })
}

fn cases(usual: u64) -> u64 {
    std::env::var("POLYDET_CASES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn every_kernel_gives_the_right_answer_or_gives_up() {
    let (mut served, mut given_up) = (std::collections::BTreeMap::<_, u32>::new(), 0);
    for seed in 0..cases(48) {
        let case = drawn(seed);
        let expected = case.by_minors();
        for prime_bits in [TINY, SMALL_PRIME_BITS] {
            let mut work = Work::silent();
            work.portable = seed % 5 == 0;
            for plan in case.plans(Demands { prime_bits, ..Demands::new(seed % 7 > 2) }) {
                match plan.attempt(&work).unwrap() {
                    Some((found, _)) => {
                        assert!(case.lifted(found) == expected, "seed {seed}: {}", plan.describe());
                        *served.entry((plan.kernel.describe(), prime_bits)).or_default() += 1;
                    }
                    None => given_up += 1,
                }
            }
        }
    }
    served.retain(|(kernel, _), _| !kernel.contains("giant"));
    assert!(served.len() == 8 && served.values().all(|&count| count > 4) && given_up > 0, "{served:?}");
}

/// Leading entries of both signs, off the diagonal, and some that are among the tiny primes.
#[test]
fn giant_steps_agree_with_the_elimination() {
    let (mut served, total) = (0, cases(24));
    for seed in 0..total {
        let (mut random, n) = (Random(seed), [2, 3, 5, 8, 13, 37][seed as usize % 6]);
        let (largest, offset) = ([9, 30_000][seed as usize / 6 % 2], random.next() as usize);
        let leading = [[1, 1, 1], [1, -2, 6], [1021, -1021, 1021]][random.next() as usize % 3];
        let case = Case::new(n, [n, n], |i, j| {
            let lead = leading[i % 3] * i64::from((i + offset % n) % n == j);
            format!("{lead}*s^{} + {}", 1 + seed % 5 / 4, (random.next() as i64 % largest) | 1)
        });
        let prime_bits = if n < 13 && seed % 4 < 2 { TINY } else { SMALL_PRIME_BITS };
        let (plans, mut work) = (case.plans(Demands { prime_bits, ..Demands::new(true) }), Work::silent());
        work.portable = seed % 5 == 0;
        let run = |plan: &GridPlan| Some(case.lifted(plan.attempt(&work).unwrap()?.0));
        if let Some(found) = plans.iter().find(|plan| plan.describe().contains("giant")).and_then(run) {
            assert!(Some(found) == plans.last().and_then(run), "seed {seed}");
            served += 1;
        }
    }
    assert!(4 * served > 3 * total, "{served}");
}

/// Rows longer than a chain of products, where the elimination is the reference.
#[test]
fn the_kernels_agree_on_long_rows() {
    let mut random = Random(1);
    let dense = Case::new(33, [34, 34], |i, j| {
        format!("{}*s + {}", digit(&mut random) * i64::from(i.max(j) < 33), digit(&mut random))
    });
    let banded = Case::new(36, [38, 37], |i, j| match i.abs_diff(j) {
        0 if i < 36 => format!("s + {}", digit(&mut random)),
        apart if apart == 1 || i.min(j) == 0 => "1".into(),
        _ => "0".into(),
    });
    for case in [dense, banded] {
        let run = |plan: &GridPlan| Some(case.lifted(plan.attempt(&Work::silent()).unwrap()?.0));
        let found: Vec<_> = case.plans(Demands::new(true)).iter().map(run).collect();
        assert!(found.len() == 3 && found.iter().all(|own| own.is_some() && *own == found[2]));
    }
}

#[test]
fn a_kernel_that_does_not_suit_falls_back() {
    let case = Case::new(6, [6, 6], |i, j| format!("{}*s + {}", u8::from(i == j), (i + 1) * (j + 1)));
    let mut plans = case.plans(Demands::new(true));
    let (elimination, mut krylov) = (plans.pop().unwrap(), plans.pop().unwrap());
    assert!(krylov.describe().contains("Krylov") && krylov.attempt(&Work::silent()).unwrap().is_none());
    krylov.fallback = Some(Arc::new(elimination));
    assert_eq!(case.lifted(krylov.run(&Work::silent()).unwrap().0), case.by_minors());
}

#[test]
fn the_check_catches_a_probe_that_was_wrong() {
    let mut random = Random(2);
    let case =
        Case::new(4, [4, 4], |_, _| format!("{}*s^2 + {}*s + 5", digit(&mut random), digit(&mut random) + 4));
    for wants_proof in [false, true] {
        let plan = case.plans(Demands::new(wants_proof)).pop().unwrap();
        let true_axis = plan.support.axes[0];
        let wrong = plan.on_trust(Support::of_box(vec![Axis { length: 3, ..true_axis }]));
        assert!(wrong.attempt(&Work::silent()).unwrap().is_none());
        let (found, outcome) = wrong.run(&Work::silent()).unwrap();
        assert_eq!((case.lifted(found), outcome.rests_on_check), (case.by_minors(), false));
        assert!(plan.on_trust(plan.support.clone()).run(&Work::silent()).unwrap().1.rests_on_check);
    }
}

/// The leading coefficient is a multiple of every prime that a probe can take.
#[test]
fn an_unlucky_probe_costs_only_time() {
    let top = (129..1 << TINY)
        .filter(|n| (2..32).all(|d| n % d != 0))
        .map(|n: u32| n.to_string())
        .collect::<Vec<_>>();
    let case = Case::new(2, [2, 2], |i, j| match (i, j) {
        (0, 0) => format!("({} - 1)*s^3 + s + 2", top[top.len() - 12..].join("*")),
        (0, 1) => "-s^3 + 1".into(),
        _ => format!("s + {j}"),
    });
    let plan = case.plans(Demands { prime_bits: TINY, ..Demands::new(false) }).pop().unwrap();
    let probed = plan.probed().expect("the probe misses the highest power");
    assert!(probed.attempt(&Work::silent()).unwrap().is_none());
    assert_eq!(case.lifted(probed.run(&Work::silent()).unwrap().0), case.by_minors());
}

/// Most primes of the length divide one coefficient, so three of them would miss it most of the time.
#[test]
fn no_term_is_taken_for_zero() {
    let most =
        (2049..3400).filter(|n| (2..64).all(|d| n % d != 0)).map(|n: u32| n.to_string()).collect::<Vec<_>>();
    let case = Case::new(2, [2, 2], |i, j| match (i, j) {
        (0, 0) => format!("s^3 + {}*s + 1", most.join("*")),
        _ => (i + j).to_string(),
    });
    let plan = GridPlan::for_zeros(&case.matrix, Demands { prime_bits: 12, ..Demands::new(false) }).unwrap();
    for _ in 0..3 {
        assert_eq!(plan.nonzero_terms(&Work::silent()).unwrap().unwrap().powers, [3, 1, 0]);
    }
}

#[test]
fn scaling_shortens_the_bound_and_keeps_the_answer() {
    for (seed, border) in [(1, 0), (2, 1)] {
        let mut random = Random(seed);
        let case = Case::new(8, [8 + border; 2], |i, j| {
            let mut double = || format!("{}/2^{}", random.next() >> 40, 30 * j as u64 + random.next() % 9);
            if i.abs_diff(j) > 1 && i < 8 {
                "0".into()
            } else {
                format!("{}*s/2^90 - {}", double(), double())
            }
        });
        let scaled = Scaled::new(&case.matrix);
        assert!(scaled.bits.proven < 0.5 * Bits::of(&case.matrix).proven);
        let plan = GridPlan::cheapest(&scaled.matrix, scaled.bits, Demands::new(true)).unwrap();
        let found = plan.run(&Work::silent()).unwrap().0.into_iter().map(|found| scaled.restore(found));
        assert_eq!(case.lifted(found.collect()), case.by_minors());
    }
}
