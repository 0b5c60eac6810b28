import numpy as np
import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.fishery import effort
from caleta.fishery.effort import pooled_cpue

TRIPS = pd.DataFrame({"year": [1, 1, 1, 2], "catch": [6, 0, 9, 4], "hours": [1, 3, None, 2], "other": [5, 0, 0, 12]})


def test_nominal_rates_leave_out_trips_without_effort():
    row = effort.nominal_cpue(TRIPS, effort="hours").loc[1]
    assert list(row) == pytest.approx([3, 15, 4, 1.5, 3, 1 / 3])
    assert list(effort.nominal_cpue(TRIPS)["cpue"]) == [5, 4]
    with pytest.raises(MethodError, match="'hours' must be above zero, but is 0 in record 0"):
        effort.nominal_cpue(TRIPS.assign(hours=0), effort="hours")


def test_effort_by_arithmetic():
    table = effort.standard_effort(pd.Series({1: 100, 2: 50, 3: 8}), pd.Series({1: 4, 2: 0}))
    assert list(table["effort"]) == pytest.approx([25, np.nan, np.nan], nan_ok=True)
    assert effort.hours_from_volume(1.29, 0.129) == pytest.approx(10)
    assert effort.diving_hours([2, 3], [1.5, 2]) == pytest.approx([3, 6])
    assert list(effort.species_shares(TRIPS, ["catch", "other"], "year")["catch"]) == [75, 25]


def test_the_multiplicative_model_recovers_power_and_standard_hours():
    random, count = np.random.default_rng(0), 20_000
    year, hours = random.integers(3, size=count), random.uniform(2, 9, count)
    kind = np.where(random.uniform(size=count) < 0.2 + 0.3 * year, "large", "small")
    power = np.where(kind == "large", 1, 0.4)
    catch = hours * power * np.array([9, 6, 4])[year] * random.lognormal(-0.125, 0.5, count)
    hauls = pd.DataFrame({"year": year, "vessel_type": kind, "hours": hours, "catch": catch})
    model = effort.multiplicative_model(hauls, "large")
    assert dict(model.power["effect"]) == pytest.approx({"large": 1, "small": 0.4}, rel=0.02)
    assert model.years["effort"].to_numpy() == pytest.approx(np.bincount(year, power * hours), rel=0.02)


def test_catch_and_effort_are_added_before_dividing():
    assert pooled_cpue([10, 90, 5], [1, 19, None], [pd.Series([1990] * 3)]).loc[1990].tolist() == [100, 20, 5]
