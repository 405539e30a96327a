"""Editors read source and run nothing, so the wheel carries the keywords as stub files.

Usage: python -m dgwave._stubs FOLDER
"""

import ast
import inspect
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from . import _commands, _table

IMPORTS = "from collections.abc import Callable\nfrom ._values import Source, Values"


def spell_out(definition: ast.FunctionDef, function: Any) -> None:
    """Puts the function's keywords and whole docstring in its definition, and drops its body."""
    if hasattr(function, "__signature__"):
        for parameter in inspect.signature(function).parameters.values():
            if parameter.kind is parameter.KEYWORD_ONLY:
                annotation = ast.parse(parameter.annotation, mode="eval").body
                definition.args.kwonlyargs.append(ast.arg(parameter.name, annotation))
                definition.args.kw_defaults.append(ast.Constant(None))
        definition.args.kwarg = None
        definition.decorator_list = []
    text = inspect.getdoc(function) if ast.get_docstring(definition) else ...
    definition.body = [ast.Expr(ast.Constant(text))]


def spell_out_all(scope: ast.Module | ast.ClassDef, owner: Any) -> None:
    for node in scope.body:
        if isinstance(node, ast.FunctionDef):
            spell_out(node, getattr(owner, node.name))
        elif isinstance(node, ast.ClassDef):
            spell_out_all(node, getattr(owner, node.name))


def stub_of(module: ModuleType) -> str:
    tree = ast.parse(inspect.getsource(module))
    spell_out_all(tree, module)
    tree.body[1:1] = ast.parse(IMPORTS).body
    return ast.unparse(tree) + "\n"


def write_stubs(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for module in _commands, _table:
        name = module.__name__.rpartition(".")[2]
        (folder / f"{name}.pyi").write_text(stub_of(module), encoding="utf-8")


if __name__ == "__main__":
    write_stubs(Path(sys.argv[1]))
