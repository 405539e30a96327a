"""How long `cfl` takes: with diffusion and systems, and in two and three dimensions."""

import csv
from functools import partial
from pathlib import Path

from harness import best_seconds, heading, report, run

REFERENCE = Path(__file__).parents[1] / "tests" / "data" / "schemes.csv"
SEARCHES = [
    ("advection on hex, p = 7, all directions", "--mesh hex --degree 7", 1),
    ("advection on triangles, p = 3, all directions", "--mesh triangle --degree 3", 10),
    ("acoustics on triangles, p = 2", "--mesh triangle --degree 2 --law acoustics", 10),
]


def main() -> None:
    heading("Step limits, as whole runs of the command")
    with REFERENCE.open() as file:
        lines = [row["command"] for row in csv.DictReader(file)]
    times = {line: best_seconds(partial(run, line)) for line in lines if line.startswith("cfl")}
    slowest = max(times, key=times.__getitem__)
    report(f"the slowest of the {len(times)} reference limits", times[slowest], "s", at_most=0.5)
    print(f"    which is: {slowest}")
    for what, options, target in SEARCHES:
        seconds = best_seconds(partial(run, f"cfl --method rk4 {options}"))
        report(what, seconds, "s", at_most=target)


if __name__ == "__main__":
    main()
