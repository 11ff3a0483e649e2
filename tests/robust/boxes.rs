//! Verdicts on boxes whose answer is known in closed form.

use std::ops::ControlFlow;

use polydet::control::Subject;
use polydet::control::robust::{Flaw, Obstacle, Uncertain};
use polydet::{ErrorKind, Options};

use super::{ask, doubles, model, tolerances, verdict};

fn witness(text: &str, ranges: &str) -> String {
    assert_eq!(verdict(text, ranges), Some(false), "{text}");
    ask(text, ranges).witness().unwrap().point().to_string()
}

#[test]
fn the_box_is_closed_and_its_ends_are_exact() {
    assert_eq!(witness("s^3 + 3*s^2 + 2*s + k", "k=1:6"), "k = 6");
    assert_eq!(verdict("s^3 + 3*s^2 + 2*s + k", "k=1e-300:5.99999999999999999999"), Some(true));
    assert_eq!(witness("s + 1 - 3*k", "k=0:1/3"), "k = 1/3");
    assert_eq!(verdict("s + pi - k", "k=0:3.14159265358979323846"), Some(true));
    assert_eq!(verdict("s + pi - k", "k=0:3.14159265358979323847"), Some(false));
    assert_eq!(verdict("s^2 + c*s + k", "c=2:2 k=1:3"), Some(true));
}

#[test]
fn a_touch_is_named_where_it_has_a_name() {
    // The Hurwitz determinant is (k − 1)².
    let touching = "s^3 + (1 + k)*s^2 + (1 + k)*s + 4*k";
    assert_eq!(witness(touching, "k=0.5:3.3"), "k = 1");
    assert_eq!(verdict(&format!("{touching} - 1e-20"), "k=0.5:3.3"), Some(true));
    assert_eq!(witness("s^2 + (7*k - 2)^2*s + 1", "k=0:2"), "k = 2/7");
    let answer = ask("s^2 + (k^2 - 3)^2*s + 1", "k=1:2");
    let doubt = answer.doubt().unwrap();
    assert_eq!((answer.is_stable(), doubt.obstacle()), (None, Obstacle::Touch));
    assert!((doubles(doubt.point())[0] - 3f64.sqrt()).abs() < 1e-6);
}

#[test]
fn a_point_where_only_the_degree_drops_is_stable() {
    assert_eq!(verdict("m*s^2 + s + 1", "m=0:1"), Some(true));
    assert_eq!(verdict("m*s^2 + s + 1", "m=-1e-9:1"), Some(false));
    assert_eq!(verdict("(m^2 - 2)^2*s^2 + s + 1", "m=-2:3"), Some(true));
    assert_eq!(verdict("s*(a*s + 1)*(b*s + 1) + k", "a=0:1 b=0:1 k=0.1:1.9"), Some(true));
    assert_eq!(witness("s*(a*s + 1)*(b*s + 1) + k", "a=0:1 b=0:1 k=0.1:2"), "a = 1, b = 1, k = 2");
    assert_eq!(verdict("m^2*s^2 + m^2*s + 1", "m=-1:2"), Some(true));
    assert_eq!(verdict("m^2*s^2 + m*s + 1", "m=-1e-7:2"), Some(false));
    // What is left at m = 0 is s² + 1.
    assert_eq!(witness("m*s^4 + m*s^3 + (1 + 9*m)*s^2 + 2*m*s + 1", "m=0:1"), "m = 0");
    // In discrete time the way through infinity is outside the circle.
    assert_eq!(verdict("a*z + 1e-9", "a=0:1"), Some(false));
}

#[test]
fn a_point_where_the_model_breaks_down_is_not_stable() {
    assert_eq!(verdict("s + 1/m", "m=0.001:2"), Some(true));
    assert_eq!(verdict("s + 1/m", "m=-1e-9:2"), Some(false));
    for (text, flaw) in [("s + 1/(m - 0.3)^2", Flaw::Undefined), ("(m - 0.3)*(s + 1)", Flaw::Singular)] {
        let answer = ask(text, "m=-1:2");
        let witness = answer.witness().unwrap();
        assert_eq!((witness.point().to_string().as_str(), witness.flaw()), ("m = 0.3", flaw));
    }
    assert_eq!(ask("(s + 1)/(m^2 - 2) + 0*s", "m=1:2").is_stable(), None);
}

