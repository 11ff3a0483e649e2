//! The conditions for stability, against the textbook's and against roots.

use polydet::{Number, Options, Polynomial};
use proptest::prelude::*;

use super::properties::families;
use super::{is_stable_at, model, seeded};

fn shown(text: &str) -> Vec<String> {
    let printed = model(text).hurwitz(&Options::new()).unwrap().to_string();
    printed.lines().skip(1).map(|line| line.trim().trim_end_matches(" > 0").into()).collect()
}

#[test]
fn conditions_read_as_in_a_textbook() {
    assert_eq!(shown("1 + k/(s*(s + 1)*(s + 2))"), ["k", "6 - k"]);
    assert_eq!(shown("z^2 + a*z + b"), ["1 - b", "a + b + 1", "b + 1 - a"]);
    assert_eq!(shown("m*s^2 + c*s + 0.5"), ["c", "m"]);
    assert_eq!(shown("[0 1; -k/m, -c/m]"), ["c*m", "k*m"]);
    assert_eq!(shown("(s + a)^2*(s^2 + 2*d*w*s + w^2)"), ["a", "d*w"]);
    assert_eq!(shown("s + 1/m^2"), ["m^2"]);
    assert_eq!(shown("-s - k + pi"), ["k - pi"]);
}

#[test]
fn a_model_may_be_always_or_never_stable() {
    let positive = |text| model(text).hurwitz(&Options::new()).unwrap().positive().to_vec();
    assert_eq!(positive("s^2 + s + 1 + k^2"), []);
    for never in ["s^2 + k", "s^2 + k*s - k", "(s - 1)*(s + k)", "(z + 1)*(z + k)"] {
        assert_eq!(positive(never), [Polynomial::from(-1)], "{never}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn conditions_hold_just_where_the_roots_are_stable(
        text in families(),
        factor in prop::sample::select(vec!["1", "-1", "a", "b - 1/7", "1/c"]),
        points in prop::collection::vec(prop::array::uniform3(-150..150), 10),
    ) {
        let text = format!("({factor})*({text})");
        let conditions = model(&text).hurwitz(&Options::new()).unwrap();
        for point in points {
            let values = point.map(|k: i32| format!("{}/101.3", 2 * k + 1).parse::<Number>().unwrap());
            let settings = || ["a", "b", "c"].into_iter().zip(&values);
            let holds = |condition: &Polynomial| {
                let value = settings().fold(condition.clone(), |rest, (name, value)| rest.substitute(name, value).unwrap());
                value.as_constant().unwrap().to_complex().re > 0.0
            };
            prop_assert_eq!(conditions.positive().iter().all(holds), is_stable_at(&text, settings()));
        }
    }
}
