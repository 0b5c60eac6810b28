"""The sample sizes that the misfit of compositions implies. Proportions have years as rows and classes as columns."""

import numpy as np

from caleta._arrays import Array, ArrayLike, floats

__all__ = ["francis_weight", "mcallister_ianelli"]


def mcallister_ianelli(observed: ArrayLike, predicted: ArrayLike) -> Array:
    """Each year's effective sample size, sum p̂ (1 - p̂) / sum (p - p̂)² (McAllister and Ianelli 1997).

    Summarise the years by their harmonic mean: a year that happens to fit well has a very large value.
    """
    expected = floats(predicted)
    with np.errstate(divide="ignore"):
        return floats((expected * (1 - expected)).sum(axis=-1) / ((floats(observed) - expected) ** 2).sum(axis=-1))


def francis_weight(
    observed: ArrayLike, predicted: ArrayLike, classes: ArrayLike, sample_size: ArrayLike
) -> float | None:
    """The factor on the sample sizes that gives the residuals of the yearly mean unit variance.

    Method TA1.8 of Francis (2011), which allows for correlation between classes. None with fewer than two years.

    Parameters
    ----------
    classes : array_like
        The length or age of each class.
    sample_size : array_like
        The sizes used in the fit: one, or one a year.
    """
    expected, sizes = floats(predicted), floats(classes)
    if len(expected) < 2:
        return None
    mean = expected @ sizes
    error = np.sqrt((expected @ sizes**2 - mean**2) / floats(sample_size))
    variance = np.var((floats(observed) @ sizes - mean) / error, ddof=1)
    return float(1 / variance) if variance > 0 else None
