//! Systems with delays: what their poles are, and what cancels.

use std::f64::consts::FRAC_PI_2;

use polydet::control::{Model, Reading, Root, Roots, StateSpace, Subject};
use polydet::{Options, Result};

use super::{assert_refused, equation, matrix, model};

fn poles(text: &str) -> Result<Roots> {
    Model::new(matrix(text)).read_as(Reading::System).poles(&Options::new())
}

fn printed(roots: &Roots) -> Vec<String> {
    roots.into_iter().map(Root::to_string).collect()
}

#[test]
fn a_delay_in_a_numerator_moves_no_pole() {
    let roots = Model::new(matrix("exp(-s*T)*(s + 3)/((s - 1)*(s + 2))")).roots(&Options::new()).unwrap();
    assert_eq!(
        (printed(&roots), printed(roots.poles().unwrap())),
        (vec!["-3".into()], vec!["1".into(), "-2".into()])
    );
    assert_eq!((roots.is_stable(), roots.poles().unwrap().right_of()), (Some(false), None));
    assert_eq!(
        printed(&poles("[exp(-s)/(s + 1), exp(-3*s)/(s + 2); 0, exp(-7*s)/(s + 1)]").unwrap()),
        ["-1", "-1", "-2"]
    );
}

#[test]
fn a_loop_has_the_same_answer_in_each_form() {
    let forms = [
        "s + k*exp(-s)",
        "1 + k*exp(-s)/s",
        "G = k*exp(-s)/s; G/(1 + G)",
        "feedback(k*tf(1, [1 0], 'InputDelay', 1), 1)",
        "A = [-k*exp(-s), 0; 1, -1]; B = [1; 0]; C = [0, 1];",
        "[-k*exp(-s), 1; 0, -2]",
    ];
    for text in forms {
        let equation = model(text).characteristic(&["k"], &Options::new()).unwrap();
        assert_eq!(
            equation.stable_intervals(&"k=-5:5".parse().unwrap()).unwrap(),
            [0.0..FRAC_PI_2],
            "{text}"
        );
    }
}

#[test]
fn a_denominator_of_delays_alone_has_poles() {
    assert_eq!(poles("1/(1 - 0.5*exp(-s))").unwrap().is_stable(), Some(true));
    assert_refused(poles("1/((s + 1)*(1 - 2*exp(-s)))"), "neutral");
}

#[test]
fn a_pole_at_zero_cancels_through_a_delay() {
    assert_eq!(printed(&poles("(1 - exp(-s*T))/(s*(s + 1))").unwrap()), ["-1"]);
    assert_eq!(printed(&poles("(1 - exp(-s))/s^2").unwrap()), ["0"]);
    assert_eq!(printed(&poles("[1/s, exp(-s)/s; 1/s, 1/s]").unwrap()), ["0"]);
    assert_eq!(poles("s/(s + 1 - exp(-s))").unwrap().is_stable(), Some(true));
    // A moving average in a loop is stable up to the gain π²/2.
    let averaged = "1 + k*(1 - exp(-s))/s^2";
    assert_eq!(equation(&averaged.replace('k', "4.9")).roots().unwrap().is_stable(), Some(true));
    super::assert_intervals(averaged, "k=-10:10", &[[0.0, 2.0 * FRAC_PI_2 * FRAC_PI_2]]);
    assert_refused(poles("(1 - exp(-s))/(s^2 + 4*pi^2)"), "may cancel");
}

#[test]
fn a_smith_predictor_takes_the_delay_out_of_the_loop() {
    let text = "P = 1/(s + 1); K = 4/(1 + 4*P*(1 - exp(-0.4*s))); L = K*P*exp(-0.2*s)^2; L/(1 + L)";
    assert_eq!(printed(&poles(text).unwrap()), ["-5"]);
}

#[test]
fn a_state_space_takes_delays_in_any_matrix() {
    let plant = StateSpace::new(matrix("-exp(-s)"), matrix("exp(-2*s)"), matrix("1")).unwrap();
    let g = plant.transfer_function("s", &Options::new()).unwrap();
    assert_eq!(g.to_string(), "exp(-2*s) / (s + exp(-s))");
    let found = Model::from(plant.clone()).right_of(-1.0).poles(&Options::new()).unwrap();
    assert_eq!(
        (found.remarks().subject(), found.as_slice().len(), found.is_stable()),
        (Subject::Poles, 2, Some(true))
    );
    assert_refused(Model::from(plant).zeros(&Options::new()), "delays");
}

#[test]
fn an_advance_is_no_system() {
    assert_refused(poles("exp(s)/(s + 1)"), "advance");
    assert_refused(poles("1/(exp(-s*T)*(s + 1))"), "advance");
    let open_loop = Model::new(matrix("exp(-s*T)/(s + 1)")).characteristic(&["T"], &Options::new()).unwrap();
    assert_eq!(open_loop.stable_intervals(&"T=0:1".parse().unwrap()).unwrap(), [0.0..1.0]);
    assert_refused(open_loop.stable_intervals(&"T=-1:1".parse().unwrap()), "advance");
}
