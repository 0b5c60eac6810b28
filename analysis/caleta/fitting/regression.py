"""Ordinary least squares with its analysis of variance, and stepwise choice of terms."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._checks import confounding
from caleta.fitting.health import Health

__all__ = ["Regression", "RegressionAnova", "regress", "stepwise"]

_INTERCEPT = "intercept"


@dataclass(frozen=True)
class RegressionAnova:
    """Analysis of variance about the (weighted) mean, on the scale that was fitted."""

    ss_residual: float
    ss_total: float
    df_regression: int
    df_residual: int

    @property
    def ss_regression(self) -> float:
        return self.ss_total - self.ss_residual

    @property
    def r_squared(self) -> float:
        return self.ss_regression / self.ss_total if self.ss_total else np.nan

    @property
    def residual_error(self) -> float:
        return float(np.sqrt(self.ss_residual / self.df_residual))

    @property
    def f(self) -> float:
        return self.ss_regression / self.df_regression / self.residual_error**2 if self.ss_residual else np.inf

    @property
    def p_value(self) -> float:
        from scipy.special import fdtrc

        return float(fdtrc(self.df_regression, self.df_residual, max(self.f, 0)))


@dataclass(frozen=True)
class Regression:
    """``coefficients`` has, by term, ``estimate``, ``standard_error``, 95% ``lower`` and ``upper``, and ``p_value``.

    Without an intercept, the sums of squares of ``anova`` are taken about zero.
    """

    coefficients: pd.DataFrame
    anova: RegressionAnova
    fitted: Array
    residuals: Array
    health: Health

    def predict(self, terms: pd.DataFrame) -> Array:
        estimates = self.coefficients["estimate"]
        return floats(terms.assign(**{_INTERCEPT: 1.0})[estimates.index] @ estimates)


def regress(response: ArrayLike, terms: pd.DataFrame, *, intercept: bool = True) -> Regression:
    """Regress the response on each column of ``terms``."""
    from statsmodels.regression.linear_model import OLS

    response, design = floats(response), terms.astype(float)
    if intercept:
        design.insert(0, _INTERCEPT, 1.0)
    if not (np.isfinite(response).all() and np.isfinite(design).all(axis=None)):
        raise MethodError("A regression cannot take missing or infinite values.")
    if len(design) <= design.shape[1]:
        raise MethodError(f"{len(design)} records are too few for a regression with {design.shape[1]} coefficients.")
    if not _independent(design):
        raise MethodError(f"Some of the terms {', '.join(terms)} are constant or follow from the others.")
    with np.errstate(divide="ignore", invalid="ignore"):
        fit = OLS(response, design, hasconst=intercept).fit()
        limits = fit.conf_int()
        table = {"estimate": fit.params, "standard_error": fit.bse, "lower": limits[0], "upper": limits[1]}
        anova = RegressionAnova(fit.ssr, fit.ssr + fit.ess, int(fit.df_model), int(fit.df_resid))
        # The intercept is left out: it correlates with any term that lies far from zero, and no harm comes of it.
        problems = confounding(list(terms), floats(fit.cov_params().loc[terms.columns, terms.columns]))
        coefficients = pd.DataFrame(table | {"p_value": fit.pvalues}).rename_axis("term")
    return Regression(coefficients, anova, floats(fit.fittedvalues), floats(fit.resid), Health(tuple(problems)))


def stepwise(response: ArrayLike, terms: pd.DataFrame, significance: float = 0.05) -> Regression:
    """Start from every term, remove the weakest while it is not significant, and let one back in when it becomes so.

    A term that follows from earlier ones is never used. The limits and p-values take no account of the search.
    """
    if not 0 < significance < 1:
        raise MethodError(f"The significance level must lie between 0 and 1, not {significance:g}.")
    usable: list[str] = []
    for name in terms:
        if _independent(terms[[*usable, name]].assign(**{_INTERCEPT: 1.0})):
            usable.append(name)

    def fit(names: frozenset[str]) -> Regression:
        return regress(response, terms[[name for name in usable if name in names]])

    chosen, visited = frozenset(usable), set()
    while chosen not in visited:
        visited.add(chosen)
        inside = fit(chosen).coefficients["p_value"].drop(_INTERCEPT)
        if inside.max() > significance:
            chosen -= {inside.idxmax()}
            continue
        outside = {name: fit(chosen | {name}).coefficients["p_value"][name] for name in usable if name not in chosen}
        if outside and min(outside.values()) < significance:
            chosen |= {min(outside, key=outside.__getitem__)}
    return fit(chosen)


def _independent(design: pd.DataFrame) -> bool:
    scale = np.linalg.norm(floats(design), axis=0)
    return bool(scale.all() and np.linalg.matrix_rank(floats(design) / scale) == design.shape[1])
