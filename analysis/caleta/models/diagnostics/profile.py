"""The likelihood profile of one parameter, by component."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import ArrayLike, floats
from caleta._replicates import replicate
from caleta.errors import MethodError
from caleta.fitting.estimate import critical_value

__all__ = ["Profile", "likelihood_profile"]


@dataclass(frozen=True)
class Profile:
    """The negative log-likelihood of each component (columns) at each value of the parameter (rows, rising)."""

    components: pd.DataFrame

    @property
    def total(self) -> pd.Series:
        return self.components.sum(axis=1, skipna=False)

    @property
    def best(self) -> float:
        """The value tried that has the lowest total."""
        return float(self.total.idxmin())

    @property
    def changes(self) -> pd.DataFrame:
        """Each component less its own minimum, which shows the value that each source of data prefers."""
        return self.components - self.components.min()

    def interval(self, level: float = 0.95) -> tuple[float | None, float | None]:
        """Likelihood-ratio limits around the best value; None on a side where the values tried do not reach one.

        The root of the rise is interpolated, which is exact for a quadratic whose minimum was tried.
        """
        total = self.total.dropna()
        root, limit = np.sqrt(2 * (total - total.min())), critical_value(level)
        return _crossing(root.loc[: self.best].iloc[::-1], limit), _crossing(root.loc[self.best :], limit)


def likelihood_profile(fit_at: Callable[[float], Mapping[str, float]], values: ArrayLike) -> Profile:
    """Refit with one parameter held at each value.

    Parameters
    ----------
    fit_at
        Fits the other parameters, and returns the negative log-likelihood of each component; NaN where it fails.
    """
    grid = np.unique(floats(values)).tolist()
    profile = Profile(pd.DataFrame([dict(row) for row in replicate(fit_at, grid)], index=grid, dtype=float))
    if profile.total.isna().all():
        raise MethodError("The model could not be fitted at any value of the profile.")
    return profile


def _crossing(outwards: pd.Series, limit: float) -> float | None:
    beyond = np.flatnonzero(outwards >= limit)
    if not beyond.size:
        return None
    pair = outwards.iloc[beyond[0] - 1 : beyond[0] + 1]
    return float(np.interp(limit, pair, pair.index))
