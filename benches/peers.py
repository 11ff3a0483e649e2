"""The peers: NumPy's one pass on the unit circle, and FLINT's exact routes."""

import ctypes
import ctypes.util
import itertools
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import flint
import numpy as np
from matrices import Entry, Matrix, Powers

# A peer converts the matrix first. Only the call of what it returns is timed.
Job = Callable[[], dict[Powers, Any]]


def numpy_job(matrix: Matrix) -> Job:
    """Evaluation on half the roots of unity, batched LAPACK determinants and an FFT. No bounds."""
    size, counts = len(matrix.rows), [bound + 1 for bound in matrix.degree_bounds()]
    shape = np.max([powers for row in matrix.rows for entry in row for powers in entry], axis=0) + 1
    stack = np.zeros((*shape, size, size))
    for i, j in itertools.product(range(size), repeat=2):
        for powers, value in matrix.rows[i][j].items():
            stack[(*powers, i, j)] = value
    used = [*counts[:-1], counts[-1] // 2 + 1]

    def run() -> dict[Powers, Any]:
        tensor: Any = stack
        for axis in reversed(range(len(counts))):
            angles = np.outer(np.arange(used[axis]), np.arange(shape[axis])) * (-2 * np.pi / counts[axis])
            tensor = np.tensordot(np.exp(1j * angles), tensor, (1, len(counts) - 1))
        with np.errstate(all="ignore"):
            np.fft.irfftn(np.linalg.det(tensor), counts, range(len(counts)))
        return {}

    return run


def rational(value: Fraction) -> Any:
    return flint.fmpq(value.numerator, value.denominator)


def flint_job(matrix: Matrix) -> Job:
    """The quickest route that FLINT has for this kind of matrix."""
    entries = [entry for row in matrix.rows for entry in row]
    if len(matrix.variables) == 1 and any(value.denominator > 1 for e in entries for value in e.values()):
        a = flint.fmpq_mat([[-rational(entry[(0,)]) for entry in row] for row in matrix.rows])
        return lambda: {(power,): value for power, value in enumerate(a.charpoly().coeffs())}
    if len(matrix.variables) == 1 and matrix.degree_bounds() != [0]:
        return polynomial_matrix_job(matrix)
    ring = flint.fmpq_mpoly_ctx.get(matrix.variables)

    def polynomial(entry: Entry) -> Any:
        return ring.from_dict({powers: rational(value) for powers, value in entry.items()})

    rows = [[polynomial(entry) for entry in row] for row in matrix.rows]
    if len(matrix.variables) <= 3 and len(rows) > 10:
        return lambda: interpolated(rows, matrix.degree_bounds(), 0)
    return lambda: dict(fraction_free(rows).to_dict())


def polynomial_matrix_job(matrix: Matrix) -> Job:
    """fmpz_poly_mat_det, from the library that python-flint ships."""
    site = Path(str(flint.__file__)).parent.parent
    shipped = [*site.glob("python_flint.libs/libflint*"), *site.glob("flint/.dylibs/libflint*")]
    library = ctypes.CDLL(str(shipped[0]) if shipped else ctypes.util.find_library("flint"))
    library.fmpz_poly_mat_entry.restype = ctypes.c_void_p
    library.fmpz_poly_get_str.restype = ctypes.c_char_p
    size, long = len(matrix.rows), ctypes.c_long
    whole, result = (ctypes.c_long * 8)(), (ctypes.c_long * 8)()
    library.fmpz_poly_mat_init(whole, long(size), long(size))
    library.fmpz_poly_init(result)
    for i, j in itertools.product(range(size), repeat=2):
        target = ctypes.c_void_p(library.fmpz_poly_mat_entry(whole, long(i), long(j)))
        for (power,), value in matrix.rows[i][j].items():
            library.fmpz_poly_set_coeff_si(target, long(power), long(int(value)))

    def run() -> dict[Powers, Any]:
        library.fmpz_poly_mat_det(result, whole)
        _, *coefficients = library.fmpz_poly_get_str(result).decode().split()
        return {(power,): value for power, value in enumerate(coefficients)}

    return run


def fraction_free(rows: list[list[Any]]) -> Any:
    """Bareiss's elimination. The benchmark matrices have no zero pivot."""
    divisor: Any = 1
    while len(rows) > 1:
        top, *rest = rows
        rows = [[(top[0] * row[j] - row[0] * top[j]) / divisor for j in range(1, len(top))] for row in rest]
        divisor = top[0]
    return rows[0][0]


def interpolated(rows: list[list[Any]], bounds: list[int], axis: int) -> dict[Powers, Any]:
    """Exact determinants at small integers, interpolated one variable at a time."""
    if axis == len(bounds):
        return {(): flint.fmpq_mat([[entry.leading_coefficient() for entry in row] for row in rows]).det()}
    nodes = range(-(bounds[axis] // 2), bounds[axis] - bounds[axis] // 2 + 1)
    fixed = ([[entry.subs({axis: node}) for entry in row] for row in rows] for node in nodes)
    layers = [interpolated(layer, bounds, axis + 1) for layer in fixed]
    vandermonde = flint.fmpq_mat([[node**power for power in range(len(nodes))] for node in nodes])
    solution = vandermonde.solve(flint.fmpq_mat([list(layer.values()) for layer in layers]))
    return {(power, *rest): solution[power, at] for power in range(len(nodes)) for at, rest in enumerate(layers[0])}
