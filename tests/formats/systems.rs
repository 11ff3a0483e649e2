//! The model that a script declares: constructors, connections, sample times, and the choice among several.

use polydet::control::{Model, Reading, Roots, Time};
use polydet::read::Reader;
use polydet::{Options, RationalMatrix};

use crate::read;

/// Scripts, and the transfer function of each, worked out by hand. The fuzzer starts from these too.
pub const CONNECTED: &[(&str, &str)] = &[
    ("G = tf([1 2], conv([1 1], [1 3]), 'InputName', names); step(G)", "(s + 2)/((s + 1)*(s + 3))"),
    ("G = zpk(-2, [-1+1i, -1-1i], 3)", "3*(s + 2)/(s^2 + 2*s + 2)"),
    ("G = tf({1, [1 0]}, {[1 1], [1 2]})", "[1/(s + 1), s/(s + 2)]"),
    ("s = tf('s'); G = [1/s, 2; 0, 1/(s + 1)]; H = G(2, 2)", "1/(s + 1)"),
    ("T = feedback(pid(2, 3, 1)*tf(1, [1 0 0]), 1)", "(s^2 + 2*s + 3)/(s^3 + s^2 + 2*s + 3)"),
    ("C = pid(1, 0, 2, 0.5)", "1 + 2*s/(0.5*s + 1)"),
    ("T = feedback(tf(1, [1 3]), tf(2, [1 0]), +1)", "s/(s^2 + 3*s - 2)"),
    ("T = parallel(series(tf(1, [1 1]), 2), tf(1, [1 2]))", "2/(s + 1) + 1/(s + 2)"),
    (
        "P = ss(-1, 1, 2, 1); T = feedback(P*tf(1, [1 0]), ss(-2, 1, 1, 0)) - P",
        "(s + 3)*(s + 2)/(s*(s + 1)*(s + 2) + s + 3) - (s + 3)/(s + 1)",
    ),
    ("P = ss(-1, 1, 2, 1); T = feedback(P, P)", "(s + 3)*(s + 1)/((s + 1)^2 + (s + 3)^2)"),
    ("P = dss([0 1; 1 0], [0; 1], [1 0], 0, [1 0; 0 2])", "1/(2*s^2 - 1)"),
    ("[n, d] = series(1, [1 1], 2, [1 0]); [num, den] = cloop(n, d); step(num, den)", "2/(s^2 + s + 2)"),
    ("[A, B, C, D] = tf2ss([2 1 0], [2 6 4]);", "(2*s^2 + s)/(2*s^2 + 6*s + 4)"),
    ("[n, d] = pade(2, 2); G = tf(n, d)", "(s^2 - 3*s + 3)/(s^2 + 3*s + 3)"),
    ("G = tf(1, [1 1]); T = feedback(G/dcgain(2*G), 1); pole(T)", "1/(2*s + 3)"),
    ("H = tf([1 2], [1 3 4], 0.1, 'Variable', 'z^-1')", "(z^2 + 2*z)/(z^2 + 3*z + 4)"),
    ("H = c2d(tf(1, [1 1]), 2, 'tustin')", "(z + 1)/(2*z)"),
    ("H = c2d(tf(1, [1 0 0]), 0.5)", "(z + 1)/(8*(z - 1)^2)"),
    ("G = tf(1, [1 1]); G.InputDelay = 2;", "exp(-2*s)/(s + 1)"),
    ("A = -k*exp(-s); B = 1; C = 1;", "1/(s + k*exp(-s))"),
    ("s = tf('s'); G = exp(-s*T)/s", "exp(-s*T)/s"),
    (
        "import control as c\nG = c.tf([1], [1, 1], name='g')\nT = G.feedback(2, sign=1)\ny = T(1j)",
        "1/(s - 1)",
    ),
    ("from control.matlab import *\nP = ss([[0, 1], [-2, -3]], [0, 1], [1, 0], 0)", "1/(s^2 + 3*s + 2)"),
    (
        "import control\ns = control.TransferFunction.s\ndef lag(a):\n    return 1/(s + a)\nG = lag(1)*lag(2)",
        "1/(s^2 + 3*s + 2)",
    ),
    ("import control\nP = control.ss('0 1; -2. -3', '0; 1', '1 0', '0')", "1/(s^2 + 3*s + 2)"),
    ("from scipy import signal\nG = signal.dlti([1], [0.5], 2, dt=0.1)", "2*(z - 1)/(z - 0.5)"),
    ("using ControlSystems\nT = feedback(pid(2, 4)*tf(1, [1, 0]))", "(2*s + 0.5)/(s^2 + 2*s + 0.5)"),
    (
        "s = poly(0, 's'); G = syslin('c', 2, s*(s + 1)); T = G/.(1/(s + 2))",
        "2*(s + 2)/(s*(s + 1)*(s + 2) + 2)",
    ),
    (
        "<TransferFunction>: sys[0]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\ndt = 0.1\n\n   2 z\n---------\nz^2 - 0.5\n",
        "2*z/(z^2 - 0.5)",
    ),
    (
        "<StateSpace>: sys[0]\nInputs (1): ['u']\nOutputs (1): ['y']\nStates (2): ['a', 'b']\n\nA = [[ 0.  1.]\n     [-2. -3.]]\n\nB = [[0.]\n     [1.]]\n\nC = [[1. 0.]]\n\nD = [[0.]]\n",
        "1/(s^2 + 3*s + 2)",
    ),
    (
        ">> G = tf(1/3, [1 1])\n\nG =\n\n  0.3333\n  ------\n  s + 1\n\nContinuous-time transfer function.\n",
        "1/(3*s + 3)",
    ),
    ("D = 3; A = [0 1; -2 -D]; B = [0; 1]; C = [1 0];", "1/(s^2 + 3*s + 2)"),
    ("A = -4; B = 2; C = 1; D = 1; E = 0.5;", "2/(s + 4) + 1"),
    ("A = [0 1; -2 -3]; B = [0; 1]; C = [1 0]; eig(A - B*[1 1])", "1/(s^2 + 3*s + 2)"),
    ("P = ss(-1, 1, 1, 0); K = lqr(P, 1, 1); T = feedback(K*P, 1); step(T)", "1/(s + 1)"),
    ("rig.A = -2; rig.B = 1; rig.C = 3; P = ss(rig.A, rig.B, rig.C, 0); rig.A = 5;", "3/(s + 2)"),
];

