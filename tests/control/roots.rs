//! Roots, their bounds and the verdict.

use polydet::control::{Characteristic, Roots, Side, Time};
use polydet::num_complex::Complex64;
use polydet::{ErrorKind, Number, Options, Polynomial};
use proptest::prelude::*;

use crate::{equation, matrix, polynomial, seeded};

fn roots(text: &str) -> Roots {
    equation(text).roots().unwrap()
}

fn printed(roots: &Roots) -> Vec<String> {
    roots.into_iter().map(ToString::to_string).collect()
}

proptest! {
    #![proptest_config(seeded(96))]

    /// Multiples of 1/8 are doubles, and often coincide or lie on a boundary.
    #[test]
    fn planted_roots_are_found_and_judged(
        eighths in prop::collection::vec((-9..3i32, -9..9i32), 1..7),
        real in any::<bool>(),
        discrete in any::<bool>(),
    ) {
        let mut planted: Vec<_> = eighths.iter().map(|&(re, im)| Complex64::new(re.into(), im.into()) / 8.0).collect();
        if real {
            planted.extend(planted.clone().iter().filter(|z| z.im != 0.0).map(Complex64::conj));
        }
        let factor = |z: &Complex64| Polynomial::variable("s") - Number::try_from(*z).unwrap();
        let product = planted.iter().fold(Polynomial::from(3), |product, z| product * factor(z));
        let time = if discrete { Time::Discrete } else { Time::Continuous };
        let found = Characteristic::new(product, &Options::new()).unwrap().time(time).roots().unwrap();
        prop_assert_eq!(found.as_slice().len(), planted.len());
        let excess = |z: &Complex64| if discrete { z.norm_sqr() - 1.0 } else { z.re };
        for z in &planted {
            let near: Vec<_> = found.into_iter().filter(|root| (root.to_complex() - z).norm() <= root.error().to_f64()).collect();
            prop_assert_eq!(near.len(), planted.iter().filter(|&other| other == z).count());
            prop_assert_eq!(near[0].multiplicity(), near.len());
            prop_assert!(near[0].error().to_f64() <= 1e-15 * z.norm());
            let side = if excess(z) == 0.0 { Side::Boundary } else if excess(z) < 0.0 { Side::Stable } else { Side::Unstable };
            prop_assert_eq!(near[0].side(), side);
        }
        prop_assert_eq!(found.is_stable(), Some(planted.iter().all(|z| excess(z) < 0.0)));
    }
}

#[test]
fn wilkinsons_polynomial_loses_no_digits() {
    let factors: Vec<_> = (1..=40).map(|k| format!("(s + {k})")).collect();
    let expected: Vec<_> = (1..=40).map(|k| format!("-{k}")).collect();
    assert_eq!(printed(&roots(&factors.join("*"))), expected);
}

#[test]
fn roots_may_pass_the_range_of_a_double() {
    assert_eq!(printed(&roots("(s + 1e-400)*(s + 1)*(s + 1e400)")), ["-1e-400", "-1", "-1e400"]);
}

#[test]
fn a_near_miss_of_the_boundary_is_decided() {
    assert_eq!(printed(&roots("s^2 + 2e-200*s + 1")), ["-1e-200 + 1i", "-1e-200 - 1i"]);
    for (text, time, stable) in [
        ("s^2 + 2e-200*s + 1", Time::Continuous, true),
        ("s^2 - 2e-200*s + 1", Time::Continuous, false),
        ("(s^2 + 2)*(s + 1)", Time::Continuous, false),
        ("z^2 - z + 1 - 1e-90", Time::Discrete, true),
        ("z^2 - z + 1", Time::Discrete, false),
        ("z^3", Time::Discrete, true),
    ] {
        assert_eq!(equation(text).time(time).roots().unwrap().is_stable(), Some(stable), "{text}");
    }
}

#[test]
fn a_root_too_near_the_boundary_is_not_guessed() {
    let s = Polynomial::variable("s");
    let barely_damped = s.pow(2) + &s * polynomial("1e-300").pow(40) + 1;
    assert_eq!(
        Characteristic::new(barely_damped, &Options::new()).unwrap().roots().unwrap().is_stable(),
        None
    );
}

#[test]
fn a_mirrored_pair_beside_the_axis_is_not_on_it() {
    let sides: Vec<_> =
        roots("((s - 1e-40)^2 + 1)*((s + 1e-40)^2 + 1)").into_iter().map(|root| root.side()).collect();
    assert_eq!(sides, [Side::Unstable, Side::Unstable, Side::Stable, Side::Stable]);
}

#[test]
fn irrational_coefficients_are_exact_too() {
    let found = roots("(s^2 + pi^2)*(s + sqrt(2))^2");
    let expected = ["3.141592653589793i", "-3.141592653589793i", "-1.414213562373095", "-1.414213562373095"];
    assert_eq!(printed(&found), expected);
    assert_eq!(found.as_slice()[0].side(), Side::Boundary);
}

#[test]
fn clearing_denominators_adds_no_roots() {
    assert_eq!(printed(&roots("[1 + 2/(s-1), 2/(s-1); 2/(s-1), 1 + 2/(s-1)]")), ["-3"]);
    assert_eq!(printed(&roots("[(s + 2)/(s^2 - 1), 0; 0, s - 1]")), ["-2"]);
    assert!(roots("[s, 1; 1, 2/s]").as_slice().is_empty());
}

#[test]
fn what_has_no_answer_says_why() {
    let message = |text| equation(text).roots().unwrap_err().to_string();
    assert!(message("s^2 + k").contains("--set k="));
    assert!(message("x + y").contains("--var"));
    assert_eq!(equation("s^1000000000 + 1").roots().unwrap_err().kind(), ErrorKind::Limit);
    let singular = Characteristic::new(matrix("[s, s; 1, 1]"), &Options::new());
    assert!(singular.unwrap_err().to_string().contains("identically zero"));
}
