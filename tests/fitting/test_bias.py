import numpy as np
import pytest

from caleta.fitting._bias import box_bias, derived_bias
from caleta.fitting._uncertainty import delta_method


def test_the_logarithm_of_a_mean_is_biased_by_half_its_variance_and_the_mean_is_not():
    # y = exp(θ) + e, so θ is estimated by ln(mean y).
    point, covariance = np.array([1.0]), np.array([[0.04]])
    bias = box_bias(lambda theta: np.full(5, np.e) - np.exp(theta), point, covariance)
    assert bias == pytest.approx([-0.02], rel=1e-4)
    assert derived_bias(np.exp, point, covariance, bias) == pytest.approx([0], abs=1e-5)


def test_the_error_of_a_sum_includes_the_covariance():
    assert delta_method(np.sum, [1, 2], np.array([[4, 1], [1, 3]])) == pytest.approx(3)
