"""Standard errors of derived quantities, and confidence limits."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from caleta._arrays import Array, ArrayLike
from caleta.fitting.estimate import Estimate, _upper_share, critical_value
from caleta.fitting.least_squares import jacobian


def with_limits(
    value: float, standard_error: float, level: float = 0.95, degrees_of_freedom: float = math.inf
) -> Estimate:
    """An estimate with symmetric limits."""
    margin = critical_value(level, degrees_of_freedom) * standard_error
    return Estimate(float(value), float(standard_error), float(value - margin), float(value + margin))


def percentile_limits(draws: Array, level: float = 0.95) -> Array:
    """The lower and upper limits of the central interval of some draws, which lie along the first axis."""
    upper = _upper_share(level)
    return np.quantile(draws, [1 - upper, upper], axis=0)


def delta_method(function: Callable[[Array], Array], point: ArrayLike, covariance: Array) -> Array:
    """The standard error of each value of a function of the estimates."""
    return propagate(jacobian(function, point), covariance)


def propagate(slopes: Array, covariance: Array) -> Array:
    """The delta method, sqrt(g' Cov g), for gradients that lie on the last axis."""
    return np.sqrt(np.maximum(np.sum(slopes @ covariance * slopes, axis=-1), 0))


def line_error(x: Array, covariance: Array) -> Array:
    """The standard error of intercept + slope x."""
    return propagate(np.stack([np.ones_like(x), x], axis=-1), covariance)


def log_sd(cv: Any) -> Any:
    """The standard deviation of the logarithm of a lognormal quantity with this coefficient of variation."""
    return np.sqrt(np.log1p(cv**2))


def lognormal_limits(
    value: Any, log_error: Any, level: float = 0.95, degrees_of_freedom: float = math.inf
) -> tuple[Any, Any]:
    """Limits that are symmetric on the logarithm, of a number, an array or a Series."""
    with np.errstate(over="ignore", invalid="ignore"):
        factor = np.exp(critical_value(level, degrees_of_freedom) * log_error)
        return value / factor, value * factor
