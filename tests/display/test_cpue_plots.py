import numpy as np
import pandas as pd
import pytest

from caleta.display import cpue_plots
from caleta.display._language import speaking
from caleta.display._svg import draw_svg
from caleta.fishery.cpue import standardise
from caleta.fishery.effort import nominal_cpue
from caleta.fishery.fishing_power import fishing_power


@pytest.fixture(scope="module")
def trips():
    """Simulated, with nothing caught in the last year."""
    random, count = np.random.default_rng(0), 600
    trips = pd.DataFrame({"year": random.integers(2001, 2005, count), "zone": random.choice(["$a$", "b"], count)})
    trips = trips.assign(hold=random.choice([10.5, 20, 40], count), month=random.integers(1, 4, count), trips=1)
    catch = trips["hold"] * random.poisson(2, count) * (trips["year"] < 2004)
    return trips.assign(catch=catch, engine=trips["hold"] ** 2)


@pytest.fixture(scope="module")
def fit(trips):
    return standardise(trips, "delta_gamma", ["zone", "hold", "month"])


def test_the_index_is_drawn_as_estimated(fit):
    index, nominal = cpue_plots.index_plot(fit, relative=True).axes[0].lines
    assert list(index.get_ydata()) == list(fit.index["relative"])
    assert np.prod(nominal.get_ydata()[:3]) == pytest.approx(1)


def test_effects_keep_names_as_typed_and_numbers_in_spanish(fit):
    svg = draw_svg(lambda: cpue_plots.effects_plot(fit, {"hold": "Bodega"}))
    assert all(f">{text}<" in svg for text in ("$a$", "10,5", "Bodega", "Efecto relativo"))


def test_figures_speak_english(trips, fit):
    power = fishing_power(trips, {"hold": 20, "engine": 400}, ["month"])
    with speaking("en"):
        assert "95% CI" in draw_svg(lambda: cpue_plots.index_plot(fit, "t/trip"))
        assert "Relative CPUE" in draw_svg(lambda: cpue_plots.index_comparison_plot({"One": fit}))
        assert "Influence" in draw_svg(lambda: cpue_plots.influence_plot(fit))
        assert "Normal quantile" in draw_svg(lambda: cpue_plots.residual_plot(fit))
        assert "Without catch" in draw_svg(lambda: cpue_plots.nominal_plot(nominal_cpue(trips)))
        assert "Standard vessel" in draw_svg(lambda: cpue_plots.fishing_power_plot(power))
