"""Sweeps in which every point has its own eigenproblem, against NumPy and the bare eigensolver.
Everything runs on one thread; NumPy's batched routines never use more at these sizes."""

import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np
from harness import best_seconds, heading, report, rows, run, run_helper
from numpy_scan import Array, imex_scan, shared_eig

NUMPY_POINTS = 4000  # NumPy is quickest while its arrays fit in the cache
ONE_THREAD = "--threads 1 --format npy -o /dev/null"


def band(count: int) -> str:
    """K stops short of 0 and pi, where NumPy's eigenvectors and arctangent are ill-defined."""
    return f"--wavenumber 0.003:3.14:{count}"


def compare(line: str, program: Callable[[Array], Array], size: int, points: int) -> None:
    """The whole command, per K, after checking that NumPy gives the same numbers."""
    k = np.linspace(0.003, 3.14, NUMPY_POINTS)
    (row,) = rows(f"{line} --reduce {band(NUMPY_POINTS)}")
    ours = [float(row[name]) for name in ("mean_abs_diss", "mean_disp", "spectral_radius")]
    np.testing.assert_allclose(program(k)[0], ours, rtol=1e-6, atol=1e-14, equal_nan=False)
    numpy = best_seconds(partial(program, k), 9) / NUMPY_POINTS
    reduced = best_seconds(partial(run, f"{line} --reduce {band(points)} {ONE_THREAD}")) / points
    with tempfile.TemporaryDirectory() as folder:
        to_file = f"{line} {band(points)} --threads 1 -o {folder}/rows.npy"
        listed = best_seconds(partial(run, to_file), 2) / points
    bare = min(float(run_helper("eigen_floor", str(size), "best", "vectors")) for _ in range(3))
    report("dgwave --reduce", reduced * 1e9, "ns/K")
    report("speed over NumPy's batched eig and solve", numpy / reduced, "x", at_least=10)
    report("the same writing a row for each K", numpy / listed, "x", at_least=10)
    report("time over the bare eigensolver", reduced / bare, "x")


def main() -> None:
    for degree in (2, 4, 8):
        heading(f"scan over K alone, dirk22, p = {degree}")
        program = partial(shared_eig, degree, gammas=np.array([0.25]), ratios=np.array([1.0]))
        line = f"scan --gamma 0.25 --ratio 1 --phase paper --degree {degree}"
        compare(line, program, degree + 1, 4 * 10**6 // degree**2)

    heading("scan over K alone, ars222 with LDG at Pe = 10, p = 2")
    line = "scan --method ars222 --peclet 10 --courant 0.1 --phase paper --degree 2"
    compare(line, partial(imex_scan, 2, peclet=10, courant=0.1), 3, 10**6)

    heading("The bare eigensolver's speed over zgeev")
    for size, wanted in [(n, "vectors") for n in (2, 3, 5, 9, 20)] + [
        (20, "values"),
        (60, "values"),
    ]:
        lanes, lapack = (
            float(run_helper("eigen_floor", str(size), chosen, wanted))
            for chosen in ("best", "scalar")
        )
        report(f"size {size}, {wanted}", lapack / lanes, "x")

    heading("scan over 10^5 values of gamma, 100 K each")
    for method in ("dirk22", "dirk33"):
        line = f"scan --reduce --method {method} --degree 1 --wavenumber 0:pi:100 --gamma 0.4:1:1e5"
        report(method, best_seconds(partial(run, f"{line} {ONE_THREAD}"), 1) * 10, "us/gamma")


if __name__ == "__main__":
    main()
