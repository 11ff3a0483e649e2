"""Each kind of input arrives exactly."""

from fractions import Fraction

import control
import numpy as np
import polydet
import pytest
import scipy.signal
import scipy.sparse
import sympy

s, k = sympy.symbols("s k")


def test_a_sympy_matrix_comes_back_in_its_own_symbols():
    m, inertia, odd = sympy.Symbol("m", positive=True), sympy.Symbol("I"), sympy.Symbol(r"\omega_{n}")
    twin = sympy.Symbol("m", integer=True)
    matrix = sympy.Matrix([
        [m * s**2 + sympy.Rational(1, 3), sympy.sqrt(2) * odd, sympy.I],
        [sympy.sqrt(6), inertia + s, sympy.pi / twin],
        [sympy.Symbol("pi"), sympy.Integer(10) ** 5000, sympy.Symbol("lambda")],
    ])  # fmt: skip
    assert sympy.expand(polydet.det(matrix).to_sympy() - matrix.det(method="berkowitz")) == 0


@pytest.mark.parametrize("seed", range(5))
def test_determinants_agree_with_sympy(seed):
    values = np.random.default_rng(seed).integers(-9, 9, (3, 3, 3)).tolist()
    matrix = sympy.Matrix([[sympy.Rational(a, 7) + b * s + c * k for a, b, c in row] for row in values])
    assert polydet.det(matrix).to_sympy() == sympy.expand(matrix.det())


def test_a_delay_comes_back_as_an_exponential():
    delay = sympy.Symbol("T", positive=True)
    matrix = sympy.Matrix([[s + sympy.exp(-s * delay), 1], [sympy.exp(-2 * s * delay), s]])
    assert sympy.expand(polydet.det(matrix).to_sympy() - matrix.det()) == 0


def test_a_function_of_a_symbol_is_refused():
    with pytest.raises(ValueError, match="sin"):
        polydet.det(sympy.Matrix([[sympy.sin(k), 1], [1, s]]))


def test_every_layout_and_type_gives_the_same_matrix():
    a = np.array([[0.1, 2, 3], [4, 5, 6], [7, 8, 10]])
    padded = np.zeros((6, 6))
    padded[::-2, ::2] = a
    layouts = [a, np.asfortranarray(a), padded[::-2, ::2], a.astype(">f8"), a.astype("f4"), a.astype(complex)]
    for same in [*layouts, a.tolist(), scipy.sparse.csr_array(a), a.astype(object)]:
        assert polydet.det(same).to_sympy() == sympy.Rational(-48, 10)


def test_computed_doubles_and_long_integers_keep_every_bit():
    third = 1 / 3
    assert polydet.det(np.array([[third]]), method="exact").to_numpy(object) == Fraction(third)
    assert polydet.det([[2**70 + 1, 0.5], [2, 1]], method="exact").to_sympy() == 2**70
    assert polydet.det(np.array([[2**64 - 1]], "u8")).to_sympy() == 2**64 - 1


def test_three_axes_are_a_stack_from_the_lowest_power():
    stack = np.array([[[2, -1], [-1, 2]], [[0, 0], [0, 0]], [[1, 0], [0, 1]]])
    assert polydet.det(stack).to_numpy().tolist() == [3, 0, 4, 0, 1]
    assert polydet.det(stack, set={"s": 2}).to_sympy() == 35
    assert polydet.zeros(np.array([[[1, 2, 3], [0, 1, 0]], [[1, 2, 3], [0, 0, 0]]])).roots.tolist() == [-1]


def test_a_path_is_read_and_a_missing_one_is_no_formula(tmp_path):
    path = tmp_path / "plant.m"
    path.write_text("[s + 1, k; 2, s]")
    assert str(polydet.det(path)) == str(polydet.det(str(path))) == "s^2 + s - 2*k"
    with pytest.raises(OSError, match="absent.mat"):
        polydet.det("absent.mat")


@pytest.mark.parametrize("step", [None, 0.05, True])
def test_every_kind_of_system_keeps_its_sample_time(step):
    above, below = [1, 0.25], [1, 0, -0.25]
    timed = {} if step is None else {"dt": step}
    theirs = scipy.signal.TransferFunction(above, below, **timed)
    ours = control.tf(above, below, step or 0)
    factored = scipy.signal.ZerosPolesGain([-0.25], [0.5, -0.5], 1, **timed)
    for system in (ours, control.ss(ours), theirs, theirs.to_ss(), factored):
        poles = polydet.poles(system)
        assert sorted(poles.roots.real) == pytest.approx([-0.5, 0.5])
        assert poles.stable is (step is not None)
        assert polydet.zeros(system).roots == pytest.approx([-0.25])
        back = polydet.tf(system).to_control()
        assert back.dt == (step or 0) and back(2j) == pytest.approx(ours(2j))


def test_settings_take_symbols_and_exact_values():
    found = polydet.det(sympy.Matrix([[s, k], [1, s]]), set={k: Fraction(1, 3)})
    assert found.to_sympy() == s**2 - sympy.Rational(1, 3)
    with pytest.raises(ValueError, match="no free variable `q`"):
        polydet.det("s + k", set={"q": 1})


@pytest.mark.parametrize("bad", [np.array([[np.nan]]), np.zeros((0, 0)), np.zeros((1, 1, 1, 1)), np.ones((2, 3))])
def test_a_bad_array_is_a_value_error(bad):
    with pytest.raises(ValueError):
        polydet.det(bad)


def test_a_tuple_of_lists_is_not_taken_for_rows():
    with pytest.raises(TypeError, match="num, den"):
        polydet.poles(([1, 1], [1, -1]))


def test_a_scripts_system_goes_to_python_control():
    assert polydet.tf("G = tf(1, [1 2], 0.1)").to_control().dt == 0.1
