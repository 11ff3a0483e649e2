//! Transforms, conversions and evaluation, against exact arithmetic and by round trips.

use dashu_ratio::RBig;
use polydet::basis::{Basis, Expansion, Nodes, Transform};
use polydet::ndarray::{ArrayD, IxDyn};
use polydet::{Coefficient, ErrorKind, Number};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::fractions::{self, abs, as_nodes};

fn stored(value: f64) -> RBig {
    RBig::try_from(value).unwrap()
}

/// The bound holds, and is no more than a rounding or two.
fn assert_encloses(found: &Coefficient, exact: &RBig) {
    let (error, size) = (found.error().to_f64(), abs(exact.clone()).to_f64().value());
    assert!(abs(stored(found.to_f64()) - exact) <= stored(error), "{found} is not {exact}");
    assert!(error <= (f64::EPSILON * size).max(1e-30), "{found} has the bound {error}");
}

fn coordinates() -> impl Strategy<Value = ArrayD<Number>> {
    prop::collection::vec(1..6usize, 1..4).prop_flat_map(|shape| {
        let entries =
            prop::collection::vec((-99..100).prop_map(Number::from), shape.iter().product::<usize>());
        entries.prop_map(move |entries| ArrayD::from_shape_vec(IxDyn(&shape), entries).unwrap())
    })
}

fn any_nodes() -> impl Strategy<Value = Nodes> {
    (select(Nodes::families()), select(&["-1:1", "0:1", "-0.3:7"][..]))
        .prop_map(|(nodes, on)| nodes.on(on.parse().unwrap()))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn transforms_match_gauss_jordan(tenths in prop::collection::hash_set(-30..30, 1..7)) {
        let mut points: Vec<_> = tenths.into_iter().map(|k| RBig::from(k) / RBig::from(10)).collect();
        points.sort_by_key(|x| (abs(x.clone()), x.clone()));
        for (from, to) in fractions::pairs() {
            let found = Transform::new(from, to, &as_nodes(&points), points.len()).unwrap();
            for (found, exact) in found.matrix().iter().zip(fractions::transform(from, to, &points).concat()) {
                prop_assert_eq!(found.exact().unwrap(), exact.to_string().parse().unwrap());
            }
        }
    }

    #[test]
    fn round_trips_return_within_the_carried_bounds(old in coordinates(), nodes in any_nodes()) {
        for (from, to) in fractions::pairs() {
            let nodes = std::slice::from_ref(&nodes);
            let there = Expansion::new(from, nodes, old.clone()).unwrap().convert(to).unwrap();
            let rounded = Expansion::from_ndarray(to, nodes, &there.map(Coefficient::to_complex)).unwrap();
            let back = rounded.convert(from).unwrap();
            // Reading a double as a short decimal may move it by one more rounding.
            let moved = there.iter().map(|c| c.error().to_f64() + f64::EPSILON * c.to_complex().norm()).fold(0.0, f64::max);
            let growth = |&n: &usize| {
                let transform = Transform::new(to, from, &nodes[0], n).unwrap();
                transform.matrix().outer_iter().map(|row| row.iter().map(|c| c.to_complex().norm()).sum()).fold(0.0, f64::max)
            };
            let carried = moved * old.shape().iter().map(growth).product::<f64>();
            for (back, old) in back.iter().zip(&old) {
                prop_assert!((back.to_complex() - old.to_complex()).norm() <= carried + back.error().to_f64(), "{from} to {to}");
            }
        }
    }

    #[test]
    fn every_basis_evaluates_to_the_same_exact_value(old in coordinates(), tenths in -20..20) {
        let nodes = ["0,0.5,-1,2,0.1 on -1:3".parse().unwrap()];
        let point: Vec<Number> = (0..old.ndim()).map(|axis| format!("{tenths}/10 + {axis}").parse().unwrap()).collect();
        let polynomial = Expansion::new(Basis::Monomial, &nodes, old.clone()).unwrap();
        let term = |(at, c): (IxDyn, &Number)| {
            point.iter().enumerate().fold(c.clone(), |term, (axis, x)| (0..at[axis]).fold(term, |term, _| term * x))
        };
        let exact = old.indexed_iter().map(term).fold(Number::ZERO, |sum, term| sum + term);
        for &basis in Basis::ALL {
            let new = polynomial.convert(basis).unwrap().map(|c| c.exact().unwrap());
            let value = Expansion::new(basis, &nodes, new).unwrap().evaluate(&point).unwrap();
            prop_assert_eq!(value.exact().unwrap(), exact.clone(), "{}", basis);
        }
    }
}

