import numpy as np
import pytest

from caleta.errors import MethodError
from caleta.fitting.health import Problem
from caleta.models.vpa.core import VpaModel
from caleta.models.vpa.laurec_shepherd import Fleet, laurec_shepherd
from caleta.models.vpa.oldest_age import MeanF
from simulated_ages import simulate

TRUTH = simulate(3)
MODEL = VpaModel(TRUTH.catch, TRUTH.natural, MeanF([3, 4, 5], geometric=True))
SHARE = np.random.default_rng(1).uniform(0.2, 0.6, len(TRUTH.effort))
PART = Fleet(TRUTH.effort * SHARE, TRUTH.catch.mul(SHARE, axis=0))


@pytest.mark.parametrize("fleet", [Fleet(TRUTH.effort), PART, Fleet(TRUTH.effort.drop([2012, 2013]))])
def test_exact_effort_gives_back_the_stock(fleet):
    fit = laurec_shepherd(MODEL, {"trawl": fleet}, 8)
    assert fit.health.ok
    assert fit.vpa.abundance == pytest.approx(TRUTH.abundance.to_numpy(), rel=1e-5)
    assert np.exp(fit.log_q.loc["trawl", 4]) == pytest.approx(5e-4, rel=1e-5)


def test_fleets_are_weighted_by_the_inverse_of_their_variance():
    generator = np.random.default_rng(2)
    efforts = {name: TRUTH.effort * generator.lognormal(0, sd, 15) for name, sd in (("good", 0.05), ("poor", 0.4))}
    fit = laurec_shepherd(MODEL, {name: Fleet(effort) for name, effort in efforts.items()}, 10)
    fishing = fit.vpa.labelled(fit.vpa.fishing_mortality)[4]
    log_q = [np.log(fishing / effort).loc[2005:2014] for effort in efforts.values()]
    each = [q.mean() + np.log(effort[2015]) for q, effort in zip(log_q, efforts.values(), strict=True)]
    assert np.log(fishing[2015]) == pytest.approx(np.average(each, weights=[1 / q.var() for q in log_q]), abs=1e-6)


def test_a_tuning_that_does_not_converge_says_so():
    assert laurec_shepherd(MODEL, {"trawl": PART}, 4, most_iterations=2).health.problems == (Problem("not_converged"),)


def test_a_fleet_without_effort_in_the_last_year_is_refused():
    with pytest.raises(MethodError, match=r"No fleet can tune.* 2015"):
        laurec_shepherd(MODEL, {"trawl": Fleet(TRUTH.effort.drop(2015))}, 4)


def test_an_age_that_the_fleet_missed_in_the_last_year_takes_its_recent_f():
    catch = PART.catch.copy()
    catch.loc[2015, 1] = 0
    fit = laurec_shepherd(MODEL, {"trawl": Fleet(PART.effort, catch)}, 4)
    assert fit.vpa.fishing_mortality[-1, 0] == pytest.approx(TRUTH.fishing.loc[2011:2014, 1].mean(), rel=1e-4)
    assert fit.health.problems == (Problem("poorly_determined", ("F[1]",)),)
