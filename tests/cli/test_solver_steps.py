"""A step beyond the stability limit is always named, with that limit."""

import re

import pytest


def limit_in(text):
    return float(re.search(r"unstable at r = [\d.]+: the limit is r = ([\d.]+)", text)[1])


@pytest.mark.parametrize(("method", "ratio"), [("butcher6", 1), ("sspdirk23", 15)])
def test_an_unstable_default_is_kept_and_named(dgwave, method, ratio):
    done = dgwave.run(f"solve --method {method} --summary", status=1)
    limit = limit_in(done.stderr)
    assert f"the step r = {ratio} is unstable, and the limit is r = {limit}" in done.stderr
    done = dgwave.run(f"solve --method {method} --cells 40 --ratio {0.999 * limit} --summary")
    assert "warning" not in done.stderr


# Courant numbers of Cockburn and Shu (2001), truncated to three decimals.
@pytest.mark.parametrize(
    ("line", "degree", "courant"),
    [
        ("solve --method ssprk3 --ratio 1.1 --case step --cells 40", 2, 0.209),
        ("solve --method ssprk3 --ratio 1.3 --case sod --cells 40", 1, 0.409),
        ("solve --method rk4 --courant 0.11 --case burgers-sine --cells 20", 4, 0.100),
        ("converge --method rk4 --ratio 0.5,1.03 --cells 10,20", 3, 0.145),
    ],
)
def test_a_run_that_survives_is_warned_too(dgwave, line, degree, courant):
    warnings = dgwave.run(f"{line} --degree {degree}").stderr
    assert warnings.count("the limit is") == 1
    assert courant <= limit_in(warnings) / (2 * degree + 1) < courant + 0.001


@pytest.mark.parametrize(
    "line",
    [
        "--method heun --cells 20",  # exactly at its limit
        "--method dirk33 --ratio 1e6",
        "--method heun --ratio 5 --time 1e-4",  # the only step is shortened
    ],
)
def test_a_stable_step_is_not_named(dgwave, line):
    assert "warning" not in dgwave.run(f"solve --summary {line}").stderr


def test_the_limit_follows_the_free_parameter(dgwave):
    row = dgwave.row("solve --method dirk22 --gamma 0.2 --ratio 3 --cells 20 --show inputs")
    assert row["r_max"] == pytest.approx(3.467, abs=1e-3)


def test_quinpi_has_the_limit_of_third_order_upwinding(dgwave):
    done = dgwave.run("solve --scheme quinpi --method sspdirk23 --steps 1 --summary")
    limit = dgwave.row("cfl --space upwind-3 --method sspdirk23")["courant_max"]
    assert limit_in(done.stderr) == pytest.approx(limit, rel=1e-3)
