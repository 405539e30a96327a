"""Tiny errors and extreme steps, against mpmath and closed forms."""

import json
import math
from fractions import Fraction

import many_digits
import numpy as np
import pytest
from mpmath import mp


def close(value, relative=1e-8):
    return pytest.approx(float(value), rel=relative, abs=0)


def nodal_element(degree, lumped):
    """Mass and advection matrices on [0, 1] of the Lagrange basis at the Lobatto nodes."""
    slope = mp.taylor(lambda x: mp.legendre(degree, 2 * x - 1), 0, degree)
    inner = [k * c for k, c in enumerate(slope)][:0:-1]
    nodes = [0, *sorted(mp.polyroots(inner, maxsteps=500, extraprec=900) if degree > 1 else []), 1]
    size = range(degree + 1)
    basis = mp.matrix([[mp.mpf(x) ** k for k in size] for x in nodes]) ** -1
    mass = basis.T * mp.hilbert(degree + 1) * basis
    powers = mp.matrix([[mp.mpf(k) / (j + k) if k else 0 for k in size] for j in size])
    return mp.diag(
        list(mass * mp.ones(degree + 1, 1))
    ) if lumped else mass, basis.T * powers * basis


def continuous_symbol(degree, lumped, k):
    mass, advection = nodal_element(degree, lumped)
    join = mp.eye(degree + 1)[:, :degree]
    join[degree, 0] = mp.expj(k)
    return -((join.H * mass * join) ** -1) * join.H * advection * join


def corrected_symbol(degree, eta, flux, k):
    symbol = many_digits.symbol(degree, mp.mpf(flux), k)
    symbol[degree, :] /= 1 + eta
    return symbol


def compact_symbol(k):
    """Lele's sixth-order scheme: alpha = 1/3, a = 14/9, b = 1/9."""
    return mp.matrix([[-1j * (14 * mp.sin(k) + mp.sin(2 * k) / 2) / (9 + 6 * mp.cos(k))]])


def upwind_symbol(k):
    return mp.matrix([[(-mp.expj(-2 * k) + 6 * mp.expj(-k) - 3 - 2 * mp.expj(k)) / 6]])


def ldg_symbol(k):
    upwind = many_digits.symbol(3, mp.mpf(1), k)
    return upwind + upwind * many_digits.symbol(3, mp.mpf(-1), k) / 8


STENCIL = json.dumps({"blocks": {"-2": "-1/6", "-1": 1, "0": "-1/2", "1": "-1/3"}})
SYMBOLS = {
    "--space cg --degree 3": lambda k: continuous_symbol(3, False, k),
    "--space sem --degree 4": lambda k: continuous_symbol(4, True, k),
    "--space sd --degree 3 --flux 0.25": lambda k: corrected_symbol(3, mp.mpf(3) / 4, 0.25, k),
    "--space dgsem --degree 5 --flux 7": lambda k: corrected_symbol(5, mp.mpf(6) / 5, 7, k),
    "--degree 2 --flux 5000": lambda k: corrected_symbol(2, 0, 5000, k),
    "--space compact-6": compact_symbol,
    f"--space '{STENCIL}'": upwind_symbol,
    "--degree 3 --peclet 8": ldg_symbol,
}


@pytest.mark.parametrize("scheme", SYMBOLS)
def test_errors_in_space_keep_their_digits(dgwave, scheme):
    rows = dgwave.rows(f"modes --method exact {scheme} --physical --wavenumber 1e-22,1e-6,0.01,0.4")
    with mp.workdps(340):
        for row in rows:
            k = mp.mpf(row["K"])
            exact = -1j * k - (k**2 / 8 if "peclet" in scheme else 0)
            error = min((e - exact for e in mp.eig(SYMBOLS[scheme](k))[0]), key=abs)
            assert row["dispersion_error"] == close(-mp.chop(error.imag, 1e-310))
            assert row.get("dissipation_error", row["omega_im"]) == close(
                mp.chop(error.real, 1e-310)
            )


def test_every_energy_keeps_its_digits(dgwave):
    wanted = [energy for energy, _, _ in many_digits.modes("radau2a-2", 14, "1", 7, 14)]
    rows = dgwave.rows("modes --method radau2a-2 --degree 14 --wavenumber 14 --ratio 7")
    assert sorted((row["energy"] for row in rows), reverse=True) == pytest.approx(wanted, 1e-8, 0)
    assert rows[3]["energy"] == close(4.43e-46, 2e-3)


