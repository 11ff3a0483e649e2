#!/usr/bin/env python3
"""Holds the control commands against exact arithmetic: check_control.py POLYDET CASES_DIR

Uses only the standard library, and shares no method with polydet: transfer functions come from
Faddeev and LeVerrier's recurrence, and roots are checked by Newton's method in long decimals.
"""

import gzip
import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from decimal import Decimal, getcontext
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

Matrix = list[list[int]]
Pair = tuple[Decimal, Decimal]

# The degree and the verdict of plants that are known to be hard.
KNOWN = {"nlevp-hospital": (48, True), "ctdsx-drum-boiler": (9, True), "nlevp-mobile-manipulator": (2, True)}


class Fault(Exception):
    """A result that is wrong."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise Fault(message)


def run(polydet: str, *words: str | Path) -> Any:
    command = [polydet, *map(str, words), "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    require(done.returncode == 0, f"exit {done.returncode}: {done.stderr.strip()}")
    return json.loads(done.stdout)


def read_scaled(path: Path) -> tuple[Matrix, int]:
    """A CSV matrix as integers over one denominator."""
    rows = [[Fraction(cell) for cell in line.split(",")] for line in path.read_text().split()]
    scale = math.lcm(*(cell.denominator for row in rows for cell in row))
    return [[int(cell * scale) for cell in row] for row in rows], scale


def product(left: Matrix, right: Matrix) -> Matrix:
    sparse = [[(k, x) for k, x in enumerate(row) if x] for row in left]
    return [[sum(x * right[k][j] for k, x in row) for j in range(len(right[0]))] for row in sparse]


def check_polynomial(printed: Any, truth: dict[int, Fraction], name: str) -> None:
    terms = {sum(term["powers"]): term for term in printed["terms"]}
    require(len(terms) == len(printed["terms"]), f"{name} repeats a term")
    require(terms.keys() == {power for power in truth if truth[power]}, f"{name} misses or invents a term")
    for power, term in terms.items():
        true, bound = truth[power], Fraction(term["error"])
        require(abs(Fraction(term["coefficient"]) - true) <= bound, f"a bound of {name} does not hold")
        require(bound <= abs(true) / 10**10, f"{name} misses the tolerance")
        require(Fraction(term.get("exact", true)) == true, f"an exact value of {name} is wrong")


def check_transfer_function(polydet: str, a_path: Path) -> None:
    """adj(sI - A) = sum of N_k s^(n-1-k), with N_0 = I, c_k = -tr(A N_(k-1))/k, N_k = A N_(k-1) + c_k I."""
    paths = [a_path.with_name(a_path.name.replace(".A.", f".{letter}.")) for letter in "ABC"]
    (a, a_scale), (b, b_scale), (c, c_scale) = map(read_scaled, paths)
    size = len(a)
    adjugate = [[int(i == j) for j in range(size)] for i in range(size)]
    denominator, gains = {size: Fraction(1)}, []
    for k in range(1, size + 1):
        gains.append(product(product(c, adjugate), b))
        adjugate = product(a, adjugate)
        coefficient = -sum(adjugate[i][i] for i in range(size)) // k
        denominator[size - k] = Fraction(coefficient, a_scale**k)
        for i in range(size):
            adjugate[i][i] += coefficient
    printed = run(polydet, "tf", "-A", paths[0], "-B", paths[1], "-C", paths[2])
    check_polynomial(printed["denominator"], denominator, "the denominator")
    require([len(row) for row in printed["numerators"]] == [len(b[0])] * len(c), "the shape is wrong")
    for i, row in enumerate(printed["numerators"]):
        for j, numerator in enumerate(row):
            scale = b_scale * c_scale
            truth = {size - 1 - k: Fraction(gain[i][j], a_scale**k * scale) for k, gain in enumerate(gains)}
            check_polynomial(numerator, truth, f"numerator ({i + 1}, {j + 1})")


def horner(coefficients: list[Decimal], z: Pair) -> Pair:
    re, im = Decimal(0), Decimal(0)
    for coefficient in reversed(coefficients):
        re, im = re * z[0] - im * z[1] + coefficient, re * z[1] + im * z[0]
    return re, im


def derivative(coefficients: list[Decimal]) -> list[Decimal]:
    return [power * coefficient for power, coefficient in enumerate(coefficients)][1:]


def polish(coefficients: list[Decimal], z: Pair, multiplicity: int) -> Pair:
    """Two Newton steps on the derivative of which z is a simple root."""
    for _ in range(multiplicity - 1):
        coefficients = derivative(coefficients)
    for _ in range(2):
        (a, b), (c, d) = horner(coefficients, z), horner(derivative(coefficients), z)
        z = z[0] - (a * c + b * d) / (c * c + d * d), z[1] - (b * c - a * d) / (c * c + d * d)
    return z


def check_roots(polydet: str, path: Path, terms: dict[int, Fraction]) -> None:
    exact = [terms.get(power, Fraction(0)) for power in range(max(terms) + 1)]
    coefficients = [Decimal(x.numerator) / x.denominator for x in exact]
    printed = run(polydet, "roots", path)
    roots = [(Decimal(root["re"]), Decimal(root["im"])) for root in printed["roots"]]
    require(len(roots) == max(terms), f"{len(roots)} roots for degree {max(terms)}")
    for z, root in zip(roots, printed["roots"], strict=True):
        true, bound = polish(coefficients, z, roots.count(z)), Decimal(root["error"])
        require((true[0] - z[0]) ** 2 + (true[1] - z[1]) ** 2 <= bound**2, f"the bound on {root} does not hold")
        require(bound**2 <= Decimal("1e-28") * (z[0] ** 2 + z[1] ** 2), f"{root} has under 14 digits")
    total, size = sum(z[0] for z in roots), sum(abs(z[0]) + abs(z[1]) for z in roots)
    require(abs(total + coefficients[-2] / coefficients[-1]) <= size * Decimal("1e-14"), "the sum is wrong")
    require(printed["stable"] == all(z[0] < 0 for z in roots), "the verdict does not follow from the roots")
    found = len(roots), printed["stable"]
    require(KNOWN.get(path.stem, found) == found, f"the degree and verdict are {found}")
    if path.stem == "ctdsx-drum-boiler":
        require((Decimal("-1e-10"), Decimal(0)) in roots, "the pole at -1e-10 is missing")


def check_bicycle(polydet: str, path: Path) -> None:
    intervals = run(polydet, "stability", path, "--set", "g=9.81", "--over", "v=0:100")["intervals"]
    rounded = [[round(end, 11) for end in interval] for interval in intervals]
    require(rounded == [[4.29238253634, 6.02426201539]], f"the stable speeds are {intervals}")


def checks(polydet: str, cases: Path) -> Iterator[tuple[str, Callable[[], None]]]:
    for path in sorted(cases.glob("state-space/*.A.csv")):
        yield f"tf {path.name.split('.')[0]}", partial(check_transfer_function, polydet, path)
    for path in sorted(cases.glob("plants/*.det.json*")):
        answer = json.loads(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
        if len(answer["variables"]) == 1:
            terms = {powers[0]: Fraction(value) for powers, value in answer["terms"]}
            plant = path.with_name(path.name.split(".")[0] + ".txt")
            yield f"roots {plant.stem}", partial(check_roots, polydet, plant, terms)
    yield "stability nlevp-bicycle", partial(check_bicycle, polydet, cases / "plants/nlevp-bicycle.txt")


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.set_int_max_str_digits(0)
    getcontext().prec = 500
    faults = 0
    for name, check in checks(sys.argv[1], Path(sys.argv[2])):
        try:
            check()
            print(f"ok    {name}")
        except Fault as fault:
            faults += 1
            print(f"FAIL  {name}: {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
