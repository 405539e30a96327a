"""solve, converge and verify, as typed."""

import csv
import json
import math
import subprocess
import threading

import pytest


def test_the_summary_of_smooth(dgwave):
    row = dgwave.row("solve --case smooth --cells 320 --ratio 15 --limiter none --summary")
    assert row["l1_error"] == pytest.approx(4.3925e-3, rel=0.01)
    assert (row["steps"], row["retries"]) == (64, 0)
    assert row["conservation_error"] < 1e-12


def test_own_data_moves_at_a_negative_speed(dgwave):
    rows = dgwave.rows(
        "solve --initial exp(-20*x^2) --speed -1 --time 0.5 --method dirk33 --ratio 2 --points 3"
    )
    assert len(rows) == 3 * 320
    for row in rows[:400]:
        assert row["u_exact"] == pytest.approx(math.exp(-20 * (row["x"] + 0.5) ** 2), abs=1e-14)
        assert row["u"] == pytest.approx(row["u_exact"], abs=1e-4)


def test_a_case_file_reads_alike_however_it_was_saved(dgwave, tmp_path):
    text = (dgwave.root / "data" / "cases" / "sod.json").read_text()
    (tmp_path / "tube.json").write_bytes(text.upper().replace("\n", "\r\n").encode("utf-16"))
    expected = dgwave.rows("solve --case sod --cells 20 --ratio 3")
    assert dgwave.rows("solve --case tube.json --cells 20 --ratio 3") == expected


def test_own_riemann_states_need_no_case(dgwave):
    rows = dgwave.rows("solve --left 1,-2,0.4 --right 1,2,0.4 --steps 0 --show waves")
    assert [row["kind"] for row in rows] == ["head", "tail", "contact", "tail", "head"]
    assert rows[0]["speed"] == pytest.approx(-2 - math.sqrt(1.4 * 0.4))


def test_a_blow_up_exits_1_and_spares_the_earlier_file(dgwave, tmp_path):
    (tmp_path / "u.csv").write_text("earlier")
    done = dgwave.run("solve --case step --limiter none --method heun --ratio 3 -o u.csv", status=1)
    assert "blew up in step" in done.stderr and "near x =" in done.stderr
    assert (tmp_path / "u.csv").read_text() == "earlier"
    with open(tmp_path / "u.partial.csv") as saved:
        values = [float(row["u"]) for row in csv.DictReader(saved)]
    assert len(values) == 400 and all(map(math.isfinite, values))


def test_the_printed_limiter_says_that_it_is_unstable(dgwave):
    done = dgwave.run("solve --case step --limiter paper --method dirk43 --summary", status=1)
    assert "--limiter frozen" in done.stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --case smoth", "did you mean 'smooth'"),
        ("solve --case missing.json", "missing.json"),
        ("solve --case sod --method gauss-2", "fully implicit"),
        ("solve --show trubled", "did you mean 'troubled'"),
        ("solve --show waves", "Riemann problem"),
        ("solve --matrix 0,1;-1,0 --initial 0,0", "not hyperbolic"),
        ("converge --cells 10,0", "--cells"),
        ("verify --case sod", "linear"),
    ],
)
def test_refusals(dgwave, line, words):
    assert words in dgwave.refused(line)


def test_the_latex_table_has_a_pair_of_columns_for_each_ratio(dgwave, tmp_path):
    method = {"name": "my_50% & θ-method", "A": [[1]], "b": [1]}
    (tmp_path / "m.json").write_text(json.dumps(method))
    line = "converge --method m.json --cells 40,80 --ratio 1,2"
    rows = dgwave.rows(line)
    dgwave.run(f"{line} -o t.tex")
    assert [row["rate"] is None for row in rows] == [True, False, True, False]
    latex = (tmp_path / "t.tex").read_text()
    assert latex.isascii() and r"my\_50\% \&" in latex and r"\theta" in latex and "$r = 2$" in latex
    (line,) = [line for line in latex.splitlines() if line.startswith("80 &")]
    assert line.count("&") == 4 and f"${rows[3]['rate']:.2f}$" in line


