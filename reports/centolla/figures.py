"""The report's figures: those of the standard chain, and its own."""

import numpy as np
from matplotlib.figure import Figure

from caleta import Run
from caleta.assessment.chains.length_cohort import yield_model
from caleta.biology.survival import baranov_catch
from caleta.display.exhibits.length_cohort_figures import (
    catch_fit,
    critical_length,
    draw_yield_curves,
    growth_profile,
    length_composition,
    selectivity,
    stock_at_length,
)
from caleta.display.plots import GREY, axis_label, histogram, new_figure

from .assessment import DRAW_UNITS, draws, printed_yield_model
from .tables import DRAW_NAMES


def cohort_step(run: Run) -> Figure:
    """A sketch, with rates chosen to make the difference plain."""
    figure, axes = new_figure(height=5.2)
    fishing, natural = 0.8, 0.4
    time, half = np.linspace(0, 1, 50), np.linspace(0, 0.5, 25)
    before = np.exp(-natural * half)
    after = (before[-1] - baranov_catch(1, fishing, natural)) * np.exp(-natural * half)
    axes.plot(time, np.exp(-(fishing + natural) * time), label="Pesca continua")
    axes.plot(np.r_[half, half + 0.5], np.r_[before, after], label="Aproximación de Pope")
    axes.annotate("$C_i$", (0.51, 0.68), color=GREY)
    axes.set_xticks([0, 0.5, 1], ["$t(L_i)$", r"$t(L_i) + \Delta t_i/2$", "$t(L_{i+1})$"])
    axes.set_yticks([1, np.exp(-fishing - natural)], ["$N_i$", "$N_{i+1}$"])
    axes.set(xlabel="Edad", ylabel="Sobrevivientes", ylim=(0.1, 1.05))
    axes.legend()
    return figure


def yield_curves(run: Run) -> Figure:
    models = {
        "tb": ("Crecimiento adoptado", yield_model(run)),
        "tb_printed": ("Réplica de la Tabla V original", printed_yield_model(run)),
    }
    return draw_yield_curves(run, models)


def monte_carlo(run: Run) -> Figure:
    figure, panels = new_figure(2, 3, height=9.5)
    simulated = draws(run)
    for axes, (name, unit) in zip(panels.flat, DRAW_UNITS.items(), strict=True):
        scale, unit = (1e-6, "millions") if unit == "n" else (1, unit)
        if run[f"mc.{name}.median"] is not None:
            histogram(axes, scale * simulated[name], (scale * run[f"mc.{name}.lo"], scale * run[f"mc.{name}.hi"]))
        axes.set(xlabel=axis_label(DRAW_NAMES[name], unit))
    figure.supylabel("Frecuencia (%)")
    return figure
