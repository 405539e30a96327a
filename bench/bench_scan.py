"""scan against NumPy and against the cost of its logarithms; its memory; and cfl."""

import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np
from harness import best_seconds, heading, peak_megabytes, report, rows, run, run_helper
from numpy_scan import Array, eig_of_m, shared_eig

Program = Callable[[int, Array, Array, Array], Array]

SCAN = "scan --reduce --method dirk22 --phase paper"
K_COUNT, SIDE = 1000, 316


def grid(k_count: int, side: int) -> tuple[str, Array, Array, Array]:
    """K stops short of 0 and pi, where eig(M) and the arctangent are ill-defined."""
    line = f"--wavenumber 0.003:3.14:{k_count} --gamma 0.25:0.95:{side} --ratio 1:50:{side}"
    if side == 1:
        line = f"--wavenumber 0.003:3.14:{k_count} --gamma 0.25 --ratio 1"
    return (
        line,
        np.linspace(0.003, 3.14, k_count),
        np.linspace(0.25, 0.95, side),
        np.linspace(1, 50, side),
    )


def numpy_seconds(
    program: Program, degree: int, k_count: int, side: int, repeats: int = 3
) -> float:
    """Per point, after checking that it gives dgwave's numbers."""
    line, k, gammas, ratios = grid(k_count, side)
    columns = ("mean_abs_diss", "mean_disp", "spectral_radius")
    ours = [
        [float(row[name]) for name in columns] for row in rows(f"{SCAN} --degree {degree} {line}")
    ]
    results: list[Array] = []
    seconds = best_seconds(lambda: results.append(program(degree, k, gammas, ratios)), repeats)
    np.testing.assert_allclose(results[0], ours, rtol=1e-7, equal_nan=False)
    return seconds / (k_count * side**2)


def dgwave_seconds(degree: int, k_count: int, side: int, more: str = "") -> float:
    """Per point, for the whole command."""
    line = f"{SCAN} --degree {degree} {grid(k_count, side)[0]} {more} --format npy -o /dev/null"
    return best_seconds(partial(run, line)) / (k_count * side**2)


def main() -> None:
    for degree in (1, 2):
        heading(f"scan --reduce, {K_COUNT} K x {SIDE} gamma x {SIDE} r, p = {degree}")
        ours = dgwave_seconds(degree, K_COUNT, SIDE)
        # The best of runs before and after, since a floor measured too high would flatter.
        floor = float(run_helper("scan_floor"))
        alone = dgwave_seconds(degree, K_COUNT, SIDE, "--threads 1")
        floor = min(floor, float(run_helper("scan_floor"))) * (degree + 1)
        batched = numpy_seconds(eig_of_m, degree, K_COUNT, 8)
        shared = numpy_seconds(shared_eig, degree, K_COUNT, 80)
        report("dgwave", ours * 1e9, "ns/point")
        report("speed over batched eig(M)", batched / ours, "x", at_least=300)
        report("speed over NumPy with one eig per K", shared / ours, "x", at_least=8)
        report("the same on one thread, as NumPy is", shared / alone, "x")
        report(
            "time over one log and one atan2 per mode, one thread each",
            alone / floor,
            "x",
            at_most=1.5,
        )
        sweep = numpy_seconds(shared_eig, degree, 10**6, 1, 1) / dgwave_seconds(degree, 10**6, 1)
        report("speed over NumPy on 10^6 K alone", sweep, "x", at_least=1)

    heading("Peak memory of a scan of 10^7 rows to a file")
    shapes = {
        "K x gamma x r, CSV": "--wavenumber 0:pi:1e3 --gamma 0.25:1:100 --ratio 1:50:100",
        "10^6 K x 10 r, npy": "--wavenumber 0:pi:1e6 --ratio 1:50:10 --format npy",
        "100 K x 10^5 gamma, npy": "--wavenumber 0:pi:100 --gamma 0.25:1:1e5 --format npy",
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, shape in shapes.items():
            report(name, peak_megabytes(f"scan {shape} -o {folder}/rows"), "MB", at_most=100)

    heading("cfl, the whole command")
    lines = [f"--method {name} --degree {p}" for name in ("ssprk3", "rk4") for p in range(6)]
    slowest = max(best_seconds(partial(run, f"cfl {line}")) for line in lines)
    report("the slowest of the twelve Cockburn-Shu limits", slowest, "s", at_most=0.1)
    report("dirk22 at gamma = 0.2", best_seconds(partial(run, "cfl --gamma 0.2")), "s", at_most=0.1)


if __name__ == "__main__":
    main()
