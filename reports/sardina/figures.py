"""The report's figures: those of the standard chain, and its own."""

import numpy as np
from matplotlib.figure import Figure

from caleta import Run
from caleta.assessment.chains.length_model import REFERENCE_FRAMEWORK, jittered, model_data
from caleta.biology.growth import VonBertalanffy
from caleta.biology.maturity import maturity_ogive
from caleta.display.diagnostic_plots import jitter_points
from caleta.display.exhibits.length_model_figures import (
    catch_risk,
    depletion,
    hindcast,
    index_fit,
    index_residuals,
    length_fit,
    length_residuals,
    mean_length,
    phase_diagram,
    population,
    profile,
    projections,
    retrospective,
    selectivity,
    spawning_per_recruit_curve,
    status_risks,
)
from caleta.display.plots import (
    MARKERS,
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    legend_below,
    new_figure,
    reference_line,
    year_axis,
)

from . import background, variants


def landings(run: Run) -> Figure:
    table = background.landings(run)
    figure, axes = new_figure(height=6)
    hatches = ["///" if partial else "" for partial in table["partial_year"]]
    axes.bar(
        table.index, table["landings_t"] / 1e3, color=PALE, edgecolor=NAVY, lw=0.5, hatch=hatches, label="Desembarque"
    )
    axes.plot(table["quota_t"] / 1e3, "o-", color=NAVY, label="Cuota")
    axes.plot(table["recommended_quota_t"] / 1e3, "s--", color=ORANGE, label="Cuota recomendada")
    axes.set_ylabel(axis_label("Captura", "thousand t"))
    year_axis(axes)
    legend_below(figure)
    return figure


def life_history(run: Run) -> Figure:
    biology = model_data(run).biology
    figure, (growth, maturity) = new_figure(1, 2, height=6.2)
    curve = VonBertalanffy(*map(run.parameter, ("linf", "k", "t0")))
    ages = np.linspace(0, 1.3 * curve.longevity(), 80)
    growth.plot(ages, curve.length_at(ages))
    reference_line(growth, r"$L_\infty$", y=curve.linf)
    growth.set(title="Crecimiento", xlabel=axis_label("Edad", "year"), ylabel="Talla (cm)", ylim=(0, 1.12 * curve.linf))
    lengths = np.linspace(biology.index[0], biology.index[-1], 120)
    ogive = maturity_ogive(lengths, -run.parameter("maturity_b0"), -run.parameter("maturity_b1"))
    maturity.plot(lengths, ogive, label="Ojiva publicada")
    maturity.plot(biology["maturity"], "o", color=ORANGE, label="Valores del modelo")
    maturity.set(title="Madurez", xlabel="Talla (cm)", ylabel="Proporción madura")
    maturity.legend(loc="upper left", handlelength=1.2)
    return figure


def length_structure(run: Run) -> Figure:
    samples, limit = model_data(run).compositions, run.parameter("recruit_limit_cm")
    figure, (share, last) = new_figure(1, 2, height=6)
    years = samples["fleet"].frequencies.index
    share.bar(
        years, [100 * run[f"lengths.recruit_share[{year}]"] for year in years], color=PALE, edgecolor=NAVY, lw=0.5
    )
    share.set(title="Reclutas en la captura", ylabel="Proporción (%)")
    year_axis(share)
    for gear, sample in samples.items():
        name = "Flota" if gear == "fleet" else "Crucero"
        last.plot(100 * sample.proportions.iloc[-1], label=f"{name}, {sample.proportions.index[-1]}")
    reference_line(last, "", x=limit)
    last.set(title="Muestreos más recientes", xlabel="Talla (cm)", ylabel="Frecuencia (%)", ylim=(0, None))
    last.legend(loc="upper left", handlelength=1.6, fontsize="small")
    return figure


def optima(run: Run) -> Figure:
    objective = variants.beta_profile(run)
    figure, (ridge, starts) = new_figure(1, 2, height=6)
    ridge.plot(objective - run["fit.objective"])
    for rank in range(1, run["optima.count"] + 1):
        point = run[f"optima.beta[{rank}]"], run[f"optima.objective[{rank}]"] - run["fit.objective"]
        ridge.plot(*point, "o", color=ORANGE)
        ridge.annotate(str(rank), point, (0, 5), textcoords="offset points", ha="center")
    ridge.set(title="Perfil de β", xlabel="CV del crecimiento, β", ylabel="Exceso sobre el mejor ajuste")
    jitter_points(starts, jittered(run))
    starts.set(title="Partidas al azar", ylabel="")
    return figure


def framework(run: Run) -> Figure:
    table = run.table(REFERENCE_FRAMEWORK).sort_values(["target", "stock"])
    figure, axes = new_figure(height=2.2 + 0.42 * len(table))
    names, lower = [as_typed(name) for name in table["stock"]], table["over_exploited_limit"]
    axes.barh(names, table["under_exploited_limit"] - lower, 0.6, lower, color=PALE, label="Plena explotación")
    axes.plot(table["target"], names, "o", color=NAVY, label="Objetivo")
    axes.plot(table["collapse_limit"], names, "x", color=ORANGE, label="Límite de colapso")
    axes.set(xlabel="Fracción de la biomasa desovante sin pesca", xlim=(0, 1))
    legend_below(figure)
    return figure


def checklist(run: Run) -> Figure:
    figure, axes = new_figure(height=7)
    for number, (stock, row) in enumerate(background.checklist_scores(run).iterrows()):
        style = {"marker": MARKERS[number % len(MARKERS)], "markersize": 7, "fillstyle": "none", "linestyle": "none"}
        axes.plot(row["coverage"], row["development"], label=as_typed(stock), **style)
    axes.set(xlabel="Cobertura", ylabel="Desarrollo")
    axes.margins(0.15)
    legend_below(figure, columns=3)
    return figure
