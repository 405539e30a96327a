"""Random catalogue methods, written as codes write them, read back to the last bit."""

import json
import math
import random
import re
from pathlib import Path

import pytest

CATALOGUE = Path(__file__).parents[2] / "data" / "methods"
SEED = 12
DRAWS = 4


def numbers(tableau):
    """The arrays of a JSON tableau as floats."""
    names = dict(vars(math))
    for name, text in tableau.get("parameters", {}).items():
        names[name] = eval(text.replace("^", "**"), names)

    def value(item):
        if isinstance(item, dict):
            return {key: value(part) for key, part in item.items()}
        if isinstance(item, list):
            return [value(part) for part in item]
        return float(eval(str(item).replace("^", "**"), names))

    keys = ("A", "b", "embedded", "low_storage", "shu_osher")
    found = {key: value(tableau[key]) for key in keys if key in tableau}
    halves = {key: tableau[key] for key in ("explicit", "implicit") if key in tableau}
    shared = {"parameters": tableau.get("parameters", {})}
    return found | {key: numbers(shared | half) for key, half in halves.items()}


def listed(row, between=", ", each="{!r}"):
    return between.join(each.format(x) for x in row)


def nested(rows, brackets="[]"):
    inner = (brackets[0] + listed(row) + brackets[1] for row in rows)
    return brackets[0] + ",\n  ".join(inner) + brackets[1]


def each_entry(t, entry, weight, first):
    lines = [
        entry.format(i + first, j + first, x)
        for i, r in enumerate(t["A"])
        for j, x in enumerate(r)
        if x
    ]
    return "\n".join(lines + [weight.format(j + first, x) for j, x in enumerate(t["b"])])


def matlab(rows):
    return "[" + ";\n".join(listed(row, " ") for row in rows) + "]"


def drawing(t, mark):
    rows = [f"{mark} {sum(r)!r} | {listed(r, '  ')}" for r in t["A"]]
    return "\n".join([*rows, f"{mark} ----+----", f"{mark} | {listed(t['b'], '  ')}"])


def latex(t):
    def row(x):
        return re.sub(r"e(-\d+)", r" \\cdot 10^{\1}", listed(x, " & "))

    weights = t["b"][:-1] if t["b"][-1] == 0 else t["b"]
    rows = "".join(f"{sum(r):.16f} & {row(r)} \\\\\n" for r in t["A"])
    return f"\\begin{{array}}{{r|c}}\n{rows}\\hline\n2 & {row(weights)}\n\\end{{array}}"


def any_method(t):
    return "A" in t


def second_order(t):
    return (
        any_method(t)
        and abs(sum(w * sum(r) for w, r in zip(t["b"], t["A"], strict=True)) - 0.5) < 1e-9
        and len(t["b"]) > 1
    )


def explicit(t):
    return second_order(t) and not any(any(r[i:]) for i, r in enumerate(t["A"]))


def by_rows(t):
    return [x for r in t["A"] for x in r]


def split(x):
    return "{} //\n    {}".format(*x.as_integer_ratio())


