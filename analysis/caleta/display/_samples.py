"""Pieces that the figures of samples and of biology share."""

import math
from collections.abc import Hashable, Sized
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta._arrays import Array
from caleta.display._language import tr
from caleta.display._numbers import format_number
from caleta.display.plots import NAVY, PALE, as_typed, axis_label, panel_grid
from caleta.errors import MethodError


def length_label(unit: str) -> str:
    return axis_label(tr("Talla", "Length"), unit)


def interval_label(level: float) -> str:
    percent = round(100 * level, 6)
    shown = format_number(percent, "exact")
    return tr(f"IC del {shown} %", f"{shown}% CI")


def group_label(group: Hashable) -> str:
    parts = group if isinstance(group, tuple) else () if group is None else (group,)
    # Whole numbers may be years, which take no separator.
    texts = (f"{part:g}".replace(".", tr(",", ".")) if isinstance(part, float) else str(part) for part in parts)
    return as_typed(", ".join(texts))


def corner_note(axes: Axes, text: str, *, right: bool) -> None:
    """Small text in a top corner, over the grid and under the data."""
    place, side = (0.98, "right") if right else (0.03, "left")
    box = {"facecolor": "white", "linewidth": 0, "pad": 1}
    axes.text(place, 0.93, text, transform=axes.transAxes, ha=side, va="top", fontsize="small", bbox=box, zorder=0.9)


def panels(groups: Sized, columns: int, row_height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    """A panel for each group, in rows of at most ``columns``."""
    if not len(groups):
        raise MethodError("There is nothing to draw.")
    return panel_grid(len(groups), columns, row_height, margin=2.2, **options)


def class_bars(axes: Axes, edges: Array, heights: Array, label: str | None = None) -> None:
    axes.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=NAVY, linewidth=0.5, linestyle="-", label=label)


def from_zero(axes: Axes) -> None:
    """Start the vertical axis at zero, and leave room for a whole marker above the highest value."""
    top = axes.dataLim.ymax
    axes.set_ylim(0, 1.07 * top if 0 < top < math.inf else None)
