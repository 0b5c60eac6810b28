"""A bounded minimum: quasi-Newton steps to come close, then Newton's with the exact Hessian to finish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from caleta._arrays import Array

GRADIENT_TOLERANCE = 1e-6
_NEAR = 1e-6
_NEWTON_STEPS = 20
_ROUNDS = 4
# The Hessian is taken again if Newton's steps move any coordinate further than this.
_SAME_POINT = 1e-5
_Objective = Callable[[Array], tuple[float, Array]]


class Minimum(NamedTuple):
    """``inside`` marks the coordinates that no bound holds; ``gradient`` is the largest slope among them."""

    point: Array
    value: float
    gradient: float
    hessian: Array
    inside: np.ndarray


def minimise(
    objective: _Objective, hessian: Callable[[Array], Array], start: Array, lower: Array, upper: Array, step: Array
) -> Minimum:
    """``step`` is each coordinate's typical change, which evens out the curvature."""
    from scipy.optimize import Bounds, minimize

    def scaled(point: Array) -> tuple[float, Array]:
        value, gradient = objective(point * step)
        return (value, gradient * step) if np.isfinite(value + gradient.sum()) else (1e30, np.zeros(point.size))

    bounds = Bounds(lower / step, upper / step)
    for _ in range(_ROUNDS):
        settings = {"maxcor": 20, "ftol": 0, "gtol": _NEAR, "maxiter": 2000}
        rough = minimize(scaled, start / step, jac=True, method="L-BFGS-B", bounds=bounds, options=settings).x
        rough = np.select([rough <= bounds.lb, rough >= bounds.ub], [lower, upper], rough * step)
        found = _finish(objective, hessian, rough, lower, upper)
        if found.gradient <= GRADIENT_TOLERANCE:
            break
        start = found.point
    return found


def _finish(
    objective: _Objective, hessian: Callable[[Array], Array], point: Array, lower: Array, upper: Array
) -> Minimum:
    def at(point: Array) -> tuple[float, Array, np.ndarray]:
        value, gradient = objective(point)
        held = ((point <= lower) & (gradient > 0)) | ((point >= upper) & (gradient < 0))
        return value, np.where(held, 0.0, gradient), ~held

    value, gradient, inside = at(point)
    curvature, measured_at = hessian(point), point
    for _ in range(_NEWTON_STEPS):
        if not (np.abs(gradient).max() > GRADIENT_TOLERANCE / 100 and np.isfinite(curvature).all()):
            break
        trial = point.copy()
        try:
            trial[inside] -= np.linalg.solve(curvature[np.ix_(inside, inside)], gradient[inside])
        except np.linalg.LinAlgError:
            break
        trial = np.clip(trial, lower, upper)
        outcome = at(trial)
        if not (outcome[0] <= value + 1e-12 * abs(value) and np.abs(outcome[1]).max() < np.abs(gradient).max()):
            break
        point, (value, gradient, inside) = trial, outcome
        if np.abs(point - measured_at).max() > _SAME_POINT:
            curvature, measured_at = hessian(point), point
    return Minimum(point, value, float(np.abs(gradient).max()), curvature, inside)
