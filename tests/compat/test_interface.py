"""A release may add to the interface, but never drop from it. `make freeze-interface` records
the additions."""

import re
import subprocess

import pytest
from interface import HEADERS, LISTS, RELEASED, declarations, symbols


@pytest.mark.parametrize("name", sorted(LISTS.keys() - {"declarations"}))
def test_nothing_released_is_dropped(name):
    released = (RELEASED / f"{name}.txt").read_text().splitlines()
    assert released
    assert set(released) - set(LISTS[name]()) == set()


def test_released_declarations_agree_with_the_headers():
    source = (
        "#include <dgwave/dgwave.h>\n"
        '_Static_assert(sizeof(dgw_error) == 1024, "");\n'
        + (RELEASED / "declarations.txt").read_text()
    )
    command = ["cc", "-std=c11", "-fsyntax-only", f"-I{HEADERS}", "-x", "c", "-"]
    subprocess.run(command, input=source, text=True, check=True)


def test_the_library_exports_what_the_headers_declare_and_no_more():
    assert set(symbols()) == set(re.findall(r"\b(dgw_\w+)\(", "\n".join(declarations())))
