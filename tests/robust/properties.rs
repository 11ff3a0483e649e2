//! Seeded families, checked against Kharitonov's theorem, planted pockets and samples.

use polydet::{Number, Options};
use proptest::prelude::*;

use super::{doubles, is_stable_at, model, seeded, tolerances, verdict};

/// The coefficients of a product of stable factors s² + bs + c, lowest power first.
fn stable_coefficients(factors: &[(i64, i64)]) -> Vec<i64> {
    factors.iter().fold(vec![1], |p, &(b, c)| {
        let at = |k: usize, shift| k.checked_sub(shift).and_then(|k| p.get(k)).copied().unwrap_or(0);
        (0..p.len() + 2).map(|k| c * at(k, 0) + b * at(k, 1) + at(k, 2)).collect()
    })
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.collect::<Vec<_>>().join(" + ")
}

/// A stable polynomial in s or z, with terms in a, b and c added.
pub fn families() -> impl Strategy<Value = String> {
    let term = (-9..=9, 0..7usize, 0..3u32, 0..2u32, 0..2u32);
    (prop::collection::vec((1..4i64, 1..6i64), 1..4), prop::collection::vec(term, 1..6), any::<bool>())
        .prop_map(|(factors, terms, is_discrete)| {
            let (x, length) = (if is_discrete { "z" } else { "s" }, 2 * factors.len() + 1);
            let factor = |(b, c): &(i64, i64)| match is_discrete {
                true => format!("(3*z^2 + {b}*z + {c}/3)"),
                false => format!("(s^2 + {b}*s + {c})"),
            };
            let terms =
                terms.iter().map(|(n, k, i, j, l)| format!("{n}/4*{x}^{}*a^{i}*b^{j}*c^{l}", k % length));
            format!(
                "{} + (a + b*{x} + c)/9 + {}",
                factors.iter().map(factor).collect::<Vec<_>>().join("*"),
                sum(terms)
            )
        })
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn interval_polynomials_agree_with_kharitonov(
        factors in prop::collection::vec((1..5i64, 1..9i64), 2..5),
        spreads in prop::collection::vec(0..40i64, 9),
    ) {
        let ends: Vec<_> = (stable_coefficients(&factors).iter().zip(spreads))
            .map(|(centre, spread)| [100 - spread, 100 + spread].map(|share| share * centre))
            .collect();
        let corner = |turn: usize| sum(ends.iter().enumerate().map(|(k, ends)| format!("{}*s^{k}", ends[(k + turn) % 4 / 2])));
        let expected = (0..4).all(|turn| is_stable_at(&corner(turn), []));
        let ranges: String = ends.iter().enumerate().map(|(k, [low, high])| format!("a{k}={low}:{high} ")).collect();
        prop_assert_eq!(verdict(&sum((0..ends.len()).map(|k| format!("a{k}*s^{k}"))), &ranges), Some(expected));
    }

    #[test]
    fn planted_pockets_are_found_and_their_absence_is_proved(
        centre in prop::collection::vec(1..999_999_999u32, 1..4),
        (b, c) in (1..5, 1..9),
    ) {
        // The cubic is stable just where its `depth` is positive, and its coefficients all move.
        let distance = sum(centre.iter().enumerate().map(|(k, at)| format!("(q{k} - {at}e-9)^2")));
        let family = |depth: &str| format!("s^3 + ({b} + q0)*s^2 + ({c} + q0)*s + ({b} + q0)*({c} + q0) - ({distance} {depth})/4");
        let ranges: String = (0..centre.len()).map(|k| format!("q{k}=0:1 ")).collect();
        prop_assert_eq!(verdict(&family("- 25e-14"), &ranges), Some(false));
        prop_assert_eq!(verdict(&family("+ 25e-14"), &ranges), Some(true));
    }

    #[test]
    fn no_sample_inside_the_margin_is_unstable(
        text in families(),
        shares in prop::collection::vec(prop::array::uniform3(-14..=14), 12),
    ) {
        let question = tolerances("a=-1:1 b=-1:1 c=-1:1").margin(true);
        let answer = model(&text).robust(&question, &Options::new()).unwrap();
        let margin = answer.margin().unwrap();
        let (low, high) = margin.bounds().into_inner();
        prop_assert!(high - low <= 1e-6 * low || high < 1e-14, "{}", answer);
        prop_assert_eq!(answer.is_stable(), Some(low >= 1.0));
        let worst = margin.worst().unwrap();
        prop_assert!(doubles(worst.point()).iter().all(|value| value.abs() <= high));
        prop_assert!(worst.root().is_none() || !is_stable_at(&text, worst.point().values()));
        for shares in shares.iter().filter(|_| low > 0.0) {
            let values = shares.map(|tenths: i32| Number::try_from(low * f64::from(tenths.clamp(-10, 10)) / 10.001).unwrap());
            prop_assert!(is_stable_at(&text, ["a", "b", "c"].into_iter().zip(&values)));
        }
    }
}
