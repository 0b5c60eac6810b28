"""Residuals of counts, whose squares sum to the chi-square or to the deviance."""

import numpy as np

from caleta._arrays import Array


def pearson(observed: Array, expected: Array) -> Array:
    return (observed - expected) / np.sqrt(expected)


def deviance_residuals(observed: Array, expected: Array) -> Array:
    from scipy.special import kl_div

    excess = observed / expected - 1
    exact = np.sign(excess) * np.sqrt(2 * kl_div(observed, expected).clip(0))
    # Near a perfect fit the exact form is all rounding error, and its series takes over.
    return np.where(np.abs(excess) < 1e-3, pearson(observed, expected) * (1 - excess / 6 + 5 * excess**2 / 72), exact)
