"""What the figures of other schemes, equations and meshes show, against closed forms."""

import csv

import numpy as np
import pytest
from figure_data import figure, marked, page, texts


def curves(panel, mark="line"):
    return {s["label"]: np.array([s["x"], s["y"]], dtype=float) for s in marked(panel, mark)}


def test_the_textbook_figure_overlays_the_schemes(dgwave):
    line = "modes --method exact --physical --per-dof"
    drawn = figure(dgwave, f"{line} --space central-2 --space upwind-1 --space dg --degree 2")
    dispersion, dissipation = drawn["panels"]
    assert drawn["title"] == "exact in time"
    assert list(curves(dispersion)) == ["central-2", "upwind-1", "dg, p = 2"]
    k, omega = curves(dispersion)["central-2"]
    assert (k[0], k[-1]) == (0, pytest.approx(np.pi)) and omega == pytest.approx(np.sin(k))
    assert curves(dissipation)["upwind-1"][1] == pytest.approx(np.cos(k) - 1)
    (exact,) = marked(dispersion, "reference")
    assert exact["y"] == pytest.approx(k)
    dgwave.run(f"{line} --degree 1:5 --plot f.svg")
    assert {f"p = {p}" for p in range(1, 6)} <= set(texts(dgwave.folder / "f.svg"))


def test_the_exact_lines_follow_diffusion_and_each_wave(dgwave):
    line = "modes --method exact --degree 2 --physical --wavenumber 0:2:5"
    k, decay = curves(figure(dgwave, f"{line} --peclet 8")["panels"][1], "reference")["exact"]
    assert decay == pytest.approx(-(k**2) / 8)
    dgwave.run(f"{line} --law euler --mach 0.25 --keep --plot f.svg")
    with open(dgwave.folder / "f.plot.csv") as points:
        rows = [r for r in csv.DictReader(points) if (r["panel"], r["series"]) == ("1", "exact")]
    assert [float(r["y"]) / 2 for r in rows if r["x"] == "2"] == pytest.approx([-0.6, 0.2, 1])


def test_the_stable_region_with_diffusion(dgwave):
    """Upwind differences with Euler's method are stable up to C (1 + 2/Pe) = 1."""
    line = "cfl --method euler --space upwind-1 --peclet log:0.1:100:7"
    (panel,) = figure(dgwave, line)["panels"]
    ((peclet, limit),) = curves(panel).values()
    assert limit == pytest.approx(1 / (1 + 2 / peclet), rel=1e-6) and panel["x"]["log"]
    floor = panel["y"]["min"]
    assert marked(panel, "area")[0]["y"] == [floor, *limit, floor]


def test_polar_panels_show_the_step_limit_and_the_phase_speed(dgwave):
    scheme = "--space upwind-1 --mesh quad --angle 0:pi/2:7"
    (panel,) = figure(dgwave, f"cfl --method euler {scheme}")["panels"]
    ((angle, limit),) = curves(panel).values()
    c, s = np.cos(angle), np.sin(angle)
    assert panel["polar"] and limit == pytest.approx(1 / (c + s), rel=1e-6)
    speed, damping = figure(dgwave, f"modes --method exact --wavenumber 2 {scheme}")["panels"]
    assert speed["polar"] and speed["x"]["max"] == pytest.approx(np.pi / 2)
    assert marked(speed, "line")[0]["y"] == pytest.approx(
        (c * np.sin(2 * c) + s * np.sin(2 * s)) / 2
    )
    expected = c * (1 - np.cos(2 * c)) + s * (1 - np.cos(2 * s))
    assert marked(damping, "line")[0]["y"] == pytest.approx(expected)


def test_a_map_over_the_plane_of_wave_vectors(dgwave):
    line = "modes --method exact --space central-2 --mesh quad"
    dgwave.run(f"{line} --wavenumber 0:3:61 --angle 0:pi:61 --plot f.svg --keep")
    x, y, z, panel = np.genfromtxt(dgwave.folder / "f.plot.csv", delimiter=",", skip_header=1).T[:4]
    k = np.hypot(x, y)
    inside = (panel == 1) & (k > 0.2) & (k < 3)
    speed = (x * np.sin(x) + y * np.sin(y))[inside] / k[inside] ** 2
    assert inside.sum() > 10000 and z[inside] == pytest.approx(speed, abs=0.03)
    assert np.isnan(z[k > 3.05]).all() and y.min() == 0


