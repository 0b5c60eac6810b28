"""Figures of the swept-area chain."""

import numpy as np
from matplotlib.figure import Figure

from caleta.advice.acceptable_catch import ramp
from caleta.assessment import Run
from caleta.assessment.chains._swept_area.advice import limits
from caleta.assessment.chains._swept_area.survey import hauls, last_survey, surveys
from caleta.display import tr
from caleta.display.plots import NAVY, ORANGE, as_typed, axis_label, legend_below, new_figure, reference_line
from caleta.display.survey_plots import biomass_plot, strata_plot

__all__ = ["biomass", "harvest_rule", "haul_densities", "strata"]


def biomass(run: Run) -> Figure:
    figure = biomass_plot(surveys(run))
    axes = figure.axes[0]
    # The right margin holds the labels of the lines.
    first, last = run["survey.first_year"], run["survey.last_year"]
    axes.set_xlim(first - 0.6, last + max(0.6, 0.16 * (last - first)))
    axes.set_xticks([year for year in axes.get_xticks() if first <= year <= last])
    if (reference := run["reference.biomass_t"]) is not None:
        reference_line(axes, tr("Referencia", "Reference"), y=reference)
        reference_line(axes, tr("Colapso", "Collapse"), y=limits(run)[0] * reference, below=True)
        axes.set_ylim(0, max(axes.get_ylim()[1], 1.15 * reference))
    return figure


def strata(run: Run) -> Figure:
    return strata_plot(last_survey(run))


def haul_densities(run: Run) -> Figure:
    """The hauls of the last survey, spread sideways so that equal ones show."""
    figure, axes = new_figure(height=6)
    table, made = last_survey(run).strata, hauls(run)
    made = made[made["year"] == run["survey.last_year"]]
    for place, (name, mean) in enumerate(table["density"].items()):
        own = made[made["stratum"] == name]
        across, density = place + np.linspace(-0.22, 0.22, len(own)), own["catch"] / own["swept_area"]
        axes.plot(
            across, density, "o", color=NAVY, alpha=0.55, markeredgewidth=0, clip_on=False, label=tr("Lance", "Haul")
        )
        axes.hlines(
            mean, place - 0.32, place + 0.32, ORANGE, label=tr("Densidad del estrato", "Density of the stratum")
        )
    axes.set_xticks(range(len(table)), [as_typed(str(name)) for name in table.index], rotation=90 * (len(table) > 10))
    axes.set(xlabel=tr("Estrato", "Stratum"), ylabel=axis_label(tr("Densidad", "Density"), "t/km2"), ylim=(0, None))
    legend_below(figure)
    return figure


def harvest_rule(run: Run) -> Figure:
    figure, axes = new_figure(height=6)
    ratio, target, (collapse, over, under) = run["advice.biomass_ratio"], run.parameter("harvest_rate"), limits(run)
    corners = [0, 1, 1.3 * max(under, ratio or 0)]
    axes.plot(corners, [ramp(target, corner, 1) for corner in corners], label=tr("Regla", "Rule"))
    if ratio is not None:
        axes.plot(
            ratio, run["advice.harvest_rate"], "D", color=ORANGE, markersize=6, label=str(run["survey.last_year"])
        )
    names = tr(
        ("Colapso", "Sobreexplotación", "Subexplotación"), ("Collapse", "Over-exploitation", "Under-exploitation")
    )
    for name, limit in zip(names, (collapse, over, under), strict=True):
        reference_line(axes, name, x=limit)
    axes.set(xlabel=tr("Biomasa relativa a la referencia", "Biomass over the reference"), xlim=(0, corners[-1]))
    axes.set(ylabel=tr("Tasa de explotación", "Harvest rate"), ylim=(0, 1.2 * target))
    axes.legend(loc="lower right")
    return figure
