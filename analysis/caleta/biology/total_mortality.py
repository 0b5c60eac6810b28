"""Total mortality from a length composition at equilibrium.

Each function takes the bounds and catch of every class, in rising order, and ``fit_range``, the lengths between which
animals are fully selected. Classes outside it may be empty or lie beyond L∞.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError


@dataclass(frozen=True)
class CatchCurve:
    """Z with its standard error and 95% limits [1/year], and the regression of ``y`` on ``x`` behind it."""

    z: float
    standard_error: float
    lower: float
    upper: float
    intercept: float
    slope: float
    r_squared: float
    x: Array
    y: Array


def length_converted_catch_curve(
    lower: ArrayLike, upper: ArrayLike, catch: ArrayLike, growth: VonBertalanffy, fit_range: tuple[float, float]
) -> CatchCurve:
    """Regress ln(catch / time in class) on the age at the class midpoint (Pauly 1983). Empty classes are skipped."""
    used = _within(lower, upper, fit_range) & (floats(catch) > 0)
    lower, upper, catch = floats(lower)[used], floats(upper)[used], floats(catch)[used]
    return _regress(growth.age_at((lower + upper) / 2), np.log(catch / growth.years_between(lower, upper)), -1)


def jones_van_zalinge(
    lower: ArrayLike, upper: ArrayLike, catch: ArrayLike, growth: VonBertalanffy, fit_range: tuple[float, float]
) -> CatchCurve:
    """Regress ln(catch from each lower bound upward) on ln(L∞ - bound) (Jones and van Zalinge 1981)."""
    cumulated = np.cumsum(floats(catch)[::-1])[::-1]
    used = _within(lower, upper, fit_range) & (cumulated > 0)
    growth.age_at(floats(lower)[used])  # refuses bounds beyond L∞
    return _regress(np.log(growth.linf - floats(lower)[used]), np.log(cumulated[used]), growth.k)


def beverton_holt_z(mean_length: float, first_length: float, growth: VonBertalanffy) -> float:
    """Z from the mean length of the animals above ``first_length`` (Beverton and Holt 1956). [1/year]"""
    if not first_length < mean_length < growth.linf:
        raise MethodError(f"The mean length ({mean_length:g}) must lie between {first_length:g} and L∞.")
    return growth.k * (growth.linf - mean_length) / (mean_length - first_length)


def _within(lower: ArrayLike, upper: ArrayLike, fit_range: tuple[float, float]) -> NDArray[np.bool_]:
    return (floats(lower) >= fit_range[0]) & (floats(upper) <= fit_range[1])


def _regress(x: Array, y: Array, z_per_slope: float) -> CatchCurve:
    from scipy import stats

    if x.size < 3:
        raise MethodError(f"A catch curve needs at least 3 classes with catch in its range, not {x.size}.")
    line = stats.linregress(x, y)
    z, error = z_per_slope * line.slope, abs(z_per_slope) * line.stderr
    margin = stats.t.ppf(0.975, x.size - 2) * error
    return CatchCurve(z, error, z - margin, z + margin, line.intercept, line.slope, line.rvalue**2, x, y)
