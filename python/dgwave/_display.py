"""A table's first and last rows, for a terminal and for Jupyter."""

from collections.abc import Iterable, Mapping
from html import escape
from math import isnan
from typing import Any

from numpy.typing import NDArray

ROWS_AT_EACH_END = 10
ROWS_AT_EACH_END_IN_HTML = 5


def as_cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if isnan(value) else f"{value:.6g}"
    return " ".join(str(value).split())


def abridged(column: NDArray[Any], ends: int) -> list[str]:
    if len(column) > 2 * ROWS_AT_EACH_END:
        return [*abridged(column[:ends], ends), "...", *abridged(column[-ends:], ends)]
    return [as_cell(value) for value in column.tolist()]


def aligned(cells: list[str]) -> list[str]:
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]


def as_plain_text(columns: Mapping[str, NDArray[Any]], caption: str) -> str:
    cells = [aligned([name, *abridged(columns[name], ROWS_AT_EACH_END)]) for name in columns]
    return "\n".join([*("  ".join(row) for row in zip(*cells, strict=True)), f"[{caption}]"])


def html_row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def as_html(columns: Mapping[str, NDArray[Any]], caption: str, warnings: Iterable[str]) -> str:
    """The classes keep MathJax from reading a user's dollar signs as mathematics."""
    cells = [abridged(column, ROWS_AT_EACH_END_IN_HTML) for column in columns.values()]
    return "\n".join(
        [
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">',
            f'<table class="dataframe"><thead>{html_row("th", columns)}</thead><tbody>',
            *(html_row("td", row) for row in zip(*cells, strict=True)),
            f"</tbody></table><p>{escape(caption)}</p>",
            *(f"<p><strong>Warning:</strong> {escape(warning)}</p>" for warning in warnings),
            "</div>",
        ]
    )
