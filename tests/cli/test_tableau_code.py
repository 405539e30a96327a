"""Source code is understood, or refused with its line. It is never half read."""

import csv
import json
from pathlib import Path

import pytest
from test_tableau_files import HEUN, PAIR, QUARTER, RADAU, RK4, entries, flat, saved

FOUND = Path(__file__).parents[1] / "data" / "tableaux" / "found"
SSP3 = ([[0, 0, 0], [1, 0, 0], [0.25, 0.25, 0]], [1 / 6, 1 / 6, 2 / 3])
WILLIAMSON = ([[0, 0, 0], [1 / 3, 0, 0], [-3 / 16, 15 / 16, 0]], [1 / 6, 3 / 10, 8 / 15])
HEUN_M = "A = [0 0; 1 0];\nb = [1/2 1/2];\n"
HEUN_PY = "import numpy as np\nA = np.array([[0, 0], [1, 0]])\nb = np.array([0.5, 0.5])\n"


@pytest.mark.parametrize(
    "case",
    list(csv.DictReader((FOUND / "expected.csv").read_text().splitlines())),
    ids=lambda c: c["file"],
)
def test_forms_of_public_codes(dgwave, case):
    halves = [":part=explicit", ":part=implicit"] if "imex" in case["file"] else []
    for part in ["", *halves]:
        row = dgwave.rows("method --method", f"{FOUND / case['file']}{part}")[0]
        assert (row["stages"], row["order"]) == (int(case["stages"]), int(case["order"]))
        assert (row["kind"] == "IMEX") == bool(halves and not part)


