"""One call of the library: options in, a table out, and Ctrl-C in between."""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from ctypes import c_void_p
from types import FrameType
from typing import Any

import numpy as np

from ._errors import ComputationError, InputError, call, create, encoded, warn
from ._library import DOUBLES, ProgressCallback, lib
from ._table import Table, read_table
from ._values import as_text


class Watch:
    """Stops a computation at its next report of progress, once an exception has been raised.

    An exception cannot pass through C: ctypes would print and drop it. So it waits here.
    """

    def __init__(self, progress: Callable[[float], object] | None) -> None:
        self.progress = progress
        self.raised: BaseException | None = None

    def hold(self, function: Callable[..., object], *arguments: Any) -> None:
        try:
            function(*arguments)
        except BaseException as exception:
            self.raised = self.raised or exception

    def on_progress(self, fraction_done: float, _context: int | None) -> bool:
        if self.progress is not None and self.raised is None:
            self.hold(self.progress, fraction_done)
        return self.raised is not None

    @contextmanager
    def watching(self) -> Iterator[None]:
        handler = signal.getsignal(signal.SIGINT)
        with ExitStack() as stack:
            stack.callback(self.release)
            if callable(handler) and threading.current_thread() is threading.main_thread():

                def held(number: int, frame: FrameType | None) -> None:
                    self.hold(handler, number, frame)

                stack.callback(signal.signal, signal.SIGINT, handler)
                signal.signal(signal.SIGINT, held)
            yield

    def release(self) -> None:
        if self.raised is not None:
            raise self.raised from None


def set_option(options: c_void_p, keyword: str, value: Any) -> None:
    name = encoded(keyword.replace("_", "-"))
    if isinstance(value, list | tuple | range) and all(type(x) in (int, float) for x in value):
        value = np.array(value, dtype=float)
    if isinstance(value, np.ndarray) and value.size == 0:
        raise InputError(f"{keyword}: the list is empty")
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iuf":
        numbers = np.ascontiguousarray(value, dtype=np.float64)
        pointer = numbers.ctypes.data_as(DOUBLES)
        call(lib.dgw_options_set_numbers, options, name, pointer, len(numbers))
    elif value is not None:
        call(lib.dgw_options_set, options, name, encoded(as_text(value)))


def fill_table(
    function: Callable[..., int],
    *arguments: Any,
    progress: Callable[[float], object] | None = None,
) -> Table:
    watch = Watch(progress)
    callback = ProgressCallback(watch.on_progress)
    handle = create(lib.dgw_table_new)
    try:
        lib.dgw_table_on_progress(handle, callback, None)
        with watch.watching():
            try:
                call(function, *arguments, handle)
            except ComputationError as failure:
                failure.table = None if watch.raised else read_table(handle)
                raise
        table = read_table(handle)
    finally:
        lib.dgw_table_free(handle)
    for message in table.warnings:
        warn(message)
    return table


def compute(function: Callable[..., int], *arguments: Any, options: Mapping[str, Any]) -> Table:
    handle = create(lib.dgw_options_new)
    try:
        for keyword, value in options.items():
            if keyword != "progress":
                set_option(handle, keyword, value)
        return fill_table(function, *arguments, handle, progress=options.get("progress"))
    finally:
        lib.dgw_options_free(handle)
