"""`series` against published values, SymPy, and eigenvectors found by mpmath."""

import json
from math import factorial

import mpmath as mp
import pytest
from sympy import I, Matrix, Rational, Symbol, expand, ones, sympify

C, GAMMA, Z = Symbol("C"), Symbol("gamma"), Symbol("z")


def terms(dgwave, line):
    """{(quantity, power): coefficient}, read by plain sympify from the CSV's own text."""
    lines = dgwave.run(f"series {line}").stdout.splitlines()[1:]
    cells = [text.replace('"', "").split(",") for text in lines]
    return {(name, int(power)): sympify(formula) for name, power, formula, _ in cells}


def summed(found, quantity, k):
    total = sum(c * k**power for (name, power), c in found.items() if name == quantity)
    return sympify(total)


def physical_mode(p, flux, k, l2):
    """e_0 and 1 - beta_0 from the matrix of the weak form."""
    plus, minus = (1 + flux) / 2, (1 - flux) / 2
    symbol = mp.matrix(p + 1)
    for row in range(p + 1):
        for col in range(p + 1):
            volume = 2 if row > col and (row - col) % 2 else 0
            face = plus + minus * (-1) ** col * mp.expj(k)
            symbol[row, col] = (2 * row + 1) * (volume - face + (-1) ** row * face * mp.expj(-k))
    bessel = [mp.sqrt(mp.pi / k) * mp.besselj(n + 0.5, k / 2) for n in range(p + 1)]
    values, vectors = mp.eig(symbol)
    nu = mp.lu_solve(vectors, [(2 * n + 1) * mp.j**n * bessel[n] for n in range(p + 1)])
    weights = [
        sum(abs(nu[m] * vectors[n, m]) ** 2 / (2 * n + 1 if l2 else 1) for n in range(p + 1))
        for m in range(p + 1)
    ]
    first = weights.index(max(weights))
    return values[first], 1 - weights[first] / sum(weights)


@pytest.mark.parametrize("p", range(1, 7))
def test_the_upwind_leading_terms(dgwave, p):
    c = Rational(factorial(p), factorial(2 * p + 1)) ** 2
    assert terms(dgwave, f"--semi-discrete --degree {p} --quantity dissipation,dispersion") == {
        ("dissipation", 2 * p + 2): -c / 2,
        ("dispersion", 2 * p + 3): c * (p + 1) / ((2 * p + 1) * (2 * p + 3)),
    }


def test_known_energies_and_time_errors(dgwave):
    second = terms(dgwave, "--method dirk22")
    assert second["energy", 4] == Rational(1, 144)
    assert expand(second["dispersion", 3] + (GAMMA - GAMMA**2 - Rational(1, 6)) * C**2) == 0
    assert expand(second["lambda", 4] + C / 72 - (3 * GAMMA**2 / 2 - 2 * GAMMA**3) * C**4) == 0
    third = terms(dgwave, "--method dirk43")
    assert third["energy", 6] == Rational(2, 30600)
    assert third["dissipation", 4] == -(C**3) / 48
    assert third["dissipation", 6] == C**5 / 288 - Rational(1, 7200)
    assert third["dispersion", 7] == Rational(1, 42000) - C**6 / 2016


@pytest.mark.parametrize(
    ("p", "flux", "norm"),
    [(0, "1/3", ""), (1, "0", ""), (2, "0", "l2"), (2, "3/10", ""), (3, "0", ""), (3, "1", "l2")]
    + [(4, "1/2", "")],
)
def test_every_term_against_the_eigenvectors(dgwave, p, flux, norm):
    order, k = 2 * p + 9, Rational(1, 10**6)
    line = f"--method dirk22 --gamma 1/3 --courant 2 --degree {p} --flux {flux} --order {order}"
    found = terms(dgwave, f"{line} --digits 120" + (" --norm l2" if norm else ""))
    with mp.workdps(200):
        wavenumber = mp.mpf(10) ** -6
        e, energy = physical_mode(p, mp.mpmathify(Rational(flux)), wavenumber, norm)
        z = 2 * e
        r = (1 + z / 3 - z**2 / 18) / (1 - z / 3) ** 2
        omega = mp.j * mp.log(r) / 2
        wanted = {"dissipation": omega.imag, "dispersion": omega.real - wavenumber}
        for name, value in {**wanted, "lambda": r, "energy": energy}.items():
            miss = abs(mp.mpmathify(summed(found, name, k).evalf(200)) - value)
            assert miss < 10 * wavenumber ** (order + 1), name