def test_quinpi_takes_its_own_method(dgwave):
    rows = dgwave.rows("converge --case euler-wave --scheme quinpi --cells 80,160")
    assert rows[-1]["rate"] > 2.8


def test_verify_exits_1_on_disagreement(dgwave):
    rows = dgwave.rows("verify --method dirk33")
    assert len(rows) == 33 and all(row["deviation"] < 1e-11 for row in rows)
    assert "disagree" in dgwave.run("verify --method dirk33 --tolerance 1e-20", status=1).stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve --case sod --cells 40 --method dirk22 --method heun", "pressure"),
        ("solve --case step --cells 40 --snapshots 0,1", "t = 1"),
        ("solve --case burgers-step --cells 40 --show steps", "troubled cells"),
        ("solve --case expansion --cells 40 --show troubled", "exact waves"),
        ("converge --cells 160,320", "slope −2"),
        ("verify --cells 16", "dirk22, p = 1"),
        ("verify --case packet --cells 40", "predicted"),
    ],
)
def test_figures_are_drawn(dgwave, tmp_path, line, words):
    dgwave.run(f"{line} --plot figure.svg")
    assert words in (tmp_path / "figure.svg").read_text()


def test_a_variable_of_rounding_noise_has_no_jumps(dgwave):
    line = "solve --case two-speed --matrix '0,2;2,0' --domain 0:1 --cells 16 --show inputs"
    row = dgwave.row(f"{line} --initial 'sin(2*pi*x), sin(9*x)^2+cos(9*x)^2-1'")
    assert row["limiter"] == "none"


def test_a_figure_shows_each_cells_polynomial(dgwave, tmp_path):
    line = "solve --initial sin(4*pi*x) --cells 5 --degree 7 --method dirk33 --ratio 0.5"
    dgwave.run(f"{line} --time 0.2 --snapshots 0,0.1 --plot figure.svg --keep")
    (data,) = [path for path in tmp_path.iterdir() if path.suffix not in (".svg", ".gp")]
    with open(data) as saved:
        points = list(csv.DictReader(saved))
    for time in (0, 0.1, 0.2):
        curve = [point for point in points if point["series"] == f"t = {time}"]
        assert len(curve) > 200
        for x, u in ((float(point["x"]), float(point["y"])) for point in curve):
            assert u == pytest.approx(math.sin(4 * math.pi * (x - time)), abs=3e-3)
    assert sum(point["series"] == "exact" for point in points) > 2049 + 2 * 200


def test_a_linear_system_can_take_the_rusanov_flux(dgwave):
    """A wave at rest then spreads like heat: its variance grows by (speed) h t."""
    line = "solve --matrix 0,0;0,2 --initial exp(-50*x^2),0 --degree 0 --method heun --time 0.5"
    peaks = [
        dgwave.row(f"{line} --cells 801 --summary {flux}")["max"]
        for flux in ("", "--viscosity full")
    ]
    assert peaks == pytest.approx([1, math.sqrt(0.01 / (0.01 + 2 / 801))], rel=1e-3)


@pytest.mark.parametrize("line", ["solve --cells 1e7", "converge --cells 10,1e7"])
def test_a_run_too_large_for_memory_is_refused_with_its_size(dgwave, line):
    done = dgwave.run(f"{line} --case sod --degree 20", status=1)
    assert "sod at degree 20 on 10000000 cells needs about" in done.stderr and done.stdout == ""


def test_a_long_run_is_announced_before_it_starts(dgwave):
    words = [dgwave.program, "solve", "--case", "sod", "--degree", "20", "--cells", "500"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as run:
        deadline = threading.Timer(20, run.kill)
        deadline.start()
        first = run.stderr.readline()
        deadline.cancel()
        run.kill()
    assert "sod at degree 20 on 500 cells will take about" in first
