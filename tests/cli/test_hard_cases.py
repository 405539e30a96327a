"""Answers at the edges of the analysis: rounded tables, extreme numbers and thin instabilities."""

import json
import math

import numpy as np
import pytest
from pytest import approx


def chebyshev_table(stages, digits):
    """The first-order method with R = T_s(1 + z/s^2), whose real interval is 2 s^2."""
    rows = np.zeros((stages + 1, stages))
    rows[1, 0] = 1 / stages**2
    for j in range(2, stages + 1):
        rows[j] = 2 * rows[j - 1] - rows[j - 2]
        rows[j, j - 1] += 2 / stages**2
    rounded = [[float(f"{entry:.{digits}g}") for entry in row] for row in rows]
    return json.dumps({"A": rounded[:-1], "b": rounded[-1]})


@pytest.mark.parametrize(("stages", "digits"), [(7, 6), (7, 10), (13, 8), (23, 12)])
def test_rounding_does_not_cut_a_chebyshev_interval_short(dgwave, stages, digits):
    (dgwave.folder / "chebyshev.json").write_text(chebyshev_table(stages, digits))
    row = dgwave.row("cfl --method chebyshev.json --space central-2 --peclet 0")
    assert row["diffusion_max"] == approx(2 * stages**2 / 4, rel=1e-4)


def test_a_gap_wider_than_the_rounding_ends_the_interval(dgwave):
    """R = 1 + z + a z^2 with a just below 1/8 falls below -1 near z = -4."""
    (dgwave.folder / "gap.json").write_text('{"A": [[0, 0], [0.249713, 0]], "b": [0.5, 0.5]}')
    a = 0.249713 / 2
    row = dgwave.row("cfl --method gap.json --space central-2 --peclet 0")
    assert 4 * row["diffusion_max"] == approx((1 - math.sqrt(1 - 8 * a)) / (2 * a), rel=1e-8)


def test_a_pair_has_its_limit_at_any_mach_number(dgwave):
    """The explicit half of ars222 is of second order, so the flow may cross 1/3 of a cell."""
    row = dgwave.row("cfl --method ars222 --degree 1 --mach 1e-8 --viscosity material")
    assert row["courant_max"] * 1e-8 == approx(1 / 3, rel=1e-6)


def test_leapfrog_is_weakly_unstable_with_any_damping(dgwave):
    rows = dgwave.rows("cfl --method leapfrog --degree 2 --flux 1,1e-6,0")
    assert [row["weakly_unstable"] for row in rows] == [True, True, False]


@pytest.mark.slow
def test_a_thin_wedge_of_growing_waves_is_found(dgwave):
    scheme = "--method ader --degree 2 --mesh quad"
    wave = "--angle 0.2 --wave-angle=-1.17 --wavenumber 0.5 --courant 0.1"
    assert dgwave.row(f"scan {scheme} {wave}")["spectral_radius"] > 1 + 1e-9
    row = dgwave.row(f"cfl {scheme}")
    assert row["weakly_unstable"] and row["courant_max"] < 0.01


def test_a_step_lost_in_rounding_is_refused(dgwave):
    line = "modes --method ars222 --peclet 3 --wavenumber 2 --courant"
    assert "--method exact" in dgwave.refused(line, "1e-20")
    short = sorted(row["energy"] for row in dgwave.rows(line, "1e-8"))
    exact = dgwave.rows("modes --method exact --degree 1 --peclet 3 --wavenumber 2")
    assert short == approx(sorted(row["energy"] for row in exact), rel=1e-5)


def test_an_aliased_wave_keeps_the_digits_of_its_damping(dgwave):
    k = 6.2831853
    row = dgwave.row(f"modes --method exact --space central-2 --peclet 0 --wavenumber {k}")
    assert row["omega_im"] == approx(-4 * math.sin(k / 2) ** 2, rel=1e-8, abs=0)


@pytest.mark.parametrize("vector", ["scalar", "portable"])
def test_modes_too_clean_to_order_by_damping_go_by_frequency(dgwave, vector):
    rows = dgwave.rows(f"modes --method exact --degree 20 --wavenumber 0.5 --vector {vector}")
    expected = [0.5, 0.5 - 2 * math.pi, 0.5 + 2 * math.pi]
    assert [row["omega_re"] for row in rows[:3]] == approx(expected)


def test_the_small_root_of_a_huge_multistep_step(dgwave):
    """The roots of sigma = (23 x^2 - 16 x + 5) / 12 have the product 5/23."""
    row = dgwave.row("modes --method ab3 --degree 0 --courant 1e20 --wavenumber 1")
    assert row["lambda_re"] ** 2 + row["lambda_im"] ** 2 == approx(5 / 23, rel=1e-12)


