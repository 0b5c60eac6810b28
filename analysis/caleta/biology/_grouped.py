"""Fit a distribution to counts by length class."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._checks import confounding
from caleta.fitting._counts import deviance_residuals, pearson
from caleta.fitting._records import columns, require_not_negative
from caleta.fitting._uncertainty import delta_method, log_sd, with_limits
from caleta.fitting.estimate import Estimate
from caleta.fitting.health import Health, Problem
from caleta.fitting.least_squares import covariance, fit_least_squares, jacobian

Criterion: TypeAlias = Literal["likelihood", "chi_square"]
Family: TypeAlias = Literal["normal", "lognormal"]
# Keeps the criterion finite when a trial point leaves some counted class out of reach.
_LEAST_SHARE = 1e-30


@dataclass(frozen=True)
class GroupedFit:
    point: Array
    covariance: Array
    statistic: float
    degrees_of_freedom: int
    p_value: float
    health: Health

    def estimates(self, function: Callable[[Array], Array], level: float) -> tuple[Estimate, ...]:
        """Quantities derived from the parameters, with delta-method limits."""
        errors = delta_method(function, self.point, self.covariance)
        return tuple(with_limits(*pair, level) for pair in zip(function(self.point), errors, strict=True))


def histogram(lower: ArrayLike, upper: ArrayLike, counts: ArrayLike, sample_size: float | None) -> tuple[Array, Array]:
    """Finite edges, and counts scaled to the sample size. An open end class is given its neighbour's width."""
    (counts,) = columns(counts=counts)
    require_not_negative(counts=counts)
    lower, upper = floats(lower), floats(upper)
    if not (lower.shape == upper.shape == counts.shape and counts.size > 2 and counts.sum() > 0):
        raise MethodError("A length frequency needs 3 or more classes, each with two bounds, and some animals.")
    edges = np.append(lower, upper[-1])
    for end, inner, next_inner in ((0, 1, 2), (-1, -2, -3)):
        if not np.isfinite(edges[end]):
            edges[end] = 2 * edges[inner] - edges[next_inner]
    if not (np.allclose(lower[1:], upper[:-1]) and (np.diff(edges) > 0).all()):
        raise MethodError("Length classes must rise with no gap; give an empty class a count of 0.")
    if sample_size is not None and not sample_size > 0:
        raise MethodError(f"The sample size must be positive, not {sample_size:g}.")
    return edges, counts if sample_size is None else counts * sample_size / counts.sum()


def class_shares(edges: Array, means: Array, sds: Array, family: Family = "normal") -> Array:
    """Chance of each class (columns) for each group (rows). Means and SDs are on the length scale."""
    from scipy.special import ndtr

    if family == "lognormal":
        sds = log_sd(sds / means)
        with np.errstate(divide="ignore"):
            edges, means = np.log(edges.clip(0)), np.log(means) - sds**2 / 2
    scores = (edges - means[:, None]) / sds[:, None]
    # Each side is taken from its own tail, where the differences keep their digits.
    return np.where(scores[:, :-1] > 0, -np.diff(ndtr(-scores)), np.diff(ndtr(scores)))


def fit_grouped(
    counts: Array,
    shares: Callable[[Array], Array],
    bounds: Mapping[str, tuple[float, float]],
    starts: Sequence[ArrayLike],
    criterion: Criterion = "likelihood",
) -> GroupedFit:
    """Minimise 2 Σ O ln(O/E) or Σ (O - E)²/E, each as a sum of squared residuals. ``shares`` need not sum to 1."""
    from scipy.special import chdtrc

    freedom = counts.size - 1 - len(bounds)
    if freedom < 1:
        raise MethodError(f"{len(bounds)} parameters need at least {len(bounds) + 2} classes, not {counts.size}.")

    def expected(point: Array) -> Array:
        share = np.maximum(shares(point), _LEAST_SHARE)
        return counts.sum() * share / share.sum()

    fit = fit_least_squares(lambda point: deviance_residuals(counts, expected(point)), bounds, starts)
    if criterion == "chi_square":
        # From a poor start, nearly empty classes would rule the chi-square.
        fit = fit_least_squares(lambda point: pearson(counts, expected(point)), bounds, [fit.point])
    point = fit.point
    # The derivatives of 2 sqrt(E) give the multinomial information; the second argument makes the dispersion 1.
    errors = covariance(jacobian(lambda point: 2 * np.sqrt(expected(point)), point), counts.size - point.size)
    p_value = float(chdtrc(freedom, fit.sum_of_squares))
    problems = [problem for problem in fit.health.problems if problem.kind in ("not_converged", "bound")]
    problems += confounding(list(bounds), errors) + ([Problem("misfit", ("lengths",))] if p_value < 0.001 else [])
    return GroupedFit(point, errors, fit.sum_of_squares, freedom, p_value, Health(tuple(problems)))
