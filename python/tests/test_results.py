"""Results, notes, errors and long work."""

import doctest
import importlib
import os
import pkgutil
import re
import signal
import threading
import warnings
from pathlib import Path

import control
import numpy as np
import polydet
import pytest
import sympy

ROOT = Path(__file__).parents[2]
s, k = sympy.symbols("s k")


def long_work(**keywords):
    """The roots of a polynomial of degree 40, thousands of times."""
    return polydet.locus("(s + 1)^40 + k", over={"k": (1, 2)}, steps=2000, **keywords)


@pytest.mark.parametrize("seed", range(3))
def test_a_random_system_agrees_with_python_control(seed):
    rng = np.random.default_rng(seed)
    system = control.ss(*(rng.standard_normal(shape) for shape in [(6, 6), (6, 2), (2, 6), (2, 2)]))
    for ours, theirs in [(polydet.poles(system), system.poles()), (polydet.zeros(system), system.zeros())]:
        assert len(ours.roots) == len(theirs) and all(min(abs(ours.roots - root)) < 1e-8 for root in theirs)
        assert (ours.errors <= 1e-15 * abs(ours.roots)).all()
    assert polydet.tf(system).to_control()(1j) == pytest.approx(system(1j))


def test_a_gain_margin_agrees_with_python_control():
    plant = control.tf([1, 3], [1, 6, 11, 8, 2])
    [(_, high)] = polydet.stability(1 + k * polydet.tf(plant).to_sympy(), over={k: (0, np.inf)}).intervals
    assert high == pytest.approx(control.margin(plant)[0])


def test_a_witness_is_not_stable():
    family = s**3 + sympy.Symbol("a_{1}") * s**2 + 2 * s + k
    answer = polydet.robust(family, over={"a_{1}": (1, 3), k: (1, 3)})
    assert answer.stable is False and polydet.roots(family, set=answer.witness).stable is False
    low, high = polydet.robust(s + k, over={k: (1, 3)}, margin=True).margin
    assert low <= 2 <= high
    assert polydet.hurwitz(s**2 + s + k - 1).to_sympy() == [k - 1 > 0]


def test_a_number_past_a_double_is_never_zero_or_infinite():
    for text in ("1e400*s + 1", "s + 1e-400"):
        with pytest.raises(OverflowError):
            polydet.det(text).to_numpy()
        with pytest.raises(polydet.LimitError):
            _ = polydet.roots(text).roots
    assert polydet.det("1e400*s + 1").to_numpy(object).tolist() == [1, 10**400]


def test_the_errors_cover_the_rounding_to_doubles():
    found = polydet.det("s/3 + 0.1")
    for value, error, exact in zip(found.to_numpy(), found.errors, found.to_numpy(object)):
        assert 0 < abs(sympy.Rational(value) - exact) <= error < 1e-16


def test_notes_are_warnings_from_the_callers_line_that_name_keywords():
    with pytest.warns(polydet.Note, match="discrete=True") as caught:
        assert polydet.roots("z + 2").notes
    assert caught[0].filename == __file__
    with pytest.warns(polydet.Note, match="unstable at 1"):
        assert str(polydet.tf(control.tf([1, -1], [1, 1, -2]), minimal=True)) == "1 / (s + 2)"


def test_errors_keep_their_place_and_name_keywords():
    with pytest.raises(ValueError) as caught:
        polydet.det("[s, 1;\n 2, s +* 3]")
    assert caught.value.line == 2 and caught.value.column > 1
    with pytest.raises(ValueError, match=r'set=\{"k"') as caught:
        polydet.roots("s + k")
    assert "--" not in str(caught.value)
    with pytest.raises(polydet.LimitError):
        polydet.roots("s^5000 + 1")
    with pytest.raises(TypeError, match="tolerance"):
        polydet.det("s", tolerance=1e-3)


def test_results_print_and_draw(tmp_path):
    assert polydet.det("s^2/2")._repr_latex_().startswith("$")
    loop = "1 + k/(s*(s + 1)*(s + 2))"
    drawn = [
        polydet.det("[s + 1, k; 2, s]"),
        polydet.poles(control.tf([1, 3], [1, 2, 5])),
        polydet.stability(loop, over={"k": (0, 10)}, steps=8),
        polydet.locus(loop, over={"k": (0, 10)}, steps=8),
        polydet.stability("s + a - b", over={"a": (0, 1), "b": (0, 1)}, steps=4),
        polydet.cond(points=range(2, 6), nodes=["gauss", "equispaced"], interval=[(-1, 1), (0, 1)], lebesgue=True),
    ]
    for result in drawn:
        assert result.to_dict()["format_version"] == 1 and repr(result)
        assert ">Mine<" in re.sub(r"\s", "", result.plot(title="Mine")._repr_svg_())
    drawn[1].save(tmp_path / "poles.png", size=(400, 300))
    assert (tmp_path / "poles.png").read_bytes().startswith(b"\x89PNG")
    low, high = drawn[4].stable_share
    assert low <= 0.5 <= high


def test_a_result_is_an_input():
    assert polydet.convert(polydet.det("[x, 1; 1, 2*x]"), to="chebyshev").values.tolist() == [0, 0, 1]
    assert polydet.convert([1, 2, 5], from_="lagrange", to="monomial", nodes="integer").values.tolist() == [1, 0, 1]


def test_long_work_shows_progress_lets_threads_run_and_stops_on_ctrl_c():
    # A process that a shell starts in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    reported = threading.Event()

    def interrupt():
        reported.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        long_work(progress=lambda stage, fraction: reported.set())
    assert str(polydet.det("s + 1")) == "s + 1"


def test_an_exception_in_the_callback_stops_the_work():
    with pytest.raises(ZeroDivisionError):
        long_work(progress=lambda stage, fraction: 1 / 0)


@pytest.mark.parametrize("name", ["", *(f".{module.name}" for module in pkgutil.iter_modules(polydet.__path__))])
def test_the_examples_of_the_docstrings_run(name):
    assert not doctest.testmod(importlib.import_module("polydet" + name), extraglobs={"polydet": polydet}).failed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", polydet.Note)
        outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(sessions, {}, page, page, 0))
    assert outcome.attempted and not outcome.failed
