"""Figures of fitted weight, growth, maturity, fecundity, mixtures and mortality.

Each takes a method's result; where it takes several, by name, each gets a panel. Units are those of the records.
"""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth_fit import GrowthFit
from caleta.biology.maturity import MaturityFit
from caleta.biology.mixture import Mixture
from caleta.biology.total_mortality import CatchCurve, MortalityOnEffort
from caleta.display._language import tr
from caleta.display._numbers import exact_digits, format_number
from caleta.display._samples import class_bars, corner_note, group_label, interval_label, length_label, panels
from caleta.display.plots import NAVY, ORANGE, SKY, axis_label, band, legend_below
from caleta.fitting.estimate import Estimate
from caleta.fitting.power_curve import PowerFit

__all__ = [
    "catch_curve_plot",
    "fecundity_plot",
    "growth_plot",
    "length_weight_plot",
    "mixture_plot",
    "ogive_plot",
    "z_on_effort_plot",
]

_Result = TypeVar("_Result")
# Beyond this many marks a vector figure grows heavy, and the points are drawn as a picture.
_MOST_VECTOR_POINTS = 1000


def length_weight_plot(
    fits: PowerFit | Mapping[str, PowerFit], length_unit: str = "mm", weight_unit: str = "g"
) -> Figure:
    return _figure(fits, _power_curve, length_label(length_unit), axis_label(tr("Peso", "Weight"), weight_unit))


def fecundity_plot(fits: PowerFit | Mapping[str, PowerFit], length_unit: str = "mm") -> Figure:
    return _figure(fits, _power_curve, length_label(length_unit), tr("Huevos por hembra", "Eggs per female"))


def growth_plot(fits: GrowthFit | Mapping[str, GrowthFit], length_unit: str = "mm") -> Figure:
    def draw(axes: Axes, fit: GrowthFit) -> None:
        age = np.linspace(min(max(fit.t0.value, 0), fit.age.min()), fit.age.max(), 200)
        _points(axes, fit.age, fit.length)
        _curve(axes, age, fit.curve.length_at(age), fit.limits(age), fit.level)

    return _figure(fits, draw, _age_label(), length_label(length_unit))


def ogive_plot(fits: MaturityFit | Mapping[str, MaturityFit], length_unit: str = "mm") -> Figure:
    """The ogive and L50 with their limits, over observed shares whose area grows with the animals examined."""

    def draw(axes: Axes, fit: MaturityFit) -> None:
        length, share, examined = _observed_shares(fit)
        area = 4 + 36 * examined / examined.max()
        axes.scatter(length, share, area, color=NAVY, alpha=0.7, linewidths=0, label=tr("Observado", "Observed"))
        grid = np.linspace(fit.length[0], fit.length[-1], 200)
        _curve(axes, grid, fit.predict(grid), fit.limits(grid), fit.level)
        if grid[0] <= fit.l50.value <= grid[-1]:
            limits = np.clip([fit.l50.lower, fit.l50.upper], grid[0], grid[-1])
            axes.plot(limits, [0.5, 0.5], "|-", color="black", linewidth=0.9, markersize=6)
        _note(axes, "$L_{50}$", fit.l50, right=False)

    return _figure(fits, draw, length_label(length_unit), tr("Proporción madura", "Share mature"), floor=None)


def mixture_plot(
    mixtures: Mixture | Mapping[str, Mixture], length_unit: str = "mm", ages: ArrayLike | None = None
) -> Figure:
    """The frequency, each group and their sum. ``ages`` mark the groups that are large enough to see."""

    def draw(axes: Axes, mixture: Mixture) -> None:
        midpoint, percent = (mixture.edges[:-1] + mixture.edges[1:]) / 2, 100 / mixture.observed.sum()
        class_bars(axes, mixture.edges, percent * mixture.observed, tr("Observado", "Observed"))
        groups = percent * mixture.expected
        axes.plot(midpoint, groups.T, "--", color=NAVY, linewidth=0.8, label=[tr("Grupos", "Groups")] * len(groups))
        axes.plot(midpoint, groups.sum(axis=0), "-", color=ORANGE, label=tr("Mezcla", "Mixture"))
        marks = [
            (mean.value, format_number(age, exact_digits(round(age, 1))))
            for mean, age, group in zip(
                mixture.means, [] if ages is None else floats(ages).tolist(), groups, strict=False
            )
            if group.max() > 0.04 * groups.max() and mixture.edges[0] <= mean.value <= mixture.edges[-1]
        ]
        if marks:
            top = axes.secondary_xaxis("top", xlabel=_age_label())
            top.set_xticks(*zip(*marks, strict=True))

    return _figure(mixtures, draw, length_label(length_unit), axis_label(tr("Frecuencia", "Frequency"), "%"))


