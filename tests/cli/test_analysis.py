import csv
import math
import random
from pathlib import Path

import many_digits
import numpy as np
import pytest

with open(Path(__file__).parents[1] / "data" / "measures.csv") as table:
    REFERENCE = list(csv.DictReader(table))
SCHEMES = sorted({(row["method"], row["gamma"], row["degree"], row["flux"]) for row in REFERENCE})


def close(value, relative):
    return pytest.approx(value, rel=relative, abs=0)


@pytest.mark.parametrize("scheme", SCHEMES, ids="-".join)
def test_reference_values_to_ten_digits_with_no_floor(dgwave, scheme):
    wanted = [r for r in REFERENCE if (r["method"], r["gamma"], r["degree"], r["flux"]) == scheme]
    method, gamma, degree, flux = scheme
    line = f"--method {method} --degree {degree} --flux {flux}" + f" --gamma {gamma}" * bool(gamma)
    for option, column in (("ratio", "r"), ("wavenumber", "K")):
        line += f" --{option} " + ",".join(sorted({row[column] for row in wanted}))
    modes = dgwave.rows(f"modes {line}")
    for phase, column in (("continuous", "m_disp"), ("paper", "m_disp_paper")):
        found = {(row["r"], row["K"]): row for row in dgwave.rows(f"scan {line} --phase {phase}")}
        for row in wanted:
            point = float(row["r"]), float(row["K"])
            assert found[point]["m_diss"] == close(float(row["m_diss"]), 1e-10)
            assert found[point]["m_disp"] == close(float(row[column]), 1e-10)
            assert found[point]["spectral_radius"] == close(float(row["spectral_radius"]), 1e-13)
            energy = max(mode["energy"] for mode in modes if mode["K"] == point[1])
            assert energy == close(float(row["energy_max"]), 1e-13)


@pytest.mark.parametrize("seed", range(20))
def test_true_digits_against_mpmath(dgwave, seed):
    pick = random.Random(seed)
    method = sorted(many_digits.TABLEAUX)[seed % 5]
    degree, flux = pick.randint(1, 5), pick.choice(["1", "1", "0.3", "0.001", "0"])
    ratio, k = 10 ** pick.uniform(-4, 2.5), 10 ** pick.uniform(-5, 0.4)
    line = f"--method {method} --degree {degree} --flux {flux} --ratio {ratio} --wavenumber {k}"
    wanted = many_digits.modes(method, degree, flux, ratio, k)
    found = dgwave.rows(f"modes {line}")
    assert found[0]["omega_im"] == close(wanted[0][1], 1e-9)
    assert found[0]["dispersion_error"] == close(wanted[0][2], 1e-9)
    energies = sorted((mode["energy"] for mode in found), reverse=True)
    assert energies == close([mode[0] for mode in wanted], 1e-9)
    row = dgwave.row(f"scan {line}")
    assert row["m_diss"] == close(sum(e * diss for e, diss, _ in wanted) / (degree + 1), 1e-9)
    assert row["m_disp"] == close(sum(e * abs(disp) for e, _, disp in wanted) / (degree + 1), 1e-9)


@pytest.mark.parametrize(
    "method, degree, flux, ratio, k",
    [
        ("dirk43", 2, "1", 15, math.pi),
        ("dirk22:gamma=1/4", 2, "1", 50, math.pi),
        ("dirk22:gamma=1/4", 4, "0.5", 50, math.pi),
        ("radau2a-2", 3, "0", 30, math.pi),
        ("dirk43", 2, "1", 1e6, 1.0),
        ("dirk22:gamma=1/4", 1, "1", 1e6, 0.5),
        ("rk4", 3, "1", 1e6, 2.0),
    ],
)
def test_hard_points_against_mpmath(dgwave, method, degree, flux, ratio, k):
    """The double nearest to pi is below pi, so mpmath gives the limit from smaller K."""
    wanted = many_digits.modes(method, degree, flux, ratio, k)
    line = f"--method {method} --degree {degree} --flux {flux} --ratio {ratio} --wavenumber {k}"
    row = dgwave.row(f"scan {line}")
    assert row["m_diss"] == close(sum(e * diss for e, diss, _ in wanted) / (degree + 1), 1e-10)
    assert row["m_disp"] == close(sum(e * abs(disp) for e, _, disp in wanted) / (degree + 1), 1e-10)


@pytest.mark.parametrize("flux", [1, 0.3, 0])
def test_a_constant_is_kept_exactly(dgwave, flux):
    line = f"--method dirk33 --degree 0:7:8 --flux {flux} --wavenumber 0 --ratio 1,1e6"
    for row in dgwave.rows(f"scan {line}"):
        assert (row["m_diss"], row["m_disp"], row["spectral_radius"]) == (0, 0, 1)
    assert all(row["energy"] == (row["mode"] == 0) for row in dgwave.rows(f"modes {line}"))


