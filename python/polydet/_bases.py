"""Changes of basis, conditioning studies and comparisons of methods."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from . import _core
from ._call import Call, Common, Input, listed
from ._tables import Coordinates, Table, Transform


def transform(
    *, to: str, from_: str | None = None, nodes: Any = None, interval: Any = None, points: int | None = None,
    norm: str | float = 2, **common: Unpack[Common],
) -> Transform:  # fmt: skip
    """The matrix of a change of basis, with its condition number.

    >>> polydet.transform(from_="lagrange", to="monomial", nodes=[0, 1]).matrix.tolist()
    [[1.0, 0.0], [-1.0, 1.0]]
    """
    call = Call("transform", common)
    change = (from_, to, (call.nodes(nodes), call.intervals(interval)))
    return call.finish(Transform, lambda: _core.transform(call.job, change, points, str(norm)))


def convert(
    input: Input, /, *, to: str, from_: str | None = None, nodes: Any = None, interval: Any = None,
    degree: int | Iterable[int] | None = None, **common: Unpack[Common],
) -> Coordinates:  # fmt: skip
    """A polynomial, or an array of its coordinates, in another basis. `degree` fits samples by least squares.

    >>> polydet.convert("2*x^2 - 1", to="chebyshev").values.tolist()
    [0.0, 0.0, 1.0]
    """
    call = Call("convert", common)
    shape = list(np.shape(input)) if isinstance(input, (list, tuple, np.ndarray)) else None
    old = call.input(input if shape is None else np.ravel(input))
    change = (from_, to, (call.nodes(nodes), call.intervals(interval)))
    return call.finish(Coordinates, lambda: _core.convert(call.job, old, shape, change, listed(degree)))


def cond(
    *, basis: str | Iterable[str] = "monomial", nodes: Any = None, interval: Any = None,
    points: int | str | Iterable[int] | None = None, norm: str | float = 2, lebesgue: bool = False,
    **common: Unpack[Common],
) -> Table:  # fmt: skip
    """Condition numbers of bases at sets of nodes, right however large, and perhaps Lebesgue constants.

    >>> [row["condition"] for row in polydet.cond(basis="chebyshev", nodes="chebyshev", points=[10, 20]).rows]
    [1.41421, 1.41421]
    """
    call = Call("cond", common)
    bases, counts = ([part for one in listed(value) for part in str(one).split(",")] for value in (basis, points))
    sets = call.nodes(nodes)
    # Families that are named together are each tried on every interval.
    choice = ([",".join(sets)] if sets and all(map(str.isalpha, sets)) else sets, call.intervals(interval))
    return call.finish(Table, lambda: _core.cond(call.job, bases, choice, counts, str(norm), lebesgue))


def compare(
    input: Input, /, *, nodes: Any = None, interval: Any = None, tol: float | None = None, by_degree: bool = False,
    **common: Unpack[Common],
) -> Table:  # fmt: skip
    """Every method and family of nodes on one matrix, against its exact determinant.

    `by_degree` makes the plot show the error and the bound of each term.

    >>> "lagrange" in {row["method"] for row in polydet.compare("[s + 0.1, 1; 2, s]", nodes="chebyshev").rows}
    True
    """
    call = Call("compare", common)
    matrix, choice = call.input(input), (call.nodes(nodes), call.intervals(interval))
    return call.finish(Table, lambda: _core.compare(call.job, matrix, choice, tol, by_degree))