@pytest.mark.parametrize("ratio", [1e4, 1e9, 1e18, 1e60])
def test_damping_at_huge_steps(dgwave, ratio):
    """Two Gauss stages have the R of three Lobatto IIIA ones."""
    wanted = many_digits.modes("lobatto3a-3", 2, "1", ratio, 1)
    row = dgwave.row(f"scan --method gauss-2 --degree 2 --wavenumber 1 --ratio {ratio}")
    assert row["m_diss"] == close(sum(energy * diss for energy, diss, _ in wanted) / 3, 1e-10)


def test_a_rounded_stencil_states_its_floor(dgwave):
    blocks = {"-2": -0.16666667, "-1": 1, "0": -0.5, "1": -0.33333333}
    line = "scan --method exact --wavenumber 1e-3 --space"
    done = dgwave.run(line, json.dumps({"blocks": blocks}))
    rounded, exact = dgwave.row(line, json.dumps({"blocks": blocks})), dgwave.row(line, STENCIL)
    assert "floor" in done.stderr and "floor" not in exact
    assert all(abs(rounded[n] - exact[n]) < rounded["floor"] < 1e-6 for n in ("m_diss", "m_disp"))


def ssp(s):
    """R = 1/s + (s-1)/s (1 + z/(s-1))^s"""
    a = [[f"1/{s - 1}"] * i + [0] * (s - i) for i in range(s)]
    return {"A": a, "b": [f"1/{s}"] * s}, lambda z: (1 + (s - 1) * (1 + z / (s - 1)) ** s) / s


def chebyshev(s):
    """R = T_s(1 + z/s^2), by the stages Y_j = 2 Y_(j-1) - Y_(j-2) + 2 dt f(Y_(j-1)) / s^2."""
    rows = [[Fraction(0)] * s, [Fraction(1, s * s)] + [Fraction(0)] * (s - 1)]
    for j in range(2, s + 1):
        rows.append([2 * now - before for now, before in zip(rows[-1], rows[-2], strict=True)])
        rows[-1][j - 1] += Fraction(2, s * s)
    text = [[str(entry) for entry in row] for row in rows]
    return {"A": text[:s], "b": text[s]}, lambda z: np.cosh(s * np.arccosh(1 + z / s**2))


@pytest.mark.parametrize("stages", [2, 7, 16, 33, 48, 64])
@pytest.mark.parametrize("family", [ssp, chebyshev])
def test_many_stages_match_their_closed_forms_over_the_whole_region(dgwave, family, stages):
    tableau, closed_form = family(stages)
    (dgwave.folder / "m.json").write_text(json.dumps(tableau))
    length, height = (2 * stages - 2, stages) if family is ssp else (2 * stages**2, stages)
    grid = f"--real={-length - 0.5}:0.1:97 --imaginary 0:{height}:23"
    rows = dgwave.rows(f"stability --method m.json {grid}")
    wanted = abs(closed_form(np.array([complex(row["z_re"], row["z_im"]) for row in rows])))
    assert sum(wanted <= 1) > 90
    assert [row["amplification"] for row in rows] == pytest.approx(wanted, rel=1e-10, abs=1e-10)

    # The vector kernel, on a spectrum that runs along the boundary of the region or through it.
    line = "--method m.json --space upwind-1"
    if family is ssp:
        limit = dgwave.row(f"cfl {line}")["courant_max"]
        rows = dgwave.rows(f"scan {line} --courant {stages - 1} --wavenumber 0:pi:301")
        z = (stages - 1) * (np.exp(-1j * np.linspace(0, math.pi, 301)) - 1)
    else:
        limit = dgwave.row(f"cfl {line} --peclet 0")["diffusion_max"]
        line += f" --peclet 0 --diffusion-number {stages**2 / 2}"
        rows = dgwave.rows(f"scan {line} --wavenumber 0:pi:301")
        z = stages**2 * (np.cos(np.linspace(0, math.pi, 301)) - 1) + 0j
    assert limit == close(stages - 1 if family is ssp else stages**2 / 2, 1e-10)
    radii = [row["spectral_radius"] for row in rows]
    assert radii == pytest.approx(abs(closed_form(z)), rel=1e-10, abs=1e-10)
