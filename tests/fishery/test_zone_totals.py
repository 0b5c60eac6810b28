import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.fishery.zone_totals import catch_at_age_by_zone, pooled_cpue


def test_percentages_are_raised_without_rescaling_and_need_their_total():
    percent = pd.DataFrame({2: [30, None], 3: [60, 100]}, index=pd.MultiIndex.from_product([["north"], [1990, 1991]]))
    total = pd.Series([200, 50], percent.index)
    assert catch_at_age_by_zone(percent, total).to_numpy().tolist() == [[60, 120], [0, 50]]
    with pytest.raises(MethodError, match="north in 1991 has an age composition but no total"):
        catch_at_age_by_zone(percent, total[:1])


def test_catch_and_effort_are_added_before_dividing():
    assert pooled_cpue([10, 90, 5], [1, 19, None], [pd.Series([1990] * 3)]).loc[1990].tolist() == [100, 20, 5]
