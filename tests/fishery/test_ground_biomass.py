import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery.ground_biomass import ground_biomass, share_most_precise


def test_totals_and_both_errors_match_hand_arithmetic():
    grounds = ground_biomass([100, 200], [2, 5], [0.15, 0.1], vulnerability=0.5)
    assert (grounds.total, grounds.density) == (2400, 8)
    assert grounds.limits(2) == pytest.approx((2300, 2500))
    assert grounds.limits(2, correlated=True) == pytest.approx((2260, 2540))
    assert grounds.limits(100)[0] == 0


def test_raising_supersedes_the_grounds_seen_in_the_part():
    grounds = ground_biomass([100, 200], [2, 5], [0.3, 0.2])
    assert grounds.part_to_rest([True, False]) == pytest.approx(0.2)
    raised = grounds.raised([True, False], 0.5)
    assert (raised.total, raised.total_error()) == pytest.approx((1500, 50 * 1500 / 1200))


def test_the_most_precise_estimator_is_counted_by_ground():
    density = [[1, 2], [1, 2], [np.nan, 2], [0, 0]]
    assert share_most_precise(density, [[0.1, 0.3], [0.1, 0.1], [np.nan, 1], [0, 0]]) == pytest.approx([1 / 3, 2 / 3])


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(1, 1e4), st.floats(0, 50), st.floats(0, 5)), min_size=1, max_size=8))
def test_added_errors_bound_the_independent_ones(rows):
    grounds = ground_biomass(*np.transpose(rows))
    assert grounds.total_error() <= grounds.total_error(correlated=True) * (1 + 1e-12) + 1e-150


def test_impossible_grounds_are_refused():
    with pytest.raises(MethodError, match="Areas must be positive"):
        ground_biomass([0], [1], [1])
    with pytest.raises(MethodError, match="outside the part"):
        ground_biomass([1], [1], [1]).raised([True], 0.4)


def test_an_estimator_without_an_error_is_not_the_most_precise():
    assert share_most_precise([[1, 1]], [[0.1, float("nan")]]).tolist() == [1, 0]
