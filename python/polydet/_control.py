"""Transfer functions, poles, zeros and stability."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, Unpack, cast

from . import _core
from ._call import Call, Common, Input
from ._errors import InputError
from ._polynomials import Conditions, Fraction
from ._result import Result
from ._verdicts import Intervals, Locus, Region, Robustness, Roots


class Meaning(Common, total=False):
    """The keywords that say what a model means, beside the common ones."""

    var: Any
    discrete: bool
    as_: Literal["system", "equation"]


def _question(function: str, input: Input, keywords: Meaning) -> tuple[Call, _core.Question]:
    common = dict(keywords)
    variable, discrete, reading = common.pop("var", None), common.pop("discrete", False), common.pop("as_", None)
    call = Call(function, cast(Common, common), variable)
    return call, call.question(call.input(input), cast(str | None, reading), bool(discrete))


def tf(
    input: Input = None,
    /,
    *,
    A: Input = None,
    B: Input = None,
    C: Input = None,
    D: Input = None,
    E: Input = None,
    minimal: bool = False,
    var: Any = None,
    discrete: bool = False,
    method: str = "auto",
    tol: float | None = None,
    **common: Unpack[Common],
) -> Fraction:
    """The exact transfer function of a system, or of the matrices A to E, over det(sE − A).

    `minimal` cancels what all its parts share, and warns of any unstable mode that went.

    >>> polydet.tf(A="[0 1; -k -3]", B=[[0], [1]], C=[[1, 0]])
    1 / (s^2 + 3*s + k)
    """
    call = Call("tf", common, var)
    if input is None and all(matrix is not None for matrix in (A, B, C)):
        optional = [None if matrix is None else call.input(matrix) for matrix in (D, E)]
        system = _core.Input.state_space([call.input(matrix) for matrix in (A, B, C)], optional, None)
    elif input is not None and all(matrix is None for matrix in (A, B, C, D, E)):
        system = call.input(input)
    else:
        raise InputError("give a system, or else `A=`, `B=` and `C=` with perhaps `D=` and `E=`")
    question = call.question(system, None, discrete)
    return call.finish(Fraction, lambda: _core.tf(call.job, question, minimal, call.method(method, tol)))


def _roots(subject: str, input: Input, right_of: float | None, method: str, report: bool, keywords: Meaning) -> Roots:
    call, question = _question(subject, input, keywords)
    return call.finish(Roots, lambda: question.roots(call.job, subject, right_of, call.method(method, report=report)))


def roots(
    input: Input, /, *, right_of: float | None = None, method: str = "auto", report: bool = False,
    **keywords: Unpack[Meaning],
) -> Roots:  # fmt: skip
    """The roots of an equation or the poles of a state space, with proved bounds and a verdict.

    With a delay there are infinitely many, and `right_of` lists those with a greater real part.

    >>> found = polydet.roots("s^2 + 2*s + k", set={"k": 5})
    >>> found.roots.tolist(), found.stable
    ([(-1+2j), (-1-2j)], True)
    """
    return _roots("roots", input, right_of, method, report, keywords)


def poles(
    input: Input, /, *, right_of: float | None = None, method: str = "auto", report: bool = False,
    **keywords: Unpack[Meaning],
) -> Roots:  # fmt: skip
    """The poles of a state space, hidden ones included, or the McMillan poles of a transfer matrix.

    >>> polydet.poles("(s + 4)/((s - 2)*(s + 5))").stable
    False
    """
    return _roots("poles", input, right_of, method, report, keywords)


def zeros(
    input: Input, /, *, right_of: float | None = None, method: str = "auto", report: bool = False,
    **keywords: Unpack[Meaning],
) -> Roots:  # fmt: skip
    """The zeros of a system, or the places where a polynomial matrix of any shape falls below its normal rank.

    >>> polydet.zeros("[s^2 - 1, s + 1]").roots.tolist()
    [(-1+0j)]
    """
    return _roots("zeros", input, right_of, method, report, keywords)


def stability(input: Input, /, over: Mapping[Any, Any], *, steps: int = 200, **keywords: Unpack[Meaning]) -> Any:
    """The stable `Intervals` of one parameter or delay, or the stable `Region` of two parameters.

    >>> polydet.stability("1 + k/(s*(s + 1)*(s + 2))", over={"k": (0, 100)}).intervals
    [(0.0, 6.0)]
    """
    call, question = _question("stability", input, keywords)
    ranges = call.ranges(over)
    kind: type[Result] = Region if len(ranges) == 2 else Intervals
    return call.finish(kind, lambda: question.stability(call.job, ranges, steps))


def locus(input: Input, /, over: Mapping[Any, Any], *, steps: int = 200, **keywords: Unpack[Meaning]) -> Locus:
    """The roots, or a system's poles, along one parameter.

    >>> len(polydet.locus("1 + k/(s*(s + 2))", over={"k": (0, 5)}, steps=10).branches)
    2
    """
    call, question = _question("locus", input, keywords)
    ranges = call.ranges(over)
    if len(ranges) != 1:
        raise InputError("`over=` takes one parameter for a locus; fix the others with `set=`")
    return call.finish(Locus, lambda: question.locus(call.job, ranges[0], steps))


def robust(
    input: Input, /, over: Mapping[Any, Any], *, margin: bool = False, budget: float | None = None,
    **keywords: Unpack[Meaning],
) -> Robustness:  # fmt: skip
    """A proof of stability on a whole box of parameters, or a point of it that is not stable.

    A range is a pair, or a text such as "2+-10%". `margin` also finds how far the box can grow.

    >>> polydet.robust("s^3 + a*s^2 + 2*s + k", over={"a": (2, 3), "k": "3+-10%"}).stable
    True
    """
    call, question = _question("robust", input, keywords)
    ranges = call.ranges(over)
    return call.finish(Robustness, lambda: question.robust(call.job, ranges, margin, budget))


def hurwitz(input: Input, /, **keywords: Unpack[Meaning]) -> Conditions:
    """The inequalities on the parameters that hold just where a model is stable.

    >>> polydet.hurwitz("s^2 + 3*s + k - 1").positive
    [k - 1]
    """
    call, question = _question("hurwitz", input, keywords)
    return call.finish(Conditions, lambda: question.hurwitz(call.job))
