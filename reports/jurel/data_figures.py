"""Figures of the fleets, the catch, the ages and the surveys."""

from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta import Run
from caleta.display import month_name
from caleta.display.plots import (
    GOLD,
    MARKERS,
    NAVY,
    ORANGE,
    PALE,
    TEAL,
    age_axis,
    as_typed,
    axis_label,
    legend_below,
    new_figure,
    panel_grid,
    year_axis,
)

from . import ageing, catches, runs, schemas, surveys
from .names import name


def _lines(axes: Axes, table: pd.DataFrame, linewidth: float = 1.1) -> None:
    """One line for each column, broken where a year or a month is missing."""
    table = table.reindex(range(table.index.min(), table.index.max() + 1))
    for (label, values), marker in zip(table.items(), cycle(MARKERS), strict=False):
        axes.plot(values, marker=marker, markersize=2.8, label=as_typed(name(str(label))), linewidth=linewidth)
    axes.set_ylim(0, 1.08 * table.max(axis=None))


def catch_by_zone(run: Run) -> Figure:
    figure, axes = new_figure(height=6.5)
    weight = catches.stock(run).weight
    below = pd.Series(0.0, weight.index)
    zones = catches.printed_catch(run).index.unique("zone")
    for zone, colour in zip(zones, cycle([NAVY, GOLD, TEAL, PALE, ORANGE]), strict=False):
        tonnes = (catches.zone_catch(run, zone) * weight).sum(axis=1) / 1e6
        style = {"color": colour, "edgecolor": "white", "linewidth": 0.3}
        axes.bar(tonnes.index, tonnes, bottom=below, label=as_typed(name(zone)), **style)
        below = below + tonnes
    axes.set(ylabel=axis_label("Captura", "million t"), ylim=(0, 1.05 * below.max()))
    year_axis(axes)
    legend_below(figure, 3)
    return figure


def soviet_fleet(run: Run) -> Figure:
    figure, panels = new_figure(1, 3, height=6.5)
    zones = catches.part(surveys.soviet_hours(run, "year", "zone"), "standard", schemas.SOVIET_ANNUAL)
    totals = surveys.soviet_hours(run, "year").loc["standard"]
    titles = {"catch": ("Captura", "thousand t"), "effort": ("Esfuerzo", "thousand h"), "cpue": ("CPUE", "t/h")}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        _lines(axes, zones[column].unstack().assign(Total=totals[column]))
        axes.set_title(axis_label(*title))
        year_axis(axes)
    legend_below(figure)
    return figure


def soviet_season(run: Run) -> Figure:
    figure, panels = new_figure(1, 2, height=6.5)
    months = surveys.soviet_days(run, "month", "zone").unstack()
    _lines(panels[0], 100 * months["effort"] / months["effort"].sum())
    _lines(panels[1], months["cpue"])
    for axes, label in zip(panels, ("Días-barco (% del total)", axis_label("CPUE", "t/vessel-day")), strict=True):
        axes.set_xticks(range(1, 13), [month_name(month)[0] for month in range(1, 13)])
        axes.set(xlabel="Mes", ylabel=label)
    legend_below(figure)
    return figure


def lengths(run: Run) -> Figure:
    samples = ageing.lengths(run)
    figure, panels = panel_grid(samples.shape[1], 3, 3.4, margin=1.8, sharex=True, sharey=True)
    for axes, (year, counts) in zip(panels, samples.items(), strict=True):
        counts = counts.reindex(
            pd.RangeIndex(int(counts.index[0]), int(counts.index[-1]) + 1).union(counts.index), fill_value=0
        )
        edges = [*counts.index, counts.index[-1] + 1]
        axes.stairs(100 * counts / counts.sum(), edges, fill=True, facecolor=PALE, edgecolor=NAVY, linewidth=0.6)
        axes.set_title(str(year))
    figure.supxlabel("Talla (cm)")
    figure.supylabel("Frecuencia (%)")
    return figure


