"""One series of the library's figure data, as a matplotlib artist."""

from typing import Any, TypeAlias

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

Data: TypeAlias = dict[str, Any]

MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "triangle-down": "v",
    "cross": "x",
    "dot": "o",
}
MARKER_POINTS = 7  # across a marker of size 1
DASH_POINTS = 0.8
POINTS_PER_INCH = 72


def escaped(text: str) -> str:
    """Dollar signs would start mathematics."""
    return text.replace("$", r"\$")


def values(series: Data, axis: str) -> NDArray[np.float64]:
    return np.array(series[axis], float)


def line_style(series: Data) -> Data:
    dashes = [DASH_POINTS * length for length in series["dashes"]]
    is_dot = series["marker"] == "dot"
    return {
        "color": series["colour"],
        "linewidth": series["line_width"],
        "linestyle": "none" if not series["line"] else (0, dashes) if dashes else "-",
        "marker": MARKERS.get(series["marker"], "o") if series["marker"] else "",
        "markersize": MARKER_POINTS * series["marker_size"] * (1.3 if is_dot else 1),
        "markerfacecolor": series["colour"] if is_dot else "none",
        "markeredgewidth": 0 if is_dot else 0.9,
    }


def colouring(series: Data, scale: Data | None) -> Data:
    colours = LinearSegmentedColormap.from_list("dgwave", series["palette"])
    if scale is None:
        return {"cmap": colours}
    norm = LogNorm if scale["log"] else Normalize
    return {"cmap": colours, "norm": norm(scale["min"], scale["max"])}


def edges(centres: NDArray[np.float64], log: bool) -> NDArray[np.float64]:
    """Of pixels that are evenly spaced on their axis."""
    first, last = np.log(centres[[0, -1]]) if log else centres[[0, -1]]
    half = (last - first) / (len(centres) - 1) / 2 if len(centres) > 1 else 0.5
    found = np.linspace(first - half, last + half, len(centres) + 1)
    return np.exp(found) if log else found


def draw_map(axes: Any, series: Data, panel: Data) -> Any:
    length = series["row_length"]
    x = edges(values(series, "x")[:length], panel["x"]["log"])
    y = edges(values(series, "y")[::length], panel["y"]["log"])
    z = values(series, "z").reshape(-1, length)
    return axes.pcolormesh(x, y, z, rasterized=True, **colouring(series, panel["z"]))


def draw_region(axes: Any, series: Data) -> Any:
    """Each point is a strip at the height y, from x to z."""
    left, middle, right = (values(series, axis) for axis in "xyz")
    low, high = middle - series["strip"] / 2, middle + series["strip"] / 2
    corners = np.array([(left, low), (right, low), (right, high), (left, high)])
    strips = PolyCollection(list(corners.transpose(2, 0, 1)), color=series["colour"], linewidth=0.3)
    return axes.add_collection(strips, autolim=False)


def draw_series(axes: Any, series: Data, panel: Data) -> tuple[Any, Any]:
    """The artist, and what stands for it in a legend, or None."""
    mark, x, y = series["mark"], values(series, "x"), values(series, "y")
    patch = Patch(color=series["colour"])
    if mark == "map":
        return draw_map(axes, series, panel), patch
    if mark == "region":
        return draw_region(axes, series), patch
    if mark == "area":
        return axes.fill(x, y, color=series["colour"], linewidth=0), patch
    style = line_style(series)
    key = Line2D([], [], **style)
    key.set_markersize(max(style["markersize"], 3))
    if "palette" in series:
        look = colouring(series, panel["z"]) | {"s": style["markersize"] ** 2, "linewidths": 0}
        return axes.scatter(x, y, c=values(series, "z"), zorder=2, **look), key
    (line,) = axes.plot(x, y, label=escaped(series["label"] or "_"), **style)
    if mark != "tag":
        return line, key
    if series["label"] and len(x) and "offset" in series:
        offset = [POINTS_PER_INCH * inches for inches in series["offset"]]
        place = {"textcoords": "offset points", "ha": "center", "va": "center"}
        text = escaped(series["label"])
        axes.annotate(text, (x[0], y[0]), offset, fontsize="small", **place).set_in_layout(False)
    return line, None
