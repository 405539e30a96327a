"""What is built in."""

from ._compute import fill_table
from ._library import lib
from ._table import Table


def methods() -> Table:
    """The built-in methods, one to a row."""
    return fill_table(lib.dgw_method_list)


def cases() -> Table:
    """The built-in cases, one to a row."""
    return fill_table(lib.dgw_case_list)


def build_info() -> Table:
    """The versions of dgwave and the libraries under it, and the vector path in use."""
    return fill_table(lib.dgw_build_info)
