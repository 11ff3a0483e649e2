//! Scripts: what is evaluated, what is passed over, and what spoils a name.

use polydet::read::Reader;
use polydet::{ErrorKind, Number, PolyMatrix, Polynomial, RationalMatrix};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::{assert_reads, assert_refuses, notes, read};

const N: &str = "[1 2; 3 4]";

/// Scripts, and the matrix that each ends with. The fuzzer starts from these too.
pub const EVALUATED: &[(&str, &str)] = &[
    (
        "M = [1 2; 3 4];\nfigure(2), hold on\nplot(M, 'r--'); title('It''s 5% [of \\theta')\nnames = {'a' 'b'};",
        N,
    ),
    ("M = [1 2; 3 4];\nt = 0:1e-9:1; [y, x] = lsim(M, t); mine(M, 2)\nif y > 0, disp('up'), end", N),
    ("M = zeros(2); M(1, :) = 1:2; M(end, 1) = 3; M(4) = 4;", N),
    ("% grown\nM(2, 2) = 4; M(:, 1) = [1; 3]; M(1, end) = 2; M(3, :) = 9; M(3, :) = [];", N),
    ("for i = 1:2\n for j = 1:2\n  M(i, j) = 2*(i - 1) + j;\n end\nend", N),
    ("k = 0; while true, k = k + 1; if k >= 4, break, end, end\nM = [1 2; 3 k]", N),
    (
        "% cases\nkind = 'b';\nswitch kind\n case 'a', k = 0;\n case 'b', k = 4;\n otherwise, k = 9;\nend\nM = [1 2; 3 k];",
        N,
    ),
    ("M = [1 2; 3 4];\nif 2 > 1 && ~false\n return\nend\nM = 0*M;", N),
    ("p.gain.k = 4; p.note = mine(); c = {1, [2 3]}; M = [c{1} c{2}(1); 3 p.gain.k];", N),
    ("W = [2 1; 1 1]; M = W \\ (W*[1 2; 3 4]*W) / W;", N),
    ("inv([a 1; 0 a])", "[1/a, -1/a^2; 0, 1/a]"),
    ("M = [conv([1 1], [1 2]); poly([-1 -3]); poly([0 1; -4 -5])]", "[1 3 2; 1 4 3; 1 5 4]"),
    ("M = [cos(pi/3), sind(270); atan(1)/pi, abs(3 + 4i)*sin(pi/4)^2]", "[0.5 -1; 0.25 2.5]"),
    (
        "function M = rig(k)\n% help\nM = [1 2; 3 twice(k)];\nend\nfunction y = twice(x)\ny = 2*x;\nend",
        "[1 2; 3 2*k]",
    ),
    ("a = 2; f = @(x) [1 a; 3 x]; a = 7; M = f(4)", N),
    ("syms s k\nF(s) = [s k; 1 s]; M = subs(F(2), k, 3)", "[2 3; 1 2]"),
    ("load data.mat\nM = [1 2; 3 4]*eye(2);", N),
    ("M = [1 2; 3 4]; load('data.mat', 'y'); d = load('more.mat'); M", N),
    (
        "\"\"\"A (rig.\n\"\"\"\nimport numpy as n\nfrom numpy import array as arr\nM = arr([[1., 0], [3, 4]])\nM[0, -1] = 2\nprint(f'{M} %d' % 2)",
        N,
    ),
    (
        "import numpy as np\ndef make(k, m=2):\n    return np.array([[1, m], [3, k]])\nif __name__ == '__main__':\n    M = make(4)",
        N,
    ),
    (
        "import numpy as np\ndef main():\n    M = np.block([[np.eye(1), 2*np.eye(1)], [np.array([[3, 4]])]])\nmain()",
        N,
    ),
    ("import numpy as np\nM = np.array([[2*i + j for j in range(1, 3)] for i in range(2)])", N),
    (
        "import numpy as np\np = {'k': 4}\nrow = [1]*1 + [2]\nM = np.vstack((row, np.arange(3, p['k'] + 1)))",
        N,
    ),
    (
        "import numpy as np\nM = np.array([[1, 2], [3, 4]])\nW = M.copy()\nW[0, 0] = 9\nk = M[0, 0]\nk += 1\nM",
        N,
    ),
    ("from sympy import Matrix, I\nMatrix([[I*I + 2, 2], [3, 5 + I*I]])", N),
    (
        "using LinearAlgebra\nM = zeros(2, 2)\nfor k in 1:4\n  M[k] = k\nend\nplot!(M, label=:a)\nM = M' + 0I",
        N,
    ),
    ("// a rig\ns = %s; M = [1 2; 3 0]; M($, $) = 4; if %f then M = 0; end", N),
    ("sigma s + step", "s*sigma + step"),
    ("import numpy as np\nW = np.array([[1, 0, 2], [3, 0, 4]])\nM = W[np.ix_([0, 1], (0, 2))]", N),
    ("Permutation Matrix\n\n   0   1\n   1   0\n", "[0 1; 1 0]"),
    ("A =\n\n       1/3           -2/7\n       5              1/9\n", "[1/3, -2/7; 5, 1/9]"),
    ("   1/3   2/7   1", "[1/3, 2/7, 1]"),
];

