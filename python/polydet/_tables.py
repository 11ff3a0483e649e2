"""Results that are numbers, arrays or tables."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._result import Drawn, Result, Typeset, bound, double, real_if_possible


def _numbers(nested: Any) -> Any:
    if isinstance(nested, list):
        return [_numbers(item) for item in nested]
    return complex(double(nested["re"]), double(nested["im"])) if isinstance(nested, dict) else double(nested)


class Rank(Result):
    """A normal rank, which also serves as an int."""

    @property
    def rank(self) -> int:
        """The rank at almost every value of the variables."""
        return int(self._fields["rank"])

    def __index__(self) -> int:
        return self.rank

    def __bool__(self) -> bool:
        return self.rank != 0

    def __eq__(self, other: object) -> bool:
        return self.rank == (other.rank if isinstance(other, Rank) else other)

    def __hash__(self) -> int:
        return hash(self.rank)


class Values(Result):
    """A matrix at every point of a grid."""

    @property
    def values(self) -> NDArray[Any]:
        """An array with an axis for each variable, and then row and column."""
        return real_if_possible(np.asarray(self._answer.values()))

    def to_numpy(self) -> NDArray[Any]:
        """The same as `values`."""
        return self.values


class _Bounded(Typeset):
    _field: str

    def to_numpy(self) -> NDArray[Any]:
        """The numbers as doubles. One outside a double's range is a `RangeError`."""
        return real_if_possible(np.array(_numbers(self._fields[self._field]), complex))

    @property
    def errors(self) -> NDArray[np.float64]:
        """A bound on the error of each number."""
        errors: NDArray[np.float64] = np.vectorize(bound, [float])(np.array(self._fields["errors"], object))
        return errors


class Coordinates(_Bounded):
    """A polynomial's coordinates in a basis."""

    _field = "values"

    @property
    def values(self) -> NDArray[Any]:
        """An array with an axis for each variable, lowest degree first."""
        return self.to_numpy()


class Transform(_Bounded):
    """A change of basis."""

    _field = "matrix"

    @property
    def matrix(self) -> NDArray[Any]:
        """New coordinates = matrix @ old."""
        return self.to_numpy()

    @property
    def condition(self) -> float:
        """The condition number of the matrix."""
        return double(self._fields["condition"])


class Table(Drawn):
    """The rows of a conditioning study or of a comparison of methods."""

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The rows, with their figures as floats, ready for a pandas DataFrame."""
        figures = ("condition", "lebesgue", "error", "bound")
        return [
            {name: double(cell) if name in figures and cell is not None else cell for name, cell in row.items()}
            for row in self._fields["rows"]
        ]