@pytest.mark.parametrize("method", ["ader", "ars222 --peclet 20"])
def test_a_step_without_a_region_is_drawn_in_the_unit_circle(dgwave, method):
    (panel,) = figure(dgwave, f"stability --method {method} --degree 1 --ratio 2")["panels"]
    assert not marked(panel, "region") and "|λ| = 1" in curves(panel, "guide")
    assert np.hypot(*curves(panel, "dots")["stable modes"]).max() <= 1 + 1e-9
    assert np.hypot(*curves(panel, "alert")["growing modes"]).min() > 1


@pytest.mark.parametrize(
    "command", ["scan", "scan --reduce", "modes", "stability", "solve --cells 10 --time 0.1"]
)
def test_an_unstable_step_is_named_with_its_limit(dgwave, command):
    line = f"{command} --method rk4 --degree 5"
    dgwave.run(f"{line} --ratio 1 --plot f.svg")
    assert "Unstable: rk4, p = 5, r = 1; the limit is r = 0.81" in texts(dgwave.folder / "f.svg")
    assert figure(dgwave, f"{line} --ratio 0.8")["notes"] == []


def test_sliders_know_every_unstable_setting(dgwave):
    """dirk22 is A-stable from 1/4 on. The result lists only the first of these unstable values."""
    frames = page(dgwave, "scan --gamma 0.1:0.299:200 --ratio 100 --wavenumber 0:pi:5")["frames"]
    assert [bool(frame["figure"]["notes"]) for frame in frames[:140]] == [True] * 140
    assert not any(frame["figure"]["notes"] for frame in frames[151:])


def test_an_unstable_gamma_is_dotted_and_never_the_best(dgwave):
    line = "scan --gamma 0.1,0.15,0.2,0.3,0.4,0.5 --wavenumber 0.1:3:20 --map"
    for panel in figure(dgwave, line)["panels"]:
        assert set(marked(panel, "stipple")[0]["y"]) == {0.1, 0.15, 0.2}
        assert min(marked(panel, "best")[0]["y"]) >= 0.3


def test_a_part_of_a_sweep_has_no_figure(dgwave):
    assert "leave out --part" in dgwave.refused("modes --part 1/2 -o m.csv --plot f.svg")


def test_amplitude_and_phase_against_time(dgwave):
    """Upwind differences have one mode, exp((cos K - 1 - i sin K) t)."""
    line = "resolve --method exact --space upwind-1 --wavenumber 1 --time 0:4:9"
    amplitude, phase = figure(dgwave, line)["panels"]
    ((t, lost),) = curves(amplitude).values()
    assert t[-1] == 4 and lost == pytest.approx(1 - np.exp((np.cos(1) - 1) * t))
    assert marked(phase, "line")[0]["y"] == pytest.approx((np.sin(1) - 1) * t)


def test_resolve_draws_the_direction_that_it_reports(dgwave):
    line = "resolve --method exact --degree 1 --mesh triangle"
    row = dgwave.row(line)
    drawn = [curves(panel) for panel in figure(dgwave, line)["panels"][:2]]
    assert all(list(panel)[0].endswith(f"angle {np.degrees(row['angle']):.4g}°") for panel in drawn)
    errors = [
        np.interp(row["points_per_wavelength"], *next(iter(panel.values()))[:, ::-1])
        for panel in drawn
    ]
    assert max(errors) == pytest.approx(0.01, rel=0.01)


def test_advice_is_drawn_as_each_method_s_least_cost(dgwave):
    line = "advise --method rk4 --method ssprk3 --degree 1,2 --flux 0.5,1 --tolerance 0.1"
    rows = dgwave.rows(line)
    drawn = curves(figure(dgwave, line)["panels"][0], "line-markers")
    assert set(drawn) == {"rk4", "ssprk3"}
    for method, (fluxes, costs) in drawn.items():
        own = [row for row in rows if row["method"] == method]
        assert list(fluxes) == [0.5, 1]
        assert list(costs) == [min(r["cost"] for r in own if r["flux"] == b) for b in fluxes]


def test_under_a_slider_the_stable_region_reaches_the_axis(dgwave):
    for frame in page(dgwave, "cfl --method rk4 --degree 0,2 --peclet 0.1,1,10")["frames"]:
        (panel,) = frame["figure"]["panels"]
        assert marked(panel, "area")[0]["y"][0] == panel["y"]["min"]
