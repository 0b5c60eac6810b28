"""The figures of the length-model chain that show the population, its status and the advice."""

from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta.advice.acceptable_catch import CatchDistribution
from caleta.advice.length_projection import spawning_per_recruit
from caleta.advice.status import StockStatus
from caleta.assessment import Run
from caleta.assessment.chains._length_model.advice import (
    PROJECTED,
    RULES,
    adopted_risk,
    framework,
    per_recruit_years,
    projection,
)
from caleta.assessment.chains._length_model.fit import SERIES, base_fit
from caleta.assessment.chains._length_model.inputs import model_data
from caleta.display import format_number, tr
from caleta.display.exhibits._length_model.fit_figures import Z_95
from caleta.display.exhibits._length_model.words import quantity_name, rule_name, status_name
from caleta.display.plots import (
    COLOURS,
    GREY,
    LINE_STYLES,
    NAVY,
    ORANGE,
    PALE,
    TEAL,
    axis_label,
    axis_unit,
    band,
    legend_below,
    new_figure,
    reference_line,
    year_axis,
)

_ZONE_COLOURS = "#dba58a", "#f6e3c5", "#bfe0d8", "#eaf1f6"


def yearly(run: Run, key: str) -> pd.Series:
    """A result that has a value for each year of the model."""
    return pd.Series({year: run[f"{key}[{year}]"] for year in model_data(run).years}, dtype=float)


def _with_band(axes: Axes, values: pd.Series, errors: pd.Series, colour: str = NAVY, **style: object) -> None:
    band(axes, values.index, (values - Z_95 * errors).clip(lower=0), values + Z_95 * errors, colour)
    axes.plot(values, color=colour, **style)  # type: ignore[arg-type]


def _target_f_line(run: Run, axes: Axes) -> None:
    axes.axhline(
        run["advice.f_target"], color=ORANGE, linewidth=0.9, linestyle=LINE_STYLES[1], label=rule_name("target")
    )
    axes.set_ylim(top=1.15 * axes.get_ylim()[1])  # Room for the legend above the band.
    axes.legend(loc="upper right")


def population(run: Run) -> Figure:
    figure, grid = new_figure(2, 2, height=10.5)
    for axes, name in zip(grid.flat, ("total_biomass_t", "ssb_t", "recruits_millions", "f"), strict=True):
        values = yearly(run, f"fit.{name}")
        scale, unit = axis_unit(SERIES[name][1], values.max())
        _with_band(axes, scale * values, scale * yearly(run, f"fit.sd.{name}"))
        axes.set(title=axis_label(quantity_name(name), unit), ylim=(0, None))
        year_axis(axes)
    _target_f_line(run, grid[1, 1])
    return figure


def depletion(run: Run) -> Figure:
    """Spawning biomass against both unfished levels, and the RPR."""
    figure, (biomass, ratio) = new_figure(1, 2, height=7.5)
    spawning, dynamic = yearly(run, "fit.ssb_t"), yearly(run, "fit.ssb0_dynamic_t")
    scale, unit = axis_unit("t", dynamic.max())
    biomass.plot(scale * spawning, label=tr("Estimada", "Estimated"))
    biomass.plot(scale * dynamic, label=tr("Sin pesca, dinámica", "Unfished, dynamic"))
    level = np.full(len(dynamic), scale * run["fit.ssb0_equilibrium_t"])
    biomass.plot(dynamic.index, level, label=tr("Sin pesca, en equilibrio", "Unfished, at equilibrium"))
    biomass.set_title(axis_label(quantity_name("ssb_t"), unit))
    _with_band(ratio, yearly(run, "fit.rpr"), yearly(run, "fit.sd.rpr"))
    over_equilibrium = yearly(run, "fit.rpr_equilibrium")
    if not over_equilibrium.equals(yearly(run, "fit.rpr")):
        label = tr("Razón respecto del equilibrio", "Ratio to the equilibrium")
        ratio.plot(over_equilibrium, color=COLOURS[3], linestyle=LINE_STYLES[3], label=label)
    reference_line(ratio, "", y=run["framework.target"])
    reference_line(ratio, status_name(StockStatus.COLLAPSED), y=run["framework.collapse"], below=True)
    ratio.set_title(tr("RPR y su objetivo", "RPR and its target"))
    for axes in (biomass, ratio):
        axes.set_ylim(bottom=0)
        year_axis(axes)
    legend_below(figure, columns=2)
    return figure