fn model(script: &str) -> Model {
    Reader::new().text(script).and_then(|document| document.model(None, None)).unwrap()
}

fn roots(script: &str) -> Roots {
    model(script).roots(&Options::new()).unwrap()
}

fn remarks(script: &str) -> String {
    format!("{:?}", roots(script).remarks())
}

#[test]
fn constructors_and_connections_give_their_transfer_functions() {
    let transfer = |script: &str| -> polydet::Result<RationalMatrix> {
        let fraction = Reader::new().text(script)?.system(None)?.transfer_function(&Options::new())?;
        let above =
            fraction.numerators().iter().map(|entry| entry.exact().unwrap().to_string()).collect::<Vec<_>>();
        read(&format!("[{}]/({})", above.join(", "), fraction.denominator().exact().unwrap()))
    };
    let fault = |&(script, expected): &(&str, &str)| match transfer(script) {
        Ok(found) if read(&format!("({found}) - ({expected})")) == read(&format!("0*({found})")) => None,
        found => Some(format!("{script}\ngave {:?}", found.map(|found| found.to_string()))),
    };
    let faults: Vec<_> = CONNECTED.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_script_declares_a_system_or_an_equation_and_its_time() {
    for (script, is_stable, time) in [
        ("s = tf('s'); G = (s + 1)/(s - 2)", false, Time::Continuous),
        ("s = tf('s'); G = 3/(s - 2); 1 + G", true, Time::Continuous),
        ("s = tf('s'); G = 3/(s - 2); T = G/(1 + G)", true, Time::Continuous),
        ("(s - 1)/(s + 2) = 0", false, Time::Continuous),
        ("z = tf('z', 0.1); z - 0.5", true, Time::Discrete),
        ("P = ss(-2, 1, 1, 0, 0.1); eig(P)", false, Time::Discrete),
        ("P = ss(0.5, 1, 1, 0, 0.1); [A, B, C, D] = ssdata(P);", true, Time::Discrete),
        ("A = [0.5 1; 0 0]; B = [0; 1]; P = ss(A, B, [1 0], 0, 1); eig(A - B*[0 0.1])", true, Time::Discrete),
        ("A = [1 1; 0 -1]; P = c2d(ss(A, [0; 1], [1 0], 0), 1); eig(A)", false, Time::Continuous),
        ("[F, G] = c2d([-1 1; 0 -2], [0; 1], 0.1); eig(F)", true, Time::Discrete),
        ("ss(-1, 1, 1, 0)", true, Time::Continuous),
        ("rig.A = [0 1; 2 0]; rig.B = [0; 1]; rig.C = [1 0];", false, Time::Continuous),
        ("G = tf(1, [1 2]); G = c2d(G, 0.1);", true, Time::Discrete),
        ("A = [0 1; 2 0]; B = [0; 1]; C = [1 0]; F = A - B*[4 1];", true, Time::Continuous),
        ("P = ss(1, 1, 1, 0)*tf([1 -1], [1 2])", false, Time::Continuous),
        ("P = minreal(ss(1, 1, 1, 0)*tf([1 -1], [1 2]))", true, Time::Continuous),
    ] {
        let roots = roots(script);
        assert_eq!((roots.is_stable(), roots.time()), (Some(is_stable), time), "{script}");
    }
    assert!(!remarks("G = 3/(s - 2); T = G/(1 + G)").contains("cancel"));
    let plant = Reader::new().text("s = tf('s'); G = (s + 1)/(s - 2)").unwrap();
    let equation = plant.model(None, Some(Reading::Equation)).unwrap();
    assert_eq!(equation.roots(&Options::new()).unwrap().is_stable(), Some(true));
}

#[test]
fn a_doubtful_choice_is_never_silent() {
    for (script, words) in [
        ("G = tf(1, [1 1]); T = feedback(G, 1);", "the model is `T` of line 1"),
        ("G = tf(1, [1 -1]); K = pidtune(G);\nT = feedback(K*G, 1); step(T)", "`T` of line 2 is passed over"),
        ("T = feedback(tf([1 -1], [1 2])*tf(1, [1 -1]), 1)", "cancel"),
        ("A = -eye(2); B = [0; 1]; C = [1 0]; E = [1 0; 0 2];", "`E` is taken"),
        ("A = -eye(2); B = eye(2); C = [1 0]; E = 2*B;", "`E` is not taken"),
        ("C = (s - 1)/(s + 1); G = 1/(s - 1); 1 + C*G", "cancel"),
        ("1 + 0/(s*(s + 1))", "cancel"),
        ("A = [0 1; 6 -1]; B = [0; 1]; C = [1 0]; F = A - B*[10 3]", "such as `A`"),
        ("A = -eye(2); B = [0; 1]; C = [1 0]; Ts = 0.1;", "`Ts` alone"),
    ] {
        assert!(remarks(script).contains(words), "{script}: {}", remarks(script));
    }
}

#[test]
fn a_model_that_is_not_known_is_refused() {
    for (script, words) in [
        ("G = tf(1, [1 1]); G = balred(G, 1); step(G)", "`balred`"),
        ("G = tf(1, [1 1]); H = c2d(G, 0.1, 'matched'); step(H)", "`matched`"),
        ("G = tf(1, [1 1]); T = feedback(pidtune(G)*G, 1)", "`pidtune`"),
        ("G = tf(1, [1 1]); set(G, 'Ts', 0.1)", "`set`"),
        ("G = tf(1, [1 1]); G.Ts = 0.1;", "`ts`"),
        ("H = c2d(tf(1, [1 0 1]), 0.1)", "unit circle"),
        ("G = tf(1, [1 1])*tf(1, [1 1], 0.1)", "sample times"),
    ] {
        let error = Reader::new().text(script).and_then(|document| document.model(None, None)).unwrap_err();
        assert!(error.to_string().contains(words), "{script}: {error}");
    }
}

#[test]
fn a_name_chooses_another_model_and_the_state_matrix_is_a() {
    let mut script = Reader::new()
        .text("A = [0 1; 2 0]; B = [0; 1]; P = ss(A, B, [1 0], 0);\nT = feedback(P, 3); W = [B A*B];")
        .unwrap();
    assert_eq!(script.state_matrix().unwrap().0, read("[0 1; -1 0]").unwrap());
    script.select("P").unwrap();
    assert_eq!(script.state_matrix().unwrap().0, read("[0 1; 2 0]").unwrap());
    let (matrix, note) =
        Reader::new().text("A = [0 1; 2 0]; B = [0; 1]; W = [B A*B];").unwrap().state_matrix().unwrap();
    assert!(matrix == read("[0 1; 2 0]").unwrap() && note.unwrap().contains("`A`"));
}
