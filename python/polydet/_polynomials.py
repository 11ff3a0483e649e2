"""Results that are polynomials, or fractions of them."""

from __future__ import annotations

import fractions
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, LimitError
from ._result import Typeset, bound, double, real_if_possible

_MOST_COEFFICIENTS = 50_000_000


def _integer(digits: bytes) -> int:
    return int.from_bytes(digits, "little", signed=True)


def _ratio(text: str) -> fractions.Fraction:
    above, _, below = text.partition("/")
    return fractions.Fraction(Decimal(above)) / int(Decimal(below or 1))


class _OfPolynomials(Typeset):
    def _part(self, index: int) -> Polynomial:
        return Polynomial(self._answer.polynomial(index), self._symbols, [], self._collect)


class Polynomial(_OfPolynomials):
    """A polynomial with an error bound on every coefficient."""

    @property
    def variables(self) -> list[str]:
        """The names of the variables, in the order of the axes of `to_numpy`."""
        return [self._symbols.original(name) for name in self._fields["variables"]]

    def to_sympy(self) -> Any:
        """The expression in the caller's own symbols. A coefficient is a Float only where it is not known exactly."""
        import sympy

        def coefficient(term: dict[str, Any], exact: list[tuple[bytes, bytes, bytes, int]] | None) -> Any:
            if exact is None:
                return sympy.Float(term["coefficient"], 17) + sympy.I * sympy.Float(term.get("imaginary", "0"), 17)
            parts = ((sympy.Rational(_integer(p), _integer(q)), _integer(d), k) for p, q, d, k in exact)
            return sympy.Add(*(factor * sympy.sqrt(d) * sympy.pi**k for factor, d, k in parts))

        variables = [self._symbols.to_sympy(name) for name in self._fields["variables"]]
        terms = zip(self._fields["terms"], self._answer.exact_terms(0))
        return sympy.Add(*(
            sympy.Mul(coefficient(term, exact), *(x**power for x, power in zip(variables, term["powers"])))
            for term, exact in terms
        ))  # fmt: skip

    def to_numpy(self, dtype: type[object] | None = None) -> NDArray[Any]:
        """The coefficients, with an axis for each variable and the lowest power first.

        A coefficient outside a double's range is a `RangeError`. With `dtype=object` each is a `Fraction`, of any size.
        """
        if dtype is not object:
            return real_if_possible(self._filled(complex, _nearest))
        if any("imaginary" in term for term in self._fields["terms"]):
            raise InputError("a Fraction cannot hold a complex coefficient; use to_sympy()")
        return self._filled(object, lambda term: _ratio(term.get("exact", term["coefficient"])))

    @property
    def errors(self) -> NDArray[np.float64]:
        """For each entry of `to_numpy()`, a bound on its distance from the true coefficient."""
        return self._filled(float, _error_of_nearest)

    def _filled(self, dtype: type[object], value: Any) -> NDArray[Any]:
        terms = self._fields["terms"]
        shape = [1 + max((term["powers"][axis] for term in terms), default=0) for axis in range(len(self.variables))]
        if np.prod(shape, dtype=float) > _MOST_COEFFICIENTS:
            raise LimitError(f"an array of shape {shape} is over the limit of {_MOST_COEFFICIENTS}; use to_dict()")
        array: NDArray[Any] = np.zeros(shape, dtype)
        for term in terms:
            array[tuple(term["powers"])] = value(term)
        return array

    def _sympy_(self) -> Any:
        return self.to_sympy()


def _nearest(term: dict[str, Any]) -> complex:
    return complex(double(term["coefficient"]), double(term.get("imaginary", "0")))


def _error_of_nearest(term: dict[str, Any]) -> float:
    value = _nearest(term)
    parts = ((term["coefficient"], value.real), (term.get("imaginary", "0"), value.imag))
    rounding = sum(abs(Decimal(digits) - Decimal(part)) for digits, part in parts)
    return bound(str((Decimal(term["error"]) + rounding) * Decimal("1.000001")))


class Determinant(Polynomial):
    """A determinant: a polynomial, or a fraction where entries had variables in a denominator."""

    @property
    def numerator(self) -> Polynomial:
        """The determinant without any denominator."""
        return self._part(0)

    @property
    def denominator(self) -> Polynomial | None:
        """The denominator, where there is one."""
        return self._part(1) if "denominator" in self._fields else None

    @property
    def report(self) -> dict[str, Any]:
        """What ran, and how far the result can be trusted."""
        return dict(self._fields["report"])

    def to_sympy(self) -> Any:
        """The expression in the caller's own symbols. A coefficient is a Float only where it is not known exactly."""
        below = self.denominator
        return super().to_sympy() if below is None else super().to_sympy() / below.to_sympy()

    def _filled(self, dtype: type[object], value: Any) -> NDArray[Any]:
        if self.denominator is not None and repr(self.denominator) != "1":
            raise InputError("the determinant is a fraction; take its .numerator or its .denominator")
        return super()._filled(dtype, value)


class Fraction(_OfPolynomials):
    """A matrix of polynomials over one denominator, all exact."""

    @property
    def denominator(self) -> Polynomial:
        """The common denominator."""
        return self._part(0)

    @cached_property
    def numerators(self) -> list[list[Polynomial]]:
        """The numerators by row and column: for a system, by output and input."""
        rows = self._fields["numerators"]
        return [[self._part(1 + i * len(row) + j) for j in range(len(row))] for i, row in enumerate(rows)]

    def to_sympy(self) -> Any:
        """A matrix of fractions in the caller's own symbols, or the lone fraction of a 1×1 one."""
        import sympy

        below = self.denominator.to_sympy()
        matrix = sympy.Matrix([[above.to_sympy() / below for above in row] for row in self.numerators])
        return matrix[0, 0] if matrix.shape == (1, 1) else matrix

    def to_control(self) -> Any:
        """The transfer function for python-control, with the system's sample time."""
        import control

        names = self.denominator.variables
        if len(names) > 1 or not all(name.isidentifier() for name in self._fields["denominator"]["variables"]):
            raise InputError(f"python-control takes one variable and no delay, but this has {', '.join(names)}")
        numerators = [[np.atleast_1d(above.to_numpy())[::-1] for above in row] for row in self.numerators]
        denominators = [[np.atleast_1d(self.denominator.to_numpy())[::-1]] * len(row) for row in numerators]
        step = self._fields.get("sample_time", self._fields.get("time") == "discrete" or 0)
        return control.tf(numerators, denominators, step)


class Conditions(_OfPolynomials):
    """The inequalities that hold just where a model is stable."""

    @property
    def positive(self) -> list[Polynomial]:
        """The polynomials in the parameters that must all be positive."""
        return [self._part(index) for index in range(len(self._fields["positive"]))]

    def to_sympy(self) -> list[Any]:
        """The inequalities, in the caller's own symbols."""
        return [polynomial.to_sympy() > 0 for polynomial in self.positive]
