"""The examples of a page, and whether what they print is what the page shows.

A block marked sh or python is run. A block marked text that directly follows is its output, word
for word between spaces and commas. Numbers agree to the digits shown. A line "..." stands for any
lines, and a word "..." for the rest of its line. Lines that start with "dgwave:" are on stderr.
"""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\s*```text\n(.*?)^```\n)?", re.M | re.S)
NUMBER = re.compile(r"((?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?!\w))")
NEEDS_OTHER_TOOLS = re.compile(r"^(sudo |make|pip |cc )", re.M)
ANY = "..."


@dataclass
class Example:
    code: str
    shown: str | None


def examples(text, language):
    """Commands that build, install or need other tools belong in blocks marked shell."""
    return [
        Example(code, shown or None)
        for kind, code, shown in BLOCK.findall(text)
        if kind == language and not (kind == "sh" and NEEDS_OTHER_TOOLS.search(code))
    ]


def same_number(shown, printed):
    """A whole number is exact, as far as rounding allows."""
    if shown.lstrip("+-").isdigit() and abs(int(shown)) < 1000:
        return math.isclose(float(printed), float(shown), rel_tol=5e-6, abs_tol=1e-14)
    half_unit = 10.0 ** Decimal(shown).as_tuple().exponent / 2
    return abs(float(printed) - float(shown)) <= half_unit * 1.001 + 4e-16 * abs(float(shown))


def same_word(shown, printed):
    ours, theirs = NUMBER.split(shown), NUMBER.split(printed)
    return ours[::2] == theirs[::2] and all(map(same_number, ours[1::2], theirs[1::2]))


def words(line):
    return line.replace('"', "").replace("−", "-").replace(",", " ").split()


def same_line(shown, printed):
    if ANY in shown and ANY not in printed:
        shown = shown[: shown.index(ANY)]
        printed = printed[: len(shown)]
    return len(shown) == len(printed) and all(map(same_word, shown, printed))


def same_lines(shown, printed):
    if not shown:
        return not printed
    if shown[0] == [ANY]:
        return not shown[1:] or any(same_lines(shown[1:], printed[i:]) for i in range(len(printed)))
    return bool(printed) and same_line(shown[0], printed[0]) and same_lines(shown[1:], printed[1:])


def lines(text):
    return [words(line) for line in text.splitlines() if words(line)]


def agrees(shown, stdout, stderr=""):
    messages = [line for line in lines(shown) if line[0] == "dgwave:"]
    output = [line for line in lines(shown) if line[0] != "dgwave:"]
    heard = all(any(same_line(line, other) for other in lines(stderr)) for line in messages)
    return heard and (not output or same_lines(output, lines(stdout)))


SEPARATOR = "\x1e"
SEPARATORS = {
    "sh": r"printf '\036'; printf '\036' >&2",
    "python": r'print(end="\x1e"); print(end="\x1e", file=__import__("sys").stderr)',
}


def script(found, language):
    """One script for the page, since later examples use what earlier ones made."""
    return "".join(f"{example.code}\n{SEPARATORS[language]}\n" for example in found)


def check_outputs(found, stdout, stderr):
    outputs = zip(stdout.split(SEPARATOR)[:-1], stderr.split(SEPARATOR)[:-1], strict=True)
    wrong = [
        f"{example.code}\nis shown with\n{example.shown}\nbut prints\n{err[:2000]}{out[:2000]}"
        for example, (out, err) in zip(found, outputs, strict=True)
        if example.shown and not agrees(example.shown, out, err)
    ]
    assert not wrong, "\n\n".join(wrong)
