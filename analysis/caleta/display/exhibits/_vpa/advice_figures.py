"""Figures of the VPA chain's reference points, projection and risk."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta._arrays import Array, floats
from caleta.assessment import Run
from caleta.assessment.chains._vpa import forecast, reference
from caleta.assessment.chains._vpa.inputs import GRAMS_PER_KG
from caleta.assessment.chains._vpa.population import stock, trajectory, tuned
from caleta.display import tr
from caleta.display.exhibits._vpa.advice_tables import option_names
from caleta.display.exhibits._vpa.fit_figures import unit_label
from caleta.display.exhibits._vpa.fit_tables import quantity_names
from caleta.display.plots import (
    COLOURS,
    GREY,
    LINE_STYLES,
    MARKERS,
    NAVY,
    axis_label,
    axis_unit,
    legend_below,
    new_figure,
    reference_line,
    year_axis,
)


def _name(key: str) -> str:
    return option_names()[key].replace("0.1", tr("0{,}1", "0.1"))


def _f_label() -> str:
    return axis_label(quantity_names()["fbar"], "1/year")


def _rates(run: Run, *keys: str) -> dict[str, float]:
    return {key: run[f"ref.{key}"] for key in keys if run[f"ref.{key}"] is not None}


def _mark(axes: Axes, rates: dict[str, float], values: Array) -> None:
    for (key, f), value, colour, marker in zip(rates.items(), values, COLOURS[1:] + COLOURS[:1], MARKERS, strict=False):
        axes.plot(f, value, marker=marker, linestyle="", color=colour, markersize=5.5, label=_name(key))


def per_recruit(run: Run) -> Figure:
    figure, panels = new_figure(1, 2, height=6.5)
    rates = _rates(run, "f_status_quo", "f01", "f40", "f20", "f_max")
    grid = np.linspace(0, 1.15 * max(rates.values()), 200)
    names = tr(("Rendimiento", "Biomasa desovante"), ("Yield", "Spawning biomass"))
    for axes, curve, name in zip(panels, reference.per_recruit(run), names, strict=True):
        axes.plot(grid, GRAMS_PER_KG * curve(grid))
        _mark(axes, rates, GRAMS_PER_KG * curve(floats(list(rates.values()))))
        axes.set(title=name, xlabel=_f_label(), ylabel=unit_label("g/recruit"), xlim=(0, grid[-1]), ylim=(0, None))
    legend_below(figure, 5)
    return figure


def stock_recruit(run: Run) -> Figure:
    """Recruits against their parents, with the lines of replacement."""
    figure, axes = new_figure(height=7.5)
    pairs, spawners = reference.stock_and_recruits(run), reference.per_recruit(run)[1]
    biomass, recruits = pairs["ssb_t"], pairs["recruits_thousands"]
    (across, tonnes), (up, fish) = axis_unit("t", biomass.max()), axis_unit("thousands", recruits.max())
    grid = np.linspace(0, 1.15 * biomass.max(), 100)
    for key, f in _rates(run, *reference.REPLACEMENT, "f_status_quo").items():
        axes.plot(across * grid, up * grid / spawners(floats(f)), linewidth=0.9, label=_name(key))
    if run.has("virgin_ssb"):
        curve = up * reference.ricker(run).recruits(grid)
        axes.plot(across * grid, curve, color=GREY, linestyle="-", label=tr("Ricker supuesta", "Assumed Ricker"))
    axes.plot(across * biomass, up * recruits, "o", color="black")
    for year in {recruits.idxmax(), recruits.idxmin(), biomass.idxmax(), pairs.index[-1]}:
        place = across * biomass[year], up * recruits[year]
        axes.annotate(str(year), place, (4, 2), textcoords="offset points", fontsize="small")
    names = quantity_names()
    axes.set(xlabel=axis_label(names["ssb_t"], tonnes), ylabel=axis_label(names["recruits_thousands"], fish))
    axes.set(xlim=(0, across * grid[-1]), ylim=(0, 1.15 * up * recruits.max()))
    legend_below(figure, 5)
    return figure


def status_history(run: Run) -> Figure:
    """The mean F of each year, against the lowest target and the lowest limit."""
    figure, axes = new_figure(height=6)
    axes.plot(trajectory(run, tuned(run).vpa)["fbar"], marker="o")
    for keys in (reference.TARGETS, reference.LIMITS):
        if rates := _rates(run, *keys):
            lowest = min(rates, key=rates.__getitem__)
            reference_line(axes, _name(lowest), y=rates[lowest], below=True)
    axes.set(ylabel=_f_label(), ylim=(0, None))
    year_axis(axes)
    return figure


def short_term(run: Run) -> Figure:
    """The advice year's catch, and the spawning biomass that it leaves, at any F."""
    figure, panels = new_figure(1, 2, height=6.5)
    rates, year = forecast.options(run), run["advice.year"]
    grid = np.linspace(0, 1.8 * max(rates.values()), 60)
    path = forecast.projection(run, [*grid, *rates.values()])
    curves = {
        tr(f"Captura de {year}", f"Catch in {year}"): path.total_yield[:, 1],
        f"{quantity_names()['ssb_t']} {tr('de', 'in')} {year + 1}": forecast.biomasses(run, path)["ssb"][:, 2],
    }
    for axes, (name, values) in zip(panels, curves.items(), strict=True):
        factor, unit = axis_unit("t", values.max())
        axes.plot(grid, factor * values[: grid.size])
        _mark(axes, rates, factor * values[grid.size :])
        axes.set(title=name, xlabel=_f_label(), ylabel=unit_label(unit), xlim=(0, None), ylim=(0, None))
    legend_below(figure)
    return figure


