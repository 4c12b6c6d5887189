"""Charts, as SVG for a page or as an image file."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from capcode.files.escaping import visible
from capcode.reports.documents.blocks import Chart

# Okabe and Ito's colours, and dashes as well, for print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_DASHES = ("-", "--", "-.", ":")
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
}


def image(charts: Sequence[Chart], kind: str, *, titled: bool = True) -> bytes:
    """One under another. `kind` is svg, png or pdf."""
    heights = [1 + 0.27 * len(c.series[""]) if c.kind == "bars" else 3.2 for c in charts]
    with (
        matplotlib.rc_context(_LOOK | {"svg.hashsalt": charts[0].title}),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # an ID may use letters that the measuring font lacks
        figure = Figure(figsize=(7.5, sum(heights)), layout="constrained")
        panels = figure.subplots(len(charts), squeeze=False, height_ratios=heights)
        for (axes,), chart in zip(panels, charts, strict=True):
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


def _bars(axes: Axes, chart: Chart) -> None:
    names, values = zip(*chart.series[""], strict=True)
    colours = [_COLOURS[0] if value > 0 else _COLOURS[1] for value in values]
    bars = axes.barh(range(len(values)), values, color=colours, height=0.65)
    axes.set_yticks(range(len(values)), [visible(name)[:36] for name in names])
    axes.bar_label(bars, [f"{value:.4g}" for value in values], padding=3)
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
