"""The library's statuses as exceptions, and its warnings as Python's."""

import inspect
import re
import warnings
from collections.abc import Callable
from ctypes import byref, c_void_p
from typing import TYPE_CHECKING, Any

from ._library import ErrorText

if TYPE_CHECKING:
    from ._table import Table


class Error(Exception):
    """What InputError and ComputationError have in common."""


class InputError(Error, ValueError):
    """An option, a name or a file is wrong."""


class ComputationError(Error, RuntimeError):
    """The computation could not be finished. `table` holds what it had reached."""

    table: "Table | None" = None


class ResultWarning(UserWarning):
    """Something doubtful in a tableau or a result."""


EXCEPTIONS: dict[int, type[Exception]] = {1: InputError, 3: MemoryError}
OPTION_IN_MESSAGE = re.compile(r"(?:^|(?<=[ (]))--([A-Za-z][\w-]*)")


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise InputError(f"{text!r} holds a NUL character")
    return text.encode(errors="surrogateescape")


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def reworded(message: bytes) -> str:
    """Names options as the keywords that they are here."""
    return OPTION_IN_MESSAGE.sub(lambda option: option[1].replace("-", "_"), decoded(message))


def call(function: Callable[..., int], *arguments: Any) -> None:
    error = ErrorText()
    status = function(*arguments, byref(error))
    if status != 0:
        raise EXCEPTIONS.get(status, ComputationError)(reworded(error.message))


def create(function: Callable[..., int], *arguments: Any) -> c_void_p:
    """Calls a function that hands back something new."""
    handle = c_void_p()
    call(function, *arguments, byref(handle))
    return handle


def warn(message: str) -> None:
    """Attributes the warning to the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ResultWarning, stacklevel=level)
