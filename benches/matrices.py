"""The benchmark matrices: seeded, and the same on every machine."""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

Powers = tuple[int, ...]
Entry = dict[Powers, Fraction]


def numeral(value: Fraction) -> str:
    """As a program prints it: the shortest decimal, or a fraction where that would be another number."""
    decimal = repr(float(value))
    return decimal if value.denominator > 1 and Fraction(decimal) == value else str(value)


@dataclass(frozen=True)
class Matrix:
    variables: tuple[str, ...]
    rows: list[list[Entry]]

    def text(self) -> str:
        def term(powers: Powers, value: Fraction) -> str:
            factors = [f"{name}^{power}" for name, power in zip(self.variables, powers) if power]
            return "*".join([numeral(value), *factors])

        def entry(terms: Entry) -> str:
            return " + ".join(itertools.starmap(term, terms.items())).replace("+ -", "- ") or "0"

        return "[" + ",\n".join("[" + ", ".join(map(entry, row)) + "]" for row in self.rows) + "]\n"

    def degree_bounds(self) -> list[int]:
        """For each variable, the sum of the rows' degrees."""
        axes = range(len(self.variables))
        return [sum(max(p[axis] for entry in row for p in entry) for row in self.rows) for axis in axes]


def full(size: int, variables: str, degree: int, affine: bool = False) -> Matrix:
    """Each entry has every monomial up to the degree in each variable, with integers from -9 to 9."""
    dice = random.Random(f"{size} {variables} {degree}")
    box = itertools.product(range(degree + 1), repeat=len(variables))
    monomials = [powers for powers in box if not affine or sum(powers) <= 1]

    def entry() -> Entry:
        return {powers: Fraction(dice.randint(-9, 9)) for powers in monomials}

    return Matrix(tuple(variables), [[entry() for _ in range(size)] for _ in range(size)])


def long(size: int, variables: str, degree: int) -> Matrix:
    """As `full`, with the 17 digits that a computed double is printed with."""
    dice, rows = random.Random(size), full(size, variables, degree).rows

    def redrawn(entry: Entry) -> Entry:
        return {powers: Fraction(repr(dice.gauss(0, 1))) for powers in entry}

    return Matrix(tuple(variables), [list(map(redrawn, row)) for row in rows])


def plant(size: int, gains: int) -> Matrix:
    """sI - A for a dense A with four decimals, and each gain in a row and column of its own."""
    dice = random.Random(f"{size} {gains}")

    def monomial(axis: int | None) -> Powers:
        return tuple(int(axis == other) for other in range(gains + 1))

    def entry() -> Entry:
        return {monomial(None): Fraction(round(dice.gauss(0, 10_000)), 10_000)}

    rows = [[entry() for _ in range(size)] for _ in range(size)]
    for state in range(size):
        rows[state][state][monomial(0)] = Fraction(1)
    for gain, column in enumerate(dice.sample(range(size), gains), 1):
        # In the last rows, where they slow FLINT's elimination least.
        rows[-gain][column][monomial(gain)] = Fraction(1)
    return Matrix(("s", *(f"k{gain}" for gain in range(1, gains + 1))), rows)


def computed(size: int, degree: int, band: int, leading: str, is_complex: bool = False) -> Matrix:
    """A model that a program made: doubles with 53 bits each, within `band` of the diagonal. Its
    leading matrix is the "identity", is "full" like the others, or is "singular" by rows of zeros."""
    dice = random.Random(f"{size} {degree} {band}")

    def entry(i: int, j: int) -> Entry:
        if abs(i - j) > band:
            return {}
        has_top = leading == "full" or (leading == "singular" and i % 4 > 0)
        parts = itertools.product(range(degree + has_top), range(1 + is_complex))
        terms: Entry = {powers[: 1 + is_complex]: Fraction(dice.gauss(0, 1)) for powers in parts}
        if leading == "identity" and i == j:
            terms[(degree, 0)[: 1 + is_complex]] = Fraction(1)
        return terms

    # The imaginary unit is written as if it were a variable.
    return Matrix(("s", "(1i)")[: 1 + is_complex], [[entry(i, j) for j in range(size)] for i in range(size)])


GRIDS: dict[str, Callable[[], Matrix]] = {
    "uni-30": lambda: full(30, "s", 5),
    "uni-64": lambda: full(64, "s", 4),
    "bi-8": lambda: full(8, "xy", 3),
    "bi-16": lambda: full(16, "xy", 3),
    "bi-32": lambda: full(32, "xy", 2),
    "tri-8": lambda: full(8, "xyz", 2),
    "tri-12": lambda: full(12, "xyz", 2),
}
STRUCTURED: dict[str, Callable[[], Matrix]] = {
    "affine-12": lambda: full(12, "abcde", 1, affine=True),
    "plant-20": lambda: plant(20, 8),
    "plant-100": lambda: plant(100, 0),
}
LONG: dict[str, Callable[[], Matrix]] = {
    "bi-16": lambda: long(16, "xy", 3),
    "bi-32": lambda: long(32, "xy", 2),
    "tri-12": lambda: long(12, "xyz", 2),
}
# Where fixed costs, a high degree or a single point favour the peers.
UNFAVOURABLE: dict[str, Callable[[], Matrix]] = {
    "uni-2": lambda: full(2, "s", 2),
    "uni-3-degree-3000": lambda: full(3, "s", 3000),
    "plant-6": lambda: plant(6, 0),
    "constant-300": lambda: full(300, "s", 0),
}
MODELS: dict[str, Callable[[], Matrix]] = {
    "sI − A, n = 150": lambda: computed(150, 1, 150, "identity"),
    "sE − A, n = 150": lambda: computed(150, 1, 150, "full"),
    "Singular E, n = 100": lambda: computed(100, 1, 100, "singular"),
    "Quadratic, n = 60": lambda: computed(60, 2, 60, "full"),
    "Banded sI − A, n = 300": lambda: computed(300, 1, 4, "identity"),
    "Tridiagonal complex cubic, n = 100": lambda: computed(100, 3, 1, "full", is_complex=True),
}
