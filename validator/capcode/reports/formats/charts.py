"""Charts, as SVG for a page or as an image file."""

import io
import warnings
from collections.abc import Sequence
from math import ceil, isnan, nan
from textwrap import fill
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from capcode.files.writing.escaping import visible
from capcode.reports.documents.blocks import Chart
from capcode.reports.documents.heat_map import HeatMap

# Okabe and Ito's colours, and dashes as well, for print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_DASHES = ("-", "--", "-.", ":")
_HATCHES = {"fail": "////", "incomplete": "..."}
_INK, _BLANK = "#1c2430", "#c4c9cf"
_LOOK: Any = {
    "font.size": 9.5,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#5b6673",
    "axes.axisbelow": True,
    "grid.color": "#e1e5ea",
    "legend.frameon": False,
    "hatch.linewidth": 0.5,
}


def image(charts: Sequence[Chart], kind: str, *, titled: bool = True) -> bytes:
    """Draw the charts one under another. `kind` is svg, png or pdf."""
    heights = [_height(chart) for chart in charts]
    with (
        matplotlib.rc_context(_LOOK | {"svg.hashsalt": charts[0].title}),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # an ID may use letters that the measuring font lacks
        figure = Figure(figsize=(7.5, sum(heights)), layout="constrained")
        panels = figure.subplots(len(charts), squeeze=False, height_ratios=heights)
        for (axes,), chart in zip(panels, charts, strict=True):
            if isinstance(chart, HeatMap):
                _heat(figure, axes, chart)
            else:
                (_bars if chart.kind == "bars" else _lines)(axes, chart)
            axes.set(xlabel=visible(chart.x_label), ylabel=visible(chart.y_label))
            if titled:
                axes.set_title(visible(chart.title), loc="left", fontweight="bold")
        data = io.BytesIO()
        undated = {
            "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
            "pdf": {"CreationDate": None},
        }
        figure.savefig(data, format=kind, dpi=150, metadata=undated.get(kind))
    return data.getvalue()


def _height(chart: Chart) -> float:
    if isinstance(chart, HeatMap):
        return min(max(1.3 + 0.3 * len(chart.y_ticks), 2.8), 5.5)
    return 1 + 0.27 * len(chart.series[""]) if chart.kind == "bars" else 3.2


def _bars(axes: Axes, chart: Chart) -> None:
    names, values = zip(*chart.series[""], strict=True)
    colours = [_COLOURS[0] if value > 0 else _COLOURS[1] for value in values]
    bars = axes.barh(range(len(values)), values, color=colours, height=0.65)
    axes.set_yticks(range(len(values)), [visible(name)[:36] for name in names])
    axes.bar_label(bars, [f"{v:,.0f}" if abs(v) >= 1000 else f"{v:.4g}" for v in values], padding=3)
    axes.axvline(0, color="#5b6673", linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.12, y=0.04)
    axes.grid(axis="x")
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)


def _lines(axes: Axes, chart: Chart) -> None:
    drawn = []
    for index, points in enumerate(chart.series.values()):
        drawn += axes.plot(
            [x for x, _ in points],
            [y for _, y in points],
            color=_COLOURS[index % len(_COLOURS)],
            linestyle=_DASHES[index % len(_DASHES)],
            drawstyle="steps-post" if chart.kind == "steps" else "default",
            marker="o" if len(points) <= 24 else "",
            markersize=3,
        )
    if chart.kind == "steps":
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(axis="y")
    labels = [f" {visible(name)[:36]}" for name in chart.series]
    axes.legend(drawn, labels, loc="upper left", bbox_to_anchor=(1, 1))


def _heat(figure: Figure, axes: Axes, chart: HeatMap) -> None:
    wide, high = len(chart.x_ticks), len(chart.y_ticks)
    levels = dict(point for points in chart.series.values() for point in points)
    known = [level for level in levels.values() if not isnan(level)]
    colours = matplotlib.colormaps["RdBu" if chart.diverging else "YlGnBu"]
    low, top = min(known, default=0), max(known, default=1)
    if chart.categories:
        colours, low, top = colours.resampled(len(chart.categories)), -0.5, top + 0.5
    elif chart.diverging:  # so that no change is always white
        top = max(-low, top) or 1
        low = -top
    mesh = axes.pcolormesh(
        [at - 0.5 for at in range(wide + 1)],
        [at - 0.5 for at in range(high + 1)],
        [[levels.get((x, y), nan) for x in range(wide)] for y in range(high)],
        cmap=colours.with_extremes(bad=_BLANK),
        vmin=low,
        vmax=top,
    )
    if known:
        bar = figure.colorbar(mesh, ax=axes, label=fill(visible(chart.scale), 36))
        bar.solids.set_rasterized(False)  # type: ignore[union-attr]  # a page loads no images
        if chart.categories:
            _ticks(bar.ax.yaxis, chart.categories, 12)
    _ticks(axes.xaxis, chart.x_ticks, 56 // (max(map(len, chart.x_ticks)) + 2))
    _ticks(axes.yaxis, chart.y_ticks, 20)
    if chart.downwards:
        axes.invert_yaxis()

    def shade(level: Any) -> Any:
        return mesh.cmap(mesh.norm(level))

    def ink(level: float) -> str:
        red, green, blue, _ = shade(level)
        return "white" if not isnan(level) and 0.3 * red + 0.6 * green + 0.1 * blue < 0.5 else _INK

    keys = [Patch(facecolor=_BLANK, label="no figure")] if len(known) < len(levels) else []
    for verdict, hatch in _HATCHES.items():
        if points := chart.series.get(verdict):
            keys.append(Patch(facecolor="white", edgecolor=_INK, hatch=hatch, label=verdict))
            for colour in (_INK, "white"):
                boxes = [
                    Rectangle((x - 0.5, y - 0.5), 1, 1) for (x, y), v in points if ink(v) == colour
                ]
                look: Any = {"facecolor": "none", "edgecolor": colour, "linewidth": 0}
                axes.add_collection(PatchCollection(boxes, hatch=hatch, **look))
    if keys:
        axes.legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1), ncols=len(keys))
    if high <= 20 and wide * (max(map(len, chart.texts.values())) + 1) <= 84:
        for (x, y), level in levels.items():
            # A patch of the cell's own colour keeps the hatching off the number.
            behind = _BLANK if isnan(level) else shade(level)
            box = {"facecolor": behind, "linewidth": 0, "pad": 1}
            text = visible(chart.texts[x, y])
            axes.text(x, y, text, ha="center", va="center", size=7.5, color=ink(level), bbox=box)


def _ticks(axis: Any, labels: Sequence[str], most: int) -> None:
    kept = range(0, len(labels), ceil(len(labels) / max(most, 1)))
    axis.set_ticks(kept, [visible(labels[at])[:36] for at in kept])
