import numpy as np
import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.fishery.monitoring import largest_share, moving_average, ratio_of_sums, weighted_mean


def test_landings_with_no_effort_do_not_enter_the_catch_rate():
    assert ratio_of_sums(pd.Series([100, 500, 900]), pd.Series([1, 3, np.nan])) == 150
    assert np.isnan(ratio_of_sums(pd.Series([5.0]), pd.Series([0.0])))


def test_a_port_with_no_price_has_no_weight():
    assert weighted_mean(pd.Series([400, 800, np.nan]), pd.Series([3, 1, 50])) == 500


def test_the_largest_share_takes_amounts_in_any_order():
    assert largest_share([10, 50, 15, 25], 2) == 0.75
    assert largest_share([3, 1], 4) == 1
    assert np.isnan(largest_share([0, 0]))


def test_the_moving_average_counts_zero_beyond_the_ends():
    assert moving_average([3, 6, 0, 9], 3) == pytest.approx([3, 3, 5, 3])
    assert moving_average([5, 10], 5) == pytest.approx([3, 3])
    with pytest.raises(MethodError, match="odd number"):
        moving_average([1, 2], 2)
