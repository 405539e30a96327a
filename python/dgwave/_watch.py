"""Progress, warnings and signals, while the library computes."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from ._errors import reworded, warn
from ._library import ProgressCallback, WarningCallback, lib
from ._native import NativeTable

SIGNALS = tuple(signal.valid_signals())


class Watch:
    """Stops a computation at its next report, once an exception has been raised.

    An exception cannot pass through C: ctypes would print and drop it. So it waits here, whether it
    comes from a callback, a warning turned into an error, or the handler of any signal.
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

    def on_warning(self, message: bytes, _context: int | None) -> bool:
        self.hold(warn, reworded(message))
        return self.raised is not None

    @contextmanager
    def watching(self, table: NativeTable) -> Iterator[None]:
        on_progress = ProgressCallback(self.on_progress)
        on_warning = WarningCallback(self.on_warning)
        with ExitStack() as stack:
            stack.callback(self.release)
            stack.callback(lib.dgw_table_on_progress, table, ProgressCallback(), None)
            stack.callback(lib.dgw_table_on_warning, table, WarningCallback(), None)
            lib.dgw_table_on_progress(table, on_progress, None)
            lib.dgw_table_on_warning(table, on_warning, None)
            if threading.current_thread() is threading.main_thread():
                for number in SIGNALS:
                    self.hold_handler(number, stack)
            yield

    def hold_handler(self, number: int, stack: ExitStack) -> None:
        handler = signal.getsignal(number)
        if not callable(handler):
            return
        held = partial(self.hold, handler)

        def restore() -> None:
            if signal.getsignal(number) is held:  # else the handler has put another in its place
                signal.signal(number, handler)

        stack.callback(restore)
        signal.signal(number, held)

    def release(self) -> None:
        if self.raised is not None:
            raise self.raised from None
