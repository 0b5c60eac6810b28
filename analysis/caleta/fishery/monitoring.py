"""Indicators of a monitored season: shares, changes, prices and catch rates, from totals by port or region."""

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["largest_share", "moving_average", "ratio_of_sums", "weighted_mean"]


def ratio_of_sums(numerator: pd.Series, denominator: pd.Series) -> float:
    """Sum over sum, in the rows that have both; NaN where the denominator adds to nothing.

    With landings and effort it is the catch rate, to which landings with no record of effort add nothing.
    """
    numerator, denominator = numerator.align(denominator, join="inner")
    known = numerator.notna() & denominator.notna()
    total = denominator[known].sum()
    return float(numerator[known].sum() / total) if total > 0 else np.nan


def weighted_mean(values: pd.Series, weights: pd.Series) -> float:
    """The mean of the values that are known, such as prices weighted by trips; NaN where none has weight."""
    return ratio_of_sums(values * weights, weights)


def largest_share(amounts: ArrayLike, count: int = 1) -> float:
    """The fraction of the total that the ``count`` largest amounts hold; NaN where the total is nothing."""
    amounts = np.sort(floats(amounts))[::-1]
    return float(amounts[:count].sum() / amounts.sum()) if amounts.sum() > 0 else np.nan


def moving_average(values: ArrayLike, width: int) -> Array:
    """The centred mean of ``width`` neighbouring classes, counting zero beyond both ends."""
    if width < 1 or width % 2 == 0:
        raise MethodError(f"A centred moving average needs an odd number of classes, not {width}.")
    return np.convolve(np.pad(floats(values), width // 2), np.ones(width) / width, mode="valid")
