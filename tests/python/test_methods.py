"""Every way to name a method."""

import json
import pickle
from fractions import Fraction

import dgwave
import numpy as np
import pytest
import sympy
from nodepy import rk, twostep_runge_kutta_method

QUARTER = Fraction(1, 4)


def errors(method):
    row = dgwave.scan(method, wavenumber=0.7).row()
    return row["m_diss"], row["m_disp"]


@pytest.mark.parametrize(
    "source",
    [
        (np.array([[0.25, 0], [0.5, 0.25]]), np.array([0.5, 0.5])),
        (np.array([[0.25, 0.5], [0, 0.25]], dtype=np.float32).T, [0.5, 0.5]),
        ([[QUARTER], ["1/2", QUARTER]], ["1/2", sympy.Rational(1, 2)]),
        (sympy.Matrix([[1, 0], [2, 1]]) / 4, sympy.Matrix([1, 1]) / 2),
        {"A": [["g"], ["1-2*g", "g"]], "b": [0.5, 0.5], "parameters": {"g": QUARTER}},
        dgwave.Method("dirk22", gamma=QUARTER),
        dgwave.Method.parse("A = [1/4 0; 1/2 1/4]; b = [1/2 1/2];"),
    ],
)
def test_each_source_gives_the_same_method(source):
    assert errors(source) == pytest.approx(errors("dirk22:gamma=1/4"), rel=1e-13)


def test_a_file_a_copy_and_a_pickle_keep_the_method(tmp_path):
    method = dgwave.Method("dirk22", gamma="1/3")
    path = tmp_path / "méthode 1.json"
    path.write_text(method.to_json())
    for copy in dgwave.Method(path), dgwave.Method(method), pickle.loads(pickle.dumps(method)):
        assert (copy.name, copy.free_parameter) == (method.name, "gamma")
        assert dgwave.properties(copy).row()["gamma"] == 1 / 3
    assert dgwave.properties(dgwave.Method(method, gamma=0.5)).row()["gamma"] == 0.5
    assert dgwave.properties(method).row()["gamma"] == 1 / 3


def test_a_fixed_method_has_no_free_parameter():
    method = dgwave.Method("rk4")
    assert method.free_parameter is None
    assert r"\begin{array}" in method.to_latex()


@pytest.mark.parametrize("name, order", [("SDIRK23", 3), ("GL3", 6), ("DP5", 5), ("SSP54", 4)])
def test_nodepy_methods_keep_their_entries_and_order(name, order):
    theirs = rk.loadRKM(name)
    ours = dgwave.Method(theirs)
    assert ours.name == theirs.name
    assert dgwave.properties(ours).row()["order"] == order
    for text, entry in zip(np.ravel(json.loads(ours.to_json())["A"]), theirs.A.flat, strict=True):
        if isinstance(entry, float):
            assert float(text) == entry
        else:
            assert sympy.expand(sympy.sympify(text, rational=True) - entry) == 0


@pytest.mark.parametrize("value", [1 / 3, 0.1, 1e-20, 1.25e-10, 2.0])
def test_a_sympy_float_keeps_its_bits(value):
    method = dgwave.Method(([[sympy.Float(value)]], [1]))
    assert float(json.loads(method.to_json())["A"][0][0]) == value


def test_what_is_no_tableau_is_refused():
    with pytest.raises(dgwave.InputError, match="more than one Butcher tableau"):
        dgwave.Method(twostep_runge_kutta_method.loadTSRK("order4"))
    with pytest.raises(TypeError, match="not ndarray"):
        dgwave.Method(np.eye(2))
    for bad in (np.eye(2), [1, 0, 0]), ([[np.nan]], [1]), ([[1j]], [1]), ([], []):
        with pytest.raises(dgwave.InputError):
            dgwave.Method(bad)


def test_keywords_make_a_method_whose_numbers_come_back():
    method = dgwave.Method(A=[["g"], ["1-2*g", "g"]], b=np.array([0.5, 0.5]), g=QUARTER, name="m")
    assert (method.name, method.free_parameter) == ("m", "g")
    assert method.A.tolist() == [[0.25, 0], [0.5, 0.25]]
    assert (method.b.tolist(), method.c.tolist()) == ([0.5, 0.5], [0.25, 0.75])
    with pytest.raises(dgwave.InputError):
        dgwave.Method(A=[[0.5]])


def test_the_arrays_are_those_of_nodepy():
    ours, theirs = dgwave.Method("dopri5"), rk.loadRKM("DP5")
    for name in "A", "b", "c":
        expected = np.array(getattr(theirs, name), float)
        np.testing.assert_allclose(getattr(ours, name), expected, rtol=1e-15, atol=1e-16)
    with pytest.raises(AttributeError, match="no single Butcher tableau"):
        _ = dgwave.Method("exact").A
