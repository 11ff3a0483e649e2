//! Stable windows of a delay.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use polydet::control::delay::Direction;
use proptest::prelude::*;

use super::oracle::Retarded;
use super::{assert_intervals, assert_refused, equation, seeded, stability};

proptest! {
    #![proptest_config(seeded(16))]

    /// s + a + b·exp(−sT) is stable up to acos(−a/b)/√(b² − a²), or always, or never.
    #[test]
    fn one_state_agrees_with_the_closed_form(a in -10..=10, b in (-10..=10).prop_filter("a delay", |b| *b != 0)) {
        let (text, a, b) = (format!("s + ({a}) + ({b})*exp(-s*T)"), f64::from(a), f64::from(b));
        let end = if b <= a { f64::INFINITY } else { (-a / b).acos() / (b * b - a * a).sqrt() };
        assert_intervals(&text, "T=0:inf", &[[0.0, end]][..usize::from(a + b > 0.0)]);
    }

    #[test]
    fn windows_agree_with_the_count_of_roots_inside_and_outside(system in Retarded::any()) {
        let text = |delay: &str| system.text(|j| format!("exp(-{j}*s*{delay})"));
        prop_assume!(system.0[1..].iter().flatten().any(|&x| x != 0));
        let found = stability(&text("T"), "T=0:8").unwrap();
        let ends = found.intervals().iter().flat_map(|window| [window.start, window.end]);
        let beside = ends.flat_map(|end| [0.9999 * end, 1.0001 * end]).filter(|&delay| 0.0 < delay && delay < 8.0);
        for delay in beside.chain([0.01, 0.3, 1.1, 2.9, 7.3]) {
            let is_inside = found.intervals().iter().any(|window| window.contains(&delay));
            prop_assert_eq!(equation(&text(&delay.to_string())).roots().unwrap().is_stable(), Some(is_inside));
            let count = system.unstable(|j| (1.0, j as f64 * delay));
            prop_assert!(count.is_none_or(|count| (count == 0) == is_inside));
        }
    }
}

/// s² + 1 + exp(−sT)/10 starts on the axis. Roots go left at ω² = 0.9 and right at ω² = 1.1.
#[test]
fn an_oscillator_has_many_windows() {
    let window = |k: i32| [f64::from(2 * k + 1) * PI / 0.9f64.sqrt(), f64::from(k + 1) * TAU / 1.1f64.sqrt()];
    let expected: Vec<_> = (0..20).map(window).filter(|[start, end]| start < end).collect();
    assert_eq!(expected.len(), 5);
    assert_intervals("s^2 + 1 + 0.1*exp(-s*T)", "T=0:inf", &expected);
    assert_intervals("s^2 + 1 + 0.1*exp(-s*T)", "T=10:17", &[[10.0, window(1)[1]], [window(2)[0], 17.0]]);
    assert_intervals("s^2 + 1 + 0.1*exp(-s*T)", "T=1e6:inf", &[]);
    assert_intervals("s^2 + 2 - exp(-s*T)", "T=0:inf", &[[0.0, PI / 3f64.sqrt()]]);
}

#[test]
fn roots_that_touch_the_axis_split_a_window() {
    let text = "s^2 + s + 4 + s*exp(-s*T)";
    assert_intervals(text, "T=0:5", &[[0.0, FRAC_PI_2], [FRAC_PI_2, 1.5 * PI], [1.5 * PI, 5.0]]);
    let first = stability(text, "T=0:5").unwrap().crossings()[0];
    assert_eq!((first.frequency(), first.direction(), first.period()), (2.0, Direction::Back, Some(PI)));
    assert_intervals("s^2 + s + 4 - s*exp(-s*T)", "T=0:4", &[[0.0, PI], [PI, 4.0]]);
    assert_intervals("s^2 + s + 4 + 0.999999999999999999999*s*exp(-s*T)", "T=0:inf", &[[0.0, f64::INFINITY]]);
    assert_eq!(
        stability("s^2 + s + 4 + 1.00000000000000000001*s*exp(-s*T)", "T=0:2").unwrap().intervals().len(),
        2
    );
    assert_refused(stability(text, "T=0:inf"), "finite range");
}

#[test]
fn repeated_and_simultaneous_crossings_count_once_each() {
    assert_intervals("(s + exp(-s*T))^2", "T=0:inf", &[[0.0, FRAC_PI_2]]);
    // Both factors cross at ω = 1, at different angles.
    assert_intervals("(s + exp(-s*T))*(s + exp(-2*s*T))", "T=0:inf", &[[0.0, PI / 4.0]]);
    // At T = π/2 one pair touches the axis as another passes it.
    assert_intervals("(s + exp(-s*T))*(s^2 + s + 4 + s*exp(-s*T))", "T=0:inf", &[[0.0, FRAC_PI_2]]);
    // At T = π one pair enters the right half-plane as the last leaves it.
    assert_intervals("(s^2 + 2 + exp(-s*T))*(2*s + exp(-s*T))", "T=0:inf", &[]);
}

#[test]
fn roots_that_the_delay_does_not_move_decide_too() {
    for text in ["(s^2 + 1)*(s + 2 + exp(-s*T))", "(s - 1)*(s + 2 + exp(-s*T))", "s + 1 - exp(-s*T)"] {
        assert_intervals(text, "T=0:inf", &[]);
    }
    // Here |z| = 1 only at ω = 0, which no finite delay reaches.
    assert_intervals("(s + 5)*(s + 1 + exp(-s*T))", "T=0:inf", &[[0.0, f64::INFINITY]]);
}

#[test]
fn the_delay_may_be_scaled_or_offset() {
    assert_intervals("s + exp(-s*T/3)", "T=0:inf", &[[0.0, 1.5 * PI]]);
    assert_intervals("s + exp(-s*pi*T)", "T=0:1", &[[0.0, 0.5]]);
    assert_intervals("s + exp(-s*(T + 1))", "T=-1:5", &[[-1.0, FRAC_PI_2 - 1.0]]);
}

#[test]
fn a_neutral_equation_follows_its_chain_of_roots() {
    // |iω| = |1 + iω/2| at ω = 2/√3, where the phase lag left is 2π/3.
    assert_intervals("s + (1 + s/2)*exp(-s*T)", "T=0:inf", &[[0.0, PI / 3f64.sqrt()]]);
    assert_intervals("s + 5 + 2*s*exp(-s*T)", "T=0:inf", &[]);
    assert_refused(stability("s + 5 + s*exp(-s*T)", "T=0:1"), "neutral");
}

#[test]
fn what_is_not_covered_is_refused() {
    assert_refused(stability("s + exp(-s*T)", "T=-1:1"), "advance");
    assert_refused(stability("s + 2 + exp(s*T)", "T=0:1"), "advance");
    assert_refused(stability("s + exp(-s*T) + exp(-s*h)", "T=0:1"), "depend on h");
    assert_refused(stability("s + exp(-s*T) + exp(-s)", "T=0:1"), "independent");
    assert_refused(stability("s + T*exp(-s*T)", "T=0:1"), "outside the exponents");
    let (both, sweeps) =
        (equation("s + exp(-s*T) + exp(-s*h)"), ["T=0:1", "h=0:1"].map(|text| text.parse().unwrap()));
    assert_refused(both.stable_region(&sweeps[0], &sweeps[1]), "delays");
    assert_refused(equation("s + exp(-s*T)").locus(&sweeps[0]), "delays");
}
