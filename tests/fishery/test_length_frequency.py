import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.proportion import proportion_confint

from caleta.errors import MethodError
from caleta.fishery.length_frequency import category_shares, class_edges, length_class, length_frequency

ANIMALS = pd.DataFrame(
    {
        "month": [8, 7, 7, 7, 8],
        "sex": ["f", "f", "m", "f", None],
        "length": [10, 11.9, 12, 15, 13],
        "count": [4, 1, 2, 7, 4],
    }
)


def test_records_are_counted_by_group_and_class():
    frequency = length_frequency(ANIMALS, [10, 12, 14, 16], "month")
    assert frequency.groups == (7, 8)
    assert frequency.counts.tolist() == [[1, 2, 7], [4, 4, 0]]
    assert frequency.share_below(12) == pytest.approx([0.1, 0.5])
    assert length_frequency(ANIMALS.drop(columns="count"), [10, 12, np.inf]).counts.tolist() == [[2, 3]]
    assert length_frequency(ANIMALS.dropna(), [10, 16], ["month", "sex"]).groups == ((7, "f"), (7, "m"), (8, "f"))


@given(st.lists(st.integers(1, 3000), min_size=1), st.sampled_from([1, 5, 20, 30]))
def test_decimal_lengths_fall_in_the_class_that_whole_numbers_give(tenths, width):
    tenths = np.array(tenths)
    classes = length_class(tenths / 10, class_edges(tenths / 10, width / 10))
    assert classes.tolist() == (tenths // width - tenths.min() // width).tolist()


def test_a_length_outside_the_classes_is_refused():
    with pytest.raises(MethodError, match="length 15 lies outside"):
        length_frequency(ANIMALS, [10, 15])


def test_the_sex_ratio_has_the_published_variance_and_wilson_limits():
    shares = category_shares(ANIMALS, "sex", "month")
    assert (shares.categories, shares.examined.tolist()) == (("f", "m"), [10, 4])
    assert shares.share[:, 0] == pytest.approx([0.8, 1])
    assert shares.standard_error[0, 0] == pytest.approx(np.sqrt(0.16 / 9))
    peer = proportion_confint([8, 4], [10, 4], method="wilson")
    assert np.array([shares.lower[:, 0], shares.upper[:, 0]]) == pytest.approx(np.array(peer))


def test_the_limits_of_egg_stages_cover_the_truth():
    truth, rng = np.array([0.5, 0.3, 0.15, 0.05]), np.random.default_rng(1)
    females = pd.DataFrame({"sample": np.repeat(np.arange(500), 80), "stage": rng.choice(4, 40000, p=truth)})
    shares = category_shares(females, "stage", "sample")
    assert 0.93 < np.mean((shares.lower < truth) & (truth < shares.upper)) < 0.97
