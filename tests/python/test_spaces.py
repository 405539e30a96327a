"""Every way to name a scheme in space."""

from fractions import Fraction

import dgwave
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

CELLS = 12
SHIFT = np.roll(np.eye(CELLS), 1, axis=1)
CENTRAL = (SHIFT.T - SHIFT) / 2
K = np.array([0.3, 1, 2.5])


def frequency(**scheme):
    return dgwave.modes("exact", wavenumber=K, **scheme)["omega_re"]


@pytest.mark.parametrize(
    "space",
    [
        "central-2",
        {"blocks": {-1: Fraction(1, 2), 1: "-1/2"}},
        CENTRAL,
        CENTRAL.tolist(),
        np.asfortranarray(CENTRAL, np.float32),
        sparse.csr_matrix(CENTRAL),
        sparse.dia_array(CENTRAL),
    ],
    ids=lambda space: type(space).__name__,
)
def test_each_form_of_central_differences_has_the_frequency_sin_k(space):
    assert_allclose(frequency(space=space), np.sin(K), rtol=1e-12)


def test_a_mass_is_a_matrix_or_its_diagonal():
    mass = sparse.csc_array((SHIFT + 4 * np.eye(CELLS) + SHIFT.T) / 6)
    linear_elements = 3 * np.sin(K) / (2 + np.cos(K))
    assert_allclose(frequency(space=CENTRAL, mass=mass), linear_elements, rtol=1e-12)
    lumped = frequency(space=CENTRAL, mass=[0.25] * CELLS, cell_width=0.25)
    assert_allclose(lumped, np.sin(K), rtol=1e-12)
    both = frequency(space=[CENTRAL, "compact-4"], mass=mass)
    assert_allclose(both, np.tile(linear_elements, 2), rtol=1e-12)


def test_a_list_mixes_the_forms():
    upwind = SHIFT.T - np.eye(CELLS)
    table = dgwave.cfl("rk4", space=[CENTRAL, sparse.csr_array(upwind), "dg"], degree=[0, 1])
    assert table["space"].tolist() == ["matrix", "matrix #2", "dg", "dg"]
    assert_allclose(table["courant_max"][0], np.sqrt(8), rtol=1e-6)
    assert_allclose(table["courant_max"][1], table["courant_max"][2], rtol=1e-9)


@pytest.mark.parametrize(
    "space",
    [CENTRAL[1:], 1j * CENTRAL, CENTRAL * np.nan, np.zeros((2, 2, 2)), [], 3, [[1], [1, 2]]],
)
def test_what_is_no_scheme_is_refused(space):
    with pytest.raises(dgwave.InputError, match="space"):
        dgwave.scan(space=space)


def test_the_catalogue_is_listed():
    assert {"dg", "dgsem", "tam-webb"} <= set(dgwave.spaces()["name"])


def test_a_case_gives_the_analysis_its_equation():
    table = dgwave.cfl(
        "rk4", degree=0, case={"law": "burgers", "domain": [0, 1], "initial": 2, "time": 1}
    )
    assert table["courant_max"] == pytest.approx(dgwave.cfl("rk4", degree=0)["courant_max"])


def test_an_array_of_eigenvalues_gets_its_best_method():
    """On [-1, 0] the longest step of order 1 is 2 s^2, Chebyshev's."""
    table = dgwave.design(kind="explicit", stages=3, order=1, eigenvalues=np.linspace(-1, 0, 401))
    assert table["courant_max"][0] == pytest.approx(18, rel=2e-3)
