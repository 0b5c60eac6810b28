"""How well a model predicts an index that it has not seen."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._replicates import replicate

__all__ = ["Hindcast", "hindcast"]


@dataclass(frozen=True)
class Hindcast:
    """For each year predicted (rows): the ``observed`` value, the ``predicted`` one, and the ``naive`` one."""

    table: pd.DataFrame

    @property
    def mase(self) -> float | None:
        """Mean absolute error of the logarithms over that of the naive forecast (Kell et al. 2021).

        Below 1 the model beats repeating the last observation. None where there is nothing to compare.
        """
        logarithms = np.log(self.table)
        model, naive = (
            (logarithms[name] - logarithms["observed"]).abs().mean(skipna=False) for name in ("predicted", "naive")
        )
        return float(model / naive) if naive > 0 and np.isfinite(model) else None


def hindcast(predict: Callable[[int], float], observed: pd.Series, years: Iterable[int]) -> Hindcast:
    """Predict an index one step ahead.

    Parameters
    ----------
    predict
        Returns the index in the given year, from a fit that has seen no observation of that year or later.
    observed
        The positive index by year, with or without gaps.
    years
        The years to predict. Those with no observation, or with none before, are skipped.
    """
    index = observed.dropna().sort_index()
    table = pd.DataFrame({"observed": index, "naive": index.shift()}).dropna()
    table = table[table.index.isin(list(years))]
    return Hindcast(table.assign(predicted=replicate(predict, table.index.tolist())).astype(float))
