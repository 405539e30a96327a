"""Tableaux as people write them must give the entries that they meant."""

import json
import math

import pytest

G = (3 + math.sqrt(3)) / 6
CROUZEIX = ([[G, 0], [1 - 2 * G, G]], [0.5, 0.5])
QUARTER = ([[0.25, 0], [0.5, 0.25]], [0.5, 0.5])
HEUN = ([[0, 0], [1, 0]], [0.5, 0.5])
RK4 = (
    [[0, 0, 0, 0], [0.5, 0, 0, 0], [0, 0.5, 0, 0], [0, 0, 1, 0]],
    [1 / 6, 1 / 3, 1 / 3, 1 / 6],
)
RADAU = ([[5 / 12, -1 / 12], [0.75, 0.25]], [0.75, 0.25])
PAIR = (*HEUN, [1, 0])


def entries(dgwave, path, *words):
    """A, b and any embedded weights, evaluated here from the JSON export, and the warnings."""
    done = dgwave.run("method --export json --method", path, *words)
    tableau = json.loads(done.stdout)
    names = {"sqrt": math.sqrt}

    def value(text):
        for implicit in ("2gamma", "2 gamma", "2g"):
            text = text.replace(implicit, "2*" + implicit[1:])
        return eval(text.replace("^", "**").replace("√3", "sqrt(3)").replace("d0", ""), names)

    for name, text in tableau.get("parameters", {}).items():
        names[name] = value(text)
    rows = [*tableau["A"], tableau["b"], *([tableau["embedded"]] if "embedded" in tableau else [])]
    return [value(text) for row in rows for text in row], done.stderr


def flat(tableau):
    return pytest.approx([x for row in (*tableau[0], *tableau[1:]) for x in row], abs=2e-15)


def saved(dgwave, content):
    path = dgwave.folder / "tableau"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


SAVINGS = {
    "as given": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "old mac": lambda text: text.replace("\n", "\r").encode("utf-16-be"),
}


@pytest.mark.parametrize("form", ["json", "tex", "m", "py", "txt", "csv", "tsv"])
def test_every_form_of_one_method(dgwave, form):
    path = dgwave.data / "tableaux" / f"crouzeix.{form}"
    row = dgwave.row("method --method", path)
    assert (row["order"], row["a_stable"], row["l_stable"]) == (3, True, False)
    for save in SAVINGS.values():
        content = save(path.read_text(encoding="utf-8-sig"))
        assert entries(dgwave, saved(dgwave, content)) == (flat(CROUZEIX), "")


