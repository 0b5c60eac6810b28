import numpy as np
import pytest

from caleta.fitting._batch import fit_together


def test_many_curves_are_fitted_at_once_within_bounds():
    x, truth = np.linspace(0, 2, 9), np.array([[1.0, -1.0], [2.0, 0.5], [3.0, 1.5]])

    def curve(points):
        return points[..., :1] * np.exp(points[..., 1:] * x)

    found = fit_together(lambda points: curve(truth) - curve(points), np.ones((3, 2)), [0, -2], [10, 1])
    assert found[:2] == pytest.approx(truth[:2], abs=1e-5)
    assert found[2] == pytest.approx([curve(truth)[2] @ np.exp(x) / np.sum(np.exp(2 * x)), 1], abs=1e-4)