def key_comparison(run: Run) -> Figure:
    tables = {method: ageing.compositions(run, method) for method in ageing.KEY_METHODS}
    years = tables["iterated"].index
    figure, panels = panel_grid(len(years), 2, 3.4, margin=1.8, sharex=True, sharey=True)
    for axes, year in zip(panels, years, strict=True):
        _lines(axes, pd.DataFrame({method: table.loc[year] for method, table in tables.items()}).dropna())
        axes.set(title=str(year), ylim=(0, 1.08 * max(table.loc[years].max(axis=None) for table in tables.values())))
        axes.locator_params(axis="x", integer=True)
    for axes in panels[-2:]:
        age_axis(axes)
    figure.supylabel("Composición (%)")
    legend_below(figure)
    return figure


def ageing_methods(run: Run) -> Figure:
    figure, axes = new_figure(height=6)
    totals = catches.by_method(run).groupby("method").sum().T
    _lines(axes, 100 * totals / totals.sum())
    axes.set_ylabel("Captura en número (%)")
    age_axis(axes)
    legend_below(figure, 3)
    return figure


def growth(run: Run) -> Figure:
    figure, axes = new_figure(height=6.5)
    grams = 1000 * catches.stock(run).weight
    for age, values in grams.items():
        axes.plot(values, color=NAVY if age % 2 else ORANGE, linestyle="-", linewidth=1)
        if age % 2:
            axes.annotate(
                f"Edad {age}",
                (values.index[-1], values.iloc[-1]),
                (4, 0),
                textcoords="offset points",
                va="center",
                fontsize="small",
            )
    axes.set(ylabel="Peso medio (g)", ylim=(0, None), xlim=(grams.index[0] - 0.5, grams.index[-1] + 0.09 * len(grams)))
    year_axis(axes)
    return figure


def intensity(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.5)
    table = surveys.intensity(run).unstack("zone")
    _lines(left, table["pct"])
    _lines(right, table["biomass"].assign(Total=table["biomass"].sum(axis=1)))
    for axes, label in ((left, "Intensidad de pesca (%)"), (right, axis_label("Biomasa", "million t"))):
        axes.set_ylabel(label)
        year_axis(axes)
    legend_below(figure)
    return figure


def _dates(rows: pd.DataFrame) -> pd.Series:
    return rows["year"] + (rows["start_month"] - 0.5) / 12


def direct_surveys(run: Run) -> Figure:
    figure, axes = new_figure(height=6.5)
    methods = {"Área barrida": surveys.swept(run), "Acústica": surveys.acoustic(run), "Huevos": surveys.eggs(run)}
    for (label, rows), marker in zip(methods.items(), MARKERS, strict=False):
        axes.plot(_dates(rows), rows["density"], marker=marker, linestyle="", markersize=4.5, label=label)
    axes.set(ylabel=axis_label("Densidad", "t/nmi2"), ylim=(0, None))
    year_axis(axes)
    legend_below(figure)
    return figure


def schools(run: Run) -> Figure:
    figure, panels = new_figure(1, 3, height=6)
    titles = {"height_m": "Altura (m)", "diameter_m": "Diámetro (m)", "schools_per_nmi2": "Número por mn²"}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        for (zone, rows), marker in zip(run.table(schemas.SCHOOLS).groupby("zone"), cycle(MARKERS), strict=False):
            axes.plot(_dates(rows), rows[column], marker=marker, linestyle="", label=as_typed(name(zone)))
        axes.set(title=title, ylim=(0, None))
        year_axis(axes)
    legend_below(figure)
    return figure


def indices(run: Run) -> Figure:
    relative = runs.indices(run) / runs.indices(run).mean()
    areas = relative.T.groupby(relative.columns.str.partition("_").get_level_values(0))
    figure, panels = new_figure(len(areas), 1, height=1 + 4.8 * len(areas), sharex=True, squeeze=False)
    for axes, (area, table) in zip(panels.flat, areas, strict=True):
        _lines(axes, table.T.rename(columns=lambda index: name(index).partition(",")[0]), linewidth=0.9)
        axes.plot(table.mean().dropna(), color="black", linestyle="-", linewidth=1.9, label="Promedio")
        axes.set(
            title={"north": "Área norte", "south": "Área sur"}.get(area, as_typed(area)), ylabel="Índice sobre su media"
        )
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    year_axis(panels[-1, 0])
    return figure
