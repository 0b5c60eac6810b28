"""Predictions and diagnostics of a catch-rate model, which is the product of one or two fitted parts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array
from caleta.errors import MethodError
from caleta.fishery import _tweedie
from caleta.fishery._factors import Codes, Design
from caleta.fishery._glm import UNBOUNDED_ERROR, Part
from caleta.fitting._uncertainty import lognormal_limits, propagate

_BLOCK = 20_000  # records whose Tweedie series are held at once


@dataclass(frozen=True)
class Model:
    """``cell`` and ``rate`` have an entry for each record; ``standard`` has each factor's weights by level."""

    design: Design
    codes: Codes
    cell: Codes
    rate: Array
    parts: dict[str, Part]
    standard: dict[str, Array]
    bias_correction: bool

    def records(self, rows: Codes | None = None) -> pd.DataFrame:
        """The factor levels of the records fitted, or of those at some positions."""
        rows = self._fitted_rows() if rows is None else rows
        codes = self.codes[self.cell[rows]].T
        return pd.DataFrame(
            {factor: levels[code] for (factor, levels), code in zip(self.design.levels.items(), codes, strict=True)},
            index=rows,
        )

    def index(self, level: float) -> pd.DataFrame:
        year, part = next(iter(self.design.levels)), self.parts["rate"]
        value, gradient = self._by_level(year, self.parts)
        known = value > 0
        if not known.any():
            raise MethodError(
                "No year has a catch rate at the standard levels: a factor is confounded with the year, or those "
                "levels have no catch. Drop a term, merge levels or choose other standard levels."
            )
        error = self._errors(value, gradient)
        if part.family == "lognormal" and self.bias_correction:
            value = value * np.exp(part.dispersion / 2)
            error = np.sqrt(error**2 + part.dispersion**2 / (2 * part.freedom))
        relative = value / np.exp(np.log(value[known]).mean())
        relative_error = self._errors(value, gradient - gradient[known].mean(axis=0))
        years = self.codes[self.cell, 0]
        columns = {"records": np.bincount(years), "nominal": np.bincount(years, self.rate) / np.bincount(years)}
        columns |= {"index": value, **self._limits(value, error, level), "relative": relative}
        columns |= self._limits(relative, relative_error, level, "relative_")
        if "presence" in self.parts:
            columns["presence"] = self._by_level(year, {"presence": self.parts["presence"]})[0]
        return pd.DataFrame(columns, index=self.design.levels[year])

    def effects(self, factor: str, level: float) -> pd.DataFrame:
        # The year with most catches may be one that an empty cell leaves undetermined.
        year = next(iter(self.design.levels))
        known = self._by_level(year, self.parts)[0] > 0
        held = {year: np.eye(len(known))[np.argmax(known * (1 + self.standard[year]))]}
        value, gradient = self._by_level(factor, self.parts, held)
        base, base_gradient = self._expect(self.standard | held, self.parts)
        effect, error = value / base, self._errors(value, gradient - base_gradient)
        return pd.DataFrame({"effect": effect, **self._limits(effect, error, level)}, self.design.levels[factor])

    def summary(self) -> pd.DataFrame:
        rows = {
            name: (int(part.cells.count.sum()), len(part.kept), part.deviance, part.with_terms(0).deviance)
            for name, part in self.parts.items()
        }
        columns = ["records", "parameters", "deviance", "null_deviance"]
        table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("part")
        table["explained_pct"] = 100 * (1 - table["deviance"] / table["null_deviance"])
        return table.assign(dispersion=[part.dispersion for part in self.parts.values()])

    def coefficients(self) -> pd.DataFrame:
        tables = {name: part.coefficients() for name, part in self.parts.items()}
        return pd.concat(tables, names=["part"]).reset_index("part").reset_index(drop=True)

    def empty_cells(self) -> tuple[str, ...]:
        design, found = self.design, []
        for term in design.terms:
            occupied = design.combination(self.parts["rate"].cells.codes, term)
            found += design.labels(term, np.bincount(occupied, minlength=np.prod(design.shape(term))) == 0)
        return tuple(found)

    def residuals(self, limit: int | None, random: np.random.Generator) -> pd.DataFrame:
        from scipy.special import ndtri

        rows, part = self._fitted_rows(), self.parts["rate"]
        if limit is not None and limit < len(rows):
            rows = np.sort(random.choice(rows, limit, replace=False))
        rate, cell = self.rate[rows], self.cell[rows]
        centre = part.predict(self.codes)[0][cell]
        chance = self.parts["presence"].predict(self.codes)[0][cell] if "presence" in self.parts else np.ones(len(rows))
        # Where no catch is possible the centre is zero or unknown, and all the probability lies at zero.
        possible = (chance > 0) & (centre > 0)
        below = np.ones(len(rows))
        below[possible] = 1 - chance[possible] * (1 - _distribution(part, rate[possible], centre[possible]))
        below[rate == 0] *= random.uniform(size=np.count_nonzero(rate == 0))
        fitted = np.where(chance == 0, 0, chance * centre)
        fitted *= np.exp(part.dispersion / 2) if part.family == "lognormal" else 1
        return self.records(rows).assign(observed=rate, fitted=fitted, residual=ndtri(below.clip(1e-15, 1 - 1e-15)))

    def _fitted_rows(self) -> Codes:
        takes_zeros = "presence" in self.parts or self.parts["rate"].family == "tweedie"
        return np.flatnonzero((self.rate > 0) | takes_zeros)

    def _expect(self, weights: Mapping[str, Array], parts: Mapping[str, Part]) -> tuple[float, Array]:
        """The weighted mean of expected rates, and the gradient of its logarithm in all the parts' coefficients."""
        cells, shares = self.design.grid(weights)
        means, gradients = zip(*(part.predict(cells) for part in parts.values()), strict=True)
        amounts = shares * np.where((np.array(means) == 0).any(axis=0), 0, np.prod(means, axis=0))
        total = amounts.sum()
        return total, amounts @ np.nan_to_num(np.hstack(gradients)) / (total or np.nan)

    def _by_level(
        self, factor: str, parts: Mapping[str, Part], held: Mapping[str, Array] | None = None
    ) -> tuple[Array, Array]:
        weights = {**self.standard, **(held or {})}
        outcomes = [self._expect(weights | {factor: only}, parts) for only in np.eye(len(self.design.levels[factor]))]
        return np.array([value for value, _ in outcomes]), np.array([gradient for _, gradient in outcomes])

    def _errors(self, value: Array, gradient: Array) -> Array:
        from scipy.linalg import block_diag

        # The likelihood of a delta model factorises, so its parts are independent.
        covariance = block_diag(*(part.covariance for part in self.parts.values()))
        error = propagate(gradient, covariance)
        return np.where((value > 0) & (error < UNBOUNDED_ERROR), error, np.nan)

    def _limits(self, value: Array, error: Array, level: float, prefix: str = "") -> dict[str, Array]:
        lower, upper = lognormal_limits(value, error, level, self.parts["rate"].freedom)
        return {f"{prefix}lower": lower, f"{prefix}upper": upper, f"{prefix}log_se": error}


