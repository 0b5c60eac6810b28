"""The forward run against arithmetic, and the fit against catches simulated from the parameters of FIP 97-24."""

from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.models.sequential_cohort import CohortParameters, SequentialCohort, start_of_year_weight
from caleta.models.sequential_cohort_fit import CohortObservations, fit_sequential_cohort
from support import ROOT

YEARS, LENGTHS = np.arange(1972, 1998), np.arange(10.0, 46)
NUMBERS = pd.read_csv(ROOT / "data/camaron/asct_numbers.csv")["abundance_n"].to_numpy(float)
TRUTH = CohortParameters(
    NUMBERS[:5], NUMBERS[5:], np.array([19, 5.06, 6.28, 8.47]) * 1e-6, 51.0008 / 2.1868, 2.1868, -2.48224, 2.21875
)
MODEL = SequentialCohort(
    np.arange(3.0, 8),
    LENGTHS,
    VonBertalanffy(46.33, 0.138, 0.374),
    4.7e-10 * LENGTHS**3,
    0.28,
    np.interp(YEARS, [1972, 1978, 1980, 1993, 1997], [13e3, 35e3, 17e3, 65e3, 46e3]),
    np.searchsorted([1979, 1987, 1995], YEARS, side="right"),
)


def simulated(model=MODEL, truth=TRUTH, noise=0.0, seed=0, gaps=(10, 11, 16, 19)):
    history, generator = model.run(truth), np.random.default_rng(seed)
    catch, landings, biomass = (
        values * generator.lognormal(0, noise, values.shape)
        for values in (history.catch_at_length, history.landings, history.vulnerable_biomass)
    )
    catch[list(gaps)], biomass[:-5] = np.nan, np.nan
    return CohortObservations(catch, landings, biomass, 1e10, 8e8)


def flat(parameters):
    return np.hstack(astuple(parameters))


def test_two_years_match_hand_arithmetic():
    lengths = np.arange(0.0, 100)
    model = SequentialCohort(
        np.array([1.0, 2]),
        lengths,
        VonBertalanffy(80, 0.5),
        np.full(100, 2.0),
        0.2,
        np.array([3.0, 0]),
        np.zeros(2, int),
    )
    history = model.run(CohortParameters(np.array([1000.0, 500]), np.array([700.0]), np.array([0.1]), -50, 5, 3, 0))
    # All are selected: the catch is 1000 (0.3 / 0.5) (1 - exp(-0.5)), and 1000 exp(-0.2) - 236.08 exp(-0.1) survive.
    assert history.catch[0] == pytest.approx([236.08, 118.04], abs=0.01)
    assert history.abundance[1] == pytest.approx([700, 605.11], abs=0.01)
    assert history.survivors == pytest.approx([700 * np.exp(-0.2)])
    assert history.landings == pytest.approx([708.24, 0], abs=0.01)
    assert history.vulnerable_biomass[0] == pytest.approx(3000)
    assert history.spawning_biomass(np.full(100, 0.5))[0] == pytest.approx(1500)
    assert history.egg_removal(np.ones(100))[0] == pytest.approx(0.23608, abs=1e-5)
    assert history.egg_survival(np.full(100, 10), lag=1) == pytest.approx([700 / 15000])


def test_start_of_year_weights_step_back_half_a_year():
    assert start_of_year_weight([1, 4, 9]) == pytest.approx([0.5, 4 * 2 / 3, 9 * 2 / 3])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(0, 100), st.floats(0.01, 2))
def test_no_cohort_gives_more_than_it_has(effort_factor, natural_mortality):
    history = replace(MODEL, effort=effort_factor * MODEL.effort, natural_mortality=natural_mortality).run(TRUTH)
    assert np.all(history.abundance >= 0)
    assert np.all(history.abundance[1:, 1:] + history.catch[:-1, :-1] <= history.abundance[:-1, :-1])


def test_the_fit_recovers_all_38_parameters_from_noise_free_catches():
    fit = fit_sequential_cohort(MODEL, simulated())
    assert fit.parameters.count == 38
    assert flat(fit.parameters) == pytest.approx(flat(TRUTH), rel=1e-4)
    assert fit.health.ok


def test_the_fit_recovers_another_stock():
    lengths, generator = np.arange(20.0, 100, 2), np.random.default_rng(1)
    effort = generator.uniform(50, 150, 12)
    model = SequentialCohort(
        np.arange(2.0, 8), lengths, VonBertalanffy(95, 0.25), 1e-8 * lengths**3, 0.2, effort, np.zeros(12, int)
    )
    first_year = 1e6 * np.exp(-0.4 * np.arange(6))
    truth = CohortParameters(first_year, generator.lognormal(14, 0.5, 11), np.array([0.005]), 48, 0.3, 1, 1.5)
    observed = replace(simulated(model, truth, gaps=[3]), lambda_landings=1e3, lambda_biomass=1e2)
    assert flat(fit_sequential_cohort(model, observed).parameters) == pytest.approx(flat(truth), rel=1e-5)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_noisy_catches_leave_the_last_recruitments_poorly_determined(seed):
    observed = simulated(noise=0.1, seed=seed)
    fit = fit_sequential_cohort(MODEL, observed, first_year=1972)
    (subjects,) = [problem.subjects for problem in fit.health.problems if problem.kind == "poorly_determined"]
    assert {"recruits[1996]", "recruits[1997]"} <= set(subjects)
    assert fit.poorly_determined.sum() < 8
    fitted, true = (np.sum(observed.weighted_residuals(run) ** 2) for run in (fit.history, MODEL.run(TRUTH)))
    assert fitted < true
    # The penalty holds the last year class, which the gear has not seen, near the mean of the others.
    assert fit.parameters.recruits[-1] == pytest.approx(TRUTH.recruits.mean(), rel=0.35)


def test_impossible_inputs_are_refused():
    with pytest.raises(MethodError, match="consecutive ages"):
        replace(MODEL, ages=np.array([3.0, 5]))
    with pytest.raises(MethodError, match="must be positive at every age"):
        MODEL.run(replace(TRUTH, sd_intercept=-9))
    with pytest.raises(MethodError, match="without some catch"):
        fit_sequential_cohort(MODEL, simulated(gaps=range(26)))
