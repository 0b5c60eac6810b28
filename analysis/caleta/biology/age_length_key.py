"""From lengths to ages with a key: counts of aged fish, with lengths as rows and ages as columns.

Lengths of the sample at which the key holds no fish cannot be aged. They are left out, and reported as ``unaged``.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, floats
from caleta.errors import MethodError
from caleta.fitting.health import Health, Problem

__all__ = ["AgedSample", "forward_key", "hoenig_heisey", "kimura_chikuni", "mean_length_at_age"]


@dataclass(frozen=True)
class AgedSample:
    """The sample's ``numbers`` by length (rows) and age (columns), and the count of fish left out."""

    numbers: pd.DataFrame
    unaged: float
    health: Health

    @property
    def proportions(self) -> pd.Series:
        return self.numbers.sum() / self.numbers.sum().sum()


def mean_length_at_age(numbers: pd.DataFrame, offset: float = 0.0) -> pd.Series:
    """The mean of the row labels plus ``offset`` (half a class where they are lower bounds); NaN for an empty age."""
    return numbers.mul(numbers.index + offset, axis=0).sum() / numbers.sum()


def forward_key(key: pd.DataFrame, sample: pd.Series) -> AgedSample:
    """Share each length among ages as the key does (Fridriksson 1934). Key and sample must be of one population."""
    counts, numbers = _matched(key, sample)
    return _result(key, sample, _share_rows(counts, numbers), converged=True)


def kimura_chikuni(key: pd.DataFrame, sample: pd.Series, tolerance: float = 1e-8, rounds: int = 5000) -> AgedSample:
    """Fit the sample as a mixture of the key's distributions of length at age (Kimura and Chikuni 1987).

    The key may come from another year with the same growth. Iteration starts from equal proportions.
    """
    return _iterate(key, sample, tolerance, rounds, pooled=False)


def hoenig_heisey(key: pd.DataFrame, sample: pd.Series, tolerance: float = 1e-8, rounds: int = 5000) -> AgedSample:
    """As ``kimura_chikuni``, but length at age is estimated from key and sample together (Hoenig and Heisey 1987).

    The size of the sample matters, so give fish measured and not a raised catch. Iteration starts from the forward key.
    """
    return _iterate(key, sample, tolerance, rounds, pooled=True)


def _iterate(key: pd.DataFrame, sample: pd.Series, tolerance: float, rounds: int, *, pooled: bool) -> AgedSample:
    counts, numbers = _matched(key, sample)
    length_at_age = _share_rows(counts.T, 1.0).T
    aged = _share_rows(counts if pooled else length_at_age, numbers)
    for _ in range(rounds):
        at_age = aged.sum(axis=0)
        if pooled:
            length_at_age = _share_rows((counts + aged).T, 1.0).T
        aged = _share_rows(length_at_age * at_age, numbers)
        if np.abs(aged.sum(axis=0) - at_age).max() < tolerance * at_age.sum():
            return _result(key, sample, aged, converged=True)
    return _result(key, sample, aged, converged=False)


def _matched(key: pd.DataFrame, sample: pd.Series) -> tuple[Array, Array]:
    counts, numbers = floats(key.fillna(0)), floats(sample.reindex(key.index).fillna(0))
    if np.any(counts < 0) or np.any(sample < 0):
        raise MethodError("An age-length key and its length sample cannot hold negative counts.")
    if not counts.sum(axis=1) @ numbers > 0:
        raise MethodError("The age-length key holds no fish at any length of the sample.")
    return counts, numbers[:, None]


def _share_rows(weights: Array, totals: Array | float) -> Array:
    return weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300) * totals


def _result(key: pd.DataFrame, sample: pd.Series, aged: Array, *, converged: bool) -> AgedSample:
    unaged = float(sample[~sample.index.isin(key.index[key.sum(axis=1) > 0])].sum())
    health = Health(() if converged else (Problem("not_converged"),))
    return AgedSample(pd.DataFrame(aged, index=key.index, columns=key.columns), unaged, health)