/// Scripts whose matrix may have been changed by what is not evaluated, and the words that refuse each.
pub const SPOILED: &[(&str, &str)] = &[
    ("k = mine(2);\nM = [1 2; 3 k];", "line 1, column 5: `k` is needed, but `mine` is not a known function"),
    ("M = [1 2; 3 4];\nload data", "line 2"),
    ("load data\nM = [1 2; 3 k];", "`k` is needed"),
    ("M = [1 2; 3 4];\nsettings\n", "the script `settings`"),
    ("M = [1 2; 3 4];\neval('M = 0')", "`eval`"),
    ("M = [1 2; 3 4];\nif mine(1)\n M(1) = 0;\nend", "line 2"),
    ("M = [1 2; 3 4];\nfor k = 1:n\n M = 2*M;\nend", "loop"),
    ("M = [1 2; 3 4];\nfor k = 1:3\n if mine(k), break, end\n M = 2*M;\nend", "line 3"),
    ("M = [1 2; 3 4];\nif mine(1), return, end\nM = 2*M;", "may have stopped"),
    ("M = [1 2; 3 4];\ntry\n M = 2*M;\ncatch\nend", "`try`"),
    ("% globals\nglobal k\nk = 4; tune(1); M = [1 2; 3 k];", "`tune`"),
    ("M = [1 2; 3 4];\nM(1, 1) = ?;", "line 2"),
    ("M0 = eye(2); M1 = mine(2); M2 = eye(2);", "`M1`"),
    ("import numpy as np\nM = np.eye(2)\nW = M\nW[0, 0] = 5\nM", "line 4"),
    ("import numpy as np\nM = np.eye(2)\nrow = M.T[0]\nrow *= 5\nM", "line 4"),
    ("import numpy as np\nM = np.eye(2)\nfor X in [M]:\n    X[0, 0] = 5\nM", "line 4"),
    ("import numpy as np, mine\nM = np.eye(2)\nmine.tune(M)", "`tune`"),
    ("import numpy as np\nM = np.eye(2)\nM.fill(3)", "`fill`"),
    ("import numpy as np\nM = np.eye(2)\nnp.add(M, M, out=M)", "`add`"),
    ("import numpy as np\ndef tune():\n    M[0, 0] = 5\nM = np.eye(2)\nk = tune()\nM", "`tune`"),
    ("import numpy as np\nM = np.array([[1, 2], [3, 4]])\nM[0, 0] = 0.5", "whole number"),
    ("import numpy as np\nfrom mine import *\nM = np.array([[1, k], [3, 4]])", "`k` is needed"),
    ("import numpy as np\nimport mine\nM = np.array([[1, mine.k], [3, 4]])", "`mine.k` is needed"),
    ("using Mine\nM = [1 2; 3 4]\nfor k in 1:3\n  k > 1 && break\n  global M = 2M\nend", "`break`"),
    ("using Mine\nk = 4\nready() && (k = 5)\nM = [1 2; 3 k]", "line 3"),
    ("using Mine\nM = [1 2; 3 4]\n@. M = 2M", "line 3"),
    ("using Mine\nM = [1 2; 3 4]\nscale!(M, 2)", "`scale!`"),
    ("A =\n\n       1/3            *\n       5              1/9\n", "format rat"),
    ("A =\n   1 +    1/2i    0 +   0i\n   0 +      0i    1 +   0i", "format rat"),
    ("  0.3000-100   1.0\n  2.0   3.0", "Fortran"),
];