def catch_curve_plot(
    curves: CatchCurve | Mapping[str, CatchCurve], method: str = "length_converted", length_unit: str = "mm"
) -> Figure:
    """The regression behind Z. ``method`` names the axes: length_converted, jones_van_zalinge or van_sickle."""
    labels = {
        "length_converted": (_age_label(), r"$\ln(C/\Delta t)$"),
        "jones_van_zalinge": (r"$\ln(L_\infty - L)$", tr("ln(captura acumulada)", "ln(cumulated catch)")),
        "van_sickle": (length_label(length_unit), r"$\ln(C/\Delta L)$"),
    }

    def draw(axes: Axes, curve: CatchCurve) -> None:
        _line(axes, curve.x, curve.y, curve.intercept, curve.slope)
        _note(axes, "$Z$", Estimate(curve.z, curve.standard_error, curve.lower, curve.upper), right=curve.slope < 0)

    return _figure(curves, draw, *labels[method], floor=None)


def z_on_effort_plot(line: MortalityOnEffort, effort_unit: str = "") -> Figure:
    def draw(axes: Axes, line: MortalityOnEffort) -> None:
        intercept = line.natural_mortality
        _line(axes, line.effort, line.z, intercept.value, line.catchability.value, start=0)
        label = tr("Intercepto y sus límites", "Intercept and its limits")
        axes.errorbar(0, intercept.value, intercept.upper - intercept.value, fmt="s", color="black", label=label)

    effort = axis_label(tr("Esfuerzo", "Effort"), effort_unit)
    return _figure(line, draw, effort, axis_label("$Z$", "1/year"), floor=None)


def _figure(
    results: _Result | Mapping[str, _Result],
    draw: Callable[[Axes, _Result], None],
    x_label: str,
    y_label: str,
    floor: float | None = 0,
) -> Figure:
    named = results if isinstance(results, Mapping) else {"": results}
    figure, grid = panels(named, 2, 5, sharex=True, sharey=True)
    for position, (axes, (name, result)) in enumerate(zip(grid, named.items(), strict=True)):
        draw(axes, result)
        axes.set(title=group_label(name), xlabel=x_label, ylabel="" if position % 2 else y_label)
        axes.tick_params(labelbottom=True)
    grid[0].set_ylim(bottom=floor)
    legend_below(figure)
    return figure


def _age_label() -> str:
    return axis_label(tr("Edad", "Age"), tr("años", "years"))


def _points(axes: Axes, x: Array, y: Array) -> None:
    label, heavy = tr("Observado", "Observed"), x.size > _MOST_VECTOR_POINTS
    style = {"color": SKY, "markersize": 2, "alpha": 0.6} if x.size > 100 else {"color": NAVY}
    axes.plot(x, y, "o", markeredgewidth=0, rasterized=heavy, label=label)[0].set(**style)


def _curve(axes: Axes, x: Array, y: Array, limits: tuple[Array, Array], level: float) -> None:
    axes.plot(x, y, "-", color=ORANGE, label=tr("Ajuste", "Fit"))
    band(axes, x, *limits, ORANGE, label=interval_label(level), zorder=2)


def _power_curve(axes: Axes, fit: PowerFit) -> None:
    x = np.linspace(fit.x.min(), fit.x.max(), 200)
    _points(axes, fit.x, fit.y)
    _curve(axes, x, fit.predict(x), fit.limits(x), fit.level)
    _note(axes, "$b$", fit.b, right=False)


def _line(axes: Axes, x: Array, y: Array, intercept: float, slope: float, start: float | None = None) -> None:
    ends = np.array([x.min() if start is None else start, x.max()])
    _points(axes, x, y)
    axes.plot(ends, intercept + slope * ends, "-", color=ORANGE, label=tr("Ajuste", "Fit"))


def _note(axes: Axes, symbol: str, estimate: Estimate, *, right: bool) -> None:
    """An estimate and its limits, in a top corner."""
    value, lower, upper = (format_number(number) for number in (estimate.value, estimate.lower, estimate.upper))
    corner_note(axes, f"{symbol} = {value} [{lower}; {upper}]", right=right)


def _observed_shares(fit: MaturityFit, most: int = 40) -> tuple[Array, Array, Array]:
    """Mean length, share mature and animals examined, pooled into bins where lengths are many."""
    bins = np.arange(fit.length.size)
    if bins.size > most:
        bins = np.digitize(fit.length, np.linspace(fit.length[0], fit.length[-1], most, endpoint=False))
    sums = np.array([np.bincount(bins, values) for values in (fit.length * fit.examined, fit.mature, fit.examined)])
    length, mature, examined = sums[:, sums[2] > 0]
    return length / examined, mature / examined, examined
