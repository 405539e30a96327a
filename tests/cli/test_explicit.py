"""`optimize --kind explicit` and `--vary` against published steps, NumPy, `cfl` and the solver."""

import json
from fractions import Fraction

import numpy as np
import pytest
from test_optimize import objectives, residuals

EXPLICIT = "optimize --kind explicit"
# Upwind DG of degree order - 1, from an independent convex program: (order, stages): C.
BEST = {(2, 3): 0.5904, (2, 4): 0.8257, (2, 8): 1.7114, (3, 4): 0.3159, (3, 5): 0.4330}
BEST |= {(3, 8): 0.7852, (4, 5): 0.2201, (4, 6): 0.2861, (4, 8): 0.4212}
QUICK = [(2, 3), (4, 5)]


def amplification(path, z):
    """One step of du/dt = z u in the file's two registers."""
    form = json.loads(path.read_text())["low_storage"]
    u, du = np.ones_like(z), 0
    for keep, add in zip(form["A"], form["B"], strict=True):
        du = float(keep) * du + z * u
        u = u + float(add) * du
    return abs(u)


def as_butcher(path):
    form = json.loads(path.read_text())["low_storage"]
    rows, du = [[]], []
    for keep, add in zip(form["A"], form["B"], strict=True):
        du = [Fraction(keep) * x for x in du] + [1]
        rows.append([x + Fraction(add) * y for x, y in zip([*rows[-1], 0], du, strict=True)])
    rows = [[str(x) for x in row] for row in rows]
    (butcher := path.with_name("butcher.json")).write_text(
        json.dumps({"A": rows[:-1], "b": rows[-1]})
    )
    return butcher


def dg_eigenvalues(degree, k):
    row, column = np.ogrid[: degree + 1, : degree + 1]
    volume = 2.0 * ((column < row) & ((row + column) % 2 == 1))
    upwind = np.exp(-1j * k)[:, None, None]
    return np.linalg.eigvals((2 * row + 1) * (volume - 1 + (-1.0) ** row * upwind)).ravel()


@pytest.mark.parametrize(
    ("order", "stages"),
    [pytest.param(*case, marks=() if case in QUICK else pytest.mark.slow) for case in BEST],
)
def test_the_longest_steps_of_dg(dgwave, tmp_path, order, stages):
    best = dgwave.row(f"{EXPLICIT} --stages {stages} --order {order} --save new.json")
    step = best["courant_max"]
    assert step == pytest.approx(BEST[order, stages], rel=3e-4)
    assert best["low_storage"] and best["internal_amplification"] < 10
    assert best["c_min"] >= 0 and best["c_max"] <= 1
    assert max(residuals(as_butcher(tmp_path / "new.json"), order)) < 1e-14

    random = np.random.default_rng(stages)
    z = step * dg_eigenvalues(order - 1, random.uniform(0, np.pi, 3000))
    for share in (1, random.uniform(0, 1, z.size)):
        assert amplification(tmp_path / "new.json", share * z).max() < 1 + 1e-11

    line = "solve --method new.json --case step --limiter none --cells 100 --time 4 --summary"
    assert dgwave.row(line, "--courant", 0.99 * step)["max"] < 1.5
    assert "blew up" in dgwave.run(line, "--courant", 1.02 * step, status=1).stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "scheme",
    [
        "--space dgsem --degree 7",
        "--space compact-6",
        "--degree 2 --flux 0",
        "--degree 1 --mesh triangle",
        "--degree 1 --mesh quad --law acoustics",
        "--degree 2 --peclet 3 --diffusion br2",
    ],
)
def test_cfl_confirms_the_step_and_the_gain(dgwave, scheme):
    best = dgwave.row(f"{EXPLICIT} --stages 5 --order 2 {scheme} --save new.json")
    own, rival = dgwave.rows(f"cfl --method new.json --method {best['rival']} {scheme}")
    assert own["courant_max"] == pytest.approx(best["courant_max"], rel=1e-9)
    assert not own["weakly_unstable"]
    stages = dgwave.row("method --method", best["rival"])["stages"]
    gain = own["courant_max"] / 5 / (rival["courant_max"] / stages)
    assert best["gain"] == pytest.approx(gain, rel=1e-9)


def test_diffusion_alone_gets_chebyshevs_polynomial(dgwave):
    best = dgwave.row(f"{EXPLICIT} --stages 6 --order 1 --space central-2 --peclet 0")
    assert best["diffusion_max"] == pytest.approx(2 * 6**2 / 4, rel=1e-4)


def test_four_stages_of_order_four_have_no_freedom(dgwave, tmp_path):
    best = dgwave.row(f"{EXPLICIT} --stages 4 --order 4 --save new.json")
    assert best["courant_max"] == pytest.approx(dgwave.row("cfl --method rk4")["courant_max"])
    assert not best["low_storage"] and max(residuals(tmp_path / "new.json", 4)) < 1e-14


def test_a_list_of_eigenvalues_in_three_forms(dgwave, tmp_path):
    values = 250 * dg_eigenvalues(1, np.linspace(-np.pi, np.pi, 401))
    np.save(tmp_path / "e.npy", values)
    np.save(tmp_path / "parts.npy", np.column_stack([values.real, values.imag]))
    np.savetxt(tmp_path / "e.txt", values)
    line = f"{EXPLICIT} --stages 4 --order 2 --save new.json --eigenvalues"
    steps = [dgwave.row(line, name)["courant_max"] for name in ("e.npy", "parts.npy", "e.txt")]
    assert steps == [pytest.approx(BEST[2, 4] / 250, rel=3e-4)] * 3
    assert amplification(tmp_path / "new.json", steps[-1] * values).max() < 1 + 1e-11


