"""Draws a chart of `fama plot` with Matplotlib. The chart's form is that of src/Fama.Reports/Export/ChartJson.cs."""
# mypy: allow-subclassing-any

import textwrap
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

_POINTS_PER_INCH = 72
_SCREEN_DPI = 160  # A journal's column is small on a screen.
_GAP = 0.04  # inches
_ARROW_POINTS = 10
_MARKERS = {
    "none": "", "circle": "o", "square": "s", "triangle": "^", "diamond": "D",
    "triangle-down": "v", "star": "*", "triangle-right": ">", "triangle-left": "<",
}
_CORNERS = {"top-left": "upper left", "top-right": "upper right", "bottom-left": "lower left", "bottom-right": "lower right"}


class Plot(Figure):
    """A figure that journals take, and that a notebook shows once."""

    def savefig(self, fname: Any, *args: Any, **options: Any) -> None:
        # IEEE refuses Matplotlib's usual Type 3 fonts. PdfPages writes its fonts later, when this setting would have ended.
        truetype: Any = {} if isinstance(fname, PdfPages) else {"pdf.fonttype": 42, "ps.fonttype": 42}
        with pyplot.rc_context(truetype):
            super().savefig(fname, *args, **options)

    def _repr_mimebundle_(self, **_: object) -> None:
        # The notebook is showing this figure now, and at the end of the cell it shows all that are open.
        if "inline" in pyplot.get_backend():
            pyplot.close(self)


def draw(chart: dict[str, Any]) -> Figure:
    # The first figure sets up a notebook's plotting, by settings that rc_context would take back.
    inches = chart["width"] / _POINTS_PER_INCH, chart["height"] / _POINTS_PER_INCH
    figure = pyplot.figure(figsize=inches, dpi=_SCREEN_DPI, layout="constrained", FigureClass=Plot)
    size = chart["font_size"]
    with pyplot.rc_context({"font.size": size, "axes.titlesize": size, "axes.linewidth": 0.6}):
        for number, panel in enumerate(chart["panels"], start=1):
            _draw_panel(figure.add_subplot(chart["rows"], chart["columns"], number), panel, size)
        if chart["title"]:
            figure.suptitle(_plain(chart["title"]), fontsize=size)
        if chart["legend"] and chart["legend_place"] in _CORNERS:
            figure.axes[0].legend(*_entries(chart), loc=_CORNERS[chart["legend_place"]], fontsize=0.9 * size)
        _draw_footer(figure, chart)
    return figure


def _draw_footer(figure: Any, chart: dict[str, Any]) -> None:
    """Stacks the small print and the legend from the bottom, where they can cover no data. Heights are in inches."""
    size, height = chart["font_size"], 0.0

    def above(height: float) -> Any:
        return figure.transFigure + ScaledTranslation(0, height, figure.dpi_scale_trans)

    if chart["note"]:
        text = _plain(textwrap.fill(chart["note"], int(chart["width"] / (0.45 * size))))
        note = figure.text(0.5, 0, text, transform=above(_GAP), ha="center", va="bottom", fontsize=0.75 * size, color="0.35")
        height += _GAP + note.get_window_extent().height / figure.dpi
    if chart["legend"] and chart["legend_place"] == "below":
        place = {"loc": "lower center", "bbox_to_anchor": (0.5, 0), "bbox_transform": above(height), "borderaxespad": 0}
        for columns in range(len(chart["legend"]), 0, -1):
            legend = figure.legend(*_entries(chart), **place, ncols=columns, frameon=False, fontsize=0.9 * size, columnspacing=1)
            if columns == 1 or legend.get_window_extent().width <= figure.bbox.width:
                break
            legend.remove()
        height += legend.get_window_extent().height / figure.dpi

    if not chart["height_is_fixed"]:
        figure.set_figheight(figure.get_figheight() + height)
    share = min(height / figure.get_figheight(), 0.8)
    figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))


def _entries(chart: dict[str, Any]) -> tuple[list[Line2D], list[str]]:
    legend = chart["legend"]
    return [Line2D([], [], **_look(entry["style"])) for entry in legend], [_plain(entry["label"]) for entry in legend]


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
        axes.vlines(x, np.fmax(low, axes.get_ylim()[0]), high, color=colour, linewidth=0.6)
    for kind, rise in (("upper_limits", -_ARROW_POINTS), ("lower_limits", _ARROW_POINTS)):
        for limit in curve[kind]:
            at = limit["x"], limit["y"]
            axes.plot([limit["from_x"], at[0]], [limit["from_y"], at[1]], ":", color=colour, linewidth=0.6)
            axes.plot(*at, **{**look, "linestyle": ""})
            arrow = {"arrowstyle": "<-", "color": colour, "linewidth": 0.6, "shrinkA": 0, "mutation_scale": 6}
            axes.annotate("", at, xytext=(0, rise), textcoords="offset points", arrowprops=arrow)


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
