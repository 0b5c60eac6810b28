"""How the last year's estimates change as later data arrive."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import pandas as pd

from caleta._replicates import replicate
from caleta.errors import MethodError

__all__ = ["Retrospective", "retrospective"]


@dataclass(frozen=True)
class Retrospective:
    """Estimates by year (rows) and quantity (columns): of the full fit, and of each peel by its last year."""

    full: pd.DataFrame
    peels: Mapping[int, pd.DataFrame]

    @property
    def relative_errors(self) -> pd.DataFrame:
        """Peeled over full estimate, less 1, in the last year of each peel."""
        errors = {year: peel.loc[year] / self.full.loc[year] - 1 for year, peel in self.peels.items()}
        return pd.DataFrame(errors).T

    @property
    def mohn_rho(self) -> pd.Series:
        """The mean of the relative errors (Hurtado-Ferro et al. 2015), not the sum of Mohn (1999)."""
        return self.relative_errors.mean(skipna=False)


def retrospective(estimate: Callable[[int], pd.DataFrame], last_year: int, peels: int) -> Retrospective:
    """Refit with the last 1, 2, ... ``peels`` years left out.

    Parameters
    ----------
    estimate
        Fits the data up to the given year, and returns estimates with years as rows and quantities as columns.
    """
    if peels < 1:
        raise MethodError(f"A retrospective analysis needs at least one peel, not {peels}.")
    years = range(last_year, last_year - peels - 1, -1)
    full, *peeled = replicate(estimate, years)
    return Retrospective(full, dict(zip(years[1:], peeled, strict=True)))
