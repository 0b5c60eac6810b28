"""Total mortality from a length composition at equilibrium.

Each curve takes the bounds and catch of every class, in rising order, and ``fit_range``, the lengths between which
animals are fully selected. Classes outside it may be empty or lie beyond L∞.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.fitting._records import columns
from caleta.fitting._uncertainty import with_limits
from caleta.fitting.estimate import Estimate, critical_value

__all__ = [
    "CatchCurve",
    "MortalityOnEffort",
    "beverton_holt_z",
    "jones_van_zalinge",
    "length_converted_catch_curve",
    "regress_z_on_effort",
    "van_sickle",
]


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


def van_sickle(
    lower: ArrayLike, upper: ArrayLike, catch: ArrayLike, growth: VonBertalanffy, fit_range: tuple[float, float]
) -> CatchCurve:
    """Z = K - g S (van Sickle 1977), where S is the slope of ln(catch per unit of length) on the class midpoint.

    The growth rate g = K (L∞ - L) is taken at the mean of the midpoints used. The true relation bends, so Z comes
    out high over a range that nears L∞. Empty classes are skipped.
    """
    used = _within(lower, upper, fit_range) & (floats(catch) > 0)
    lower, upper, catch = floats(lower)[used], floats(upper)[used], floats(catch)[used]
    midpoint = (lower + upper) / 2
    growth.age_at(midpoint)  # refuses classes beyond L∞
    rate = growth.k * (growth.linf - midpoint.mean()) if used.any() else np.nan
    return _regress(midpoint, np.log(catch / (upper - lower)), -rate, growth.k)


@dataclass(frozen=True)
class MortalityOnEffort:
    """The line Z = M + q E. Its intercept means M only where ``catchability`` is clearly positive."""

    natural_mortality: Estimate
    catchability: Estimate
    r_squared: float
    p_value: float
    effort: Array
    z: Array


def regress_z_on_effort(effort: ArrayLike, z: ArrayLike, *, level: float = 0.95) -> MortalityOnEffort:
    """Ordinary least squares of each period's Z [1/year] on its effort; ``p_value`` tests a zero slope."""
    from scipy import stats

    effort, z = columns(effort=effort, z=z)
    if effort.size < 3 or np.ptp(effort) == 0:
        raise MethodError("Z against effort needs at least 3 periods, and an effort that varies.")
    line = stats.linregress(effort, z)
    intercept = with_limits(line.intercept, line.intercept_stderr, level, z.size - 2)
    slope = with_limits(line.slope, line.stderr, level, z.size - 2)
    return MortalityOnEffort(intercept, slope, line.rvalue**2, line.pvalue, effort, z)


def beverton_holt_z(mean_length: float, first_length: float, growth: VonBertalanffy) -> float:
    """Z from the mean length of the animals above ``first_length`` (Beverton and Holt 1956). [1/year]"""
    if not first_length < mean_length < growth.linf:
        raise MethodError(f"The mean length ({mean_length:g}) must lie between {first_length:g} and L∞.")
    return growth.k * (growth.linf - mean_length) / (mean_length - first_length)


def _within(lower: ArrayLike, upper: ArrayLike, fit_range: tuple[float, float]) -> NDArray[np.bool_]:
    return (floats(lower) >= fit_range[0]) & (floats(upper) <= fit_range[1])


def _regress(x: Array, y: Array, z_per_slope: float, z_when_flat: float = 0.0) -> CatchCurve:
    from scipy import stats

    if x.size < 3:
        raise MethodError(f"A catch curve needs at least 3 classes with catch in its range, not {x.size}.")
    line = stats.linregress(x, y)
    z, error = z_when_flat + z_per_slope * line.slope, abs(z_per_slope) * line.stderr
    margin = critical_value(0.95, x.size - 2) * error
    return CatchCurve(z, error, z - margin, z + margin, line.intercept, line.slope, line.rvalue**2, x, y)
