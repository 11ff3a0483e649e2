"""Results that are roots, or verdicts on stability."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._result import Drawn, Result, bound, complex_array


class _Verdict(Result):
    @property
    def stable(self) -> bool | None:
        """True or False as a matter of proof. None is "cannot tell", and is also what zeros give."""
        verdict: bool | None = self._fields.get("stable")
        return verdict

    def __bool__(self) -> bool:
        raise TypeError("a result is not itself true or false; ask for its .stable")


class Roots(_Verdict):
    """Roots, poles or zeros, each within 1e-15 of its size."""

    @property
    def roots(self) -> NDArray[np.complex128]:
        """The least stable first, and each once for each time it occurs."""
        return complex_array(self._fields["roots"])

    @property
    def errors(self) -> NDArray[np.float64]:
        """A proved bound on the error of each."""
        return np.array([bound(root["error"]) for root in self._fields["roots"]], dtype=float)

    @property
    def poles(self) -> NDArray[np.complex128] | None:
        """The poles that give a system's verdict; None for an equation."""
        listed = self._fields["roots"] if self._fields.get("subject") == "poles" else None
        listed = self._fields.get("poles", listed)
        return None if listed is None else complex_array(listed)


class Intervals(Result):
    """Where a model is stable along one parameter."""

    @property
    def intervals(self) -> list[tuple[float, float]]:
        """Every stable interval, ascending. An end may be infinite."""
        return [(float(low), float(high)) for low, high in self._fields["intervals"]]


class Region(Drawn):
    """Where a model is stable in the plane of two parameters."""

    @property
    def lines(self) -> list[tuple[float, list[tuple[float, float]]]]:
        """For values of the second parameter, the stable intervals of the first."""
        lines = self._fields["lines"]
        return [(line["value"], [(float(low), float(high)) for low, high in line["intervals"]]) for line in lines]

    @property
    def stable_share(self) -> tuple[float, float]:
        """A lower and an upper bound on the share of the rectangle that is stable."""
        low, high = self._fields["stable_share"]
        return float(low), float(high)


class Locus(Drawn):
    """The roots, or a system's poles, along a parameter."""

    @property
    def branches(self) -> list[tuple[NDArray[np.float64], NDArray[np.complex128]]]:
        """For each branch, the values of the parameter and the root at each."""
        rows: dict[int, list[Any]] = {}
        for row in self._fields["rows"]:
            rows.setdefault(row["branch"], []).append(row)
        return [(np.array([row["value"] for row in run], float), complex_array(run)) for _, run in sorted(rows.items())]


class Robustness(_Verdict):
    """Whether a model is stable on a whole box of parameters."""

    @property
    def witness(self) -> dict[str, Fraction] | None:
        """A point of the box that is not stable, exactly, and fit for `set=`."""
        point = self._fields.get("witness")
        return point and {self._symbols.original(name): Fraction(value) for name, value in point.items()}

    @property
    def margin(self) -> tuple[float, float] | None:
        """Bounds on the greatest factor by which the box can grow about its centre, where that was asked for."""
        ends = self._fields.get("margin")
        return ends and (float(ends[0]), float(ends[1]))
