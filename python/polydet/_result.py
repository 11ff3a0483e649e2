"""What every result can do: print itself, draw itself, and give its numbers as doubles."""

from __future__ import annotations

import json
import math
import os
import sys
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import RangeError
from ._symbols import Symbols


def double(digits: str | float) -> float:
    """The nearest double. A finite number never becomes infinite, and a nonzero one never loses its digits."""
    value = float(digits)
    if not sys.float_info.min <= abs(value) < math.inf and Decimal(digits).is_finite() and Decimal(digits) != 0:
        raise RangeError(f"{Decimal(digits):.6e} is outside a double's range; to_dict() has all its digits")
    return value


def bound(digits: str | float) -> float:
    """An error bound as a double that is no smaller."""
    return math.nextafter(float(digits), math.inf) if Decimal(digits) != 0 else 0.0


def complex_array(items: list[Mapping[str, str]]) -> NDArray[np.complex128]:
    return np.array([complex(double(item["re"]), double(item["im"])) for item in items], dtype=complex)


def real_if_possible(array: NDArray[Any]) -> NDArray[Any]:
    return array if array.imag.any() else array.real.copy()


class Style(TypedDict, total=False):
    """The keywords that adjust a picture."""

    title: str
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    size: tuple[int, int]


class Plot:
    """A picture, which a notebook shows inline."""

    def __init__(self, picture: _core.Picture) -> None:
        self._picture = picture

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .svg or .png file, or the picture's numbers as a .csv, whole or not at all."""
        self._picture.save(path)

    def to_svg(self) -> str:
        """The picture as SVG text."""
        return self._picture.svg()

    def to_png(self) -> bytes:
        """The picture as the bytes of a PNG file."""
        return self._picture.png()

    _repr_svg_ = to_svg

    def __repr__(self) -> str:
        return "<a polydet plot; save() writes it to a file>"


class Result:
    """An answer. It prints as the command's text, and `to_dict` is the command's JSON."""

    def __init__(self, answer: _core.Answer, symbols: Symbols, notes: list[str], collect: str | None) -> None:
        self._answer, self._symbols, self._collect = answer, symbols, collect
        self.notes = notes
        """The notes that came as warnings."""

    def format(self, format: str = "text", collect: Any = None) -> str:
        """The result as "text", "json", "csv", "latex", "matlab" or "python", perhaps in powers of one variable."""
        return self._answer.render(format, self._collect if collect is None else self._symbols.name(collect), False)

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the command prints."""
        return dict(json.loads(self.format("json")))

    def plot(self, **style: Unpack[Style]) -> Plot:
        """The picture of the result, perhaps with a `title`, `xlim`, `ylim` and a `size` in pixels."""
        for unknown in style.keys() - Style.__optional_keys__:
            raise TypeError(f"plot() got an unexpected keyword argument {unknown!r}")
        limits = [style.get("xlim"), style.get("ylim")]
        return Plot(self._answer.draw(_core.Job(0, None), style.get("title"), limits, style.get("size")))

    def save(self, path: str | os.PathLike[str], **style: Unpack[Style]) -> None:
        """Saves the picture of the result as .svg or .png."""
        self.plot(**style).save(path)

    @property
    def probabilistic(self) -> bool:
        """Whether the result rests on a random check, which errs with odds under 1e-9."""
        return bool(self._fields.get("probabilistic") or self._fields.get("report", {}).get("probabilistic"))

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def __repr__(self) -> str:
        return self._answer.render("text", self._collect, True).rstrip("\n")


class Typeset(Result):
    """A result that a notebook shows in LaTeX."""

    def _repr_latex_(self) -> str | None:
        # A formula of many pages stalls a notebook, which then shows the text.
        latex = self.format("latex").strip()
        return f"$\\displaystyle {latex}$" if len(latex) < 20_000 else None


class Drawn(Result):
    """A result that a notebook shows as its picture."""

    def _repr_svg_(self) -> str:
        return self.plot().to_svg()
