"""The report of `method` on IMEX pairs, multistep methods, `exact` and `ader`."""

import json
import math
import shutil

import numpy as np
import pytest


def report(dgwave, method):
    return dgwave.row("method --method -", input=json.dumps(method))


def multistep(rho, sigma):
    return {"rho": list(rho), "sigma": list(sigma)}


def test_a_pair_has_its_halves_and_its_coupled_order(dgwave):
    row = dgwave.row("method --method pareschi-russo332")
    assert (row["kind"], row["stages"], row["implicit_kind"]) == ("IMEX", 3, "DIRK")
    assert (row["order"], row["explicit_order"], row["implicit_order"]) == (2, 2, 2)
    assert (row["ssp"], row["l_stable"], row["stiffly_accurate"]) == (2, True, True)
    assert dgwave.row("method --method ark548")["embedded_order"] == 4


def test_good_halves_need_not_make_a_good_pair(dgwave):
    midpoint = {"A": [[], ["1/2"]], "b": [0, 1]}
    trapezoidal = {"A": [[0], ["1/2", "1/2"]], "b": ["1/2", "1/2"]}
    row = report(dgwave, {"explicit": midpoint, "implicit": trapezoidal})
    assert (row["order"], row["explicit_order"], row["implicit_order"]) == (1, 2, 2)
    assert (row["failed_condition"], row["residual"]) == ("bE.cI = 1/2", 0.5)


def local_error(pair, step):
    """Of one step of u' = Eu + Iu, with matrices that do not commute."""
    rng = np.random.default_rng(4)
    terms = rng.normal(size=(2, 3, 3)) * step
    halves = [pair["explicit"], pair["implicit"]]
    a, b = ([np.vectorize(eval, otypes=[float])(half[key]) for half in halves] for key in "Ab")
    stages = len(b[0])
    system = np.eye(3 * stages) - sum(map(np.kron, a, terms))
    inner = np.linalg.solve(system, np.tile(np.eye(3), (stages, 1)))
    result = np.eye(3) + sum(map(np.kron, b, terms)) @ inner
    exact = sum(np.linalg.matrix_power(terms.sum(0), k) / math.factorial(k) for k in range(20))
    return np.linalg.norm(result - exact)


@pytest.mark.parametrize("name", ["ars111", "ars443", "pareschi-russo322", "ark436", "ark548"])
def test_the_coupled_order_is_the_measured_one(dgwave, name):
    pair = json.loads(dgwave.run(f"method --method {name} --export json").stdout)
    rate = math.log2(local_error(pair, 0.02) / local_error(pair, 0.01))
    assert rate - 1 == pytest.approx(dgwave.row("method --method", name)["order"], abs=0.2)


@pytest.mark.parametrize(
    ("name", "column", "value", "tolerance"),
    [
        ("bdf2", "alpha_degrees", 90, 0),
        ("bdf3", "alpha_degrees", 86.03, 0.005),
        ("bdf4", "alpha_degrees", 73.35, 0.005),
        ("bdf5", "alpha_degrees", 51.84, 0.005),
        ("bdf6", "alpha_degrees", 17.84, 0.005),
        ("bdf4", "error_norm", 1 / 5, 1e-14),
        ("ab2", "error_norm", 5 / 12, 1e-14),
        ("ab2", "imaginary_limit", 0, 0),
        ("ab3", "real_limit", 6 / 11, 1e-14),
        ("ab3", "imaginary_limit", 12 / (5 * math.sqrt(11)), 1e-14),
        ("ab4", "real_limit", 0.3, 1e-14),
        ("leapfrog", "imaginary_limit", 1, 1e-14),
        ("leapfrog", "real_limit", 0, 0),
    ],
)
def test_known_multistep_values(dgwave, name, column, value, tolerance):
    row = dgwave.row("method --method", name)
    assert (row["kind"], row["zero_stable"]) == ("multistep", True)
    assert row[column] == pytest.approx(value, abs=tolerance)


