"""The relation W = a L^b. Weights come out in the unit that ``a`` implies."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.fitting._records import columns, require_not_negative, require_positive
from caleta.fitting.power_curve import PowerFit, _fit_power_curve

__all__ = [
    "class_mean_weight",
    "fit_length_weight",
    "fit_log_length_weight",
    "group_mean_weight",
    "mean_weight_at_age",
    "weight_at_length",
]


def weight_at_length(length: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    return floats(a) * floats(length) ** floats(b)


def class_mean_weight(lower: ArrayLike, upper: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    """Mean weight of animals spread evenly between two lengths (Beyer 1987)."""
    lower, upper, power = floats(lower), floats(upper), floats(b) + 1
    return floats(a) * (upper**power - lower**power) / (power * (upper - lower))


def group_mean_weight(mean_length: ArrayLike, sd: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    """Mean weight of an age group, a L^b (1 + b (b - 1) CV² / 2), from the mean and SD of its lengths.

    A second-order expansion (Beyer 1991); exact for normal lengths where b is 2 or 3.
    """
    b, cv = floats(b), floats(sd) / floats(mean_length)
    return weight_at_length(mean_length, a, b) * (1 + b * (b - 1) * cv**2 / 2)


def mean_weight_at_age(mean_length: ArrayLike, sd: ArrayLike, numbers: ArrayLike, a: ArrayLike, b: ArrayLike) -> Array:
    """``group_mean_weight`` of each stratum (rows) and age (columns), averaged over strata by catch in ``numbers``.

    A stratum with no catch of an age is ignored there, whatever its length; an age with no catch gets NaN.
    """
    numbers = np.atleast_2d(floats(numbers))
    require_not_negative(numbers=numbers)
    with np.errstate(invalid="ignore", divide="ignore"):
        biomass = np.where(numbers > 0, numbers * group_mean_weight(mean_length, sd, a, b), 0)
        return biomass.sum(axis=0) / numbers.sum(axis=0)


def fit_length_weight(length: ArrayLike, weight: ArrayLike, *, level: float = 0.95) -> PowerFit:
    """Nonlinear least squares with additive normal error, one record an animal.

    The errors assume a constant variance. Where the scatter grows with size they are too small, and
    ``fit_log_length_weight`` is the better model.
    """
    length, weight, ones = columns(length=length, weight=weight, ones=None)
    require_positive(length=length, weight=weight)
    return _fit_power_curve(length, weight, ones, "additive", level)


def fit_log_length_weight(
    length: ArrayLike, weight: ArrayLike, weights: ArrayLike | None = None, *, level: float = 0.95
) -> PowerFit:
    """Regress ln W on ln L, with no bias correction.

    ``weights`` multiply the squared residuals: for class means, the number of animals in each class.
    """
    length, weight, weights = columns(length=length, weight=weight, weights=weights)
    require_positive(length=length, weight=weight)
    require_not_negative(weights=weights)
    return _fit_power_curve(length, weight, weights, "lognormal", level)
