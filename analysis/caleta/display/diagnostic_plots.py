"""Panels for the diagnostics of any model. Each draws on the axes given; ``plots.legend_below`` gathers the labels."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from caleta._arrays import ArrayLike
from caleta.display import format_number, tr
from caleta.display.plots import COLOURS, GREY, LINE_STYLES, MARKERS, NAVY, ORANGE, as_typed, reference_line, year_axis
from caleta.models.diagnostics.hindcast import Hindcast
from caleta.models.diagnostics.jitter import Jitter
from caleta.models.diagnostics.profile import Profile
from caleta.models.diagnostics.residuals import normal_quantiles
from caleta.models.diagnostics.retrospective import Retrospective

__all__ = [
    "hindcast_points",
    "jitter_points",
    "profile_lines",
    "qq_plot",
    "residual_bubbles",
    "residual_stems",
    "retrospective_lines",
]

_RISE_AT_95_PERCENT = 1.92
_LARGEST_BUBBLE = 4.0


def retrospective_lines(axes: Axes, analysis: Retrospective, quantity: str, *, scale: float = 1) -> None:
    """One quantity in the full fit and in each peel, with Mohn's rho."""
    axes.plot(scale * analysis.full[quantity], color=NAVY, linestyle="-", label=tr("Serie completa", "All years"))
    styles = zip(cycle(COLOURS[1:]), cycle(LINE_STYLES[1:]), cycle(MARKERS))
    for (year, peel), (colour, line, marker) in zip(analysis.peels.items(), styles, strict=False):
        style: dict[str, Any] = {"color": colour, "linestyle": line, "marker": marker, "markevery": [-1]}
        axes.plot(scale * peel[quantity].loc[:year], label=tr(f"Hasta {year}", f"To {year}"), linewidth=1.0, **style)
    axes.set_title(f"ρ = {format_number(analysis.mohn_rho[quantity], 2)}", loc="right", fontweight="normal")
    axes.set_ylim(bottom=0)
    year_axis(axes)


def profile_lines(axes: Axes, profile: Profile, names: Mapping[str, str] | None = None, *, scale: float = 1) -> None:
    """The rise of the total and of each component over its own minimum. ``scale`` multiplies the parameter."""
    values = scale * profile.components.index
    axes.plot(values, profile.total - profile.total.min(), color="black", linestyle="-", linewidth=1.8, label="Total")
    for number, (name, rise) in enumerate(profile.changes.items()):
        marker = MARKERS[number // len(COLOURS) - 1] if number >= len(COLOURS) else None
        axes.plot(values, rise, linewidth=1.1, marker=marker, label=(names or {}).get(name) or as_typed(name))
    reference_line(axes, "95 %", y=_RISE_AT_95_PERCENT)
    axes.set_ylabel(tr("Aumento de −ln L", "Rise in −ln L"))
    axes.set_ylim(bottom=0)


def jitter_points(axes: Axes, analysis: Jitter) -> None:
    """The objective reached from each start, above the best, in rising order."""
    objectives = analysis.runs["objective"].dropna().sort_values()
    axes.plot(np.arange(1, len(objectives) + 1), objectives - objectives.min(), "o", color=NAVY)
    axes.locator_params(axis="x", integer=True)
    axes.set_xlabel(tr("Partida, en orden de resultado", "Start, in order of result"))
    axes.set_ylabel(tr("Exceso sobre el mejor ajuste", "Excess over the best fit"))


def residual_stems(axes: Axes, residuals: pd.Series) -> None:
    """Residuals by year."""
    axes.axhline(0, color=GREY, linewidth=0.7, linestyle="-")
    axes.vlines(residuals.index, 0, residuals, color=NAVY, linewidth=1)
    axes.plot(residuals, "o", color=NAVY)
    year_axis(axes)


def residual_bubbles(axes: Axes, residuals: pd.DataFrame) -> None:
    """Standardised residuals by year (rows) and class: filled where positive, with areas that stop growing at 4."""
    years, classes = np.meshgrid(residuals.index, residuals.columns, indexing="ij")
    values = residuals.to_numpy(dtype=float)
    areas = 22 * np.minimum(np.abs(values), _LARGEST_BUBBLE)
    for shown, face, edge, label in (
        (values > 0, NAVY, NAVY, tr("Observado mayor que el ajuste", "Observed above the fit")),
        (values < 0, "none", ORANGE, tr("Observado menor que el ajuste", "Observed below the fit")),
    ):
        style = {"facecolors": face, "edgecolors": edge, "linewidths": 0.6, "alpha": 0.8}
        axes.scatter(years[shown], classes[shown], areas[shown], label=label, **style)  # type: ignore[arg-type]
    year_axis(axes)


def qq_plot(axes: Axes, residuals: ArrayLike) -> None:
    """Standardised residuals against normal quantiles, with the line that they follow if the errors are as assumed."""
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.7, linestyle=LINE_STYLES[1])
    axes.plot(*normal_quantiles(residuals), "o", color=NAVY)
    axes.set_xlabel(tr("Cuantil normal", "Normal quantile"))


def hindcast_points(axes: Axes, observed: pd.Series, analysis: Hindcast, *, scale: float = 1) -> None:
    """An index, its predictions one step ahead, and their MASE."""
    predicted = analysis.table["predicted"]
    axes.plot(scale * observed.dropna(), "o-", color=NAVY, linewidth=0.8, label=tr("Observado", "Observed"))
    axes.plot(scale * predicted, "D", color=ORANGE, label=tr("Predicho sin ese dato", "Predicted without it"))
    axes.set_title(f"MASE = {format_number(analysis.mase, 2)}", loc="right", fontweight="normal")
    axes.set_ylim(bottom=0)
    year_axis(axes)
