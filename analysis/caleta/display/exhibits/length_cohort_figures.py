"""Figures of the length-cohort chain."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta._arrays import ArrayLike
from caleta.advice.critical_length import unfished_biomass
from caleta.advice.thompson_bell import ThompsonBell
from caleta.assessment import Run
from caleta.assessment.chains._length_cohort.advice import k_profile, yield_model
from caleta.assessment.chains._length_cohort.cohort import GRAMS_PER_TONNE, classes, cohort_fit, growth
from caleta.display import format_number, tr
from caleta.display.plots import LINE_STYLES, NAVY, ORANGE, PALE, axis_label, legend_below, new_figure, reference_line
from caleta.fishery.selectivity import logistic
from caleta.models.length_cohort import SelectivityFit

__all__ = [
    "catch_fit",
    "critical_length",
    "draw_yield_curves",
    "growth_profile",
    "length_composition",
    "selectivity",
    "stock_at_length",
    "yield_curve",
]


def _length_label() -> str:
    return axis_label(tr("Longitud", "Length"), "mm")


def _f_01() -> str:
    return rf"$F_{{\mathrm{{{format_number(0.1, 1).replace(',', '{,}')}}}}}$"


def _bars(axes: Axes, run: Run, heights: ArrayLike, label: str | None = None) -> None:
    table = classes(run)
    width = 0.86 * (table["upper"] - table["lower"])
    # A plus group reaches to L∞, and a bar that wide would overstate it.
    width = width.mask(table["plus_group"], width.min())
    axes.bar(table["midpoint"], heights, width, color=PALE, edgecolor=NAVY, linewidth=0.4, label=label)


def _legal_size(axes: Axes, run: Run) -> None:
    reference_line(axes, tr("Talla legal", "Legal size"), x=run.parameter("min_legal_size_mm") or None)


def length_composition(run: Run) -> Figure:
    figure, axes = new_figure(height=6)
    catch = classes(run)["catch"]
    _bars(axes, run, 100 * catch / catch.sum())
    _legal_size(axes, run)
    axes.set(xlabel=_length_label(), ylabel=axis_label(tr("Frecuencia", "Frequency"), "%"))
    return figure


def selectivity(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6)
    fit, table = cohort_fit(run), classes(run)
    if isinstance(fit, SelectivityFit):
        length = np.linspace(table["lower"].min(), table["upper"].max(), 300)
        left.plot(length, logistic(length, fit.l50, fit.slope))
        reference_line(left, "$L_{50}$", x=fit.l50)
    else:
        left.plot(table["midpoint"], fit.selectivity)
    left.plot(table["midpoint"], fit.selectivity, "o", color=NAVY)
    left.set(xlabel=_length_label(), ylabel=tr("Selectividad", "Selectivity"))
    _bars(right, run, fit.cohort.fishing_mortality)
    reference_line(right, "$M$", y=run["lca.m_used"])
    right.margins(x=0.09)  # room for that label beside the bars
    right.set(xlabel=_length_label(), ylabel=axis_label(tr("Mortalidad por pesca", "Fishing mortality"), "1/year"))
    return figure


def catch_fit(run: Run) -> Figure:
    figure, (top, bottom) = new_figure(2, 1, height=8.5, sharex=True, height_ratios=[3, 1.2])
    table, predicted = classes(run), cohort_fit(run).cohort.predicted_catch
    _bars(top, run, table["catch"] / 1e3, tr("Observada", "Observed"))
    top.plot(table["midpoint"], predicted / 1e3, "o-", color=ORANGE, label=tr("Predicha", "Predicted"))
    top.set(ylabel=axis_label(tr("Captura", "Catch"), "thousands"))
    top.legend()
    _bars(bottom, run, (table["catch"] - predicted) / 1e3)
    bottom.axhline(0, color=NAVY, linewidth=0.6)
    bottom.set(xlabel=_length_label(), ylabel=axis_label(tr("Residuo", "Residual"), "thousands"))
    return figure


def stock_at_length(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6)
    numbers = cohort_fit(run).cohort.mean_abundance
    _bars(left, run, numbers / 1e3)
    _bars(right, run, numbers * classes(run)["weight"] / GRAMS_PER_TONNE)
    left.set(xlabel=_length_label(), ylabel=axis_label(tr("Abundancia media", "Mean abundance"), "thousands"))
    right.set(xlabel=_length_label(), ylabel=axis_label(tr("Biomasa media", "Mean biomass"), "t"))
    _legal_size(left, run)
    _legal_size(right, run)
    return figure


def draw_yield_curves(run: Run, models: dict[str, tuple[str, ThompsonBell]]) -> Figure:
    """Yield and vulnerable biomass against F. ``models`` gives, by result prefix, each curve's name and model."""
    figure, (left, right) = new_figure(1, 2, height=7.2)
    f = np.linspace(0, 3 * max(run["lca.f_cr"], run["tb.f01"] or 0), 200)
    for prefix, (name, model) in models.items():
        for axes, curve in ((left, model.total_yield), (right, model.vulnerable_biomass)):
            (line,) = axes.plot(f, curve(f), label=name)
            if (target := run[f"{prefix}.f01"]) is not None:
                axes.plot(target, curve(target), "o", color=line.get_color(), markersize=5.5)
    left.plot([], [], "o", color=NAVY, markersize=5.5, label=_f_01())
    reference_line(left, tr("Desembarque", "Landings"), y=run["lca.catch_t"], below=True)
    names = tr(("Rendimiento", "Biomasa vulnerable"), ("Yield", "Vulnerable biomass"))
    for axes, name in zip((left, right), names, strict=True):
        reference_line(axes, "$F_{cr}$", x=run["lca.f_cr"])
        axes.set(xlabel=axis_label("$F$", "1/year"), ylabel=axis_label(name, "t"), xlim=(0, f[-1]), ylim=(0, None))
    legend_below(figure)
    return figure


