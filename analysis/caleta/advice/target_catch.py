"""The catch that a short season takes from a standing stock at a target fishing mortality."""

import numpy as np

from caleta._arrays import ArrayLike, floats
from caleta.errors import MethodError


def catch_at_target(abundance: ArrayLike, selectivity: ArrayLike, target_f: float) -> float:
    """The sum of N (1 - exp(-r F)) over classes: a year's fishing in one pulse, with no natural deaths (Ricker 1975).

    Parameters
    ----------
    abundance : array_like
        Animals that may be taken in each class. [individuals]
    selectivity : array_like
        Share of the target that each class bears.
    target_f : float
        Fishing mortality of fully selected animals. [1/year]
    """
    if not target_f >= 0:
        raise MethodError(f"The target fishing mortality must not be negative, and is {target_f:g}.")
    return float(np.sum(floats(abundance) * -np.expm1(-floats(selectivity) * target_f)))
