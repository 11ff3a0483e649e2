"""One call: its keywords, its inputs as the compiled half takes them, and its notes."""

from __future__ import annotations

import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError, LimitError, Note
from ._result import Result
from ._symbols import Symbols, is_sympy

Input: TypeAlias = Any
"""Text, a path, an array, a sparse matrix, a SymPy matrix or expression, or a python-control or SciPy system."""

_SUFFIXES = "csv|dat|jl|json|m|mat|mtx|npy|npz|py|sage|sce|sci|tex|tsv|txt"
_MOST_DENSE_ENTRIES = 25_000_000
_R = TypeVar("_R", bound=Result)


class Common(TypedDict, total=False):
    """The keywords that every function takes."""

    set: Mapping[Any, Any]
    name: str
    imaginary: str | Sequence[str]
    input_format: str
    header: bool
    decimal: Literal["point", "comma"]
    encoding: str
    collect: Any
    plot: str | os.PathLike[str]
    threads: int
    progress: bool | Callable[[str, float], object]


def listed(value: Any) -> list[Any]:
    """A keyword that may be given once or several times."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _show_progress(stage: str, fraction: float) -> None:
    print(f"\r{stage:<48}{fraction:4.0%}", end="", file=sys.stderr, flush=True)


def _is_path(text: str) -> bool:
    has_suffix = re.fullmatch(rf"[^\n=;\[(]*\w\.({_SUFFIXES})", text, re.IGNORECASE)
    return bool(has_suffix) or "." in text and "\n" not in text and os.path.isfile(text)


def _comes_from(value: object, package: str) -> bool:
    return any(kind.__module__.startswith(package + ".") for kind in type(value).__mro__)


def _stack(rows: Sequence[Sequence[Any]]) -> NDArray[Any]:
    """Rows of coefficient lists, each highest power first, as a stack of matrices from the lowest."""
    entries = [np.atleast_1d(entry)[::-1] for row in rows for entry in row]
    length = max(map(len, entries))
    padded = [np.pad(entry, (0, length - len(entry))) for entry in entries]
    return np.stack(padded, axis=1).reshape(length, len(rows), -1)


class Call:
    """The inputs of one call share its symbols, its settings and its threads."""

    def __init__(self, function: str, common: Common, variable: Any = None) -> None:
        for unknown in common.keys() - Common.__optional_keys__:
            raise TypeError(f"{function}() got an unexpected keyword argument {unknown!r}")
        if common.get("threads", 1) < 1 or common.get("decimal", "point") not in ("point", "comma"):
            raise InputError('`threads=` must be at least 1, and `decimal=` "point" or "comma"')
        self.common, self.symbols, self._variable = common, Symbols(), variable
        progress = common.get("progress", False)
        callback = progress if callable(progress) else _show_progress if progress else None
        self.job = _core.Job(common.get("threads", 0), callback)
        self._inputs: list[_core.Input] = []

    def variable(self) -> str | None:
        return None if self._variable is None else self.symbols.name(self._variable)

    def input(self, value: Input) -> _core.Input:
        self._inputs.append(self._converted(value))
        return self._inputs[-1]

    def question(self, input: _core.Input, reading: str | None, discrete: bool) -> _core.Question:
        return _core.Question(input, self.variable(), reading, discrete)

    def ends(self, pair: Any) -> str:
        """LOW:HIGH, from that text or from a pair."""
        if isinstance(pair, str):
            return pair
        if len(listed(pair)) != 2:
            raise InputError(f"a range is a pair such as (0, 100), not {pair!r}")
        is_infinite = [not isinstance(end, str) and abs(end) == math.inf for end in pair]
        return ":".join(str(float(end)) if inf else self.symbols.text(end) for end, inf in zip(pair, is_infinite))

    def ranges(self, over: Mapping[Any, Any]) -> list[str]:
        if not isinstance(over, Mapping):
            raise TypeError('`over=` maps each parameter to its range, as in over={"k": (0, 100)}')
        return [f"{self.symbols.name(name)}={self.ends(pair)}" for name, pair in over.items()]

    def nodes(self, nodes: Any) -> list[str]:
        """A family, a list of numbers, or several of either."""
        sets = listed(nodes)
        if sets and not any(isinstance(one, Iterable) for one in sets):
            sets = [sets]
        return [one if isinstance(one, str) else ",".join(map(self.symbols.text, one)) for one in sets]

    def intervals(self, interval: Any) -> list[str]:
        pairs = listed(interval)
        is_one_pair = pairs and not any(isinstance(pair, Iterable) for pair in pairs)
        return [self.ends(pair) for pair in ([pairs] if is_one_pair else pairs)]

    def method(self, method: str, tol: float | None = None, **more: object) -> dict[str, object]:
        usual: dict[str, object] = {"nodes": [], "interval": None, "backend": "batched", "raw": False, "report": False}
        return {"method": method, "tol": tol, **usual, **more}

    def finish(self, kind: type[_R], ask: Callable[[], _core.Answer]) -> _R:
        """Asks, warns of each note, and saves the plot where one was named."""
        for key in self.common.get("set", {}):
            if not any(input.uses_setting(self.symbols.name(key)) for input in self._inputs):
                raise InputError(f"`set=`: the input has no free variable `{key}`")
        notes = [note for input in self._inputs for note in input.notes()]
        try:
            answer = ask()
        finally:
            if self.common.get("progress") is True:
                print("\r" + " " * 52 + "\r", end="", file=sys.stderr)
        notes += answer.notes()
        for note in notes:
            warnings.warn(note, Note, stacklevel=self._callers_level())
        collect = self.common.get("collect")
        result = kind(answer, self.symbols, notes, None if collect is None else self.symbols.name(collect))
        if "plot" in self.common:
            result.save(self.common["plot"])
        return result

    @staticmethod
    def _callers_level() -> int:
        frame, level = sys._getframe(1), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        return level

    def _converted(self, value: Input) -> _core.Input:
        if isinstance(value, Result):
            return self._read(value.format("json"))
        if isinstance(value, os.PathLike) or isinstance(value, str) and _is_path(value):
            return self._read("", value)
        if isinstance(value, str):
            return self._read(value)
        if isinstance(value, tuple) and any(isinstance(part, (list, np.ndarray)) for part in value):
            raise TypeError("a tuple could be rows, (num, den) or (A, B, C, D); pass an array or scipy.signal.lti(*it)")
        if _comes_from(value, "sympy.physics.control"):
            fractions = value.doit()
            fractions = fractions.to_expr() if hasattr(fractions, "to_expr") else fractions._expr_mat
            name = self.symbols.name(value.var)
            return self._read(f"{name} = tf('s'); {self.symbols.text(fractions)}", form="matlab")
        if is_sympy(value):
            return self._read(self.symbols.text(value), form="matlab")
        if _comes_from(value, "control") or _comes_from(value, "scipy.signal"):
            return self._system(value)
        if _comes_from(value, "scipy.sparse"):
            if math.prod(value.shape) > _MOST_DENSE_ENTRIES:
                raise LimitError(f"a matrix of shape {value.shape} is over the limit of {_MOST_DENSE_ENTRIES} entries")
            return self._array(value.toarray())
        return self._array(value)

    def _read(self, text: str, path: str | os.PathLike[str] | None = None, form: str = "auto") -> _core.Input:
        common, plain = self.common, Call("", {})
        plain.symbols = self.symbols
        decimal = common.get("decimal")
        keywords = {
            "set": [(self.symbols.name(key), plain._converted(value)) for key, value in common.get("set", {}).items()],
            "name": None if self._inputs else common.get("name"),
            "imaginary": listed(common.get("imaginary")),
            "input_format": common.get("input_format", form),
            "header": common.get("header"),
            "decimal_comma": None if decimal is None else decimal == "comma",
            "encoding": common.get("encoding"),
        }
        return _core.Input.read(self.job, text, path, keywords)

    def _array(self, value: Any, variable: str | None = None) -> _core.Input:
        if np.ma.is_masked(value):
            raise InputError("the array has masked entries; fill them first")
        # NumPy would turn numbers beside a text into text, and long integers beside a float into floats.
        array = np.asarray(value, dtype=object if _has_text_or_long_integer(value) else None)
        if array.ndim > 3 or array.size == 0:
            raise InputError(f"an array of shape {array.shape} is neither a matrix nor a stack of matrices")
        array, name = np.atleast_2d(array), variable or self.variable() or "s"
        kind, size = array.dtype.kind, array.dtype.itemsize
        native = {"b": "i8", "i": "i8", "u": "i8" if size < 8 else None}.get(kind) or {
            "f2": "f4", "f4": "f4", "f8": "f8", "c8": "c8", "c16": "c16"
        }.get(f"{kind}{size}")  # fmt: skip
        # Only a text can have its variable fixed.
        if native is not None and not (array.ndim == 3 and name in map(str, self.common.get("set", {}))):
            return _core.Input.array(np.require(array, native, "A"), [name] * (array.ndim - 2))
        # Symbols, fractions and long integers have no binary form.
        if array.ndim == 2:
            return self._read(self.symbols.matrix(array), form="matlab")
        layers = (f"{self.symbols.matrix(layer)}*{name}^{power}" for power, layer in enumerate(array))
        return self._read(" + ".join(layers), form="matlab")

    def _system(self, system: Any) -> _core.Input:
        step = getattr(system, "dt", None)
        sample_time = None if not step else 0.0 if step is True else float(step)
        name = self.variable() or ("s" if sample_time is None else "z")
        if hasattr(system, "A") and np.size(system.A):
            matrices = [self._array(matrix) for matrix in (system.A, system.B, system.C, system.D)]
            return _core.Input.state_space(matrices[:3], [matrices[3], None], sample_time)
        if hasattr(system, "A"):
            sides = [self._array(matrix) for matrix in (system.D, np.ones(np.shape(system.D)))]
        elif hasattr(system, "gain"):
            gain, text = self.symbols.text(system.gain), self.symbols.text
            products = [[f"({name} - ({text(root)}))" for root in roots] for roots in (system.zeros, system.poles)]
            sides = [self._read("*".join(factors)) for factors in ([f"({gain})", *products[0]], ["1", *products[1]])]
        elif hasattr(system, "num") and _comes_from(system, "control"):
            sides = [self._array(_stack(rows), name) for rows in (system.num, system.den)]
        elif hasattr(system, "num"):
            above = [[row] for row in np.atleast_2d(system.num)]
            sides = [self._array(_stack(rows), name) for rows in (above, [[system.den]] * len(above))]
        else:
            raise TypeError(f"polydet takes state spaces and transfer functions, not a {type(system).__name__}")
        return _core.Input.transfer(sides[0], sides[1], name, sample_time)


def _has_text_or_long_integer(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(map(_has_text_or_long_integer, value))
    return isinstance(value, str) or isinstance(value, int) and abs(value) > 2**53
