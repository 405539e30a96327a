import json
import subprocess
import xml.etree.ElementTree as xml

import pytest

AWKWARD = [
    "`touch pwned` \"a\" 'b' ''c",
    "<b>x_1^2</b> & {/Bold y} @z $w",
    "| touch pwned; # \\n \\",
    "=1+1",
    "-2,3",
]


def texts(path):
    nodes = xml.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(node.itertext()).strip() for node in nodes]


def method_file(dgwave, name):
    (dgwave.folder / "m.json").write_text(json.dumps({"name": name, "A": [[0.5]], "b": [1]}))


@pytest.mark.parametrize("text", AWKWARD)
def test_names_and_titles_stay_text(dgwave, text):
    method_file(dgwave, text)
    rows = dgwave.rows("scan --method m.json --method rk4 --plot f.svg --keep --title", text)
    assert rows[0]["method"] == ("'" + text if text[0] in "=-" else text)
    shown = texts(dgwave.folder / "f.svg")
    assert text in shown and f"{text}, p = 1, r = 15" in shown
    assert {f.name for f in dgwave.folder.iterdir()} == {"m.json", "f.svg", "f.gp", "f.plot.csv"}


@pytest.mark.parametrize("stem", ["<touch pwned", "|touch pwned", "`touch pwned`", 'it\'s "so"'])
def test_the_kept_script_draws_the_same_figure(dgwave, stem):
    dgwave.run("modes --keep --plot", f"{stem}.svg")
    figure = dgwave.folder / f"{stem}.svg"
    first = figure.read_text()
    figure.unlink()
    subprocess.run(["gnuplot", f"./{stem}.gp"], cwd=dgwave.folder, check=True)
    assert figure.read_text() == first
    assert not (dgwave.folder / "pwned").exists()


@pytest.mark.parametrize(
    "line, wanted",
    [
        ("scan --gamma 0.25,0.5", {"dirk22, p = 1, r = 15", "γ = 0.5", "exact", "π/2"}),
        ("scan --gamma 0.25:0.95:20", {"best γ", "worst γ"}),
        ("scan --ratio 1,2,50 --map --wavenumber log:0.01:3:9 --log xy", {"best r"}),
        ("scan --reduce --gamma 0.25:1:9 --ratio 1:9:9", {"best γ"}),
        ("scan --reduce --gamma 0.25:1:9", {"dirk22, p = 1, r = 15"}),
        ("scan --wavenumber 1", {"exact"}),
        ("scan --method gauss-2 --flux 0 --log y", {"gauss-2, p = 3, flux 0, r = 15"}),
        ("modes --log xy", {"mode 0 (physical)", "mode 1"}),
        ("stability --gamma 0.2 --ratio 4.5", {"|R(z)| > 1", "stable modes", "growing modes"}),
        ("resolve", {"tolerance", "points per wavelength"}),
    ],
)
def test_figures_carry_their_labels(dgwave, line, wanted):
    dgwave.run(f"{line} --plot f.svg")
    assert wanted <= set(texts(dgwave.folder / "f.svg"))


def test_each_format_is_what_its_name_says(dgwave):
    for name, start in (("f.png", b"\x89PNG"), ("f.pdf", b"%PDF")):
        dgwave.run(f"scan --plot {name}")
        assert (dgwave.folder / name).read_bytes().startswith(start)
    assert "M_disp against K" in dgwave.run("scan --plot -").stdout


def test_without_gnuplot_the_data_is_still_written(dgwave):
    done = dgwave.run("scan -o d.csv --plot f.png", status=1, env={"PATH": str(dgwave.folder)})
    assert "apt-get install gnuplot" in done.stderr
    assert (dgwave.folder / "d.csv").read_text() == dgwave.run("scan").stdout
    subprocess.run(["gnuplot", "f.gp"], cwd=dgwave.folder, check=True)
    assert (dgwave.folder / "f.png").read_bytes().startswith(b"\x89PNG")
