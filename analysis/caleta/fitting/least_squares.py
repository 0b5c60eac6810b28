"""Bounded least squares with its covariance and health."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting.health import Health, Problem, bounds_hit, confounding


@dataclass(frozen=True)
class LeastSquaresFit:
    """``covariance`` follows the order of ``estimates``, and is NaN where the data do not determine them."""

    estimates: dict[str, float]
    sum_of_squares: float
    covariance: Array
    health: Health

    @property
    def standard_errors(self) -> dict[str, float]:
        return dict(zip(self.estimates, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))


def jacobian(function: Callable[[Array], Array], point: ArrayLike, relative_step: float = 1e-6) -> Array:
    """Derivatives by central differences, one column for each coordinate of ``point``."""
    point = floats(point)
    steps = relative_step * np.where(point == 0, 1.0, np.abs(point))
    columns = [(function(point + shift) - function(point - shift)) / (2 * shift.sum()) for shift in np.diag(steps)]
    return np.stack(columns, axis=-1)


def covariance(derivatives: Array, sum_of_squares: float) -> Array:
    """SSQ / (observations - parameters) times the inverse of J'J; NaN where that does not exist."""
    observations, parameters = derivatives.shape
    scale = np.linalg.norm(derivatives, axis=0)
    if observations > parameters and np.all(np.isfinite(scale) & (scale > 0)):
        # Scaled columns and the SVD keep the digits that forming J'J would lose.
        _, singular, directions = np.linalg.svd(derivatives / scale, full_matrices=False)
        if singular[-1] > 1e-12 * singular[0]:
            root = directions.T / singular / scale[:, None]
            return sum_of_squares / (observations - parameters) * root @ root.T
    return np.full((parameters, parameters), np.nan)


def fit_least_squares(
    residuals: Callable[[Array], Array], bounds: Mapping[str, tuple[float, float]], starts: Iterable[ArrayLike]
) -> LeastSquaresFit:
    """Minimise the sum of squared ``residuals`` from each start, and keep the best.

    ``bounds`` names the parameters, in the order in which ``residuals`` and ``starts`` hold them.
    """
    from scipy.optimize import least_squares

    lower, upper = floats(list(bounds.values())).T
    with np.errstate(all="ignore"):
        points = [np.clip(floats(start), lower, upper) for start in starts]
        runs = [
            least_squares(residuals, point, bounds=(lower, upper), x_scale="jac", ftol=1e-13, xtol=1e-13, gtol=1e-13)
            for point in points
            if np.isfinite(residuals(point)).all()
        ]
        if not runs:
            raise MethodError("The model gives no finite prediction at any starting point.")
        best = min(runs, key=lambda run: run.cost)
        errors = covariance(jacobian(residuals, best.x), 2 * best.cost)
    estimates = dict(zip(bounds, best.x.tolist(), strict=True))
    problems = [] if best.success else [Problem("not_converged")]
    problems += bounds_hit(estimates, bounds) + confounding(list(bounds), errors)
    return LeastSquaresFit(estimates, 2 * best.cost, errors, Health(tuple(problems)))
