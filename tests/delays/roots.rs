//! Roots for fixed delays.

use std::ops::ControlFlow;

use polydet::control::{Characteristic, Root, Roots, Side, Time};
use polydet::{ErrorKind, Options};
use proptest::prelude::*;

use super::oracle::{Retarded, lambert};
use super::{assert_refused, equation, matrix, seeded};

fn right_of(text: &str, line: f64) -> Roots {
    equation(text).right_of(line).roots().unwrap()
}

fn printed(roots: &Roots) -> Vec<String> {
    roots.into_iter().map(Root::to_string).collect()
}

proptest! {
    #![proptest_config(seeded(16))]

    /// The roots of s + a + b·exp(−sT) are W(−b·T·exp(aT))/T − a, on every branch.
    #[test]
    fn one_state_agrees_with_lambert(a in -20..30, b in (-30..30).prop_filter("a delay", |b| *b != 0), t in 2..30) {
        let [a, b, t] = [a, b, t].map(|tenths| f64::from(tenths) / 10.0);
        prop_assume!((b * t * (a * t).exp() - (-1f64).exp()).abs() > 1e-3);
        let line = -2.503 / t;
        let roots = right_of(&format!("s + ({a}) + ({b})*exp(-{t}*s)"), line);
        let all = lambert(-b * t * (a * t).exp(), 30).into_iter().map(|w| w / t - a);
        let expected: Vec<_> = all.filter(|root| root.re > line).collect();
        prop_assert_eq!(roots.as_slice().len(), expected.len());
        for root in &expected {
            prop_assert!(roots.into_iter().any(|found| (found.to_complex() - root).norm() < 1e-12 * (1.0 + root.norm())));
        }
        prop_assert!(roots.into_iter().all(|root| root.error().to_f64() <= 1e-15 * root.to_complex().norm()));
        prop_assert_eq!(roots.is_stable(), Some(expected.iter().all(|root| root.re < -1e-12)));
    }

    #[test]
    fn unrelated_delays_agree_with_the_turn_along_the_axis(system in Retarded::any()) {
        let delays = [("0", 0.0), ("0.7312", 0.7312), ("sqrt(2)", 2f64.sqrt()), ("pi", std::f64::consts::PI)];
        let Some(expected) = system.unstable(|j| (1.0, delays[j].1)) else { return Ok(()) };
        let roots = equation(&system.text(|j| format!("exp(-s*{})", delays[j].0))).roots().unwrap();
        prop_assert_eq!(roots.into_iter().filter(|root| root.side() == Side::Unstable).count(), expected);
        prop_assert_eq!(roots.is_stable(), Some(expected == 0));
        prop_assert!(!roots.as_slice().is_empty());
    }
}

#[test]
fn the_bound_holds_for_the_omega_constant() {
    // W(1) = 0.567143290409783872999968…, and s = exp(−s) there.
    let root = right_of("s - exp(-s)", 0.0).as_slice()[0].clone();
    assert_eq!(root.to_string(), "0.5671432904097839");
    assert!((2.7e-17..2e-16).contains(&root.error().to_f64()));
}

#[test]
fn repeated_factors_give_repeated_roots() {
    let (once, thrice) = (right_of("s + exp(-s)", -2.5), right_of("(s + exp(-s))^3*(s + 1)^2", -2.5));
    assert_eq!((once.as_slice().len(), thrice.as_slice().len()), (4, 14));
    assert_eq!(thrice.as_slice()[0].to_string(), once.as_slice()[0].to_string());
    assert_eq!([0, 6, 8].map(|at| thrice.as_slice()[at].multiplicity()), [3, 2, 3]);
}

#[test]
fn a_root_at_zero_has_its_exact_multiplicity() {
    // s²/2 − s + 1 − exp(−s) = s³/6 − ….
    let roots = right_of("s*(s^2/2 - s + 1 - exp(-s))", -0.5);
    assert_eq!(printed(&roots), ["0"; 4]);
    assert_eq!((roots.as_slice()[0].side(), roots.is_stable()), (Side::Boundary, Some(false)));
}

