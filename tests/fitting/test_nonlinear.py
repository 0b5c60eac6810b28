import numpy as np
import pytest

from caleta.fitting.nonlinear import box_bias, delta_method, derived_bias, fit_together


def test_the_logarithm_of_a_mean_is_biased_by_half_its_variance_and_the_mean_is_not():
    # y = exp(θ) + e, so θ is estimated by ln(mean y).
    point, covariance = np.array([1.0]), np.array([[0.04]])
    bias = box_bias(lambda theta: np.full(5, np.e) - np.exp(theta), point, covariance)
    assert bias == pytest.approx([-0.02], rel=1e-4)
    assert derived_bias(np.exp, point, covariance, bias) == pytest.approx([0], abs=1e-5)


def test_the_error_of_a_sum_includes_the_covariance():
    assert delta_method(np.sum, [1, 2], np.array([[4, 1], [1, 3]])) == pytest.approx(3)


def test_many_curves_are_fitted_at_once_within_bounds():
    x, truth = np.linspace(0, 2, 9), np.array([[1.0, -1.0], [2.0, 0.5], [3.0, 1.5]])

    def curve(points):
        return points[..., :1] * np.exp(points[..., 1:] * x)

    found = fit_together(lambda points: curve(truth) - curve(points), np.ones((3, 2)), [0, -2], [10, 1])
    assert found[:2] == pytest.approx(truth[:2], abs=1e-5)
    assert found[2] == pytest.approx([curve(truth)[2] @ np.exp(x) / np.sum(np.exp(2 * x)), 1], abs=1e-4)
