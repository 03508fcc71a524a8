"""Draws a chart of `fama plot` with Matplotlib. The chart's form is that of src/Fama.Reports/Export/ChartJson.cs."""

import textwrap
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

_POINTS_PER_INCH = 72
_SCREEN_DPI = 160  # A journal's column is small on a screen.
_MARKERS = {
    "none": "", "circle": "o", "square": "s", "triangle": "^", "diamond": "D",
    "triangle-down": "v", "star": "*", "triangle-right": ">", "triangle-left": "<",
}
_CORNERS = {"top-left": "upper left", "top-right": "upper right", "bottom-left": "lower left", "bottom-right": "lower right"}


def draw(chart: dict[str, Any]) -> Figure:
    size = chart["font_size"]
    with pyplot.rc_context({"font.size": size, "axes.titlesize": size, "axes.linewidth": 0.6}):
        inches = chart["width"] / _POINTS_PER_INCH, chart["height"] / _POINTS_PER_INCH
        figure = pyplot.figure(figsize=inches, dpi=_SCREEN_DPI, constrained_layout=True)
        for number, panel in enumerate(chart["panels"], start=1):
            _draw_panel(figure.add_subplot(chart["rows"], chart["columns"], number), panel, size)
        if chart["title"]:
            figure.suptitle(_plain(chart["title"]), fontsize=size)
        if chart["note"]:
            letters_a_line = int(chart["width"] / (0.45 * size))
            figure.supxlabel(_plain(textwrap.fill(chart["note"], letters_a_line)), fontsize=0.75 * size, color="0.35")
        if chart["legend"] and chart["legend_place"] != "none":
            handles = [Line2D([], [], **_look(entry["style"])) for entry in chart["legend"]]
            labels = [_plain(entry["label"]) for entry in chart["legend"]]
            figure.axes[0].legend(handles, labels, loc=_CORNERS.get(chart["legend_place"], "best"), fontsize=0.9 * size)
    return figure


def _draw_panel(axes: Any, panel: dict[str, Any], font_size: float) -> None:
    x, y = panel["x"], panel["y"]
    axes.set(title=_plain(panel["title"]), xlabel=_plain(x["label"]), ylabel=_plain(y["label"]))
    axes.set(xscale="log" if x["log"] else "linear", yscale="log" if y["log"] else "linear")

    # Matplotlib's own ticks follow a user's new limits. The horizontal ones may be names or counts, which it cannot know.
    if not any(tick["exponent"] for tick in x["ticks"]):
        axes.set_xticks([tick["value"] for tick in x["ticks"]], [_plain(tick["label"]) for tick in x["ticks"]])
        axes.set_xticks([], minor=True)
    axes.set(xlim=(x["min"], x["max"]), ylim=(y["min"], y["max"]))
    axes.tick_params(labelsize=font_size)
    axes.grid(color="0.88", linewidth=0.5)
    for curve in panel["curves"]:
        _draw_curve(axes, curve)


def _draw_curve(axes: Any, curve: dict[str, Any]) -> None:
    look, colour = _look(curve["style"]), curve["style"]["colour"]
    line = np.array([curve["line"]["x"], curve["line"]["y"]], float)
    x, y, low, high = (np.array(curve["markers"][part], float) for part in ("x", "y", "low", "high"))

    # One artist carries a curve's line, markers and label wherever it can, so that one edit changes them all.
    marked = np.isin(line[0], x)
    if marked.sum() == len(x):
        axes.plot(*line, **look, markevery=marked.tolist(), label=_plain(curve["label"]))
    else:
        axes.plot(*line, **{**look, "marker": ""})
        axes.plot(x, y, **{**look, "linestyle": ""}, label=_plain(curve["label"]))
    if np.isfinite(high).any():
        axes.vlines(x, np.maximum(low, axes.get_ylim()[0]), high, color=colour, linewidth=0.6)
    for limit in curve["upper_limits"]:
        axes.plot([limit["from_x"], limit["x"]], np.array([limit["from_y"], limit["y"]], float), ":", color=colour, linewidth=0.6)
        axes.plot(limit["x"], limit["y"], marker=r"$\downarrow$", markersize=6, markeredgewidth=0.2, color=colour)


def _look(style: dict[str, Any]) -> dict[str, Any]:
    width = style["line_width"]
    return {
        "color": style["colour"],
        "linewidth": width,
        "linestyle": "" if not width else (0, [length / width for length in style["dashes"]]) if style["dashes"] else "-",
        "marker": _MARKERS[style["marker"]],
        "markersize": 3.8,
        "markeredgewidth": 0.8,
        "markerfacecolor": style["colour"] if style["filled"] else "white",
    }


def _plain(text: str) -> str:
    """Keeps Matplotlib from reading a user's text as a formula, or hiding a label that starts with an underscore."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
