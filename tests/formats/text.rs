//! Expressions, scripts and printed matrices.

use polydet::read::{Format, Reader};
use polydet::{ErrorKind, Number, PolyMatrix, Polynomial};

use crate::{assert_reads, assert_refuses, notes, read};

const M: &str = "[[s + 1, -2.5], [2*k*s, s^2]]";
const N: &str = "[[1, -2], [3, 4]]";

/// One matrix in many languages. The fuzzer starts from these too.
pub const PASTED: &[(&str, &str)] = &[
    ("[s+1, -2.5; 2*k*s, s^2]", M),
    ("[s+1, -2.5; 2 k s, s^2]", M),
    ("[[1 + s, -5/2,], [2 k s, s**2],]", M),
    ("[[s + 1, −2.5], [2·k·s, s²]]", M),
    (">> syms s k real % gains\n>> M = [s + 1 -2.5 ... more\n ; 2*k*s s^2];", M),
    ("%{\nit's [not code\n%}\nclc; clear all\nM = [s+1 -2.5 % first\n 2*k*s s^2 %s squared\n]; %s-domain", M),
    ("M =\n \n[s + 1, -5/2]\n[2*k*s,  s^2]\n \n>> ", M),
    ("M = (sym 2×2 matrix)\n\n  ⎡s + 1  -5/2⎤\n  ⎢           ⎥\n  ⎣2⋅k⋅s   s^2⎦", M),
    ("// a plant, 5% damped\n--> s = poly(0, 's');\n--> M = [%s+1, -25.D-01; ..\n 2*k*%s, s^2] // done", M),
    (" M  = \n   1 +s   -2.5\n   2k*s    s²", M),
    ("julia> @variables s k\njulia> M = [s+1 -5//2; 2k*s s^2]", M),
    ("2×2 Matrix{Num}:\n 1 + s  -2.5\n  2k*s   s^2", M),
    (
        ">>> from sympy import *\n>>> s, k = symbols('s k')\n>>> Matrix([[s + 1, -S(5)/2],\n...  [2*k*s, s**2]])",
        M,
    ),
    ("In [3]: M\nOut[3]: \nMatrix([\n[s + 1, -Rational(5, 2)],\n[2*k*s, s**2]])", M),
    (
        "import sympy as sp\ns = sp.Symbol('s', real=True)\nM = sp.Matrix(2, 2, [s+1, -2.5, 2*k*s, s**2])\nM.det()",
        M,
    ),
    ("sage: R.<s,k> = QQ[]\nsage: matrix(R, 2, 2, [s+1, -5/2, 2*k*s, s^2])", M),
    ("[s + 1  -5/2]\n[2*k*s   s^2]", M),
    ("(* plant *)\nIn[1]:= m = {{1 + s, -25.*^-1}, {2 k s, s^2}} // MatrixForm", M),
    ("> restart: with(LinearAlgebra):\n> M := Matrix(2, 2, [[s+1, -2.5], [2*k*s, s^2]]):", M),
    ("M := <<s+1 | -2.5>, <2*k*s | s^2>>;", M),
    ("<s+1, -2.5; 2*k*s, s^2>", M),
    (
        "Matrix(2, 2, {(1, 1) = k, (1, 2) = 1}, datatype = anything, order = C_order, shape = [])",
        "[k 1; 0 0]",
    ),
    ("A = [1 2; 3 4]; n = size(A, 1); s*eye(n) - A*eye(size(A))", "[s-1 -2; -3 s-4]"),
    ("      [s + 1    -2.5]\n M := [             ]\n      [2 k s     s^2]", M),
    ("(%i1) /* plant */ m: matrix([s+1, -2.5], [2*k*s, s^2])$", M),
    ("      [ s + 1  - 2.5 ]\n(%o1) [              ]\n      [ 2 k s   s^2  ]", M),
    (r"$$M(s) = \begin{pmatrix} s+1 & -\frac52 \\[2pt] 2ks & s^2 \\ \end{pmatrix}.$$", M),
    (
        r"\left[\begin{array}{cc} \left(s+1\right) & -25\times10^{-1} \\ 2\,k \cdot s & {s}^{2}\end{array}\right]",
        M,
    ),
    (r"\det\begin{bmatrix} s+1 & -2.5 \\ 2sk & ss \end{bmatrix}", M),
    ("array([[ 1., -2.],\n       [ 3.,  4.]], dtype=float32)", N),
    ("[[ 1. -2.]\n [ 3.\n   4.]]", N),
    ("A =\n\n     1    -2\n     3     4\n", N),
    ("A =\n\n   1.0e+03 *\n\n    0.0010   -0.0020\n    0.0030    0.0040\n", N),
    ("A =\n\n Column 1:\n\n   1\n   3\n\n Column 2:\n\n  -2\n   4\n", N),
    (" A  =\n    1.  - 2.\n    3.    4.", N),
    ("1 -2\n3 4", N),
    (">> A = [1/3 1; 2 3]\nA =\n    0.3333    1.0000\n    2.0000    3.0000", "[1/3 1; 2 3]"),
    (">> A = [1 -2; 3 4];\n>> det(A)\nans =\n 10.0000", N),
    (">> A = rand(2)\nA =\n  1 -2\n  3 4", N),
    (">> A\nA =\n  1 -2\n  3 4", N),
    ("A =\n  Columns 1 through 2\n 1 2\n 4 5\n  Column 3\n 3\n 6", "[1 2 3; 4 5 6]"),
    (
        "Z =\n   1.0000 + 2.0000i   3.0000 - 1.0000i\n   0.0000 + 0.0000i  -1.0000 + 0.0000i",
        "[1+2i 3-1i; 0 -1]",
    ),
    ("[[1.+2.j 3.-1.j]\n [0.+0.j 1.+0.j]]", "[1+2i 3-1i; 0 1]"),
    ("2×2 Diagonal{Int64, Vector{Int64}}:\n 1  ⋅\n ⋅  2", "[1 0; 0 2]"),
    ("a = 2; A = [0 1; -a -3]; B = [0; 1]; K = [k1 k2];\ns*eye(2) - (A - B*K)", "[s -1; 2+k1 s+3+k2]"),
    ("A = [1 2; 3 4]; [A' zeros(2, 1); ones(1, 2) x]", "[1 3 0; 2 4 0; 1 1 x]"),
    ("A = np.array([[1, 2], [3, 4]])\ns*np.eye(2) - A.T @ A", "[s-10 -14; -14 s-20]"),
    ("A = [1 2; 3 4]; s*I - A", "[s-1 -2; -3 s-4]"),
    ("A0 = [1 2; 3 4]\nA2 = eye(2)", "[s^2+1 2; 3 s^2+4]"),
    (
        r#"{"variables": ["x", "s"], "terms": [{"powers": [1, 2], "coefficient": "2.5", "error": "0"}]}"#,
        "2.5*x*s^2",
    ),
    (r#"[["s + 1", -2.5], ["2*k*s", "s^2"]]"#, M),
];

#[test]
fn plain_text_is_the_matrix_that_operators_build() {
    let (s, k) = (Polynomial::variable("s"), Polynomial::variable("k"));
    let built =
        PolyMatrix::from_rows([[&s + 1, Number::try_from(-2.5).unwrap().into()], [2 * k * &s, s.pow(2)]]);
    assert_eq!(M.parse::<PolyMatrix>().unwrap(), built.unwrap());
}

#[test]
fn every_language_reads_alike() {
    assert_reads(PASTED);
}

#[test]
fn precedence_and_juxtaposition() {
    assert_reads(&[
        ("-x^2", "-(x^2)"),
        ("2^-1", "0.5"),
        ("2*-3", "-6"),
        ("a - b - c", "a - (b + c)"),
        ("8/2/2", "2"),
        ("2**3**2", "512"),
        ("syms x\n2^3^2", "64"),
        ("{{2^3^2, 1/2s}}", "[512, s/2]"),
        ("julia> 1/2s", "1/(2*s)"),
        ("1/2 s", "s/2"),
        ("3x^2y", "3*y*x^2"),
        ("x + 3*x^2*x^0*x - 2*x**2**2 + 1", "x + 3 x^3 - 2 x^4 + 1"),
        ("matrix([1, 2]) * Matrix([3, 4])", "11"),
        ("s(s+1)(s+2)", "s^3 + 3*s^2 + 2*s"),
        ("2e3 + 2e + 2*e3x", "2000 + 2*e + 2*e3x"),
        ("5.8D-09", "58/10^10"),
        ("[1 -1]", "[1, -1]"),
        ("[1 - 1]", "0"),
        ("[[2 k s]]", "2*k*s"),
        ("[a (b) -c' + d]", "[a, b, d - c]"),
        ("[[1 2; 3 4] [5; 6]]", "[1 2 5; 3 4 6]"),
        ("[[1 2\n3 4], [5 6\n7 8]]", "[1 2 5 6; 3 4 7 8]"),
        ("2i*2j + 2im*%i", "-6"),
        ("sqrt(3)^2 + 4^0.5 + √9 + π/pi", "9"),
        (r"\lambda^2 k_{12} x_1", "lambda^2*k_12*x_1"),
    ]);
    assert_eq!("ks + λ".parse::<PolyMatrix>().unwrap().variables(), ["ks", "λ"]);
}

#[test]
fn matrix_functions_and_products() {
    assert_reads(&[
        ("[1 2; 3 4]^2", "[7 10; 15 22]"),
        ("[1 2; 3 4].^2", "[1 4; 9 16]"),
        ("[1 2; 3 4] .* [1 2; 3 4]", "[1 4; 9 16]"),
        ("np.array([[1, 2], [3, 4]]) * np.array([[1, 2], [3, 4]])", "[1 4; 9 16]"),
        ("{{1, 2}, {3, 4}} . {{1, 2}, {3, 4}}", "[7 10; 15 22]"),
        ("s IdentityMatrix[2] - {{1, 2}, {3, 4}}", "[s-1 -2; -3 s-4]"),
        ("[1i 2]'", "[-1i; 2]"),
        ("[1i 2].'", "[1i; 2]"),
        ("diag([1 2], -1)", "[0 0 0; 1 0 0; 0 2 0]"),
        ("blkdiag([1 2], 3)", "[1 2 0; 0 0 3]"),
        ("kron([1 2], [a; b])", "[a 2*a; b 2*b]"),
        ("A = np.eye(2)\nnp.block([[A, 2*A], [3*A, A]])", "[1 0 2 0; 0 1 0 2; 3 0 1 0; 0 3 0 1]"),
    ]);
}

#[test]
fn denominators_stay_factored_and_cancel() {
    let shown = |text: &str| read(text).unwrap().to_string();
    assert_eq!(shown("1 + k/(s*(s+1))"), "[(s^2 + s + k)/(s*(s + 1))]");
    assert_eq!(shown("1/(s+1)^2 + 1/(2*s+2)"), "[(0.5*s + 1.5)/(s + 1)^2]");
    assert_reads(&[("z^-1", "1/z"), ("(s^2 - 1)/(s - 1)", "s + 1"), ("k*s/s", "k"), ("1/(1/x)", "x")]);
    assert!("[R/L]".parse::<PolyMatrix>().is_err());
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    assert_refuses(
        ErrorKind::Input,
        &[
            ("", "empty"),
            ("% only a comment", "empty"),
            ("[]", "empty"),
            ("sin(x)", "not polynomial"),
            ("{{Sin[x]}}", "not polynomial"),
            ("2 sin x", "not polynomial"),
            ("foo(x + 1)", "not a known function"),
            ("G(s)", "not a known function"),
            ("x^0.5", "whole number"),
            ("2^x", "whole number"),
            ("sqrt(x)", "square root"),
            ("1/0", "division by zero"),
            ("1/(x - x)", "division by zero"),
            ("[1 NaN; 2 3]", "finite"),
            ("[1 -Inf]", "finite"),
            ("[1, (2; 3, 4]", "unclosed"),
            ("[1, 2; 3, 4", "unclosed"),
            ("[1, 2; 3]", "row 2 has 1 entry"),
            ("[[1, 2], [3]]", "row 2 has 1 entry"),
            ("[1,, 2]", "expected"),
            ("[[1, 2 3]]", "expected"),
            ("1.5.3", "expected"),
            ("0x10", "expected"),
            ("[1 2]*[3 4]", "1×2"),
            ("A = eye(2); A(1, 3)", "outside"),
            ("2*det([1 2; 3 4])", "determinant"),
        ],
    );
}

#[test]
fn text_with_two_readings_is_refused() {
    assert_refuses(
        ErrorKind::Input,
        &[
            ("2^3^2", "MATLAB"),
            ("1/2s", "some languages"),
            ("k/s(s+1)", "some languages"),
            ("s - [1 2; 3 4]", "eye(2)"),
            ("e1 + 2e1", "may be a number"),
            ("[1,5 2,5; 3,5 4,5]", "decimal commas"),
            ("array([[1, ..., 2],\n [3, ..., 4]])", "left out"),
            ("[[1 2]\n ...\n [3 4]]", "left out"),
            ("3×3 Matrix{Int64}:\n 1 2 3\n 4 5 6", "3×3"),
            ("A =\n Columns 1 through 2\n 1 2\n Columns 5 through 6\n 5 6", "columns 3 to 4"),
            ("A =\n (1,1) 2\n (2,2) 3", "sparse"),
            ("[ 2    ]\n[s    1]\n[      ]\n[1    s]", "several lines"),
            ("A = eye(2); B = [1; 2]; C = [1 2]", "--name"),
            ("A = eye(2)\nM = A\n + A", "continue"),
            ("M = eye(2)\nend", "not a matrix"),
            ("np.eye(2) * np.ones((2, 1))", "entry by entry"),
            (r"\begin{bmatrix} s^12 \end{bmatrix}", "braces"),
        ],
    );
}

#[test]
fn an_error_shows_its_place() {
    let error = read("[1, 2;\n λ, sin(x)]").unwrap_err();
    assert_eq!(error.place(), Some((2, 5)));
    assert!(error.to_string().ends_with("\n   λ, sin(x)]\n      ^"), "{error}");
}

#[test]
fn limits_are_refusals() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    let squarings = format!("a = 3\n{}", "a = a*a\n".repeat(60));
    assert_reads(&[
        (&nested(1000), "x"),
        (&format!("{}x", "-".repeat(100_000)), "x"),
        ("x^4000000000/x^3999999999", "x"),
    ]);
    assert_reads(&[(&format!("{}1{}", "[1*".repeat(1000), "]".repeat(1000)), "1")]);
    assert_reads(&[(&format!("{}1{}", "sqrt(".repeat(1000), ")".repeat(1000)), "1")]);
    assert_refuses(
        ErrorKind::Limit,
        &[
            (&nested(200_000), "200000"),
            (&r"\frac".repeat(1000), "nesting"),
            ("1e999999999999", "999999999999"),
            ("(a+b+c+d+f+g+h)^5000", "steps"),
            ("10^(10^9)", "steps"),
            ("x^99999999999", "power"),
            ("eye(100000)", "entries"),
            (&squarings, "steps"),
        ],
    );
}

