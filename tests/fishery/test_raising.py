import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.fishery.raising import catch_at_age_by_zone, raise_to_landings


def test_the_raised_sample_weighs_the_landings():
    # The sample weighs 1 x 2 + 3 x 6 = 20, so the factor is 5.
    assert raise_to_landings([1, 3], [2, 6], 100) == pytest.approx([5, 15])


def test_an_empty_sample_is_refused():
    with pytest.raises(MethodError, match="weighs nothing"):
        raise_to_landings([0, 0], [2, 6], 100)


def test_percentages_are_raised_without_rescaling_and_need_their_total():
    percent = pd.DataFrame({2: [30, None], 3: [60, 100]}, index=pd.MultiIndex.from_product([["north"], [1990, 1991]]))
    total = pd.Series([200, 50], percent.index)
    assert catch_at_age_by_zone(percent, total).to_numpy().tolist() == [[60, 120], [0, 50]]
    with pytest.raises(MethodError, match="north in 1991 has an age composition but no total"):
        catch_at_age_by_zone(percent, total[:1])