#[test]
fn what_models_are_made_of_is_evaluated() {
    assert_reads(EVALUATED);
}

#[test]
fn passing_over_never_changes_an_answer() {
    assert_refuses(ErrorKind::Input, SPOILED);
}

#[test]
fn loops_and_calls_count_against_the_limits() {
    assert_refuses(
        ErrorKind::Limit,
        &[
            ("M = eye(2); for k = 1:1e12, M = -M; end", "entries"),
            ("x = 3; while true, x = x*x; end", "steps"),
            ("import math\ndef f(x):\n    return f(x)\nM = f(1)", "nesting"),
        ],
    );
}

#[test]
fn a_setting_supplies_a_name_or_leaves_it_a_variable() {
    let script = "rig = mine(); K = lqr(1, 1, 1, 1); m = 2;\nM = [m rig.k; K]";
    let matrix = |text: &str| text.parse::<RationalMatrix>().unwrap();
    let reader = Reader::new().set("K", matrix("[k1 k2]")).set("rig.k", matrix("3")).set("m", matrix("m"));
    let document = reader.set("unused", matrix("1")).text(script).unwrap();
    assert_eq!(document.matrix(), read("[m 3; k1 k2]"));
    assert!(document.uses_setting("rig.k") && !document.uses_setting("unused"));
}

#[test]
fn a_name_that_needs_a_loop_is_evaluated_when_it_is_asked_for() {
    let mut script = Reader::new().text("W = eye(2); for n = 1:3, W = k*W; end\nM = [k 1; 2 3]").unwrap();
    script.substitute("k", &2.into()).unwrap();
    assert_eq!(script.named("W").unwrap(), read("8*eye(2)").ok());
    script.select("W").unwrap();
    assert_eq!(script.matrix(), read("8*eye(2)"));
}

#[test]
fn other_functions_of_numbers_are_the_nearest_doubles() {
    // The digits are from mpmath.
    for (text, value) in [
        ("cos(0.3)", "0.955336489125606019642310227568"),
        ("exp(-2.5)", "0.0820849986238987951695286744672"),
        ("log(10)", "2.30258509299404568401799145468"),
        ("2^0.3", "1.23114441334491628449939306917"),
        ("atan2(1, -2)", "2.67794504458898712224838715182"),
    ] {
        let nearest = value.parse::<f64>().unwrap();
        assert_eq!(text.parse::<Number>().unwrap().to_complex().re, nearest, "{text}");
        assert!(notes(text).contains("nearest double"));
    }
    assert_eq!(notes("w = cos(0.3); M = [1 cos(0); 2 3]"), "");
}

/// Runs of plain terms take a short way through the reader, which must agree with arithmetic.
#[test]
fn long_sums_are_what_operators_build() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut below = |end: u32| random.next_u32() % end;
    for _ in 0..200 {
        let (mut text, mut sum) = (String::from("0"), Polynomial::from(0));
        for _ in 0..=below(12) {
            let (hundredths, negative) = (below(300), below(2) == 1);
            let mut term = Polynomial::from(Number::try_from(f64::from(hundredths) / 100.0).unwrap());
            text += [["+", "-"], [" + ", " - "]][below(2) as usize][usize::from(negative)];
            text += &(f64::from(hundredths) / 100.0).to_string();
            for _ in 0..below(4) {
                let (name, power) = (["x", "y", "k1", "c"][below(4) as usize], below(3));
                text += &format!("*{name}{}", ["^0", "", "**2"][power as usize]);
                term = term
                    * if name == "c" { Polynomial::from(3) } else { Polynomial::variable(name) }.pow(power);
            }
            sum = if negative { sum - term } else { sum + term };
        }
        let script = format!("c = 3\n[{text}, 1; 2, {text}]");
        let built = PolyMatrix::from_rows([[sum.clone(), 1.into()], [2.into(), sum]]);
        assert_eq!(script.parse::<PolyMatrix>(), built, "{script}");
        let listed = format!("[[{text}, 1], [2, {text}]]").parse::<PolyMatrix>();
        assert_eq!(listed.unwrap().substitute("c", &3.into()), built, "{script}");
    }
}
