"""The solver's errors, orders and bounds. The baselines were measured with a separate
implementation of the same limiter."""

import pytest

METHODS = ["dirk22:gamma=1/4", "dirk22", "dirk33", "dirk43"]
ALL_METHODS = " ".join(f"--method {method}" for method in METHODS)
SMOOTH = [2.2655e-3, 4.3925e-3, 1.0606e-4, 8.5530e-5]
JUMPS = {
    "step": ([5.66e-2, 8.78e-2, 4.29e-2, 4.11e-2], [1.005, 1.094, 1.022, 1.024]),
    "burgers-step": ([3.68e-3, 8.06e-3, 5.15e-3, 5.82e-3], [1.003, 1.069, 1.005, 1.004]),
}
TUBES = [
    ("expansion", "dirk22", 400, 2, 2.37e-2),
    ("expansion", "dirk22", 100, 0.5, 4.81e-3),
    ("expansion", "dirk33", 266, 2, 2.27e-2),
    ("expansion", "dirk33", 66, 0.5, 7.62e-3),
    ("collision", "dirk22", 1000, 5, 9.18e-2),
    ("collision", "dirk22", 250, 1.25, 2.02e-2),
    ("collision", "dirk33", 666, 5, 7.51e-2),
    ("collision", "dirk33", 166, 1.25, 2.39e-2),
]


def summaries(dgwave, line):
    rows = dgwave.rows(f"solve --summary {line}")
    assert rows and all(row["conservation_error"] < 1e-12 for row in rows)
    return rows


@pytest.mark.parametrize("limiter", ["none", "frozen"])
def test_the_limiter_leaves_a_smooth_wave_alone(dgwave, limiter):
    rows = summaries(dgwave, f"--case smooth --cells 320 {ALL_METHODS} --limiter {limiter}")
    assert [row["l1_error"] for row in rows] == pytest.approx(SMOOTH, rel=1e-4)


@pytest.mark.parametrize("case", JUMPS)
def test_jumps_meet_the_baselines(dgwave, case):
    rows = summaries(dgwave, f"--case {case} --cells 400 --ratio 15 {ALL_METHODS}")
    for row, error, largest in zip(rows, *JUMPS[case], strict=True):
        assert row["l1_error"] < 1.01 * error
        assert row["max"] < largest + 0.002
        assert row["retries"] == 0


@pytest.mark.parametrize("case", JUMPS)
def test_bounds_remove_the_overshoot(dgwave, case):
    rows = summaries(dgwave, f"--case {case} --cells 400 --ratio 15 {ALL_METHODS} --bounds")
    for row, error in zip(rows, JUMPS[case][0], strict=True):
        assert row["l1_error"] < 1.25 * error
        assert row["min"] > -1e-9 and row["max"] < 1 + 1e-9
        assert row["retries"] == 0


@pytest.mark.parametrize(("case", "method", "cells", "end", "error"), TUBES)
def test_stiff_tubes_beat_the_baselines(dgwave, case, method, cells, end, error):
    line = f"--case {case} --method {method} --cells {cells} --domain -{end}:{end}"
    (row,) = summaries(dgwave, line)
    assert row["l1_error"] < 0.92 * error
    assert row["retries"] == 0


@pytest.mark.parametrize(("method", "order"), [("dirk22", 2), ("dirk33", 3), ("dirk43", 3)])
@pytest.mark.parametrize(
    "problem",
    [
        "smooth --cells 160,320",
        "smooth --cells 160,320 --bounds",
        "euler-wave --kappa 0 --cells 40,80",
        "euler-wave --kappa 2 --cells 40,80",
    ],
)
def test_limited_schemes_keep_their_order(dgwave, problem, method, order):
    rows = dgwave.rows(f"converge --case {problem} --method {method} --limiter frozen")
    assert rows[-1]["rate"] > order - 0.15


@pytest.mark.parametrize("ratio", [pytest.param(1, marks=pytest.mark.slow), 10])
@pytest.mark.parametrize("problem", range(1, 6))
def test_toro_problems_stay_positive(dgwave, problem, ratio):
    line = f"--case toro{problem} --cells 40 --ratio {ratio} --viscosity full"
    for row in summaries(dgwave, f"{line} --method dirk22 --method dirk33"):
        assert row["min"] > 0 and row["min_pressure"] > 0


def test_explicit_limiting_does_not_overshoot(dgwave):
    for row in summaries(dgwave, "--case step --cells 100 --method heun --method ssprk3"):
        assert row["min"] > -1e-3 and row["max"] < 1.001
        assert row["l1_error"] < 0.08 and row["troubled_cells"] > 0


def test_algorithm_1_as_printed_blows_up(dgwave):
    done = dgwave.run("solve --summary --case step --method dirk43 --limiter paper", status=1)
    assert "--limiter frozen" in done.stderr


def test_jfnk_counts_its_work_and_agrees(dgwave):
    line = "--case burgers-sine --cells 100 --ratio 5"
    (direct,) = summaries(dgwave, line)
    (jfnk,) = summaries(dgwave, f"{line} --nonlinear jfnk")
    (starved,) = summaries(dgwave, f"{line} --nonlinear jfnk --gmres-iterations 3")
    assert jfnk["l1_error"] == pytest.approx(direct["l1_error"], rel=1e-3)
    assert jfnk["gmres_iterations"] > jfnk["gmres_solves"] > direct["gmres_solves"] == 0
    assert starved["gmres_unconverged"] > jfnk["gmres_unconverged"] == 0
