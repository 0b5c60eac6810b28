"""The report's figures."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta import Run
from caleta.advice.acceptable_catch import catch_at_target
from caleta.display import format_number
from caleta.display.plots import (
    GREY,
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    legend_below,
    new_figure,
    reference_line,
)

from . import inputs, monitoring, seasons, sensitivity, status, stock
from .columns import SEASON_NAMES
from .inputs import by_region, in_order, regions

_LIGHT: dict[str, Any] = {"facecolor": PALE, "edgecolor": NAVY, "linewidth": 0.5}
_LENGTH = "Longitud (mm)"


def _bars(axes: Axes, values: pd.Series, label: str, colour: str | None = None) -> None:
    axes.bar([as_typed(name) for name in values.index], values, **({"color": colour} if colour else _LIGHT))
    axes.set(xlabel="Región", ylabel=label)


def _paired_bars(axes: Axes, series: dict[str, pd.Series], label: str) -> None:
    names = in_order(name for values in series.values() for name in values.index)
    positions, styles = np.arange(len(names)), [_LIGHT, {"color": NAVY}]
    for (legend, values), shift, style in zip(series.items(), (-0.2, 0.2), styles, strict=True):
        axes.bar(positions + shift, values.reindex(names), 0.4, label=legend, **style)
    axes.set_xticks(positions, [as_typed(name) for name in names])
    axes.set(xlabel="Región", ylabel=label)


def _of_regions(run: Run, key: str, names: list[str]) -> pd.Series:
    return pd.Series({name: run[f"{key}[{name.lower()}]"] for name in names}, dtype=float)


def landings(run: Run) -> Figure:
    figure, (by_day, regional) = new_figure(1, 2, height=6)
    daily = monitoring.daily_landings(run) / 1e6
    days = daily.sum(axis="columns").asfreq("D", fill_value=0)
    by_day.bar(range(len(days)), days, **_LIGHT)
    every = max(1, -(-len(days) // 6))
    by_day.set_xticks(range(0, len(days), every), days.index.strftime("%d/%m")[::every])
    by_day.set(xlabel="Día", ylabel=axis_label("Desembarque", "millions"))
    _bars(regional, daily.sum(), axis_label("Desembarque", "millions"))
    return figure


def catch_rates(run: Run) -> Figure:
    figure, axes = new_figure(height=6)
    ports = monitoring.port_effort(run)
    names = in_order(ports.index)
    _bars(axes, _of_regions(run, "cpue.n_per_h", names), "Rendimiento (ejemplares/h)")
    axes.containers[0].set_label("Región")
    positions = [names.index(name) for name in ports.index]
    axes.plot(positions, ports["cpue"], "o", color=ORANGE, markerfacecolor="none", linestyle="none", label="Caleta")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
    return figure


def composition(run: Run) -> Figure:
    """Each region's lengths as a ridge, so that all share one axis."""
    tables = inputs.compositions(run)
    figure, axes = new_figure(height=2.5 + 0.7 * len(tables))
    shares = {name: table["catch_n"] / table["catch_n"].sum() for name, table in tables.items()}
    tallest = 1.08 * max(share.max() for share in shares.values())
    for row, (name, table) in enumerate(tables.items()):
        edges = [*table.index, table["length_upper_mm"].iloc[-1]]
        axes.stairs(shares[name] / tallest - row, edges, baseline=-row, fill=True, **_LIGHT)
    axes.set_yticks(-np.arange(len(tables)), [as_typed(name) for name in tables])
    reference_line(axes, "Talla legal", x=run.parameter("minimum_legal_length_mm"))
    axes.set(xlabel=_LENGTH, ylabel="Región de origen", ylim=(0.8 - len(tables), 1))
    return figure


def grounds(run: Run) -> Figure:
    figure, (seasonal, latitudes) = new_figure(1, 2, height=6.2, width_ratios=[3, 2])
    counts = {
        word.capitalize(): by_region(run, inputs.SEASON_GROUNDS, season=season)["grounds"]
        for season, word in SEASON_NAMES.items()
    }
    _paired_bars(seasonal, counts, "Áreas de procedencia")
    seasonal.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
    by_latitude = run.table(inputs.DEGREES).groupby("lat_south_lo_deg")["grounds"].sum()
    latitudes.barh(by_latitude.index, by_latitude, 1, align="edge", color=NAVY)
    latitudes.invert_yaxis()
    latitudes.set(xlabel="Áreas en invierno", ylabel="Latitud (° S)")
    return figure


