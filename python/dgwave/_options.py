"""Keywords as the library's options."""

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError, call, create, encoded
from ._keywords import options_of
from ._library import DOUBLES, lib
from ._values import as_json, as_text, is_list, is_name


class Options:
    """The library reads matrices from files; those made here last as long as this."""

    def __init__(self, command: str, keywords: Mapping[str, Any]) -> None:
        self._as_parameter_ = create(lib.dgw_options_new)  # what ctypes passes
        weakref.finalize(self, lib.dgw_options_free, self._as_parameter_).atexit = False
        self.folder: Path | None = None
        for keyword, value in keywords.items():
            if value is None:
                continue
            option = options_of(command).get(keyword)
            name = option.name if option else keyword.replace("_", "-")
            if option and (option.repeatable or "FILE" in option.value):
                self.add_sources(name, value)
            else:
                self.set(name, value)

    def set(self, name: str, value: Any) -> None:
        if isinstance(value, list | tuple | range) and all(type(x) in (int, float) for x in value):
            value = np.array(value, dtype=float)
        if isinstance(value, np.ndarray) and value.size == 0:
            raise empty_list(name)
        if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iuf":
            numbers = np.ascontiguousarray(value, dtype=np.float64)
            pointer = numbers.ctypes.data_as(DOUBLES)
            call(lib.dgw_options_set_numbers, self, encoded(name), pointer, len(numbers))
        else:
            call(lib.dgw_options_set, self, encoded(name), encoded(as_text(value)))

    def add_sources(self, name: str, value: Any) -> None:
        sources = [value] if is_one_source(value) else list(value)
        if not sources:
            raise empty_list(name)
        for index, source in enumerate(sources, 1):
            if isinstance(source, Mapping):
                source = json.dumps(as_json(source))
            elif not is_name(source):
                source = self.saved(source, f"{name}-{index}" if len(sources) > 1 else name)
            call(lib.dgw_options_add, self, encoded(name), encoded(os.fspath(source)))

    def saved(self, source: Any, stem: str) -> Path:
        if self.folder is None:
            self.folder = Path(tempfile.mkdtemp(prefix="dgwave-"))
            weakref.finalize(self, remove_own_folder, self.folder, os.getpid())
        if hasattr(source, "tocoo"):
            path = self.folder / f"{stem}.mtx"
            path.write_text(matrix_market(source.tocoo(), stem))
        else:
            path = self.folder / f"{stem}.npy"
            np.save(path, numbers_of(source, stem))
        return path


def empty_list(name: str) -> InputError:
    return InputError(f"{name.replace('-', '_')}: the list is empty")


def remove_own_folder(folder: Path, process: int) -> None:
    if os.getpid() == process:  # a forked child leaves it to its parent
        shutil.rmtree(folder, ignore_errors=True)


def is_one_source(value: Any) -> bool:
    """A name, a stencil or an array, and not a list of those."""
    if is_name(value) or isinstance(value, Mapping) or not is_list(value):
        return True
    if hasattr(value, "shape"):
        return getattr(getattr(value, "dtype", None), "kind", "") not in ("U", "O")
    return isinstance(value, list | tuple) and any(
        not (is_name(item) or isinstance(item, Mapping) or len(getattr(item, "shape", ())) == 2)
        for item in value
    )


def numbers_of(source: Any, name: str) -> Any:
    """Single precision stays, since the library judges a matrix by its rounding."""
    try:
        array = np.asarray(source)
        return array if array.dtype.kind in "fc" else array.astype(float)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name} is no name, file, dictionary or matrix: {cause}") from None


def matrix_market(matrix: Any, name: str) -> str:
    if matrix.dtype.kind == "c":
        raise InputError(f"{name}: the matrix is complex")
    entries = zip(
        matrix.row.tolist(), matrix.col.tolist(), matrix.data.astype(float).tolist(), strict=True
    )
    return "".join(
        [
            "%%MatrixMarket matrix coordinate real general\n",
            f"{matrix.shape[0]} {matrix.shape[1]} {len(matrix.data)}\n",
            *(f"{row + 1} {column + 1} {value!r}\n" for row, column, value in entries),
        ]
    )
