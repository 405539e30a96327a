"""Sweeps give the same results whichever way their eigenproblems are solved."""

import mpmath
import pytest

SCHEMES = [
    "--method rk4 --degree 4 --ratio 0.5",
    "--method rk4 --degree 2 --flux 0 --ratio 0.5",
    "--method rk4 --degree 3 --peclet 3 --diffusion br1 --ratio 0.05",
    "--method ars443 --degree 2 --peclet 10 --ratio 0.5",
    "--method rk4 --degree 1 --mesh triangle --angle 0.3 --ratio 0.3",
]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_lanes_agree_with_lapack_on_any_threads(dgwave, scheme):
    line = f"scan {scheme} --wavenumber 0:3:43"
    reference = dgwave.rows(f"{line} --vector scalar")
    for choice in ("", "--vector portable"):
        rows = dgwave.rows(f"{line} --threads 1 {choice}")
        assert rows == dgwave.rows(f"{line} --threads 3 {choice}")
        for row, expected in zip(rows, reference, strict=True):
            for name in ("m_diss", "m_disp", "spectral_radius"):
                assert row[name] == pytest.approx(expected[name], rel=1e-7, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize("band", ["0.2:3", "0.001:0.002"])
def test_a_large_mean_keeps_its_digits(dgwave, band):
    """A large sweep skips the digits of long waves, unless its means need them."""
    line = f"scan --method dirk33 --space cg --degree 2 --wavenumber {band}:200"
    many = dgwave.rows(f"{line} --reduce --ratio 1:2:51")
    rows = dgwave.rows(f"{line} --ratio 1")
    for mean, name in (("mean_abs_diss", "m_diss"), ("mean_disp", "m_disp")):
        expected = sum(abs(row[name]) for row in rows) / len(rows)
        assert many[0][mean] == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_tiny_column_does_not_spoil_the_energies(dgwave):
    line = "scan --space cg --degree 4 --method exact --norm l2 --wavenumber 6.283,6.2831853,2*pi"
    near, *nearer = (row["m_disp"] for row in dgwave.rows(line))
    assert nearer == [pytest.approx(near, rel=1e-3)] * 2


@pytest.mark.parametrize("courant", [0.02, 0.3])
def test_long_imex_waves_have_their_digits(dgwave, courant):
    """At degree 0 the step of ars222 is a formula in the symbols of upwind differences."""
    line = f"modes --method ars222 --degree 0 --peclet 1e-3 --courant {courant}"
    with mpmath.workdps(60):
        gamma = 1 - mpmath.sqrt(2) / 2
        delta = 1 - 1 / (2 * gamma)
        for row in dgwave.rows(f"{line} --wavenumber 1e-8,1e-7,1e-6,1e-5,1e-4"):
            k, c = mpmath.mpf(row["K"]), mpmath.mpf(courant)
            mild, stiff = c * (mpmath.expj(-k) - 1), 2000 * c * (mpmath.cos(k) - 1)
            stage = (1 + gamma * mild) / (1 - gamma * stiff)
            known = 1 + delta * mild + ((1 - delta) * mild + (1 - gamma) * stiff) * stage
            error = mpmath.log(known / (1 - gamma * stiff)) / c + 1j * k + 1000 * k**2
            found = (row["dissipation_error"], row["dispersion_error"])
            assert found == pytest.approx((float(error.real), -float(error.imag)), rel=1e-8, abs=0)


@pytest.mark.parametrize("vector", ["", "--vector portable", "--vector scalar"])
def test_the_longest_waves_keep_the_phase_of_their_spurious_mode(dgwave, vector):
    """M_disp falls like K^5, so its constant is known from waves that are far less long."""
    line = f"scan --method rk4 --degree 1 --ratio 0.5 --wavenumber 1e-4,1e-8,1e-12,1e-20 {vector}"
    first, *rest = (row["m_disp"] / row["K"] ** 5 for row in dgwave.rows(line))
    assert rest == pytest.approx([first] * 3, rel=1e-7)
