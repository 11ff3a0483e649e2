//! Stable gains for fixed delays.

use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;

use super::oracle::Retarded;
use super::{assert_intervals, assert_refused, seeded, stability};

/// The root of an increasing function between two values.
fn solve(mut ends: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..100 {
        let middle = ends[0].midpoint(ends[1]);
        ends[usize::from(function(middle) > 0.0)] = middle;
    }
    ends[0]
}

proptest! {
    #![proptest_config(seeded(6))]

    /// A lag with dead time has the ultimate gain √(1 + τ²ω²), where ωL + atan(ωτ) = π.
    #[test]
    fn a_lag_has_its_ultimate_gain(lag in 1..100, delay in 1..100) {
        let [lag, delay] = [lag, delay].map(|tenths| f64::from(tenths) / 10.0);
        let frequency = solve([0.0, PI / delay], |w| w * delay + (w * lag).atan() - PI);
        let text = format!("1 + k*exp(-{delay}*s)/({lag}*s + 1)");
        assert_intervals(&text, "k=-inf:inf", &[[-1.0, (frequency * lag).hypot(1.0)]]);
        let crossings = stability(&text, "k=0:1000").unwrap().crossings().to_vec();
        prop_assert!(crossings.len() == 1 && (crossings[0].frequency() / frequency - 1.0).abs() < 1e-14);
    }

    #[test]
    fn gains_agree_with_the_turn_along_the_axis(system in Retarded::any(), powers in prop::array::uniform3(0..=2i32)) {
        let (delays, powers) = ([0.0, 1.0, 0.5, 1.37], [0, powers[0].max(1), powers[1], powers[2].min(1)]);
        prop_assume!(system.0[1].iter().any(|&x| x != 0));
        let found = stability(&system.text(|j| format!("k^{}*exp(-{}*s)", powers[j], delays[j])), "k=-3:3").unwrap();
        let beside = found.intervals().iter().flat_map(|gains| [gains.start, gains.end]).flat_map(|end| [end - 1e-5, end + 1e-5]);
        for gain in beside.chain((-10..10).map(|step| 0.3 * f64::from(step) + 0.117)).filter(|gain| gain.abs() < 3.0) {
            let is_inside = found.intervals().iter().any(|gains| gains.contains(&gain));
            let count = system.unstable(|j| (gain.powi(powers[j]), delays[j]));
            prop_assert!(count.is_none_or(|count| (count == 0) == is_inside), "at {gain}: {found:?}");
        }
    }
}

#[test]
fn closed_forms() {
    assert_intervals("s + k*exp(-s)", "k=-inf:inf", &[[0.0, FRAC_PI_2]]);
    assert_intervals("s + k*exp(-s*pi/2)", "k=-1e9:1e9", &[[0.0, 1.0]]);
    assert_intervals("(s + k*exp(-s))^2*(s + 2*k*exp(-s))", "k=-5:5", &[[0.0, PI / 4.0]]);
    assert_intervals(
        "s + (k^2 - 1)*exp(-s)",
        "k=-3:3",
        &[[-(1.0 + FRAC_PI_2).sqrt(), -1.0], [1.0, (1.0 + FRAC_PI_2).sqrt()]],
    );
    assert_intervals("s^2 + 1 + k*exp(-s)", "k=-inf:inf", &[[-1.0, 0.0]]);
    assert_intervals("s + exp(-s)/k", "k=0.1:10", &[[2.0 / PI, 10.0]]);
}

#[test]
fn a_gain_outside_the_delay_can_be_large() {
    let frequency = solve([1.0, 3.0], |w| w - 2.0 * w.sin());
    assert_intervals("s + k + 2*exp(-s)", "k=-inf:inf", &[[-2.0 * frequency.cos(), f64::INFINITY]]);
    assert_intervals("s + k + 2*exp(-s)", "k=100:inf", &[[100.0, f64::INFINITY]]);
    assert_intervals("(s + k)*(s + exp(-s))", "k=-inf:inf", &[[0.0, f64::INFINITY]]);
    assert_intervals("(s + k)*(s + 2*exp(-s))", "k=-inf:inf", &[]);
}

#[test]
fn a_fast_pole_does_not_hinder_an_infinite_range() {
    let frequency = solve([0.0, PI], |w| w + w.atan() + (w * 1e-5).atan() - PI);
    let gain = frequency.hypot(1.0) * (frequency * 1e-5).hypot(1.0);
    assert_intervals("1 + k*exp(-s)/((s + 1)*(1e-5*s + 1))", "k=0:inf", &[[0.0, gain]]);
}

#[test]
fn a_neutral_loop_is_stable_at_most_up_to_its_chain_of_roots() {
    assert_intervals("1 + k*exp(-s)", "k=-inf:inf", &[[-1.0, 1.0]]);
    assert_intervals("1 + k*exp(-s)*(s + 1)/(3*s + 6)", "k=0:5", &[[0.0, 3.0]]);
    let frequency = solve([1.0, PI], |w| w + w.atan() - (w / 2.0).atan() - PI);
    assert_intervals(
        "1 + k*exp(-s)*(s + 2)/(s + 1)",
        "k=-inf:inf",
        &[[-0.5, frequency.hypot(1.0) / frequency.hypot(2.0)]],
    );
}

#[test]
fn what_is_not_covered_is_refused() {
    assert_refused(stability("k*s + 1 + 2*exp(-s)", "k=-1:1"), "highest power of s vanishes");
    assert_refused(stability("s + k^2*exp(-s)", "k=0:inf"), "finite ends");
    assert_refused(stability("1 + k*s*exp(-s)", "k=0:1"), "advance");
}
