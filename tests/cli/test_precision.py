"""Tables that are less precise than they look, and orders that are doubtful."""

import json
from fractions import Fraction

import pytest


@pytest.mark.parametrize(
    ("file", "order", "l_stable", "digits"),
    [
        ("overstated-digits-1.m", 4, False, 9),
        ("padded-digits-1.json", 3, True, 10),
        ("three-decimals-1.txt", 3, False, 3),
        ("gauss6_6.json", 12, False, 6),
    ],
)
def test_the_precision_is_found_and_stated(dgwave, file, order, l_stable, digits):
    path = dgwave.data / "precision" / file
    row = dgwave.row("method --method", path)
    assert (row["order"], row["l_stable"], row["digits"]) == (order, l_stable, digits)
    assert f"{digits} digits" in row["note"]
    assert "warning" not in dgwave.run("method --method", path).stderr


def test_overstated_digits_keep_the_default_degree(dgwave):
    row = dgwave.row("cfl --method", dgwave.data / "precision" / "overstated-digits-1.m")
    assert row["degree"] == 3
    assert row["courant_max"] == pytest.approx(0.2153, abs=1e-4)


def in_decimals(dgwave, name, digits):
    method = json.loads(dgwave.run(f"method --method {name} --export json").stdout)
    *a, b = ([round(eval(entry), digits) for entry in row] for row in [*method["A"], method["b"]])
    return {"A": a, "b": b}


@pytest.mark.parametrize("command", ["method", "cfl", "scan --wavenumber 1"])
def test_every_command_names_a_typo(dgwave, command):
    method = in_decimals(dgwave, "sdirk54", 10)
    method["A"][3][1] = -0.0563676471
    warnings = dgwave.run(command, "--method", "-", input=json.dumps(method)).stderr
    assert warnings.count("it would have order 4 with -0.0503676") == 1
    assert "in row 4, column 2 of A" in warnings


def test_a_wrong_sign_in_an_exact_table_is_located(dgwave):
    text = '{"A": [[], ["1/3"], ["1/3", 1], [1, -1, 1]], "b": ["1/8", "3/8", "3/8", "1/8"]}'
    warnings = dgwave.run("cfl --method -", input=text).stderr
    assert "has order 1; it would have order 4 with -0.3333333333" in warnings


def test_too_few_digits_are_called_undecidable(dgwave):
    text = json.dumps(in_decimals(dgwave, "sdirk54", 3))
    assert "undecidable" in dgwave.row("method --method -", input=text)["note"]
    assert "undecidable" in dgwave.run("cfl --method -", input=text).stderr


def test_a_parameter_near_a_higher_order_is_named(dgwave):
    assert "narrowly misses order 2" in dgwave.run("cfl --method dirk33:gamma=0.4359").stderr
    assert "warning" not in dgwave.run("method --method dirk33:gamma=0.5").stderr


@pytest.mark.parametrize(("share", "short"), [(1e-3, 0), (1e-4, 0), (1e-6, 0), (1e-4, 0.1234)])
def test_a_small_error_constant_is_no_rounding(dgwave, share, short):
    """Weights a little way from those of order 5 to those of order 4, as a designer may want them.

    Two more stages cancel each other, and bring in a short decimal that is meant exactly.
    """
    method = json.loads(dgwave.run("method --method dopri5 --export json").stdout)
    a = [[eval(x) for x in row] for row in method["A"]]
    pairs = zip(method["b"], method["embedded"], strict=True)
    b = [eval(high) + share * (eval(low) - eval(high)) for high, low in pairs]
    text = json.dumps({"A": [*a, a[4], a[4]], "b": [*b, short, -short]})
    assert dgwave.row("method --method -", input=text)["order"] == 4
    assert "narrowly misses order 5" in dgwave.run("cfl --method -", input=text).stderr


@pytest.mark.parametrize(("name", "order"), [("berland64", 4), ("carpenter-kennedy54", 4)])
def test_short_fractions_may_stand_for_other_numbers(dgwave, name, order):
    method = json.loads(dgwave.run(f"method --method {name} --export butcher").stdout)
    *a, b = (
        [str(Fraction(eval(x)).limit_denominator(3000)) for x in row]
        for row in [*method["A"], method["b"]]
    )
    assert dgwave.row("method --method -", input=json.dumps({"A": a, "b": b}))["order"] == order
