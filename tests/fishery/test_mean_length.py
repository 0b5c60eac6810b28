import numpy as np
import pandas as pd
import pytest
from scipy import stats

from caleta.errors import MethodError
from caleta.fishery.mean_length import compare_mean_lengths, mean_lengths

RNG = np.random.default_rng(1)
LENGTHS = {"a": RNG.normal(25, 2, 30).round(), "b": RNG.normal(27, 4, 50).round(), "c": RNG.normal(25, 3, 20).round()}
ANIMALS = pd.concat(pd.DataFrame({"zone": zone, "length": length}) for zone, length in LENGTHS.items())


@pytest.mark.parametrize("equal", [False, True])
def test_the_t_tests_match_scipy(equal):
    tests = compare_mean_lengths(mean_lengths(ANIMALS, "zone"), equal_variances=equal)
    for test in tests:
        peer = stats.ttest_ind(LENGTHS[test.first], LENGTHS[test.second], equal_var=equal)
        assert (test.t, test.degrees_of_freedom, test.p_value) == pytest.approx((peer.statistic, peer.df, peer.pvalue))
        assert (test.difference.lower, test.difference.upper) == pytest.approx(tuple(peer.confidence_interval()))
    best = min(tests, key=lambda test: test.p_value)
    assert best.adjusted_p_value == pytest.approx(3 * best.p_value)


def test_raised_frequencies_keep_the_limits_of_their_sample():
    raised = (ANIMALS.value_counts() * 1e4).reset_index()
    mean = mean_lengths(raised, "zone", {"a": 30, "b": 50, "c": 20})["b"].mean
    assert (mean.lower, mean.upper) == pytest.approx(tuple(stats.ttest_1samp(LENGTHS["b"], 0).confidence_interval()))
    with pytest.raises(MethodError, match="'c' needs 2 or more"):
        mean_lengths(raised, "zone", {"a": 30, "b": 50})
