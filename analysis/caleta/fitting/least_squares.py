"""Bounded least squares with its covariance and health."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._checks import bounds_hit, confounding
from caleta.fitting.health import Health, Problem

__all__ = ["LeastSquaresFit", "covariance", "fit_least_squares", "jacobian"]

# A change smaller than this, relative to the terms behind it, keeps fewer than five digits.
_ROUNDING = 1e-11


@dataclass(frozen=True)
class LeastSquaresFit:
    """``covariance`` follows the order of ``estimates``, and is NaN where the data do not determine them."""

    estimates: dict[str, float]
    sum_of_squares: float
    covariance: Array
    health: Health

    @property
    def point(self) -> Array:
        """The estimates, in order."""
        return floats(list(self.estimates.values()))

    @property
    def standard_errors(self) -> dict[str, float]:
        return dict(zip(self.estimates, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))


def jacobian(function: Callable[[Array], Array], point: ArrayLike, relative_step: float = 1e-6) -> Array:
    """Derivatives by central differences, one column for each coordinate of ``point``.

    Steps are relative, so units do not matter. Near zero such a step is lost in rounding, and it is then widened until
    the function feels it, up to the step of a coordinate of size 1.
    """
    point = floats(point)
    steps, axes = relative_step * np.where(point == 0, 1.0, np.abs(point)), np.eye(point.size)

    def change(shift: Array) -> Array:
        return floats(function(point + shift) - function(point - shift))

    changes = [change(shift) for shift in np.diag(steps)]
    if (steps < relative_step).any():
        # Residuals may be far smaller than the terms that they are the difference of, whose size the changes show.
        lost = _ROUNDING * max(_size(function(point)), _size(changes) / relative_step)
        for place, axis in enumerate(axes):
            while steps[place] < relative_step and _size(changes[place]) <= lost:
                wider = min(max(100 * steps[place], _ROUNDING * relative_step), relative_step)
                if not np.isfinite(felt := change(wider * axis)).all():
                    break
                steps[place], changes[place] = wider, felt
    return np.stack(changes, axis=-1) / (2 * steps)


def _size(values: ArrayLike) -> float:
    return float(np.abs(floats(values)).max(initial=0, where=np.isfinite(values)))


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
