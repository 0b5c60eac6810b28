"""Every figure is drawn from simulated animals, in both languages."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from caleta.biology.fecundity import fit_fecundity
from caleta.biology.growth import VonBertalanffy
from caleta.biology.growth_fit import fit_von_bertalanffy
from caleta.biology.length_weight import fit_log_length_weight
from caleta.biology.maturity import fit_maturity
from caleta.biology.mixture import fit_mortality_from_lengths
from caleta.biology.total_mortality import length_converted_catch_curve, regress_z_on_effort
from caleta.display import biology_plots, sample_plots
from caleta.display._language import speaking
from caleta.display._svg import draw_svg
from caleta.fishery.catch_at_length import LengthSampling
from caleta.fishery.discriminant import canonical_discriminant, describe_samples
from caleta.fishery.length_frequency import category_shares, class_edges, length_frequency
from caleta.fishery.mean_length import mean_lengths

GROWTH = VonBertalanffy(46, 0.3, -0.4)


@cache
def figures():
    """For each figure: how to draw it, and a word that it shows in Spanish and in English."""
    rng, size = np.random.default_rng(1), 3000
    age, port = rng.geometric(0.35, size).clip(1, 14), rng.integers(0, 40, size)
    length = rng.normal(GROWTH.length_at(age) + 0.6 * (port % 4 - 1.5), 1.6)
    animals = pd.DataFrame({"stratum": 1, "trip": port, "length": length, "zone": port % 4, "month": port % 5 + 1})
    animals["weight"] = 6e-4 * length**3 * rng.lognormal(0.04 * (port % 2), 0.1, size)
    animals["sex"], animals["mature"] = rng.choice(["F", "M"], size), rng.logistic(25, 2.5, size) < length
    sexes, few, edges = dict(list(animals.groupby("sex"))), slice(80), class_edges(length, 1)
    classes = edges[:-1], edges[1:], np.histogram(length, edges)[0]
    weights = {sex: fit_log_length_weight(rows["length"], rows["weight"]) for sex, rows in sexes.items()}
    ogives = {sex: fit_maturity(rows["length"], rows["mature"]) for sex, rows in sexes.items()}
    eggs = fit_fecundity(length[few], 1.2 * length[few] ** 2.5 * rng.lognormal(0, 0.2, 80))
    growth = fit_von_bertalanffy(age[few], length[few])
    mixture = fit_mortality_from_lengths(*classes, GROWTH, range(1, 15)).mixture
    curve = length_converted_catch_curve(*classes, GROWTH, (24, 42))
    line = regress_z_on_effort(np.arange(5, 15), rng.normal(0.3 + 0.02 * np.arange(5, 15), 0.04))
    sampling = LengthSampling(animals, {1: 2e7}, edges)
    catches = {sex: sampling.bootstrap(200, sex=sex).catch for sex in sexes}
    ports = describe_samples(animals, "trip")
    zones, halves = (
        canonical_discriminant(ports.assign(zone=ports.index % count), "zone", list(ports)) for count in (4, 2)
    )
    frequency, shares = length_frequency(animals, edges, "month"), category_shares(animals, "sex", "month")
    return {
        "weight": (lambda: biology_plots.length_weight_plot(weights), "Peso (g)", "Weight (g)"),
        "fecundity": (lambda: biology_plots.fecundity_plot(eggs), "Huevos", "Eggs"),
        "growth": (lambda: biology_plots.growth_plot(growth), "Edad (años)", "95% CI"),
        "ogive": (lambda: biology_plots.ogive_plot(ogives), "0,4", "0.4"),
        "mixture": (lambda: biology_plots.mixture_plot(mixture, ages=range(1, 15)), "Mezcla", "Mixture"),
        "catch_curve": (lambda: biology_plots.catch_curve_plot(curve), "Ajuste", "Fit"),
        "effort": (lambda: biology_plots.z_on_effort_plot(line), "Esfuerzo", "Effort"),
        "frequency": (lambda: sample_plots.length_frequency_plot(frequency), "Frecuencia", "Frequency"),
        "catch": (lambda: sample_plots.catch_at_length_plot(catches), "Captura", "Catch"),
        "shares": (lambda: sample_plots.shares_plot(shares), "Proporción", "Share"),
        "means": (lambda: sample_plots.mean_lengths_plot(mean_lengths(animals, "zone")), "media", "Mean"),
        "axes": (lambda: sample_plots.discriminant_plot(zones), "Eje canónico 2", "Canonical axis 2"),
        "one_axis": (lambda: sample_plots.discriminant_plot(halves), "(100,0", "(100.0%)"),
    }


@pytest.mark.parametrize("language", ["es", "en"])
def test_every_figure_speaks_the_language_of_the_report(language):
    for name, (draw, spanish, english) in figures().items():
        with speaking(language):
            assert (spanish if language == "es" else english) in draw_svg(draw), name


def test_the_drawn_mixture_holds_every_animal():
    total = figures()["mixture"][0]().axes[0].lines[-1]
    assert total.get_ydata().sum() == pytest.approx(100)


def test_the_drawn_ogive_crosses_one_half_near_the_true_length():
    curve = figures()["ogive"][0]().axes[0].lines[0]
    assert np.interp(0.5, curve.get_ydata(), curve.get_xdata()) == pytest.approx(25, abs=0.6)
