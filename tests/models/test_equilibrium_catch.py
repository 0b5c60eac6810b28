from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.models.equilibrium_catch import Exploitation, equilibrium_stock, fit_equilibrium_catch

EDGES, GROWTH, M = np.arange(40.0, 102, 2), VonBertalanffy(120, 0.2), 0.25
TRUTH = Exploitation(recruits=5e5, full_f=0.6, a=7, b=0.6, c=0.9)
STOCK = equilibrium_stock(EDGES, GROWTH, M, TRUTH)


def test_a_class_matches_arithmetic():
    # a = b = 1 at 1 mm into the class gives r = 1/2, so Z = K and survival is (120 - 42) / (120 - 40).
    stock = equilibrium_stock([40, 42, 44], GROWTH, 0.1, Exploitation(1000, 0.2, 1, 1, 1))
    assert stock.entering == pytest.approx([1000, 975])
    assert (stock.mean_abundance[0], stock.catch[0]) == pytest.approx((125, 12.5))


@given(st.floats(0.2, 5))
def test_scaling_every_rate_keeps_the_catch_and_divides_the_stock(factor):
    growth, exploitation = VonBertalanffy(120, 0.2 * factor), replace(TRUTH, full_f=0.6 * factor)
    scaled = equilibrium_stock(EDGES, growth, M * factor, exploitation)
    assert scaled.catch == pytest.approx(STOCK.catch)
    assert scaled.mean_abundance == pytest.approx(STOCK.mean_abundance / factor)


@settings(max_examples=8)
@given(st.floats(1e3, 1e9), st.floats(0.1, 2), st.sampled_from(["squares", "multinomial"]))
def test_the_fit_recovers_a_simulated_stock(recruits, full_f, criterion):
    true = replace(TRUTH, recruits=recruits, full_f=full_f)
    catch = equilibrium_stock(EDGES, GROWTH, M, true).catch
    fitted = fit_equilibrium_catch(EDGES, catch, GROWTH, M, criterion=criterion)
    assert asdict(fitted.exploitation) == pytest.approx(asdict(true), rel=1e-3)


def test_held_parameters_stay_and_a_bound_is_reported():
    fitted = fit_equilibrium_catch(EDGES, STOCK.catch, GROWTH, M, held={"full_f": 0.6}, exponent_bounds=(1.2, 2))
    assert (fitted.exploitation.full_f, fitted.exploitation.c) == pytest.approx((0.6, 1.2))
    assert ("bound", ("c",)) in [(problem.kind, problem.subjects) for problem in fitted.fit.health.problems]
    assert fitted.fit.sum_of_squares == pytest.approx(np.sum((fitted.stock.catch - STOCK.catch) ** 2))


def test_the_cv_of_abundance_is_the_spread_of_repeated_fits():
    catches = STOCK.catch + np.random.default_rng(1).normal(0, 30, (30, len(STOCK.catch)))
    fits = [fit_equilibrium_catch(EDGES, np.abs(catch), GROWTH, M) for catch in catches]
    totals = np.array([fitted.stock.mean_abundance.sum() for fitted in fits])
    # The standard deviation of 30 draws is itself uncertain by 13 %.
    assert np.mean([fitted.abundance_cv for fitted in fits]) == pytest.approx(totals.std() / totals.mean(), rel=0.3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"catch": STOCK.catch[1:]}, "one number for each length class"),
        ({"catch": STOCK.catch * (EDGES[1:] < 50)}, "at least 6 length classes"),
        ({"growth": VonBertalanffy(90, 0.2)}, "must exceed the largest length"),
        ({"natural_mortality": 0}, "must be positive"),
        ({"held": {"recruit": 1}}, "Did you mean 'recruits'"),
        ({"criterion": "logs"}, "squares or multinomial"),
    ],
)
def test_impossible_inputs_are_refused(changes, message):
    arguments = {"edges": EDGES, "catch": STOCK.catch, "growth": GROWTH, "natural_mortality": M}
    with pytest.raises(MethodError, match=message):
        fit_equilibrium_catch(**arguments | changes)