def test_a_mode_past_a_zero_of_r_at_k_zero_takes_the_side_of_larger_k(dgwave):
    rows = dgwave.rows("modes --gamma 1/4 --wavenumber 0,1e-9")
    assert abs(rows[1]["omega_re"]) == close(2 * math.pi / 5, 1e-12)
    assert rows[1]["omega_re"] == close(rows[3]["omega_re"], 1e-7)


def test_small_errors_lie_on_straight_lines(dgwave):
    line = "--method dirk22:gamma=1/4 --ratio 1 --wavenumber log:1e-6:1e-3:13"
    for degree in range(1, 7):
        rows = dgwave.rows(f"scan {line} --degree {degree}")
        slopes = np.diff(np.log([-row["m_diss"] for row in rows])) / math.log(10**0.25)
        assert slopes == close([2 * degree + 2] * 12, 1e-4)


@pytest.mark.parametrize("k", [1e-7, 1e-12, 1e-20])
def test_a_mode_that_crowds_the_physical_one_keeps_its_digits(dgwave, k):
    wanted = many_digits.modes("radau2a-2", 3, "0", 2, k)
    rows = dgwave.rows(f"modes --method radau2a-2 --degree 3 --flux 0 --ratio 2 --wavenumber {k}")
    found = sorted((row["energy"] for row in rows), reverse=True)
    assert found[:2] == close([energy for energy, _, _ in wanted[:2]], 1e-9)


@pytest.mark.parametrize(
    "method, ratio",
    [
        ("dirk22:gamma=0.2", 4.5),
        ("dirk33:gamma=0.158983899988677", 3),
        ("dirk33:gamma=2.405149578502864", 3),
    ],
)
def test_the_unstable_schemes_of_the_paper(dgwave, method, ratio):
    line = f"--method {method} --ratio {ratio}"
    assert dgwave.row(f"scan --reduce {line}")["spectral_radius"] > 1 + 1e-6
    assert max(row["m_diss"] for row in dgwave.rows(f"scan {line}")) > 0
    assert not all(row["stable"] for row in dgwave.rows(f"stability {line}"))


def test_mode_numbers_do_not_depend_on_the_grid(dgwave):
    line = "modes --method dirk33 --degree 3 --ratio 0.01 --wavenumber"
    fine = {(row["K"], row["mode"]): row for row in dgwave.rows(f"{line} 0:12:97")}
    for row in dgwave.rows(f"{line} 7.5,0.25,12,4"):
        assert row == fine[row["K"], row["mode"]]
    assert fine[4, 0]["omega_re"] == close(4, 0.01)
    assert fine[7.5, 0]["energy"] > 0.9


def test_matrices_give_the_modes(dgwave):
    line = "--method radau2a-2 --degree 2 --flux 0.4 --courant 2 --wavenumber 1"
    blocks = {}
    for row in dgwave.rows(f"matrices {line}"):
        block = blocks.setdefault(row["matrix"], np.zeros((3, 3), complex))
        block[int(row["row"]), int(row["col"])] = complex(row["re"], row["im"])
    symbol = 2 * (blocks["D-"] * np.exp(-1j) + blocks["D"] + blocks["D+"] * np.exp(1j))
    assert np.allclose(symbol, blocks["S"], rtol=0, atol=1e-13)
    values = [complex(row["lambda_re"], row["lambda_im"]) for row in dgwave.rows(f"modes {line}")]
    assert np.sort_complex(np.linalg.eigvals(blocks["M"])) == close(np.sort_complex(values), 1e-12)


def test_l2_energies_are_the_shares_of_orthogonal_modes(dgwave):
    """With the central flux S is skew in L2, so the shares are plain projections."""
    with many_digits.mp.workdps(30):
        matrix = np.array(many_digits.symbol(1, 0, 2).tolist(), complex)
    weight = np.sqrt([1, 1 / 3])
    _, vectors = np.linalg.eigh(1j * weight[:, None] * matrix / weight)
    wave = weight * [math.sin(1), 3j * (math.sin(1) - math.cos(1))]
    shares = abs(vectors.conj().T @ wave) ** 2
    rows = dgwave.rows("modes --degree 1 --flux 0 --wavenumber 2 --norm l2")
    assert sorted(row["energy"] for row in rows) == close(sorted(shares / shares.sum()), 1e-12)


def test_group_velocity_is_the_slope_of_the_frequency(dgwave):
    rows = dgwave.rows("modes --method dirk43 --wavenumber 0.99999,1,1.00001")
    for before, here, after in zip(rows[:3], rows[3:6], rows[6:], strict=True):
        assert here["group_velocity"] == close(
            (after["omega_re"] - before["omega_re"]) / 2e-5, 1e-7
        )