#[test]
fn a_root_that_cancels_is_no_witness() {
    for text in ["1 + k/(s*(s + 1))", "k/(s*(s + 1) + k)"] {
        let answer = ask(text, "k=0:1");
        assert_eq!(answer.doubt().map(|doubt| doubt.obstacle()), Some(Obstacle::Cancellation), "{text}");
        assert!(doubles(ask(text, "k=-1e-4:1").witness().unwrap().point())[0] < 0.0);
    }
}

#[test]
fn systems_are_judged_by_their_poles() {
    let answer = ask("(s - 1)/(s^2 + c*s + 1)", "c=1:2");
    assert_eq!((answer.is_stable(), answer.remarks().subject()), (Some(true), Subject::Poles));
    assert!(answer.to_string().contains("every pole is in the open left half-plane"));
    assert_eq!(ask("[0 1; -k/m, -c/m]", "m=1:3 k=1:2 c=-0.1:1").is_stable(), Some(false));
    // The root is −k(1 + 2i) + 1.
    assert_eq!(verdict("s + k*(1 + 2i) - 1", "k=1.001:5"), Some(true));
    assert_eq!(witness("s + k*(1 + 2i) - 1", "k=1:5"), "k = 1");
}

#[test]
fn fourteen_parameters_are_proved_at_once() {
    // Masses, springs and dampers in a chain lose energy, whatever their positive values.
    let chain = "[m1*s^2 + c1*s + k1 + k2, -k2, 0, 0;
                  -k2, m2*s^2 + (c2 + c5)*s + k2 + k3, -k3 - c5*s, 0;
                  0, -k3 - c5*s, m3*s^2 + (c3 + c5)*s + k3 + k4, -k4;
                  0, 0, -k4, m4*s^2 + c4*s + k4 + k5]";
    let ranges = model(chain).parameters().iter().map(|name| format!("{name}=2+-5% ")).collect::<String>();
    assert_eq!((ranges.matches('=').count(), verdict(chain, &ranges)), (14, Some(true)));
}

#[test]
fn independent_coefficients_may_be_any_number() {
    let text = (0..25).fold("(s + 1)^24".to_string(), |text, k| text + &format!(" + a{k}*s^{k}"));
    let ranges = |spread: &str| (0..25).map(|k| format!("a{k}=0+-{spread} ")).collect::<String>();
    // On the axis (s + 1)²⁴ is at least max(1, ω²⁴), which 25 terms of 0.03 cannot cancel.
    assert_eq!([verdict(&text, &ranges("0.03")), verdict(&text, &ranges("1"))], [Some(true), Some(false)]);
}

#[test]
fn a_pocket_is_found_among_thirteen_parameters() {
    let distance: String = (1..14).map(|k| format!(" + (q{k} - {k}/14.1)^2")).collect();
    let ranges: String = (1..14).map(|k| format!("q{k}=0:1 ")).collect();
    assert_eq!(verdict(&format!("s^2 + (-25e-14 {distance})*s + 1"), &ranges), Some(false));
}

#[test]
fn work_ends_with_the_budget_or_the_callback() {
    let (valley, ranges) = (model("s^2 + ((a - b)^2 + 1e-14)*s + 1"), tolerances("a=0:1 b=0:1.1"));
    let answer = valley.robust(&ranges.clone().budget(1e6), &Options::new()).unwrap();
    assert_eq!(answer.doubt().unwrap().obstacle(), Obstacle::Budget);
    let cancel = Options::new().progress(|progress| {
        match progress.stage() == "proof on the box" && progress.fraction() > 0.0 {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    assert_eq!(valley.robust(&ranges, &cancel).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn bad_questions_are_refused() {
    let refusal =
        |text, ranges| model(text).robust(&tolerances(ranges), &Options::new()).unwrap_err().to_string();
    assert!(refusal("s + a + b", "a=0:1").contains("depend on b"));
    assert!(refusal("s + a", "a=0:1 c=0:1").contains("no variable c"));
    assert!(refusal("s + a", "a=0:1 a=0:2").contains("twice"));
    for range in ["a=2:1", "a=0:inf", "a=1", "a=1:2:3", "a=1+--1", "a=1i:2", "a=0:1e400"] {
        assert_eq!(range.parse::<Uncertain>().unwrap_err().kind(), ErrorKind::Input, "{range}");
    }
    assert_eq!("a=-2±10%".parse::<Uncertain>().unwrap(), Uncertain::new("a", -2.2..=-1.8).unwrap());
}
