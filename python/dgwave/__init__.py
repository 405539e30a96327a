"""How much a DG + Runge-Kutta scheme damps and delays waves, and if it is stable.

Each function does what the command of the same name does. Keywords are its options, with
underscores for dashes; `dgwave COMMAND --help` lists them. Results are tables of NumPy arrays.

    table = dgwave.scan("dirk33", ratio=15, wavenumber=numpy.linspace(0, 1, 101))
    table["m_diss"]
"""

from ._analysis import cfl, matrices, modes, properties, resolve, scan, stability
from ._catalogue import build_info, cases, methods
from ._design import advise, design, optimize, series
from ._errors import ComputationError, Error, InputError, ResultWarning
from ._library import lib as _lib
from ._method import Method
from ._solver import converge, solve, verify
from ._table import Table

__version__: str = _lib.dgw_version().decode()

__all__ = [
    "ComputationError",
    "Error",
    "InputError",
    "Method",
    "ResultWarning",
    "Table",
    "advise",
    "build_info",
    "cases",
    "cfl",
    "converge",
    "design",
    "matrices",
    "methods",
    "modes",
    "optimize",
    "properties",
    "resolve",
    "scan",
    "series",
    "solve",
    "stability",
    "verify",
]
