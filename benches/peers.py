"""The peers: NumPy's one pass on the unit circle, and FLINT's exact routes."""

import ctypes
import ctypes.util
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import flint
import numpy as np
from matrices import Matrix, Powers

# A peer converts the matrix first. Only the call of the job is timed, and not that of what it
# returns, which converts the answer.
Terms = Callable[[], dict[Powers, Any]]
Job = Callable[[], Terms]

# Past these a dense grid over the integers is hopeless.
MOST_NODES = 1000
MOST_POINTS = 50_000


def numpy_job(matrix: Matrix) -> Job:
    """Evaluation on half the roots of unity, batched LAPACK determinants and an FFT. No bounds."""
    size, counts = len(matrix.rows), [bound + 1 for bound in matrix.degree_bounds()]
    shape = np.max([powers for row in matrix.rows for entry in row for powers in entry], axis=0) + 1
    stack = np.zeros((*shape, size, size))
    for i, j in itertools.product(range(size), repeat=2):
        for powers, value in matrix.rows[i][j].items():
            stack[(*powers, i, j)] = value
    used = [*counts[:-1], counts[-1] // 2 + 1]

    def run() -> Terms:
        tensor: Any = stack
        for axis in reversed(range(len(counts))):
            angles = np.outer(np.arange(used[axis]), np.arange(shape[axis])) * (-2 * np.pi / counts[axis])
            tensor = np.tensordot(np.exp(1j * angles), tensor, (1, len(counts) - 1))
        with np.errstate(all="ignore"):
            np.fft.irfftn(np.linalg.det(tensor), counts, range(len(counts)))
        return dict

    return run


def rational(value: Fraction) -> Any:
    return flint.fmpq(value.numerator, value.denominator)


def flint_jobs(matrix: Matrix) -> dict[str, Job]:
    """FLINT's routes that may be quickest, by name: its own routines, or else a driver over them."""
    size, bounds = len(matrix.rows), matrix.degree_bounds()
    layers = integer_layers(matrix)
    is_pencil = layers.is_monic_pencil()
    if bounds == [0]:
        return {"`fmpz_mat_det`": grid_job(matrix, layers)}
    jobs: dict[str, Job] = {}
    if len(bounds) == 1 and layers.scale == 1:
        jobs["`fmpz_poly_mat_det`"] = polynomial_matrix_job(matrix)
    if max(bounds) <= MOST_NODES and math.prod(bound + 1 for bound in bounds) <= MOST_POINTS:
        routine = "`fmpz_mat_charpoly`" if is_pencil else "`fmpz_mat_det`"
        jobs[routine if is_pencil and len(bounds) == 1 else f"Driver: {routine} on a grid"] = grid_job(matrix, layers)
    if not jobs or (size <= 8 and len(bounds) > 1):
        jobs["Driver: Bareiss on `fmpq_mpoly`"] = bareiss_job(matrix)
    return jobs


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

    def run() -> Terms:
        library.fmpz_poly_mat_det(result, whole)
        return lambda: {(k,): value for k, value in enumerate(library.fmpz_poly_get_str(result).decode().split()[1:])}

    return run


def bareiss_job(matrix: Matrix) -> Job:
    """Fraction-free elimination on sparse polynomials. The benchmark matrices have no zero pivot."""
    ring = flint.fmpq_mpoly_ctx.get(matrix.variables)
    whole = [
        [ring.from_dict({p: rational(value) for p, value in entry.items()}) for entry in row] for row in matrix.rows
    ]

    def run() -> Terms:
        rows, divisor = whole, ring.constant(1)
        while len(rows) > 1:
            top, *rest = rows
            rows = [[(top[0] * row[j] - row[0] * top[j]) / divisor for j in range(1, len(top))] for row in rest]
            divisor = top[0]
        det = rows[0][0]
        return lambda: dict(det.to_dict())

    return run


@dataclass(frozen=True)
class Layers:
    """`scale` times a matrix, as one integer matrix for each monomial."""

    matrices: dict[Powers, Any]
    scale: int

    def is_monic_pencil(self) -> bool:
        """Whether the first variable occurs just as sI."""
        with_s = [(powers, layer) for powers, layer in self.matrices.items() if powers[0]]
        return len(with_s) == 1 and sum(with_s[0][0]) == 1 and with_s[0][1] == with_s[0][1] ** 0 * self.scale


def integer_layers(matrix: Matrix) -> Layers:
    size = len(matrix.rows)
    scale = math.lcm(*(value.denominator for row in matrix.rows for entry in row for value in entry.values()))
    monomials = {powers for row in matrix.rows for entry in row for powers in entry}
    flat = [entry for row in matrix.rows for entry in row]
    return Layers({p: flint.fmpz_mat(size, size, [int(e.get(p, 0) * scale) for e in flat]) for p in monomials}, scale)


def grid_job(matrix: Matrix, layers: Layers) -> Job:
    """Evaluation at small integers and interpolation, from the last variable to the first. Python
    only passes whole matrices to FLINT. A pencil's variable needs no nodes."""
    size, bounds, is_pencil = len(matrix.rows), matrix.degree_bounds(), layers.is_monic_pencil()

    def run() -> Terms:
        nodes = [range(-(bound // 2), bound - bound // 2 + 1) for bound in bounds]
        inverses = {
            axis: flint.fmpq_mat([[node**power for power in range(len(own))] for node in own]).inv().numer_denom()
            for axis, own in list(enumerate(nodes))[is_pencil:]
        }

        def coefficients(matrices: dict[Powers, Any], axis: int) -> list[Any]:
            if axis < 0:
                return [matrices[()].det()]
            if axis == 0 and is_pencil:
                return list((-matrices[(0,)]).charpoly().coeffs())
            values = []
            for node in nodes[axis]:
                sums: dict[Powers, Any] = {}
                for powers, layer in matrices.items():
                    term, rest = layer * node ** powers[-1] if powers[-1] else layer, powers[:-1]
                    sums[rest] = sums[rest] + term if rest in sums else term
                values.append(coefficients(sums, axis - 1))
            inverse, divisor = inverses[axis]
            return list((inverse * flint.fmpz_mat(values) / divisor).entries())

        found = coefficients({p: m for p, m in layers.matrices.items() if not (is_pencil and p[0])}, len(bounds) - 1)
        box = (powers[::-1] for powers in itertools.product(*(range(bound + 1) for bound in reversed(bounds))))
        return lambda: {p: flint.fmpq(c, layers.scale ** (size - is_pencil * p[0])) for p, c in zip(box, found)}

    return run
