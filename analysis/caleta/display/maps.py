"""Maps of fishing, on a plate carrée that is true to scale at its middle latitude. Nothing is downloaded."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from caleta.display import _coastline, format_number, tr
from caleta.display.plots import GREY, NAVY, ORANGE, PALE, as_typed, axis_label, legend_below, new_figure
from caleta.errors import MethodError, suggest
from caleta.fishery.spatial import GriddedCatch
from caleta.fitting._records import column, require

__all__ = ["View", "base_map", "bubble_map", "centres_map", "grid_map", "latitude_plot", "positions_map"]

_LAND = "#e6e1d5"
# Darker means more, in grey print too. The palest shades are left out so that every cell shows against the sea.
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0.18, 1, 256)))
_QUANTITIES = {
    "catch": ("Captura", "Catch"),
    "effort": ("Esfuerzo", "Effort"),
    "records": ("Registros", "Records"),
    "cpue": ("CPUE", "CPUE"),
    "mean_cpue": ("CPUE media", "Mean CPUE"),
}
_MOST_PANELS = 24


@dataclass(frozen=True)
class View:
    """The edges of a map. [degrees]"""

    west: float
    east: float
    south: float
    north: float

    def __post_init__(self) -> None:
        if not (self.west < self.east and -90 <= self.south < self.north <= 90):
            raise MethodError("A map's view must run from west to east and from south to north.")

    @classmethod
    def around(cls, places: pd.DataFrame, margin: float = 0.1) -> "View":
        """A view of the places and at least ``margin`` degrees more, neither very narrow nor very flat."""
        require(places, ["latitude", "longitude"])
        low, high = places[["longitude", "latitude"]].agg(["min", "max"]).to_numpy(dtype=float)
        centre, half = (low + high) / 2, 0.56 * (high - low) + margin
        half = np.maximum(half, 0.45 * half[::-1])
        (west, south), (east, north) = centre - half, centre + half
        return cls(west, east, max(south, -90), min(north, 90))

    @property
    def stretch(self) -> float:
        """The length of a degree of latitude over that of one of longitude."""
        return float(1 / np.cos(np.radians((self.south + self.north) / 2)))

    @property
    def tallness(self) -> float:
        return self.stretch * (self.north - self.south) / (self.east - self.west)


def base_map(axes: Axes, view: View) -> None:
    """Draw the land and label the degrees. Whatever is drawn next is placed by longitude and latitude."""
    land = _coastline.land(view.west, view.east, view.south, view.north)
    axes.add_artist(PathPatch(land, facecolor=_LAND, edgecolor=GREY, linewidth=0.35, zorder=1.5))
    axes.set(xlim=(view.west, view.east), ylim=(view.south, view.north), aspect=view.stretch)
    axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: _degrees((x + 180) % 360 - 180, "E", tr("O", "W"))))
    _latitude_axis(axes)
    axes.grid(False)
    axes.spines[:].set_visible(True)


def grid_map(
    gridded: GriddedCatch,
    quantity: str = "catch",
    unit: str = "",
    *,
    name: str | None = None,
    breaks: Sequence[float] | None = None,
    view: View | None = None,
) -> Figure:
    """One column of the cells, with a panel for each group and one scale, in classes if ``breaks`` are given."""
    if quantity not in _QUANTITIES:
        raise MethodError(f"A map cannot show '{quantity}'.{suggest(quantity, _QUANTITIES)}")
    cells, size = gridded.cells.reset_index(), np.array([gridded.grid.width, gridded.grid.height])
    groups = list(cells.groupby(gridded.by)) if gridded.by else [(None, cells)]
    figure, panels = _panels([title for title, _ in groups], view or View.around(cells, size.max()))
    scale = Normalize(0, cells[quantity].max()) if breaks is None else _classes(breaks)
    corners = size * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
    for axes, (_, own) in zip(panels, groups, strict=True):
        squares = own[["longitude", "latitude"]].to_numpy()[:, None] + corners
        shapes = PolyCollection(squares, array=own[quantity], cmap=_SHADES, norm=scale, linewidths=0, zorder=1)
        shapes.set_rasterized(len(cells) > 2000)
        axes.add_collection(shapes, autolim=False)
    _colour_bar(figure, shapes, panels, axis_label(name or tr(*_QUANTITIES[quantity]), unit), breaks)
    return figure


def bubble_map(
    places: pd.DataFrame, quantity: str, label: str, *, by: str | None = None, view: View | None = None
) -> Figure:
    """Circles whose areas follow a column: the catch of each ground, or the density of each haul. Zeros are crosses."""
    require(places, ["latitude", "longitude", *([by] if by else [])])
    largest = column(places, quantity).max() or 1
    groups = list(places.groupby(by)) if by else [(None, places)]
    figure, panels = _panels([title for title, _ in groups], view or View.around(places))
    style: dict[str, Any] = {"facecolors": NAVY, "edgecolors": "white", "linewidths": 0.3, "alpha": 0.6, "zorder": 2}
    for axes, (_, own) in zip(panels, groups, strict=True):
        some, none = own[own[quantity] > 0].sort_values(quantity, ascending=False), own[own[quantity] == 0]
        axes.scatter(some["longitude"], some["latitude"], np.maximum(200 * some[quantity] / largest, 3), **style)
        if len(none):
            axes.plot(none["longitude"], none["latitude"], "x", color=ORANGE, markersize=3, mew=0.6, label="0")
    for value in (float(f"{largest * share:.1g}") for share in (0.05, 0.3, 0.9)):
        panels[-1].scatter([], [], 200 * value / largest, label=_exact(value), **style)
    legend_below(figure)
    figure.legends[0].set_title(label)
    return figure


def positions_map(hauls: pd.DataFrame, *, view: View | None = None) -> Figure:
    """Haul positions, contours around the densest 50% and 90% of them, and their histogram by latitude."""
    from scipy.ndimage import gaussian_filter

    view = view or View.around(hauls)
    height = min(11, 10 * view.tallness)
    widths = [height / view.tallness, 3.5]
    figure, (axes, side) = new_figure(1, 2, height=height + 1.3, sharey=True, width_ratios=widths)
    figure.set_layout_engine("compressed")
    base_map(axes, view)
    side.set_box_aspect(height / widths[1])
    axes.plot(hauls["longitude"], hauls["latitude"], ".", color=NAVY, alpha=0.3, mew=0, rasterized=True)
    edges = np.linspace(view.south, view.north, 121), np.linspace(view.west, view.east, ceil(120 / view.tallness) + 2)
    counts = np.histogram2d(hauls["latitude"], hauls["longitude"], edges)[0]
    if not counts.any():
        raise MethodError("No haul lies within the map's view.")
    smooth = gaussian_filter(counts, 2.5)
    heights = np.unique(np.quantile(smooth, [0.1, 0.5], weights=counts, method="inverted_cdf"))
    y, x = ((edge[1:] + edge[:-1]) / 2 for edge in edges)
    axes.contour(x, y, smooth, heights, colors=ORANGE, linewidths=[0.6, 1.3], zorder=3)
    bars = counts.sum(axis=1).reshape(-1, 4).sum(axis=1)
    side.stairs(bars, edges[0][::4], orientation="horizontal", fill=True, facecolor=PALE, edgecolor=NAVY, linewidth=0.7)
    side.set_xlabel(tr("Lances", "Hauls"))
    side.locator_params(axis="x", nbins=3, integer=True)
    return figure


def centres_map(centres: pd.DataFrame, *, view: View | None = None) -> Figure:
    """The path of ``spatial.centres_of_gravity``, with a panel for each group if they are by group and period."""
    groups = list(centres.groupby(level=0)) if centres.index.nlevels > 1 else [(None, centres)]
    figure, panels = _panels([title for title, _ in groups], view or View.around(centres))
    arrow = {"arrowstyle": "-|>", "color": NAVY, "linewidth": 0.7, "mutation_scale": 10, "shrinkA": 2, "shrinkB": 2}
    for axes, (_, own) in zip(panels, groups, strict=True):
        path = own[["longitude", "latitude"]].to_numpy()
        for start, end in pairwise(path):
            axes.annotate("", end, start, arrowprops=arrow)
        axes.plot(*path.T, "o", color=NAVY, markersize=2.5, label=tr("Centro de gravedad", "Centre of gravity"))
        axes.plot(*path[0], "s", color=ORANGE, mfc="white", markersize=5.5, label=tr("Primer período", "First period"))
        axes.plot(*path[-1], "D", color=ORANGE, markersize=5, label=tr("Último período", "Last period"))
        for end in (0, -1):
            period = _title(own.index.get_level_values(-1)[end])
            axes.annotate(period, path[end], (-6, 0), textcoords="offset points", ha="right", va="center", size="small")
    legend_below(figure)
    return figure


def latitude_plot(catch: pd.DataFrame, period_name: str, unit: str = "t") -> Figure:
    """``spatial.catch_by_latitude`` as shades, blank where nothing was caught."""
    figure, axes = new_figure(height=8)
    places = np.arange(catch.shape[1])
    mesh = axes.pcolormesh(places, catch.index, catch.where(catch > 0), cmap=_SHADES, vmin=0, shading="nearest")
    shown = places[:: ceil(len(places) / 12)]
    axes.set_xticks(shown, [_title(period) for period in catch.columns[shown]])
    axes.set(xlabel=period_name, ylabel=tr("Latitud", "Latitude"))
    _latitude_axis(axes)
    axes.grid(False)
    _colour_bar(figure, mesh, [axes], axis_label(tr(*_QUANTITIES["catch"]), unit))
    return figure


def _panels(titles: Sequence[Any], view: View) -> tuple[Figure, list[Axes]]:
    """Maps of one view, in the number of columns that makes them largest."""
    count = len(titles)
    if count > _MOST_PANELS:
        raise MethodError(f"{count} maps do not fit in one figure. Show at most {_MOST_PANELS}.")

    def height(columns: int) -> float:
        return min(
            12.5 / columns * view.tallness, (8 if count < 3 else 11 if count < 5 else 16) / ceil(count / columns)
        )

    columns = max(range(1, count + 1), key=lambda columns: (height(columns), -(-count % columns)))
    rows = ceil(count / columns)
    size = rows * (height(columns) + 0.6) + 1.2
    figure, grid = new_figure(rows, columns, height=size, sharex=True, sharey=True, squeeze=False)
    figure.set_layout_engine("compressed")
    panels = list(grid.flat)
    for axes in panels[count:]:
        axes.remove()
    for axes, title in zip(panels, titles, strict=False):
        base_map(axes, view)
        axes.set_title("" if title is None else _title(title))
    if height(columns) / view.tallness < 3.5:
        panels[0].xaxis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 10], min_n_ticks=1))
    for axes in panels[count - columns : count]:
        axes.tick_params(labelbottom=True)
    return figure, panels[:count]


def _classes(breaks: Sequence[float]) -> BoundaryNorm:
    if not len(breaks) or (np.diff([0, *breaks]) <= 0).any():
        raise MethodError("The breaks of a map must be positive and rise.")
    return BoundaryNorm([0, *breaks], _SHADES.N, extend="max")


def _colour_bar(figure: Figure, shapes: Any, panels: list[Axes], label: str, breaks: Any = None) -> None:
    bar = figure.colorbar(shapes, ax=panels, label=label, aspect=30, pad=0.03)
    bar.outline.set_linewidth(0.4)
    if breaks is not None:
        bar.set_ticks([0, *breaks], labels=[_exact(value) for value in (0, *breaks)])


def _latitude_axis(axes: Axes) -> None:
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "N", "S")))


def _degrees(value: float, positive: str, negative: str) -> str:
    value = round(value, 6)
    return f"{_exact(abs(value))}°{'' if value % 180 == 0 else positive if value > 0 else negative}"


def _exact(value: float) -> str:
    return format_number(value, "exact")


def _title(group: Any) -> str:
    return f"{group:%Y-%m-%d}" if isinstance(group, pd.Timestamp) else as_typed(str(group))
