"""The report's figures: here those of the cohort model and the advice."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta import Run
from caleta.display import format_range
from caleta.display.plots import (
    GREY,
    LINE_STYLES,
    NAVY,
    ORANGE,
    axis_label,
    band,
    legend_below,
    new_figure,
    reference_line,
    year_axis,
)

from . import advice, cohort, fishery, survey
from .data_figures import (
    AGE,
    BARS,
    LENGTH,
    THOUSAND,
    cpue,
    fecundity,
    fleet_power,
    glm_effects,
    growth,
    length_weight,
    maturity,
    mean_length,
    modal_groups,
    survival,
    swept_area,
)
from .words import PLOTTED_POLICIES

MILLION = 1e6
RECRUITS = axis_label("Reclutas", "millions")


def draw_by_effort(axes: Axes, run: Run, values: pd.Series) -> None:
    """A series whose years of interpolated effort are hollow."""
    interpolated = cohort.effort(run)["effort_interpolated"].reindex(values.index)
    axes.plot(values, color=NAVY, linestyle="-", linewidth=0.9)
    axes.plot(values[~interpolated], "o", color=NAVY, label="Esfuerzo conocido" if interpolated.any() else None)
    if interpolated.any():
        hollow = {"markerfacecolor": "white", "markeredgewidth": 0.7}
        axes.plot(values[interpolated], "o", color=NAVY, label="Esfuerzo interpolado", **hollow)  # type: ignore[arg-type]
    year_axis(axes)


def finish(figure: Figure, columns: int = 4) -> Figure:
    """Start every panel at zero, and add the legend where anything has a label."""
    for axes in figure.axes:
        axes.set_ylim(bottom=min(0, axes.dataLim.ymin * 1.15), top=max(axes.get_ylim()[1], axes.dataLim.ymax * 1.06))
    if any(axes.get_legend_handles_labels()[1] for axes in figure.axes):
        legend_below(figure, columns)
    return figure


def selection(run: Run) -> Figure:
    figure, (first, second, third) = new_figure(1, 3, height=5.4, width_ratios=[1.6, 1, 1])
    lengths, ages, stock = cohort.lengths(run), cohort.ages(run), cohort.history(run)
    first.plot(lengths, stock.key, color=NAVY, linestyle="-", linewidth=0.9)
    for age, shares in zip(ages, stock.key.T, strict=True):
        first.annotate(
            str(age), (lengths[shares.argmax()], shares.max()), (0, 2), textcoords="offset points", ha="center"
        )
    first.set(xlabel=axis_label("Longitud", "mm"), ylabel="Proporción de la edad", ylim=(0, 1.15 * stock.key.max()))
    fine = np.linspace(lengths[0], lengths[-1], 200)
    second.plot(fine, cohort.parameters(run).selection(fine))
    second.set(xlabel=axis_label("Longitud", "mm"), ylabel="Selección", ylim=(0, 1.04))
    third.bar(ages, stock.selectivity, **BARS)
    third.set(xlabel=AGE, ylabel="Selección", ylim=(0, 1.04), xticks=ages[:: 1 + len(ages) // 8])
    return figure


def landings(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.4)
    table = cohort.series(run)
    draw_by_effort(left, run, table["effort_h"] / THOUSAND)
    draw_by_effort(right, run, table["landings_t"] / THOUSAND)
    observed = fishery.landings(run).reindex(table.index) / THOUSAND
    right.plot(observed, "x", color=ORANGE, markersize=5.5, label="Desembarque registrado")
    left.set(ylabel=axis_label("Esfuerzo estándar", "thousand h"))
    right.set(ylabel=axis_label("Captura predicha", "thousand t"))
    return finish(figure)


def catch_fit(run: Run) -> Figure:
    observed = cohort.catch_at_length(run)
    predicted = pd.DataFrame(cohort.history(run).catch_at_length, observed.index, observed.columns)
    observed = observed.dropna()
    columns = min(4, len(observed))
    rows = -(-len(observed) // columns)
    figure, axes = new_figure(height=min(19, 3 + 1.5 * rows))
    # One set of axes holds every year, since a panel each would take seconds to draw.
    lengths, top = observed.columns.to_numpy(), 1.35 * max(observed.max(axis=None), predicted.max(axis=None))
    width, marks = 1.12 * np.ptp(lengths), np.arange(10 * np.ceil(lengths[0] / 10), lengths[-1], 10)
    for number, year in enumerate(observed.index):
        column, row = divmod(number, rows)
        x = lengths + column * width
        axes.fill_between(x, -row, observed.loc[year] / top - row, step="mid", label="Observada", **BARS)
        axes.plot(x, predicted.loc[year] / top - row, "-", color=ORANGE, linewidth=1, label="Predicha")
        axes.annotate(str(year), (x[0], 0.6 - row))
    axes.set_xticks(
        np.add.outer(width * np.arange(columns), marks).ravel(), [f"{mark:.0f}" for mark in marks] * columns
    )
    axes.set(xlabel=LENGTH, ylabel="Captura en número, a una misma escala", yticks=[], xmargin=0.01, ymargin=0.01)
    axes.autoscale_view()
    legend_below(figure)
    return figure


def biomass(run: Run) -> Figure:
    figure, axes = new_figure(height=6.8)
    table, swept = cohort.series(run), survey.raised(run)
    names = {"biomass_t": "Total", "vulnerable_biomass_t": "Vulnerable", "spawning_biomass_t": "Desovante"}
    for column, name in names.items():
        axes.plot(table[column] / THOUSAND, label=name)
    axes.vlines(swept.index, swept["lower_t"] / THOUSAND, swept["upper_t"] / THOUSAND, color="black", linewidth=0.7)
    axes.plot(swept["biomass_t"] / THOUSAND, "s", color="black", label="Área barrida")
    axes.set(ylabel=axis_label("Biomasa", "thousand t"))
    year_axis(axes)
    return finish(figure)


def recruitment(run: Run) -> Figure:
    figure, panels = new_figure(1, 3, height=6, width_ratios=[2.2, 1.3, 0.9], sharey=True)
    (first, second, third), table = panels, cohort.series(run)
    recruits, poor = table["recruits"] / MILLION, cohort.poorly_determined(run)
    first.bar(recruits.index, recruits, **BARS)
    if poor:
        first.bar(poor, recruits[poor], **BARS | {"color": "white"}, hatch="/////", label="Mal determinado")
    first.set(ylabel=RECRUITS)
    year_axis(first)
    parents = table["spawning_biomass_t"].shift(cohort.ages(run)[0]) / THOUSAND
    second.plot(parents, recruits, "o", color=NAVY)
    second.set(xlabel=axis_label("Biomasa desovante", "thousand t"), xlim=(0, None))
    third.hist(recruits, bins="sturges", orientation="horizontal", **BARS)
    third.set(xlabel="Número de años")
    third.locator_params(axis="x", integer=True)
    return finish(figure)


def eggs(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6)
    table = cohort.eggs(run)
    left.bar(table.index, table["survival_pct"], **BARS)
    left.set(ylabel=axis_label("Sobrevivencia de huevos", "%"))
    year_axis(left)
    draw_by_effort(right, run, table["removal_pct"])
    right.set(ylabel=axis_label("Huevos removidos", "%"))
    return finish(figure)


def production(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.6, width_ratios=[1.5, 1])
    table = cohort.production(run)
    left.plot(table["total"] / THOUSAND, label="Producción total")
    left.plot(table["net"] / THOUSAND, label="Producción neta")
    left.plot(cohort.series(run)["landings_t"].iloc[:-1] / THOUSAND, label="Captura predicha")
    left.set(ylabel=axis_label("Biomasa por año", "thousand t"))
    right.plot(table["per_biomass"])
    right.set(ylabel=axis_label("Producción por biomasa", "1/year"))
    year_axis(left)
    year_axis(right)
    return finish(figure)


def fishing_pressure(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.8)
    table = cohort.series(run)
    draw_by_effort(left, run, table["f"])
    draw_by_effort(right, run, table["exploitation_pct"])
    for policy, f in advice.points(run).items():
        reference_line(left, PLOTTED_POLICIES[policy], y=f)
    # Room on the right for the names of the lines.
    left.set(ylabel=axis_label("Mortalidad por pesca", "1/year"), xlim=(None, table.index[-1] + 0.17 * len(table)))
    right.set(ylabel=axis_label("Tasa de explotación", "%"))
    return finish(figure)


def per_recruit(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=7)
    cases = ["ypr", "ypr_short"]
    found = [f for case in cases for f in advice.points(run, case).values() if f is not None]
    grid = np.linspace(0, 1.1 * max([run["status.f"], 1, *found]), 200)
    for case, colour, line in zip(cases, (NAVY, ORANGE), LINE_STYLES, strict=False):
        model, mature = advice.per_recruit(run, case)
        name = f"Edades {format_range(cohort.ages(run)[0], run[f'{case}.last_age'])}"
        left.plot(grid, model.total_yield(grid), color=colour, linestyle=line, label=name)
        right.plot(grid, model.spawning_biomass(grid, mature), color=colour, linestyle=line)
        for f, marker in zip(advice.points(run, case).values(), "^os", strict=True):
            if f is not None:
                left.plot(f, model.total_yield(f), marker, color=colour, markersize=5)
                right.plot(f, model.spawning_biomass(f, mature), marker, color=colour, markersize=5)
    for name, marker in zip(PLOTTED_POLICIES.values(), "^os", strict=True):
        left.plot([], [], marker, color=GREY, markersize=5, label=name)
    for axes, name in ((left, "Rendimiento"), (right, "Biomasa desovante")):
        reference_line(axes, f"$F$ de {run['asct.last_year']}", x=run["status.f"])
        axes.set(xlabel=axis_label("$F$", "1/year"), ylabel=axis_label(name, "g/recruit"), xlim=(0, grid[-1]))
    return finish(figure, 5)


def projection(run: Run) -> Figure:
    figure, panels = new_figure(2, 3, height=9.6, sharex=True, sharey="row")
    past, paths = cohort.series(run).iloc[-10:], advice.projections(run)
    for (top, bottom), (policy, title) in zip(panels.T, PLOTTED_POLICIES.items(), strict=True):
        for axes, name, column in ((top, "biomass", "biomass_t"), (bottom, "catch", "landings_t")):
            axes.plot(past[column] / THOUSAND, "-", color=GREY, linewidth=1, label="Modelo")
            if policy in paths:
                mean, sd = (paths[policy][f"{name}_{part}"] / THOUSAND for part in ("t", "sd_t"))
                axes.plot(mean, "-", color=NAVY, label="Media proyectada")
                band(axes, mean.index, (mean - sd).clip(0), mean + sd, label="Una desviación estándar")
        bottom.axhline(
            run.parameter("quota_1997") / THOUSAND, color=ORANGE, linewidth=0.9, linestyle="--", label="Cuota"
        )
        top.set_title(title)
        year_axis(bottom)
    panels[0, 0].set(ylabel=axis_label("Biomasa", "thousand t"))
    panels[1, 0].set(ylabel=axis_label("Captura", "thousand t"))
    return finish(figure)
