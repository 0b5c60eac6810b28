from dataclasses import replace

import numpy as np
import pytest

from caleta.advice.acceptable_catch import ramp
from caleta.advice.length_projection import depletion, f_at_spr, project
from caleta.errors import MethodError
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


def test_the_ramp_and_recruitment_both_follow_the_year_before():
    # 320 t of spawners are 0.8 of the unfished 400 t, and give 150 × 320 / (160 + 320) = 100 recruits.
    stock = replace(POOL, recruitment_curve=(150.0, 160.0))
    ahead = project(stock, lambda ratio: ramp(0.5, ratio, 1), 2, unfished="equilibrium")
    assert ahead.f == pytest.approx([0.5 * 0.8, 0.5 * 280 / 400])
    assert ahead.spawning_biomass == pytest.approx([280, 2 * (70 * np.exp(-0.4) + 150 * 280 / 440)])


def test_an_unknown_kind_of_unfished_biomass_is_refused():
    with pytest.raises(MethodError, match="dynamic or equilibrium"):
        depletion(POOL, "Dynamic")


def test_on_a_recruitment_curve_the_unfished_stock_has_its_own_recruits():
    # On R = 150 S / (160 + S), with no deviations, fishing takes the stock from 160 to 140 and on to 35 + 1050/11.
    fished = [160, 140, 35 + 1050 / 11]
    # Unfished, 160 become 80 + 100, whose 360 t give 150 × 360 / 520 recruits.
    unfished = [160, 180, 90 + 150 * 360 / 520]
    first = replace(POOL, recruitment_curve=(150.0, 160.0))
    assert project(first, lambda _: np.log(2), 2).depletion == pytest.approx(np.divide(fished, unfished)[1:])
    history = replace(
        first,
        years=np.arange(2000, 2003),
        selectivity={"fleet": np.ones((3, 1))},
        f=np.full(3, np.log(2)),
        recruits=np.array([100, 100, 1050 / 11]),
        numbers=np.array(fished)[:, None],
    )
    assert depletion(history) == pytest.approx(np.divide(fished, unfished))
