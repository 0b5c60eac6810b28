import numpy as np
import pytest

from caleta.advice.length_projection import depletion, f_at_spr, project
from caleta.models.length_model import Population

# One class that every fish stays in, so that each answer is a geometric series.
POOL = Population(
    years=np.array([2000]),
    lengths=np.array([10.0]),
    weight=np.array([2.0]),
    maturity=np.array([1.0]),
    spawning_time=0.0,
    parameters={"natural_mortality": np.log(2), "r_mean": 100.0},
    transition=np.eye(1),
    recruit_lengths=np.ones(1),
    selectivity={"fleet": np.ones((1, 1))},
    f=np.array([np.log(2)]),
    recruits=np.array([100.0]),
    numbers=np.array([[160.0]]),
    recruitment_curve=(100.0, 0.0),
)


def test_the_f_that_leaves_two_thirds_quarters_survival():
    assert f_at_spr(POOL, 2 / 3, 200) == pytest.approx(np.log(2))
    assert f_at_spr(POOL, 0.4, 200) is None


def test_a_projection_by_arithmetic():
    ahead = project(POOL, lambda _: np.log(2), 2)
    assert ahead.spawning_biomass == pytest.approx([2 * 140, 2 * 135])
    assert ahead.catch[0] == pytest.approx(2 * 140 * 0.5 * 0.75)
    assert ahead.depletion == pytest.approx([140 / 180, 135 / 190])


def test_without_fishing_the_stock_returns_to_its_equilibrium():
    assert depletion(POOL, "equilibrium") == pytest.approx(0.8)
    assert project(POOL, lambda _: 0.0, 40, unfished="equilibrium").depletion[-1] == pytest.approx(1)
