"""The house style of figures, and the pieces that they are drawn with.

Series differ in line style as well as colour, so that they survive grey print and colour blindness.
"""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from caleta._arrays import ArrayLike
from caleta.display._language import tr
from caleta.display._numbers import format_unit

__all__ = [
    "COLOURS",
    "GOLD",
    "GREY",
    "LINE_STYLES",
    "MARKERS",
    "NAVY",
    "ORANGE",
    "PALE",
    "PURPLE",
    "SKY",
    "TEAL",
    "age_axis",
    "as_typed",
    "axis_label",
    "axis_unit",
    "band",
    "histogram",
    "legend_below",
    "new_figure",
    "panel_grid",
    "reference_line",
    "year_axis",
]

NAVY, ORANGE, TEAL, PURPLE, GOLD, SKY = COLOURS = "#17425f", "#c8570f", "#128a7d", "#9a5a9e", "#d9a013", "#5aa7d6"
GREY, PALE = "#66717a", "#b9d0de"
LINE_STYLES = "-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)), (0, (2.5, 1.2)), (0, (9, 2))
MARKERS = "o", "s", "^", "D", "v", "P"
_TEXT_WIDTH_CM = 16.0
_TALLEST_CM = 20.0
_LARGER_UNITS = {"t": ("thousand t", "million t"), "thousands": ("millions", "billions")}


def new_figure(rows: int = 1, columns: int = 1, *, height: float = 6.5, **options: Any) -> tuple[Figure, Any]:
    """A figure as wide as the text and ``height`` cm tall, with its axes. Options go to ``Figure.subplots``."""
    figure = Figure(figsize=(_TEXT_WIDTH_CM / 2.54, height / 2.54), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def panel_grid(
    count: int, columns: int, row_height: float, *, margin: float = 1.6, **options: Any
) -> tuple[Figure, list[Axes]]:
    """``count`` panels in rows of at most ``columns``, within one page. ``margin`` is for labels and legend. [cm]"""
    columns = max(1, min(columns, count))
    rows = max(1, math.ceil(count / columns))
    height = min(margin + rows * row_height, _TALLEST_CM)
    figure, grid = new_figure(rows, columns, height=height, squeeze=False, **options)
    cells = list(grid.flat)
    for position in range(count, len(cells)):
        cells[position].remove()
        cells[position - columns].tick_params(labelbottom=True)
    return figure, cells[:count]


def axis_label(name: str, unit: str = "") -> str:
    shown = format_unit(unit).replace("⁻¹", "$^{-1}$")
    return f"{name} ({shown})" if shown else name


def axis_unit(unit: str, largest: float) -> tuple[float, str]:
    """The factor and the unit that keep the ticks of tonnes or of thousands of fish short."""
    steps = int(largest >= 3e3) + int(largest >= 3e6)
    return (1e-3**steps, _LARGER_UNITS[unit][steps - 1]) if steps and unit in _LARGER_UNITS else (1.0, unit)


def year_axis(axes: Axes, *, label: bool = True) -> None:
    """Make the horizontal axis one of calendar years: whole, and with no separator."""
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
    if label:
        axes.set_xlabel(tr("Año", "Year"))


def age_axis(axes: Axes, axis: str = "x") -> None:
    """Make an axis one of whole ages."""
    axes.locator_params(axis=axis, integer=True)  # type: ignore[arg-type]
    axes.set(**{f"{axis}label": tr("Edad (años)", "Age (years)")})


def band(axes: Axes, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, colour: str = NAVY, **options: Any) -> None:
    """Shade an interval of uncertainty."""
    axes.fill_between(x, lower, upper, color=colour, alpha=0.16, linewidth=0, **options)


def reference_line(
    axes: Axes, label: str, *, x: float | None = None, y: float | None = None, below: bool = False
) -> None:
    """A thin labelled line at a reference value. One that does not exist is not drawn."""
    style: dict[str, Any] = {"color": GREY, "linewidth": 0.7, "linestyle": (0, (3, 2)), "zorder": 1.5}
    text: dict[str, Any] = {"textcoords": "offset points", "color": GREY, "fontsize": "small"}
    if x is not None:
        axes.axvline(x, **style)
        axes.annotate(label, (x, 1), (0, 1), xycoords=("data", "axes fraction"), ha="center", va="bottom", **text)
    if y is not None:
        axes.axhline(y, **style)
        offset, side = (-3, "top") if below else (2, "bottom")
        axes.annotate(label, (1, y), (-2, offset), xycoords=("axes fraction", "data"), ha="right", va=side, **text)


def histogram(axes: Axes, draws: ArrayLike, interval: tuple[float, float] | None = None) -> None:
    """The distribution of some draws, in per cent, with the limits of an interval."""
    counts, edges = np.histogram(draws, bins=30)
    axes.stairs(100 * counts / counts.sum(), edges, fill=True, facecolor=PALE, edgecolor=NAVY, linewidth=0.7)
    for limit in interval or ():
        axes.axvline(limit, color=ORANGE, linewidth=0.9, linestyle=LINE_STYLES[1])
    axes.locator_params(axis="x", nbins=4)


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend under the panels, with each label once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)


def as_typed(text: str) -> str:
    """A name from the data, safe from being read as a formula."""
    return text.replace("$", r"\$")
