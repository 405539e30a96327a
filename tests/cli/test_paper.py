"""dgwave paper: the whole set, made once, and descriptions of one's own."""

import csv
import json
import math
import re
import shlex
import struct
from html.parser import HTMLParser

import numpy as np
import pytest

FIGURES = [f"fig{n:02}" for n in range(1, 17)]
TABLES = [f"table{n:02}" for n in range(1, 8)]


def read(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def curve(folder, name, panel, series):
    rows = read(folder / f"{name}.csv")
    chosen = [r for r in rows if (r["panel"], r["series"]) == (str(panel), series)]
    assert chosen, (name, panel, series)
    return [(float(r["x"]), float(r["y"])) for r in chosen]


def near(points, x):
    return min(points, key=lambda point: abs(point[0] - x))[1]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data + "\n"


def check_files(folder):
    for name in FIGURES:
        assert (folder / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert min(struct.unpack(">II", (folder / f"{name}.png").read_bytes()[16:24])) > 500
    page = Page(folder / "index.html")
    assert "script" not in page.tags and "Not finished" not in page.text
    files = {link for link in page.links if not link.startswith("#")}
    assert files == {path.name for path in folder.iterdir()} - {"index.html"}


def check_analysis(folder):
    # The spectrum of p = 1 reaches -6, and C is 1.5.
    assert min(curve(folder, "fig02", 1, "stable modes"))[0] == pytest.approx(-9)
    assert max(y for _, y in curve(folder, "fig02", 7, "r = 3")) < 1e-14
    assert max(y for _, y in curve(folder, "fig02", 7, "r = 4.5")) > 0.01
    # The paper's phase stays within pi/2 of 0 in a step, and C is 5.
    assert max(abs(y) for _, y in curve(folder, "fig06", 4, "physical mode")) <= math.pi / 10
    wavenumber, energy = curve(folder, "fig06", 3, "spurious mode 1")[1]
    assert energy == pytest.approx(wavenumber**4 / 144, rel=1e-3)


def check_solutions(folder):
    # Backward Euler with Lax-Friedrichs spreads a Gaussian of variance 0.01 by (h^2/dt + dt) t,
    # where h = 0.005 and t = 0.25.
    for label, dt in (("Δt = h", 0.005), ("Δt = h/16", 0.005 / 16)):
        peak = 0.5 * math.sqrt(0.01 / (0.01 + (0.005**2 / dt + dt) / 4))
        assert near(curve(folder, "fig01", 3, label), 0.25) == pytest.approx(peak, rel=2e-3)
    for name, mass in (("fig08", 0.5), ("fig09", 2.4), ("fig10", 1), ("fig11", 0.5)):
        means = curve(folder, name, 7, "dirk43")
        assert len(means) == 400 and sum(y for _, y in means) / 200 == pytest.approx(mass)
    # Left of the contact: an isentrope to p = 0.8619, and a shock to p = 11.80.
    expanded = 0.8619160921 ** (1 / 1.4)
    shocked = 1.5 * (6 * 1.18022445729 + 1) / (1.18022445729 + 6)
    for name, panel, x, density in (("fig13", 1, -0.3, expanded), ("fig14", 5, -0.6, shocked)):
        assert near(curve(folder, name, 4, "dirk33"), x) == pytest.approx(density, rel=0.01)
        assert near(curve(folder, "fig16", panel, "Quinpi"), x) == pytest.approx(density, rel=0.01)
    assert [len(curve(folder, "fig16", panel, "Quinpi")) for panel in (1, 5)] == [800, 2000]


def check_tables(folder):
    # The baselines of test_solver_accuracy.py, at r = 15 on 320 cells.
    baselines = {
        "table01": 2.2655e-3,
        "table02": 4.3925e-3,
        "table04": 1.0606e-4,
        "table05": 8.553e-5,
    }
    for name, order in zip(TABLES, (2, 2, 2, 3, 3, 2, 3), strict=True):
        rows = read(folder / f"{name}.csv")
        for finest in {row["study"]: row for row in rows}.values():
            assert float(finest["rate"]) > order - 0.3, (name, finest)
            assert f"${float(finest['rate']):.2f}$" in (folder / f"{name}.tex").read_text()
        if name in baselines:
            (row,) = [r for r in rows if (r["study"], r["cells"]) == ("r = 15", "320")]
            assert float(row["l1_error"]) == pytest.approx(baselines[name], rel=2e-3)


def physical_share(k):
    """For p = 1, from the weak form and the projected wave."""
    shift, x = np.exp(-1j * k), k / 2
    _, vectors = np.linalg.eig([[shift - 1, shift - 1], [3 - 3 * shift, -3 - 3 * shift]])
    wave = [math.sin(x) / x, 3j * (math.sin(x) / x**2 - math.cos(x) / x)]
    energies = abs(np.linalg.solve(vectors, wave)) ** 2
    return energies.max() / energies.sum()


def check_claims(folder):
    rows = read(folder / "claims.csv")
    assert {row["name"] for row in rows} == {*FIGURES, *TABLES}
    assert all(math.isfinite(float(row["left"]) + float(row["right"])) for row in rows)
    verdicts = {row["claim"]: row["verdict"] for row in rows}
    assert verdicts["With γ = 0.2, dirk22 is stable at r = 3 but not at r = 4.5."] == "holds"
    assert verdicts["The physical mode holds the energy of well-resolved waves."] == "holds"
    assert verdicts["dirk43 is more accurate than dirk33."] == "holds"
    assert verdicts["The energies do not depend on the time integration."] == "holds"
    slow_wave = "the large step is more accurate on the slow wave."
    assert verdicts[f"With the Lax–Friedrichs flux, {slow_wave}"] == "holds"
    refuted = [claim for claim, verdict in verdicts.items() if verdict == "does not hold"]
    assert refuted == ["dirk43 is strong-stability preserving."]
    for row in rows:
        assert (row["verdict"] == "not comparable") == bool(row["rests_on"])
        assert row["rests_on"] or "GMRES" not in row["claim"]
        small = re.findall(r"K ≤ ([\d.]+)\b", row["check"])
        assert not small or (small == ["0.1"] and row["holds_for"])
    (share,) = [row for row in rows if row["check"] == "its least share for K ≤ 0.1, p = 1"]
    edge = float(share["holds_for"].removeprefix("0 ≤ K ≤ "))
    assert physical_share(edge - 0.005) > 0.99 > physical_share(edge + 0.02)


@pytest.mark.slow
def test_the_whole_set(dgwave):
    """One test, so that parallel workers do not each make the set."""
    assert "16 figures and 7 tables" in dgwave.run("paper -o all/of/it").stdout
    folder = dgwave.folder / "all/of/it"
    for check in (check_files, check_analysis, check_solutions, check_tables, check_claims):
        check(folder)

    before = {path: path.read_bytes() for path in folder.iterdir() if path.suffix != ".pdf"}
    assert "selection.html" in dgwave.run("paper --only fig4,table01 --threads 1 -o", folder).stdout
    assert [path.name for path, old in before.items() if path.read_bytes() != old] == []


def test_the_page_shows_commands_that_give_the_figure(dgwave):
    for phase in ("paper", "continuous"):
        dgwave.run(f"paper --only fig04 --phase {phase} -o out")
        text = Page(dgwave.folder / "out/index.html").text
        line = re.search(r"^dgwave (scan --method dirk43 --ratio 15 .*)$", text, re.M).group(1)
        assert shlex.split(line)[-2:] == ["--phase", phase]
        expected = [(row["K"], row["m_disp"]) for row in dgwave.rows(line)]
        drawn = curve(dgwave.folder / "out", "fig04", 4, "dirk43")
        points = [point for point in drawn if not math.isnan(point[0])]
        assert points == expected
        assert (len(drawn) > len(points)) == (phase == "paper")  # the line breaks at its jump


def test_a_released_description_keeps_its_verdicts(dgwave):
    dgwave.run("paper -o out --file", dgwave.root / "tests/compat/version1/figure.json")
    verdicts = [row["verdict"] for row in read(dgwave.folder / "out/claims.csv")]
    assert verdicts == ["holds", "does not hold"]


def test_list(dgwave):
    lines = dgwave.run("paper --list").stdout.splitlines()
    assert [line.split()[0] for line in lines] == FIGURES + TABLES


def test_the_manuals_example(dgwave):
    manual = (dgwave.root / "docs/guides/paper.md").read_text(encoding="utf-8")
    example = re.search(r"```json\n(.*?)```", manual, re.S).group(1)
    (dgwave.folder / "my #1.json").write_bytes(example.replace("\n", "\r\n").encode("utf-8-sig"))
    assert "hold: 1;" in dgwave.run("paper --file 'my #1.json' -o out").stdout
    zoom = curve(dgwave.folder / "out", "my--1", 2, "dirk43")
    assert [zoom[0][0], zoom[-1][0]] == pytest.approx([-0.01, 0.51])


def describe(dgwave, **changes):
    description = {
        "heading": "Mine",
        "run": "scan --wavenumber '1, 3, 2, 6'",
        "x": "K",
        "y": "m_diss",
        "panels": [{"curves": [{}]}],
    }
    (dgwave.folder / "mine.json").write_text(json.dumps(description | changes))
    return "paper --file mine.json -o out"


def test_measures_and_verdicts(dgwave):
    measures = [
        ({"take": "min"}, 1),
        ({"take": "max", "where": {"K": [0, 5]}}, 3),
        ({"take": "mean"}, 3),
        ({"take": "last", "per": "r"}, 0.4),
        ({"take": "variation"}, 7),
        ({"take": "min", "distance_from": 3.25, "at": "K"}, 3),
        ({"where": {"K": 2}, "distance_from": 7}, 5),
    ]
    equal = [{"left": left, "is": "=", "right": right} for left, right in measures]
    mixed = [{"is": relation} for relation in ("<", "<=", "=", ">=", ">")]
    claims = [
        {"checks": equal},
        {"left": 2, "right": 1, "times": 2, "checks": mixed},
        {"left": 2, "right": 1, "within": 0.5, "checks": mixed[:3]},
    ]
    dgwave.run(describe(dgwave, says="So", what="K", column="K", claims=claims))
    rows = read(dgwave.folder / "out/claims.csv")
    assert [float(row["left"]) for row in rows[:7]] == [value for _, value in measures]
    assert [row["passes"] for row in rows[7:12]] == ["false", "true", "true", "true", "false"]
    verdicts = ["holds"] * 7 + ["holds in part"] * 5 + ["does not hold"] * 3
    assert [row["verdict"] for row in rows] == verdicts


def test_a_claim_that_rests_on_our_choice_is_not_comparable(dgwave):
    claims = [{"checks": [{"left": 1, "right": right}]} for right in (0, 2)]
    line = describe(dgwave, says="So", what="K", rests_on="our flux", claims=claims, **{"is": "<"})
    assert "not: 0. Not comparable: 2." in dgwave.run(line).stdout
    assert [row["passes"] for row in read(dgwave.folder / "out/claims.csv")] == ["false", "true"]
    assert "It rests on our flux." in Page(dgwave.folder / "out/index.html").text


def test_a_check_shows_the_range_in_which_it_passes(dgwave):
    near_five = {"left": {"distance_from": 5}, "is": "<"}
    checks = [
        near_five | {"right": 2.5},
        near_five | {"right": 2.5, "is": ">"},
        near_five | {"right": {}},
        near_five | {"right": 0},
    ]
    claim = {"column": "K", "where": {"K": 1}, "range_over": "K", "checks": checks}
    settings = {"run": "scan --wavenumber 1:9:9", "says": "So", "what": "K", "claims": [claim]}
    dgwave.run(describe(dgwave, **settings))
    ranges = [row["holds_for"] for row in read(dgwave.folder / "out/claims.csv")]
    assert ranges == ["3 ≤ K ≤ 7", "1 ≤ K ≤ 2; 8 ≤ K ≤ 9", "3 ≤ K ≤ 9", "no K"]
    checks[2]["right"] = {"run": "scan --wavenumber 1:9:5"}
    assert "different values of K" in dgwave.refused(describe(dgwave, **settings))


def test_later_settings_give_way_to_an_older_descriptions_names(dgwave):
    checks = [{"what": "$range_over", "left": 1, "is": "<", "right": 2}]
    claims = [{"says": "$rests_on", "checks": checks}]
    dgwave.run(describe(dgwave, rests_on="So", range_over="all", claims=claims))
    (row,) = read(dgwave.folder / "out/claims.csv")
    assert (row["claim"], row["check"], row["verdict"]) == ("So", "all", "holds")


def test_text_stays_text(dgwave):
    text = '<script>"a" & 100%s_b</script>'
    run = "converge --cells 10,20"
    dgwave.run(
        describe(dgwave, heading=text, caption="$$5", run=run, panels=None, table=[{"label": text}])
    )
    page = Page(dgwave.folder / "out/index.html")
    assert "script" not in page.tags and page.text.count(text) == 2 and "$5" in page.text
    assert r"\& 100\%s\_b" in (dgwave.folder / "out/mine.tex").read_text()


def test_warnings_reach_the_page(dgwave):
    line = describe(dgwave, run="method --gamma 0.2499", x="gamma", y="order")
    assert "1 of the 1 runs gave warnings" in dgwave.run(line).stderr
    assert "narrowly misses" in Page(dgwave.folder / "out/index.html").text


def test_a_failed_run_spares_the_other_figures(dgwave):
    line = describe(dgwave, run="solve --method heun --ratio 30", x="x", y="u")
    assert "mine.json: dgwave solve" in dgwave.run(f"{line} --only table01", status=1).stderr
    assert "Not finished" in Page(dgwave.folder / "out/index.html").text
    assert len(read(dgwave.folder / "out/table01.csv")) == 25


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"x_lable": "K"}, "did you mean 'x_label'"),
        ({"heading": None}, "heading: this setting is missing"),
        ({"heading": "$nobody"}, "$nobody is not defined"),
        ({"heading": "$a", "a": "$b", "b": "$a"}, "in a circle"),
        ({"panels": "$loop", "loop": [{"panels": "$loop"}]}, "nested 200 deep"),
        ({"panels": []}, "at least one entry"),
        ({"panels": None}, 'either "panels" or "table"'),
        ({"x_range": [1, 0]}, "panels: number 1: x_range: expected [low, high]"),
        ({"mark": "lines"}, "expected one of line"),
        ({"mark": "map"}, 'needs "z" on a grid'),
        ({"style": 1e300}, "style: expected a whole number"),
        ({"y": "m_dis"}, "no column of numbers 'm_dis'"),
        ({"where": {"k": 1}}, "no column of numbers 'k'"),
        ({"run": "paper -o out"}, "a run starts with scan"),
        ({"run": "scan -o file.csv"}, "--output has no place"),
        ({"run": "scan --degree 1,2"}, "one method and degree"),
        ({"run": "scan --method 'dirk22"}, "quote is not closed"),
        ({"run": "solve --cells 10 --show all"}, "no such thing to show"),
        ({"format_version": 2}, "reads up to 1"),
    ],
)
def test_faulty_descriptions(dgwave, changes, cause):
    message = dgwave.refused(describe(dgwave, **changes))
    assert "mine.json" in message and cause in message


def test_faulty_requests(dgwave):
    assert "name a folder" in dgwave.refused("paper")
    assert "did you mean 'fig03'" in dgwave.refused("paper --only fog03 -o out")
    assert "--phase" in dgwave.refused("paper --phase folded -o out")
    assert "--threads" in dgwave.refused("paper --threads 0 -o out")
    assert "cannot read" in dgwave.refused("paper --file absent.json -o out")
    for text, cause in (('{\n"x": 1,\n]', "line 3"), ('{"x": 1, "x": 2}', "given twice")):
        (dgwave.folder / "bad.json").write_text(text)
        assert cause in dgwave.refused("paper --file bad.json -o out")
    assert not (dgwave.folder / "out").exists()
    assert "bad.json" in dgwave.run("paper -o bad.json", status=1).stderr