#[test]
fn ball_arithmetic_is_right_to_the_last_bit() {
    // Nodes of 400 digits are too long for the exact route.
    let long =
        |k: i32| fractions::parse(&format!("{k}/7")) + fractions::parse(&format!("{}e-400", k * k * k + 1));
    let points: Vec<_> = (-3..6).map(long).collect();
    for (from, to) in
        fractions::pairs().filter(|(from, to)| from != to && (from.needs_nodes() || to.needs_nodes()))
    {
        let found = Transform::new(from, to, &as_nodes(&points), points.len()).unwrap();
        assert!(found.matrix().iter().all(|entry| entry.exact().is_none()));
        for (found, exact) in found.matrix().iter().zip(fractions::transform(from, to, &points).concat()) {
            let centre = fractions::parse(&format!("{:.40}", found.real()));
            let bound = fractions::parse(&found.error().to_string());
            assert!(abs(centre - &exact) <= &bound + abs(exact.clone()) * stored(1e-39), "{from} to {to}");
            assert!(bound <= abs(exact) * stored(f64::EPSILON) + stored(1e-30), "{from} to {to}");
        }
    }
}

#[test]
fn values_at_chebyshev_points_survive_a_high_degree() {
    // The Chebyshev coordinates of x^59 are C(59, k)/2^58.
    let mut monomial = ArrayD::from_elem(IxDyn(&[60]), Number::ZERO);
    monomial[59] = Number::ONE;
    let polynomial = Expansion::new(Basis::Monomial, &[Nodes::chebyshev()], monomial).unwrap();
    assert_encloses(
        &polynomial.convert(Basis::Chebyshev).unwrap()[57],
        &(stored(59.0) / stored(2f64.powi(58))),
    );
    assert_encloses(&polynomial.convert(Basis::Newton).unwrap()[59], &RBig::ONE);
    let ones = ArrayD::from_elem(IxDyn(&[60]), Number::ONE);
    let constant = Expansion::new(Basis::Lagrange, &[Nodes::chebyshev()], ones).unwrap();
    assert_encloses(&constant.evaluate(&[3.into()]).unwrap(), &RBig::ONE);
    for (power, found) in constant.convert(Basis::Monomial).unwrap().iter().enumerate() {
        assert_encloses(found, &RBig::from(u8::from(power == 0)));
    }
}

#[test]
fn shapes_and_limits_are_checked() {
    let ones = |shape: &[usize]| ArrayD::from_elem(IxDyn(shape), Number::ONE);
    let kind = |nodes: &[Nodes], shape| Expansion::new(Basis::Newton, nodes, ones(shape)).unwrap_err().kind();
    assert_eq!(kind(&[Nodes::leja(), Nodes::leja()], &[3]), ErrorKind::Input);
    assert_eq!(kind(&["0,1".parse().unwrap()], &[2, 3]), ErrorKind::Input);
    assert_eq!(kind(&[Nodes::leja()], &[0]), ErrorKind::Input);
    assert_eq!(kind(&[Nodes::leja()], &[501]), ErrorKind::Limit);
    let large = Expansion::new(Basis::Newton, &[Nodes::leja()], ones(&[500, 500])).unwrap();
    assert_eq!(large.convert(Basis::Bernstein).unwrap_err().kind(), ErrorKind::Limit);
}