def deviance_table(part: Part) -> pd.DataFrame:
    from scipy.special import chdtrc, fdtrc

    fits = [part.with_terms(count) for count in range(len(part.design.terms) + 1)]
    freedom, deviance = np.array([fit.freedom for fit in fits]), np.array([fit.deviance for fit in fits])
    table = pd.DataFrame(
        {"df": -np.diff(freedom), "deviance": np.maximum(-np.diff(deviance), 0)},
        index=[":".join(term) for term in part.design.terms],
    ).assign(residual_df=freedom[1:], residual_deviance=deviance[1:])
    drop, spent = table["deviance"], table["df"].where(table["df"] > 0)
    binomial = part.family == "binomial"
    p_value = chdtrc(spent, drop) if binomial else fdtrc(spent, part.freedom, drop / spent / part.dispersion)
    return table.assign(explained_pct=100 * drop / deviance[0], share_pct=100 * drop / drop.sum(), p_value=p_value)


def _distribution(part: Part, rate: Array, centre: Array) -> Array:
    from scipy.special import gammainc, ndtr

    if part.power is not None:
        blocks = np.array_split(np.array([rate, centre]), len(rate) // _BLOCK + 1, axis=1)
        return np.concatenate([_tweedie.distribution(seen, mean, part.dispersion, part.power) for seen, mean in blocks])
    if part.family == "gamma":
        return gammainc(1 / part.dispersion, rate / (centre * part.dispersion))
    with np.errstate(divide="ignore"):
        return ndtr(np.log(rate / centre) / np.sqrt(part.dispersion))
