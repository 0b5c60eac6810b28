"""Raise a sample, or a composition, to the landings."""

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["catch_at_age_by_zone", "raise_to_landings"]


def raise_to_landings(sample: ArrayLike, weight: ArrayLike, landings: float) -> Array:
    """Numbers by class that keep the sample's proportions and weigh ``landings``, in the unit of ``weight``."""
    sample_weight = np.sum(floats(sample) * floats(weight))
    if not sample_weight > 0:
        raise MethodError("A sample that weighs nothing cannot be raised to the landings.")
    return floats(sample) * landings / sample_weight


def catch_at_age_by_zone(percent: pd.DataFrame, total: pd.Series) -> pd.DataFrame:
    """Numbers caught by zone and year (rows) and age (columns), from the per cent at age and the total in numbers.

    Missing percentages are zero, and the rest are not rescaled to add up to 100.
    """
    total = total[(total > 0) | total.index.isin(percent.index)]
    for unmatched, lacking in (
        (percent.index.difference(total.index), "an age composition but no total catch"),
        (total.index.difference(percent.index), "a total catch but no age composition"),
    ):
        if len(unmatched):
            raise MethodError(f"{' in '.join(map(str, unmatched[0]))} has {lacking}.")
    return percent.fillna(0).mul(total, axis=0) / 100