def spawning_per_recruit_curve(run: Run) -> Figure:
    marked = {"f_under": "under_exploited", "f_target": "target", "f_over": "over_exploited"}
    points = {run[f"framework.{limit}"]: run[f"spr.{name}"] for name, limit in marked.items()}
    f = np.linspace(0, 3 * max(run["advice.f_target"], *(value or 0 for value in points.values())), 101)
    curve = spawning_per_recruit(base_fit(run).population, f, per_recruit_years(run))
    figure, axes = new_figure(height=6)
    axes.plot(f, curve / curve[0])
    for level, value in points.items():
        if value is not None:
            axes.plot(value, level, "o", color=ORANGE)
            axes.annotate(f"$F_{{{100 * level:.0f}}}$", (value, level), (3, 4), textcoords="offset points")
    axes.set(xlabel=axis_label(quantity_name("f"), "1/year"), xlim=(0, f[-1]), ylim=(0, 1))
    axes.set_ylabel(tr("Fracción del valor sin pesca", "Fraction of the unfished value"))
    return figure


def phase_diagram(run: Run) -> Figure:
    limits, f_target, last = framework(run), run["advice.f_target"], run["model.last_year"]
    x, y = yearly(run, "fit.rpr") / limits.target, yearly(run, "fit.f") / f_target
    errors = Z_95 * run[f"fit.sd.rpr[{last}]"] / limits.target, Z_95 * run[f"fit.sd.f[{last}]"] / f_target
    right = 1.1 * max(x.max(), x[last] + errors[0], 1.2 * limits.under_exploited / limits.target)
    edges = [0, *np.array([limits.collapse, limits.over_exploited, limits.under_exploited]) / limits.target, right]
    figure, axes = new_figure(height=10)
    for zone, (start, end), colour in zip(StockStatus, pairwise(edges), _ZONE_COLOURS, strict=True):
        axes.axvspan(start, end, color=colour, linewidth=0, label=status_name(zone), zorder=0)
    reference_line(axes, "", y=1)
    axes.annotate(tr("Sobrepesca ↑", "Overfishing ↑"), (0, 1), (3, 3), textcoords="offset points", fontsize="small")
    reference_line(axes, tr("Objetivo", "Target"), x=1)

    axes.plot([0, 1], [0, 1], color=TEAL, linestyle=LINE_STYLES[2], linewidth=1.1, label=rule_name("ramp"))
    axes.plot(x, y, "o-", color=NAVY, linewidth=0.9)
    axes.errorbar(x[last], y[last], errors[1], errors[0], fmt="D", color=ORANGE, elinewidth=0.9, markersize=5, zorder=3)
    for year in x.index[:: -max(1, round(len(x) / 10))]:
        # Below a dip in F, where the path does not run.
        offset = (4, -10) if y[year] == y.loc[year - 1 : year + 1].min() else (4, 4)
        axes.annotate(str(year), (x[year], y[year]), offset, textcoords="offset points", fontsize="small")
    axes.set(xlim=(0, right), ylim=(0, 1.1 * max(y.max(), y[last] + errors[1], 1.2)))
    axes.set(xlabel=quantity_name("rpr_over_target"), ylabel=f"F / {rule_name('target')}")
    axes.grid(False)
    legend_below(figure, columns=5)
    return figure


