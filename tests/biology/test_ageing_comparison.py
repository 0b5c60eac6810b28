import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress

from caleta.biology.ageing_comparison import ageing_anova, agreement
from caleta.errors import MethodError

DESIGN = pd.MultiIndex.from_product([[1, 2], ["a", "b"], [0, 1]], names=["age", "method", "year"]).to_frame()


def test_the_anova_matches_hand_arithmetic():
    # Cell means 2, 4, 6, 12 about 6: effects of ±3 for age, ±2 for method, ±1 for their interaction and ±1 within.
    table = ageing_anova([1, 3, 3, 5, 5, 7, 11, 13], DESIGN["age"], DESIGN["method"])
    assert table["sum_of_squares"].tolist() == pytest.approx([72, 32, 8, 8, 120])
    assert table["f"].iloc[:3].tolist() == pytest.approx([9, 4, 4])


def test_an_unbalanced_design_is_refused():
    with pytest.raises(MethodError, match="same two or more years"):
        ageing_anova(range(7), DESIGN["age"][:7], DESIGN["method"][:7])


def test_agreement_tests_slope_one_as_scipy_does():
    x, y = np.array([5, 30, 40, 15, 7, 3]), np.array([2, 33, 47, 12, 5, 1])
    line = agreement(x, y)
    assert line.slope_p_value == pytest.approx(linregress(x, y - x).pvalue)
    assert not line.accepted()
    assert agreement(x, x).accepted()
