"""`scan --reduce --phase paper` for dirk22 in NumPy, in two ways. The paper's phase is the one
that eig(M) can give, and the cheaper one for NumPy: a single arctangent."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import spherical_jn

Array = NDArray[Any]


def symbols(degree: int, k: Array) -> Array:
    row, column = np.ogrid[: degree + 1, : degree + 1]
    volume = 2.0 * ((column < row) & ((row + column) % 2 == 1))
    upwind = np.exp(-1j * k)[:, None, None]
    result: Array = (2 * row + 1) * (volume - 1 + (-1.0) ** row * upwind)
    return result


def moments(degree: int, k: Array) -> Array:
    order = np.arange(degree + 1)
    result: Array = (2 * order + 1) * 1j**order * spherical_jn(order, k[:, None] / 2)
    return result


def eigen(matrices: Array, wave: Array) -> tuple[Array, Array]:
    """Eigenvalues, and energies over the number of modes, with K as the last axis."""
    values, vectors = np.linalg.eig(matrices)
    energy = abs(np.linalg.solve(vectors, wave[..., None])[..., 0]) ** 2
    weight = energy / (energy.sum(-1, keepdims=True) * energy.shape[-1])
    return np.ascontiguousarray(values.T), np.ascontiguousarray(weight.T)


def reduce(values: Array, weight: Array, k: Array, courant: float) -> tuple[float, float, float]:
    size = values.real**2 + values.imag**2
    diss = abs((weight * np.log(size)).sum(0)).mean() / (2 * courant)
    disp = np.vdot(weight, abs(np.arctan(values.imag / values.real) + courant * k))
    return diss, disp / (courant * k.size), np.sqrt(size.max())


def eig_of_m(degree: int, k: Array, gammas: Array, ratios: Array) -> Array:
    """Builds M for all K at once and diagonalises the batch, at each gamma and r."""
    symbol, wave, unit = symbols(degree, k), moments(degree, k), np.eye(degree + 1)
    rows = []
    for gamma in gammas:
        for courant in ratios / (2 * degree + 1):
            slope = np.linalg.solve(unit - gamma * courant * symbol, courant * symbol)
            matrices = unit + slope + (0.5 - gamma) * slope @ slope
            rows.append(reduce(*eigen(matrices, wave), k, courant))
    return np.array(rows)


def shared_eig(degree: int, k: Array, gammas: Array, ratios: Array) -> Array:
    """Diagonalises the symbol once, then applies R to arrays that stay in the cache."""
    values, weight = eigen(symbols(degree, k), moments(degree, k))
    rows = []
    for gamma in gammas:
        for courant in ratios / (2 * degree + 1):
            z = courant * values
            slope = z / (1 - gamma * z)
            rows.append(reduce(1 + slope * (1 + (0.5 - gamma) * slope), weight, k, courant))
    return np.array(rows)


def imex_scan(degree: int, k: Array, peclet: float, courant: float) -> Array:
    """ars222 with LDG, whose symbol is that of upwind DG times that of downwind DG."""
    upwind, unit = symbols(degree, k), np.eye(degree + 1)
    sign = (-1.0) ** np.arange(degree + 1)
    downwind = -sign[:, None] * upwind.conj() * sign
    mild, stiff = courant * upwind, courant / peclet * upwind @ downwind
    gamma = 1 - 0.5**0.5
    delta = 1 - 1 / (2 * gamma)
    inverse = np.linalg.inv(unit - gamma * stiff)
    stage = inverse @ (unit + gamma * mild)
    step = inverse @ (unit + delta * mild + ((1 - delta) * mild + (1 - gamma) * stiff) @ stage)
    values, weight = eigen(step, moments(degree, k))
    return np.array(
        [
            reduce(values * np.exp(courant * k**2 / peclet), weight, k, courant)[:2]
            + (abs(values).max(),)
        ]
    )
