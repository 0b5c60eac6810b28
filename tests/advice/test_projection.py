import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.projection import chance_below, project
from caleta.errors import MethodError

BIOLOGY = {"selectivity": [0.5, 1, 1], "natural_mortality": 0.2, "catch_weight": [1, 2, 3]}


@pytest.mark.parametrize("plus_group", [False, True])
def test_one_step_matches_hand_arithmetic(plus_group):
    path = project([1000, 500, 200], [700], f=0.3, plus_group=plus_group, **BIOLOGY)
    oldest = (500 + 200 * plus_group) * np.exp(-0.5)
    assert path.abundance[1] == pytest.approx([700, 1000 * np.exp(-0.35), oldest])
    by_hand = 1000 * 0.15 / 0.35 * (1 - np.exp(-0.35)) + (500 * 2 + 200 * 3) * 0.6 * (1 - np.exp(-0.5))
    assert path.total_yield[0] == pytest.approx(by_hand)
    assert path.biomass([1, 2, 3])[0] == 2600


@given(st.floats(0, 4))
def test_a_catch_gives_back_its_f_in_every_draw(f):
    numbers = np.random.default_rng(1).uniform(10, 1000, (4, 3))
    biology = BIOLOGY | {"natural_mortality": np.reshape([0.1, 0.2, 0.4, 0.8], (4, 1, 1))}
    truth = project(numbers, [50, 60], f=[f, 0.2, f], **biology)
    catches = truth.total_yield * [1, np.nan, 1]
    solved = project(numbers, [50, 60], f=[np.nan, 0.2, np.nan], total_yield=catches, **biology)
    assert solved.f == pytest.approx(truth.f, abs=1e-9)
    assert not solved.capped.any()


def test_a_catch_larger_than_the_stock_is_capped():
    path = project([[10, 10, 10], [0, 0, 0]], [], total_yield=100, **BIOLOGY)
    assert path.capped.all()
    assert path.total_yield[0, 0] < 60


def test_a_year_needs_one_of_f_and_catch():
    with pytest.raises(MethodError, match="either an F or a catch"):
        project([1, 1, 1], [1], f=[0.1, np.nan], **BIOLOGY)


def test_a_stock_without_natural_deaths_gives_a_catch():
    path = project([10, 10], [], selectivity=[0, 1], natural_mortality=0, catch_weight=1, f=np.log(2))
    assert path.total_yield == pytest.approx([5])


def test_the_chance_below_a_limit_by_count_and_by_normal_area():
    assert chance_below([1, 2, 3], 3) == pytest.approx(2 / 3)
    assert chance_below([1, 2, 3], 3, normal=True) == pytest.approx(0.84134, abs=1e-5)


def test_a_failed_draw_is_not_counted_as_safe():
    with pytest.raises(MethodError, match="all of them numbers"):
        chance_below([np.nan, 1], 5)