def risk_curves(run: Run) -> Figure:
    """The chance that the advice year's outcomes fall below any value, under both accounts of the uncertainty."""
    figure, panels = new_figure(1, 3, height=6.5, sharey=True)
    sources = {
        tr("Errores independientes", "Independent errors"): forecast.risk_draws(run),
        "Bootstrap": forecast.bootstrap_draws(run),
    }
    catch, chance = tr("Captura con {}", "Catch at {}"), np.linspace(0.5, 99.5, 100)
    titles = {f"catch_{name}": catch.format(_name(name)) for name in ("status_quo", "f01")}
    for axes, (outcome, title) in zip(panels, (titles | {"ssb": quantity_names()["ssb_t"]}).items(), strict=True):
        if outcome.startswith("catch") and outcome.removeprefix("catch_") not in forecast.options(run):
            axes.remove()
            continue
        factor, unit = axis_unit("t", run["stock.biomass_t"])
        for label, draws in sources.items():
            axes.plot(factor * np.percentile(draws[outcome], chance), chance, label=label)
        for (year, limit), style in zip(forecast.thresholds(run, outcome).items(), LINE_STYLES[2:], strict=False):
            axes.axvline(
                factor * limit,
                color=GREY,
                linewidth=0.9,
                linestyle=style,
                label=tr(f"Valor de {year}", f"Value in {year}"),
            )
        widest = min(axes.get_xlim()[1], 3 * factor * draws[outcome].median())
        axes.set(xlabel=unit_label(unit), xlim=(0, widest or None), ylim=(0, 100), title=title)
    panels[0].set_ylabel(axis_label(tr("Probabilidad acumulada", "Cumulative probability"), "%"))
    legend_below(figure)
    return figure


def equilibrium(run: Run) -> Figure:
    """Long-term yield under the assumed Ricker curve, with each year's catch. It needs ``virgin_ssb``."""
    figure, (left, right) = new_figure(1, 2, height=6.5, sharey=True)
    (catch, biomass), series = reference.equilibrium(run), trajectory(run, tuned(run).vpa)
    grid = np.linspace(0, max(3 * (run["msy.f"] or 0), 1.1 * series["fbar"].max()), 200)
    factor, unit = axis_unit("t", run["stock.biomass_t"])
    landings, whole = factor * stock(run).landings[series.index], np.linspace(0, 5, 500)
    curves = (grid, grid, series["fbar"]), (whole, factor * biomass(whole), factor * series["ssb_t"])
    for axes, (rates, along, observed) in zip((left, right), curves, strict=True):
        axes.plot(along, factor * catch(rates), color=NAVY, label=tr("Equilibrio", "Equilibrium"))
        style = {"color": COLOURS[1], "linestyle": "-", "linewidth": 0.5, "marker": "o", "markersize": 2.5}
        axes.plot(observed, landings, label=tr("Trayectoria", "Path"), **style)
        for year in series.index[[0, -1]]:
            axes.annotate(
                str(year), (observed[year], landings[year]), (3, 2), textcoords="offset points", fontsize="small"
            )
        axes.set_xlim(left=0)
    left.set(xlabel=_f_label(), ylabel=axis_label(tr("Captura", "Catch"), unit), ylim=(0, 1.1 * left.get_ylim()[1]))
    right.set_xlabel(axis_label(quantity_names()["ssb_t"], unit))
    legend_below(figure)
    return figure
