"""Races `polydet det` and `roots` against SciPy on generated models in doubles.

    python3 benches/models.py target/release/polydet [--only NAME] [--growth]

SciPy finds the eigenvalues of the companion pencil, and `numpy.poly` multiplies them out; it is timed warm, in this
process, and proves nothing. polydet is timed as a whole process, from a .npy file to JSON. Each of SciPy's roots must
have one of polydet's near it. Needs numpy and scipy; the memory figure needs GNU time.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg  # type: ignore[import-untyped, unused-ignore]
from numpy.typing import NDArray

# The coefficient matrices, lowest power first.
Stack = NDArray[Any]
Maker = Callable[[np.random.Generator], Stack]


def dense(random: np.random.Generator, order: int) -> Stack:
    return np.array([random.standard_normal((order, order)), np.eye(order)])


def generalised(random: np.random.Generator) -> Stack:
    return random.standard_normal((2, 250, 250))


def complex_cubic(random: np.random.Generator) -> Stack:
    return random.standard_normal((4, 80, 80)) + 1j * random.standard_normal((4, 80, 80))


def chain(random: np.random.Generator, count: int) -> Stack:
    """The stiffness of springs in a row, with both ends fixed."""
    springs = random.uniform(0.5, 2, count + 1)
    return np.diag(springs[:-1] + springs[1:]) - np.diag(springs[1:-1], 1) - np.diag(springs[1:-1], -1)


def structure(random: np.random.Generator, damping: float) -> Stack:
    masses = np.diag(random.uniform(1, 3, 150))
    return np.array([1e4 * chain(random, 150), damping * chain(random, 150), masses])


def descriptor(random: np.random.Generator) -> Stack:
    """150 states and 50 algebraic equations."""
    return np.array([random.standard_normal((200, 200)), np.diag(np.arange(200) < 150)])


def convection(random: np.random.Generator) -> Stack:
    """Heat carried across a plate of 18 by 18 cells."""
    drift = 0.2 * (np.eye(18, k=1) - np.eye(18, k=-1))
    plate = np.kron(chain(random, 18) + drift, np.eye(18)) + np.kron(np.eye(18), chain(random, 18))
    return np.array([plate, np.eye(18 * 18)])


MODELS: dict[str, Maker] = {
    "dense-300": partial(dense, order=300),
    "generalised-250": generalised,
    "complex-cubic-80": complex_cubic,
    "damped-150": partial(structure, damping=0.1),
    "undamped-150": partial(structure, damping=0.0),
    "descriptor-200": descriptor,
    "convection-324": convection,
}


def scipy_roots(stack: Stack) -> Stack:
    order, degree = stack.shape[1], len(stack) - 1
    a = np.vstack([-np.hstack(list(stack[-2::-1])), np.eye(order * (degree - 1), order * degree)])
    e = scipy.linalg.block_diag(stack[-1], np.eye(order * (degree - 1)))
    roots: Stack = scipy.linalg.eigvals(a, None if np.array_equal(e, np.eye(len(e))) else e)
    finite: Stack = roots[np.abs(roots) < 1e12]
    return finite


def scipy_coefficients(stack: Stack) -> Stack:
    with np.errstate(all="ignore"):
        return np.poly(scipy_roots(stack))


def least_time(job: Callable[[], object]) -> float:
    """The quickest of five runs, or of as many as start within a second."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def run_polydet(command: list[str]) -> tuple[float, str, Any]:
    """The time, the peak memory and the answer."""
    # OpenBLAS's threads spin for a while after their work.
    time.sleep(0.3)
    seconds = least_time(partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True))
    timer = shutil.which("time")
    done = subprocess.run([timer, "-f", "%M", *command] if timer else command, capture_output=True, check=True)
    memory = f"{int(done.stderr.split()[-1]) / 1024:.0f} MB" if timer else "?"
    return seconds, memory, json.loads(done.stdout)


def check_roots(printed: Any, expected: Stack) -> None:
    roots = np.array([complex(float(root["re"]), float(root["im"])) for root in printed["roots"]])
    distances = np.abs(expected[:, None] - roots).min(axis=1)
    if len(roots) != len(expected) or np.any(distances > 1e-6 * np.abs(expected)):
        raise SystemExit("polydet and SciPy disagree on the roots")


def race(polydet: str, name: str, stack: Stack) -> list[float]:
    """Prints a row of the table, and returns polydet's time over SciPy's for each job."""
    jobs: dict[str, Callable[[Stack], object]] = {"det": scipy_coefficients, "roots": scipy_roots}
    if len(stack) == 1:
        jobs = {"det": np.linalg.slogdet}
    cells, ratios = [name], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.npy"
        np.save(path, stack)
        for job, peer in jobs.items():
            theirs = least_time(partial(peer, stack))
            ours, memory, printed = run_polydet([polydet, job, str(path), "--format", "json"])
            if job == "roots":
                check_roots(printed, scipy_roots(stack))
            route = "" if printed["report"]["arithmetic"] == "floating-point" else ", exact"
            cells += [f"{ours * 1e3:.0f} ms, {memory}{route}", f"{ours / theirs:.2f}"]
            ratios.append(ours / theirs)
    print("|", " | ".join(cells), "|", flush=True)
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("polydet")
    parser.add_argument("--only", default="", help="the models whose names hold this")
    parser.add_argument("--growth", action="store_true", help="orders 100, 300 and 1,000, and a constant matrix")
    arguments = parser.parse_args()
    models = MODELS
    if arguments.growth:
        models = {f"dense-{order}": partial(dense, order=order) for order in (100, 300, 1000)}
        models["constant-1000"] = lambda random: dense(random, 1000)[:1]
    print("| Model | `det` | Over SciPy | `roots` | Over SciPy |\n|---|--:|--:|--:|--:|")
    chosen = [name for name in models if arguments.only in name]
    rows = [race(arguments.polydet, name, models[name](np.random.default_rng(1))) for name in chosen]
    if not arguments.growth:
        det, roots = (statistics.geometric_mean(column) for column in zip(*rows))
        print(f"| Geometric mean | | {det:.2f} | | {roots:.2f} |")


if __name__ == "__main__":
    main()
