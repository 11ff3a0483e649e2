//! Balls against exact rationals, known digits and identities.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{ComplexBall, RealBall};
use crate::number::{Random, Wide, power_of_ten};

type Pair = (RBig, RBig);

fn rational(random: &mut Random, spread: u64) -> RBig {
    let numerator = IBig::from((random.next() % 1999) as i64 - 999) << (random.next() % spread) as usize;
    RBig::from(numerator) / (IBig::from(1 + random.next() % 99) << (random.next() % spread) as usize)
}

fn holds(ball: &RealBall, value: &RBig) -> bool {
    let (low, high) = ball.to_rationals();
    low <= *value && *value <= high
}

fn disc_holds(ball: &ComplexBall, (re, im): &Pair) -> bool {
    let centre = ball.centre.to_rationals();
    (centre.0 - re).sqr() + (centre.1 - im).sqr() <= ball.radius.to_rational().sqr()
}

fn meet(a: &RealBall, b: &RealBall) -> bool {
    holds(&(a - b), &RBig::ZERO)
}

/// A disc, perhaps a wide one, and a point that is on or near its edge.
fn disc_and_point(random: &mut Random) -> (ComplexBall, Pair) {
    let (re, im) = (rational(random, 90), rational(random, 90));
    let ball = ComplexBall::from_parts(RealBall::from_rational(&re, 64), RealBall::from_rational(&im, 64));
    if random.next().is_multiple_of(2) {
        return (ball, (re, im));
    }
    let extra = ball.centre.abs().shifted(-((random.next() % 20) as i64));
    let fifth = extra.to_rational() / RBig::from(5);
    (ball.widened(extra), (re + &fifth * RBig::from(3), im - fifth * RBig::from(4)))
}

#[test]
fn arithmetic_holds_the_exact_result() {
    let mut random = Random(4);
    for _ in 0..300 {
        let ((x, (a, b)), (y, (c, d))) = (disc_and_point(&mut random), disc_and_point(&mut random));
        assert!(disc_holds(&(&x - &y), &(&a - &c, &b - &d)));
        assert!(disc_holds(&(&x * &y), &(&a * &c - &b * &d, &a * &d + &b * &c)));
        assert!(disc_holds(&x.over(7), &(&a / RBig::from(7), &b / RBig::from(7))));
        assert!(holds(&(x.re() * y.im() + x.im().pow(3)), &(&a * &d + b.cubic())));
        let norm = a.sqr() + b.sqr();
        assert!(x.lower_bound().to_rational().sqr() <= norm && norm <= x.upper_bound().to_rational().sqr());
        assert!(x.inverse().is_none_or(|inverse| disc_holds(&inverse, &(&a / &norm, -&b / &norm))));
        assert!(x.re().sign().is_none_or(|sign| sign == a.cmp(&RBig::ZERO)));
        let short = x.rounded();
        let off = (short.centre.re().to_rational() - &a).sqr() + (short.centre.im().to_rational() - &b).sqr();
        assert!(off <= short.radius.to_rational().sqr());
        if a >= RBig::ZERO {
            let (low, high) = x.re().sqrt().unwrap().to_rationals();
            assert!(low.max(RBig::ZERO).sqr() <= a && a <= high.sqr());
        }
    }
}

#[test]
fn constants_have_their_known_digits() {
    let one = RealBall::integer(1).with_bits(200);
    let known = [
        (RealBall::pi(200), "314159265358979323846264338327950288419716939937510"),
        (one.exp().unwrap(), "271828182845904523536028747135266249775724709369995"),
        (one.sin_cos().0, "84147098480789650665250232163029899962256306079837"),
        (one.sin_cos().1, "54030230586813971740093660744297660373231042061792"),
        ((&one + &one).sqrt().unwrap(), "141421356237309504880168872420969807856967187537694"),
    ];
    for (ball, digits) in known {
        let (low, high) = ball.to_rationals();
        let leading = |end: RBig| (end * power_of_ten(50)).floor().to_string();
        assert_eq!([leading(low), leading(high)], [digits, digits]);
    }
}

#[test]
fn functions_obey_their_identities_at_every_precision() {
    let mut random = Random(5);
    for bits in [64, 65, 130, 700, 3000] {
        let small = Wide::ONE.shifted(20 - bits as i64);
        let quarter = RealBall::integer(1).with_bits(bits).atan();
        assert!(meet(&quarter.clone().shifted(2), &RealBall::pi(bits)) && quarter.radius < small);
        assert!(meet(&ComplexBall::integer(-1).with_bits(bits).arg().unwrap(), &RealBall::pi(bits)));
        for _ in 0..12 {
            let [x, y] = [(); 2].map(|()| RealBall::from_rational(&rational(&mut random, 4), bits));
            let product = x.exp().unwrap() * y.exp().unwrap();
            assert!(meet(&product, &(&x + &y).exp().unwrap()) && product.is_accurate(bits - 20));
            let (sin, cos) = x.atan().sin_cos();
            assert!(meet(&sin, &(&cos * &x)) && sin.radius < small);
            let z = ComplexBall::from_parts(x.clone(), y.clone()).exp().unwrap();
            let (sin, cos) = z.arg().unwrap().sin_cos();
            assert!(meet(&sin, &y.sin_cos().0) && meet(&cos, &y.sin_cos().1) && cos.radius < small);
        }
    }
}

#[test]
fn functions_of_a_wide_ball_hold_those_of_its_edge() {
    let mut random = Random(6);
    for _ in 0..60 {
        let centre = RealBall::from_rational(&rational(&mut random, 2), 64);
        let radius = Wide::new(1.3, 2 - (random.next() % 8) as i64);
        let (ball, one) = (centre.clone().widened(radius), RealBall::integer(1));
        let disc = ComplexBall::from_parts(centre.clone(), one.clone()).widened(radius);
        for step in [radius, -radius].map(|step| RealBall::from_rational(&step.to_rational(), 200)) {
            let edge = &centre + &step;
            assert!(meet(&ball.exp().unwrap(), &edge.exp().unwrap()) && meet(&ball.atan(), &edge.atan()));
            assert!(meet(&ball.sin_cos().0, &edge.sin_cos().0) && meet(&ball.sin_cos().1, &edge.sin_cos().1));
            let beside = ComplexBall::from_parts(edge, one.clone());
            assert!(disc.arg().is_none_or(|angle| meet(&angle, &beside.arg().unwrap())));
        }
    }
    assert!(RealBall::integer(1).shifted(50).exp().is_none() && RealBall::integer(-1).sqrt().is_none());
}