def test_the_saved_command_makes_the_same_file_on_any_threads(dgwave, tmp_path):
    (tmp_path / "it's mine.txt").write_text("-1+2i\n-3\n")
    line = f"{EXPLICIT} --stages 5 --order 3 --threads 1 --save new.json --plot new.svg"
    dgwave.run(line, "--eigenvalues", "it's mine.txt")
    first = (tmp_path / "new.json").read_text()
    dgwave.run(json.loads(first)["source"].removeprefix("dgwave") + " --threads 3 --save new.json")
    assert (tmp_path / "new.json").read_text() == first
    assert "outermost modes" in (tmp_path / "new.svg").read_text()


@pytest.mark.parametrize("scheme", ["--degree 1 --ratio 1.2", "--space central-6 --ratio 0.7"])
def test_no_stable_polynomial_has_less_error(dgwave, tmp_path, scheme):
    """Three stages of order 2 leave one coefficient free, so a family holds them all."""
    grids = f"{scheme} --wavenumber 0.1:1.5:15"
    best = dgwave.row(f"{EXPLICIT} --objective error --stages 3 --order 2 {grids} --save new.json")
    family = {"parameters": {"gamma": 0.3}, "A": [[], ["gamma"], [0, "1/2"]], "b": [0, 0, 1]}
    (tmp_path / "family.json").write_text(json.dumps(family))
    along = dgwave.row(f"optimize --method family.json --gamma 0:1:2 {grids}")
    assert best["objective"] == pytest.approx(along["objective"], rel=2e-3)
    assert objectives(dgwave, f"--method new.json {grids}") == [pytest.approx(best["objective"])]
    assert "unstable" not in dgwave.run(f"scan --method new.json {grids}").stderr


def test_the_best_c_is_the_published_one(dgwave, tmp_path):
    best = dgwave.row("optimize --method rk4 --degree 3 --vary c --objective step --plot c.svg")
    assert best["c"] == pytest.approx(3.67e-3, rel=0.01)
    again = dgwave.row(f"cfl --method rk4 --space fr:c={best['c']}")
    assert again["courant_max"] == best["courant_max"]
    assert "best: c" in (tmp_path / "c.svg").read_text()


def test_no_stable_flux_is_better(dgwave):
    grids = "--method ssprk3 --ratio 1.1 --wavenumber 0.1:1:10"
    best = dgwave.row(f"optimize --vary flux --range 0.5,2 {grids}")
    fluxes = np.linspace(0.5, 2, 16)
    listed = "--flux " + ",".join(map(str, fluxes))
    limits = [row["r_max"] for row in dgwave.rows(f"cfl --method ssprk3 {listed}")]
    errors = objectives(dgwave, f"{grids} {listed}")
    stable = [error for error, limit in zip(errors, limits, strict=True) if limit >= 1.1]
    assert 0 < len(stable) < len(errors) and best["objective"] <= min(stable)
    assert dgwave.row(f"cfl --method ssprk3 --flux {best['flux']}")["r_max"] >= 1.1 - 1e-8


def test_an_edge_of_stability_holds_between_the_samples(dgwave):
    best = dgwave.row("optimize --require stable --ratio 3 --gamma 0.15:0.2:2")
    assert 3 <= dgwave.row("cfl --gamma", repr(best["gamma"]))["r_max"] < 3.0001


def test_a_growing_scheme_is_named(dgwave, tmp_path):
    (tmp_path / "downwind.json").write_text('{"blocks": {"0": 1, "1": -1}}')
    assert "unstable" in dgwave.run("optimize --space downwind.json --gamma 0.3,0.5").stderr
    assert "growing" in dgwave.refused(f"{EXPLICIT} --stages 3 --order 2 --space downwind.json")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--kind explicit --stages 17 --order 4", "--stages"),
        ("--kind explicit --stages 3 --order 4", "impossible"),
        ("--kind explicit --stages 3 --order 2 --ratio 1", "--objective error"),
        ("--kind explicit --stages 3 --order 2 --objective error", "--ratio"),
        ("--kind explicit --stages 3 --order 2 --objective error --ratio 2", "up to r = 1.77"),
        ("--kind explicit --stages 3 --order 2 --objective error --ratio 90%", "share"),
        ("--kind explicit --stages 3 --order 2 --space fr:c=plus", "give c"),
        ("--kind explicit --stages 3 --order 2 --peclet 1,2", "one value"),
        ("--kind explicit --stages 3 --order 2 --eigenvalues none.txt", "none.txt"),
        ("--kind explicit --stages 3 --order 2 --eigenvalues none.txt --flux 0", "--flux"),
        ("--stages 3 --order 2 --objective step", "--kind explicit"),
        ("--eigenvalues none.txt", "--stages"),
        ("--vary c --space dgsem", "--space"),
        ("--vary c --range -9,1", "above"),
        ("--vary flux --objective step", "no step limit"),
        ("--vary flux --method rk4 --ratio 9", "unstable"),
        ("--vary flux --each", "--each"),
    ],
)
def test_bad_requests(dgwave, line, words):
    assert words in dgwave.refused(f"optimize {line}")
