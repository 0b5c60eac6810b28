"""Figures of length compositions, shares, mean lengths and discriminant axes. Each takes a method's result."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import cycle
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta._arrays import Array
from caleta.display._language import tr
from caleta.display._numbers import format_number
from caleta.display._samples import class_bars, corner_note, group_label, length_label, panels
from caleta.display.plots import COLOURS, MARKERS, NAVY, axis_label, legend_below, new_figure
from caleta.fishery.catch_at_length import CatchAtLength
from caleta.fishery.discriminant import Discriminant
from caleta.fishery.length_frequency import LengthFrequency, Shares
from caleta.fishery.mean_length import MeanLength

__all__ = ["catch_at_length_plot", "discriminant_plot", "length_frequency_plot", "mean_lengths_plot", "shares_plot"]


def length_frequency_plot(frequency: LengthFrequency, length_unit: str = "mm", columns: int = 3) -> Figure:
    """A histogram for each group, in per cent, with its number of animals."""
    figure, grid = panels(frequency.groups, columns, 2.8, sharex=True, sharey=True)
    for axes, group, shares, counts in zip(
        grid, frequency.groups, frequency.proportions, frequency.counts, strict=True
    ):
        class_bars(axes, _closed(frequency.edges), 100 * np.nan_to_num(shares))
        axes.set_title(group_label(group))
        corner_note(axes, f"$n$ = {format_number(counts.sum(), 0)}", right=True)
    grid[0].set_ylim(0, 1.2 * grid[0].get_ylim()[1])
    figure.supxlabel(length_label(length_unit))
    figure.supylabel(axis_label(tr("Frecuencia", "Frequency"), "%"))
    return figure


def catch_at_length_plot(
    catches: CatchAtLength | Mapping[Hashable, CatchAtLength],
    length_unit: str = "mm",
    *,
    quantity: Literal["number", "weight"] = "number",
    unit: str = "n",
    columns: int = 3,
) -> Figure:
    """The catch of each class with its confidence limits; a panel for each name. Use ``scaled`` to change its unit."""
    named = catches if isinstance(catches, Mapping) else {None: catches}
    figure, grid = panels(named, columns, 4.2 if len(named) <= columns else 2.8, sharex=True, sharey=True)
    for axes, (name, catch) in zip(grid, named.items(), strict=True):
        part, edges = getattr(catch, quantity), _closed(catch.edges)
        class_bars(axes, edges, np.nan_to_num(part.value))
        axes.vlines((edges[:-1] + edges[1:]) / 2, part.lower, part.upper, color=NAVY, linewidth=0.7)
        axes.set_title(group_label(name))
    figure.supxlabel(length_label(length_unit))
    figure.supylabel(axis_label(tr("Captura", "Catch"), unit))
    return figure


def shares_plot(shares: Shares, group_name: str = "", names: Mapping[Hashable, str] | None = None) -> Figure:
    """Each category's share by group, with its limits. ``names`` chooses the categories to draw, and labels them."""
    names = names or {category: str(category) for category in shares.categories}
    figure, axes = new_figure(height=7)
    for order, (category, name) in enumerate(names.items()):
        if category in shares.categories:
            column = shares.categories.index(category)
            share, lower, upper = (100 * values[:, column] for values in (shares.share, shares.lower, shares.upper))
            x = np.arange(share.size) + 0.3 * ((order + 0.5) / len(names) - 0.5)
            (line,) = axes.plot(x, share, marker=MARKERS[order % len(MARKERS)], linewidth=1, label=group_label(name))
            axes.vlines(x, lower, upper, color=line.get_color(), linewidth=0.8)
    _group_axis(axes, shares.groups)
    axes.set(xlabel=group_name, ylabel=axis_label(tr("Proporción", "Share"), "%"), ylim=(-2, 102))
    legend_below(figure)
    return figure


def mean_lengths_plot(means: Mapping[Hashable, MeanLength], group_name: str = "", length_unit: str = "mm") -> Figure:
    figure, axes = new_figure(height=6)
    value, upper = np.array([(group.mean.value, group.mean.upper) for group in means.values()]).T
    axes.errorbar(np.arange(value.size), value, upper - value, fmt="o", color=NAVY, elinewidth=0.8, capsize=2)
    _group_axis(axes, list(means))
    axes.set(xlabel=group_name, ylabel=axis_label(tr("Talla media", "Mean length"), length_unit))
    return figure


def discriminant_plot(analysis: Discriminant) -> Figure:
    """Rows and centroids on the first two axes. With a single axis, each group gets a line of its own."""
    figure, axes = new_figure(height=9.5)
    member = np.array([analysis.groups.index(group) for group in analysis.membership])
    flat = analysis.scores.shape[1] == 1
    scores = np.column_stack([analysis.scores, member])
    centroids = np.column_stack([analysis.centroids, np.arange(len(analysis.groups))])
    # Six colours against five markers repeat only after thirty groups.
    for code, (group, colour, marker) in enumerate(zip(analysis.groups, cycle(COLOURS), cycle(MARKERS[:5]))):
        axes.plot(*scores[member == code, :2].T, marker, color=colour, label=group_label(group))
        axes.plot(*centroids[code, :2], marker, color=colour, markersize=9, markeredgecolor="black", zorder=3)
    axes.plot([], [], "o", color="white", markersize=9, markeredgecolor="black", label=tr("Centroide", "Centroid"))
    labels = [
        f"{tr('Eje canónico', 'Canonical axis')} {number} ({format_number(100 * share, 1)}{tr(' %', '%')})"
        for number, share in enumerate(analysis.variance_share, 1)
    ]
    axes.set(xlabel=labels[0], ylabel="" if flat else labels[1])
    if flat:
        axes.set_yticks(centroids[:, 1], map(group_label, analysis.groups))
        axes.margins(y=0.3)
    legend_below(figure, 6)
    return figure


def _closed(edges: Array) -> Array:
    """Edges that can be drawn: an open end class gets the usual width."""
    finite = edges[np.isfinite(edges)]
    width = np.median(np.diff(finite)) if finite.size > 1 else 1
    return np.nan_to_num(edges, neginf=finite[0] - width, posinf=finite[-1] + width)


def _group_axis(axes: Axes, groups: Sequence[Hashable]) -> None:
    labels = [group_label(group) for group in groups]
    crowded = len(labels) * (max(map(len, labels)) + 1) > 85
    axes.set_xticks(range(len(labels)), labels, rotation=90 if crowded else 0)
    axes.set_xlim(-0.5, len(labels) - 0.5)
