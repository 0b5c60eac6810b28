"""Figures of the VPA chain's data and fit. Those that take a ``fit`` also serve a report's other runs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta.assessment import Run
from caleta.assessment.chains._vpa import diagnostics, population
from caleta.assessment.chains._vpa.population import UNITS, stock, tuned
from caleta.display import diagnostic_plots, tr
from caleta.display.exhibits._vpa.fit_tables import quantity_names, series_name
from caleta.display.plots import (
    GREY,
    NAVY,
    ORANGE,
    PALE,
    age_axis,
    as_typed,
    axis_label,
    axis_unit,
    band,
    legend_below,
    new_figure,
    panel_grid,
    reference_line,
    year_axis,
)
from caleta.models.vpa.adapt import AdaptFit


def unit_label(unit: str) -> str:
    """An axis label that is the unit alone, for a panel whose title names the quantity."""
    return axis_label("", unit).strip(" ()")


def title_quantity(axes: Axes, key: str, largest: float) -> float:
    """Head a panel with a series of the trajectory, and return the factor for its values."""
    factor, unit = axis_unit(UNITS[key], largest)
    axes.set(title=quantity_names()[key], ylabel=unit_label(unit))
    return factor


def catch_bubbles(run: Run) -> Figure:
    """The age composition of each year's catch, in which strong cohorts show as diagonals."""
    figure, axes = new_figure(height=6.5)
    catch = stock(run).catch
    share = catch.div(catch.sum(axis=1), axis=0).stack()
    years, ages = (share.index.get_level_values(level) for level in (0, 1))
    size = min(400 / len(catch), 190 / catch.shape[1]) ** 2
    axes.scatter(years, ages, size * share / share.max(), facecolors=PALE, edgecolors=NAVY, linewidths=0.5)
    axes.margins(y=0.08)
    age_axis(axes, "y")
    year_axis(axes)
    return figure


def stock_history(run: Run) -> Figure:
    figure, panels = new_figure(2, 2, height=10, sharex=True)
    fit, measures = tuned(run), population.measures(run)
    for axes, key in zip(panels.flat, ("biomass_t", *diagnostics.QUANTITIES), strict=True):
        values, (lower, upper) = measures[key](fit.vpa), population.log_limits(run, fit, measures[key])
        factor, years = title_quantity(axes, key, values.max()), fit.problem.model.years
        axes.plot(years, factor * values)
        band(axes, years, factor * lower, factor * np.minimum(upper, 10 * values.max()))
        axes.set_ylim(0, factor * 1.05 * np.fmin(upper.max(), 3 * values.max()))
        year_axis(axes, label=axes in panels[-1])
    return figure


def index_fits(run: Run, fit: AdaptFit | None = None, names: dict[str, str] | None = None) -> Figure:
    """Each series and its prediction, over the mean of the series."""
    groups = (fit or tuned(run)).observations.groupby("series", sort=False)
    figure, panels = panel_grid(len(groups), 2 if len(groups) < 5 else 3, 4, margin=1.5, sharex=True)
    for axes, (series, table) in zip(panels, groups, strict=True):
        relative = table.set_index("year")[["observed", "predicted"]] / table["observed"].mean()
        axes.plot(relative["observed"], "o", color=NAVY, label=tr("Observado", "Observed"))
        axes.plot(relative["predicted"], color=ORANGE, linestyle="-", label=tr("Predicho", "Predicted"))
        axes.set(title=as_typed(series_name(series, table["index"].iloc[0], names)), ylim=(0, None))
        year_axis(axes, label=False)
    figure.supylabel(tr("Índice sobre su media", "Index over its mean"))
    legend_below(figure)
    return figure


def index_residuals(run: Run, fit: AdaptFit | None = None, names: dict[str, str] | None = None) -> Figure:
    table = (fit or tuned(run)).observations
    owners = table.groupby("series", sort=False)["index"].first()
    residuals = table.pivot(index="year", columns="series", values="residual")[owners.index]
    figure, axes = new_figure(height=min(2.8 + 0.6 * len(owners), 20))
    scaled = residuals / max(table["residual"].std(), 1e-9)
    diagnostic_plots.residual_bubbles(axes, scaled.set_axis(range(len(owners)), axis=1))
    axes.set_yticks(range(len(owners)), [as_typed(series_name(key, index, names)) for key, index in owners.items()])
    axes.set_ylim(-0.6, len(owners) - 0.4)
    legend_below(figure)
    return figure


def profile(run: Run, names: dict[str, str] | None = None) -> Figure:
    figure, axes = new_figure(height=7)
    best, age = run["profile.survivors_thousands"], run["profile.age"]
    factor, unit = axis_unit("thousands", best)
    diagnostic_plots.profile_lines(axes, diagnostics.profile(run), names, scale=factor)
    reference_line(axes, tr("Estimación", "Estimate"), x=factor * best)
    axes.set(xlabel=axis_label(tr(f"Sobrevivientes de edad {age}", f"Survivors at age {age}"), unit))
    axes.set_ylim(top=min(axes.get_ylim()[1], 8))
    tried = diagnostics.profile(run).components.index
    if tried[-1] > 20 * tried[0]:
        axes.set_xscale("log")
    legend_below(figure, 3)
    return figure


def retrospective(run: Run) -> Figure:
    figure, panels = new_figure(3, 1, height=12.5, sharex=True)
    analysis = diagnostics.peeled(run)
    for axes, key in zip(panels, diagnostics.QUANTITIES, strict=True):
        factor = title_quantity(axes, key, analysis.full[key].max())
        if analysis.peels:
            diagnostic_plots.retrospective_lines(axes, analysis, key, scale=factor)
        else:
            axes.plot(factor * analysis.full[key], label=tr("Serie completa", "All years"))
        axes.set_xlabel("")
    year_axis(panels[-1])
    legend_below(figure, 3)
    return figure


def exploitation(run: Run) -> Figure:
    """The harvest rate through time, and the F at age of the years that make the status quo."""
    figure, (left, right) = new_figure(1, 2, height=6.5)
    rates, vpa = 100 * population.exploitation_rates(run), tuned(run).vpa
    left.plot(rates["numbers"], label=tr("En número", "In numbers"))
    left.plot(rates["biomass"], label=tr("En peso", "In weight"))
    left.set(ylabel=axis_label(tr("Tasa de explotación", "Harvest rate"), "%"), ylim=(0, None))
    year_axis(left)
    recent: pd.DataFrame = vpa.labelled(vpa.fishing_mortality).tail(run.integer("status_quo_years"))
    right.plot(recent.T, "o", color=GREY, markersize=2.5)
    right.lines[0].set_label(tr("Años recientes", "Recent years"))
    right.plot(recent.mean(), color="black", linestyle="-", label=tr("Su media", "Their mean"))
    right.set(ylabel=axis_label("$F$", "1/year"), ylim=(0, None))
    age_axis(right)
    legend_below(figure)
    return figure
