"""Times polydet beside NumPy and FLINT in one run, and prints Markdown tables: race.py POLYDET"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import matrices
import peers
from matrices import Matrix, Powers

RUNS = 9
PEER_SECONDS = 1.0


def time_peer(job: peers.Job) -> tuple[float, dict[Powers, Any]]:
    """The median of up to RUNS runs, or of one where that is slow."""
    times: list[float] = []
    while len(times) < RUNS and sum(times) < PEER_SECONDS:
        start = time.perf_counter()
        terms = job()
        times.append(time.perf_counter() - start)
    return statistics.median(times), terms


def time_polydet(matrix: Matrix, *arguments: str) -> tuple[float, dict[str, Any]]:
    """The median of the reported seconds over fresh processes, and the answer."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.txt")
        path.write_text(matrix.text())
        command = [sys.argv[1], "det", str(path), "--format", "json", *arguments]
        outputs = [subprocess.run(command, capture_output=True, check=True).stdout for _ in range(RUNS)]
    answers = [json.loads(output) for output in outputs]
    return statistics.median(answer["report"]["seconds"] for answer in answers), answers[0]


def peak_megabytes(matrix: Matrix, *arguments: str) -> float:
    """By GNU time, since a child of this process would start with this process's peak."""
    command = ["/usr/bin/time", "-f", "%M", sys.argv[1], "det", "-", *arguments]
    run = subprocess.run(command, input=matrix.text(), capture_output=True, text=True, check=True)
    return int(run.stderr.split()[-1]) / 1024


def confirm(matrix: Matrix, answer: dict[str, Any], terms: dict[Powers, Any]) -> None:
    """Stops unless polydet has just FLINT's terms, each within its bound."""
    truth = {tuple(map(int, p)): Fraction(str(value)) for p, value in terms.items() if str(value) != "0"}
    for term in answer["terms"]:
        powers = dict(zip(answer["variables"], term["powers"]))
        true = truth.pop(tuple(powers.get(name, 0) for name in matrix.variables))
        if abs(Fraction(term["coefficient"]) - true) > Fraction(term["error"]):
            sys.exit(f"polydet and FLINT differ in {term}")
    if truth:
        sys.exit(f"polydet misses {len(truth)} terms")


def race(peer: str, workloads: dict[str, Callable[[], Matrix]], *arguments: str) -> None:
    print(f"\n| Matrix | {peer}, ms | One thread, ms | Ratio | Two threads, ms | Ratio |\n|---|--:|--:|--:|--:|--:|")
    ratios = []
    for name, make in workloads.items():
        matrix = make()
        theirs, terms = time_peer(peers.flint_job(matrix) if peer == "FLINT" else peers.numpy_job(matrix))
        (one, _), (two, answer) = (time_polydet(matrix, "--threads", count, *arguments) for count in "12")
        if peer == "FLINT":
            confirm(matrix, answer, terms)
        ratios.append((theirs / one, theirs / two))
        cells = [theirs * 1e3, one * 1e3, theirs / one, two * 1e3, theirs / two]
        print(f"| {name} | " + " | ".join(map(rounded, cells)) + " |", flush=True)
    if workloads is matrices.UNFAVOURABLE:
        return
    means = [rounded(statistics.geometric_mean(column)) for column in zip(*ratios)]
    print(f"| **Geometric mean** | | | **{means[0]}** | | **{means[1]}** |")


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def growth() -> None:
    print("\n| Matrix | Points | fourier, ms | MB | auto, ms | MB |\n|---|--:|--:|--:|--:|--:|")
    for name, matrix in [
        ("24×24, degree 3 in x and y", matrices.full(24, "xy", 3)),
        ("24×24, degree 10: eleven times the grid", matrices.full(24, "xy", 10)),
        ("72×72, degree 1: nine times the entries", matrices.full(72, "xy", 1)),
    ]:
        cells = [(matrix.degree_bounds()[0] + 1) ** 2.0]
        for method in ("fourier", "auto"):
            cells += [time_polydet(matrix, "--method", method)[0] * 1e3, peak_megabytes(matrix, "--method", method)]
        print(f"| {name} | " + " | ".join(map(rounded, cells)) + " |", flush=True)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    race("NumPy", matrices.GRIDS, "--method", "fourier")
    race("FLINT", matrices.GRIDS | matrices.STRUCTURED)
    race("NumPy", matrices.UNFAVOURABLE, "--method", "fourier")
    race("FLINT", matrices.UNFAVOURABLE)
    growth()