def test_agrees_with_modes(dgwave):
    scheme = "--method dirk33 --degree 3 --ratio 15 --flux 1/2"
    found = terms(dgwave, f"{scheme} --gamma default --order 16")
    physical, *spurious = dgwave.rows(f"modes {scheme} --wavenumber 1e-3")
    for name, value in [
        ("dissipation", physical["omega_im"]),
        ("dispersion", physical["dispersion_error"]),
        ("energy", sum(mode["energy"] for mode in spurious)),
    ]:
        assert float(summed(found, name, Rational(1, 1000))) == pytest.approx(value, 1e-9, 0)


def test_quotients_that_cancel_in_the_stability_function(dgwave, tmp_path):
    a, b = [["g", "0"], ["g", "g"]], ["2-1/(2*g)", "1/(2*g)-1"]
    (tmp_path / "m.json").write_text(json.dumps({"parameters": {"g": "2/5"}, "A": a, "b": b}))
    found = terms(dgwave, "--method m.json --degree 4 --order 4")
    a, b = (Matrix(sympify(part)).subs("g", GAMMA) for part in (a, b))
    w = expand(sum(Z ** (k + 1) * (b.T * a**k * ones(2, 1))[0] for k in range(4)))
    wanted = expand(w - w**2 / 2 + w**3 / 3 - w**4 / 4).coeff(Z, 4)
    assert expand(found["dissipation", 4] - wanted * C**3) == 0


def test_a_family_that_is_no_polynomial_needs_a_value(dgwave, tmp_path):
    family = {"parameters": {"g": "2"}, "A": [["1/g"]], "b": ["1"]}
    (tmp_path / "m.json").write_text(json.dumps(family))
    assert "--gamma" in dgwave.refused("series --method m.json")
    assert terms(dgwave, "--method m.json --gamma 4")["lambda", 1] == -I * C


def test_irrational_tableaux_give_the_digits_asked_for(dgwave):
    found = terms(dgwave, "--method dirk33 --gamma default --digits 400")
    assert ("dispersion", 3) not in found
    assert "--gamma default" in dgwave.run("series --method dirk33").stderr
    with mp.workdps(420):
        g = mp.findroot(lambda x: x**3 - 3 * x**2 + 3 * x / 2 - mp.mpf(1) / 6, 0.4358665)
        wanted = g**3 - 3 * g**2 / 2 + g / 2 - mp.mpf(1) / 24
        assert abs(mp.mpmathify(found["dissipation", 4].coeff(C, 3)) - wanted) < mp.mpf(10) ** -400


def test_rounded_entries_keep_their_order(dgwave, tmp_path):
    rounded = {"A": [[0.7886751], [-0.5773503, 0.7886751]], "b": [0.5, 0.5]}
    (tmp_path / "m.json").write_text(json.dumps(rounded))
    assert "rounded" in dgwave.run("series --method m.json").stderr
    first = dgwave.rows("series --method m.json --courant 1")[0]
    assert (first["power"], first["value"]) == (4, pytest.approx(-(3 + 2 * 3**0.5) / 72, 1e-5))


def test_latex_and_the_plot(dgwave, tmp_path):
    latex = dgwave.run("series --method dirk43 --order 4 --format latex").stdout
    assert r"\Omega_0 = -\frac{1}{48} C^{3} K^{4} + O(K^{6})" in latex
    dgwave.run("series --method dirk43 -o s.tex --order 4 --plot s.svg")
    assert (tmp_path / "s.tex").read_text() == latex
    assert "K⁴" in (tmp_path / "s.svg").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--order 101", "--order"),
        ("--quantity energi", "did you mean 'energy'"),
        ("--method dirk43 --gamma 1/2", "no free parameter"),
        ("--ratio 1,2", "one value"),
        ("--courant 0", "above 0"),
        ("--symbol C", "--symbol"),
        ("--ratio 90%", "exact step"),
        ("--space fr:c=pi/100", "as a fraction"),
        ("--method ars222", "IMEX pair"),
        ("--method ader", "ader has none"),
        ("--space fr:c=plus", "as a fraction"),
        ("--space cg --degree 2 --quantity energy", "not cg"),
    ],
)
def test_bad_requests(dgwave, line, words):
    assert words in dgwave.refused(f"series {line}")


