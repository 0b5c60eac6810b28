"""Mean lengths of groups, and tests of their differences."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from caleta.errors import MethodError
from caleta.fitting._records import column, require
from caleta.fitting._uncertainty import with_limits
from caleta.fitting.estimate import Estimate

__all__ = ["LengthDifference", "MeanLength", "compare_mean_lengths", "mean_lengths"]


@dataclass(frozen=True)
class MeanLength:
    mean: Estimate
    sd: float
    measured: float


@dataclass(frozen=True)
class LengthDifference:
    """The mean of ``first`` less that of ``second``. ``adjusted_p_value`` allows for all the pairs (Holm 1979)."""

    first: Hashable
    second: Hashable
    difference: Estimate
    t: float
    degrees_of_freedom: float
    p_value: float
    adjusted_p_value: float


def mean_lengths(
    animals: pd.DataFrame, by: str, measured: Mapping[Hashable, float] | None = None, level: float = 0.95
) -> dict[Hashable, MeanLength]:
    """The mean ``length`` of each group, with t limits that treat animals as independent.

    A ``count`` column is honoured. Where it was raised to the catch, ``measured`` must give the animals behind each
    group (or their effective number), or the limits shrink to nothing.
    """
    require(animals, [by])
    length = column(animals, "length")
    count = column(animals, "count") if "count" in animals else np.ones_like(length)
    means = {}
    for group, rows in animals.groupby(by, observed=True).indices.items():
        size = float(count[rows].sum() if measured is None else measured.get(group, 0))
        if not (size > 1 and count[rows].sum() > 0):
            raise MethodError(f"The group '{group}' needs 2 or more measured animals.")
        mean = np.average(length[rows], weights=count[rows])
        variance = np.average((length[rows] - mean) ** 2, weights=count[rows]) * size / (size - 1)
        means[group] = MeanLength(with_limits(mean, (variance / size) ** 0.5, level, size - 1), variance**0.5, size)
    return means


def compare_mean_lengths(
    means: Mapping[Hashable, MeanLength], *, equal_variances: bool = False, level: float = 0.95
) -> tuple[LengthDifference, ...]:
    """Two-sided t tests of every pair of groups: Welch's, or Student's with ``equal_variances``."""
    from scipy.special import stdtr
    from statsmodels.stats.multitest import multipletests

    if len(means) < 2:
        raise MethodError("A comparison needs 2 or more groups.")
    tests = []
    for first, second in combinations(means, 2):
        if means[first].sd == means[second].sd == 0:
            raise MethodError(f"Lengths vary in neither '{first}' nor '{second}', so they cannot be compared.")
        error, freedom = _error_of_difference(means[first], means[second], equal_variances)
        difference = with_limits(means[first].mean.value - means[second].mean.value, error, level, freedom)
        t = difference.value / error
        tests.append((first, second, difference, t, freedom, float(2 * stdtr(freedom, -abs(t)))))
    adjusted = multipletests([test[-1] for test in tests], method="holm")[1]
    return tuple(LengthDifference(*test, float(p_value)) for test, p_value in zip(tests, adjusted, strict=True))


def _error_of_difference(first: MeanLength, second: MeanLength, equal_variances: bool) -> tuple[float, float]:
    """The standard error and its degrees of freedom."""
    sizes, variances = np.array([first.measured, second.measured]), np.array([first.sd, second.sd]) ** 2
    if equal_variances:
        return float(np.average(variances, weights=sizes - 1) * np.sum(1 / sizes)) ** 0.5, float(sizes.sum() - 2)
    parts = variances / sizes
    return float(parts.sum()) ** 0.5, float(parts.sum() ** 2 / np.sum(parts**2 / (sizes - 1)))
