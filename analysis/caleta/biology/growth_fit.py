"""Estimate the von Bertalanffy curve from lengths at age, or from length modes."""

import math
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.errors import MethodError
from caleta.fitting._records import columns, require_positive
from caleta.fitting._uncertainty import propagate, with_limits
from caleta.fitting.estimate import Estimate, critical_value
from caleta.fitting.health import Health
from caleta.fitting.least_squares import fit_least_squares, jacobian
from caleta.fitting.power_curve import ErrorModel

__all__ = ["GrowthFit", "fit_von_bertalanffy", "growth_from_modes"]


@dataclass(frozen=True)
class GrowthFit:
    """``covariance`` is that of (linf, k, t0), and ``sum_of_squares`` is on the scale that was fitted."""

    linf: Estimate
    k: Estimate
    t0: Estimate
    covariance: Array
    sum_of_squares: float
    degrees_of_freedom: int
    level: float
    age: Array
    length: Array
    health: Health

    @property
    def curve(self) -> VonBertalanffy:
        return VonBertalanffy(self.linf.value, self.k.value, self.t0.value)

    def limits(self, age: ArrayLike) -> tuple[Array, Array]:
        """Confidence limits of the curve, by the delta method."""
        curve, length = self.curve, self.curve.length_at(age)
        left = curve.linf - length
        slopes = np.stack([length / curve.linf, (floats(age) - curve.t0) * left, -curve.k * left], axis=-1)
        margin = critical_value(self.level, self.degrees_of_freedom) * propagate(slopes, self.covariance)
        return length - margin, length + margin


def fit_von_bertalanffy(
    age: ArrayLike,
    length: ArrayLike,
    *,
    error: ErrorModel = "additive",
    hatching_length: float | None = None,
    level: float = 0.95,
) -> GrowthFit:
    """Fit the curve by least squares. It finds its own starting values.

    Parameters
    ----------
    age, length : array_like
        One record an animal, or mean lengths at age. [years; any unit of length]
    error : {"additive", "lognormal"}
        Fit lengths, or their logarithms with no bias correction.
    hatching_length : float, optional
        Force the curve through this length at age 0, so that t0 = ln(1 - L0 / L∞) / K and two parameters are free.
    level : float
        Confidence level of the limits.
    """
    age, length = columns(age=age, length=length)
    require_positive(length=length)
    if error not in ("additive", "lognormal"):
        raise MethodError(f"The error must be additive or lognormal, not '{error}'.")
    if hatching_length is not None and not 0 <= hatching_length < length.max(initial=0):
        raise MethodError(f"The hatching length ({hatching_length:g}) must lie between 0 and the largest length.")
    free = 3 if hatching_length is None else 2
    if np.unique(age).size < free or age.size <= free:
        raise MethodError(f"This growth curve needs at least {free + 1} records, of {free} or more ages.")

    def complete(point: Array) -> Array:
        return point if hatching_length is None else np.append(point, np.log1p(-hatching_length / point[0]) / point[1])

    def residuals(point: Array) -> Array:
        predicted = VonBertalanffy(*complete(point)).length_at(age)
        return predicted - length if error == "additive" else np.log(predicted / length)

    largest = length.max()
    bounds = {"linf": (max(largest / 100, 1.001 * (hatching_length or 0)), 20 * largest), "k": (1e-4, 50.0)}
    bounds |= {"t0": (-np.inf, np.inf)} if hatching_length is None else {}
    youngest, span = age.min(), np.ptp(age)
    starts = [floats([largest, rate / span, youngest - span / 5])[:free] for rate in (1, 4)]
    fit = fit_least_squares(residuals, bounds, starts)
    point = fit.point
    slopes = jacobian(complete, point)
    errors = slopes @ fit.covariance @ slopes.T
    linf, k, t0 = (
        with_limits(value, spread, level, age.size - free)
        for value, spread in zip(complete(point), np.sqrt(np.diag(errors)), strict=True)
    )
    return GrowthFit(linf, k, t0, errors, fit.sum_of_squares, age.size - free, level, age, length, fit.health)


def growth_from_modes(first: float, second: float, third: float, first_age: float = 1.0) -> VonBertalanffy:
    """The curve through the mean lengths of three age groups a year apart (Macdonald and Pitcher 1979).

    ``first_age`` [years] sets t0 alone. L∞ divides by the difference of two increments, so rounding moves it far.
    """
    early, late = second - first, third - second
    if not (first > 0 and 0 < late < early):
        raise MethodError(f"The modes {first:g}, {second:g} and {third:g} must rise, by a smaller step each time.")
    linf, k = first + early**2 / (early - late), math.log(early / late)
    return VonBertalanffy(linf, k, first_age + math.log1p(-first / linf) / k)
