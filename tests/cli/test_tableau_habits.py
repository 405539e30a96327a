"""Habits of real codes: other names for the arrays, more registers, and indirect changes."""

import json

import numpy as np
import pytest
from test_tableau_code import HEUN_M, HEUN_PY, SSP3, WILLIAMSON
from test_tableau_files import HEUN, QUARTER, RADAU, RK4, entries, flat, saved

HEUN_C = "double A[2][2] = {{0, 0}, {1, 0}};\ndouble b[2] = {.5, .5};\n"
HEUN_F = "real :: A(2,2), b(2)\nA = 0\nA(2,1) = 1\nb = (/ .5, .5 /)\n"
KUTTA = ([[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]], [1 / 6, 2 / 3, 1 / 6])
SSP42 = ([[(j < i) / 3 for j in range(4)] for i in range(4)], [1 / 4] * 4)
MIDPOINT = ([[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]], [0, 1, 0])


def read(dgwave, content):
    done = dgwave.run("method --export butcher --method", saved(dgwave, content))
    return entries(dgwave, saved(dgwave, done.stdout))[0]


HABITS = {
    "weights outrank a list of higher order": (
        MIDPOINT,
        "M = [0 0 0; 1/2 0 0; -1 2 0]\nweights = [0, 1, 0]\nother = [1/6, 2/3, 1/6]",
    ),
    "a sign parts entries beside a comma": (
        ([[0, 0, 0], [0.5, 0, 0], [2, -1, 0]], [1 / 6, 2 / 3, 1 / 6]),
        "A = [0, 0, 0; 1/2, 0, 0; 2 -1, 0];\nb = [1/6, 2/3, 1/6];",
    ),
    "a type chosen by a condition": (
        RADAU,
        "if exact\n  n = @(q) sym(q);\nelse\n  n = @(q) double(q);\nend\n"
        "A = [n(5), n(-1); n(9), n(3)]/12;\nb = [n(3), n(1)]/4;",
    ),
    "fehlberg's letters": (
        KUTTA,
        "a2 = 1/2\na3 = 1\nb21 = 1/2\nb31 = -1\nb32 = 2\nc1 = 1/6\nc2 = 2/3\nc3 = 1/6",
    ),
    "any names in a branch": (
        SSP3,
        "case (3)\n  w(2,1) = 1\n  w(3,1) = .25\n  w(3,2) = .25\n  q(1:3) = (/ 1, 1, 4 /)/6",
    ),
    "a branch cut from its block": (
        HEUN,
        "} else if (k == 2) {\n  t->A = (double*) calloc(4, sizeof(double));\n"
        "  memset(t->A, 0, size);\n  t->A[2] = 1;\n  t->b[0] = t->b[1] = .5;\n",
    ),
    "2N with b and c exchanged": (
        WILLIAMSON,
        "a = [0, -5/9, -153/128]\nb = [0, 1/3, 3/4]\nc = [1/3, 15/16, 8/15]",
    ),
    "push_back": (
        ([[0, 0, 0], [1, 0, 0], [0.5, 0.5, 0]], [0.5, 0.5, 0]),
        "a = {{}, {1}, {.5, .5}};\nb = a.back();\nb.push_back(0);",
    ),
    "a class": (RADAU, "class R(Base):\n    A = [[5/12, -1/12], [3/4, 1/4]]\n    b = A[-1]\n"),
    "a drawing for doxygen": (HEUN, "!> 0 |\n!> 1 | 1\n!> --+--------\n!>   | 1/2 1/2\n"),
    "a stated transposition": (([[0, 1], [0, 0]], [0.5, 0.5]), HEUN_M + "A = A';"),
    "3R": (RK4, "a1 = [1/2, 1/2, 1]\na2 = [0, 0, 0]\na3 = [0, 0, 0]\nb = [1, 2, 2, 1]/6"),
    "2R with its last weight apart": (
        ([[0, 0, 0], [8 / 15, 0, 0], [1 / 4, 5 / 12, 0]], [1 / 4, 0, 3 / 4]),
        "a = [8/15, 5/12]\nb = [1/4, 0]\nb_last = 3/4",
    ),
    "2C": (
        ([[0, 0, 0], [8 / 15, 0, 0], [1 / 4, 5 / 12, 0]], [1 / 4, 0, 3 / 4]),
        "A = [8/15 - 1/4, 5/12]\nB = [1/4, 0, 3/4]",
    ),
    "loops in MATLAB": (
        SSP42,
        "s = 4;\nA = zeros(s,s);\nfor i = 2:s\n  for j = 1:i-1\n    A(i,j) = 1/(s-1);\n  end\nend\n"
        "b = ones(1,s)/s;",
    ),
    "loops in Python": (
        SSP42,
        "A = [[0]*4 for _ in range(4)]\nfor i in range(1, 4):\n    for j in range(i):\n"
        "        A[i][j] = 1/3\nb = [1/4 for row in A]",
    ),
    "loops in C": (
        SSP42,
        "double A[4][4] = {0}, b[4];\nfor (int i = 1; i <= 3; ++i) {\n  for (j = 0; j < i; j++)\n"
        "    A[i][j] = 1./3;\n}\nfor (i = 0; i < 4; i++) b[i] = .25;",
    ),
    "loops in Fortran": (
        SSP42,
        "real :: A(4,4)\nA = 0\ndo i = 2, 4\n  A(i,1:i-1) = 1./3\nend do\nb = (/ 1, 1, 1, 1 /)/4.",
    ),
    "a comprehension that converts": (
        RADAU,
        "import numpy\nA = [[5, -1], [9, 3]]\n"
        "A = [[float(x)/12 for x in row] for row in A]\nb = A[1]",
    ),
    "eye and fill": (QUARTER, "A = [0 0; 1/2 0] + eye(2)/4\nb = fill(1/2, 2)"),
    "julia's products": (
        ([[0, 0], [0.25, 0]], [-1, 2]),
        "function t(::X)\n  g = 1/4\n  A = [0 0; g 0]\n  b = [1-1/2g, 1/2g]\nend",
    ),
    "rows apart": (
        KUTTA,
        "const double b21 = .5;\nconst double b3[] = {-1, 2};\n"
        "const double c1 = 1./6, c2 = 2./3, c3 = 1./6;",
    ),
    "full rows apart": (RADAU, "a1 = [5, -1]/12\na2 = [3, 1]/4\nb = [3, 1]/4"),
    "rows in constructors": (
        KUTTA,
        "// k3\nstruct k3_a1 : row<1> {\n  k3_a1() { (*this)[0] = .5; }\n};\n"
        "struct k3_a2 : row<2> {\n  k3_a2() { (*this)[0] = -1; (*this)[1] = 2; }\n};\n"
        "struct k3_b : row<3> {\n  k3_b() { (*this)[0] = (*this)[2] = 1./6;"
        " (*this)[1] = 2./3; }\n};",
    ),
    "a struct filled by position": (
        KUTTA,
        "const Table t{{.5, 1}, {{.5}, {-1, 2}}, {1./6, 2./3, 1./6}, {0, 1, 0},\n"
        "  {{0, 1, -1}, {0, 0, 1}, {0, 0, 0}}};",
    ),
    "a last stage without a weight": (
        ([[*row, 0] for row in (*KUTTA[0], KUTTA[1])], [*KUTTA[1], 0]),
        "const Table t = {{{.5}, {-1, 2}, {1./6, 2./3, 1./6}}, {1./6, 2./3, 1./6}, {0, 1, 0, 0}};",
    ),
    "the weights that the step applies": (
        MIDPOINT,
        "b21 = 1/2\nb31 = -1\nb32 = 2\nc1 = 1/6\nc2 = 2/3\nc3 = 1/6\nd1 = 0\nd2 = 1\nd3 = 0\n"
        "k2 = f(t, u + h*(b21*k1))\nnew = u + h*(d2*k2)",
    ),
    "alphas of 1 left out": (
        SSP3,
        "a20 = 3/4; a21 = 1/4; a30 = 1/3; a32 = 2/3; b10 = 1; b21 = 1/4; b32 = 2/3",
    ),
    "weights as a further row": (QUARTER, "gamma = 1/4\na21 = 1/2\na31 = 1/2\na32 = 1/2"),
    "a type from a call": (
        WILLIAMSON,
        "RT = real(eltype(u))\na = (RT(0), RT(-5//9), RT(-153//128))\nb = (1//3, 15//16, 8//15)",
    ),
    "a butcher array in one list": (
        (*HEUN, [1, 0]),
        "double data[] = {0, 0, 0, 1, 1, 0, 2, .5, .5, 1, 1, 0};",
    ),
    "nodes before A": (KUTTA, "M = [0 0 0 0; 1/2 1/2 0 0; 1 -1 2 0]\nw = [0 1 4 1]/6"),
    "shu-osher triangles": (
        SSP3,
        "alpha = [1, 3/4, 1/4, 1/3, 0, 2/3]\nbeta = [1, 0, 1/4, 0, 0, 2/3]",
    ),
    "2R in scalars": (
        ([[0, 0, 0], [8 / 15, 0, 0], [1 / 4, 5 / 12, 0]], [1 / 4, 0, 3 / 4]),
        "a21 = 8/15; a32 = 5/12; b1 = 1/4; b2 = 0; b3 = 3/4",
    ),
    "the stages of an interpolant": (
        HEUN,
        "import numpy as np\nA = np.zeros((4, 4))\nA[1, 0] = 1\nA[2, :2] = .5\nA[3, 0] = .3\n"
        "B = A[2, :2]",
    ),
    "bounds from shapes": (
        QUARTER,
        "import numpy as np\nA = np.array([[0, 0], [.5, 0]])\nfor i in range(A.shape[0]):\n"
        "    A[i, i] = .25\nb = [.5] * len(A)",
    ),
    "a dictionary for each role": (
        RK4,
        f"a = {{}}\nb = {{}}\na['RK4'] = {RK4[0]}\nb['RK4'] = [1/6, 1/3, 1/3, 1/6]",
    ),
    "an ESDIRK method without its first row": (
        (
            [[0] * 4, [0.25, 0.25, 0, 0], [0.25, 0.5, 0.25, 0], [1 / 6, 2 / 3, 1 / 6, 0]],
            [*KUTTA[1], 0],
        ),
        "A = [[1/4, 1/4], [1/4, 1/2, 1/4], [1/6, 2/3, 1/6, 0]]\nb = [1/6, 2/3, 1/6, 0]",
    ),
    "3S* from the second stage": (
        SSP3,
        "γ1s = (1/4, 2/3)\nγ2s = (3/4, 0)\nγ3s = (0, 1/3)\nδs = (0, 0)\nβ1 = 1\nβs = (1/4, 2/3)",
    ),
}