def test_a_one_step_method_agrees_with_its_tableau(dgwave):
    for theta in (0.25, 0.5, 0.75, 1):
        row = report(dgwave, multistep([-1, 1], [1 - theta, theta]))
        tableau = dgwave.row(f"method --method theta:theta={theta}")
        for column in ("order", "a_stable", "l_stable", "real_limit", "imaginary_limit", "ssp"):
            assert row[column] == pytest.approx(tableau[column]), (theta, column)


@pytest.mark.parametrize(
    ("rho", "sigma", "order", "zero_stable"),
    [
        ([-5, 4, 1], [2, 4, 0], 3, False),  # Dahlquist's example, with a root at -5
        ([-1, -1, 1, 1], [0, 0, 4, 0], 1, False),  # a double root at -1
        ([-1, 0, 1], ["1/3", "4/3", "1/3"], 4, True),  # Milne-Simpson
    ],
)
def test_zero_stability(dgwave, rho, sigma, order, zero_stable):
    method = multistep(rho, sigma)
    row = report(dgwave, method)
    assert (row["order"], row["zero_stable"]) == (order, zero_stable)
    warnings = dgwave.run("method --method -", input=json.dumps(method)).stderr
    assert ("not zero-stable" in warnings) != zero_stable


def test_unused_steps_change_nothing(dgwave):
    method = multistep([0] * 40 + [-1, 1], [0] * 41 + [1])
    row = report(dgwave, method)
    assert (row["steps"], row["order"], row["l_stable"], row["error_norm"]) == (41, 1, True, 0.5)


def test_random_multistep_methods_agree_with_their_roots(dgwave):
    rng = np.random.default_rng(8)
    angles = []
    for trial in range(30):
        rho = np.poly([1, *rng.uniform(-0.6, 0.6, 2)])
        pole = rng.uniform(0, 1.2) * np.exp(1j * rng.uniform(0, np.pi))
        sigma = np.poly(
            [pole, pole.conjugate(), rng.uniform(-0.9, 0.9)][: 2 + (trial % 3 > 0)]
        ).real
        sigma *= np.polyval(np.polyder(rho), 1) / sigma.sum()
        row = report(dgwave, multistep(rho[::-1], sigma[::-1]))

        def growth(points, rho=rho, sigma=sigma):
            return max(abs(np.roots(np.polysub(rho, z * sigma))).max() for z in points)

        for limit, axis in ((row["real_limit"], -1), (row["imaginary_limit"], 1j)):
            assert growth(axis * min(limit, 1e3) * np.linspace(0, 1, 30)) < 1 + 1e-9
            assert math.isinf(limit) or growth([axis * (limit * 1.001 + 0.01)]) > 1
        alpha = row["alpha_degrees"]
        if 0 < alpha < 89:
            ray = -np.geomspace(1e-2, 1e2, 200)
            assert growth(ray * np.exp(1j * np.radians(alpha))) < 1 + 1e-9
            assert growth(ray * np.exp(1j * np.radians(alpha + 1))) > 1
            angles.append(alpha)
    assert len(angles) >= 5


def test_kinds_share_one_table(dgwave):
    names = ("rk4", "ars222", "bdf2", "exact", "ader")
    rows = dgwave.rows("method", *(f"--method={name}" for name in names))
    assert [row["kind"] for row in rows] == ["explicit", "IMEX", "multistep", "exact", "ader"]
    assert [row["order"] for row in rows] == [4, 2, 2, math.inf, None]
    assert [row["a_stable"] for row in rows] == [False, True, True, True, False]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--method ader --plot x.svg", "no stability region"),
        ("--method bdf2 --order-star --plot x.svg", "needs a Runge-Kutta method"),
        ("--method bdf2 --gamma 1", "no free parameter"),
        ("--method exact --gamma 1", "no free parameter"),
    ],
)
def test_what_makes_no_sense_is_refused(dgwave, line, cause):
    assert cause in dgwave.run("method " + line, status=2).stderr


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("gnuplot"), reason="needs gnuplot")
def test_regions_are_drawn(dgwave):
    dgwave.run("method --method ars222 --method bdf3 --plot figure.svg")
    figure = (dgwave.folder / "figure.svg").read_text()
    assert all(text in figure for text in ("ars222, explicit", "ars222, implicit", "unit circle"))
