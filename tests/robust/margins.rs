//! Margins that are known in closed form.

use polydet::Options;
use polydet::control::robust::Margin;

use super::{doubles, is_stable_at, model, tolerances};

fn margin(text: &str, ranges: &str) -> Margin {
    model(text).robust(&tolerances(ranges).margin(true), &Options::new()).unwrap().margin().unwrap().clone()
}

#[test]
fn the_margin_is_enclosed_to_a_millionth() {
    let cases = [
        // At a vertex, where (3 − ρ)(2 − ρ/2) = 2 + ρ/2.
        ("s^3 + a*s^2 + b*s + c", "a=2:4 b=1.5:2.5 c=1.5:2.5", 4.0 - 8f64.sqrt()),
        // Inside an edge, and inside a face.
        ("s^2 + ((a - 0.3)^2 + (b - 5)^2 - 2)*s + 1", "a=-1:1 b=-1:1", 5.0 - 2f64.sqrt()),
        ("s^2 + (a^2 + (b - 0.1*a)^2 + 7 - 3*c)*s + 1", "a=-1:2 b=-2:1 c=-1:1", 7.0 / 3.0),
        // Through infinity, through the circle, and in a box that is too large already.
        ("m*s^2 + s + 1", "m=4+-25%", 4.0),
        ("z^2 + a*z + b", "a=0.5:0.7 b=-0.1:0.1", 2.0),
        ("s + k", "k=-2:4", 1.0 / 3.0),
        // At a pocket a millionth wide.
        ("s^2 + ((k - 7.654321)^2 - 1e-12)*s + 1", "k=-1:1", 7.65432),
    ];
    for (text, ranges, factor) in cases {
        let margin = margin(text, ranges);
        let (low, high) = margin.bounds().into_inner();
        assert!(low <= factor && factor <= high && high - low <= 1e-6 * low.min(1.0), "{text}: {low} {high}");
        assert!(!is_stable_at(text, margin.worst().unwrap().point().values()) && margin.doubt().is_none());
    }
}

#[test]
fn a_margin_may_be_endless_or_zero() {
    let endless = margin("s^2 + (1 + a^2)*s + 2 + (b - 1)^2", "a=0:1 b=0:1");
    assert_eq!((endless.bounds(), endless.worst().is_none()), (1e6..=f64::INFINITY, true));
    let zero = margin("s + k", "k=-3:1");
    assert_eq!((zero.bounds(), doubles(zero.worst().unwrap().point())), (0.0..=0.0, vec![-1.0]));
    assert!(*margin("m*s^2 + s + 1", "m=-1:1").bounds().end() < 1e-14);
}

#[test]
fn a_margin_ends_where_the_model_is_undefined_or_in_doubt() {
    let undefined = margin("s + a/m^2", "m=1:2 a=9:10").bounds();
    assert!(undefined.contains(&3.0) && undefined.end() - undefined.start() < 1e-6, "{undefined:?}");
    let doubtful = margin("s^2 + (k^2 - 2)^2*s + 1", "k=0:1");
    let touch = 2.0 * (2f64.sqrt() - 0.5);
    assert!(doubtful.doubt().is_some() && (touch - 1e-5..touch).contains(doubtful.bounds().start()));
}
