import numpy as np
import pandas as pd
import pytest

from caleta.errors import MethodError
from caleta.fitting.regression import regress, stepwise


def test_a_line_by_arithmetic():
    # Sxx = 5, Sxy = 4, Syy = 5.
    fit = regress([1, 3, 2, 4], pd.DataFrame({"x": [1, 2, 3, 4]}))
    assert dict(fit.coefficients["estimate"]) == pytest.approx({"intercept": 0.5, "x": 0.8})
    assert (fit.anova.r_squared, fit.anova.f) == pytest.approx((0.64, 3.2 / 0.9))
    assert fit.predict(pd.DataFrame({"x": [10]})) == pytest.approx([8.5])


def test_stepwise_keeps_the_true_terms_alone():
    random = np.random.default_rng(1)
    terms = pd.DataFrame(random.normal(size=(300, 5)), columns=list("abcde")).assign(twin=lambda t: t.a, flat=3)
    fit = stepwise(1 + 2 * terms["a"] - terms["d"] + random.normal(size=300), terms, 0.01)
    assert dict(fit.coefficients["estimate"]) == pytest.approx({"intercept": 1, "a": 2, "d": -1}, abs=0.15)
    assert list(stepwise(random.normal(size=300), terms, 0.001).coefficients.index) == ["intercept"]


@pytest.mark.parametrize(("x", "message"), [([1, 1, 1], "constant"), ([1, 2], "too few"), ([1, 2, np.nan], "missing")])
def test_refusals(x, message):
    with pytest.raises(MethodError, match=message):
        regress(range(len(x)), pd.DataFrame({"x": x}))