UNDERSTOOD = [
    (QUARTER, "A = [1 0; 2 1];\nA = A/4;\nb = [1 1]/2;"),
    (QUARTER, "g = 1\ng /= 4\nA = [[g], [2*g, g]]\nb = [.5, .5]"),
    (QUARTER, "p, q = 1/4, 1/2\nA = [[p], [q, p]]\nb = [q, q]"),
    (QUARTER, "g = 1/4; G = 1-2*g; A = [g 0; G g]; b = [G G];"),
    (QUARTER, "g = 1/4\nA = [g 0; 2g g]\ng = 1/2\nb = [g, g]"),
    (QUARTER, "#define G 0.25f\ndouble A[2][2] = {{G}, {(double)1/2, G}}, b[2] = {.5L, 5e-1};"),
    (
        QUARTER,
        "import numpy as np\nA = np.zeros((2, 2))\nA[0][0] = A[1][1] = .25\nA[1, 0] = .5\n"
        "b = [.5] * 2",
    ),
    (QUARTER, "T t = {.A = {{.25, 0}, {.5, .25}}, .b = {.5, .5}};"),
    (
        QUARTER,
        "def make(gamma: float = 0, g=0.25):\n    return T(A=[[g, 0], [2*g, g]], b=[.5, .5])",
    ),
    (QUARTER, "T(a_lower=([.5],), a_diagonal=[.25, .25], b_sol=[.5, .5], c=[.75])"),
    (QUARTER, 'A::Matrix{T} = [big"0.25" 0; parse(T, "0.5") T(1)/4]\nb = @SVector [1//2, 1//2]'),
    (
        RADAU,
        "real(dp) :: a(2,2) = reshape([5._dp/12, .75d0, & ! column 1\n"
        " & -1._dp/12, .25d0], [2,2])\nB = (/ .75, .25 /)",
    ),
    (RADAU, "A = RESHAPE((/5./12, -1./12, .75, .25/), (/2,2/), ORDER=(/2,1/))\nb = A(2,:)"),
    (RADAU, "double A[4] = {5./12, -1./12, .75, .25};\ndouble b[2] = {.75, .25};"),
    (RADAU, "M = [5 -1; 9 3]/12;\nw = [3 1]/4;\nnodes = [1/3 1];"),
    (RADAU, "t = Butcher([[5/12, -1/12], [3/4, 1/4]], [3/4, 1/4])"),
    (RADAU, "tableau = [1/3 5/12 -1/12; 1 3/4 1/4; 0 3/4 1/4]"),
    (RADAU, '{"matrix": [["5/12", "-1/12"], ["3/4", "1/4"]], "weights": ["3/4", "1/4"]}'),
    (
        RADAU,
        r"A = \left[\begin{matrix}\frac{5}{12} & - \frac{1}{12}\\"
        r"\frac{3}{4} & \frac{1}{4}\end{matrix}\right]"
        r" \quad b = \left[\begin{matrix}\frac{3}{4}\\\frac{1}{4}\end{matrix}\right]",
    ),
    (
        RADAU,
        r"\left[\begin{matrix}\frac{1}{3} & \frac{5}{12} & - \frac{1}{12}\\"
        r"1 & \frac{3}{4} & \frac{1}{4}\\0 & \frac{3}{4} & 2.5 \cdot 10^{-1}\end{matrix}\right]",
    ),
    (
        PAIR,
        "\\begin{align}\n\\begin{array}{c|cc}\n &  & \\\\\n1 & 1 & \\\\\n\\hline\n"
        " & \\frac{1}{2} & \\frac{1}{2}\\\\\n & 1 & \n\\end{array}\n\\end{align}",
    ),
    (PAIR, "B->A[1][0] = 1;\nB->b[0] = B->b[1] = .5;\nB->d[0] = 2 * B->b[0];\n"),
    (HEUN, HEUN_M + "d = [3 4];\ne = ones(2, 1);\nfor n = 1:9\n  u = u + h*A*u;\nend\neig(A)"),
    (HEUN, HEUN_PY + "print(A)\nsolve(A, b)\nplot(x, c='r', b=3)\nAt = A.T"),
    (HEUN, HEUN_PY + "def step(u):\n    b = f(u)\n    return b"),
    (
        HEUN,
        "double A[2][2] = {0}, b[2];\nvoid init(void)\n{\n    A[1][0] = 1; // 2nd row\n"
        "    b[0] = b[1] = .5;\n}",
    ),
    (HEUN, "Matrix2d A; A << 0, 0, 1, 0;\nstd::array<double, 2> b{0.5, 0.5};"),
    (HEUN, "import LinearAlgebra\nA = zeros(2, 2)\nA[2, 1] = 1\nb = [.5, .5] !weights"),
    (HEUN, "A = np.array([[0 0]\n [1 0]])\nb = np.array([0.5 0.5])"),
    (HEUN, HEUN_M + "for i = 1:2\n  a = A(i,:);\nend"),
    (([[0.5]], [1]), "A = (1/2)[1];\nb = 1;"),
    (PAIR, "t = Tableau(alpha=[1.], beta=[[1.]], c_sol=[.5, .5], c_error=[-.5, .5])"),
    (HEUN, "T(x) = 1\nfunction T(::Heun)\n  T(; a = @SArray([0 0; 1 0]), b = [.5, .5])\nend"),
    (HEUN, "a::SVector{2, T}\nb::SVector{2, T}\na = SVector(0, 1)\nb = SVector(1, 1/2)"),
    (RK4, "A = diag([1/2 1/2 1], -1);\nb = [1 2 2 1]'/6;"),
    (RK4, "b21 = 1/2; b32 = 1/2; b43 = 1; c1 = 1/6; c2 = 1/3; c3 = 1/3; c4 = 1/6"),
    (SSP3, "alpha = [1 0 0; 3/4 1/4 0; 1/3 0 2/3]\nbeta = [1 0 0; 0 1/4 0; 0 0 2/3]"),
    (
        SSP3,
        '{"alpha": [[1], [0.75, 0.25], ["1/3", 0, "2/3"]], "beta": [[1], [0, 0.25], [0, 0, '
        '"2/3"]]}',
    ),
    (WILLIAMSON, "RKA(2:3) = (/ 5./9., 153./128. /)\nRKb(1:3) = (/ 1./3., 15./16., 8./15. /)"),
    (WILLIAMSON, "A2 = -5//9; A3 = -153//128; B1 = 1//3; B2 = 15//16; B3 = 8//15"),
    (WILLIAMSON, '{"A": [0, "-5/9", "-153/128"], "B": ["1/3", "15/16", "8/15"]}'),
]


@pytest.mark.parametrize(("tableau", "content"), UNDERSTOOD, ids=range(len(UNDERSTOOD)))
def test_statements_are_understood(dgwave, tableau, content):
    done = dgwave.run("method --export butcher --method", saved(dgwave, content))
    assert entries(dgwave, saved(dgwave, done.stdout))[0] == flat(tableau)