def test_a_growing_band_between_the_samples_is_found(dgwave):
    """Re e = (1 - cos K) (1e-6 - (cos K - 0.3)^2), which is positive for a width of 0.002."""
    near = "3/8 + 0.3 + 0.09/2 - 5e-7"
    blocks = {"0": "-1/2 - 0.3 - 0.09 + 1e-6", "-1": f"{near} + 1/2", "1": f"{near} - 1/2"}
    blocks |= {"-2": "-2/5", "2": "-2/5", "-3": "1/8", "3": "1/8"}
    (dgwave.folder / "narrow.json").write_text(json.dumps({"blocks": blocks}))
    for row in dgwave.rows("cfl --method rk4 --method gauss-2 --space narrow.json"):
        assert row["courant_max"] == 0
        assert row["k_limit"] == approx(math.acos(0.3), abs=1e-3)


@pytest.mark.parametrize("mesh", ["line", "quad"])
def test_sound_in_steel_in_si_units_is_acoustics(dgwave, mesh):
    system = ["--matrix", "0,2e11;1/7850,0"]
    if mesh == "quad":
        system = [
            "--matrix",
            "0,2e11,0;1/7850,0,0;0,0,0",
            "--matrix-y",
            "0,0,2e11;0,0,0;1/7850,0,0",
        ]
    line = f"cfl --method rk4 --degree 1 --mesh {mesh}"
    expected = dgwave.row(f"{line} --law acoustics")["courant_max"]
    assert dgwave.row(line, *system)["courant_max"] == approx(expected, rel=1e-9)


def test_a_region_at_a_pole_and_far_out(dgwave):
    pole = dgwave.row("stability --method bdf2 --real 1.5 --imaginary 0")
    assert pole["amplification"] == math.inf
    far = dgwave.row("stability --method backward-euler --real=-1e200 --imaginary 0")
    assert far["amplification"] == approx(1e-200, rel=1e-12, abs=0)


@pytest.mark.parametrize("digits", [4, 6, 10])
def test_a_rounded_multistep_method_keeps_its_limit(dgwave, digits):
    """ab3 is stable on the imaginary axis up to 12 / sqrt(275)."""
    sigma = [round(weight / 12, digits) for weight in (5, -16, 23, 0)]
    (dgwave.folder / "adams.json").write_text(json.dumps({"rho": [0, 0, -1, 1], "sigma": sigma}))
    row = dgwave.row("cfl --method adams.json --space central-2")
    assert row["courant_max"] == approx(12 / math.sqrt(275), rel=10 ** (1 - digits))
    assert not row["weakly_unstable"]


def test_an_island_of_growth_barely_above_the_tolerance_is_not_skipped(dgwave):
    """ab3 with a defect: ln|lambda(iy)| = 1.5e-6 y^2 - 3 y^4 / 8, which peaks at 1.5e-12."""
    sigma = ["5/12 + 3/2000000", "-4/3 - 3/2000000", "23/12", "0"]
    (dgwave.folder / "adams.json").write_text(json.dumps({"rho": [0, 0, -1, 1], "sigma": sigma}))
    row = dgwave.row("cfl --method adams.json --space central-2")
    assert row["courant_max"] == approx(math.sqrt(2e-6 - math.sqrt(4e-12 / 3)), rel=1e-2)


def test_a_wave_that_the_mesh_all_but_loses_has_its_mode(dgwave):
    """Linear elements see a constant in K = 2 pi, which as a double is off by sin(K)."""
    line = "modes --method exact --space sem --degree 1 --peclet 0 --wavenumber 2*pi"
    expected = -(math.sin(2 * math.pi) ** 2)
    assert dgwave.row(line)["omega_im"] == approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "scheme",
    [
        "--space dgsem --degree 2 --flux 0 --tolerance 1e-3 --distance 3",
        "--space cg --degree 1 --tolerance 0.1 --distance 0.3",
    ],
)
def test_no_ripple_of_the_error_below_k_max_misses_the_tolerance(dgwave, scheme):
    line = f"resolve --method gauss-2 --criterion all-modes --courant 0.02 {scheme}"
    edge = dgwave.row(line)
    rows = dgwave.rows(line, "--wavenumber", f"{0.97 * edge['k_max']}:{edge['k_max']}:97")
    assert max(row["worst_error"] for row in rows) <= edge["worst_error"] * 1.001


def test_the_phase_of_a_damped_mode_beside_the_real_axis(dgwave):
    """At degree 1 the spurious e is -6 + 3iK, so its Omega is -3K R'/R at z = -0.6."""
    terms = [(-0.6) ** k / math.factorial(k) for k in range(5)]
    rows = dgwave.rows("modes --method rk4 --degree 1 --courant 0.1 --wavenumber 1e-30")
    assert rows[1]["omega_re"] == approx(-3e-30 * sum(terms[:4]) / sum(terms), rel=1e-10, abs=0)
