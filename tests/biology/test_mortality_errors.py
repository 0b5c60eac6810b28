import numpy as np
import pytest

from caleta.biology.mortality_errors import simulate_natural_mortality
from caleta.biology.natural_mortality import jensen, rikhter_efanov
from caleta.errors import MethodError


def test_a_linear_estimator_passes_on_its_error_in_proportion():
    found = simulate_natural_mortality(jensen, {"k": (0.2, 0.02)}, draws=20000).mortality
    assert (found.value, found.standard_error) == pytest.approx((0.3, 0.03), rel=0.02)
    assert (found.lower, found.upper) == pytest.approx((0.3 - 0.0588, 0.3 + 0.0588), rel=0.01)


def test_correlation_enters_the_variance_of_a_sum():
    parameters = {"a": (1, 0.03), "b": (1, 0.04)}
    found = simulate_natural_mortality(lambda a, b: a + b, parameters, [[1, -0.5], [-0.5, 1]], draws=20000)
    assert found.mortality.standard_error == pytest.approx(np.sqrt(0.0009 + 0.0016 - 0.0012), rel=0.02)


def test_impossible_draws_are_counted():
    found = simulate_natural_mortality(rikhter_efanov, {"maturity_age": (2, 2)}, draws=20000)
    assert found.rejected_share == pytest.approx(0.1587, abs=0.01)


def test_unusable_parameters_are_refused():
    with pytest.raises(MethodError, match="no positive M"):
        simulate_natural_mortality(jensen, {"k": (-0.2, 0.01)})
    with pytest.raises(MethodError, match="valid 1 by 1"):
        simulate_natural_mortality(jensen, {"k": (0.2, 0.01)}, np.eye(2))
