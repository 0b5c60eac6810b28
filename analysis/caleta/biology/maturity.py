"""The logistic maturity ogive, P = 1 / (1 + exp(-(intercept + slope L))).

A report that writes 1 / (1 + exp(b0 + b1 L)) has ``intercept = -b0`` and ``slope = -b1``; L50 is the same either way.
"""

import math
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._records import columns, require_not_negative
from caleta.fitting._uncertainty import line_error, with_limits
from caleta.fitting.estimate import Estimate, critical_value
from caleta.fitting.health import Health, Problem

__all__ = ["MaturityFit", "fit_maturity", "length_at_maturity", "maturity_ogive"]


def maturity_ogive(length: ArrayLike, intercept: ArrayLike, slope: ArrayLike) -> Array:
    """Share mature at each length."""
    from scipy.special import expit

    return expit(floats(intercept) + floats(slope) * floats(length))


def length_at_maturity(intercept: float, slope: float, share: float = 0.5) -> float:
    """Length at which a ``share`` is mature; by default L50 = -intercept / slope."""
    if slope == 0 or not 0 < share < 1:
        raise MethodError(f"An ogive of slope {slope:g} never crosses a share of {share:g}.")
    return (math.log(share / (1 - share)) - intercept) / slope


@dataclass(frozen=True)
class MaturityFit:
    """A fitted ogive, and its records summed by distinct ``length``.

    ``l50`` and ``l95`` carry delta-method limits. ``l50_profile`` holds the profile-likelihood limits, infinite on a
    side that the data leave open. ``covariance`` is that of (intercept, slope), and ``deviance`` is that of one row
    an animal, however the records were grouped.
    """

    intercept: Estimate
    slope: Estimate
    l50: Estimate
    l95: Estimate
    l50_profile: tuple[float, float]
    covariance: Array
    deviance: float
    level: float
    length: Array
    mature: Array
    examined: Array
    health: Health

    def predict(self, length: ArrayLike) -> Array:
        return maturity_ogive(length, self.intercept.value, self.slope.value)

    def limits(self, length: ArrayLike) -> tuple[Array, Array]:
        """Confidence limits of the share mature, symmetric on the logit scale."""
        margin = critical_value(self.level) * line_error(floats(length), self.covariance)
        lower, upper = (maturity_ogive(length, self.intercept.value + by, self.slope.value) for by in (-margin, margin))
        return lower, upper


def fit_maturity(
    length: ArrayLike, mature: ArrayLike, examined: ArrayLike | None = None, *, level: float = 0.95
) -> MaturityFit:
    """Fit the ogive by binomial maximum likelihood.

    Parameters
    ----------
    length : array_like
        Length (or age) of each animal or class.
    mature : array_like
        0 or 1 for each animal; or, with ``examined``, the number mature in each class.
    examined : array_like, optional
        Animals examined in each class.
    level : float
        Confidence level of all limits.
    """
    length, mature, examined = _by_length(length, mature, examined)
    centre = np.average(length, weights=examined)
    solution, errors, deviance = _logistic(np.column_stack([np.ones_like(length), length - centre]), mature, examined)
    uncentre = np.array([[1, -centre], [0, 1]])
    solution, errors = uncentre @ solution, uncentre @ errors @ uncentre.T
    intercept, slope = (with_limits(solution[i], np.sqrt(errors[i, i]), level) for i in range(2))

    def crossing(share: float) -> Estimate:
        found = length_at_maturity(intercept.value, slope.value, share)
        return with_limits(found, float(line_error(floats(found), errors)) / abs(slope.value), level)

    l50 = crossing(0.5)
    profile = _profile_limits(length, mature, examined, l50, deviance + critical_value(level) ** 2)
    determined = slope.lower > 0 and length[0] <= l50.value <= length[-1]
    health = Health(() if determined else (Problem("poorly_determined", ("l50",)),))
    return MaturityFit(
        intercept, slope, l50, crossing(0.95), profile, errors, deviance, level, length, mature, examined, health
    )


def _by_length(length: ArrayLike, mature: ArrayLike, examined: ArrayLike | None) -> tuple[Array, Array, Array]:
    length, mature, examined = columns(length=length, mature=mature, examined=examined)
    require_not_negative(mature=mature, examined=examined)
    if (excess := mature > examined).any():
        raise MethodError(f"Record {excess.argmax() + 1} has more animals mature than examined.")
    ripe, unripe = length[mature > 0], length[mature < examined]
    if not (ripe.size and unripe.size):
        raise MethodError("An ogive needs both mature and immature animals.")
    if ripe.min() >= unripe.max() or unripe.min() >= ripe.max():
        raise MethodError("The lengths of mature and immature animals do not overlap, so the slope has no estimate.")
    seen = examined > 0
    distinct, index = np.unique(length[seen], return_inverse=True)
    return distinct, floats(np.bincount(index, mature[seen])), floats(np.bincount(index, examined[seen]))


def _logistic(design: Array, mature: Array, examined: Array) -> tuple[Array, Array, float]:
    """Coefficients, covariance and deviance by Newton's method, which is light enough to run along a profile."""
    from scipy.special import expit

    def deviance(point: Array) -> float:
        logit = design @ point
        return float(2 * (examined @ np.logaddexp(0, logit) - mature @ logit))

    point = np.zeros(design.shape[1])
    for _ in range(200):
        share = expit(design @ point)
        errors = np.linalg.inv(design.T * (examined * share * (1 - share)) @ design)
        score = design.T @ (mature - examined * share)
        step, current = errors @ score, deviance(point)
        if score @ step < 1e-14 * examined.sum():
            return point + step, errors, current
        while deviance(point + step) > current * (1 + 1e-12):
            step = step / 2
        point = point + step
    raise MethodError("The ogive did not converge: mature and immature animals barely overlap in length.")


def _profile_limits(length: Array, mature: Array, examined: Array, l50: Estimate, cut: float) -> tuple[float, float]:
    """Where the deviance, with the slope refitted, rises to ``cut`` on each side of L50."""
    from scipy.optimize import brentq

    def excess(candidate: float) -> float:
        return _logistic((length - candidate)[:, None], mature, examined)[2] - cut

    def limit(side: int) -> float:
        for doubling in range(20):
            far = l50.value + side * l50.standard_error * 2.0**doubling
            if excess(far) > 0:
                return float(brentq(excess, l50.value, far))
        return side * math.inf

    return limit(-1), limit(1)
