from dataclasses import replace

import numpy as np
import pytest

from caleta.errors import MethodError
from caleta.fitting.health import Problem
from caleta.models.vpa.adapt import Adapt
from caleta.models.vpa.core import VpaModel
from caleta.models.vpa.indices import AgeIndex, BiomassIndex
from caleta.models.vpa.oldest_age import MeanF, PlusGroup
from simulated_ages import simulate

TRUTH = simulate(5)
MODEL = VpaModel(TRUTH.catch, TRUTH.natural, MeanF([3, 4, 5]))
TOTAL = TRUTH.fishing + TRUTH.natural
SURVEY = 0.01 * (TRUTH.abundance * np.exp(-0.25 * TOTAL)).loc[:, :5]


def noisy(seed, ages=(1, 2, 3, 4, 5)):
    values = SURVEY * np.random.default_rng(seed).lognormal(0, 0.2, SURVEY.shape)
    return Adapt(MODEL, {"survey": AgeIndex(values, timing=0.25)}, ages, pattern=TRUTH.fishing.iloc[-1])


@pytest.mark.parametrize("log_residuals", [True, False])
def test_an_exact_index_with_gaps_gives_back_the_stock(log_residuals):
    values = SURVEY.drop([2003, 2012])
    values.loc[2008, 2] = np.nan
    fit = Adapt(MODEL, {"survey": AgeIndex(values, timing=0.25)}, range(1, 6), log_residuals=log_residuals).fit()
    assert fit.vpa.abundance == pytest.approx(TRUTH.abundance.to_numpy(), rel=1e-6)
    assert len(fit.observations) == 13 * 5 - 1
    assert fit.health.ok


def test_a_fleets_catch_rate_gives_back_the_stock():
    weight = TRUTH.natural.index.to_series() * 0.2
    rate = (TRUTH.catch * weight).sum(axis=1) / TRUTH.effort
    index = BiomassIndex(rate, range(1, 7), weight, fleet_catch=0.4 * TRUTH.catch)
    fit = Adapt(MODEL, {"cpue": index}, [3], pattern=TRUTH.fishing.iloc[-1], log_residuals=False).fit()
    assert fit.vpa.abundance == pytest.approx(TRUTH.abundance.to_numpy(), rel=1e-6)


def test_standard_error_bootstrap_and_profile_agree_with_repeated_surveys():
    spread = np.std([noisy(seed, [3]).fit().estimates["N[4]"] for seed in range(40)], ddof=1)
    fit = noisy(100, [3]).fit()
    error, draws = fit.standard_errors["N[4]"], fit.bootstrap(400, seed=1)
    assert error == pytest.approx(spread, rel=0.3)
    assert np.log(draws.vpa.survivors[:, 2]).std() == pytest.approx(error, rel=0.15)
    assert draws.failures == draws.on_bound.sum() == 0
    lower, upper = fit.profile(3, fit.vpa.survivors[2] * np.exp(np.linspace(-0.5, 0.5, 21))).interval()
    assert np.log(upper / lower) == pytest.approx(2 * 1.96 * error, rel=0.05)


def test_a_profile_refits_the_other_ages():
    fit = noisy(1).fit()
    best, error = fit.vpa.survivors[2], fit.standard_errors["N[4]"]
    total = fit.profile(3, [best, best * np.exp(error / 4)]).total
    assert total.diff().iloc[-1] == pytest.approx(0.5 / 16, rel=0.15)


def test_a_solution_on_a_bound_is_flagged():
    assert Problem("bound", ("N[4]",)) in replace(noisy(1, [3]), search=(10, 100)).fit().health.problems


def test_too_few_observations_are_refused():
    with pytest.raises(MethodError, match="too few for 6 parameters"):
        Adapt(MODEL, {"survey": AgeIndex(SURVEY.loc[2012:, [2]])}, range(1, 6)).fit()


def test_a_timing_given_in_months_is_refused():
    with pytest.raises(MethodError, match="fraction of the year"):
        Adapt(MODEL, {"survey": AgeIndex(SURVEY, timing=3)}, [3]).fit()


def test_exact_indices_give_back_a_stock_with_a_plus_group():
    truth = simulate(6, plus_group=True)
    model, weight = VpaModel(truth.catch, truth.natural, PlusGroup()), truth.natural.index.to_series() * 0.2
    biomass = BiomassIndex((truth.abundance * weight).sum(axis=1), range(1, 7), weight, timing=0, weight=3)
    fit = Adapt(model, {"young": AgeIndex(truth.abundance[[1, 2]]), "all": biomass}, [1, 2, 3]).fit()
    assert fit.vpa.abundance == pytest.approx(truth.abundance.to_numpy(), rel=1e-6)


def test_the_bias_of_recruits_seen_once_is_that_of_a_lognormal():
    # The last recruits rest on one observation, so their estimate is lognormal and too high by half its variance.
    fit = noisy(2).fit()
    survivors, variance = fit.vpa.survivors[0], fit.standard_errors["N[2]"] ** 2
    assert 1 - fit.bias_corrected().survivors[0] / survivors == pytest.approx(variance / 2, rel=0.15)