FORMS = [
    (QUARTER, '// mine\n{a: [[1/4], ["0,5", "¼"],], \'B\': [[0.5], [5e-1]], “name”: “x”}'),
    (
        QUARTER,
        '{"Parameters": {"a21": "2γ", "γ": 0.25}, "A": [["γ"], ["a21", "γ"]], "b": [0.5,0.5]}',
    ),
    (PAIR, '{"A": [[], [1]], "b": [0.5, 0.5], "bhat": [1, 0]}'),
    (QUARTER, "γ = 1//4\nconst A = Float64[γ 0\n 1 - 2γ γ]\nb = [1//2, 1//2]"),
    (QUARTER, "A = [1 2; ...\n 0 1]' / 4; b = 1/2*[1; 1]; % A = [9]"),
    (QUARTER, "A = [0.25d0, ...\n 0; 0.5d0, 0.25d0];\nb = [.5 .5];"),
    (RADAU, "A = [5/12 -1/12\n 3/4 1/4];\nb = A(end,:);\nc = A*ones(2,1);"),
    (RADAU, "A = np.array([[5, -1],\n [9, 3]], dtype=float) / 12\nb = A[-1]"),
    (RADAU, "A = ((Fraction(5, 12), Fraction(-1, 12)), (3/4, 1/4))\nb = (3/4, 1/4)"),
    (RADAU, "m = Tableau(A=[[5/12, -1/12], [3/4, 1/4]], b=[3/4, 1/4], name='r')"),
    (RADAU, "t = {'A': [[5/12, -1/12], [3/4, 1/4]], 'b': [3/4, 1/4]}"),
    (RADAU, "double A[2][2] = {{5./12, -1./12}, {0.75, 0.25}}; // x\ndouble b[] = {0.75, 0.25};"),
    (RK4, "A = zeros(4);\nA(2,1) = 1/2; A(3,2) = 1/2; A(4,3) = 1;\nb = [1 2 2 1]/6;"),
    (
        RK4,
        "A = np.zeros((4, 4))\nA[1, 0] = A21\nA[2][1] = .5\nA[3, 2] = 1\n"
        "A21 = .5\nb=[1/6,1/3,1/3,1/6]",
    ),
    (
        RK4,
        "0   |\n1/2 | 1/2\n1/2 |      1/2\n1   |           1\n----+---\n    | 1/6  1/3  1/3  1/6",
    ),
    (RK4, "0 |\n1/2 | 1/2\n1/2 | 0 1/2\n1 | 0 0 1\n| 1/6 1/3 1/3 1/6"),
    (RK4, "0\n1/2  1/2\n1/2  0    1/2\n1    0    0    1\n     1/6  1/3  1/3  1/6"),
    (RK4, "0,0,0,0\n0.5,0,0,0\n0,0.5,0,0\n0,0,1,0\n1/6,1/3,1/3,1/6"),
    (RK4, "c,a1,a2,a3,a4\n0\n0.5,0.5\n0.5,,0.5\n1,,,1\nb,1/6,1/3,1/3,1/6\n\nSource: Kutta"),
    (PAIR, "Heun-Euler 2(1)\n0 │\n1 │ 1\n──┼────\n  │ ½ ½\n  │ 1 0\n"),
    (PAIR, "0;0;0\n1;1;0\n;0,5;0,5\n;1;0"),
    (PAIR, "0 0\n1 0\n0.5 0.5\n1 0"),
    (HEUN, "| c | a1 | a2 |\n|---|---|---|\n| 0 | | |\n| 1 | 1 | |\n| | 1/2 | 1/2 |"),
    (QUARTER, "a2,note,a1,c\n0,x 1,0.25,0.25\n0.25,,0.5,0.75\n0.5,,0.5,b"),
    (QUARTER, "0.25;0.25;;first stage\n0.75;0.5;0.25;\n;0.5;0.5;weights"),
    (HEUN, '```json\n{"A": [[0], [1]], "b": [0.5, 0.5]}\n```'),
    (HEUN, ",0,1\n0,0.0,0.0\n1,1.0,0.0\n2,0.5,0.5"),
    (QUARTER, 'sep=,\n"0,25","0,25",\n"0,75","0,5","0,25"\n,"0,5","0,5"'),
    (QUARTER, "gamma;0,25;\ngamma;gamma;\n1-gamma;1-2*gamma;gamma\n;=1/2;=1/2"),
    (QUARTER, "0,25 | 0,25\n0,75 | 0,5  0,25\n     | 0,5  0,5"),
    (QUARTER, "g | g\n1 - g | 1 - 2g   g\n--------\n 1/2  1/2\nwhere g = 1/4 = 0.25."),
    (QUARTER, "A =\n  0.2500  0\n  0.5000  0.2500\n\nb =\n  0.5000\n  0.5000\n"),
    (QUARTER, "Méthode\n0.25\t0.25\n0.75\t0.5\t0.25\n\t0.5\t0.5\n".encode("cp1252")),
    (
        QUARTER,
        r"""\[\arraycolsep=5.0pt\def\arraystretch{1.4} \begin{array}{c|cc}
        \gamma & \gamma & 0 \\[1.5ex] 1-\gamma & 1-2\gamma & \gamma \\ \hline &&\\[-1.8ex]
        & \tfrac12 & 0{,}5 \end{array}\] with $\gamma = \frac{1}{\sqrt{16}}$.""",
    ),
    (
        PAIR,
        r"\begin{tabular}{r|ll} $0$ \\ $1$ & $1$ \\ \hline"
        r" $b$ & .5 & .5 \\ $\hat b$ & 1 & 0 \end{tabular}",
    ),
    (
        RADAU,
        r"""A = \begin{pmatrix} \frac{5}{12} & -\frac1{12} \\ \frac34 & \frac14 \\ \end{pmatrix},
        \quad b^T = \left( \frac34, 2.5\times10^{-1} \right)""",
    ),
]


