"""Signatures and docstrings, made from the library's table of options."""

import inspect
import keyword
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from ._errors import encoded, reworded
from ._native import NativeTable

Function = TypeVar("Function", bound=Callable[..., Any])

COMMANDS: list[str] = []

POSITIONAL_HELP = {
    "method": "A Method or what makes one, such as a catalogue name; a list compares. "
    "Default: dirk22.",
    "methods": "Each is a Method or what makes one, such as a catalogue name.",
    "case": "A built-in name, a case file, or a dictionary with a case file's keys.",
}
PROGRESS_HELP = "Called now and then with the fraction done. An exception that it raises stops it."


@dataclass(frozen=True)
class Option:
    """One row of the table."""

    name: str
    value: str
    default: str
    help: str
    compares: bool
    repeatable: bool
    figure: bool

    @property
    def keyword(self) -> str:
        word = self.name.replace("-", "_")
        return f"{word}_" if keyword.iskeyword(word) else word

    @property
    def annotation(self) -> str:
        if not self.value:
            return "bool | None"
        if "FILE" in self.value:
            return "Source | None"
        if self.compares or self.repeatable or self.value in ("GRID", "LIST"):
            return "Values | None"
        return "str | None" if "|" in self.value and self.value.islower() else "Values | None"

    def described(self) -> str:
        choices = f"One of {self.value.replace('|', ', ')}." if self.value.islower() else ""
        text = self.help.replace(" Repeat it to compare.", "")
        sentences = [
            text,
            choices if "|" in self.value else "",
            "A list compares." if self.compares and "compar" not in text else "",
            f"Default: {self.default}." if self.default else "",
        ]
        return reworded(encoded(" ".join(filter(None, sentences))))


@cache
def options_of(name: str) -> dict[str, Option]:
    """A command's options by keyword, those of its figure included."""
    columns = NativeTable.filled_by("command_options", encoded(name)).columns()
    rows = zip(*(columns[field].tolist() for field in Option.__dataclass_fields__), strict=True)
    return {option.keyword: option for option in (Option(*row) for row in rows)}


def entry(heading: str, text: str) -> str:
    return f"{heading}\n{textwrap.fill(text, 92, initial_indent='    ', subsequent_indent='    ')}"


def take_keywords(function: Callable[..., Any], options: Iterable[Option], progress: bool) -> None:
    """Shows the options in place of `**options`. The library still judges what is passed."""
    signature = inspect.signature(function)
    parameters = {
        name: parameter
        for name, parameter in signature.parameters.items()
        if parameter.kind is not parameter.VAR_KEYWORD
    }
    entries = [entry(name, POSITIONAL_HELP[name]) for name in parameters if name in POSITIONAL_HELP]
    keywords = [(option.keyword, option.annotation, option.described()) for option in options]
    keywords += [("progress", "Callable[[float], object] | None", PROGRESS_HELP)] * progress
    for name, annotation, text in keywords:
        if name not in parameters:
            kind = inspect.Parameter.KEYWORD_ONLY
            parameters[name] = inspect.Parameter(name, kind, default=None, annotation=annotation)
            entries.append(entry(name, text))
    vars(function)["__signature__"] = signature.replace(parameters=list(parameters.values()))
    summary = inspect.cleandoc(function.__doc__ or "")
    function.__doc__ = "\n".join([summary, "", "Parameters", "----------", *entries, ""])


def command(name: str) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        COMMANDS.append(name)
        options = [option for option in options_of(name).values() if not option.figure]
        take_keywords(function, options, progress=True)
        return function

    return decorate


def figure_options() -> list[Option]:
    found = {
        option.keyword: option
        for name in reversed(COMMANDS)
        for option in options_of(name).values()
        if option.figure
    }
    return sorted(found.values(), key=lambda option: option.name)