REFUSED = [
    (HEUN_M + "for i = 1:n\n  A(i,i) = 1/2;\nend", ":4: A is set in a loop"),
    (HEUN_M + "for i = 1:2:3\n  A(i,i) = 1/2;\nend", ":4: A is set in a loop"),
    (HEUN_M + "for i = 1:2\n  A(i,i) = 1/2;\n  break\nend", ":4: A is set in a loop"),
    (HEUN_M + "for i = 1:2\n  if x, A(i,i) = 1/2; end\nend", ":4: A is set in a loop"),
    (HEUN_PY + "A = [row for row in A if any(row)]", ":4: the file is read, not run"),
    ("A = [0 0; 1/2g 0];\nb = [0 1];", ":1: a/bc is ambiguous"),
    (HEUN_M + "if stiff\nA(2,2) = 1;\nend", ":4: A is set in a loop or under a condition"),
    (HEUN_M + "if stiff, b = [0 1]; end", ":3: b is set in a loop"),
    (HEUN_M + "stiff && (A[2, 2] = 1)", ":3: A is set in a loop"),
    (HEUN_M + "A(k,1) = 2;", ":3: A is set at an index that is not known"),
    (HEUN_M + "A(3) = 2;", ":3: a matrix is given one index"),
    (HEUN_M + "A = A*A;", ":3: the file is read, not run"),
    (HEUN_M + "A = inv(A);", ":3: the file is read, not run, so inv("),
    (HEUN_M + "[A, b] = pad(A, b);", ":3: A is one of several results"),
    (HEUN_M + "load newer.mat", ":3: A may be changed"),
    (HEUN_M + "rmul!(A, 2)", ":3: A may be changed"),
    (HEUN_M + "A(2,:) = [1 2 3];", ":3: the values do not fit"),
    (HEUN_PY + "np.fill_diagonal(A, 0.5)", ":4: A may be changed"),
    ("A = np.array([[0, 0], [1, 0]])\nb = A[1]\nA[1, 1] = 1", ":3: b may be changed"),
    (HEUN_M + "eval('A(2,2) = 1')", ":3: A is changed by code in a string"),
    (HEUN_PY + "A.fill(0.5)", ":4: A may be changed"),
    (HEUN_PY + "M = A\nM[1, 1] = 1", ":5: A may be changed through another name"),
    (HEUN_PY + "def stiffen():\n    A[1, 1] = 1", ":5: A is changed by a function"),
    ("g = 1/4\nif x\n  g = 1/2\nend\nA = [g]\nb = [1]", ":3: g is set in a loop"),
    ("#ifdef X\ng = .25;\n#else\ng = .5;\n#endif\nA = {{g}};\nb = {1};", ":4: g is set"),
    ("A = [0 0; 1 0];\nA = [0 0; 2 0];\nb = [1 1]/2;", ":2: A gets a second value"),
    ("A = [0 0; f(1, 2) 0];\nb = [1 1]/2;", ":1: the file is read, not run"),
    ("A = [0 0; 1 0;\nb = [1 1]/2;", ":1: the bracket '[' is never closed"),
    ("A = [0 0 0 0; .5 0 0 0; 0 .5 0 0; 0 0 1 0]", "weights b that go with A are missing"),
    ("a21 = 1/2; a32 = 1/2; b1 = 1/6; b2 = 1/3; b3 = 1/3; b4 = 1/6", "is something missing?"),
    (
        "M = [0 0 0; 1 0 0; .25 .25 0];\nv = [.5 .5 0];\nw = [0 0 1];",
        "weights w or as a matrix with the weights v",
    ),
    ("g1 = [1 2 3];\ndelta = [1 2 3];", "no tableau found among arrays"),
    ("rho = [1, -1]\nsigma = [0, 1]", "no consistent multistep method"),
]


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_what_is_not_understood_is_refused(dgwave, content, cause):
    assert cause in dgwave.refused("method --method", saved(dgwave, content))


SEVERAL = [
    'x = """\n"""\nfunction heun()\n  a = [0 0; 1 0]\n  b = [1 1]/2\nend\ny = """\n"""\n'
    "function radau()\n  a = [5 -1; 9 3]/12\n  b = [3 1]/4\nend",
    "function heun()\n  A = [0 0; 1 0]\n  b = [1 1]/2\nend\nfunction radau()\n  A = [5 -1; "
    "9 3]/12\n  b = A[2, :]\nend",
    "switch m\ncase 'heun'\nA = [0 0; 1 0]; b = [1 1]/2;\ncase 'radau'\nA = [5 -1; 9 3]/12; "
    "b = [3 1]/4;\nend",
    "#if M == 1\nname = 'heun'\nA = [0 0; 1 0]\nb = [1 1]/2\n#else\nA = [5 -1; 9 3]/12\n"
    "b = [3 1]/4\nname = 'radau'\n#endif",
    "heunA = [0 0; 1 0]; heunb = [1 1]/2; radauA = [5 -1; 9 3]/12; radaub = [3 1]/4;",
    "A = [0 0; 1 0]; b = [1 1]/2; bhat = [1 0]; M(A, b, name='Heun')\nA = [5 -1; 9 3]/12; "
    "b = [3 1]/4; M(A, b, name='Radau')",
    "void all(void) {\n  { double A[2][2] = {{0}, {1}}, b[] = {.5, .5}; add(M_HEUN, A, b); }\n"
    "  { double A[2][2] = {{5./12, -1./12}, {.75, .25}}, b[] = {.75, .25}; "
    "add(M_RADAU, A, b); }\n}",
    '{"heun": {"A": [[0], [1]], "b": [0.5, 0.5]}, '
    '"radau": {"A": [["5/12", "-1/12"], [0.75, 0.25]], "b": [0.75, 0.25]}}',
    '[{"name": "heun", "A": [[0], [1]], "b": [0.5, 0.5]}, '
    '{"name": "radau", "A": [["5/12", "-1/12"], [0.75, 0.25]], "b": [0.75, 0.25]}]',
]