@pytest.mark.parametrize(("tableau", "content"), FORMS, ids=range(len(FORMS)))
def test_ways_of_writing(dgwave, tableau, content):
    assert entries(dgwave, saved(dgwave, content)) == (flat(tableau), "")


FAULTS = [
    ("", "empty"),
    ("Dear reader,\nthis is prose.", "no tableau found"),
    (b"PK\x03\x04\x00", "workbook"),
    ('{"A": [[1]],\n "b": [1],\n "B": [1]}', ":3: duplicate key"),
    ('{"A": [[0.5]],\n "b": [0,5, 0,5]}', ":2: b has 4 entries"),
    ('{"A": [[1e999]], "b": [1]}', "range of a double"),
    ('{"A": [[NaN]], "b": [1]}', "not a finite number"),
    ('{"A": [["1/0"]], "b": [1]}', "not a finite number"),
    ('{"A": [[1]], "b": [1]} {}', "text follows"),
    ('{"format_version": 2, "A": [[1]], "b": [1]}', "later dgwave"),
    ('{"parameters": {"p": "q", "q": "p"}, "A": [["p"]], "b": [1]}', "in terms of itself"),
    ('{"parameters": {"gamma": 1}, "A": [["gamam"]], "b": [1]}', "did you mean 'gamma'"),
    ('{"A": ' + "[" * 300, "limit of 200"),
    (json.dumps({"A": [[0]] * 65, "b": [1]}), "limit of 64 stages"),
    (" " * 2**20 + "1", "1 MiB"),
    ("A = np.tril([[1, 1], [1, 1]])\nb = [1, 0]", "read, not run"),
    ("A = [[__import__('os').system('true')]]\nb = [1]", ":1:"),
    ("0\n1/2 1/2\n1/2 1/2", "may be c or a part of A"),
    ("#DIV/0!,1\n,1", ":1: in '#DIV/0!'"),
    ("0,0,0\n-1,(1.0),0\n,0.5,0.5", ":2: (1.0) may be a spreadsheet's negative"),
    ("0.5,0.25\n0.5,0.25", "no tableau"),
    ("0 |\n1 | 1/2,1/2 1\n| 1/2 1/2", ":2: row 2 of A has 3 entries"),
    ("0.25,0.25,\n0.75,0.5,0.2S\n,0.5,0.5", "'S' has no value"),
    ("1 | 1\n| 1\nand also\n1/2 | 1/2\n| 1", ":3: this line lies between"),
    (r"\begin{array}{c|c} 1 & \frac12\pm\frac12 \\ & 1 \end{array}", "\\"),
]


@pytest.mark.parametrize(("content", "cause"), FAULTS, ids=range(len(FAULTS)))
def test_faults_are_named(dgwave, content, cause):
    assert cause in dgwave.refused("method --method", saved(dgwave, content))


def test_wrong_c_warns_and_uses_the_row_sums(dgwave):
    found, warning = entries(dgwave, dgwave.data / "tableaux" / "wrong-c.json")
    assert found == flat(QUARTER)
    assert "c2 = 1/2 is not the sum of row 2" in warning


def test_wrong_weights_are_refused(dgwave):
    path = dgwave.data / "tableaux" / "wrong-weights.json"
    assert "sum to 1.1" in dgwave.refused("method --method", path)


def test_triangle_without_its_first_row(dgwave):
    found, warning = entries(dgwave, saved(dgwave, '{"A": [[1]], "b": [0.5, 0.5]}'))
    assert found == flat(HEUN)
    assert "explicit method" in warning


def test_parameters_without_values(dgwave):
    path = saved(dgwave, "γ | γ\nγ+α | α γ\n| 1/2 1/2")
    assert "--gamma or --set gamma=" in dgwave.refused("method --method", path)
    assert "--set alpha=" in dgwave.refused("method --gamma 1/4 --method", path)
    rows = dgwave.rows("method --set α=1/2 --gamma 1/4,1/2 --method", path)
    assert [row["order"] for row in rows] == [2, 1]


def test_stdin(dgwave):
    assert dgwave.row("method --method -", input="A = [1/2]; b = [1]")["order"] == 2
