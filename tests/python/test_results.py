"""Results against reference values, closed forms and the command."""

import csv
import io
import os
import pickle
import shlex
import subprocess
from fractions import Fraction
from pathlib import Path

import dgwave
import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
COMMAND = os.environ.get("DGWAVE", ROOT / "build" / "dgwave")


@pytest.mark.filterwarnings("ignore:.*unstable")
def test_scans_give_the_reference_values():
    with open(ROOT / "tests" / "data" / "measures.csv") as file:
        points = list(csv.DictReader(file))
    assert len(points) == 93
    for point in points:
        row = dgwave.scan(
            point["method"],
            gamma=point["gamma"] or None,
            degree=int(point["degree"]),
            flux=float(point["flux"]),
            ratio=float(point["r"]),
            wavenumber=np.array([float(point["K"])]),
        ).row()
        for name in "m_diss", "m_disp", "spectral_radius":
            assert row[name] == pytest.approx(float(point[name]), rel=1e-9, abs=1e-14), point


@pytest.mark.parametrize(
    "line, compute",
    [
        ("scan --reduce --ratio 5,15", lambda: dgwave.scan(reduce=True, ratio=(5, 15))),
        ("modes --wavenumber 0.5", lambda: dgwave.modes(wavenumber=0.5)),
        ("matrices --wavenumber pi/4", lambda: dgwave.matrices(wavenumber="pi/4")),
        ("stability --wavenumber 1,2", lambda: dgwave.stability(wavenumber=range(1, 3))),
        ("method --method dirk33", lambda: dgwave.properties("dirk33")),
        ("cfl --method rk4", lambda: dgwave.cfl("rk4")),
        ("resolve --tolerance 1e-3", lambda: dgwave.resolve(tolerance=1e-3)),
        ("series --semi-discrete", lambda: dgwave.series(semi_discrete=True)),
        (
            "optimize --weights 1,2 --wavenumber 1",
            lambda: dgwave.optimize(weights=[1, 2], wavenumber=1),
        ),
        (
            "optimize --stages 2 --order 2 --wavenumber 1",
            lambda: dgwave.design(stages=2, order=2, wavenumber=1),
        ),
        ("advise --method rk4 --method dirk33", lambda: dgwave.advise("rk4", "dirk33")),
        ("solve --case sod --cells 20", lambda: dgwave.solve("sod", cells=20)),
        (
            "solve --case step --cells 20 --scheme quinpi",
            lambda: dgwave.solve("step", cells=20, scheme="quinpi"),
        ),
        ("converge --case smooth --cells 20,40", lambda: dgwave.converge("smooth", cells=[20, 40])),
        ("verify --cells 6", lambda: dgwave.verify(cells=6)),
        ("method --list", dgwave.methods),
        ("solve --list", dgwave.cases),
    ],
)
def test_each_function_gives_what_its_command_does(line, compute):
    text = subprocess.check_output([COMMAND, *shlex.split(line)], text=True)
    rows = list(csv.DictReader(io.StringIO(text)))
    table = compute()
    assert table.rows == len(rows) > 0
    for name in table.keys() - {"seconds"}:
        cells = [row[name] for row in rows]
        if table[name].dtype == bool:
            assert table[name].tolist() == [cell == "true" for cell in cells]
        elif table[name].dtype.kind == "U":
            assert table[name].tolist() == cells
        else:
            expected = [float(cell or "nan") for cell in cells]
            assert_allclose(table[name], expected, rtol=1e-9, atol=1e-13, err_msg=name)


def test_columns_have_their_types():
    table = dgwave.properties("rk4")
    kinds = [table[name].dtype.kind for name in ("name", "order", "a_stable", "real_limit")]
    assert kinds == ["U", "i", "b", "f"]
    assert type(table.row()["order"]) is int


def test_a_scan_reshapes_to_its_grids():
    k, ratio = np.linspace(0, 2, 10)[::2], np.array([1, 5, 15], dtype=np.int32)
    table = dgwave.scan(wavenumber=k, gamma=[Fraction(1, 4), "1/2"], ratio=ratio)
    grids = np.meshgrid(k, [0.25, 0.5], ratio, indexing="ij")
    for name, grid in zip(("K", "gamma", "r"), grids, strict=True):
        assert_array_equal(table[name].reshape(5, 2, 3), grid)


def test_long_arrays_arrive_whole():
    k = np.random.default_rng(1).uniform(0, 3, 10_000)
    assert_array_equal(dgwave.scan(wavenumber=k)["K"], k)


def test_series_are_read_by_sympy():
    # Upwind differences have i Omega = 1 - exp(-i K), so the dissipation is cos K - 1.
    table = dgwave.series(semi_discrete=True, degree=0, quantity="dissipation", order=4)
    terms = zip(table["power"].tolist(), map(sympy.sympify, table["coefficient"]), strict=True)
    assert {p: c for p, c in terms if c} == {2: Fraction(-1, 2), 4: Fraction(1, 24)}


def test_a_case_may_be_a_dictionary_or_be_changed_by_options():
    settings = {
        "law": "linear",
        "matrix": np.array([[0, 1], [1, 0]]),
        "domain": (0, 2),
        "initial": ["sin(k*x)", 0],
        "parameters": {"k": "pi"},
        "time": 0.2,
        "cells": 64,
    }
    table = dgwave.solve(settings, "dirk33", ratio=1)
    assert_allclose(table["u1"], np.sin(np.pi * table["x"]) * np.cos(0.2 * np.pi), atol=1e-3)
    changes = {"matrix": [[0, 2], [2, 0]], "parameters": {"k": 2 * np.pi}, "domain": (1, 2)}
    table = dgwave.solve(settings, "dirk33", ratio=1, **changes)
    assert_allclose(table["u1"], np.sin(2 * np.pi * table["x"]) * np.cos(0.8 * np.pi), atol=1e-3)
    assert table.parts["summary"].row()["l1_error"] < 1e-3


def test_a_designed_method_can_be_used():
    table = dgwave.design(stages=2, order=3, wavenumber=0.3)
    method = dgwave.Method.parse(table.parts["tableau"]["json"][0])
    assert dgwave.properties(method).row()["order"] == 3


def test_a_table_prints_pickles_and_names_its_columns():
    table = dgwave.scan()
    lines = repr(table).splitlines()
    assert lines[0].split() == list(table)
    assert len(lines) == 23 and lines[-1] == "[201 rows; dirk22, degree 1; parts: inputs]"
    assert pickle.loads(pickle.dumps(table)).row(-1) == table.row(-1)
    with pytest.raises(KeyError, match="there are K, "):
        table["k"]


def test_the_version_is_the_librarys():
    assert dgwave.build_info().row() == {"component": "dgwave", "version": dgwave.__version__}
