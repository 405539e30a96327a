"""A scheme in space written as JSON."""

import json

import numpy as np
import pytest

UPWIND = {"-1": 1, "0": -1}
SCAN = "scan --method rk4 --courant 0.1 --wavenumber 0.01,0.5,3"


def test_blocks_give_the_modes_of_dg(dgwave):
    line = "modes --method rk4 --courant 0.1 --wavenumber 2"
    roots = [
        sorted((row["lambda_re"], row["lambda_im"]) for row in dgwave.rows(line, *words))
        for words in (["--space", dgwave.data / "stencils" / "dg-1.json"], ["--degree", 1])
    ]
    assert np.ravel(roots[0]) == pytest.approx(np.ravel(roots[1]), abs=1e-14)


def test_a_stencil_gives_the_values_of_the_built_in_scheme(dgwave):
    path = dgwave.data / "stencils" / "upwind-3.json"
    rows = dgwave.rows(f"{SCAN} --space", path)
    for row, expected in zip(rows, dgwave.rows(f"{SCAN} --space upwind-3"), strict=True):
        for column in "m_diss", "m_disp", "spectral_radius":
            assert row[column] == pytest.approx(expected[column], rel=1e-8, abs=0)
    assert dgwave.rows(f"{SCAN} --space", path.read_text()) == rows
    (dgwave.folder / "unnamed").write_text(path.read_text(), "utf-16", newline="\r\n")
    assert dgwave.rows(f"{SCAN} --space unnamed") == rows


def test_a_downwind_stencil_grows_as_its_closed_form_says(dgwave):
    downwind = json.dumps({"blocks": {"0": 1, "1": -1}})
    row = dgwave.row("scan --method euler --courant 0.1 --wavenumber 2 --space", downwind)
    assert row["spectral_radius"] == pytest.approx(abs(1 + 0.1 * (1 - np.exp(2j))))
    assert dgwave.row("cfl --method rk4 --space", downwind)["courant_max"] < 1e-11


@pytest.mark.parametrize(
    "stencil, words",
    [
        ({"block": UPWIND}, "did you mean 'blocks'"),
        ({"blocks": {}}, "should give blocks by offset"),
        ({"blocks": {"left": 1}}, "'left' is not an offset"),
        ({"blocks": {"1": 1, "+1": 2}}, "given twice"),
        ({"blocks": {"0": 1, "0,1": 2}}, "earlier ones have 1"),
        ({"blocks": {"-65": 1}}, "the limit is 64"),
        ({"blocks": {"0": [[1, 2], [3]]}}, "should have 2"),
        ({"blocks": UPWIND, "mass": {"0": [[1, 0], [0, 1]]}}, "has 2 rows"),
        ({"blocks": {"0": "1/0"}}, "1/0"),
        ({"blocks": UPWIND, "nodes": [2]}, "outside the cell"),
        ({"blocks": UPWIND, "format_version": 2}, "version 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_stencil_is_named(dgwave, stencil, words):
    (dgwave.folder / "mine.json").write_text(json.dumps(stencil))
    message = dgwave.refused(f"{SCAN} --space mine.json")
    assert "mine.json:1" in message and words in message


def test_the_options_of_a_matrix_are_refused(dgwave):
    line = f"{SCAN} --mass M.mtx --space"
    assert "is for a matrix" in dgwave.refused(line, json.dumps({"blocks": UPWIND}))
