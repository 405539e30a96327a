"""A linear dirk33 step at degree 2 against SciPy's sparse LU, and how the cost grows with N."""

import numpy as np
import scipy.sparse as sparse
from harness import best_seconds, heading, peak_megabytes, report, rows
from scipy.sparse.linalg import splu

CELLS = 100_000
STAGES = 3
THETA = 0.435866521508459 * 15 / 5  # a_ii dt / h at r = 15


def command(cells: int, steps: int) -> str:
    scheme = "--method dirk33 --ratio 15 --limiter none"
    return f"solve --summary --case smooth {scheme} --cells {cells} --steps {steps}"


def step_seconds(cells: int, steps: int, repeats: int) -> float:
    """Setting up and factoring are included."""
    return min(float(rows(command(cells, steps))[0]["seconds"]) for _ in range(repeats)) / steps


def scipy_step_seconds() -> float:
    """Only the three solves, with the factors reused, and with the better of two orderings."""
    own = np.array([[1, 1, 1], [-3, 3, 3], [5, -5, 5]])
    upwind = np.outer([-1, 3, -5], [1, 1, 1])
    before = sparse.eye(CELLS, k=-1) + sparse.eye(CELLS, k=CELLS - 1)
    operator = sparse.kron(sparse.eye(CELLS), own) + sparse.kron(before, upwind)
    matrix = sparse.csc_matrix(sparse.eye(3 * CELLS) + THETA * operator)
    state = np.random.default_rng(1).random(3 * CELLS)

    def with_ordering(ordering: str) -> float:
        factors = splu(matrix, permc_spec=ordering)
        return best_seconds(lambda: [factors.solve(state) for _ in range(STAGES)], repeats=5)

    return min(with_ordering("COLAMD"), with_ordering("NATURAL"))


def main() -> None:
    heading(f"One linear step: dirk33, degree 2, r = 15, {CELLS} cells")
    ours, theirs = step_seconds(CELLS, 100, repeats=3), scipy_step_seconds()
    report("dgwave, the whole step", 1e3 * ours, "ms")
    report("SciPy splu, three solves with the factors reused", 1e3 * theirs, "ms")
    report("speed-up", theirs / ours, "x", at_least=5)
    heading("Ten times the cells")
    report("time", step_seconds(10 * CELLS, 100, repeats=1) / ours, "x", at_most=13)
    small, large = (peak_megabytes(command(cells, 2)) for cells in (CELLS, 10 * CELLS))
    report(f"peak memory at {10 * CELLS} cells", large, "MB")
    report("peak memory", large / small, "x", at_most=11)


if __name__ == "__main__":
    main()