SPACES = ["fr:c=1/1000 --degree 3", "sd --degree 2 --flux 0", "sd --degree 3 --flux 0"]
SPACES += ["dgsem --degree 1", "dgsem --degree 4 --flux 5/2 --norm l2", "dg --degree 2 --flux 7"]
SPACES += ["cg --degree 1", "cg --degree 2", "cg --degree 5", "sem --degree 3", "sem --degree 4"]
SPACES += ["central-6", "upwind-5 --flux 2", "compact-10", "tam-webb", "bogey-bailly-11"]


@pytest.mark.parametrize("space", SPACES)
def test_every_space_agrees_with_modes(dgwave, space):
    scheme = f"--method exact --space {space}"
    found = terms(dgwave, f"{scheme} --order 22")
    physical, *spurious = dgwave.rows(f"modes {scheme} --wavenumber 1e-2")
    wanted = {"dissipation": physical["omega_im"], "dispersion": physical["dispersion_error"]}
    if not space.startswith(("cg", "sem")):
        wanted["energy"] = sum(mode["energy"] for mode in spurious)
    for name, value in wanted.items():
        assert float(summed(found, name, Rational(1, 100))) == pytest.approx(value, 1e-8, 0), name


@pytest.mark.parametrize(
    ("space", "power", "coefficient"),
    [("central-6", 7, -140), ("compact-4", 5, -180), ("compact-6", 7, -2100)]
    + [("cg --degree 2", 5, 4320), ("sem --degree 1", 3, -6)],
)
def test_known_leading_dispersion(dgwave, space, power, coefficient):
    found = terms(dgwave, f"--method exact --space {space} --quantity dissipation,dispersion")
    assert next(iter(found.items())) == (("dispersion", power), Rational(1, coefficient))


def test_a_tiny_c_stays_exact(dgwave):
    line = "--method exact --degree 18 --quantity dispersion --order 37 --space fr:c="
    first, second = (terms(dgwave, line + c)["dispersion", 37] for c in ("1e-55", "1e-45"))
    assert first * 10**10 == second


def test_a_users_blocks_give_the_series_of_dg(dgwave, tmp_path):
    """Upwind DG of degree 1 by its values at the Gauss nodes, where entries are irrational."""
    nodes = Matrix([[1, -1 / sympify("sqrt(3)")], [1, 1 / sympify("sqrt(3)")]])
    modal = {"-1": Matrix([[1, 1], [-3, -3]]), "0": Matrix([[-1, -1], [3, -3]])}
    nodal = {offset: expand(nodes * block * nodes.inv()) for offset, block in modal.items()}
    blocks = {offset: [list(map(str, row)) for row in b.tolist()] for offset, b in nodal.items()}
    (tmp_path / "s.json").write_text(json.dumps({"blocks": blocks}))
    line = "--method rk4 --order 12 --quantity dissipation,dispersion,lambda"
    assert terms(dgwave, f"{line} --space s.json") == terms(dgwave, f"{line} --degree 1")
    assert "no series of the energy" in dgwave.run("series --space s.json").stderr


@pytest.mark.parametrize("method", ["ab3", "bdf2", "leapfrog"])
def test_multistep_methods_agree_with_modes(dgwave, method):
    scheme = f"--method {method} --degree 2 --courant 1/20"
    found = terms(dgwave, f"{scheme} --order 14")
    physical = dgwave.rows(f"modes {scheme} --wavenumber 1e-2")[0]
    for name, column in (("dissipation", "omega_im"), ("dispersion", "dispersion_error")):
        value = float(summed(found, name, Rational(1, 100)))
        assert value == pytest.approx(physical[column], 1e-8, 0)


def test_a_multistep_family_keeps_its_symbol(dgwave, tmp_path):
    (tmp_path / "m.json").write_text('{"rho": [-1, 1], "sigma": ["1-gamma", "gamma"]}')
    assert terms(dgwave, "--method m.json --degree 1") == terms(dgwave, "--method theta --degree 1")


@pytest.mark.parametrize(
    ("blocks", "words"),
    [
        ({"-1": 1, "0": -2}, "keep a constant"),
        ({"-2": -0.1666666666666667, "-1": 1, "0": -0.5, "1": -0.3333333333333333}, "rounded"),
    ],
)
def test_stencils_without_a_series(dgwave, tmp_path, blocks, words):
    (tmp_path / "s.json").write_text(json.dumps({"blocks": blocks}))
    assert words in dgwave.refused("series --space s.json")
