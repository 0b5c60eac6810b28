"""Figures of the fishery, the life history and the swept-area biomass."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta import Run
from caleta.biology.growth import normal_density
from caleta.display.plots import (
    GREY,
    LINE_STYLES,
    MARKERS,
    NAVY,
    ORANGE,
    PALE,
    as_typed,
    axis_label,
    band,
    legend_below,
    new_figure,
    reference_line,
    year_axis,
)
from caleta.display.survey_plots import estimator_name

from . import biology, fishery, inputs, survey

LENGTH, AGE = "Longitud del cefalotórax (mm)", "Edad (años)"
BARS = {"color": PALE, "edgecolor": NAVY, "linewidth": 0.4}
THOUSAND = 1e3


def fleet_power(run: Run) -> Figure:
    figure, axes = new_figure(height=5.5)
    table = fishery.fleet(run)
    size = table["cubic_number_m3"]
    axes.plot(size, table["power_hp"], "o", color=NAVY)
    if (slope := run["fleet.power_size_slope_hp"]) is not None:
        grid = np.linspace(size.min(), size.max(), 60)
        axes.plot(grid, run["fleet.power_size_intercept_hp"] + slope * np.log(grid), "-", color=ORANGE)
    axes.set(xlabel=axis_label("Número cúbico", "m3"), ylabel=axis_label("Potencia", "hp"), ylim=(0, None))
    return figure


def draw_factors(axes: Axes, run: Run, term: str, scale: float = 1, line: str = "none") -> None:
    """With limits of two standard errors on the log scale, which measure the contrast with the reference level."""
    table = fishery.factors(run, term)
    value, spread = scale * table["factor"], np.exp(2 * table["std_error"].fillna(0))
    axes.vlines(table.index, value / spread, value * spread, color=GREY, linewidth=0.7)
    axes.plot(value, marker="o", linestyle=line, color=NAVY)
    axes.set_ylim(bottom=0)


def glm_effects(run: Run) -> Figure:
    figure, panels = new_figure(1, 2, height=5.2)
    labels = {"power_class": ("Categoría de potencia", "Poder de pesca"), "zone": ("Zona", "Factor de abundancia")}
    for axes, (term, (xlabel, ylabel)) in zip(panels, labels.items(), strict=True):
        draw_factors(axes, run, term)
        axes.set(xlabel=xlabel, ylabel=ylabel, xticks=fishery.factors(run, term).index, xmargin=0.12)
        axes.autoscale_view()
    return figure


def cpue(run: Run) -> Figure:
    figure, axes = new_figure(height=5.8)
    draw_factors(axes, run, "year", fishery.cpue(run).iloc[0] / fishery.factors(run, "year")["factor"].iloc[0], "-")
    axes.set_ylabel(axis_label("CPUE estándar", "t/h"))
    year_axis(axes)
    return figure


def length_weight(run: Run) -> Figure:
    figure, (first, second, third) = new_figure(1, 3, height=5.2)
    table = biology.annual_weights(run)
    first.plot(1e4 * table["a"], "o", color=NAVY)
    second.plot(table["b"], "o", color=NAVY)
    third.plot(1e4 * table["a"], table["b"], "o", color=NAVY)
    first.set(ylabel=r"$a \times 10^4$", ylim=(0, None))
    second.set(ylabel="$b$")
    third.set(xlabel=r"$a \times 10^4$", ylabel="$b$", xlim=(0, None))
    year_axis(first)
    year_axis(second)
    return figure


def modal_groups(run: Run) -> Figure:
    figure, axes = new_figure(height=5)
    modes = run.table(inputs.MODES)
    mean, sd = modes["mean_length_mm"].to_numpy(), modes["sd_mm"].to_numpy()
    length = np.linspace((mean - 3.5 * sd).min(), (mean + 3.5 * sd).max(), 200)
    parts = 100 * modes["proportion"].to_numpy() * normal_density(length[:, None], mean, sd)
    axes.plot(length, parts, color=NAVY, linestyle="-", linewidth=0.8)
    axes.plot(length, parts.sum(axis=1), color=ORANGE, linestyle=LINE_STYLES[1])
    for age, centre, height in zip(modes["age"], mean, parts.max(axis=0), strict=True):
        axes.annotate(str(age), (centre, height / 2), ha="center", va="center")
    axes.set(xlabel=LENGTH, ylabel="Frecuencia (% por mm)", ylim=(0, None))
    return figure


def growth(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6.6)
    curve, modes = biology.growth(run), run.table(inputs.MODES)
    age, mean = np.linspace(max(curve.t0, 0), curve.longevity(), 100), modes["mean_length_mm"].to_numpy()
    left.plot(age, curve.length_at(age), label="Curva adoptada")
    left.plot(age, biology.modal_growth(run).length_at(age), label="Curva desplazada")
    left.plot(modes["age"], mean, "o", color="black", label="Modas")
    left.set(xlabel=AGE, ylabel=axis_label("Longitud", "mm"), ylim=(0, None))
    intercept, slope = curve.walford()
    right.plot([0, curve.linf], [intercept, intercept + slope * curve.linf])
    right.plot([0, curve.linf], [0, curve.linf], color=GREY, linewidth=0.7, linestyle=LINE_STYLES[2])
    right.plot(mean[:-1], mean[1:], "o", color="black")
    right.set(xlabel=axis_label("Longitud a la edad $t$", "mm"), ylabel=axis_label("Un año después", "mm"))
    legend_below(figure)
    return figure


def survival(run: Run) -> Figure:
    figure, axes = new_figure(height=4.8)
    largest = run.parameter("length_max_observed")
    length = np.linspace(run.parameter("length_min"), max(largest, biology.growth(run).linf), 100)
    axes.plot(length, biology.survival(run, length))
    reference_line(axes, "Mayor talla observada", x=largest)
    axes.set(xlabel=LENGTH, ylabel=axis_label("Sobrevivencia", "%"), ylim=(0, None))
    return figure


def maturity(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=5.4)
    l50 = biology.l50(run)
    length = np.linspace(0.6, 1.4, 100) * l50.iloc[-1]
    left.plot(length, biology.maturity(run, length))
    reference_line(left, "$L_{50}$", x=l50.iloc[-1])
    left.set(xlabel=LENGTH, ylabel="Proporción madura")
    right.plot(l50, "o", color=NAVY)
    right.axhline(l50.mean(), color=GREY, linewidth=0.7, linestyle=LINE_STYLES[1])
    right.set(ylabel=axis_label("$L_{50}$", "mm"))
    year_axis(right)
    return figure


def fecundity(run: Run) -> Figure:
    figure, axes = new_figure(height=5.2)
    table, curve = run.table(inputs.FECUNDITY).query("n_females > 0"), biology.fecundity(run)
    length = np.linspace(curve.x.min(), curve.x.max(), 60)
    axes.vlines(curve.x, table["eggs_min"], table["eggs_max"], color=GREY, linewidth=0.7)
    axes.plot(length, curve.predict(length), color=ORANGE)
    axes.plot(curve.x, curve.y, "o", color=NAVY)
    axes.set(xlabel=LENGTH, ylabel="Huevos por hembra", ylim=(0, None))
    return figure


def swept_area(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=7, sharey=True)
    estimates = survey.annual(run)["biomass_t"].unstack() / THOUSAND
    for name, marker in zip(estimates, cycle(MARKERS)):
        left.plot(estimates[name], marker=marker, linewidth=1, label=as_typed(estimator_name(name)))
    whole = survey.raised(run).drop(columns="is_raised") / THOUSAND
    band(right, whole.index, whole["lower_t"], whole["upper_t"], label="Errores sumados")
    limits = whole["independent_lower_t"], whole["independent_upper_t"]
    right.vlines(whole.index, *limits, color=NAVY, linewidth=1, label="Errores independientes")
    right.plot(whole["biomass_t"], "o", color=NAVY)
    left.set(title="En los focos", ylabel=axis_label("Biomasa", "thousand t"))
    left.set_ylim(0, 1.08 * max(estimates.max(axis=None), whole["upper_t"].max()))
    right.set(title="En todo el litoral")
    year_axis(left)
    year_axis(right)
    legend_below(figure, 3)
    return figure


def mean_length(run: Run) -> Figure:
    figure, axes = new_figure(height=5.8)
    axes.plot(biology.female_length(run), "o", color=NAVY, label="Talla media de las hembras")
    axes.plot(biology.l50(run), "s", color=ORANGE, markerfacecolor="none", label="Talla de madurez")
    reference_line(axes, "Talla crítica", y=run["critical.length_mm"])
    axes.set(ylabel=axis_label("Longitud", "mm"))
    year_axis(axes)
    legend_below(figure)
    return figure
