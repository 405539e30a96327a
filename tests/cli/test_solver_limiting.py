"""Where the limiters act, and what they must leave alone."""

import random

import pytest

TUBES = [
    ("expansion", "dirk22", 400),
    ("expansion", "dirk33", 266),
    ("expansion", "dirk33", 301),
    ("collision", "dirk22", 1000),
    ("collision", "dirk33", 666),
]
NOH = "--left 1,1,1e-6 --right 1,-1,1e-6 --heat-ratio 5/3"
LEBLANC = (
    "--left 1,0,2/30 --right 1e-3,0,2e-10/3 --heat-ratio 5/3 --domain 0:9 --position 3 --time 6"
)


@pytest.mark.parametrize(("case", "method", "cells"), TUBES)
def test_flags_lie_on_the_waves_and_follow_each_shock(dgwave, case, method, cells):
    line = f"solve --case {case} --method {method} --cells {cells} --time 0.9 --show"
    inputs, waves = dgwave.row(f"{line} inputs"), dgwave.rows(f"{line} waves")
    flags, steps = dgwave.rows(f"{line} troubled"), dgwave.rows(f"{line} steps")
    width = inputs["dt"] / inputs["dt_over_h"]

    def is_on(flag, wave):
        """A flag belongs to a stage of the step that ends at its time."""
        reach = 2 * abs(wave["speed"]) * inputs["dt"] + 6 * width
        return abs(flag["x"] - wave["speed"] * flag["t"]) < reach

    assert flags and all(any(is_on(flag, wave) for wave in waves) for flag in flags)
    for shock in (wave for wave in waves if wave["kind"] == "shock"):
        assert len({flag["step"] for flag in flags if is_on(flag, shock)}) == len(steps)


@pytest.mark.parametrize(
    "scheme", ["dirk22", "dirk43 --ratio 1e4", "ssprk3", "dirk33 --scheme quinpi"]
)
def test_no_cell_is_flagged_in_a_constant_state(dgwave, scheme):
    draw = random.Random(scheme).uniform
    gas = f"{10 ** draw(-3, 3)},{draw(-2, 2)},{10 ** draw(-1, 5)}"
    limiter = "" if "quinpi" in scheme else "--limiter frozen"
    for data in (
        f"--initial {draw(-1e6, 1e6)}",
        f"--law burgers --initial {draw(-9, 9)}",
        f"--left {gas} --right {gas}",
        f"--case collision --left {gas} --right {gas}",
        f"--matrix 0,1;3,0 --initial {draw(0, 9)},0",
    ):
        row = dgwave.row(f"solve {data} --method {scheme} {limiter} --cells 37 --steps 9 --summary")
        assert row["troubled_cells"] == 0, data


def test_a_smooth_sound_wave_is_no_shock(dgwave):
    wave = "(1+sin(2*pi*x)/100)"
    line = f"--initial {wave}^5,5*sqrt(1.4)*({wave}-1),{wave}^7 --limiter frozen --viscosity full"
    row = dgwave.row(f"solve --case euler-wave {line} --method dirk33 --ratio 15 --summary")
    assert row["troubled_cells"] == 0


def test_strong_shocks_need_few_retries(dgwave):
    row = dgwave.row("solve --case toro5 --cells 100 --ratio 10 --method dirk33 --summary")
    assert row["retries"] < 0.05 * row["steps"]


@pytest.mark.parametrize(
    "scheme",
    ["dirk33", "dirk22 --bounds", "ssprk3 --cells 100", "dirk33 --scheme quinpi --ratio 5"],
)
def test_a_constant_added_to_the_data_changes_nothing(dgwave, scheme):
    plain, *shifted = (
        dgwave.row(f"solve --case step --initial={shift}+(abs(x)<0.26) --method {scheme} --summary")
        for shift in (0, 1e6, -1e3)
    )
    for shift, row in zip((1e6, -1e3), shifted, strict=True):
        assert row["min"] - shift == pytest.approx(plain["min"], abs=1e-3)
        assert row["max"] - shift == pytest.approx(plain["max"], abs=1e-3)
        assert row["l1_error"] == pytest.approx(plain["l1_error"], rel=0.01)


@pytest.mark.parametrize(
    "data", ["sin(pi*x)", "sin(pi*x+0.3)", "sin(pi*x) --law burgers --time 0.1"]
)
@pytest.mark.parametrize(("method", "order"), [("ssprk3", 3), ("rk4", 4), ("sdirk54", 4)])
def test_bounds_keep_the_order_on_smooth_data(dgwave, data, method, order):
    line = f"converge --initial {data} --bounds --method {method} --ratio 0.5 --cells 80,160"
    assert dgwave.rows(line)[-1]["rate"] > order - 0.15


@pytest.mark.parametrize("method", ["rk4 --ratio 0.9", "ssprk104 --degree 1 --courant 1.1"])
def test_bounds_hold_in_explicit_steps(dgwave, method):
    line = f"solve --case step --cells 80 --bounds --limiter none --method {method} --time 0.5"
    values = [row["u"] for row in dgwave.rows(f"{line} --means --snapshots 0:0.5:11")]
    assert min(values) > -1e-11 and max(values) < 1 + 1e-11


# Behind Noh's shocks the density is (5/3 + 1)/(5/3 - 1) = 4.
@pytest.mark.parametrize("ratio", [3, 15])
@pytest.mark.parametrize(("problem", "error", "most"), [(NOH, 0.1, 4), (LEBLANC, 0.06, 1)])
def test_quinpi_solves_flows_near_a_vacuum(dgwave, problem, error, most, ratio):
    row = dgwave.row(f"solve --scheme quinpi {problem} --cells 200 --ratio {ratio} --summary")
    assert row["min"] > 0 and row["min_pressure"] > 0 and row["conservation_error"] < 1e-12
    assert row["l1_error"] < error and row["max"] == pytest.approx(most, rel=0.03)
