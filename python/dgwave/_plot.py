"""Draws the library's figure data with matplotlib. What is shown is decided there, not here."""

import math
import textwrap
from typing import Any

import matplotlib
import numpy as np
from matplotlib import pyplot
from matplotlib.figure import Figure

from ._plot_series import Data, draw_series, escaped

ALERT = "#E4002B"
GRID = "#E4E4E4"
LETTER_WIDTH = 0.58  # of a mean letter, in font sizes
KEY_WIDTH = 4.4  # of a legend entry's line and gaps
POINTS_PER_INCH = 72


class NotebookFigure(Figure):
    def _repr_html_(self) -> Any:
        """As the value of a cell it is being shown, so Jupyter must not show it again."""
        if "inline" in matplotlib.get_backend():
            pyplot.close(self)
        return super()._repr_html_()


def as_mathtext(runs: list[Data]) -> str:
    """Only the library's own symbols are italic, raised or lowered."""
    pieces = []
    for run in runs:
        if not (run["italic"] or run["shift"]):
            pieces.append(escaped(run["text"]))
            continue
        text = "".join(f"\\{letter}" if letter in " _%#${}" else letter for letter in run["text"])
        shift = {-1: "_", 0: "", 1: "^"}[run["shift"]]
        pieces.append(f"${shift}{{\\{'mathit' if run['italic'] else 'mathregular'}{{{text}}}}}$")
    return "".join(pieces)


def wrapped(text: str, inches: float) -> str:
    letters = inches * POINTS_PER_INCH / (LETTER_WIDTH * matplotlib.rcParams["font.size"])
    return escaped(textwrap.fill(text, max(int(letters), 12)))


def set_ticks(axis: Any, scale: Data) -> None:
    labels = [as_mathtext(tick["label"]) for tick in scale["ticks"]]
    axis.set_ticks([tick["value"] for tick in scale["ticks"]], labels)
    axis.set_tick_params(which="minor", label1On=False)


def has_own_ticks(scale: Data) -> bool:
    """Multiples of pi, and a short logarithmic axis. Others are matplotlib's, and follow a zoom."""
    if scale["log"]:
        return bool(scale["max"] < 100 * scale["min"])
    return any("π" in as_mathtext(tick["label"]) for tick in scale["ticks"])


def set_axes(axes: Any, panel: Data) -> None:
    for name in "xy":
        scale = panel[name]
        if scale["log"]:
            getattr(axes, f"set_{name}scale")("log", nonpositive="mask")
        if panel["polar"] or has_own_ticks(scale):
            set_ticks(getattr(axes, f"{name}axis"), scale)
        axes.set(**{f"{name}lim": (scale["min"], scale["max"])})
        if not (panel["polar"] and name == "x"):
            axes.set(**{f"{name}label": as_mathtext(scale["label"])})
    size = matplotlib.rcParams["font.size"]  # ticks are made later, when the settings are gone
    axes.tick_params(labelsize=size, grid_color=GRID, grid_linewidth=0.5)
    if panel["polar"]:
        axes.tick_params("x", pad=1)
        axes.tick_params("y", labelsize=0.8 * size)
        axes.yaxis.labelpad = 3.4 * size
    elif panel["equal_scales"]:
        axes.set_aspect("equal")
    axes.grid(not any(series["mark"] == "map" for series in panel["series"]))


def legend_columns(labels: list[str], inches: float) -> int:
    widest = (KEY_WIDTH + LETTER_WIDTH * max(map(len, labels))) * matplotlib.rcParams["font.size"]
    rows = math.ceil(len(labels) / max(1, int(inches * POINTS_PER_INCH / widest)))
    return math.ceil(len(labels) / rows)


def add_legend(owner: Any, entries: dict[str, Any], inches: float, **place: Any) -> Any:
    """The texts are set afterwards, since matplotlib drops those that start with an underscore."""
    columns = legend_columns(list(entries), inches)
    legend = owner.legend(list(entries.values()), ["-"] * len(entries), ncols=columns, **place)
    for text, label in zip(legend.get_texts(), entries, strict=True):
        text.set_text(wrapped(label, inches - 0.4))
    return legend


def draw_panel(axes: Any, panel: Data, inches: float) -> dict[str, Any]:
    """Returns its entries for the shared legend."""
    set_axes(axes, panel)
    entries: dict[str, Any] = {}
    coloured = None
    for series in panel["series"]:
        artist, key = draw_series(axes, series, panel)
        if series["label"] and key is not None:
            entries.setdefault(series["label"], key)
        coloured = artist if "palette" in series else coloured
    if panel["z"] and coloured is not None:
        axes.figure.colorbar(coloured, ax=axes, label=as_mathtext(panel["z"]["label"]))
    title = wrapped(panel["title"] or "", inches)
    if panel["legend"] == "own" and entries:
        place = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0.1}
        add_legend(axes, entries, inches, title=title or None, **place)
    else:
        axes.set_title(title)
    return entries if panel["legend"] == "shared" else {}


def add_heading(figure: Figure, data: Data) -> None:
    """The title, and under it the notes, in room that a blank title keeps free for them."""
    width = data["size"][0]
    title = wrapped(data["title"] or "", width - 0.2)
    notes = "\n".join(wrapped(note, width - 0.2) for note in data["notes"])
    if notes:
        room = "\n ".join([title or " "] + [""] * (notes.count("\n") + bool(title)))
        heading = figure.suptitle(room, linespacing=1.35)
        place: Any = {"xycoords": heading, "ha": "center", "va": "bottom", "linespacing": 1.2}
        figure.add_artist(matplotlib.text.Annotation(notes, (0.5, 0), color=ALERT, **place))
    elif title:
        figure.suptitle(title)


def style_of(data: Data) -> dict[Any, Any]:
    style = {
        "font.size": data["font_size"],
        "axes.titlesize": "medium",
        "figure.titlesize": "medium",
        "axes.axisbelow": True,
        "axes.linewidth": 0.6,
        "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5),
        "legend.frameon": False,
        "legend.columnspacing": 1.4,
        "lines.scale_dashes": False,
        "text.usetex": False,
    }
    return style | ({"font.family": data["font"]} if data["font"] else {})


def draw(data: Data) -> Figure:
    panels, columns, width = data["panels"], data["columns"], data["size"][0]
    rows = math.ceil(len(panels) / columns)
    fixed_shapes = all(panel["equal_scales"] or panel["polar"] for panel in panels)
    layout = "compressed" if fixed_shapes else "constrained"
    # The first figure loads the backend, whose settings rc_context would undo.
    figure = pyplot.figure(figsize=data["size"], layout=layout, FigureClass=NotebookFigure)
    with matplotlib.rc_context(style_of(data)), np.errstate(invalid="ignore"):
        shared: dict[str, Any] = {}
        for place, panel in enumerate(panels, 1):  # first, so that colour bars come last
            figure.add_subplot(rows, columns, place, polar=panel["polar"])
        for axes, panel in zip(figure.axes, panels, strict=True):
            for label, key in draw_panel(axes, panel, 0.9 * width / columns).items():
                shared.setdefault(label, key)
        if shared:
            add_legend(figure, shared, width, loc="outside lower center")
        add_heading(figure, data)
        if fixed_shapes:
            figure.draw_without_rendering()  # their layout settles in a second pass
    return figure
