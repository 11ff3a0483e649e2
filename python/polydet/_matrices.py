"""Determinants, and the other questions about a matrix."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, Unpack, overload

import numpy as np

from . import _core
from ._call import Call, Common, Input
from ._polynomials import Determinant, Fraction
from ._result import Result
from ._tables import Rank, Values


@overload
def det(
    input: Input, /, *, method: str = ..., nodes: Any = ..., interval: Any = ..., backend: str = ...,
    tol: float | None = ..., raw: bool = ..., report: bool = ..., plan: Literal[False] = ..., **common: Unpack[Common],
) -> Determinant: ...  # fmt: skip
@overload
def det(
    input: Input, /, *, method: str = ..., nodes: Any = ..., interval: Any = ..., backend: str = ...,
    tol: float | None = ..., raw: bool = ..., report: bool = ..., plan: Literal[True], **common: Unpack[Common],
) -> Result: ...  # fmt: skip
def det(
    input: Input,
    /,
    *,
    method: str = "auto",
    nodes: Any = None,
    interval: Any = None,
    backend: str = "batched",
    tol: float | None = None,
    raw: bool = False,
    report: bool = False,
    plan: bool = False,
    **common: Unpack[Common],
) -> Result:
    """The determinant, with each coefficient within `tol` (1e-10) relatively and no term missing or invented.

    A named floating-point `method` may miss the tolerance, and then warns. `plan` gives what would run.

    >>> d = polydet.det("[s + 1, k; 2, s]")
    >>> d
    s^2 + s - 2*k
    >>> d.to_numpy().tolist()
    [[0.0, -2.0], [1.0, 0.0], [1.0, 0.0]]
    """
    call = Call("det", common)
    matrix, ends = call.input(input), None if interval is None else call.ends(interval)
    how = call.method(method, tol, nodes=call.nodes(nodes), interval=ends, backend=backend, raw=raw, report=report)
    kind: type[Result] = Result if plan else Determinant
    return call.finish(kind, lambda: _core.det(call.job, matrix, how, plan))


def degree(input: Input, /, **common: Unpack[Common]) -> Result:
    """Three upper bounds on the degree of the determinant in each variable.

    >>> polydet.degree("[x^2, x^2; y, 0]").to_dict()["assignment"]
    [2, 1]
    """
    call = Call("degree", common)
    matrix = call.input(input)
    return call.finish(Result, lambda: _core.degree(call.job, matrix))


def eval(input: Input, /, *, at: Mapping[Any, Any], **common: Unpack[Common]) -> Values:
    """The matrix at every point of a grid. `at` gives each variable one value or several.

    >>> polydet.eval("[x^2, y; 1, x*y]", at={"x": 5, "y": range(4, 8)}).values.shape
    (1, 4, 2, 2)
    """
    call = Call("eval", common)
    matrix = call.input(input)
    points = {call.symbols.name(name): np.ravel(np.asarray(values, complex)) for name, values in at.items()}
    axes = [(name, [(z.real, z.imag) for z in values]) for name, values in points.items()]
    return call.finish(Values, lambda: _core.eval(call.job, matrix, axes))


def rank(input: Input, /, **common: Unpack[Common]) -> Rank:
    """The normal rank: the rank at almost every value of the variables.

    >>> polydet.rank("[s, 1, k; s^2, s, k*s]")
    1
    """
    call = Call("rank", common)
    matrix = call.input(input)
    return call.finish(Rank, lambda: _core.rank(call.job, matrix))


def charpoly(
    input: Input, /, *, var: Any = "s", method: str = "auto", tol: float | None = None, **common: Unpack[Common]
) -> Determinant:
    """The characteristic polynomial det(sI − A), of a matrix or of a system's A.

    >>> polydet.charpoly([[0, 1], [-2, -3]])
    s^2 + 3*s + 2
    """
    call = Call("charpoly", common)
    matrix, name = call.input(input), call.symbols.name(var)
    return call.finish(Determinant, lambda: _core.charpoly(call.job, matrix, name, call.method(method, tol)))


def solve(
    input: Input, /, rhs: Input, *, method: str = "auto", tol: float | None = None, **common: Unpack[Common]
) -> Fraction:
    """The solution X of input·X = rhs, over the determinant. An array with one axis is a column here.

    >>> polydet.solve("[s, -1; k, s + 3]", rhs=[0, 1]).numerators
    [[1], [s]]
    """
    call = Call("solve", common)
    is_vector = isinstance(rhs, (list, tuple, np.ndarray)) and np.ndim(rhs) == 1
    pair = [call.input(input), call.input([[entry] for entry in rhs] if is_vector else rhs)]
    return call.finish(Fraction, lambda: _core.solve(call.job, pair, call.method(method, tol)))


def inv(input: Input, /, *, method: str = "auto", tol: float | None = None, **common: Unpack[Common]) -> Fraction:
    """The inverse, as the adjugate over the determinant.

    >>> polydet.inv("[s, -1; k, s + 3]").denominator
    s^2 + 3*s + k
    """
    call = Call("inv", common)
    matrix = call.input(input)
    return call.finish(Fraction, lambda: _core.inv(call.job, matrix, call.method(method, tol)))


def resultant(
    p: Input, q: Input, /, eliminate: Any, *, method: str = "auto", tol: float | None = None, **common: Unpack[Common]
) -> Determinant:
    """Eliminates a variable from p = q = 0: the determinant of the Sylvester matrix, p's rows first.

    >>> polydet.resultant("t^2 - x", "t^3 - y", eliminate="t")
    -x^3 + y^2
    """
    call = Call("resultant", common, eliminate)
    pair, name = [call.input(p), call.input(q)], call.symbols.name(eliminate)
    return call.finish(Determinant, lambda: _core.resultant(call.job, pair, name, call.method(method, tol)))
