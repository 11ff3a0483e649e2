//! Proved cells, bounds on the stable share, and islands.

use std::f64::consts::PI;

use polydet::Options;
use polydet::control::Region;

use super::{doubles, is_stable_at, model};

fn region(text: &str, x: &str, y: &str) -> Region {
    let [x, y] = [x, y].map(|range| range.parse::<polydet::control::Sweep>().unwrap().steps(3).unwrap());
    let equation = model(text).characteristic(&[x.name(), y.name()], &Options::new()).unwrap();
    equation.stable_region(&x, &y).unwrap()
}

#[test]
fn every_corner_of_a_proved_cell_agrees_with_the_closed_form() {
    let disc = region("s^2 + (1 - a^2 - b^2)*s + 1", "a=-2:2", "b=-1:3");
    let side = disc.cells().nrows();
    for ((i, j), cell) in disc.cells().indexed_iter() {
        let corner = |k: usize| {
            let (a, b) =
                (4.0 * (i + k / 2) as f64 / side as f64 - 2.0, 4.0 * (j + k % 2) as f64 / side as f64 - 1.0);
            a * a + b * b < 1.0
        };
        assert!(cell.is_none_or(|stable| (0..4).all(|k| corner(k) == stable)), "{i} {j}");
    }
    let bounds = disc.stable_share_bounds();
    assert!(bounds.contains(&(PI / 16.0)) && bounds.end() - bounds.start() < 0.005, "{bounds:?}");
    assert!(disc.islands().is_empty());
}

#[test]
fn shares_are_enclosed_in_discrete_time_and_with_denominators() {
    assert!(region("z^2 + a*z + b", "a=-2:2", "b=-2:2").stable_share_bounds().contains(&0.25));
    assert!(region("s + k/m", "k=-1:3", "m=-1:4").stable_share_bounds().contains(&0.65));
    assert_eq!(region("s + a + b", "a=1:2", "b=1:2").stable_share_bounds(), 1.0..=1.0);
    assert_eq!(region("s^2 + a + b", "a=1:2", "b=1:2").stable_share_bounds(), 0.0..=0.0);
}

#[test]
fn islands_and_slivers_of_either_kind_are_marked() {
    let spot = "((a - 0.3141)^2 + (b - 0.2718)^2 - 1e-14)";
    let cases = [
        (format!("s^2 + {spot}*s + 1"), false),
        (format!("s^2 - {spot}*s + 1"), true),
        ("s^2 + (1e-14 - (a - 2*b + 0.1)^2)*s + 1".into(), true),
        ("s^2 + ((a - 0.3)^2 + (b - 0.7)^2)*s + 1".into(), false),
    ];
    for (text, stable) in cases {
        let region = region(&text, "a=0:1", "b=0:1");
        let [island] = region.islands() else { panic!("{text}: {:?}", region.islands()) };
        assert_eq!(
            (island.is_stable(), is_stable_at(&text, island.point().values())),
            (stable, stable),
            "{text}"
        );
        let [i, j] = [0, 1].map(|axis| (doubles(island.point())[axis] * 512.0) as usize);
        assert_eq!(region.cells()[[i, j]], None);
    }
    // A near miss is none, and nor is the frame.
    assert_eq!(
        region("s^2 + ((a - 0.3)^2 + (b - 0.7)^2 + 1e-12)*s + 1", "a=0:1", "b=0:1").stable_share_bounds(),
        1.0..=1.0
    );
    assert!(region("s^2 + a*s + b", "a=0:1", "b=0:1").islands().is_empty());
}
