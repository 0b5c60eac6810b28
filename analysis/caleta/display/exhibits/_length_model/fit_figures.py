"""The figures of the length-model chain that show the fit and its diagnostics."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from caleta.assessment import Run
from caleta.assessment.chains._length_model import diagnostics
from caleta.assessment.chains._length_model.fit import SERIES, base_fit, parameter_unit
from caleta.display import diagnostic_plots as panels
from caleta.display import tr
from caleta.display.exhibits._length_model.words import INDEX_UNITS, parameter_name, quantity_name, source_name
from caleta.display.plots import (
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    axis_unit,
    legend_below,
    new_figure,
    panel_grid,
    reference_line,
    year_axis,
)
from caleta.models.diagnostics.residuals import pearson_residuals

Z_95 = 1.96


def _observations(axes: Any, values: pd.Series, lower: pd.Series, upper: pd.Series) -> None:
    style = {"fmt": "o", "color": NAVY, "elinewidth": 0.7, "label": tr("Observado", "Observed")}
    axes.errorbar(values.index, values, [values - lower, upper - values], **style)


def _fitted(axes: Any, x: Any, y: Any) -> None:
    axes.plot(x, y, color=ORANGE, linestyle="-", label=tr("Ajustado", "Fitted"))


def index_fit(run: Run) -> Figure:
    fit = base_fit(run)
    figure, grid = panel_grid(len(fit.data.series), 3, 4.8)
    for axes, (name, table) in zip(grid, fit.data.series.items(), strict=True):
        scale, unit = axis_unit(INDEX_UNITS.get(name, ""), table["value"].max())
        observed, spread = scale * table["value"], np.exp(Z_95 * table["cv"])
        _observations(axes, observed, observed / spread, observed * spread)
        _fitted(axes, fit.data.years, scale * fit.predicted[name])
        axes.set(title=axis_label(as_typed(source_name(name)), unit), ylim=(0, None))
        year_axis(axes)
    legend_below(figure)
    return figure


def index_residuals(run: Run) -> Figure:
    fit = base_fit(run)
    figure, grid = panel_grid(2 * len(fit.data.indices), 2, 3.6)
    for stems, quantiles, name in zip(grid[::2], grid[1::2], fit.data.indices, strict=True):
        panels.residual_stems(stems, fit.residuals(name))
        stems.set(title=as_typed(source_name(name)), ylabel=tr("Residuo", "Residual"))
        stems.set_xlim(fit.data.years[0] - 0.5, fit.data.years[-1] + 0.5)
        panels.qq_plot(quantiles, fit.residuals(name))
    return figure


def length_fit(run: Run, gear: str = "fleet") -> Figure:
    fit = base_fit(run)
    observed, lengths = fit.data.compositions[gear].proportions, fit.data.lengths
    columns = 4 if len(observed) <= 20 else 6
    figure, grid = panel_grid(len(observed), columns, 3.2, sharex=True, sharey=True)
    for axes, (year, shares) in zip(grid, observed.iterrows(), strict=True):
        axes.fill_between(lengths, 100 * shares, step="mid", color=PALE, linewidth=0, label=tr("Observado", "Observed"))
        _fitted(axes, lengths, 100 * fit.predicted_lengths[gear].loc[year])
        axes.set_title(str(year))
    grid[0].set_ylim(bottom=0)
    for axes in grid[-columns:]:
        axes.set_xlabel(axis_label(tr("Talla", "Length"), "cm"))
    figure.supylabel(axis_label(tr("Frecuencia", "Frequency"), "%"))
    legend_below(figure)
    return figure


def length_residuals(run: Run) -> Figure:
    fit = base_fit(run)
    figure, grid = panel_grid(len(fit.data.compositions), 2, 7.5, sharex=True, sharey=True)
    for axes, (gear, sample) in zip(grid, fit.data.compositions.items(), strict=True):
        predicted = fit.predicted_lengths[gear]
        residuals = pearson_residuals(sample.proportions, predicted, sample.sample_sizes)
        panels.residual_bubbles(axes, pd.DataFrame(residuals, predicted.index, predicted.columns))
        axes.set_title(as_typed(source_name(gear)))
    grid[0].set_ylabel(axis_label(tr("Talla", "Length"), "cm"))
    legend_below(figure)
    return figure


def mean_length(run: Run) -> Figure:
    """The yearly mean length, with the interval that the sample size implies."""
    fit = base_fit(run)
    lengths = fit.data.lengths
    figure, grid = panel_grid(len(fit.data.compositions), 2, 4.4, sharex=True, sharey=True)
    for axes, (gear, sample) in zip(grid, fit.data.compositions.items(), strict=True):
        observed, predicted = sample.proportions @ lengths, fit.predicted_lengths[gear] @ lengths
        margin = Z_95 * np.sqrt((fit.predicted_lengths[gear] @ lengths**2 - predicted**2) / sample.sample_sizes)
        _observations(axes, observed, observed - margin, observed + margin)
        _fitted(axes, predicted.index, predicted)
        axes.set_title(as_typed(source_name(gear)))
        year_axis(axes)
    grid[0].set_ylabel(axis_label(tr("Talla media", "Mean length"), "cm"))
    legend_below(figure)
    return figure


def selectivity(run: Run) -> Figure:
    """Each gear's curves with maturity, and the lengths of a cohort in its first years."""
    population = base_fit(run).population
    figure, (curves, cohort) = new_figure(1, 2, height=7)
    for gear, by_year in population.selectivity.items():
        firsts = np.flatnonzero(np.append(True, np.diff(by_year, axis=0).any(axis=1)))
        for first in firsts:
            since = f" {population.years[first]}–" if firsts.size > 1 else ""
            curves.plot(population.lengths, by_year[first], label=as_typed(source_name(gear)) + since)
    curves.plot(population.lengths, population.maturity, label=tr("Madurez", "Maturity"))
    curves.set(title=tr("Selectividad y madurez", "Selectivity and maturity"), ylabel=tr("Proporción", "Proportion"))
    shares = population.recruit_lengths
    for age in range(4):
        cohort.plot(population.lengths, shares, color=NAVY, linestyle="-", linewidth=1)
        peak = (population.lengths[shares.argmax()], shares.max())
        cohort.annotate(str(age), peak, (0, 2), textcoords="offset points", ha="center")
        shares = shares @ population.transition
    cohort.set_title(tr("Cohorte, según años desde el reclutamiento", "A cohort, by years since recruitment"))
    cohort.margins(y=0.1)
    for axes in (curves, cohort):
        axes.set(xlabel=axis_label(tr("Talla", "Length"), "cm"), ylim=(0, None))
    legend_below(figure)
    return figure