@pytest.mark.parametrize("name", HABITS)
def test_habits_are_understood(dgwave, name):
    tableau, content = HABITS[name]
    assert read(dgwave, content) == flat(tableau)


@pytest.mark.parametrize("stages", [6, 12])
def test_three_registers_follow_their_recurrence(dgwave, stages):
    """Random coefficients, with the last two betas solved for order 2."""
    random = np.random.default_rng(stages)
    delta, gamma2, gamma3, beta = random.uniform(0.05, 0.3, (4, stages))
    gamma1 = 1 - gamma2 * np.cumsum(delta) - gamma3
    rows = np.zeros((stages + 1, stages))

    def march():
        total = np.zeros(stages)
        for i in range(stages):
            total += delta[i] * rows[i]
            rows[i + 1] = gamma1[i] * rows[i] + gamma2[i] * total + beta[i] * np.eye(stages)[i]
        return np.array([rows[-1].sum() - 1, rows[-1] @ rows[:-1].sum(1) - 0.5])

    for _ in range(60):
        miss, slopes = march(), []
        for k in (-2, -1):
            beta[k] += 1e-6
            slopes.append((march() - miss) / 1e-6)
            beta[k] -= 1e-6
        beta[-2:] -= np.linalg.solve(np.transpose(slopes), miss)
    assert march() == pytest.approx(0, abs=1e-14)
    lists = {"g1": gamma1, "g2": gamma2, "g3": gamma3, "delta": delta, "b": beta}
    text = ""
    for name, values in lists.items():
        names = [f"x{name}_{chr(97 + k)}" for k in range(stages)]
        text += "".join(f"{x} = {value}\n" for x, value in zip(names, values.tolist(), strict=True))
        text += f"rk{name} = [{', '.join(names)}]\n"
    assert read(dgwave, text) == pytest.approx(rows.ravel().tolist(), abs=1e-13)


