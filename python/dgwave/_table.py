"""Results: named columns as NumPy arrays."""

from collections.abc import Iterator, Mapping
from ctypes import c_void_p
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import decoded, reworded
from ._library import lib, listed

NUMERIC_TYPES = {0: np.float64, 1: np.int64, 2: np.bool_}  # by dgw_column_type
ROWS_SHOWN_AT_EACH_END = 10


@dataclass(eq=False, repr=False)
class Table(Mapping[str, NDArray[Any]]):
    """Maps each column's name to an array: `table["m_diss"]`, `numpy.savez(file, **table)`.

    `parts` are further tables of the same result, such as "inputs" or a run's "summary".
    """

    columns: dict[str, NDArray[Any]]
    parts: dict[str, "Table"] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def rows(self) -> int:
        """The length of every column."""
        return len(next(iter(self.values()), ()))

    def row(self, index: int = 0) -> dict[str, Any]:
        """One row, as plain Python values."""
        return {name: column.item(index) for name, column in self.items()}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.columns:
            raise KeyError(f"no column {name!r}; there are {', '.join(self)}")
        return self.columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __repr__(self) -> str:
        columns = [aligned([name, *abridged(column)]) for name, column in self.items()]
        lines = ["  ".join(cells) for cells in zip(*columns, strict=True)]
        parts = f"; parts: {', '.join(self.parts)}" if self.parts else ""
        return "\n".join([*lines, f"[{self.rows} row{'' if self.rows == 1 else 's'}{parts}]"])


def abridged(column: NDArray[Any]) -> list[str]:
    ends = ROWS_SHOWN_AT_EACH_END
    if len(column) > 2 * ends:
        return [*abridged(column[:ends]), "...", *abridged(column[-ends:])]
    texts = [f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in column.tolist()]
    return [" ".join(text.split()) for text in texts]


def aligned(cells: list[str]) -> list[str]:
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def read_column(handle: c_void_p, index: int, name: bytes) -> NDArray[Any]:
    rows = lib.dgw_table_rows(handle)
    dtype = NUMERIC_TYPES.get(lib.dgw_table_column_type(handle, index))
    if dtype is None:
        return np.array(
            [decoded(lib.dgw_table_text(handle, name, row)) for row in range(rows)], str
        )
    if rows == 0:
        return np.empty(0, dtype)
    return np.ctypeslib.as_array(lib.dgw_table_numbers(handle, name), (rows,)).astype(dtype)


def read_table(handle: c_void_p) -> Table:
    """Copies everything, so that the result outlives the library's table."""
    names = listed(lib.dgw_table_column_name, handle)
    parts = listed(lib.dgw_table_part_name, handle)
    return Table(
        {decoded(name): read_column(handle, index, name) for index, name in enumerate(names)},
        {decoded(name): read_table(lib.dgw_table_part(handle, name)) for name in parts},
        tuple(map(reworded, listed(lib.dgw_table_warning, handle))),
    )
