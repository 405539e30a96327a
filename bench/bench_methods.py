"""Order, R(z) and SSP coefficient of all of NodePy's Runge-Kutta methods, by both programs."""

import contextlib
import io
import json
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from harness import best_seconds, heading, report, rows
from nodepy import runge_kutta_method

POINTS = np.array([-1, 0.5j, -2 + 1.5j, 0.3 - 2j])


@dataclass
class Findings:
    order: int
    values: Any  # R at POINTS
    ssp: float


def as_text(entry: Any) -> str:
    return repr(float(entry)) if isinstance(entry, float | sympy.Float) else str(entry)


def save(method: Any, path: Path) -> None:
    a = [[as_text(entry) for entry in row] for row in method.A]
    path.write_text(json.dumps({"A": a, "b": [as_text(entry) for entry in method.b]}))


def by_nodepy(method: Any) -> Findings:
    """In floating point, which is its faster mode."""
    with contextlib.redirect_stdout(io.StringIO()):
        numeric = method.__num__()
        p, q = numeric.stability_function(mode="float")
        ssp = float(numeric.absolute_monotonicity_radius())
        return Findings(numeric.order(), p(POINTS) / q(POINTS), ssp)


def by_dgwave(row: dict[str, str]) -> Findings:
    function = sympy.lambdify("z", sympy.sympify(row["stability_function"]))
    return Findings(int(row["order"]), function(POINTS), float(row["ssp"]))


def differences(ours: Findings, theirs: Findings) -> list[str]:
    found = []
    if ours.order != theirs.order:
        found.append(f"order {ours.order} against {theirs.order}")
    if not np.allclose(ours.values, theirs.values, rtol=1e-10, atol=1e-12):
        found.append(f"R differs by {np.abs(ours.values - theirs.values).max():.2g}")
    if not np.isclose(ours.ssp, theirs.ssp, rtol=1e-6, atol=1e-8):
        found.append(f"SSP coefficient {ours.ssp:.9g} against {theirs.ssp:.9g}")
    return found


def main() -> None:
    methods = runge_kutta_method.loadRKM("All")
    heading(f"Properties of NodePy's {len(methods)} Runge-Kutta methods")
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{name}.json" for name in methods]
        for method, path in zip(methods.values(), paths, strict=True):
            save(method, path)
        line = "method" + "".join(f" --method {path}" for path in paths)
        ours = [by_dgwave(row) for row in rows(line)]
        our_seconds = best_seconds(lambda: rows(line))
    start = time.perf_counter()
    theirs = [by_nodepy(method) for method in methods.values()]
    their_seconds = time.perf_counter() - start

    agreeing = 0
    for name, one, other in zip(methods, ours, theirs, strict=True):
        found = differences(one, other)
        agreeing += not found
        if found:
            print(f"  {name}: {'; '.join(found)}")
    report("methods on which order, R(z) and SSP coefficient agree", agreeing, "")
    report("dgwave, the whole report, with start-up and reading", our_seconds, "s")
    report("NodePy, those three in floating point, without import", their_seconds, "s")
    report("time ratio", their_seconds / our_seconds, "x")


if __name__ == "__main__":
    main()
