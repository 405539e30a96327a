"""`optimize` against `scan`, `method`, known bounds, and order conditions written out."""

import json
from fractions import Fraction

import pytest

BAND = "--ratio 15 --wavenumber 0.005:0.5:100"
FLAGSHIP = f"--stages 4 --order 3 --require l-stable --degree 2 {BAND}"


def objectives(dgwave, line, weights=(1, 1)):
    rows = dgwave.rows(f"scan --reduce {line}")
    return [weights[0] * row["mean_abs_diss"] + weights[1] * row["mean_disp"] for row in rows]


def residuals(path, order):
    """Butcher's conditions, in exact arithmetic on the digits of the file."""
    saved = json.loads(path.read_text())
    a, b = [[Fraction(x) for x in row] for row in saved["A"]], [Fraction(x) for x in saved["b"]]

    def dot(u, v):
        return sum(x * y for x, y in zip(u, v, strict=False))

    def times_a(v):
        return [dot(row, v) for row in a]

    c = [sum(row) for row in a]
    c2, c3, ac = [x**2 for x in c], [x**3 for x in c], times_a(c)
    trees = [(1, [1] * len(b), 1), (2, c, 2), (3, c2, 3), (3, ac, 6), (4, c3, 4)]
    trees += [(4, [x * y for x, y in zip(c, ac, strict=True)], 8)]
    trees += [(4, times_a(c2), 12), (4, times_a(ac), 24)]
    return [abs(dot(b, phi) - Fraction(1, density)) for n, phi, density in trees if n <= order]


def test_the_edges_of_dirk22(dgwave):
    best = dgwave.row(f"optimize --require l-stable {BAND}")
    assert best["gamma"] == pytest.approx(1 - 0.5**0.5, rel=1e-15)
    assert dgwave.row("method --gamma", repr(best["gamma"]))["l_stable"]
    assert dgwave.row("optimize --order 3")["gamma"] == pytest.approx((3 + 3**0.5) / 6, rel=1e-15)


def test_stability_at_one_step_size(dgwave):
    """dirk22 with gamma = 0.2 is stable up to r = 3.467."""
    line = "optimize --require stable --ratio 3.467 --gamma"
    best = dgwave.row(line, "0.19:0.2001:2")
    assert (best["gamma"], best["a_stable"]) == (pytest.approx(0.2, abs=1.1e-4), False)
    assert "no gamma" in dgwave.refused(line, "0.19,0.1999")


@pytest.mark.parametrize("weights", [(1, 1), (0, 5)])
def test_no_scanned_gamma_is_better(dgwave, weights):
    grids = "--degree 2 --ratio 2,15 --wavenumber 0:3:20"
    best = dgwave.row(f"optimize {grids} --weights {weights[0]},{weights[1]}")
    scanned = objectives(dgwave, f"{grids} --gamma 0.25:3:233", weights)
    means = [(x + y) / 2 for x, y in zip(scanned[::2], scanned[1::2], strict=True)]
    assert best["objective"] <= min(means) * (1 + 1e-9)
    again = objectives(dgwave, f"{grids} --gamma {best['gamma']!r}", weights)
    assert best["objective"] == pytest.approx(sum(again) / 2, rel=1e-12)


def test_a_list_is_chosen_from_for_each_step(dgwave):
    rows = dgwave.rows("optimize --gamma 0.5,0.2,0.3 --ratio 5,15 --each --wavenumber 0.1")
    assert [(row["r"], row["gamma"]) for row in rows] == [(5, 0.3), (15, 0.3)]


@pytest.mark.slow
def test_dirk33_keeps_its_order_where_that_is_best(dgwave):
    best = dgwave.row(f"optimize --method dirk33 {BAND}")
    assert (best["gamma"], best["order"]) == (pytest.approx(0.435866521508459, rel=1e-15), 3)


def test_the_designed_method_beats_dirk43_fifteen_times(dgwave, tmp_path):
    best = dgwave.row(f"optimize {FLAGSHIP} --save new.json")
    designed, built_in, dirk43 = objectives(
        dgwave, f"--method new.json --method wave43 --method dirk43 {BAND}"
    )
    assert dirk43 / designed >= 15 and dirk43 / built_in >= 15
    assert designed == pytest.approx(built_in, rel=1e-3)
    assert best["objective"] == pytest.approx(designed, rel=1e-12)
    for method in ("new.json", "wave43"):
        report = dgwave.row("method --method", method)
        assert (report["order"], report["l_stable"]) == (3, True)
    assert max(residuals(dgwave.root / "data/methods/wave43.json", 3)) == 0
    dgwave.run(f"optimize {FLAGSHIP} --name new --threads 1 --save again.json")
    assert (tmp_path / "again.json").read_text() == (tmp_path / "new.json").read_text()


def test_wave43_in_the_solver(dgwave):
    rows = dgwave.rows("converge --case burgers-sine --time 0.4 --method wave43 --cells 160,320")
    assert 2.8 < rows[-1]["rate"] < 3.3
    line = "solve --case packet --ratio 15 --summary --method wave43 --method dirk43"
    designed, dirk43 = dgwave.rows(line)
    assert dirk43["l1_error"] > 10 * designed["l1_error"]


@pytest.mark.parametrize(
    ("stages", "order", "require", "kind"),
    [(1, 2, "a", "sdirk"), (2, 2, "l", "dirk"), (2, 3, "a", "sdirk"), (3, 4, "a", "sdirk")]
    + [
        pytest.param(*case, marks=pytest.mark.slow)
        for case in [(3, 3, "a", "dirk"), (4, 4, "l", "sdirk")]
    ],
)
def test_designs_are_what_they_claim(dgwave, tmp_path, stages, order, require, kind):
    form = f"--stages {stages} --order {order} --require {require}-stable --kind {kind}"
    best = dgwave.row(f"optimize {form} --wavenumber 0.1:0.5:5 --save new.json")
    assert max(residuals(tmp_path / "new.json", order)) < 1e-55
    report = dgwave.row("method --method new.json")
    assert (report["stages"], report["order"], report[f"{require}_stable"]) == (stages, order, True)
    if (stages, order) == (3, 4):  # Crouzeix's is the only one
        assert best["gamma"] == pytest.approx(1.0685790213016288, rel=1e-14)
    else:
        assert best["c_min"] >= 0 and best["c_max"] <= 1 and best["largest_entry"] <= 1


def test_the_trade_off_marks_the_catalogue(dgwave, tmp_path):
    assert dgwave.row(f"optimize {BAND} --plot t.svg")["gamma"] == 0.25
    assert "dirk43" in (tmp_path / "t.svg").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--stages 2 --order 4", "impossible"),
        ("--stages 3 --order 4 --require l-stable", "needs --stages 4"),
        ("--stages 7 --order 4", "--stages"),
        ("--stages 4", "--order"),
        ("--stages 4 --order 3 --method dirk22", "--method"),
        ("--stages 4 --order 3 --require stable", "--require"),
        ("--save x.json", "--stages"),
        ("--method dirk43", "no free parameter"),
        ("--gamma 0.1:0.2:2", "no gamma from 0.1 to 0.2"),
        ("--weights 0,0", "--weights"),
        ("--wavenumber 0", "K = 0"),
    ],
)
def test_bad_and_impossible_requests(dgwave, tmp_path, line, words):
    assert words in dgwave.refused(f"optimize {line}")
    assert not list(tmp_path.iterdir())