@pytest.mark.parametrize(
    "content",
    [
        "ex_matrix = [0 0; 1 0]\nex_weights = [1, 1]/2\n"
        "im_matrix = [0 0; 1 1]/2\nim_weights = [1, 1]/2",
        "table_exp = [0 0; 2 0; 1 1]/2\ntable_imp = [0 0; 1 1; 1 1]/2",
    ],
)
def test_pairs_under_other_names(dgwave, content):
    pair = json.loads(dgwave.run("method --export butcher --method", saved(dgwave, content)).stdout)
    assert read(dgwave, json.dumps(pair["explicit"])) == flat(HEUN)
    assert read(dgwave, json.dumps(pair["implicit"])) == flat(([[0, 0], [0.5, 0.5]], HEUN[1]))


def test_an_implicit_half_without_its_empty_first_stage(dgwave):
    text = "A = [1/2]\nb = [1]\nA_hat = [0 0; 1/2 0]\nb_hat = [0 1]"
    done = dgwave.run("method --export butcher --method", saved(dgwave, text))
    assert "an empty first stage is supplied" in done.stderr
    implicit = json.dumps(json.loads(done.stdout)["implicit"])
    assert read(dgwave, implicit) == flat(([[0, 0], [0, 0.5]], [0, 1]))


def test_weights_never_come_from_another_record(dgwave):
    text = "euler = T(m=[[1]], w=[1])\nrule = T(m=[[0, 0], [.5, .5]], w=[.5, .5])"
    expected = flat(([[0, 0], [0.5, 0.5]], HEUN[1]))
    assert entries(dgwave, saved(dgwave, text))[0] == expected


