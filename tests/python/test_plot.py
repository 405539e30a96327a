"""table.plot() shows the table's own numbers."""

import io
import pickle

import dgwave
import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def svg_of(figure):
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(text := io.StringIO(), format="svg")
    return text.getvalue()


def test_the_curves_are_the_columns():
    table = dgwave.scan(["dirk33", "dirk43"], wavenumber="0:1:11")
    figure = table.plot(size=(3.4, 2.4))
    assert_allclose(figure.get_size_inches(), [3.4, 2.4])
    for axes, column in zip(figure.axes, ["m_diss", "m_disp"], strict=True):
        for method in "dirk33", "dirk43":
            (line,) = (line for line in axes.lines if line.get_label().startswith(method))
            rows = table["method"] == method
            assert_allclose(line.get_xydata().T, [table["K"][rows], table[column][rows]], atol=0)


def test_a_map_has_each_value_at_its_place():
    table = dgwave.scan(gamma="0.25:0.5:12", wavenumber="0.1:1:10")
    mesh = table.plot().axes[1].collections[0]
    corners = mesh.get_coordinates()
    for row in map(table.row, range(0, table.rows, 7)):
        across = np.searchsorted(corners[0, :, 0], row["K"]) - 1
        up = np.searchsorted(corners[:, 0, 1], row["gamma"]) - 1
        assert mesh.get_array()[up, across] == pytest.approx(row["m_disp"], rel=1e-9)


def test_a_users_text_stays_text():
    methods = [dgwave.Method(A=[[0.5]], b=[1], name=r"_my $\oops$"), "dirk22"]
    text = svg_of(dgwave.scan(methods, wavenumber="0:1:5").plot(title="50% of $x_1^$"))
    assert r"_my $\oops$" in text and "50% of $x_1^$" in text


def test_an_unstable_step_is_a_warning_and_a_note():
    with pytest.warns(dgwave.ResultWarning, match="unstable"):
        table = dgwave.solve("smooth", "rk4", ratio=1.5, cells=8, steps=2)
    assert "unstable" in svg_of(table.plot()).lower()


@pytest.mark.filterwarnings("error", "ignore::dgwave.ResultWarning")
@pytest.mark.parametrize(
    "compute, style",
    [
        (lambda: dgwave.modes(wavenumber="log:0.1:1:5"), {"log": "xy"}),
        (lambda: dgwave.stability(gamma=0.2, ratio=4.5, wavenumber="0:pi:9"), {}),
        (lambda: dgwave.properties("rk4"), {"order_star": True}),
        (lambda: dgwave.optimize(gamma="0.25:0.5:4", wavenumber=0.3), {}),
        (lambda: dgwave.solve("sod", cells=20), {"show": "troubled"}),
    ],
)
def test_each_kind_of_mark_is_drawn(compute, style):
    figure = compute().plot(**style)
    figure.draw_without_rendering()
    assert all(axes.has_data() for axes in figure.axes)


def test_what_has_no_figure_says_so():
    table = dgwave.scan(wavenumber=1)
    for other in table.parts["inputs"], pickle.loads(pickle.dumps(table)), dgwave.matrices():
        with pytest.raises(dgwave.InputError, match="figure"):
            other.plot()
    with pytest.raises(dgwave.InputError, match="did you mean 'title'"):
        table.plot(titel="x")