#[test]
fn roots_a_hair_apart_are_told_apart() {
    // The gain is 1/e less 2e-17, and at 1/e there is a double root at −1.
    let roots = right_of("s + 0.3678794411714423*exp(-s)", -2.0);
    let parts: Vec<_> = roots.into_iter().map(Root::to_complex).collect();
    assert_eq!(parts.len(), 2);
    assert!(
        parts.iter().all(|root| root.im == 0.0 && ((root.re + 1.0).abs() - 1.0835e-8).abs() < 1e-11),
        "{parts:?}"
    );
}

#[test]
fn the_side_of_a_root_is_proved() {
    let verdict = |gain: &str| equation(&format!("s + {gain}*exp(-s)")).roots().unwrap().is_stable();
    assert_eq!(verdict("1.5707963267948966192313216916397514420985"), Some(true));
    assert_eq!(verdict("1.5707963267948966192313216916397514420986"), Some(false));
    let on_axis = equation("s + exp(-s*pi/2)").roots().unwrap();
    assert_eq!(printed(&on_axis), ["1i", "-1i"]);
    assert_eq!(on_axis.as_slice()[0].side(), Side::Boundary);
}

#[test]
fn the_verdict_does_not_depend_on_the_line() {
    for text in ["s - exp(-s)", "s - 0.5"] {
        let roots = right_of(text, 3.0);
        assert_eq!(
            (roots.as_slice().len(), roots.right_of(), roots.is_stable()),
            (0, Some(3.0), Some(false))
        );
    }
    assert_eq!(right_of("(s + 1)*(s + 3 + exp(-s))", -1.0).as_slice().len(), 0);
}

#[test]
fn stiff_and_long_delays_are_counted() {
    assert_eq!(equation("(s + 1)*(1e-6*s + 1) + 2*exp(-s)").roots().unwrap().is_stable(), Some(true));
    // Pairs pass at ω = √3, at the delays (2π/3 + 2πk)/√3.
    assert_eq!(right_of("s + 1 + 2*exp(-100*s)", 0.0).as_slice().len(), 2 * 28);
    // These coefficients cancel too much for doubles.
    let factors: Vec<_> = (1..=14).map(|k| format!("(s^2 + 0.1*s + {})", 100 + k)).collect();
    assert_eq!(
        equation(&format!("{} + exp(-s)", factors.join("*"))).roots().unwrap().is_stable(),
        Some(true)
    );
}

#[test]
fn a_neutral_equation_is_decided_only_where_its_undelayed_term_leads() {
    assert_eq!(equation("s + 1 + 0.5*s*exp(-s)").roots().unwrap().is_stable(), Some(true));
    assert_eq!(equation("1 + 0.5*exp(-s)").roots().unwrap().is_stable(), Some(true));
    assert_refused(equation("s + 1 + 0.5*s*exp(-s)").right_of(-1.0).roots(), "Re s = -0.6931");
    assert_refused(equation("s + 1 + s*exp(-s)").roots(), "neutral");
    assert_refused(equation("s + 1 + 2*s*exp(-s)").roots(), "neutral");
}

#[test]
fn what_is_not_covered_is_refused() {
    assert_refused(equation("s + 2 + exp(s)").roots(), "advance");
    assert_refused(equation("1 + s*exp(-s)").roots(), "advance");
    assert_refused(equation("s + exp(-s*T)").roots(), "depend on T");
    assert_refused(equation("s + 1i + exp(-s)").roots(), "complex");
    assert_refused(equation("s + exp(-s)").time(Time::Discrete).roots(), "discrete");
    assert_refused(equation("s + exp(-s)").right_of(f64::NAN).roots(), "finite");
    assert_eq!(equation("s + exp(-s)").right_of(-1000.0).roots().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_search_can_be_cancelled() {
    let stop = |progress: polydet::Progress| {
        if progress.stage() == "roots" { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let equation = Characteristic::new(matrix("s + exp(-s)"), &Options::new().progress(stop)).unwrap();
    assert_eq!(equation.roots().unwrap_err().kind(), ErrorKind::Cancelled);
}
