"""One call of the library: methods, a case and options in, a table out."""

import json
import os
from collections.abc import Mapping
from ctypes import c_void_p, string_at
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._errors import ComputationError, call, create, decoded, encoded
from ._library import free, lib
from ._method import Method, Methods, as_methods
from ._native import NativeTable
from ._options import Options
from ._table import Table
from ._values import as_json, as_text, is_list
from ._watch import Watch

CaseLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


@dataclass
class Computation:
    """A finished call, with all that its figure may need."""

    command: str
    methods: list[Method]
    keywords: Mapping[str, Any]
    table: NativeTable

    def figure_data(self, style: Mapping[str, Any], form: str) -> str:
        flag = self.flag_needed(style)
        if flag and not self.keywords.get(flag):
            again = computed(self.command, self.methods, {**self.keywords, flag: True})
            return again.figure_data(style, form)
        if is_list(style.get("size")):
            style = {**style, "size": "x".join(map(as_text, style["size"]))}
        options = Options(self.command, style)
        text = create(lib.dgw_figure_export, self.table, options, encoded(form))
        try:
            return decoded(string_at(text))
        finally:
            free(text)

    def flag_needed(self, style: Mapping[str, Any]) -> str | None:
        """Some figures draw parts that are computed only on request."""
        if self.command in ("optimize", "design"):
            return "trade_off"
        return "history" if style.get("show") in ("steps", "troubled") else None

    def result(self) -> Table:
        table = Table._of(self.table)
        table._computation = self
        return table


def open_case(case: CaseLike | None) -> c_void_p | None:
    if isinstance(case, Mapping):
        data = encoded(json.dumps(as_json(case)))
        return create(lib.dgw_case_parse, data, len(data), b"case")
    return None if case is None else create(lib.dgw_case_load, encoded(os.fspath(case)))


def computed(command: str, methods: list[Method], keywords: Mapping[str, Any]) -> Computation:
    settings = {name: keywords[name] for name in keywords if name not in ("case", "progress")}
    options = Options(command, settings)
    work = Computation(command, methods, keywords, NativeTable())
    handles = (c_void_p * len(methods))(*(method._as_parameter_ for method in methods))
    watch = Watch(keywords.get("progress"))
    case = open_case(keywords.get("case"))
    try:
        with watch.watching(work.table):
            call(lib.dgw_run, encoded(command), handles, len(methods), case, options, work.table)
    except ComputationError as failure:
        if failure is not watch.raised:
            failure.table = work.result()
        raise
    finally:
        lib.dgw_case_free(case)
    return work


def run(command: str, methods: "Methods | None", keywords: Mapping[str, Any]) -> Table:
    return computed(command, [] if methods is None else as_methods(methods), keywords).result()
