"""From a python-control plant to a proved range of gains and a plot: python examples/stable_gains.py [FOLDER]"""

import sys
from pathlib import Path

import control
import polydet
import sympy


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    # An unstable plant behind a lag, so that a gain can be too low as well as too high.
    plant = control.tf([1, 2], [1, 1, -6]) * control.tf([100], [1, 14, 100])
    print(polydet.poles(plant))

    k = sympy.Symbol("k")
    closed_loop = 1 + k * polydet.tf(plant).to_sympy()
    gains = polydet.stability(closed_loop, over={k: (0, float("inf"))})
    print(gains)

    [(_, highest)] = gains.intervals
    polydet.locus(closed_loop, over={k: (0, 2 * highest)}).save(folder / "stable-gains.svg")


if __name__ == "__main__":
    main()
