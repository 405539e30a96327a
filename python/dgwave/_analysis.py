"""Fourier analysis of a scheme."""

from typing import Any

from ._compute import compute
from ._library import lib
from ._method import MethodLike, as_method
from ._table import Table


def scan(method: MethodLike = "dirk22", **options: Any) -> Table:
    """Dissipation, dispersion and spectral radius over K, gamma and r; r varies fastest.

    Options: wavenumber, gamma, ratio or courant, degree, flux, phase, norm, reduce, threads.
    """
    return compute(lib.dgw_scan, as_method(method), options=options)


def modes(method: MethodLike = "dirk22", **options: Any) -> Table:
    """Eigenvalue, frequency and energy of each mode. Mode 0 is the physical one."""
    return compute(lib.dgw_modes, as_method(method), options=options)


def matrices(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The stencil's blocks, the symbol S and the amplification matrix M, an entry to a row."""
    return compute(lib.dgw_matrices, as_method(method), options=options)


def stability(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The scaled spectrum z and |R(z)| on it; or |R(z)| on the grid `real` x `imaginary`."""
    return compute(lib.dgw_stability, as_method(method), options=options)


def properties(method: MethodLike = "dirk22", **options: Any) -> Table:
    """Kind, order, stability and SSP coefficient: the report of the command `method`."""
    return compute(lib.dgw_properties, as_method(method), options=options)


def cfl(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The largest stable time step, as courant_max and r_max."""
    return compute(lib.dgw_cfl, as_method(method), options=options)


def resolve(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The shortest wave that arrives within `tolerance` after `distance` wavelengths."""
    return compute(lib.dgw_resolve, as_method(method), options=options)
