"""The 1D solver. A case is a built-in name, a file, or a dictionary with a case file's keys."""

import json
import os
from collections.abc import Callable, Mapping
from ctypes import c_void_p
from typing import Any, TypeAlias

from ._compute import compute
from ._errors import create, encoded
from ._library import lib
from ._method import MethodLike, as_method
from ._table import Table
from ._values import as_json

CaseLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


def open_case(case: CaseLike) -> c_void_p:
    if isinstance(case, Mapping):
        data = encoded(json.dumps(as_json(case)))
        return create(lib.dgw_case_parse, data, len(data), b"case")
    return create(lib.dgw_case_load, encoded(os.fspath(case)))


def run(
    function: Callable[..., int],
    case: CaseLike | None,
    method: "MethodLike | None",
    options: Mapping[str, Any],
) -> Table:
    if method is None:
        method = "dirk33" if str(options.get("scheme")).lower() == "quinpi" else "dirk22"
    handle = None if case is None else open_case(case)
    try:
        return compute(function, handle, as_method(method), options=options)
    finally:
        lib.dgw_case_free(handle)


def solve(case: CaseLike, method: "MethodLike | None" = None, **options: Any) -> Table:
    """The solution: x, then NAME and NAME_exact for each variable. Options override the case.

    The part "summary" has the errors and counts. A run that breaks down raises ComputationError,
    whose `table` is the last good state.
    """
    return run(lib.dgw_solve, case, method, options)


def converge(case: CaseLike, method: "MethodLike | None" = None, **options: Any) -> Table:
    """Errors and their rates over the list `cells`."""
    return run(lib.dgw_converge, case, method, options)


def verify(
    case: CaseLike | None = None, method: "MethodLike | None" = None, **options: Any
) -> Table:
    """The analysis set against the solver: mode by mode, or on a linear, periodic case.

    If they disagree it raises ComputationError, whose `table` is complete.
    """
    return run(lib.dgw_verify, case, method, options)
