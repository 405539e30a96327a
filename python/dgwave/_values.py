"""Python values as the text that the library reads."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError


def plain(value: Any) -> Any:
    """NumPy's arrays and scalars, and SymPy's matrices, as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def as_text(value: Any) -> str:
    """Exact values stay exact: a Fraction or a SymPy expression is written out as it is."""
    value = plain(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, complex):
        raise InputError(f"{value} is not a real number")
    if isinstance(value, Mapping):
        return ",".join(f"{name}={as_text(item)}" for name, item in value.items())
    if is_list(value):
        items = list(value)
        return (";" if any(map(is_list, items)) else ",").join(map(as_text, items))
    if getattr(value, "is_Float", False) and value == float(value):
        return repr(float(value))  # SymPy prints too few digits of a double to read it back
    return str(value)


def as_json(value: Any) -> Any:
    """The same, keeping the structure of lists and dictionaries."""
    value = plain(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Mapping):
        return {str(name): as_json(item) for name, item in value.items()}
    return [as_json(item) for item in value] if is_list(value) else as_text(value)
