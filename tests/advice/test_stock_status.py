import pytest

from caleta.advice.stock_status import Framework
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
