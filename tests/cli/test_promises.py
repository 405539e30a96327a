"""advise and resolve against waves stepped in NumPy, at points that they did not choose."""

import shlex

import numpy as np
import pytest
from numpy.polynomial import legendre

METHODS = ["rk4", "ssprk3", "dirk33", "dirk43", "sspdirk23", "implicit-midpoint", "radau2a-2"]
NODES, WEIGHTS = legendre.leggauss(24)


def step_matrix(dgwave, method, degree, flux, courant, k):
    line = f"matrices --method {method} --degree {degree} --flux {flux} --courant {courant}"
    entries = [row for row in dgwave.rows(f"{line} --wavenumber {k}") if row["matrix"] == "M"]
    return np.array([complex(row["re"], row["im"]) for row in entries]).reshape(degree + 1, -1)


def worst_error(matrix, k, courant, steps, cells):
    """Steps a real wave on a periodic row of cells; the L2 error at its worst step and phase."""
    values = legendre.legvander(NODES, len(matrix) - 1)
    wave = np.exp(0.5j * k * NODES)
    state = (np.arange(len(matrix)) + 0.5) * (values.T @ (WEIGHTS * wave))
    turns = np.exp(1j * np.linspace(0, np.pi, 60)[:, None] + 1j * k * np.arange(cells))
    worst = 0
    for step in range(steps + 1):
        miss = values @ state - wave * np.exp(-1j * k * courant * step)
        squares = (turns[..., None] * miss).real ** 2 @ WEIGHTS
        worst = max(worst, np.sqrt(squares.mean(axis=1).max()))
        state = matrix @ state
    return worst


def complex_error(matrix, k, courant, steps):
    """The same for a wave that does not stand, whose phase does not matter."""
    values = legendre.legvander(NODES, len(matrix) - 1)
    wave = np.exp(0.5j * k * NODES)
    states = [(np.arange(len(matrix)) + 0.5) * (values.T @ (WEIGHTS * wave))]
    for _ in range(steps):
        states.append(matrix @ states[-1])
    exact = np.outer(np.exp(-1j * k * courant * np.arange(steps + 1)), wave)
    return np.sqrt((abs(np.array(states) @ values.T - exact) ** 2 @ WEIGHTS).max() / 2)


@pytest.mark.parametrize("seed", range(14))
def test_random_advice_holds_all_the_way(dgwave, seed):
    random = np.random.default_rng(seed)
    method, degree = METHODS[seed % len(METHODS)], int(random.integers(1, 7))
    flux, tolerance = random.choice([0, 0.5, 1]), 10 ** random.uniform(-2.5, -1)
    distance = random.uniform(1, 6)
    line = f"--method {method} --degree {degree} --flux {flux} --distance {distance}"
    row = dgwave.row(f"advise {line} --tolerance {tolerance}")
    cells, steps = int(row["cells_per_wavelength"]), int(row["steps"])

    def error(k, count):
        courant = distance * cells / count
        matrix = step_matrix(dgwave, method, degree, flux, courant, k)
        if k == np.pi:
            return worst_error(matrix, k, courant, count, 2)
        return complex_error(matrix, k, courant, count)

    k = 2 * np.pi / cells
    assert error(k, steps) <= row["error"] * (1 + 1e-9) <= tolerance * (1 + 1e-9)
    assert all(error(share * k, steps) <= tolerance for share in random.uniform(0.2, 1, 4))


def test_advice_counts_whole_turns_of_phase(dgwave):
    """With 35 cells, the midpoint rule's wave is six wavelengths late, and so looks right."""
    line = "advise --method implicit-midpoint --tolerance 0.05 --distance 100 --ratio 15 --degree 1"
    row = dgwave.row(line)
    lag = (2 * np.pi * 100 / row["steps"]) ** 2 / 12 * 2 * np.pi * 100
    assert lag == pytest.approx(0.05, rel=0.02)


def test_advice_finds_steps_at_which_errors_cancel(dgwave):
    row = dgwave.row("advise --method sspdirk23 --degree 1")
    assert (row["cells_per_wavelength"], row["steps"], row["cost"]) == (16, 124, 47616)


def test_advice_holds_for_the_worst_phase_of_a_standing_wave(dgwave):
    row = dgwave.row("advise --tolerance 1e-3 --method rk4 --degree 5")
    assert row["cells_per_wavelength"] == 2
    for steps, holds in ((int(row["steps"]), True), (int(row["steps"]) - 1, False)):
        matrix = step_matrix(dgwave, "rk4", 5, 1, 20 / steps, np.pi)
        assert (worst_error(matrix, np.pi, 20 / steps, steps, 2) <= 1e-3) == holds


def test_resolve_stops_at_a_narrow_resonance(dgwave):
    line = "--method rk4 --degree 8 --flux 0 --ratio 0.2 --tolerance 1e-4 --criterion all-modes"
    k_max = dgwave.row(f"resolve {line}")["k_max"]
    assert 2.95 < k_max <= 2.96
    longer = ",".join(map(str, np.random.default_rng(1).uniform(2.5, k_max, 100)))
    assert all(row["resolved"] for row in dgwave.rows(f"resolve {line} --wavenumber {longer}"))
    assert not dgwave.row(f"resolve {line} --wavenumber {k_max + 1e-6}")["resolved"]


@pytest.mark.parametrize(
    "line, column",
    [
        ("--method ars443 --peclet 100 --ratio 0.5", "k_one_percent"),
        (
            "--method exact --law acoustics --wave slow --mesh quad --angle 0.3",
            "resolving_efficiency",
        ),
    ],
)
def test_a_criterion_that_does_not_apply_has_no_limit(dgwave, line, column):
    row = dgwave.row(f"resolve --degree 1 {line}")
    assert row[column] is None and row["k_max"] > 0


