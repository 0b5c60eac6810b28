"""The report's figures: those of the standard chain, those of the data, and those of production and the seven runs."""

import pandas as pd
from matplotlib.figure import Figure

from caleta import Run
from caleta.assessment.chains.vpa import trajectory
from caleta.display import month_name
from caleta.display.exhibits import vpa_figures as standard
from caleta.display.exhibits.vpa_figures import (
    catch_bubbles,
    equilibrium,
    exploitation,
    per_recruit,
    retrospective,
    risk_curves,
    short_term,
    status_history,
    stock_history,
    stock_recruit,
)
from caleta.display.plots import NAVY, ORANGE, PALE, age_axis, axis_label, legend_below, new_figure, year_axis

from . import production, runs
from .data_figures import (
    ageing_methods,
    catch_by_zone,
    direct_surveys,
    growth,
    indices,
    intensity,
    key_comparison,
    lengths,
    schools,
    soviet_fleet,
    soviet_season,
)
from .names import INDICES, name


def seasonal(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.5, sharey=True, width_ratios=[1.2, 1])
    curve, months, rows = (
        production.seasonal_curve(run),
        production.forecast_months(run),
        production.monthly_landings(run),
    )
    first, history = run.integer("seasonal_first_year"), pd.RangeIndex(1, max(months[-1], 12) + 1)
    left.plot(first + (history - 0.5) / 12, curve(history), linewidth=0.9)
    left.plot(first + (rows.index - 0.5) / 12, rows["landings_t"] / 1000, ".", color=ORANGE, markersize=2.5)
    left.set(ylabel=axis_label("Desembarque mensual", "thousand t"))
    year_axis(left)
    last = rows[rows["year"] == run["seasonal.year"]]
    right.plot(production.MONTHS, curve(months), label="Modelo")
    right.plot(last["month"], last["landings_t"] / 1000, "o", color=ORANGE, label="Observado")
    right.set_xticks(production.MONTHS, [month_name(month)[0] for month in range(1, 13)])
    right.set_xlabel(f"Mes de {run['seasonal.year']}")
    legend_below(figure)
    return figure


def surplus(run: Run) -> Figure:
    figure, panels = new_figure(2, 2, height=9.5, sharex=True)
    (stock, catch), (gain, excess) = panels
    (landings, biomass), table = production.landings_and_biomass(run), production.shot_table(run)
    for axes, title, observed, estimated in (
        (stock, "Biomasa explotable", biomass, table["biomass_estimated"]),
        (catch, "Desembarque", landings, table["status_quo_catch"]),
        (gain, "Producción", table["production"], table["production_estimated"]),
    ):
        axes.plot(observed, label="Serie de entrada")
        axes.plot(estimated, label="Pronóstico SHOT")
        axes.set_title(title)
    amounts = production.surplus(run)["surplus"]
    excess.bar(amounts.index, amounts, color=PALE, edgecolor=NAVY, linewidth=0.4, label="Excedente")
    excess.plot(landings, "o", color="black", markersize=2.5, label="Desembarque")
    excess.set_title("Excedente y desembarque")
    for axes in panels.flat:
        year_axis(axes, label=axes in panels[-1])
        axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    figure.supylabel("Millones de t")
    legend_below(figure)
    return figure


def run_comparison(run: Run) -> Figure:
    figure, panels = new_figure(2, 2, height=11, sharex=True)
    others = [label for label in runs.EFFORT_RUNS + runs.ADAPT_RUNS if label != "adapt_multi"]
    series = {label: trajectory(run, runs.solution(run, label)) for label in (*others, "adapt_multi")}
    for axes, key in zip(panels.flat, ("biomass_t", "ssb_t", "recruits_thousands", "fbar"), strict=True):
        factor = standard.title_quantity(axes, key, max(table[key].max() for table in series.values()))
        for label, table in series.items():
            style = {"linewidth": 1} if label in others else {"color": "black", "linestyle": "-", "linewidth": 1.8}
            axes.plot(factor * table[key], label=name(label), **style)
        axes.set_ylim(bottom=0)
        year_axis(axes, label=axes in panels[-1])
    legend_below(figure, 3)
    return figure


def effort_catchability(run: Run) -> Figure:
    figure, axes = new_figure(height=6.5)
    ages = runs.stock(run).catch.columns
    for label in runs.EFFORT_RUNS:
        axes.plot(ages, [run[f"{label}.q_1e5[{age}]"] for age in ages], marker="o", label=name(label))
    axes.set(ylabel="$q$ ($10^{-5}$ por viaje)", ylim=(0, None))
    age_axis(axes)
    legend_below(figure, 2)
    return figure


def index_fits(run: Run, of: str = "adapt_multi") -> Figure:
    return standard.index_fits(run, runs.adapt_fit(run, of), INDICES)


def index_residuals(run: Run, of: str) -> Figure:
    return standard.index_residuals(run, runs.adapt_fit(run, of), INDICES)


def profile(run: Run) -> Figure:
    return standard.profile(run, INDICES)
