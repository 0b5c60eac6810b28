import numpy as np
import pytest
from scipy import stats

from caleta.errors import MethodError
from caleta.fishery import gear


def test_geometry_by_arithmetic():
    # The warps open 0.1 m in each metre: 1.1 (60 + 5), of which the wings have 36 / (36 + 54).
    assert gear.door_spread(600, 5, 5.2, 2) == pytest.approx(71.5)
    assert gear.wing_spread(71.5, 40, 54) == pytest.approx(28.6)
    assert gear.swept_area(10, gear.tow_distance(2, 0.5)) == pytest.approx(0.01852)
    with pytest.raises(MethodError, match="cross"):
        gear.door_spread(600, 5, 4, 2)


def test_the_standard_soviet_trawler_filters_the_printed_volume():
    # FIP-IT/95-09, section 2.3.2.2.
    assert gear.filtered_volume(80, 150, gear.tow_distance(5.8, 1)) == pytest.approx(0.129, abs=5e-4)


def test_the_spread_ratio_is_recovered():
    random = np.random.default_rng(0)
    speed, depth = random.uniform(1.5, 3, 500), random.uniform(150, 450, 500)
    ratio = 0.3 - 0.1 * np.log(speed) + 0.05 * np.log(depth) + random.normal(0, 0.002, 500)
    found = gear.spread_ratio(30 * ratio, 30, speed, depth)
    assert list(found.regression.coefficients["estimate"]) == pytest.approx([0.3, -0.1, 0.05], rel=0.03)
    assert found.median == pytest.approx(np.median(ratio))


def test_curved_tows_fall_short_of_the_distance_towed():
    random = np.random.default_rng(0)
    towed = random.uniform(2, 8, 200)
    straight = towed * random.uniform(0.8, 1, 200)
    found, test = gear.compare_distances(straight, towed), stats.ttest_rel(straight, towed)
    assert found.slope == pytest.approx(0.9, abs=0.015)
    assert (found.t_statistic, found.p_value) == pytest.approx((test.statistic, test.pvalue), rel=1e-6, abs=0)
