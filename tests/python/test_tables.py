"""Comparisons, and tables in pandas, xarray and Jupyter."""

import gc
import subprocess
import sys

import dgwave
import numpy as np
import pytest
from numpy.testing import assert_allclose

MIDPOINT = ([[0.5]], [1])
HEUN = ([[0, 0], [1, 0]], [0.5, 0.5])


def test_a_comparison_is_its_schemes_one_after_another():
    grids = {"wavenumber": [0.5, 1], "courant": 0.05}
    table = dgwave.scan(["rk4", dgwave.Method("dirk33")], degree="1:2", flux=["1/3", 1], **grids)
    schemes = [(m, p, b) for m in ("rk4", "dirk33") for p in (1, 2) for b in (1 / 3, 1)]
    assert list(table)[:4] == ["method", "degree", "flux", "K"]
    for place, (method, degree, flux) in enumerate(schemes):
        alone = dgwave.scan(method, degree=degree, flux=flux, **grids)
        for row in 0, 1:
            expected = {"method": method, "degree": degree, "flux": flux, **alone.row(row)}
            np.testing.assert_equal(table.row(2 * place + row), expected)
    assert table.parts["inputs"].rows == len(schemes)


@pytest.mark.parametrize(
    "methods, orders",
    [
        (list(HEUN), [2]),
        ([HEUN, MIDPOINT], [2, 2]),
        (("euler", HEUN), [1, 2]),
        ([HEUN, "euler"], [2, 1]),
        (np.array(["euler", "rk4"]), [1, 4]),
        ((name for name in ["rk4", "ssprk3"]), [4, 3]),
    ],
)
def test_a_pair_is_one_method_and_any_other_list_is_several(methods, orders):
    assert dgwave.properties(methods)["order"].tolist() == orders


def test_empty_lists_are_refused():
    for keywords in {"method": []}, {"degree": []}:
        with pytest.raises(dgwave.InputError, match="the list is empty"):
            dgwave.scan(**keywords)


def test_parts_are_joined_and_a_failure_keeps_the_schemes_before_it():
    with pytest.warns(dgwave.ResultWarning), pytest.raises(dgwave.ComputationError) as caught:
        dgwave.solve("smooth", ["dirk22", "euler", "rk4"], degree=1, cells=4, ratio=6, steps=2000)
    summary = caught.value.table.parts["summary"]
    assert summary["method"].tolist() == ["dirk22", "euler"]
    assert summary["steps"][0] == 2000 > summary["steps"][1]


def test_long_text_columns_keep_every_row():
    sizes = dgwave.modes("dirk22", degree=[0, 2, 0, 1], wavenumber="0:1:37")
    assert sizes["degree"].tolist() == np.repeat([0, 2, 0, 1], 37 * np.array([1, 3, 1, 2])).tolist()
    names = ["dirk22", "theta", "dirk22", "dirk33"]
    assert (
        dgwave.scan(names, wavenumber="0:1:37")["method"].tolist() == np.repeat(names, 37).tolist()
    )


def test_a_column_outlives_its_table():
    k = dgwave.scan(wavenumber="0:1:100001")["K"][::1000]
    gc.collect()
    dgwave.scan(wavenumber="2:3:100001")
    assert_allclose(k, np.linspace(0, 1, 101), atol=1e-15)


def test_pandas_gets_the_columns_and_the_settings():
    table = dgwave.scan("dirk33", wavenumber=[0.5, 1])
    frame = table.to_pandas()
    assert list(frame) == list(table) and frame["m_diss"].tolist() == table["m_diss"].tolist()
    assert (frame.attrs["method"], frame.attrs["degree"]) == ("dirk33", 2)


def test_xarray_has_a_dimension_for_each_grid():
    table = dgwave.scan(["dirk33", "dirk22"], wavenumber=[1, 0.5, 2], ratio=[15, 5])
    data = table.to_xarray()
    assert dict(data.sizes) == {"method": 2, "K": 3, "r": 2}
    assert data["degree"].dims == ("method",) and data["degree"].values.tolist() == [2, 1]
    for row in map(table.row, range(table.rows)):
        assert data["m_disp"].sel({name: row[name] for name in data.dims}) == row["m_disp"]


def test_xarray_fills_what_was_not_computed_with_nan():
    table = dgwave.modes(degree=[1, 2], wavenumber=[0.5, 1])
    energy = table.to_xarray()["energy"]
    assert energy.dims == ("degree", "K", "mode")
    assert energy.sel(degree=1, mode=2).isnull().all() and energy.count() == table.rows


def test_xarray_takes_one_row_any_rows_and_chosen_dimensions():
    one = dgwave.cfl("rk4")
    assert one.to_xarray()["courant_max"].item() == one["courant_max"][0]
    assert dict(dgwave.scan(wavenumber=[1, 1]).to_xarray().sizes) == {"index": 2}
    table = dgwave.scan(wavenumber=[1, 2])
    assert dict(table.to_xarray(["r", "K"]).sizes) == {"r": 1, "K": 2}
    with pytest.raises(dgwave.InputError, match="several rows have the same r"):
        table.to_xarray("r")


def test_jupyter_shows_a_users_text_as_text():
    page = dgwave.properties(dgwave.Method(A=[[0.5]], b=[1], name="<b>&"))._repr_html_()
    assert "<td>&lt;b&gt;&amp;</td>" in page and "<b>" not in page
    assert dgwave.scan()._repr_html_().count("<tr>") == 12


def test_the_other_packages_are_optional():
    script = """
import sys
sys.modules.update(pandas=None, xarray=None, matplotlib=None, scipy=None)
import dgwave
table = dgwave.scan(wavenumber=1)
for call in table.to_pandas, table.to_xarray, table.plot:
    try:
        call()
    except ImportError as error:
        print(error)
"""
    lines = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert [line.split()[-1] for line in lines] == ["pandas", "xarray", "matplotlib"]
