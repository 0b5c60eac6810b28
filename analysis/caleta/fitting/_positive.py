"""Least squares over positive parameters, searched in logarithms, with any of them held."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError, suggest
from caleta.fitting._uncertainty import delta_method
from caleta.fitting.least_squares import LeastSquaresFit, fit_least_squares

Values: TypeAlias = Mapping[str, float]


@dataclass(frozen=True)
class PositiveFit:
    """``values`` holds every parameter, held or not; ``fit`` has the free ones, on their natural scale."""

    values: dict[str, float]
    fit: LeastSquaresFit

    def standard_error(self, quantity: Callable[[Values], ArrayLike]) -> Array:
        """By the delta method, for a number or an array computed from the parameters."""
        free = self.fit.estimates

        def at(point: Array) -> Array:
            return floats(quantity(self.values | dict(zip(free, point, strict=True))))

        return delta_method(at, self.fit.point, self.fit.covariance)


def fit_positive(
    residuals: Callable[[Values], Array],
    bounds: Mapping[str, tuple[float, float]],
    starts: Iterable[Values],
    held: Values,
) -> PositiveFit:
    for name in held.keys() - bounds.keys():
        raise MethodError(f"The model has no parameter '{name}' to hold.{suggest(name, bounds)}")
    free = [name for name in bounds if name not in held]
    if not free:
        raise MethodError("Every parameter is held, so there is nothing to fit.")
    lower, upper = floats([bounds[name] for name in free]).T
    # The logarithms start from 1 at the lower bound: the search then does not depend on any unit.
    unit = lower / np.e

    def values_at(logs: ArrayLike) -> dict[str, float]:
        return {**held, **dict(zip(free, (unit * np.exp(logs)).tolist(), strict=True))}

    in_logs = fit_least_squares(
        lambda logs: residuals(values_at(logs)),
        {name: (1.0, top) for name, top in zip(free, np.log(upper / unit), strict=True)},
        [np.log(np.maximum([start[name] for name in free], lower) / unit) for start in starts],
    )
    values = values_at(in_logs.point)
    estimates = {name: values[name] for name in free}
    scale = list(estimates.values())
    return PositiveFit(
        values, replace(in_logs, estimates=estimates, covariance=in_logs.covariance * np.outer(scale, scale))
    )
