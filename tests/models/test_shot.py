import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.models.shot import blind_response, shot

LANDINGS, BIOMASS = pd.Series([2, 3, 6], [2001, 2002, 2003]), pd.Series([10, 12, 11], [2001, 2002, 2003])


def test_shot_matches_hand_arithmetic():
    # Production is 12 - 8 and 11 - 9; 5 are left over from 2003.
    forecast = shot(LANDINGS, BIOMASS, window=2).loc[2004]
    assert forecast[["biomass_estimated", "status_quo_catch"]].tolist() == pytest.approx([8, 8 * 6 / 11])


def test_the_last_surplus_repeats_the_ratio_before_it():
    table = blind_response(LANDINGS, BIOMASS)
    assert table["surplus"].tolist() == pytest.approx([4, 2, 11 * 2 / 12])
    assert table["exceeded"].tolist() == [False, True, True]


def test_a_missing_year_is_refused():
    with pytest.raises(MethodError, match="consecutive years"):
        shot(LANDINGS.drop(2002), BIOMASS.drop(2002))
