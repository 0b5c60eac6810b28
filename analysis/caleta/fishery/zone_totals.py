"""Catch at age and catch rates of a stock that is fished in several zones or by several fleets."""

from collections.abc import Sequence

import pandas as pd

from caleta._arrays import ArrayLike, floats
from caleta.errors import MethodError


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


def pooled_cpue(catch: ArrayLike, effort: ArrayLike, groups: Sequence[pd.Series]) -> pd.DataFrame:
    """Total catch, total effort and their ratio (``cpue``) in each group: the effort-weighted mean catch rate."""
    records = pd.DataFrame({"catch": floats(catch), "effort": floats(effort)}, index=groups[0].index)
    totals = records.dropna().groupby(list(groups)).sum()
    return totals.assign(cpue=totals["catch"] / totals["effort"].where(totals["effort"] > 0))