def region_summary(run: Run, region: str) -> Figure:
    ports = by_region(run, inputs.PORTS)
    landed = ports[ports.index == region].set_index("port")["landings_n"].sort_values()
    figure, (fit, standing) = new_figure(2, height=max(7.5, 0.42 * len(landed)), sharex=True)
    if len(landed):
        layout = figure.add_gridspec(2, 2, width_ratios=[2, 3])
        fit.set_subplotspec(layout[0, 1])
        standing.set_subplotspec(layout[1, 1])
        _draw_ranking(figure.add_subplot(layout[:, 0]), landed)

    a, b = stock.run_a(run, region).classes, stock.run_b(run, region).classes
    edges, midpoints = [*a.index, a["upper"].iloc[-1]], (a.index + a["upper"]) / 2
    fit.stairs(a["observed"] / 1e3, edges, fill=True, label="Observada", **_LIGHT)
    fit.plot(midpoints, a["predicted"] / 1e3, color=NAVY, linestyle="-", label="Corrida A")
    fit.plot(midpoints, b["predicted"] / 1e3, color=ORANGE, linestyle="--", label="Corrida B")
    fit.set(ylabel="Captura\n(miles)")
    for label, chosen, colour in [("Bajo talla", ~a["legal"], "white"), ("Legal", a["legal"], NAVY)]:
        numbers = a["mean_n"].where(chosen) / 1e3
        if chosen.any():
            standing.stairs(numbers, edges, fill=True, label=label, **_LIGHT | {"facecolor": colour})
    standing.set(xlabel=_LENGTH, ylabel="Abundancia\n(miles)")
    for axes in (fit, standing):
        axes.legend(loc="upper right", fontsize="small", labelspacing=0.2, borderaxespad=0)
    figure.align_ylabels([fit, standing])
    return figure


def _draw_ranking(axes: Axes, landed: pd.Series) -> None:
    axes.barh([as_typed(name) for name in landed.index], 100 * landed / landed.sum(), 0.7, **_LIGHT)
    # The margin keeps the bars thin where there are few ports.
    margin = 0.6 + max(0, 6 - len(landed)) / 2
    axes.set(xlabel="Desembarque (%)", ylim=(-margin, len(landed) - 1 + margin))
    axes.grid(False, axis="y")
    axes.grid(True, axis="x")


def against_summer(run: Run) -> Figure:
    figure, (abundance, pressure) = new_figure(1, 2, height=6.5)
    sizes = {"Verano": status.summer_stock(run), "Invierno": stock.totals_a(run)}
    _paired_bars(
        abundance,
        {name: table["abundance_n"] / 1e6 for name, table in sizes.items()},
        axis_label("Abundancia", "millions"),
    )
    abundance.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
    _bars(pressure, _of_regions(run, "status.f_over_m", regions(run)), "$F/M$ en invierno", NAVY)
    pressure.axhline(1, color=ORANGE, linewidth=1, linestyle="--", label="$F = M$")
    pressure.legend(loc="lower right", bbox_to_anchor=(1, 1))
    return figure


def profiles(run: Run) -> Figure:
    figure, (abundance, squares) = new_figure(1, 2, height=6.2)
    table = sensitivity.profiles(run)
    for name, label, marker in [("m", "Solo $M$", "o"), ("k", "Solo $K$", "s"), ("both", "$M$ y $K$", "^")]:
        abundance.plot(table.index, table[f"{name}.abundance_n"] / 1e6, marker=marker, label=label)
        squares.plot(table.index, table.get(f"{name}.ssq_change_pct", 0 * table.index), marker=marker)
    abundance.set(ylabel=axis_label("Abundancia", "millions"), ylim=(0, None))
    squares.set(ylabel="Cambio de la suma\nde cuadrados (%)")
    for axes in (abundance, squares):
        axes.set(xscale="log", xlabel="Factor aplicado al parámetro")
        axes.set_xticks(table.index, [format_number(factor, 2) for factor in table.index])
        axes.minorticks_off()
    legend_below(figure)
    return figure


def tac_curve(run: Run) -> Figure:
    figure, axes = new_figure(height=5.8)
    legal = {
        label: pd.concat([model(run, name).classes.query("legal") for name in regions(run)])
        for label, model in {"Corrida A": stock.run_a, "Corrida B": stock.run_b}.items()
    }
    targets = np.linspace(0, max(1, stock.totals_a(run)["f_full"].max(), status.target_f(run).max()), 40)
    for label, classes in legal.items():
        catches = [catch_at_target(classes["mean_n"], classes["selectivity"], f) / 1e6 for f in targets]
        axes.plot(targets, catches, label=label)
    if run["tac.quota_n"]:
        axes.axhline(run["tac.quota_n"] / 1e6, color=GREY, linewidth=0.8, linestyle=":", label="Cuota asignada")
    axes.set(xlabel=axis_label("Mortalidad por pesca objetivo", "1/year"), ylabel=axis_label("CTP", "millions"))
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(loc="lower right")
    return figure


def simulated_fit(run: Run) -> Figure:
    figure, panels = new_figure(1, 2, height=6.2, sharey=True)
    design, (catch, fitted) = seasons.example(run)[0], seasons.simulated_fit(run, "heavy")
    classes = np.arange(1, design.classes + 1)
    for season, axes in enumerate(panels):
        axes.bar(classes, catch[season] / 1e3, label="Captura simulada", **_LIGHT)
        axes.plot(classes, fitted.seasons.catch[season] / 1e3, color=ORANGE, label="Ajuste")
        axes.set(title=f"Temporada {season + 1} (simulada)", xlabel="Clase")
    panels[0].set(ylabel=axis_label("Captura", "thousands"))
    legend_below(figure)
    return figure
