"""Determinants, poles and stability of polynomial matrices, with error bounds that hold.

Each function takes its input first: text, a path, a NumPy array (three axes are a stack, lowest power first), a SciPy
sparse matrix, a SymPy matrix or expression, or a python-control or SciPy system. All take these keywords too:

    set         fixes names, as in set={"k": 2.5}
    name        chooses among the values of a script or a file
    collect     prints polynomials in powers of this variable
    plot        saves the result's picture in this file
    threads     the number of threads
    progress    True, or a function of the stage and the share of it that is done
    imaginary, input_format, header, decimal, encoding    say how a text or a file is read

The questions about a model also take `var`, `discrete`, and `as_` ("system" or "equation").

>>> polydet.det("[s + 1, -2.5; k, s^2]")
s^3 + s^2 + 2.5*k
"""

from . import _core
from ._bases import compare, cond, convert, transform
from ._control import hurwitz, locus, poles, robust, roots, stability, tf, zeros
from ._errors import FileError, InputError, LimitError, Note, RangeError
from ._matrices import charpoly, degree, det, eval, inv, rank, resultant, solve
from ._polynomials import Conditions, Determinant, Fraction, Polynomial
from ._result import Plot, Result
from ._tables import Coordinates, Rank, Table, Transform, Values
from ._verdicts import Intervals, Locus, Region, Robustness, Roots

__version__: str = _core.VERSION

__all__ = [
    "Conditions", "Coordinates", "Determinant", "FileError", "Fraction", "InputError", "Intervals", "LimitError",
    "Locus", "Note", "Plot", "Polynomial", "RangeError", "Rank", "Region", "Result", "Robustness", "Roots", "Table",
    "Transform", "Values", "charpoly", "compare", "cond", "convert", "degree", "det", "eval", "hurwitz", "inv", "locus",
    "poles", "rank", "resultant", "robust", "roots", "solve", "stability", "tf", "transform", "zeros",
]  # fmt: skip