#[test]
fn a_bare_unit_is_a_variable_and_a_note_says_so() {
    assert_eq!("e + E + i + I + j".parse::<PolyMatrix>().unwrap().variables().len(), 5);
    assert!(notes("[i 1; 2 3]").contains("--imaginary i"));
    assert_eq!(notes("syms I\n[I 1; 2 3]") + &notes("[2i 1; 2 3]"), "");
    assert_eq!(Reader::new().imaginary("I").text("I^2").unwrap().matrix(), read("-1"));
}

#[test]
fn the_form_can_be_stated() {
    assert_eq!(Reader::new().format(Format::Latex).text("ks").unwrap().matrix(), read("k*s"));
    assert_eq!(Reader::new().format(Format::Matlab).text("2^3^2").unwrap().matrix(), read("64"));
}

#[test]
fn a_script_gives_its_matrices_by_name() {
    let mut plant =
        Reader::new().text("A = [0 1; -k -3], B = [0; 1/m]\nC =\n\n   1   0\n\nD = 0; E = [];").unwrap();
    assert!(plant.substitute("m", &2.into()).unwrap() && !plant.substitute("q", &2.into()).unwrap());
    for (name, plain) in [("A", "[0 1; -k -3]"), ("B", "[0; 0.5]"), ("C", "[1 0]"), ("D", "0")] {
        assert_eq!(plant.named(name).unwrap(), read(plain).ok());
    }
    assert_eq!(plant.named("E").unwrap(), None);
}

#[test]
fn arrays_keep_their_axes() {
    let array = |text: &str| Reader::new().text(text).unwrap().array();
    assert_eq!(array("[1, 2, 3]").unwrap().shape(), [3]);
    assert_eq!(array("1 -2 3").unwrap().shape(), [3]);
    let cube = array("[[[1, 2, 3], [4, 5, 6]]]").unwrap();
    assert_eq!((cube.shape(), &cube[[0, 1, 0]]), (&[1, 2, 3][..], &Number::from(4)));
    assert!(array("[1, x]").is_err());
}
