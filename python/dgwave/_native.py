"""A table in the library's memory, and NumPy's view of it."""

import weakref
from bisect import bisect_left
from ctypes import c_double, c_void_p, string_at
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import call, create, decoded, reworded
from ._library import lib, listed

NUMBER = 0  # dgw_column_type
WHOLE_TYPES = {1: np.int64, 2: np.bool_}


class NativeTable:
    """It is freed when no table or array needs it any more."""

    def __init__(self, handle: c_void_p | None = None, parent: "NativeTable | None" = None) -> None:
        self._as_parameter_ = handle or create(lib.dgw_table_new)  # what ctypes passes
        self.parent = parent
        if parent is None:
            weakref.finalize(self, lib.dgw_table_free, self._as_parameter_).atexit = False

    @classmethod
    def filled_by(cls, function: str, *arguments: Any) -> "NativeTable":
        table = cls()
        call(getattr(lib, f"dgw_{function}"), *arguments, table)
        return table

    def columns(self) -> dict[str, NDArray[Any]]:
        names = listed(lib.dgw_table_column_name, self)
        return {decoded(name): self.column(index, name) for index, name in enumerate(names)}

    def parts(self) -> dict[str, "NativeTable"]:
        return {
            decoded(name): NativeTable(c_void_p(lib.dgw_table_part(self, name)), self)
            for name in listed(lib.dgw_table_part_name, self)
        }

    def warnings(self) -> tuple[str, ...]:
        return tuple(map(reworded, listed(lib.dgw_table_warning, self)))

    def column(self, index: int, name: bytes) -> NDArray[Any]:
        kind = lib.dgw_table_column_type(self, index)
        if kind == NUMBER:
            return self.numbers(name)
        if kind not in WHOLE_TYPES:
            return self.texts(name)
        numbers = self.numbers(name)
        return numbers if np.isnan(numbers).any() else numbers.astype(WHOLE_TYPES[kind])

    def numbers(self, name: bytes) -> NDArray[Any]:
        """Not a copy: the array keeps the table alive."""
        rows = lib.dgw_table_rows(self)
        if rows == 0:
            return np.empty(0)
        memory: Any = (c_double * rows).from_address(lib.dgw_table_numbers(self, name))
        memory.owner = self
        return np.frombuffer(memory, np.float64)

    def texts(self, name: bytes) -> NDArray[Any]:
        """A scheme's name is one string for all its rows, so the end of each run is searched."""
        rows = range(lib.dgw_table_rows(self))
        texts, ends = [], [0]
        while ends[-1] < len(rows):
            text = lib.dgw_table_text(self, name, ends[-1])

            def differs(row: int, text: int = text) -> bool:
                return bool(lib.dgw_table_text(self, name, row) != text)

            end = ends[-1] + 1
            if end < len(rows) and not differs(end):
                end = bisect_left(rows, True, end, key=differs)
            texts.append(decoded(string_at(text)))
            ends.append(end)
        return np.repeat(np.array(texts, str), np.diff(ends))
