from math import nan

import pytest

from caleta.advice.reference_points import f_replacement
from caleta.advice.status import (
    ExploitationStatus,
    Framework,
    YieldStatus,
    advised_legal_size,
    exploitation_status,
    probability_below,
    yield_status,
)
from caleta.errors import MethodError

LIMITS = Framework(0.2, 0.55, 0.6, 0.65)


def test_full_exploitation_includes_both_limits():
    assert [LIMITS.status(ratio) for ratio in (0.199, 0.2, 0.549, 0.55, 0.65, 0.651)] == [0, 1, 1, 2, 2, 3]


def test_probabilities_are_normal_areas():
    assert list(LIMITS.probabilities(0.6, 0.05).values()) == pytest.approx([0, 0.15866, 0.68269, 0.15866], abs=1e-5)


def test_limits_out_of_order_and_a_missing_ratio_are_refused():
    with pytest.raises(MethodError, match="order"):
        Framework(0.2, 0.6, 0.5, 0.65)
    with pytest.raises(MethodError, match="number"):
        LIMITS.status(float("nan"))


@pytest.mark.parametrize(("f", "status"), [(0.23, "UNDER"), (0.25, "FULL"), (0.9, "FULL"), (0.91, "OVER")])
def test_status_follows_the_lowest_target_and_limit(f, status):
    assert exploitation_status(f, [0.5, 0.3], [None, 0.9, 2]) is ExploitationStatus[status]


@pytest.mark.parametrize(("percentile", "f"), [(0, 0), (50, 1), (100, None)])
def test_replacement_f_is_where_spawners_per_recruit_invert_the_survival(percentile, f):
    assert f_replacement(lambda f: 1 / (1 + f), [0.5, 2, 100], percentile) == (f and pytest.approx(f))


@pytest.mark.parametrize(
    ("f", "f01", "fmax", "code"),
    [(0.2, 0.3, 0.6, 1), (0.3, 0.3, 0.6, 2), (0.6, 0.3, 0.6, 3), (9, 0.3, None, 2), (9, None, None, 1)],
)
def test_status_follows_the_rule_with_ties_and_missing_points(f, f01, fmax, code):
    assert yield_status(f, f01, fmax) == code


@pytest.mark.parametrize(
    ("legal", "code", "advised"), [(100, 2, 100), (110, 2, 110), (90, 2, 95), (100, 3, 105), (110, 3, 110)]
)
def test_the_legal_size_is_never_lowered(legal, code, advised):
    assert advised_legal_size(legal, 95, 105, YieldStatus(code)) == advised


@pytest.mark.parametrize(
    ("rule", "arguments"),
    [
        (exploitation_status, (nan, [0.3], [0.9])),
        (exploitation_status, (2, [0.3], [nan, 0.9])),
        (yield_status, (nan, 0.3, 0.6)),
        (yield_status, (2, nan, None)),
        (probability_below, (1, nan, 0)),
        (advised_legal_size, (90, nan, nan, YieldStatus.GROWTH_OVERFISHING)),
    ],
)
def test_a_failed_estimate_does_not_pass_for_a_mild_outcome(rule, arguments):
    with pytest.raises(MethodError, match="not a number"):
        rule(*arguments)
