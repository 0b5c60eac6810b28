import numpy as np
import pytest

from caleta.advice.ricker import Ricker


def test_the_assumed_curve_replaces_the_unfished_stock():
    curve = Ricker.assumed(unfished_per_recruit=5, peak_fraction=0.4, unfished_biomass=1000)
    assert curve.equilibrium_biomass(5) == pytest.approx(1000)
    assert curve.recruits(1000) == pytest.approx(200)
    # At 40% of the unfished biomass per recruit the stock rests at the peak of the curve, S = 1 / beta.
    assert curve.equilibrium_biomass(2) == pytest.approx(1000 / (1 - np.log(0.4)))


def test_the_equilibrium_is_where_generations_settle():
    curve, spawners = Ricker(alpha=2, beta=0.001), 10.0
    for _ in range(200):
        spawners = 1.5 * 2 * spawners * np.exp(-0.001 * spawners)
    assert curve.equilibrium_yield([1.5, 0.4], 0.3) == pytest.approx([0.3 * spawners / 1.5, 0])
