"""Figures and tables for print: pdflatex compiles them, and poppler reads back what is where."""

import itertools
import json
import re
import subprocess
import xml.etree.ElementTree as xml

import pytest

NAME = r"θ-method $a_1^2$ 50% & #1 {x} \input{gone} ~<|> a--b"


def tool(dgwave, *words):
    done = subprocess.run(
        words, cwd=dgwave.folder, capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def compile_with(dgwave, body, packages="graphicx,color,booktabs"):
    """The text of the compiled document, without spaces."""
    (dgwave.folder / "doc.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{{packages}}}\parindent0pt\pagestyle{{empty}}"
        f"\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
    log = tool(dgwave, "pdflatex", "-halt-on-error", "-no-shell-escape", "doc.tex")
    assert r"Overfull \hbox" not in log
    assert "Missing character" not in (dgwave.folder / "doc.log").read_text(errors="replace")
    return "".join(tool(dgwave, "pdftotext", "-raw", "doc.pdf", "-").split())


def method_file(dgwave, name):
    (dgwave.folder / "m.json").write_text(json.dumps({"name": name, "A": [[0.5]], "b": [1]}))


@pytest.mark.parametrize(
    "line",
    [
        "cfl --method m.json --method rk4",
        "cfl --method m.json",
        "scan --method m.json --method rk4 --wavenumber 1,2",
        "converge --method m.json --cells 10,20",
    ],
)
def test_a_table_compiles_and_keeps_a_name(dgwave, line):
    method_file(dgwave, NAME)
    dgwave.run(f"{line} -o t.tex")
    text = compile_with(dgwave, r"\input{t}")
    assert all(piece in text for piece in ("θ-method$a", "50%&#1{x}", r"\input{gone}", "a--b"))


def test_a_long_table_keeps_every_row(dgwave):
    line = "modes --wavenumber 0.01:1:60"
    dgwave.run(f"{line} -o t.tex")
    text = compile_with(dgwave, r"\input{t}")
    assert all(f"{row['K']:.6g}{row['mode']:.0f}" in text for row in dgwave.rows(line))


def test_every_character_compiles(dgwave):
    codes = [*range(1, 0x250), *range(0x370, 0x400), *range(0x2010, 0x2090), 0x4E2D, 0x1F30A]
    for n in range(0, len(codes), 100):
        title = " ".join(map(chr, codes[n : n + 100]))
        dgwave.run(f"cfl --method rk4 --size 4.5x3 --plot f{n}.tex --title", title)
    text = compile_with(dgwave, "\n\n".join(rf"\input{{f{n}}}" for n in range(0, len(codes), 100)))
    assert "αβγδ" in text and "[U+4E2D]" in text


def test_a_tex_figure_has_the_fonts_of_its_document(dgwave):
    method_file(dgwave, NAME)
    (dgwave.folder / "figures").mkdir()
    (dgwave.folder / "figures" / "my f.pdf").write_text("earlier")
    dgwave.run("scan --method m.json --size 3.4x2.4 --font 8 --plot", "figures/my f.tex")
    body = r"\sffamily\setbox0\hbox{\input{figures/my f}\unskip}\the\wd0 by \the\ht0\par\box0"
    text = compile_with(dgwave, body, "graphicx")
    width, height = map(float, re.search(r"([\d.]+)ptby([\d.]+)pt", text).groups())
    assert (width / 72.27, height / 72.27) == pytest.approx((3.4, 2.4), abs=1e-3)
    assert "θ-method" in text and "π/2" in text
    fonts = tool(dgwave, "pdffonts", "doc.pdf")
    assert "CMSS8" in fonts and "DejaVu" not in fonts
    assert (dgwave.folder / "figures" / "my f.pdf").read_text() == "earlier"


def test_the_font_is_the_one_asked_for(dgwave):
    dgwave.run("scan --plot f.pdf --font", "DejaVu Serif,8")
    fonts = tool(dgwave, "pdffonts", "f.pdf").splitlines()[2:]
    assert fonts and all("DejaVuSerif" in font and "TrueType" in font for font in fonts)


@pytest.mark.parametrize("size", [(3.4, 2.4), (3.4, 4.5), (7, 2.2)], ids=str)
@pytest.mark.parametrize(
    "line",
    [
        "scan --method dirk22 --method dirk33 --method rk4 --ratio 1 --wavenumber 0:0.01:30",
        "scan --gamma 0.25:0.95:15 --wavenumber 0:pi:30",
        "modes --method dirk33 --wavenumber 0:3*pi:60",
        "resolve --method dirk22 --method dirk33",
        "cfl --method rk4 --method ssprk3 --degree 0:3",
    ],
    ids=lambda line: line[:12],
)
def test_the_words_of_a_figure_stay_on_its_page_and_apart(dgwave, line, size):
    dgwave.run(f"{line} --size {size[0]}x{size[1]} --plot f.pdf")
    page = xml.fromstring(tool(dgwave, "pdftotext", "-bbox", "f.pdf", "-")).find(".//{*}page")
    width, height = float(page.get("width")), float(page.get("height"))
    assert (width, height) == pytest.approx((72 * size[0], 72 * size[1]), abs=1)
    words = [(w.text, *(float(w.get(k)) for k in ("xMin", "yMin", "xMax", "yMax"))) for w in page]
    assert len(words) > 10
    for text, left, top, right, bottom in words:
        assert left >= 0 and top >= 0 and right <= width and bottom <= height, text
    for a, b in itertools.combinations(words, 2):
        across = min(a[3], b[3]) - max(a[1], b[1])
        up = min(a[4], b[4]) - max(a[2], b[2])
        assert min(across, up) < 1, (a, b)
