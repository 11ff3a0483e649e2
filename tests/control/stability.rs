//! Stable intervals, regions and loci.

use std::ops::Range;

use polydet::control::{Characteristic, Root, Sweep, Time};
use polydet::{Number, Options, Polynomial};
use proptest::prelude::*;

use crate::{equation, seeded};

fn intervals(text: &str, time: Time, low: f64, high: f64) -> Vec<Range<f64>> {
    equation(text).time(time).stable_intervals(&Sweep::new("k", low..=high).unwrap()).unwrap()
}

fn ends(intervals: Vec<Range<f64>>) -> Vec<f64> {
    intervals.into_iter().flat_map(|interval| [interval.start, interval.end]).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn intervals_agree_with_the_roots_at_each_point(
        coefficients in prop::collection::vec((0..6i32, -2..3i32, -1..2i32), 2..6),
        discrete in any::<bool>(),
    ) {
        let (s, k) = (Polynomial::variable("s"), Polynomial::variable("k"));
        let base = if discrete { 9 * s.pow(coefficients.len() as u32) } else { (&s + 1).pow(coefficients.len() as u32) };
        let terms = coefficients.iter().zip(0..).map(|(&(a, b, c), power)| (a + b * &k + c * k.pow(2)) * s.pow(power));
        let p = base + terms.sum::<Polynomial>();
        prop_assume!(p.degree("k") > 0);
        let time = if discrete { Time::Discrete } else { Time::Continuous };
        let equation = |p: &Polynomial| Characteristic::new(p, &Options::new()).unwrap().time(time);
        let found = equation(&p).stable_intervals(&Sweep::new("k", -5.0..=5.0).unwrap()).unwrap();
        let beside_ends = ends(found.clone()).into_iter().flat_map(|end| [end - 1e-9, end + 1e-9]);
        for value in (-9..=9).map(|half| f64::from(half) / 2.0 + 0.013).chain(beside_ends).filter(|k| k.abs() < 5.0) {
            let roots = equation(&p.substitute("k", &Number::try_from(value).unwrap()).unwrap()).roots().unwrap();
            prop_assert_eq!(roots.is_stable(), Some(found.iter().any(|interval| interval.contains(&value))));
        }
    }
}

#[test]
fn continuous_intervals_match_rouths_conditions() {
    for (text, expected) in [
        ("s^3 + 3*s^2 + 2*s + k", &[0.0, 6.0][..]),
        ("1 + k/(s + 1)^3", &[-1.0, 8.0]),
        ("s + k^2 + 1", &[-10.0, 10.0]),
        ("s^2 + k", &[]),
        ("(s^2 + 1)*(s + k)", &[]),
        ("s^2 + s + (k - 3)*(3.000000000001 - k)", &[3.0, 3.000000000001]),
        ("s^2 + (k - 1)^2*s + 1", &[-10.0, 1.0, 1.0, 10.0]),
        ("k*s^2 + k*s + k^3", &[-10.0, 0.0, 0.0, 10.0]),
        ("k^2*s^2 + s + 1", &[-10.0, 10.0]),
        ("(k - 2)*s + 1", &[2.0, 10.0]),
        ("s + 1/k^2", &[-10.0, 0.0, 0.0, 10.0]),
        ("s + k - 10", &[]),
        ("s + k + 10", &[-10.0, 10.0]),
        ("s + (1 + 2i)*k - 1", &[1.0, 10.0]),
        ("s^2 + (pi - k)*s + k - sqrt(2)", &[std::f64::consts::SQRT_2, std::f64::consts::PI]),
        ("[1 + k/(s-1), k/(s-1); k/(s-1), 1 + k/(s-1)]", &[0.5, 10.0]),
    ] {
        assert_eq!(ends(intervals(text, Time::Continuous, -10.0, 10.0)), expected, "{text}");
    }
}

#[test]
fn discrete_intervals_match_jurys_conditions() {
    for (text, expected) in [
        ("z - k", &[-1.0, 1.0][..]),
        ("z^2 - z + k", &[0.0, 1.0]),
        ("k*z - 1", &[-10.0, -1.0, 1.0, 10.0]),
        ("1 + k*z^-1/(1 - 0.5*z^-1)", &[-0.5, 1.5]),
        ("(z + 1)*(z - k)", &[]),
    ] {
        assert_eq!(ends(intervals(text, Time::Discrete, -10.0, 10.0)), expected, "{text}");
    }
}

#[test]
fn a_region_matches_its_closed_form() {
    // s³ + 2s² + (1 + kp)s + ki is stable for 0 < ki < 2(1 + kp).
    let sweep = |name, range| Sweep::new(name, range).unwrap().steps(9).unwrap();
    let pi_loop = equation("1 + (kp + ki/s)/(s + 1)^2");
    let region = pi_loop.stable_region(&sweep("kp", -2.0..=5.0), &sweep("ki", -1.0..=8.0)).unwrap();
    assert_eq!(region.grid().count(), 81);
    assert!(region.grid().all(|(kp, ki, stable)| stable == (0.0 < ki && ki < 2.0 * (1.0 + kp))));
    approx::assert_relative_eq!(region.stable_share(), 32.0 / 63.0, max_relative = 1e-12);
}

#[test]
fn branches_keep_their_way_through_a_crossing() {
    let locus = equation("(s - k)*(s + k - 1)")
        .locus(&Sweep::new("k", 0.0..=1.0).unwrap().steps(11).unwrap())
        .unwrap();
    assert_eq!(locus.branches().len(), 2);
    for branch in locus.branches() {
        let start = branch[0].1.to_complex().re;
        assert_eq!(branch.len(), locus.values().len());
        assert!(branch.iter().all(|(k, root)| (root.to_complex().re - (start - k).abs()).abs() < 1e-14));
    }
}

#[test]
fn a_mode_that_does_not_move_has_its_own_branch() {
    let locus =
        equation("(s + 1)*(s + k)").locus(&Sweep::new("k", 0.0..=2.0).unwrap().steps(2).unwrap()).unwrap();
    let ends = |branch: &[(f64, Root)]| [&branch[0], &branch[branch.len() - 1]].map(|end| end.1.to_string());
    assert_eq!(locus.branches().map(ends).collect::<Vec<_>>(), [["0", "-2"], ["-1", "-1"]]);
}

#[test]
fn a_branch_ends_where_the_degree_drops() {
    let locus = equation("k*s + 1").locus(&Sweep::new("k", -1.0..=1.0).unwrap().steps(4).unwrap()).unwrap();
    let signs = |branch: &[(f64, _)]| branch.iter().map(|point| point.0.signum()).sum::<f64>().abs() as usize;
    assert_eq!(locus.branches().len(), 2);
    assert!(locus.branches().all(|branch| signs(branch) == branch.len()));
}

#[test]
fn wrong_parameters_are_named() {
    let sweep = |name| Sweep::new(name, 0.0..=1.0).unwrap();
    let message = |text, name| equation(text).stable_intervals(&sweep(name)).unwrap_err().to_string();
    assert!(message("s + k*g", "k").contains("--set g="));
    assert!(message("s + k", "q").contains("no variable q"));
    assert!(message("k + 1", "k").contains("no variable is left"));
    assert!(
        equation("s + k").stable_region(&sweep("k"), &sweep("k")).unwrap_err().to_string().contains("twice")
    );
    assert!(Sweep::new("k", 1.0..=1.0).is_err() && Sweep::new("k", 0.0..=f64::INFINITY).is_err());
}
