import pytest

from caleta.advice.overfishing import Exploitation, exploitation_status
from caleta.advice.reference_points import f_replacement


@pytest.mark.parametrize(("f", "status"), [(0.23, "UNDER"), (0.25, "FULL"), (0.9, "FULL"), (0.91, "OVER")])
def test_status_follows_the_lowest_target_and_limit(f, status):
    assert exploitation_status(f, [0.5, 0.3], [None, 0.9, 2]) is Exploitation[status]


@pytest.mark.parametrize(("percentile", "f"), [(0, 0), (50, 1), (100, None)])
def test_replacement_f_is_where_spawners_per_recruit_invert_the_survival(percentile, f):
    assert f_replacement(lambda f: 1 / (1 + f), [0.5, 2, 100], percentile) == (f and pytest.approx(f))
