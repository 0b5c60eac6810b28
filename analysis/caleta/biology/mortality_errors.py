"""The error that uncertain life-history parameters pass on to an empirical estimate of M."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._uncertainty import percentile_limits
from caleta.fitting.estimate import Estimate

__all__ = ["SimulatedMortality", "simulate_natural_mortality"]


@dataclass(frozen=True)
class SimulatedMortality:
    """M at the given parameters, with the SD and percentile limits of the usable ``draws``. [1/year]"""

    mortality: Estimate
    draws: Array
    rejected_share: float


def simulate_natural_mortality(
    estimator: Callable[..., float],
    parameters: Mapping[str, tuple[float, float]],
    correlation: ArrayLike | None = None,
    *,
    draws: int = 2000,
    seed: int = 0,
    level: float = 0.95,
) -> SimulatedMortality:
    """Pass normal draws of life-history parameters through an estimator of M.

    The error leaves out that of the empirical relation itself, which is usually the larger.

    Parameters
    ----------
    estimator : callable
        Takes the parameters by name, as those of ``natural_mortality`` do. A draw for which it fails, or gives no
        positive rate, is rejected.
    parameters : mapping
        The value and standard error of each parameter.
    correlation : array_like, optional
        Their correlation matrix, in that order. Without it they are independent, which L∞ and K never are.
    """
    values, errors = floats(list(parameters.values())).reshape(-1, 2).T
    correlation = np.eye(values.size) if correlation is None else floats(correlation)
    if not (values.size and (errors >= 0).all() and draws > 1):
        raise MethodError("The simulation needs parameters with standard errors of zero or more, and 2 or more draws.")
    try:
        scores = np.random.default_rng(seed).multivariate_normal(0 * values, correlation, draws, check_valid="raise")
    except ValueError:
        raise MethodError(f"The correlations must form a valid {values.size} by {values.size} matrix.") from None

    def rate(point: Array) -> float:
        try:
            found = estimator(**dict(zip(parameters, point.tolist(), strict=True)))
        except (ValueError, ArithmeticError):
            return math.nan
        # A negative parameter under a fractional power gives a complex number.
        return found if not isinstance(found, complex) and 0 < found < math.inf else math.nan

    centre, rates = rate(values), floats([rate(point) for point in values + scores * errors])
    usable = rates[~np.isnan(rates)]
    if math.isnan(centre) or usable.size <= draws / 2:
        raise MethodError("The estimator gives no positive M at these parameters, or at half or more of their draws.")
    lower, upper = percentile_limits(usable, level).tolist()
    return SimulatedMortality(
        Estimate(centre, float(usable.std(ddof=1)), lower, upper), usable, 1 - usable.size / draws
    )
