"""Residuals of indices and compositions, and tests of them."""

from dataclasses import dataclass
from math import comb
from statistics import NormalDist

import numpy as np

from caleta._arrays import Array, ArrayLike, floats

__all__ = ["RunsTest", "normal_quantiles", "pearson_residuals", "runs_test", "trend_cv"]


@dataclass(frozen=True)
class RunsTest:
    """The runs of one sign, the count that chance gives, and the probability of so few (None if untestable)."""

    runs: int
    expected: float
    p_value: float | None


def runs_test(residuals: ArrayLike) -> RunsTest:
    """The Wald-Wolfowitz test of residuals in time order, one-sided against too few runs (Carvalho et al. 2021).

    The probability is exact (Swed and Eisenhart 1943), since assessment series are too short for the normal
    approximation. Zeros and gaps are skipped. Residuals all of one sign cannot be tested.
    """
    values = floats(residuals)
    signs = values[np.isfinite(values) & (values != 0)] > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if not (above and below):
        return RunsTest(min(signs.size, 1), float(min(signs.size, 1)), None)
    runs = 1 + int((signs[1:] != signs[:-1]).sum())

    def orders(count: int) -> int:
        more, fewer = (count - 1) // 2, count // 2 - 1
        return comb(above - 1, more) * comb(below - 1, fewer) + comb(above - 1, fewer) * comb(below - 1, more)

    probability = sum(map(orders, range(2, runs + 1))) / comb(signs.size, above)
    return RunsTest(runs, 1 + 2 * above * below / signs.size, probability)


def pearson_residuals(observed: ArrayLike, predicted: ArrayLike, sample_size: ArrayLike) -> Array:
    """(p - p̂) / sqrt(p̂ (1 - p̂) / n) for proportions by year (rows) and class, with one n or one a year."""
    expected = floats(predicted)
    error = np.sqrt(expected * (1 - expected) / floats(sample_size).reshape(-1, 1))
    return np.divide(floats(observed) - expected, error, out=np.full(error.shape, np.nan), where=error > 0)


def normal_quantiles(residuals: ArrayLike) -> tuple[Array, Array]:
    """The points of a normal QQ plot: quantiles at Blom's positions, and the sorted residuals without gaps."""
    values = floats(residuals).ravel()
    ordered = np.sort(values[np.isfinite(values)])
    positions = (np.arange(1, ordered.size + 1) - 0.375) / (ordered.size + 0.25)
    return floats([NormalDist().inv_cdf(position) for position in positions]), ordered


def trend_cv(years: ArrayLike, index: ArrayLike) -> float | None:
    """The SD (divisor n - 1) of an index's logarithm about a straight line: a first guess at its CV.

    None with fewer than three values.
    """
    time, logarithm = floats(years), np.log(floats(index))
    if time.size < 3:
        return None
    line = np.polynomial.Polynomial.fit(time, logarithm, 1)
    return float(np.std(logarithm - line(time), ddof=1))
