"""`advise` against the solver, which shares nothing with the analysis."""

import json
from math import pi, sqrt

import pytest


def solver_error(dgwave, choice, distance, cells=None):
    """The relative L2 error, from the solver's L1 error: for a sine their ratio is fixed."""
    case = {"law": "advection", "speed": 1, "domain": [0, 4], "boundary": "periodic"}
    case |= {"name": "wave", "initial": "sin(2*pi*x)", "time": distance, "cells": 8}
    (dgwave.folder / "wave.json").write_text(json.dumps(case))
    cells = cells or choice["cells_per_wavelength"]
    summary = dgwave.row(
        f"solve --case wave.json --summary --limiter none --method {choice['method']}",
        *("--degree", choice["degree"], "--cells", 4 * cells, "--ratio", repr(choice["r"])),
    )
    return summary["l1_error"] / (4 * 2 / pi), summary["steps"]


@pytest.mark.parametrize(
    ("tolerance", "distance", "ratio", "more"),
    [(1e-3, 10, 15, ""), (1e-2, 3.5, 4, "--require l-stable"), (1e-5, 5, 0, "--degree 5")],
)
def test_the_first_choice_meets_the_tolerance(dgwave, tolerance, distance, ratio, more):
    rows = dgwave.rows(
        f"advise --tolerance {tolerance} --distance {distance} --ratio {ratio} {more}"
    )
    assert [row["cost"] for row in rows] == sorted(row["cost"] for row in rows)
    assert all(row["r"] >= ratio and row["error"] <= tolerance for row in rows)
    error, steps = solver_error(dgwave, rows[0], distance)
    assert steps == rows[0]["steps"]
    assert rows[0]["error"] / sqrt(2) < error <= tolerance


def test_a_coarser_mesh_misses_the_tolerance(dgwave):
    choice = dgwave.row(
        "advise --method dirk43 --degree 2 --ratio 15 --tolerance 1e-2 --distance 2"
    )
    coarser = round(0.9 * choice["cells_per_wavelength"])
    assert solver_error(dgwave, choice, 2, coarser)[0] > 1e-2


@pytest.mark.parametrize(("method", "work"), [("rk4", 4), ("dirk43", 20), ("radau2a-2", 20)])
def test_the_cost_model(dgwave, method, work):
    row = dgwave.row(f"advise --method {method} --degree 2 --implicit-cost 5")
    assert row["cost"] == row["cells_per_wavelength"] * row["steps"] * 9 * work


def test_explicit_methods_stay_below_their_limit(dgwave):
    assert dgwave.row("advise --method ssprk3 --degree 2 --tolerance 0.3")["r"] < 5 * 0.21
    assert "no scheme" in dgwave.refused("advise --method ssprk3 --ratio 15")


@pytest.mark.parametrize("line", ["--tolerance 0", "--distance -1", "--degree 1.5", "--ratio 1,2"])
def test_bad_requests(dgwave, line):
    assert line.split()[0] in dgwave.refused(f"advise {line}")