def status_risks(run: Run) -> Figure:
    """The distributions of the last year's RPR and F, shaded beyond their limits."""
    figure, grid = new_figure(1, 2, height=5.5)
    cases = (
        (
            "rpr",
            run["framework.over_exploited"],
            np.less,
            tr("Sobreexplotación", "Over-exploitation"),
            "over_exploited",
        ),
        ("f", run["advice.f_target"], np.greater, tr("Sobrepesca", "Overfishing"), "overfishing"),
    )
    for axes, (name, limit, beyond, title, risk) in zip(grid, cases, strict=True):
        estimate, error = run[f"advice.{name}"], run[f"fit.sd.{name}[{run['model.last_year']}]"]
        standard = np.linspace(-4, 4, 401)
        values, density = estimate + error * standard, np.exp(-(standard**2) / 2)
        axes.plot(values, density)
        axes.fill_between(values, density, where=beyond(values, limit), color=PALE, linewidth=0)
        axes.axvline(limit, color=GREY, linewidth=0.7, linestyle=LINE_STYLES[1])
        axes.set_title(f"{title}: {format_number(100 * run[f'risk.p_{risk}'], 0, unit='%')}")
        axes.set(xlabel=axis_label(quantity_name(name), "1/year" if name == "f" else ""), ylim=(0, None), yticks=[])
        axes.set_xlim(left=max(0, axes.get_xlim()[0]))
    grid[0].set_ylabel(tr("Densidad", "Density"))
    return figure


def catch_risk(run: Run) -> Figure:
    cases = {
        "cba": tr("Reclutamiento medio", "Mean recruitment"),
        "cba.low": tr("Reclutamiento bajo", "Low recruitment"),
        "cba.high": tr("Reclutamiento alto", "High recruitment"),
    } | ({"cba.ramp": rule_name("ramp")} if run["cba.ramp.applies"] else {})
    figure, axes = new_figure(height=6.5)
    risks, (scale, unit) = np.linspace(0.005, 0.995, 199), axis_unit("t", run["cba.catch_t[50]"])
    for prefix, name in cases.items():
        catch = CatchDistribution(run[f"{prefix}.catch_t[50]"], run[f"{prefix}.sd_t"])
        axes.plot([scale * catch.at_risk(risk) for risk in risks], 100 * risks, label=name)
    reference_line(axes, tr("Riesgo adoptado", "Adopted risk"), y=100 * adopted_risk(run))
    axes.set(xlabel=axis_label(f"{quantity_name('catch_t')} {run['model.advice_year']}", unit), ylim=(0, 100))
    axes.set_ylabel(axis_label(tr("Riesgo de sobrepesca", "Risk of overfishing"), "%"))
    legend_below(figure)
    return figure


def projections(run: Run) -> Figure:
    """A column for each rule: catch, spawning biomass and RPR, after their history."""
    target = run["framework.target"]
    history = {
        "catch_t": model_data(run).catch["value"],
        "ssb_t": yearly(run, "fit.ssb_t"),
        "rpr_over_target": yearly(run, "fit.rpr") / target,
    }
    figure, grid = new_figure(len(history), len(RULES), height=12, sharex=True, sharey="row")
    for row, (name, past) in zip(grid, history.items(), strict=True):
        scale, unit = axis_unit(PROJECTED[name], past.max())
        for axes, rule in zip(row, RULES, strict=True):
            estimates, errors = (scale * table[name] for table in projection(run, rule))
            axes.plot(scale * past.iloc[-15:], color=NAVY, linestyle="-")
            _with_band(axes, estimates, errors, ORANGE, linestyle="-", marker="o", markersize=2.2)
        row[0].set(ylabel=axis_label(quantity_name(name), unit).replace(" (", "\n("), ylim=(0, None))
    for top, bottom, rule in zip(grid[0], grid[-1], RULES, strict=True):
        top.set_title(rule_name(rule))
        reference_line(bottom, "", y=1)
        year_axis(bottom)
    return figure
