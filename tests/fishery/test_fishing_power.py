import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from caleta.errors import MethodError
from caleta.fishery import fishing_power as power

VESSELS = pd.DataFrame({"hold": [100.0, 200, 300, 400, 700]}).eval("tonnage = 20 + 0.8 * hold")


def test_the_standard_vessel_follows_the_better_curve():
    vessels = VESSELS.eval("engine = 50 * hold ** 0.5")
    standard = power.standard_vessel(vessels, ["tonnage", "engine"], "hold", 900)
    assert standard == pytest.approx({"hold": 900, "tonnage": 740, "engine": 1500})


@given(st.integers(0, 1000))
def test_two_measures_share_half_of_one_plus_their_correlation(seed):
    vessels = VESSELS.assign(tonnage=VESSELS["tonnage"] + np.random.default_rng(seed).uniform(0, 200, 5))
    component = power.size_component(vessels, ["hold", "tonnage"])
    assert component.variance_pct == pytest.approx(50 * (1 + vessels["hold"].corr(vessels["tonnage"])))
    assert component.variance_pct == pytest.approx(100 * (component.loadings**2).mean())
    assert component.scores(vessels).min() + component.shift == pytest.approx(1)
    assert np.corrcoef(component.scores(vessels), vessels["hold"])[0, 1] > 0


def test_classes_and_their_activity():
    trips = pd.DataFrame({"vessel": list("aabc"), "hold": [30, 30, 31, 90], "catch": [1, 2, 3, 4]})
    assert list(power.size_classes(trips["hold"], [30, 40])) == ["30–40", "30–40", "30–40", "≥40"]
    trips["size"] = power.size_classes(trips["hold"], [30, 40], upper_inclusive=True)
    table = power.fleet_activity(trips, ["size"])
    assert table[["vessels", "effort", "catch"]].T.to_dict("list") == {
        "≤30": [1, 2, 3],
        "30–40": [1, 1, 3],
        ">40": [1, 1, 4],
    }


def test_power_and_the_stock_trend_are_recovered_from_a_growing_fleet():
    random, count = np.random.default_rng(0), 3000
    year = random.integers(1, 6, count)
    records = VESSELS.iloc[random.binomial(4, year / 6)].reset_index(drop=True)
    # Two measures in line make a score of √2 standard deviations.
    size = 1 + np.sqrt(2) * (records["hold"] - 100) / VESSELS["hold"].std()
    truth = (size / size[records["hold"] == 300].iloc[0]) ** 0.8
    records = records.assign(year=year, season=random.integers(1, 5, count), trips=random.integers(1, 20, count))
    records["catch"] = records["trips"] * truth * 100 / year**0.5 * random.lognormal(-0.02, 0.2, count)
    records.loc[:9, "catch"] /= 50
    result = power.fishing_power(records, {"hold": 300, "tonnage": 260}, ["year", "season"], significance=0.01)
    estimates = result.rate_model.coefficients["estimate"].drop("intercept")
    assert dict(estimates) == pytest.approx({"ln_pc1": 0.8, "ln_year": -0.5}, abs=0.03)
    assert result.catch_model.coefficients["estimate"]["ln_effort"] == pytest.approx(1, abs=0.02)
    assert result.records["power"].to_numpy() == pytest.approx(truth, rel=0.03)
    assert result.years["cpue"].to_numpy() == pytest.approx(100 / np.arange(1, 6) ** 0.5, rel=0.03)
    assert result.records["outlier"][:10].all()
    assert result.records["outlier"].sum() == 60


def test_vessels_must_differ():
    with pytest.raises(MethodError, match="differ"):
        power.size_component(VESSELS.assign(hold=1), ["hold", "tonnage"])
