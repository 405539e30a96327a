"""Explicit designs: how near they come to the known optima, and how long they take."""

import tempfile
import time
from pathlib import Path

from harness import heading, report, rows

# Upwind DG of degree order - 1: (order, stages): C.
BEST = {(2, 3): 0.5904, (2, 4): 0.8257, (2, 8): 1.7114, (3, 4): 0.3159, (3, 5): 0.4330}
BEST |= {(3, 8): 0.7852, (4, 5): 0.2201, (4, 6): 0.2861, (4, 8): 0.4212}


def design(stages: int, order: int, more: str = "") -> tuple[float, float]:
    """The step, and the seconds of the whole command."""
    line = f"optimize --kind explicit --stages {stages} --order {order} --save /dev/null {more}"
    start = time.perf_counter()
    (row,) = rows(line)
    return float(row["courant_max"]), time.perf_counter() - start


def compare(name: str, stages: int, order: int, best: float, more: str = "") -> None:
    step, seconds = design(stages, order, more)
    name = f"{name}, {stages} stages of order {order}"
    report(f"{name}: off by", 100 * abs(step / best - 1), "%", at_most=0.2)
    report(f"{name}: time", seconds, "s", at_most=5)


def main() -> None:
    heading("optimize --kind explicit against the known optima")
    for (order, stages), best in BEST.items():
        compare("DG", stages, order, best, f"--degree {order - 1}")
    with tempfile.TemporaryDirectory() as folder:
        (real := Path(folder) / "real.txt").write_text("-1\n")
        (imaginary := Path(folder) / "imaginary.txt").write_text("1i\n")
        for stages in (4, 16):
            compare("[-1, 0]", stages, 1, 2 * stages**2, f"--eigenvalues {real}")
            compare("[0, i]", stages, 1, stages - 1, f"--eigenvalues {imaginary}")

    heading("Step per stage over carpenter-kennedy54, for dgsem at order 4")
    for degree in (3, 7):
        scheme = f"--space dgsem --degree {degree}"
        known = float(rows(f"cfl --method carpenter-kennedy54 {scheme}")[0]["courant_max"]) / 5
        for stages in (8, 16):
            step, seconds = design(stages, 4, scheme)
            report(f"p = {degree}, {stages} stages", step / stages / known, "x")
        report(f"p = {degree}, 16 stages: time", seconds, "s", at_most=5)


if __name__ == "__main__":
    main()