def retrospective(run: Run) -> Figure:
    analysis = diagnostics.peels(run)
    figure, grid = panel_grid(4, 2, 4.4)
    for axes, name in zip(grid, ("ssb_t", "recruits_millions", "f", "rpr"), strict=True):
        if analysis is not None:
            scale, unit = axis_unit(SERIES[name][1] if name in SERIES else "", analysis.full[name].max())
            panels.retrospective_lines(axes, analysis, name, scale=scale)
            axes.set_title(axis_label(quantity_name(name), unit))
    if analysis is not None:
        legend_below(figure)
    return figure


def profile(run: Run) -> Figure:
    """The profile by component, and the last year's RPR along it."""
    found, name = diagnostics.profile(run), diagnostics.profiled_parameter(run)
    figure, (likelihood, ratio) = new_figure(1, 2, height=8.5, width_ratios=[3, 2])
    panels.profile_lines(likelihood, found, {term: as_typed(source_name(term)) for term in found.components})
    likelihood.set_ylim(top=min(likelihood.get_ylim()[1], 12))
    ratio.plot(diagnostics.profile_depletion(run), color=NAVY)
    reference_line(ratio, tr("Objetivo", "Target"), y=run["framework.target"])
    reference_line(ratio, tr("Límite", "Limit"), y=run["framework.over_exploited"])
    ratio.set_ylabel(f"RPR {run['model.last_year']}")
    for axes in (likelihood, ratio):
        reference_line(axes, tr("Estimación", "Estimate"), x=base_fit(run).estimates[name])
        axes.set_xlabel(axis_label(as_typed(parameter_name(name)), parameter_unit(name)))
    legend_below(figure, columns=3)
    return figure


def jitter(run: Run) -> Figure:
    figure, axes = new_figure(height=5.5)
    panels.jitter_points(axes, diagnostics.jittered(run))
    return figure


def hindcast(run: Run) -> Figure:
    skills, indices = diagnostics.hindcasts(run), base_fit(run).data.indices
    figure, grid = panel_grid(len(skills), 2, 4.4)
    for axes, (name, skill) in zip(grid, skills.items(), strict=True):
        observed = indices[name].table["value"]
        scale, unit = axis_unit(INDEX_UNITS.get(name, ""), observed.max())
        panels.hindcast_points(axes, observed, skill, scale=scale)
        axes.set_title(axis_label(as_typed(source_name(name)), unit))
    if skills:
        legend_below(figure)
    return figure
