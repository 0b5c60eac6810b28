"""Selectivity curves, between 0 and 1."""

from caleta._arrays import Array, ArrayLike, floats

__all__ = ["logistic", "power_logistic"]


def logistic(size: ArrayLike, l50: float, slope: float) -> Array:
    """1 / (1 + exp(-slope (size - l50)))."""
    return power_logistic(size, slope * l50, slope, 1.0)


def power_logistic(size: ArrayLike, a: float, b: float, c: float) -> Array:
    """1 / (1 + exp(a - b size^c)), the three-parameter curve of Chilean catch-at-length models."""
    from scipy.special import expit

    return expit(b * floats(size) ** c - a)