def test_all_modes_against_time(dgwave):
    matrix = step_matrix(dgwave, "rk4", 2, 1, 0.1, 2.5)
    values = legendre.legvander(NODES, 2)
    start = (np.arange(3) + 0.5) * (values.T @ (WEIGHTS * np.exp(1.25j * NODES)))
    mass = 1 / (2 * np.arange(3) + 1)
    for row in dgwave.rows(
        "resolve --method rk4 --degree 2 --courant 0.1 --wavenumber 2.5 --time 0.1,1,7"
    ):
        state = (
            np.linalg.matrix_power(matrix, int(row["steps"])) @ start * np.exp(2.5j * row["time"])
        )
        size = np.sqrt(mass @ abs(state) ** 2 / (mass @ abs(start) ** 2))
        assert row["total_amplitude_error"] == pytest.approx(1 - size, rel=1e-9)
        assert row["total_phase_error"] == pytest.approx(
            -np.angle(mass @ (start.conj() * state)), rel=1e-9
        )


def test_the_worst_direction_is_no_better_than_any(dgwave):
    line = "resolve --method rk4 --degree 1 --mesh triangle --ratio 0.2"
    worst = dgwave.row(line)
    angles = ",".join(map(str, np.random.default_rng(2).uniform(0, 2 * np.pi, 6)))
    assert all(
        row["k_max"] >= worst["k_max"] * (1 - 1e-5)
        for row in dgwave.rows(f"{line} --angle {angles}")
    )
    assert dgwave.row(f"{line} --angle {worst['angle']}")["k_max"] == pytest.approx(worst["k_max"])


@pytest.mark.parametrize(
    "line, peak",
    [
        ("--degree 1 --flux 0 --wavenumber 0.628 --distance 1", 2.2618),  # the second of two lobes
        ("--degree 2 --flux 0.3 --aspect 5 --wavenumber 0.3 --distance 3", 1.7682),  # along an edge
        ("--degree 3 --wavenumber 1.75 --distance 13", 0.0012),  # just beside an edge
        ("--degree 3 --flux 0 --aspect 2 --wavenumber 0.367 --distance 14", 1.416),  # a resonance
    ],
)
def test_the_worst_direction_is_found_on_a_narrow_peak(dgwave, line, peak):
    """The peaks are those of a scan over 1441 angles."""
    line = f"resolve --method rk4 --courant 0.02 --mesh triangle --criterion all-modes {line}"
    worst = dgwave.row(line)
    others = [peak, *np.random.default_rng(3).uniform(0, 2 * np.pi, 10)]
    rows = dgwave.rows(f"{line} --angle", ",".join(map(str, [worst["angle"], *others])))
    assert rows[0]["worst_error"] == pytest.approx(worst["worst_error"], rel=2e-4)
    assert all(row["worst_error"] <= worst["worst_error"] * (1 + 2e-4) for row in rows)


@pytest.mark.parametrize(
    "line, failing",
    [
        ("--degree 1 --aspect 2 --tolerance 0.08 --distance 7 --criterion all-modes", 0.0125),
        ("--degree 2 --tolerance 0.00397 --distance 16.4", 0.58),  # set by the tip of a cusp
    ],
)
def test_the_limit_holds_in_every_direction_and_is_met_in_its_own(dgwave, line, failing):
    line = f"resolve --method dirk33 --courant 0.01 --mesh triangle --flux 0 {line}"
    worst = dgwave.row(line)
    k = worst["k_max"]
    assert (
        0.95 * failing < k < failing
        and not dgwave.row(f"{line} --wavenumber {failing}")["resolved"]
    )
    angles = ",".join(map(str, np.random.default_rng(4).uniform(0, np.pi, 100)))
    assert all(
        row["resolved"] for row in dgwave.rows(f"{line} --wavenumber {0.9999 * k} --angle {angles}")
    )
    assert dgwave.row(f"{line} --angle {worst['angle']}")["k_max"] == pytest.approx(k)


def test_advice_holds_where_the_flow_runs_along_a_diagonal(dgwave):
    scheme = "--method rk4 --degree 2 --flux 0.3 --mesh triangle --aspect 5"
    row = dgwave.row(f"advise {scheme} --tolerance 0.025 --distance 3")
    cells = row["cells_per_wavelength"]
    wave = f"--wavenumber {2 * np.pi / cells} --distance 3 --courant {3 * cells / row['steps']}"
    along = dgwave.row(f"resolve {scheme} {wave} --angle {np.arctan2(5, -1)}")
    assert along["worst_error"] <= row["error"] <= 0.025


@pytest.mark.parametrize("more", ["", "--space central-6", "--mach 0.1 --peclet 1e4"])
def test_advice_in_physical_units_passes_its_own_check(dgwave, more):
    line = "advise --method rk4 --degree 3 --speed 340 --frequency 1000 --length 10 --tolerance 1%"
    row = dgwave.row(f"{line} {more}")
    assert row["h"] == pytest.approx(0.34 / row["cells_per_wavelength"], rel=1e-14)
    assert row["dt"] * row["steps"] == pytest.approx(10 / 340, rel=1e-14)
    check = dgwave.row("", *shlex.split(row["check"])[1:])
    assert check["steps"] == row["steps"]
    error = check["l2_error"] / np.sqrt(0.17) if "l2_error" in check else check["worst_error"]
    assert 0.6 * row["error"] < error <= 0.01