@pytest.mark.parametrize("content", SEVERAL, ids=range(len(SEVERAL)))
def test_several_tableaux_are_listed_and_picked(dgwave, content):
    path = saved(dgwave, content)
    listing = dgwave.refused("method --method", path).lower()
    assert "holds 2 tableaux" in listing
    assert "heun" in listing
    assert "radau" in listing
    assert entries(dgwave, f"{path}:name=radau") == (flat(RADAU), "")
    assert "no tableau named 'gauss'" in dgwave.refused("method --method", f"{path}:name=gauss")


def test_a_half_that_is_not_understood_is_not_passed_over(dgwave):
    text = "a_exp = [0 0; 1 0]\na_imp = [0 0; .5 0]\nb = [.5, .5]\n"
    text += "for i in 2:n\n  a_imp[i, i] = .5\nend"
    assert "(not readable)" in dgwave.refused("method --method", saved(dgwave, text))


def test_pairs_and_copies_keep_their_names(dgwave):
    pair = "{0}A = [0 0; 1 1]/2; {0}A_hat = [0 0; 1 0]; {0}b = [1 1]/2\n"
    path = saved(
        dgwave, pair.format("first") + pair.format("second") + "eulerA = [1]; eulerb = [1]"
    )
    assert "from: first, second, euler" in dgwave.refused("method --method", path)
    assert entries(dgwave, f"{path}:name=second:part=explicit")[0] == flat(HEUN)


@pytest.mark.parametrize("change", ["b = [1 0];", "b = weights(2)", "A = other", "b = 'none'"])
def test_a_second_value_makes_a_second_tableau(dgwave, change):
    path = saved(dgwave, HEUN_M + change)
    assert "holds 2 tableaux" in dgwave.refused("method --method", path)
    assert entries(dgwave, f"{path}:name=line1")[0] == flat(HEUN)


@pytest.mark.parametrize(
    ("weights", "expected", "warning"),
    [("bhat = [1 1]", [1, 1], "sum to 2, not to 1"), ("b_error = [-1 1]/2", [1, 0], "sum to 0")],
)
def test_embedded_weights_that_do_not_sum_to_1(dgwave, weights, expected, warning):
    found, said = entries(dgwave, saved(dgwave, HEUN_M + weights))
    assert found == flat((*HEUN, expected))
    assert warning in said


def test_a_parameter_reaches_both_halves_and_derived_entries(dgwave):
    pair = saved(dgwave, "g = 1/4\nAe = [0 0; 2g 0]\nAi = [g 0; 0 g]\nb = [1 1]/2")
    assert entries(dgwave, f"{pair}:g=1/2:part=explicit")[0] == flat(HEUN)
    family = saved(dgwave, "g = 1\nA = [0, 2g - 1 - 2g^2]\nB = [g, 1/(2g)]")
    rows = dgwave.rows("method --gamma 1/2,2/3,1 --method", family)
    assert [row["order"] for row in rows] == [2, 2, 2]


def test_power_of_a_cosine_from_sympy(dgwave):
    midpoint = r"\begin{matrix} 2 \cos^{2}{\left(\frac{\pi}{3} \right)} \\ 1 \end{matrix}"
    assert dgwave.row("method --method", saved(dgwave, midpoint))["order"] == 2


def test_conversions(dgwave):
    form = json.loads(dgwave.run("method --method ssprk3 --export shu-osher").stdout)["shu_osher"]
    assert form["alpha"][1:] == [["1", "0", "0"], ["3/4", "1/4", "0"], ["1/3", "0", "2/3"]]
    assert form["beta"][1:] == [["1", "0", "0"], ["0", "1/4", "0"], ["0", "0", "2/3"]]
    path = saved(dgwave, "A = [0 0 0; 1/3 0 0; -3/16 15/16 0]; b = [1/6 3/10 8/15]")
    form = json.loads(dgwave.run("method --export 2n --method", path).stdout)["low_storage"]
    assert form == {"A": ["0", "-5/9", "-153/128"], "B": ["1/3", "15/16", "8/15"]}
    assert "no 2N form" in dgwave.refused("method --method rk4 --export 2n")
