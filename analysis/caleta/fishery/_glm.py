"""A generalised linear model of factors, fitted to cell means.

Records of one cell share their expectation, so the cell's mean, weighted by its count, gives the coefficients that
the records would. The deviance and the dispersion are then those of the records, not of the cells.
"""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.errors import MethodError
from caleta.fishery import _tweedie
from caleta.fishery._factors import Codes, Design, independent_columns

POWER_BOUNDS = 1.05, 1.95
# A fit that chases an infinite coefficient stops with a probability or relative mean well under this.
_VANISHING = 1e-7
# On the link scale, only such a coefficient has a standard error beyond this.
UNBOUNDED_ERROR = 100


@dataclass(frozen=True)
class Cells:
    """The occupied cells: count, mean and sum of squares about the mean. ``deviance`` is that within cells."""

    codes: Codes
    count: Array
    mean: Array
    squares: Array
    deviance: float


@dataclass(frozen=True)
class Part:
    """One fitted model. ``estimates`` and ``covariance`` cover the ``kept`` columns of the design."""

    family: str
    power: float | None
    design: Design
    cells: Cells
    kept: Codes
    aliases: Array
    estimates: Array
    covariance: Array
    deviance: float
    dispersion: float
    converged: bool

    @property
    def freedom(self) -> int:
        return int(self.cells.count.sum()) - len(self.kept)

    def predict(self, cells: Codes) -> tuple[Array, Array]:
        """Expectations, NaN where the data do not determine them, and the gradients of their logarithms.

        The lognormal gives its median.
        """
        from scipy.special import expit

        whole = self.design.matrix(cells)
        rows = whole[:, self.kept]
        linear = np.where(np.abs(rows @ self.aliases - whole).max(axis=1) < 1e-6, rows @ self.estimates, np.nan)
        mean = expit(linear) if self.family == "binomial" else np.exp(linear)
        if self.family in ("binomial", "tweedie"):
            mean[mean < _VANISHING * self.cells.mean.mean()] = 0
        return mean, (rows * (1 - mean)[:, None] if self.family == "binomial" else rows)

    def with_terms(self, count: int) -> "Part":
        """The model of the first terms alone."""
        if count == len(self.design.terms):
            return self
        return fit(replace(self.design, terms=self.design.terms[:count]), self.cells, self.family, self.power)

    def coefficients(self) -> pd.DataFrame:
        table = pd.DataFrame(self.design.columns(), columns=["term", "level"])
        errors = np.sqrt(np.abs(np.diag(self.covariance)))
        table["estimate"] = pd.Series(self.estimates, self.kept)
        table["standard_error"] = pd.Series(errors, self.kept).where(errors < UNBOUNDED_ERROR)
        return table

    def separated(self) -> list[str]:
        """Levels whose records all failed or, in the binomial, all succeeded: no finite coefficient fits them."""
        if self.family not in ("binomial", "tweedie"):
            return []
        design, cells = self.design, self.cells
        mean = self.predict(cells.codes)[0]
        unexplained = (mean == 0) | ((self.family == "binomial") & (mean > 1 - _VANISHING))
        found = []
        for term in design.terms:
            level, size = design.combination(cells.codes, term), int(np.prod(design.shape(term)))
            pure = np.bincount(level, cells.mean > 0, size) == 0
            if self.family == "binomial":
                pure |= np.bincount(level, cells.mean < 1, size) == 0
            found += design.labels(term, pure & (np.bincount(level, unexplained, size) > 0))
            unexplained &= ~pure[level]
        return found + [design.label(tuple(design.levels), codes) for codes in cells.codes[unexplained]]


def summarise(codes: Codes, cell: Codes, response: Array, family: str, power: float | None = None) -> Cells:
    count = np.bincount(cell, minlength=len(codes)).astype(float)
    mean = np.bincount(cell, response, len(codes)) / np.maximum(count, 1)
    centre = mean[cell]
    squares = np.bincount(cell, (response - centre) ** 2, len(codes))
    varies = squares[cell] > 0
    within = float(_family(family, power).deviance(response[varies], centre[varies]))
    used = count > 0
    return Cells(codes[used], count[used], mean[used], squares[used].astype(float), within)


def fit(design: Design, cells: Cells, family: str, power: float | None = None, start: Array | None = None) -> Part:
    from statsmodels.genmod.generalized_linear_model import GLM

    matrix, errors = design.matrix(cells.codes), _family(family, power)
    kept, aliases = independent_columns(matrix)
    matrix, freedom = matrix[:, kept], cells.count.sum() - len(kept)
    if freedom < 1:
        raise MethodError(f"{cells.count.sum():.0f} records are too few for a {family} model of these factors.")
    with warnings.catch_warnings():
        # statsmodels warns of separation whenever cells are fitted exactly. Part.separated finds the real cases.
        warnings.simplefilter("ignore")
        model = GLM(cells.mean, matrix, errors, var_weights=cells.count, hasconst=True)
        try:
            result = model.fit(start, maxiter=200, scale=1.0, atol=1e-9, wls_method="qr")
        except (ValueError, np.linalg.LinAlgError) as error:
            raise MethodError(f"The {family} model diverged. Look for extreme catch rates.") from error
        mean = result.mu
        deviance = cells.deviance + float(errors.deviance(cells.mean, mean, cells.count))
        pearson = np.sum((cells.squares + cells.count * (cells.mean - mean) ** 2) / errors.variance(mean))
    dispersion = 1.0 if family == "binomial" else float(pearson / freedom)
    covariance = dispersion * result.normalized_cov_params
    return Part(
        family, power, design, cells, kept, aliases, result.params, covariance, deviance, dispersion, result.converged
    )


def profile_power(design: Design, codes: Codes, cell: Codes, response: Array) -> tuple[float, pd.Series]:
    """The Tweedie power of highest likelihood, and the log likelihood at each power tried."""
    from scipy.optimize import minimize_scalar

    nodes, weights = _tweedie.condense(response)
    tried: dict[float, float] = {}
    start = None

    def loss(power: float) -> float:
        nonlocal start
        part = fit(design, summarise(codes, cell, response, "tweedie", power), "tweedie", power, start)
        if part.dispersion < 1e-12 * response.mean() ** (2 - power):
            raise MethodError("The factors fit every record exactly, so the Tweedie power cannot be estimated.")
        # From a separated fit, each new start would push the infinite coefficients further out.
        start = None if part.separated() else part.estimates
        tried[power] = _tweedie.profile_likelihood(nodes, weights, part.deviance, power)
        return -tried[power]

    best = minimize_scalar(loss, bounds=POWER_BOUNDS, options={"xatol": 5e-4}).x
    return float(best), pd.Series(tried, name="log_likelihood").rename_axis("power").sort_index()


def _family(name: str, power: float | None) -> Any:
    from statsmodels.genmod import families

    if name == "tweedie":
        return families.Tweedie(families.links.Log(), var_power=power)
    if name == "gamma":
        return families.Gamma(families.links.Log())
    return families.Binomial() if name == "binomial" else families.Gaussian()
