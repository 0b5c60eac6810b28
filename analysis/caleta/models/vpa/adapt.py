"""Tuning of a VPA to abundance indices by least squares: ADAPT (Gavaris 1988, Gavaris 1993)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta._replicates import replicate
from caleta.errors import MethodError
from caleta.fitting._batch import fit_together
from caleta.fitting._bias import box_bias, derived_bias
from caleta.fitting._checks import confounding
from caleta.fitting._uncertainty import delta_method
from caleta.fitting.health import Health, Problem
from caleta.fitting.least_squares import covariance, fit_least_squares, jacobian
from caleta.models.diagnostics.profile import Profile, likelihood_profile
from caleta.models.vpa.core import Vpa, VpaModel
from caleta.models.vpa.indices import AgeIndex, BiomassIndex

__all__ = ["Adapt", "AdaptBootstrap", "AdaptFit"]

_GRID_POINTS = 61

_BATCH = 250


@dataclass(frozen=True)
class Adapt:
    """A tuning problem. Its parameters are the logarithms of the survivors of ``estimated_ages`` of the last year.

    Parameters
    ----------
    pattern : Series, optional
        Relative F by age in the last year. An age that is not estimated follows the nearest that is (the first
        listed, in a tie), in this proportion; by default it has the same F.
    log_residuals : bool
        Compare logarithms, in which case zeros count as missing. Otherwise each series is divided by its mean and
        compared on the natural scale.
    search : (float, float)
        The range of each parameter's survivors, as multiples of the catch of that age in the last year.
    """

    model: VpaModel
    indices: Mapping[str, AgeIndex | BiomassIndex]
    estimated_ages: Sequence[int]
    _: KW_ONLY
    pattern: pd.Series | None = None
    log_residuals: bool = True
    search: tuple[float, float] = (0.01, 1000.0)

    def fit(self, largest_cv: float = 0.5) -> "AdaptFit":
        """Search a grid, then refine. Survivors with a CV above ``largest_cv`` are reported as poorly determined."""
        data, (lower, upper) = _Observations(self), self._bounds
        names = [f"N[{age + 1}]" for age in self.estimated_ages]
        unknowns = len(names) + len(data.series)
        if data.values.size <= unknowns:
            raise MethodError(f"The indices hold {data.values.size} observations, too few for {unknowns} parameters.")
        grid = np.linspace(lower, upper, _GRID_POINTS)
        start = grid[np.argmin(np.sum(data.residuals(grid) ** 2, axis=-1))]
        best = fit_least_squares(data.residuals, dict(zip(names, zip(lower, upper, strict=True), strict=True)), [start])

        log_survivors = best.point
        point = np.concatenate([log_survivors, data.log_q(data.stock(log_survivors), data.values)])
        errors = covariance(jacobian(data.full_residuals, point), best.sum_of_squares)
        problems = [problem for problem in best.health.problems if problem.kind in ("not_converged", "bound")]
        problems += confounding(names, errors[: len(names), : len(names)])
        if vague := [name for name, error in zip(names, np.diag(errors), strict=False) if error > largest_cv**2]:
            problems.append(Problem("poorly_determined", tuple(vague)))
        labels = names + [f"q[{name}]" for name in data.series]
        return AdaptFit(
            self,
            pd.Series(point, index=labels),
            pd.DataFrame(errors, index=labels, columns=labels),
            best.sum_of_squares,
            self.vpa(log_survivors),
            Health(tuple(problems)),
        )

    def vpa(self, log_survivors: ArrayLike) -> Vpa:
        """The VPA at some values of the parameters, which lie on the last axis."""
        columns, nearest, ratio = self._terminal
        return self.model.run(self.model.f_from_survivors(np.exp(floats(log_survivors)), columns)[..., nearest] * ratio)

    @cached_property
    def _terminal(self) -> tuple[np.ndarray, np.ndarray, Array]:
        """The estimated columns, the one that each age follows, and in what proportion."""
        columns = self.model.positions(self.estimated_ages)
        nearest = np.abs(np.arange(len(self.model.ages))[:, None] - columns).argmin(axis=1)
        pattern = self.model.align(1.0 if self.pattern is None else self.pattern)[-1]
        return columns, nearest, pattern / pattern[columns][nearest]

    @property
    def _bounds(self) -> Array:
        return np.log(np.outer(self.search, floats(self.model.catch)[-1, self._terminal[0]]))


@dataclass(frozen=True)
class AdaptFit:
    """``estimates`` and their ``covariance`` are in logarithms: survivors ``N[age]``, then each ``q[series]``.

    A series is a biomass index, or one age of an age index (``name,age``).
    """

    problem: Adapt
    estimates: pd.Series
    covariance: pd.DataFrame
    sum_of_squares: float
    vpa: Vpa
    health: Health

    @property
    def standard_errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self.covariance)), index=self.estimates.index)

    @property
    def observations(self) -> pd.DataFrame:
        """One row for each observation: index, series, year, observed, predicted and the unweighted residual."""
        data = _Observations(self.problem)
        predicted = data.predict(data.stock(self._point), data.values)
        natural = np.exp if self.problem.log_residuals else floats
        return data.labels.assign(
            observed=natural(data.values), predicted=natural(predicted), residual=data.values - predicted
        )

    def standard_error(self, quantity: Callable[[Vpa], Array]) -> Array:
        """The delta-method error of anything computed from the VPA."""
        return delta_method(lambda point: quantity(self.problem.vpa(point)), self._point, self._stock_covariance)

    def bias(self, quantity: Callable[[Vpa], Array]) -> Array:
        """The bias of anything computed from the VPA (Box 1971)."""
        own = box_bias(_Observations(self.problem).full_residuals, self.estimates, floats(self.covariance))
        return derived_bias(
            lambda point: quantity(self.problem.vpa(point)), self._point, self._stock_covariance, own[: self._size]
        )

    def bias_corrected(self) -> Vpa:
        """The VPA started from the survivors less their bias."""
        survivors, model = self.vpa.survivors - self.bias(lambda vpa: vpa.survivors), self.problem.model
        if not np.all(survivors > 0):
            raise MethodError("The bias of the survivors is as large as they are: the indices do not determine them.")
        return model.run(model.f_from_survivors(survivors))

    def bootstrap(self, replicates: int, seed: int) -> "AdaptBootstrap":
        """Refit to the predictions plus residuals resampled within each series.

        The residuals are centred, and scaled by sqrt(n / (n - k)) to make up for the parameters fitted.
        """
        data, generator = _Observations(self.problem), np.random.default_rng(seed)
        predicted = data.predict(data.stock(self._point), data.values)
        residuals = (data.values - predicted) * np.sqrt(predicted.size / (predicted.size - self.estimates.size))
        resampled = np.tile(predicted, (replicates, 1))
        for rows in data.membership.T > 0:
            resampled[:, rows] += generator.choice(residuals[rows] - residuals[rows].mean(), (replicates, rows.sum()))
        lower, upper = self.problem._bounds

        def refit(batch: Array) -> Array:
            starts = np.tile(self._point, (len(batch), 1))
            return fit_together(lambda point: data.residuals(point, batch), starts, lower, upper)

        # Batches of a fixed size keep the fits vectorised, and the same for any number of workers.
        points = np.vstack(replicate(refit, np.split(resampled, range(_BATCH, replicates, _BATCH))))
        points = points[np.isfinite(points).all(axis=1)]
        if not len(points):
            raise MethodError("No bootstrap replicate of the tuning converged.")
        on_bound = ((points <= lower) | (points >= upper)).any(axis=1)
        return AdaptBootstrap(self.problem.vpa(points), on_bound, replicates - len(points))

    def profile(self, age: int, survivors: ArrayLike) -> Profile:
        """Refit with the survivors of one estimated age held at each value.

        Each index contributes its sum of squares over twice the residual variance of the best fit.
        """
        data, column = _Observations(self.problem), list(self.problem.estimated_ages).index(age)
        variance = max(self.sum_of_squares, 1e-300) / (data.values.size - self.estimates.size)

        def fit_at(value: float) -> dict[str, float]:
            lower, upper = self.problem._bounds
            lower[column] = upper[column] = np.log(value)
            point = fit_together(data.residuals, [self._point], lower, upper)[0] if self._size > 1 else lower
            if not np.isfinite(point).all():
                return dict.fromkeys(self.problem.indices, np.nan)
            squares = pd.Series(data.residuals(point) ** 2).groupby(data.labels["index"], sort=False).sum()
            return dict(squares / (2 * variance))

        return likelihood_profile(fit_at, survivors)

    @property
    def _size(self) -> int:
        return len(self.problem.estimated_ages)

    @property
    def _point(self) -> Array:
        return floats(self.estimates)[: self._size]

    @property
    def _stock_covariance(self) -> Array:
        return floats(self.covariance)[: self._size, : self._size]


@dataclass(frozen=True)
class AdaptBootstrap:
    """The replicates that converged, on the first axis of ``vpa``, which of them lie on a bound, and the rest."""

    vpa: Vpa
    on_bound: np.ndarray
    failures: int


class _Observations:
    """Every index as one vector, on the scale of the residuals, with each catchability solved in closed form."""

    def __init__(self, problem: Adapt) -> None:
        self.problem, model = problem, problem.model
        used = {name: index for name, index in problem.indices.items() if index.weight > 0}
        if not used:
            raise MethodError("ADAPT needs at least one index with a positive weight.")
        tables = [index._observed(name, model) for name, index in used.items()]
        table = pd.concat(tables, axis=1).astype(float)
        if (table < 0).any(axis=None):
            raise MethodError(f"The index {table.columns[(table < 0).any()][0]} has a negative value.")
        table = np.log(table.where(table > 0)) if problem.log_residuals else table / table.mean()
        # One observation only fixes its own catchability.
        self.columns, self.rows = np.nonzero((table.notna() & (table.count() > 1)).to_numpy().T)
        self.values = floats(table)[self.rows, self.columns]
        owners = np.repeat(list(used), [part.shape[1] for part in tables])[self.columns]
        self.labels = pd.DataFrame(
            {"index": owners, "series": table.columns[self.columns], "year": model.years[self.rows]}
        )
        kept = np.unique(self.columns)
        self.series, self.membership = list(table.columns[kept]), floats(self.columns[:, None] == kept)
        self.scale = np.sqrt([used[name].weight for name in owners])
        self.measures = [index._measure(model) for index in used.values()]
        self._stocks: dict[bytes, Array] = {}

    def stock(self, log_survivors: Array) -> Array:
        vpa = self.problem.vpa(log_survivors)
        return np.concatenate([measure(vpa) for measure in self.measures], axis=-1)[..., self.rows, self.columns]

    def log_q(self, stock: Array, values: Array) -> Array:
        if self.problem.log_residuals:
            return (values - np.log(stock)) @ self.membership / self.membership.sum(axis=0)
        return np.log(np.maximum((values * stock) @ self.membership / (stock**2 @ self.membership), 1e-300))

    def predict(self, stock: Array, values: Array, log_q: Array | None = None) -> Array:
        log_q = (self.log_q(stock, values) if log_q is None else log_q) @ self.membership.T
        return log_q + np.log(stock) if self.problem.log_residuals else np.exp(log_q) * stock

    def residuals(self, log_survivors: Array, values: Array | None = None) -> Array:
        values = self.values if values is None else values
        return self.scale * (values - self.predict(self.stock(log_survivors), values))

    def full_residuals(self, point: Array) -> Array:
        """The residuals as a function of the catchabilities too."""
        log_survivors, log_q = np.split(point, [len(self.problem.estimated_ages)])
        # Derivatives in the catchabilities ask again and again for the same VPA.
        if (key := log_survivors.tobytes()) not in self._stocks:
            self._stocks[key] = self.stock(log_survivors)
        return self.scale * (self.values - self.predict(self._stocks[key], self.values, log_q))