def test_procedures_without_indentation_are_told_apart(dgwave):
    one = "module procedure {}\nreal :: a21 = {}\nassociate (x => y)\nend associate\n"
    one += "real :: b1 = {}, b2 = {}\nend procedure\n"
    path = saved(dgwave, one.format("heun", 1, 0.5, 0.5) + one.format("midpoint", 0.5, 0, 1))
    assert entries(dgwave, f"{path}:name=heun")[0] == flat(HEUN)


CHANGES = {
    HEUN_PY: [
        "for row in A: row *= 2",
        "M = A; M *= 2",
        "M = A.T; M[0, 1] = 2",
        "column = A[:, 0]; column /= 2",
        "A.flat[2] = 2",
        "A.ravel()[2] = 2",
        "A @= A",
        "np.add(A, b, out=A)",
        "_ = np.fill_diagonal(A, 1)",
    ],
    HEUN_C: [
        "++A[1][0];",
        "A[1][0]--;",
        "*A[1] = 2;",
        "double *p = A[1]; p[0] = 2;",
        "double &x = A[1][0]; x = 2;",
        "for (auto &row : A) row[0] *= 2;",
        "int failed = scale(A, 2);",
    ],
    HEUN_F: ["read(5,*) A", "associate (x => A(2,1)); x = 2"],
}


@pytest.mark.parametrize(
    ("start", "change"),
    [pytest.param(start, x, id=x) for start, changes in CHANGES.items() for x in changes],
)
def test_indirect_changes_are_refused(dgwave, start, change):
    line = start.count("\n") + 1
    assert f":{line}: A " in dgwave.refused("method --method", saved(dgwave, start + change))


@pytest.mark.parametrize(
    "use", ["M = A.copy(); M *= 2", "M = 2*A; M[0, 0] = 1", "x = A[1, 0]; x *= 2"]
)
def test_a_change_to_a_copy_is_none(dgwave, use):
    assert read(dgwave, HEUN_PY + use) == flat(HEUN)


@pytest.mark.parametrize(
    "content",
    [
        "a21 = 1\nb1 = 1/2\nb2 = 1/2\na21 = 2/3",
        "a2 = 1/2\nb31 = -1\nb32 = 2\nc1 = 1/2\nc2 = 0\nc3 = 1/2",
        "// by rows\nA[2] = 1;\nb[0] = .5;\nb[1] = .5;",
        "w = [1/2 7; 1 0]",
        "M = T[\n  f(2) 0 0\n  p q 0\n  r s q\n]",
    ],
    ids=[
        "entry set again",
        "row under another name",
        "rows or triangle",
        "column dropped",
        "list taken for a table",
    ],
)
def test_nothing_is_half_read(dgwave, content):
    assert "tableau" in dgwave.refused("method --method", saved(dgwave, content))


def test_cospi(dgwave):
    text = "g = 1/2 + cospi(1//6)/3\nmatrix = T[\n  g 0\n  1-2g g\n]\nweights = T[1, 1]/2"
    assert dgwave.rows("method --method", saved(dgwave, text))[0]["order"] == 3
