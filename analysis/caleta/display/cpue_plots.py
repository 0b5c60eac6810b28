"""Figures of catch rates and fishing power. ``names`` gives the reader's word for a column, such as a factor."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta.biology.growth import normal_density
from caleta.display import format_number, tr
from caleta.display._samples import from_zero, interval_label
from caleta.display.diagnostic_plots import qq_plot
from caleta.display.plots import (
    GREY,
    LINE_STYLES,
    MARKERS,
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    band,
    legend_below,
    new_figure,
    year_axis,
)
from caleta.errors import MethodError
from caleta.fishery.cpue import Standardisation
from caleta.fishery.fishing_power import FishingPower

__all__ = [
    "effects_plot",
    "family_name",
    "fishing_power_plot",
    "index_comparison_plot",
    "index_plot",
    "influence_plot",
    "nominal_plot",
    "residual_plot",
]

_Names = Mapping[str, str] | None
_MOST_POINTS = 4000
_MOST_LABELS = 16
_DOTS: dict[str, Any] = {"linestyle": "", "marker": "o", "markersize": 2, "markeredgewidth": 0, "rasterized": True}


def family_name(family: str) -> str:
    """A family as a reader sees it."""
    return family.replace("_", "-").capitalize()


def index_plot(fit: Standardisation, unit: str = "", *, relative: bool = False) -> Figure:
    """The index with its limits, and the nominal rate. ``relative`` divides each by its geometric mean."""
    figure, axes = new_figure()
    table, prefix = _every_year(fit.index), "relative_" if relative else ""
    nominal = table["nominal"] / (np.exp(np.log(table["nominal"][table["index"] > 0]).mean()) if relative else 1)
    limits = table[f"{prefix}lower"], table[f"{prefix}upper"]
    axes.plot(table["relative" if relative else "index"], "o-", color=NAVY, label=tr("Estandarizada", "Standardised"))
    band(axes, table.index, *limits, label=interval_label(fit.level))
    axes.plot(nominal, color=ORANGE, linestyle=LINE_STYLES[1], marker="s", label="Nominal")
    axes.set_ylabel(_relative_label() if relative else axis_label("CPUE", unit))
    from_zero(axes)
    year_axis(axes)
    legend_below(figure)
    return figure


def index_comparison_plot(fits: Mapping[str, Standardisation]) -> Figure:
    """The relative index of each named model."""
    figure, axes = new_figure()
    for (name, fit), marker in zip(fits.items(), cycle(MARKERS)):
        axes.plot(_every_year(fit.index)["relative"], marker=marker, linewidth=1.1, label=as_typed(name))
    axes.set_ylabel(_relative_label())
    from_zero(axes)
    year_axis(axes)
    legend_below(figure, 5)
    return figure


def nominal_plot(years: pd.DataFrame, unit: str = "") -> Figure:
    """Records, the share without catch and the catch rate, from ``effort.nominal_cpue`` by year."""
    figure, panels = new_figure(1, 3, height=5.5)
    panels[0].bar(years.index, years["records"], color=PALE, edgecolor=NAVY, linewidth=0.4)
    panels[1].plot(100 * years["empty_share"], "o-")
    panels[2].plot(years["cpue"], "o-")
    labels = tr("Registros", "Records"), tr("Sin captura (%)", "Without catch (%)"), axis_label("CPUE", unit)
    for axes, label in zip(panels, labels, strict=True):
        axes.set_ylabel(label)
        from_zero(axes)
        year_axis(axes)
    return figure


def effects_plot(fit: Standardisation, names: _Names = None, factors: Sequence[str] | None = None) -> Figure:
    """Each level's catch rate over that at the standard, with its limits. By default, of every factor but the year."""
    factors = factors or fit.factors or (fit.year,)
    columns = len(factors) if len(factors) < 3 else 2
    rows = ceil(len(factors) / columns)
    figure, panels = new_figure(rows, columns, height=4.4 * rows + 0.7, squeeze=False, gridspec_kw={"hspace": 0.08})
    for axes, factor in zip(panels.flat, factors, strict=False):
        table = fit.effects(factor)
        places = np.arange(len(table))
        _baseline(axes, 1)
        axes.vlines(places, table["lower"], table["upper"], color=NAVY, linewidth=1)
        axes.plot(places, table["effect"], "o", color=NAVY)
        _level_axis(axes, table.index, 100 // columns)
        axes.set_xlabel(_name(factor, names, fit.year))
        from_zero(axes)
    for axes in panels[:, 0]:
        axes.set_ylabel(tr("Efecto relativo", "Relative effect"))
    if len(factors) < panels.size:
        panels[-1, -1].remove()
        panels[-1, 0].set_subplotspec(panels[-1, 0].get_gridspec()[-1, :])
    return figure


def influence_plot(fit: Standardisation, names: _Names = None) -> Figure:
    """How far each factor raises or lowers each year's nominal rate."""
    if not fit.factors:
        raise MethodError("A model of the year alone has no influence to plot.")
    figure, axes = new_figure()
    _baseline(axes, 1)
    for (factor, values), marker in zip(_every_year(fit.influence()).items(), cycle(MARKERS)):
        axes.plot(values, marker=marker, linewidth=1.1, label=_name(factor, names))
    axes.set_ylabel(tr("Influencia en la CPUE nominal", "Influence on nominal CPUE"))
    year_axis(axes)
    legend_below(figure)
    return figure


def residual_plot(fit: Standardisation, unit: str = "") -> Figure:
    """Quantile residuals of up to 4,000 records: histogram, normal QQ plot, and against fitted rate and year."""
    figure, ((shape, normal), (fitted, years)) = new_figure(2, 2, height=11)
    table, label = fit.residuals(_MOST_POINTS), tr("Residuo cuantílico", "Quantile residual")
    heights, edges = np.histogram(table["residual"], bins=30, density=True)
    shape.stairs(heights, edges, fill=True, facecolor=PALE, edgecolor=NAVY, linewidth=0.7)
    grid = np.linspace(-4, 4, 100)
    shape.plot(grid, normal_density(grid, 0, 1), color=ORANGE, linestyle="-", linewidth=1)
    shape.set(xlabel=label, ylabel=tr("Densidad", "Density"))
    qq_plot(normal, table["residual"])
    normal.lines[-1].set(**_DOTS)
    fitted.plot(table["fitted"], table["residual"], color=NAVY, alpha=0.35, **_DOTS)
    fitted.set_xlabel(axis_label(tr("CPUE ajustada", "Fitted CPUE"), unit))
    spread = table.groupby(fit.year)["residual"].quantile([0.025, 0.25, 0.5, 0.75, 0.975]).unstack()
    years.vlines(spread.index, spread[0.025], spread[0.975], color=NAVY, linewidth=0.7)
    years.bar(spread.index, spread[0.75] - spread[0.25], 0.6, spread[0.25], color=PALE, zorder=2)
    years.plot(spread[0.5], "o", color=NAVY, markersize=2.5)
    year_axis(years)
    for axes in (normal, fitted, years):
        axes.set_ylabel(label)
    for axes in (fitted, years):
        _baseline(axes, 0)
    return figure


def fishing_power_plot(result: FishingPower, unit: str = "") -> Figure:
    """Each record's power against the vessel's size, and the nominal and standard catch rates."""
    figure, (left, right) = new_figure(1, 2)
    _baseline(left, 1)
    left.plot(result.records["size"], result.records["power"], color=NAVY, alpha=0.5, **_DOTS)
    left.plot(result.standard_size, 1, "D", color=ORANGE, markersize=5, label=tr("Barco estándar", "Standard vessel"))
    left.set_xlabel(tr("Tamaño (primera componente + $k$)", "Size (first component + $k$)"))
    left.set(ylabel=tr("Poder de pesca relativo", "Relative fishing power"), ylim=(0, None))
    right.plot(result.years["cpue"], "o-", color=NAVY, label=tr("Estandarizada", "Standardised"))
    right.plot(result.years["nominal_cpue"], color=ORANGE, linestyle=LINE_STYLES[1], marker="s", label="Nominal")
    right.set(ylabel=axis_label("CPUE", unit), ylim=(0, None))
    year_axis(right)
    legend_below(figure)
    return figure


def _every_year(table: pd.DataFrame) -> pd.DataFrame:
    """With a blank row for each year without records, so that no line runs across it."""
    if not pd.api.types.is_integer_dtype(table.index):
        return table
    return table.reindex(range(table.index.min(), table.index.max() + 1))


def _relative_label() -> str:
    return tr("CPUE relativa", "Relative CPUE")


def _name(column: str, names: _Names, year: str = "") -> str:
    return as_typed((names or {}).get(column, tr("Año", "Year") if column == year else column))


def _baseline(axes: Axes, height: float) -> None:
    axes.axhline(height, color=GREY, linewidth=0.7, linestyle="-")


def _level_axis(axes: Axes, levels: pd.Index, room: int) -> None:
    """Name the levels, or every so many of them, turned where they exceed ``room`` characters."""
    places = range(0, len(levels), ceil(len(levels) / _MOST_LABELS))
    labels = [_level_name(levels[place]) for place in places]
    crowded = len(labels) * (max(map(len, labels)) + 1) > room
    turned: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    axes.set_xticks(places, labels, **turned)
    axes.set_xlim(-0.6, len(levels) - 0.4)


def _level_name(level: Any) -> str:
    if isinstance(level, float):
        return str(int(level)) if level.is_integer() else format_number(level, "exact")
    return as_typed(str(level))