FORMS = {
    "affixed names": (
        any_method,
        lambda t: f"my3A = np.array({nested(t['A'])})\nmy3b = np.array({t['b']})",
    ),
    "brace block": (
        any_method,
        lambda t: (
            f"{{\n const double A[][{len(t['b'])}] = {nested(t['A'], '{}')};\n"
            f" const double b[] = {{{listed(t['b'])}}};\n}}"
        ),
    ),
    "comment drawing": (any_method, lambda t: drawing(t, "//")),
    "docstring": (
        any_method,
        lambda t: f'class S:\n    r"""\n{latex(t)}\n"""\n    a = {t["A"]}\n    b = {t["b"]}',
    ),
    "dotted rows": (
        any_method,
        lambda t: (
            "a = zeros({0}, {0})\n".format(len(t["b"]))
            + "".join(f"a[{i + 1}, :] .= {r}\n" for i, r in enumerate(t["A"]))
            + f"b = {t['b']}"
        ),
    ),
    "embedded name": (
        lambda t: "embedded" in t and "A" in t,
        lambda t: json.dumps({"A": t["A"], "b": t["b"], "b2": t["embedded"]}),
    ),
    "headed blocks": (
        any_method,
        lambda t: (
            "A\n"
            + "\n".join(listed(r, "\t", "{:.16E}") for r in t["A"])
            + "\n\nb\n"
            + listed(t["b"], "\n", "{:.16E}")
            + "\n\nr\n2.0"
        ),
    ),
    "imex in c": (
        lambda t: "explicit" in t,
        lambda t: "".join(
            f"const double A{m}[][9] = {nested(t[h]['A'], '{}')};\n"
            f"const double b{m}[] = {{{listed(t[h]['b'])}}};\n"
            for m, h in (("", "explicit"), ("t", "implicit"))
        ),
    ),
    "imex in json": (lambda t: "explicit" in t, json.dumps),
    "index triples": (
        second_order,
        lambda t: (
            "k b[k]\n"
            + listed([f"{j} {x!r}" for j, x in enumerate(t["b"])], "\n", "{}")
            + "\n\nk j A[k,j]\n"
            + each_entry(t, "{} {} {!r}", "", 0)
        ),
    ),
    "julia alpha": (
        any_method,
        lambda t: (
            f"function m(T)\n  A = {matlab(t['A'])}\n  α = [{listed(t['b'], '; ')}]\n"
            f"  A = map(T, A)\n  return A, α\nend"
        ),
    ),
    "julia conversions": (
        second_order,
        lambda t: each_entry(t, 'A[{}, {}] = convert(T, big"{!r}")', "b[{}] = T({!r})", 1),
    ),
    "literal macro": (
        second_order,
        lambda t: each_entry(
            t, "t->A[{}][{}] = REAL_CONST({!r});", "t->b[{}] = REAL_CONST({!r});", 0
        ),
    ),
    "low storage": (
        lambda t: "low_storage" in t,
        lambda t: "".join(
            f"ls{k.lower()} = [" + listed(v, " ...\n ") + "];\n"
            for k, v in t["low_storage"].items()
        ),
    ),
    "low storage, other sign": (
        lambda t: "low_storage" in t,
        lambda t: (
            "RKA = (/"
            + listed([-x for x in t["low_storage"]["A"][1:]], ",&\n")
            + "/)\nRKb = (/"
            + listed(t["low_storage"]["B"], ",&\n")
            + "/)"
        ),
    ),
    "one per line": (
        second_order,
        lambda t: listed(by_rows(t) + t["b"] + [sum(r) for r in t["A"]], "\n"),
    ),
    "packed triangle": (
        explicit,
        lambda t: (
            f"double a[] = {{{listed(x for i, r in enumerate(t['A']) for x in r[:i])}}};\n"
            f"double b[] = {{{listed(t['b'])}}};"
        ),
    ),
    "row slices": (
        any_method,
        lambda t: (
            "A = np.zeros(({0}, {0}))\n".format(len(t["b"]))
            + "".join(f"A[{i}, :{len(r)}] = {r}\n" for i, r in enumerate(t["A"]))
            + f"b = {t['b']}"
        ),
    ),
    "scalar entries": (
        second_order,
        lambda t: each_entry(
            t, "a{}_{} = {!r}" if len(t["b"]) > 9 else "a{}{} = {!r}", "b{} = {!r}", 1
        ),
    ),
    "short weights": (second_order, latex),
    "shu-osher": (
        lambda t: "shu_osher" in t,
        lambda t: "".join(f"{k} = {nested(v)}\n" for k, v in t["shu_osher"].items()),
    ),
    "split rationals": (
        any_method,
        lambda t: (
            "A = zeros({0}, {0})\n".format(len(t["b"]))
            + "".join(
                f"A[{i + 1}, {j + 1}] = {split(x)}\n"
                for i, r in enumerate(t["A"])
                for j, x in enumerate(r)
                if x
            )
            + f"b = {t['b']}"
        ),
    ),
    "stacked": (explicit, lambda t: f"butcher = np.array({nested([*t['A'][1:], t['b']])})"),
    "zero-based parentheses": (
        second_order,
        lambda t: each_entry(t, "t.A({}, {}) = {!r};", "t.b[{}] = {!r};", 0),
    ),
}


def catalogue():
    for path in sorted(CATALOGUE.glob("*.json")):
        if "root(" not in path.read_text():
            yield path.stem, json.loads(path.read_text())


def arrays_of(tableau, keys):
    if "explicit" in tableau:
        return [arrays_of(tableau[half], keys) for half in ("explicit", "implicit")]
    return [tableau[key] for key in keys]


@pytest.fixture(scope="module")
def exported():
    return {}


@pytest.mark.parametrize("form", FORMS)
def test_written_and_read_back(dgwave, exported, form):
    suits, write = FORMS[form]
    methods = [name for name, tableau in catalogue() if "rho" not in tableau]
    random.Random(f"{SEED} {form}").shuffle(methods)
    draws = 0
    for name in methods:
        if name not in exported:
            exported[name] = numbers(
                json.loads(dgwave.run("method --export json --method", name).stdout)
            )
        tableau = exported[name]
        if draws == DRAWS:
            break
        if not suits(tableau):
            continue
        draws += 1
        path = dgwave.folder / name
        path.write_text(write(tableau))
        read = numbers(json.loads(dgwave.run("method --export json --method", path).stdout))
        keys = [key for key in ("low_storage", "shu_osher") if key in tableau] or ["A", "b"]
        keys += ["embedded"] if form == "embedded name" else []
        assert arrays_of(read, keys) == arrays_of(tableau, keys), name
    assert draws > 0
