"""Rows as arrays with a dimension for each grid, in the form that xarray takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._keywords import COMMANDS, options_of

Columns = Mapping[str, NDArray[Any]]

# Columns that may span a grid without being named after an option. The first that tell the rows
# apart are taken, so those that are results in some tables come last.
FIRST_AXES = ("method", "name", "rank", "quantity", "power", "matrix", "row", "col", "K", "mode")
LAST_AXES = ("wave", "r", "t", "x", "y", "z_im", "z_re")
MOST_POINTS_FOR_EACH_ROW = 64


@dataclass
class Axis:
    labels: NDArray[Any]  # in the order of their first rows
    places: NDArray[Any]  # of each row among them


def axis_of(column: NDArray[Any]) -> Axis:
    _, first, inverse = np.unique(column, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return Axis(column[first[order]], np.argsort(order)[inverse])


def candidates(columns: Columns) -> list[str]:
    options = [option for name in COMMANDS for option in options_of(name).values()]
    schemes = [option.name for option in options if option.compares]
    schemes.sort(key=lambda name: name != "space")  # a space may fix the degree
    grids = [option.keyword for option in options if option.value == "GRID"]
    names = dict.fromkeys([FIRST_AXES[0], *schemes, *FIRST_AXES, *grids, *LAST_AXES])
    return [name for name in names if name in columns]


def refined(groups: NDArray[Any], axis: Axis) -> NDArray[Any]:
    """Numbers the groups of rows that agree so far, and along this axis too."""
    return np.unique(groups * len(axis.labels) + axis.places, return_inverse=True)[1]


def spanning_axes(
    columns: Columns, names: Sequence[str], all_of_them: bool
) -> dict[str, Axis] | None:
    """None if these columns do not tell the rows apart."""
    groups = np.zeros(len(next(iter(columns.values()))), np.int64)
    axes = {}
    for name in names:
        axis = axis_of(columns[name])
        finer = refined(groups, axis)
        if all_of_them or finer.max() > groups.max():
            axes[name], groups = axis, finer
    return axes if groups.max() + 1 == len(groups) else None


def on_grid(column: NDArray[Any], axes: Mapping[str, Axis]) -> tuple[tuple[str, ...], Any]:
    shape = [len(axis.labels) for axis in axes.values()]
    if prod(shape) <= len(column):
        array = np.empty(shape, column.dtype)
    else:
        array = (
            np.full(shape, "", column.dtype) if column.dtype.kind == "U" else np.full(shape, np.nan)
        )
    array[tuple(axis.places for axis in axes.values())] = column if axes else column[0]
    return tuple(axes), array


def axes_that_fix(column: NDArray[Any], axes: Mapping[str, Axis]) -> dict[str, Axis] | None:
    """No axis for a constant, or the one that it follows, as the degree may follow the method."""
    own = axis_of(column)
    if len(own.labels) == 1:
        return {}
    for name, axis in axes.items():
        if refined(axis.places, own).max() + 1 == len(axis.labels):
            return {name: axis}
    return None


def labelled_arrays(
    columns: Columns, dims: Sequence[str] | None
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The variables and the coordinates. Rows that form no grid lie along the dimension "index"."""
    rows = len(next(iter(columns.values()), ()))
    settings = candidates(columns)
    axes = spanning_axes(columns, dims or settings, bool(dims)) if rows else None
    if dims and rows and axes is None:
        raise InputError(f"several rows have the same {', '.join(dims)}")
    points = prod(len(axis.labels) for axis in (axes or {}).values())
    if axes is None or (not dims and points > MOST_POINTS_FOR_EACH_ROW * rows):
        return {name: ("index", column) for name, column in columns.items()}, {}
    if not dims:
        axes = {name: axes[name] for name in columns if name in axes}
    coordinates: dict[str, Any] = {name: axis.labels for name, axis in axes.items()}
    variables = {}
    for name, column in columns.items():
        if name not in axes:
            fewer = axes_that_fix(column, axes) if name in settings else None
            if fewer is None:
                variables[name] = on_grid(column, axes)
            else:
                coordinates[name] = on_grid(column, fewer)
    return variables, coordinates
