"""An estimate with its standard error and confidence limits."""

import math
from dataclasses import dataclass

from caleta.errors import MethodError

__all__ = ["Estimate", "critical_value"]


@dataclass(frozen=True)
class Estimate:
    """The error and limits are NaN where the data do not determine them."""

    value: float
    standard_error: float
    lower: float
    upper: float


def critical_value(level: float, degrees_of_freedom: float = math.inf) -> float:
    """Standard errors in half of a two-sided interval: Student's t, or the normal by default."""
    from scipy.special import ndtri, stdtrit

    upper = _upper_share(level)
    return float(ndtri(upper) if math.isinf(degrees_of_freedom) else stdtrit(degrees_of_freedom, upper))


def _upper_share(level: float) -> float:
    if not 0 < level < 1:
        raise MethodError(f"A confidence level must lie between 0 and 1, not {level:g}.")
    return (1 + level) / 2
