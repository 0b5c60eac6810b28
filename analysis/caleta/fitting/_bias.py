"""The bias of nonlinear least-squares estimates, and of what is derived from them."""

from collections.abc import Callable

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.fitting.least_squares import jacobian

_CURVATURE_STEP = 1e-2


def box_bias(residuals: Callable[[Array], Array], point: ArrayLike, covariance: Array) -> Array:
    """The bias of least-squares estimates that comes from the model's curvature (Box 1971)."""
    if not np.isfinite(covariance).all():
        return np.full(len(covariance), np.nan)
    return -0.5 * np.linalg.lstsq(jacobian(residuals, point), _curvature(residuals, point, covariance))[0]


def derived_bias(function: Callable[[Array], Array], point: ArrayLike, covariance: Array, bias: Array) -> Array:
    """The bias of a function of the estimates, to second order, given their own ``bias``."""
    if not np.isfinite(covariance).all():
        return np.full_like(function(floats(point)), np.nan)
    return jacobian(function, point) @ bias + 0.5 * _curvature(function, point, covariance)


def _curvature(function: Callable[[Array], Array], point: ArrayLike, covariance: Array) -> Array:
    """The trace of covariance times Hessian, as second derivatives along the covariance's principal axes."""
    point = floats(point)
    variances, axes = np.linalg.eigh(covariance)
    centre = function(point)
    bends = [function(point + shift) - 2 * centre + function(point - shift) for shift in _CURVATURE_STEP * axes.T]
    return np.tensordot(variances, bends, axes=1) / _CURVATURE_STEP**2
