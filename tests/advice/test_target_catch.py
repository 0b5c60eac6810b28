import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.advice.target_catch import catch_at_target
from caleta.errors import MethodError


def test_the_catch_matches_arithmetic():
    # F = ln 4 takes three quarters of the fully selected animals, and half of those half selected.
    assert catch_at_target([100, 40], [0.5, 1], np.log(4)) == pytest.approx(80)


@given(st.floats(0, 20), st.floats(0, 20))
def test_the_catch_rises_with_the_target_and_never_exceeds_the_stock(f, more):
    assert 0 <= catch_at_target([100, 40], [0.5, 1], f) <= catch_at_target([100, 40], [0.5, 1], f + more) <= 140


def test_a_negative_target_is_refused():
    with pytest.raises(MethodError, match="must not be negative"):
        catch_at_target([1], [1], -0.1)
