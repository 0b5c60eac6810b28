"""How many animals to measure, how precise a class proportion is, and what several samples say together."""

from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError

__all__ = ["PooledSample", "pool_samples", "proportion_cv", "required_sample_size"]


@dataclass(frozen=True)
class PooledSample:
    """The size, mean and standard deviation (divisor n - 1) of several samples taken as one."""

    size: float
    mean: float
    standard_deviation: float


def required_sample_size(proportion: ArrayLike, cv: ArrayLike) -> Array:
    """Animals to measure so that a class proportion has a given CV: (1 - p) / (p CV²) (Cochran 1977).

    Sampling is simple and random, from a large catch. The result is not rounded. Arguments broadcast.
    """
    proportion, cv = floats(proportion), floats(cv)
    if not (np.all((proportion > 0) & (proportion <= 1)) and np.all(cv > 0)):
        raise MethodError("A sample size needs a proportion above 0 and up to 1, and a positive CV.")
    return (1 - proportion) / (proportion * cv**2)


def proportion_cv(proportion: ArrayLike, sample_size: ArrayLike) -> Array:
    """The binomial CV of a class proportion, sqrt((1 - p) / (p n)); NaN for an empty class or sample.

    It takes animals as independent, so it is too small where they were measured in clusters such as boats.
    """
    proportion, sample_size = floats(proportion), floats(sample_size)
    if np.any((proportion < 0) | (proportion > 1)) or np.any(sample_size < 0):
        raise MethodError("A CV needs proportions between 0 and 1, and a sample size that is not negative.")
    expected = proportion * sample_size
    return np.sqrt((1 - proportion) / np.where(expected > 0, expected, np.nan))


def pool_samples(sizes: ArrayLike, means: ArrayLike, standard_deviations: ArrayLike) -> PooledSample:
    """Combine samples from their summaries, with the spread both within and between them."""
    sizes, means = floats(sizes), floats(means)
    total = sizes.sum()
    if np.any(sizes < 1) or total < 2:
        raise MethodError("Pooling needs at least 1 animal in each sample, and 2 in all.")
    mean = np.average(means, weights=sizes)
    within = np.where(sizes > 1, (sizes - 1) * floats(standard_deviations) ** 2, 0)
    squares = np.sum(within + sizes * (means - mean) ** 2)
    return PooledSample(float(total), float(mean), float(np.sqrt(squares / (total - 1))))