def yield_curve(run: Run) -> Figure:
    return draw_yield_curves(run, {"tb": (tr("Equilibrio", "Equilibrium"), yield_model(run))})


def critical_length(run: Run) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=6)
    curve = growth(run)
    length = np.linspace(0, 0.99 * curve.linf, 300)
    biomass = unfished_biomass(length, curve.linf, curve.k, run["lca.m_used"], run.parameter("lw_b"))
    left.plot(length, biomass)
    left.set(ylabel=tr("Biomasa relativa", "Relative biomass"), ylim=(0, None))
    right.plot(length, np.gradient(biomass, length))
    right.axhline(0, color=NAVY, linewidth=0.5)
    right.set(ylabel=axis_label(tr("Derivada", "Derivative"), "1/mm"))
    for axes in (left, right):
        reference_line(axes, tr("Talla crítica", "Critical length"), x=run["size.critical_mm"])
        axes.set(xlabel=_length_label())
    return figure


def growth_profile(run: Run) -> Figure:
    figure, (first, second, third) = new_figure(1, 3, height=6)
    profile = k_profile(run)
    first.plot(profile["lca.f_cr"], label="$F_{cr}$")
    first.plot(profile["tb.f01"], label=_f_01(), linestyle=LINE_STYLES[1])
    first.legend(loc="best", handlelength=1.6)
    second.plot(profile["lca.mean_biomass_t"])
    third.plot(profile["tb.cba_f01_t"])
    # As K falls the fitted F nears zero and the stock grows without bound, which would flatten the rest.
    for axes, key in ((second, "lca.mean_biomass_t"), (third, "tb.cba_f01_t")):
        axes.set_ylim(top=min(axes.get_ylim()[1], 5 * (run[key] or np.inf)))
    reference_line(third, tr("Desembarque", "Landings"), y=run["lca.catch_t"])
    labels = [("$F$", "1/year"), (tr("Biomasa media", "Mean biomass"), "t"), (tr("CBA", "Recommended catch"), "t")]
    for axes, label in zip((first, second, third), labels, strict=True):
        reference_line(axes, tr("$K$ adoptado", "Adopted $K$"), x=growth(run).k)
        axes.set(xlabel=axis_label("$K$", "1/year"), ylabel=axis_label(*label), ylim=(0, None))
    return figure
