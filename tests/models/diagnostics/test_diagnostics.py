from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.models.diagnostics.hindcast import hindcast
from caleta.models.diagnostics.jitter import jitter
from caleta.models.diagnostics.profile import likelihood_profile
from caleta.models.diagnostics.residuals import normal_quantiles, pearson_residuals, runs_test, trend_cv
from caleta.models.diagnostics.retrospective import retrospective
from caleta.models.diagnostics.sample_size import francis_weight, mcallister_ianelli


def test_mohn_rho_is_the_mean_of_the_terminal_errors():
    def estimate(last):
        return pd.DataFrame({"biomass": {2010: 100.0, 2009: 110.0, 2008: 130.0}[last]}, index=range(2000, last + 1))

    assert retrospective(estimate, 2010, 2).mohn_rho["biomass"] == pytest.approx((0.1 + 0.3) / 2)
    with pytest.raises(MethodError, match="one peel"):
        retrospective(estimate, 2010, 0)


def test_profile_of_two_normal_observations_gives_the_normal_interval():
    profile = likelihood_profile(lambda mean: {"a": (mean - 1) ** 2 / 2, "b": (mean - 3) ** 2 / 2}, np.arange(-1, 6))
    assert profile.best == 2
    assert profile.changes.idxmin().to_dict() == {"a": 1, "b": 3}
    assert profile.interval() == pytest.approx((2 - 1.96 / 2**0.5, 2 + 1.96 / 2**0.5), abs=1e-4)
    assert likelihood_profile(lambda x: {"a": x**2}, [0, 1, 2]).interval()[0] is None


def test_jitter_counts_optima_and_failures():
    analysis = jitter(lambda random: {"objective": random.choice([5.0, 5.0001, 7.0, np.nan])}, 60, seed=1)
    assert analysis.optima()["objective"].tolist() == [5, 7]
    assert analysis.optima()["count"].sum() + analysis.failures == 60


@given(st.lists(st.sampled_from([-1, 1]), min_size=2, max_size=7).filter(lambda signs: len(set(signs)) == 2))
def test_runs_probability_matches_enumeration(signs):
    counts = np.array([1 + np.count_nonzero(np.diff(order)) for order in set(permutations(signs))])
    test = runs_test([*signs, np.nan])
    assert test.p_value == pytest.approx(np.mean(counts <= test.runs))
    assert test.expected == pytest.approx(counts.mean())


def test_residuals_by_arithmetic():
    assert runs_test([1, 2]).p_value is None
    assert pearson_residuals([[0.6, 0.4]], [[0.5, 0.5]], 100)[0] == pytest.approx([2, -2])
    assert normal_quantiles([3, np.nan, 1, 2])[0] == pytest.approx([-0.8694, 0, 0.8694], abs=1e-4)
    assert trend_cv([1, 2, 3], np.exp([0, 3, 0])) == pytest.approx(3**0.5)


def test_effective_sizes_recover_the_simulated_sample():
    truth = np.tile([0.1, 0.2, 0.4, 0.3], (4000, 1))
    observed = np.random.default_rng(1).multinomial(50, truth) / 50
    assert 1 / np.mean(1 / mcallister_ianelli(observed, truth)) == pytest.approx(50, rel=0.05)
    assert 200 * francis_weight(observed, truth, [1, 2, 3, 4], 200) == pytest.approx(50, rel=0.07)


def test_mase_compares_with_the_last_observation_across_gaps():
    index = pd.Series(np.exp([0.0, 2.0, 1.0]), index=[2000, 2003, 2004])
    skill = hindcast(lambda year: index[year] * np.exp(0.3), index, range(2000, 2005))
    assert skill.mase == pytest.approx(0.3 / 1.5)
    assert hindcast(lambda year: 1.0, index, [2001]).mase is None
