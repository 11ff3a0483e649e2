"""Numbers and SymPy expressions as exact text, and the way back to the caller's own symbols."""

from __future__ import annotations

import math
import numbers
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError

# In some dialect these are the identity or the imaginary unit.
_RESERVED = {"I", "i", "j", "im"}


def is_sympy(value: object) -> bool:
    """Whether this is a SymPy expression or matrix. SymPy is never imported just to find out."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def _ratio(above: int, below: int) -> str:
    # Decimal has no limit on the digits of an integer, as str has.
    return f"{Decimal(above):f}" if below == 1 else f"{Decimal(above):f}/{Decimal(below):f}"


def _double(value: float) -> str:
    """A double of at most 15 digits is that decimal, and any other is its binary value."""
    if not math.isfinite(value):
        raise InputError(f"{value} is not a finite number")
    return f"{value:.15g}" if float(f"{value:.15g}") == value else _ratio(*value.as_integer_ratio())


class Symbols:
    """The SymPy symbols of one call, each with the name that the library knows it by."""

    def __init__(self) -> None:
        self._names: dict[Any, str] = {}

    def name(self, key: Any) -> str:
        """The library's name for a symbol, or for the name that the caller gave one."""
        if isinstance(key, str):
            return next((name for symbol, name in self._names.items() if symbol.name == key), key)
        if not getattr(key, "is_Symbol", False):
            raise InputError(f"{key!r} is neither a name nor a symbol")
        if key not in self._names:
            name = re.sub(r"\W+", "_", key.name).strip("_")
            name = name if name[:1].isalpha() else "x" + name
            while name in _RESERVED or name in self._names.values() or not _core.is_name(name):
                name = name + "_" if name.isascii() else name.encode("ascii", "ignore").decode() + "x"
            self._names[key] = name
        return self._names[key]

    def to_sympy(self, name: str) -> Any:
        """The caller's symbol of this name, or else a new one; for a delay, its exponential."""
        import sympy

        if not name.isidentifier():
            inner = {word: self.to_sympy(word) for word in re.findall(r"(?<![\w.])[^\W\d]\w*(?![\w(])", name)}
            return sympy.sympify(name, {**inner, "pi": sympy.pi}, rational=True)
        return next((symbol for symbol, known in self._names.items() if known == name), sympy.Symbol(name))

    def original(self, name: str) -> str:
        """The caller's name for what the library calls this."""
        return next((str(symbol.name) for symbol, known in self._names.items() if known == name), name)

    def text(self, value: Any) -> str:
        """A number, a text or a SymPy expression, exactly."""
        if isinstance(value, str):
            return value
        if is_sympy(value):
            return self._expression(value)
        if isinstance(value, (numbers.Integral, np.bool_)):
            return _ratio(int(value), 1)
        if isinstance(value, (Fraction, Decimal, np.longdouble)):
            return _ratio(*value.as_integer_ratio()) if math.isfinite(value) else _double(float(value))
        if isinstance(value, numbers.Real):
            return _double(float(value))
        if isinstance(value, numbers.Complex):
            return f"({self.text(value.real)}) + ({self.text(value.imag)})*1i"
        raise TypeError(f"polydet cannot take an object of type {type(value).__name__} as a number or an expression")

    def matrix(self, rows: Any) -> str:
        """Rows of whatever `text` takes."""
        return "[" + "; ".join(", ".join(f"({self.text(entry)})" for entry in row) for row in rows) + "]"

    def _expression(self, value: Any) -> str:
        import sympy

        if getattr(value, "is_Matrix", False):
            return self.matrix((value.as_explicit() if isinstance(value, sympy.MatrixExpr) else value).tolist())
        if value.is_Symbol:
            return self.name(value)
        if value.is_Rational:
            return _ratio(value.p, value.q)
        if value.is_Float:
            exact, is_double = sympy.Rational(value), value._prec <= 53 and 1e-300 < abs(value) < 1e300
            return _double(float(value)) if is_double else _ratio(exact.p, exact.q)
        if value in (sympy.I, sympy.pi):
            return "1i" if value == sympy.I else "pi"
        if value.is_Add:
            # A leading 1 says that this is an equation, as in 1 + G.
            terms = sorted(value.args, key=lambda term: term != 1)
            return " + ".join("1" if term == 1 else f"({self._expression(term)})" for term in terms)
        if value.is_Mul:
            return "*".join(f"({self._expression(factor)})" for factor in value.args)
        if value.is_Pow and value.exp.is_Rational and value.exp.q <= 2:
            return f"{'sqrt' * (value.exp.q - 1)}({self._expression(value.base)})^({value.exp.p})"
        if isinstance(value, sympy.Poly):
            return self._expression(value.as_expr())
        if isinstance(value, sympy.Equality):
            return f"({self._expression(value.lhs)}) - ({self._expression(value.rhs)}) = 0"
        if isinstance(value, sympy.exp) or value.is_Function and value.is_number:
            return f"{value.func.__name__}({', '.join(map(self._expression, value.args))})"
        raise InputError(f"`{value}` is not a polynomial, a fraction or a delay; substitute a symbol for it")
