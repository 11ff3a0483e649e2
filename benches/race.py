"""Times polydet beside NumPy and FLINT in one run, and prints Markdown tables: race.py POLYDET [TABLE...]"""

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
ENOUGH_SECONDS = 0.4
# The threads of NumPy's BLAS stay busy for a while after it returns.
PEER_THREADS_SETTLE = 0.3
MOST_MISJUDGED = 4


def time_peer(job: peers.Job) -> tuple[float, peers.Terms]:
    """The median of up to RUNS runs, or of one where that is slow."""
    times: list[float] = []
    while len(times) < RUNS and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        terms = job()
        times.append(time.perf_counter() - start)
    return statistics.median(times), terms


def run_polydet(text: str, *arguments: str) -> tuple[float, float, dict[str, Any]]:
    """Over fresh processes: the median of the reported seconds, that of the whole process, and the answer."""
    walls: list[float] = []
    answers = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.txt")
        path.write_text(text)
        command = [sys.argv[1], "det", str(path), "--format", "json", *arguments]
        while len(walls) < RUNS and sum(walls) < ENOUGH_SECONDS:
            start = time.perf_counter()
            output = subprocess.run(command, capture_output=True, check=True).stdout
            walls.append(time.perf_counter() - start)
            answers.append(json.loads(output))
    reported = statistics.median(answer.get("report", {}).get("seconds", 0) for answer in answers)
    return reported, statistics.median(walls), answers[0]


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
    route = "FLINT's route | " if peer == "FLINT" else ""
    print(f"\n| Matrix | {route}{peer}, ms | One thread, ms | Ratio | Two threads, ms | Ratio | Whole process, ms |")
    print("|---" * (2 if route else 1) + "|--:" * 6 + "|")
    ratios = []
    for name, make in workloads.items():
        matrix = make()
        jobs = peers.flint_jobs(matrix) if route else {"": peers.numpy_job(matrix)}
        (theirs, terms), quickest = min(
            ((time_peer(job), job_name) for job_name, job in jobs.items()), key=lambda r: r[0][0]
        )
        if not route:
            time.sleep(PEER_THREADS_SETTLE)
        (one, _, _), (two, whole, answer) = (run_polydet(matrix.text(), "--threads", n, *arguments) for n in "12")
        if route:
            confirm(matrix, answer, terms())
        ratios.append((theirs / one, theirs / two))
        cells = [theirs * 1e3, one * 1e3, theirs / one, two * 1e3, theirs / two, whole * 1e3]
        print("| " + " | ".join([name, *filter(None, [quickest]), *map(rounded, cells)]) + " |", flush=True)
    if workloads is not matrices.UNFAVOURABLE:
        means = [rounded(statistics.geometric_mean(column)) for column in zip(*ratios)]
        print(f"| **Geometric mean** |{' |' if route else ''} | | **{means[0]}** | | **{means[1]}** | |")


def estimates() -> None:
    """Stops where the plan's estimate is further than MOST_MISJUDGED from the time on one thread."""
    print("\n| Matrix | Plan | Estimate, ms | Measured, ms | Ratio |\n|---|---|--:|--:|--:|")
    ratios = []
    for name, make in (matrices.GRIDS | matrices.STRUCTURED | matrices.MODELS).items():
        text, arguments = make().text(), ["--method", "exact", "--threads", "1"]
        command = [sys.argv[1], "det", "-", "--plan", "--format", "json", *arguments]
        plan = json.loads(subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout)
        estimate, measured = float(plan["estimated_seconds"]), run_polydet(text, *arguments)[0]
        ratios.append(estimate / measured)
        if name in matrices.MODELS:
            cells = map(rounded, [estimate * 1e3, measured * 1e3, ratios[-1]])
            print(f"| {name} | {plan['plan']} | " + " | ".join(cells) + " |", flush=True)
    others = ratios[: -len(matrices.MODELS)]
    print(f"| The ten matrices above | | | | {min(others):.2f} to {max(others):.2f} |")
    if not all(1 / MOST_MISJUDGED <= ratio <= MOST_MISJUDGED for ratio in ratios):
        sys.exit(f"an estimate is off by a factor over {MOST_MISJUDGED}")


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
            cells += [
                run_polydet(matrix.text(), "--method", method)[0] * 1e3,
                peak_megabytes(matrix, "--method", method),
            ]
        print(f"| {name} | " + " | ".join(map(rounded, cells)) + " |", flush=True)


def long_digits() -> None:
    print("\n| Matrix | Default, ms | `--method exact`, ms | Ratio |\n|---|--:|--:|--:|")
    for name, make in matrices.LONG.items():
        default, exact = (run_polydet(make().text(), "--method", method)[0] for method in ("auto", "exact"))
        print(f"| {name} | " + " | ".join(map(rounded, [default * 1e3, exact * 1e3, exact / default])) + " |")


def edges() -> None:
    race("NumPy", matrices.UNFAVOURABLE, "--method", "fourier")
    race("FLINT", matrices.UNFAVOURABLE)


TABLES: dict[str, Callable[[], None]] = {
    "flint": lambda: race("FLINT", matrices.GRIDS | matrices.STRUCTURED),
    "numpy": lambda: race("NumPy", matrices.GRIDS, "--method", "fourier"),
    "long": long_digits,
    "edges": edges,
    "growth": growth,
    "estimates": estimates,
}

if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    for table in sys.argv[2:] or TABLES:
        TABLES[table]()
