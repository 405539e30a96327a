"""Understanding, improving and choosing schemes."""

from ctypes import c_void_p
from typing import Any

from ._compute import compute
from ._library import lib
from ._method import MethodLike, as_method
from ._table import Table


def series(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The Taylor coefficients in K of the physical mode's errors, as text that SymPy reads."""
    return compute(lib.dgw_series, as_method(method), options=options)


def optimize(method: MethodLike = "dirk22", **options: Any) -> Table:
    """The best gamma of a family."""
    return compute(lib.dgw_optimize, as_method(method), options=options)


def design(**options: Any) -> Table:
    """A new diagonally implicit method of given `stages` and `order`, as `optimize --stages`.

    Method.parse(table.parts["tableau"]["json"][0]) is the method.
    """
    return compute(lib.dgw_design, options=options)


def advise(*methods: MethodLike, **options: Any) -> Table:
    """Schemes that meet a tolerance, cheapest first; of the catalogue, if no method is given."""
    loaded = [as_method(method) for method in methods]
    handles = (c_void_p * len(loaded))(*(method._as_parameter_ for method in loaded))
    return compute(lib.dgw_advise, handles, len(loaded), options=options)
