"""Fits of y = a x^b, the curve of weight and of fecundity against length."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._uncertainty import line_error, lognormal_limits, with_limits
from caleta.fitting.estimate import Estimate
from caleta.fitting.health import Health
from caleta.fitting.least_squares import covariance, fit_least_squares
from caleta.fitting.regression import RegressionAnova

__all__ = ["ErrorModel", "PowerFit"]

ErrorModel: TypeAlias = Literal["additive", "lognormal"]


@dataclass(frozen=True)
class PowerFit:
    """The curve y = a x^b and the records behind it.

    ``covariance`` is that of (ln a, b). The limits of ``a`` are symmetric under additive error, and are those of
    ln a transformed back under lognormal error.
    """

    a: Estimate
    b: Estimate
    covariance: Array
    anova: RegressionAnova
    error: ErrorModel
    level: float
    x: Array
    y: Array
    health: Health

    def predict(self, x: ArrayLike) -> Array:
        """The curve; under lognormal error, the median."""
        return self.a.value * floats(x) ** self.b.value

    def limits(self, x: ArrayLike) -> tuple[Array, Array]:
        """Confidence limits of the curve, by the delta method on its logarithm."""
        error = line_error(np.log(floats(x)), self.covariance)
        return lognormal_limits(self.predict(x), error, self.level, self.anova.df_residual)

    @property
    def bias_correction(self) -> float:
        """Mean over median, exp(s²/2), of an unweighted lognormal fit; 1 under additive error. It is never applied."""
        return float(np.exp(self.anova.residual_error**2 / 2)) if self.error == "lognormal" else 1.0


def _fit_power_curve(x: Array, y: Array, weights: Array, error: ErrorModel, level: float = 0.95) -> PowerFit:
    """Least squares on y or on ln y, each squared residual times its weight. Records of zero weight are left out."""
    x, y, weights = x[weights > 0], y[weights > 0], weights[weights > 0]
    if x.size < 3 or np.unique(x[y > 0]).size < 2:
        raise MethodError("A power curve needs at least 3 records, with positive values at 2 or more lengths.")
    # About a central length the two parameters are nearly uncorrelated, which a and b never are.
    centre = np.average(np.log(x), weights=weights)
    design, root = np.column_stack([np.ones_like(x), np.log(x) - centre]), np.sqrt(weights)
    scaled, positive = design * root[:, None], y > 0
    solution = np.linalg.lstsq(scaled[positive], root[positive] * np.log(y[positive]), rcond=None)[0]
    if error == "lognormal":
        response, health = np.log(y), Health()
        residual = float(weights @ (response - design @ solution) ** 2)
        errors = covariance(scaled, residual)
    else:
        free = dict.fromkeys(("a", "b"), (-np.inf, np.inf))
        fit = fit_least_squares(lambda point: root * (np.exp(design @ point) - y), free, [solution])
        response, health, residual, errors = y, fit.health, fit.sum_of_squares, fit.covariance
        solution = fit.point
    total = float(weights @ (response - np.average(response, weights=weights)) ** 2)
    anova = RegressionAnova(residual, total, 1, x.size - 2)
    uncentre = np.array([[1, -centre], [0, 1]])
    errors = uncentre @ errors @ uncentre.T
    log_a, b = (
        with_limits(value, spread, level, anova.df_residual)
        for value, spread in zip(uncentre @ solution, np.sqrt(np.diag(errors)), strict=True)
    )
    value, lower, upper = np.exp([log_a.value, log_a.lower, log_a.upper]).tolist()
    a = Estimate(value, value * log_a.standard_error, lower, upper)
    if error == "additive":
        a = with_limits(a.value, a.standard_error, level, anova.df_residual)
    return PowerFit(a, b, errors, anova, error, level, x, y, health)
