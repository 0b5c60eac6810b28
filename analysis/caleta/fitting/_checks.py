"""Checks that find the problems of a fit."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from caleta._arrays import Array
from caleta.fitting.health import Problem


def bounds_hit(
    estimates: Mapping[str, float], bounds: Mapping[str, tuple[float, float]], tolerance: float = 1e-5
) -> list[Problem]:
    """A problem that names the estimates lying on a bound, to within ``tolerance`` (relative beyond 1)."""
    names = tuple(
        name
        for name, limits in bounds.items()
        if np.isclose(estimates[name], limits, rtol=tolerance, atol=tolerance).any()
    )
    return [Problem("bound", names)] if names else []


def confounding(names: Sequence[str], covariance: Array, limit: float = 0.99) -> list[Problem]:
    """Problems for a covariance that does not exist, or for each pair of estimates correlated beyond ``limit``."""
    if not (np.isfinite(covariance).all() and (np.diag(covariance) >= 0).all()):
        return [Problem("singular")]
    errors = np.sqrt(np.diag(covariance))
    return [
        Problem("correlation", (names[first], names[second]))
        for first, second in combinations(range(len(names)), 2)
        if abs(covariance[first, second]) > limit * errors[first] * errors[second]
    ]
