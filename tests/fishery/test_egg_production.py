import numpy as np
import pytest
from scipy import stats

from caleta.errors import MethodError
from caleta.fishery import egg_production as eggs


def test_saville_recovers_the_spawners_of_a_simulated_season():
    # 5,000 t, 40% of it females that lay 3e8 eggs a tonne, around day 60. Eggs hatch in 2 days.
    day = np.arange(0, 120, 0.1) + 0.05
    present = 2 * 5000 * 0.4 * 3e8 * stats.norm.pdf(day, 60, 15)
    first, last = np.array([30, 55]), np.array([40, 75])
    counted = [present[(day > start) & (day < end)].mean() for start, end in zip(first, last, strict=True)]
    production = eggs.seasonal_production(counted, last - first, eggs.spawning_share(first, last, 60, 15), 2)
    assert eggs.saville_biomass(production, 3e8, 0.4).biomass == pytest.approx(5000, rel=1e-4)


def test_parker_by_arithmetic():
    daily = eggs.egg_abundance([100, 50], [2e9, 4e9])
    found = eggs.parker_biomass(daily, 2e8, 0.1, 0.5)
    assert found.biomass == pytest.approx(40_000)
    assert np.isnan(found.lower)
    with pytest.raises(MethodError, match="'female_share' is a fraction"):
        eggs.parker_biomass(daily, 2e8, 0.1, 50)


def test_limits_cover_the_truth():
    cvs = np.array([0.3, 0.1, 0.2, 0.05])
    noise = np.random.default_rng(0).gamma(cvs**-2, cvs**2, (1000, 4))
    found = [eggs.parker_biomass(*inputs, cvs=cvs) for inputs in noise * [4e11, 2e8, 0.1, 0.5]]
    assert np.mean([each.lower < 40_000 < each.upper for each in found]) == pytest.approx(0.95, abs=0.021)
