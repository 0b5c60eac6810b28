"""Whether a fit depends on where it starts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import ArrayLike, floats
from caleta._replicates import generators, replicate
from caleta.errors import MethodError

__all__ = ["Jitter", "jitter"]


@dataclass(frozen=True)
class Jitter:
    """One row for each random start: its ``objective`` (NaN where it did not converge) and any other outputs."""

    runs: pd.DataFrame

    @property
    def failures(self) -> int:
        return int(self.runs["objective"].isna().sum())

    def optima(self, tolerance: float = 1e-3) -> pd.DataFrame:
        """The best run of each distinct optimum, best first, with the ``count`` of starts that ended there."""
        groups = _group_optima(self.runs["objective"], tolerance)
        best = self.runs.iloc[[group[0] for group in groups]].reset_index(drop=True)
        return best.assign(count=[len(group) for group in groups])


def jitter(fit_from: Callable[[np.random.Generator], Mapping[str, float]], starts: int, seed: int) -> Jitter:
    """Refit from random starts.

    Parameters
    ----------
    fit_from
        Draws a start with the generator, fits, and returns the ``objective`` with any other outputs.
    """
    if starts < 1:
        raise MethodError(f"A jitter analysis needs at least one start, not {starts}.")
    return Jitter(pd.DataFrame([dict(row) for row in replicate(fit_from, generators(seed, starts))]))


def _group_optima(objectives: ArrayLike, tolerance: float = 1e-3) -> list[list[int]]:
    """The positions of the fits that share each optimum, best first. Fits with no finite objective are left out."""
    values = floats(objectives)
    groups: list[list[int]] = []
    for position in np.argsort(values, kind="stable").tolist():
        if not np.isfinite(values[position]):
            continue
        if groups and values[position] - values[groups[-1][0]] <= tolerance:
            groups[-1].append(position)
        else:
            groups.append([position])
    return groups
