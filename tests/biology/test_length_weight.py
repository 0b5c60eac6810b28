import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.biology.length_weight import class_mean_weight, weight_at_length


def test_class_mean_weight_is_the_mean_of_the_cube():
    # 2 (20^4 - 10^4) / (4 x 10)
    assert class_mean_weight(10, 20, 2, 3) == pytest.approx(7500)


@given(st.floats(1, 200), st.floats(0.5, 20), st.floats(2, 3.5))
def test_class_mean_weight_lies_between_the_midpoint_and_the_upper_bound(lower, width, b):
    mean = class_mean_weight(lower, lower + width, 0.01, b)
    assert weight_at_length(lower + width / 2, 0.01, b) < mean < weight_at_length(lower + width, 0.01, b)
