"""Figures of trawl surveys."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from caleta.display import tr
from caleta.display._samples import from_zero
from caleta.display.plots import (
    GREY,
    LINE_STYLES,
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    histogram,
    legend_below,
    new_figure,
    year_axis,
)
from caleta.fishery.gear import DistanceComparison
from caleta.fishery.trawl_survey import ResampledSurveys, SurveyBiomass

__all__ = ["biomass_plot", "distance_plot", "estimator_name", "resampling_plot", "strata_plot"]

_ESTIMATORS = {
    "mean": ("Media", "Mean"),
    "median": ("Mediana", "Median"),
    "ratio": ("Razón", "Ratio"),
    "delta": ("Delta", "Delta"),
}


def estimator_name(estimator: str) -> str:
    """An estimator of density as a reader sees it. One that is not known stays as it is."""
    return tr(*_ESTIMATORS.get(estimator, (estimator, estimator)))


def biomass_plot(surveys: Mapping[int, SurveyBiomass], unit: str = "t") -> Figure:
    """Each year's biomass with its limits."""
    figure, axes = new_figure(height=6)
    rows = {year: (survey.biomass, survey.lower, survey.upper) for year, survey in surveys.items()}
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["biomass", "lower", "upper"]).sort_index()
    axes.vlines(table.index, table["lower"], table["upper"], color=NAVY, linewidth=1)
    axes.plot(table["biomass"], "o", color=NAVY, markersize=4.5)
    axes.set_ylabel(_biomass_label(unit))
    from_zero(axes)
    year_axis(axes)
    return figure


def strata_plot(survey: SurveyBiomass, density_unit: str = "t/km2", biomass_unit: str = "t") -> Figure:
    """Density and biomass by stratum, with one standard error on each side."""
    table, places = survey.strata, np.arange(len(survey.strata))
    figure, (left, right) = new_figure(1, 2, height=2.2 + 0.5 * len(table), sharey=True)
    for axes, value, error, label in (
        (left, table["density"], table["density_se"], _density_label(density_unit)),
        (right, table["biomass"], np.sqrt(table["variance"]), _biomass_label(biomass_unit)),
    ):
        axes.barh(places, value, 0.7, color=PALE, edgecolor=NAVY, linewidth=0.4)
        axes.hlines(places, value - error, value + error, color=NAVY, linewidth=1)
        axes.set(xlabel=label, xlim=(0, None))
        axes.locator_params(axis="x", nbins=5)
        axes.grid(False, axis="y")
        axes.grid(True, axis="x")
    left.set_yticks(places, [as_typed(str(name)) for name in table.index])
    left.set(ylabel=tr("Estrato", "Stratum"), ylim=(len(table) - 0.4, -0.6))
    return figure


def resampling_plot(surveys: ResampledSurveys, unit: str = "t/km2") -> Figure:
    """Each estimator's distribution over the virtual surveys, with its percentile limits."""
    figure, panels = new_figure(2, 2, height=9)
    for axes, (name, draws) in zip(panels.flat, surveys.draws.items(), strict=True):
        histogram(axes, draws, tuple(surveys.summary.loc[name, ["lower", "upper"]]))
        axes.set_title(estimator_name(name))
    figure.supxlabel(_density_label(unit))
    figure.supylabel(tr("Cruceros virtuales (%)", "Virtual surveys (%)"))
    return figure


def distance_plot(comparison: DistanceComparison, unit: str = "km") -> Figure:
    """The straight distance of each haul against the distance towed."""
    figure, axes = new_figure()
    axes.plot(comparison.towed, comparison.straight, "o", color=NAVY, alpha=0.4, markeredgewidth=0, rasterized=True)
    axes.axline((0, 0), slope=comparison.slope, color=ORANGE, linestyle="-", label=tr("Regresión", "Regression"))
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8, linestyle=LINE_STYLES[1], label=tr("Igualdad", "Equality"))
    axes.set(xlabel=axis_label(tr("Velocidad × duración", "Speed × duration"), unit), xlim=(0, None))
    axes.set(ylabel=axis_label(tr("Distancia en línea recta", "Straight distance"), unit), ylim=(0, None))
    legend_below(figure)
    return figure


def _biomass_label(unit: str) -> str:
    return axis_label(tr("Biomasa", "Biomass"), unit)


def _density_label(unit: str) -> str:
    return axis_label(tr("Densidad", "Density"), unit)
