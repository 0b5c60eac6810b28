"""Least squares for many problems at once."""

from collections.abc import Callable

import numpy as np

from caleta._arrays import Array, ArrayLike, floats

_SLOPE_STEP = 1e-6


def fit_together(
    residuals: Callable[[Array], Array], starts: ArrayLike, lower: ArrayLike, upper: ArrayLike, rounds: int = 200
) -> Array:
    """Many small least-squares problems at once, by Levenberg-Marquardt within bounds.

    A bootstrap of a vectorised model then costs little more than one fit.

    Parameters
    ----------
    residuals
        Takes points of shape (..., problems, parameters) and returns (..., problems, observations).
    starts, lower, upper : array_like
        Each broadcasts to (problems, parameters), on a scale where 1e-5 is a negligible step. Equal bounds hold a
        parameter fixed.

    Returns
    -------
    ndarray
        The solutions, with NaN for a problem that did not converge.
    """
    points = np.clip(floats(starts), floats(lower), floats(upper))
    identity = np.eye(points.shape[-1])
    current, damping = residuals(points), np.full(len(points), 1e-3)
    done = np.zeros(len(points), dtype=bool)
    for _ in range(rounds):
        slopes = (residuals(points + _SLOPE_STEP * identity[:, None]) - current) / _SLOPE_STEP
        gradient = np.einsum("kpn,pn->pk", slopes, current)
        free = ~(((points <= floats(lower)) & (gradient >= 0)) | ((points >= floats(upper)) & (gradient <= 0)))
        normal = np.einsum("kpn,lpn,pk,pl->pkl", slopes, slopes, free, free)
        normal += identity * (damping[:, None, None] * normal + 1e-300)
        shift = np.linalg.solve(normal, -(gradient * free)[..., None])[..., 0]
        trial = np.clip(points + shift, floats(lower), floats(upper))
        attempt = residuals(trial)
        gain = np.sum(current**2 - attempt**2, axis=-1)
        expected = -2 * np.sum(gradient * shift, axis=-1) - np.einsum("pk,pkl,pl->p", shift, normal, shift)
        better = (gain > 0) & ~done
        done |= np.abs(trial - points).max(axis=-1) < 1e-5
        points[better], current[better] = trial[better], attempt[better]
        # A step that gains much less than expected has overshot, which large residuals make common.
        damping = np.clip(np.where(gain > 0.25 * expected, damping / 3, damping * 8), 1e-9, 1e9)
        if done.all():
            break
    return np.where(done[:, None], points, np.nan)
