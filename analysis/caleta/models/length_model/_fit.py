"""Fit the model, and carry the uncertainty of its parameters to any quantity."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta._replicates import replicate
from caleta.errors import MethodError
from caleta.fitting._checks import confounding
from caleta.fitting._uncertainty import propagate
from caleta.fitting.health import Health, Problem
from caleta.fitting.least_squares import jacobian
from caleta.models.diagnostics.jitter import _group_optima
from caleta.models.diagnostics.sample_size import mcallister_ianelli
from caleta.models.length_model._data import LengthData
from caleta.models.length_model._options import Control, Options
from caleta.models.length_model._parameters import Layout, lay_out
from caleta.models.length_model._population import Population
from caleta.models.length_model._search import Minimum, minimise

if TYPE_CHECKING:
    from caleta.models.length_model._evaluation import Evaluation

_CONVERGED_GRADIENT = 1e-4
_WIDEST_WORKING_ERROR = 2.0
_WIDEST_BIOMASS_CV = 0.5
_WORST_STANDARDISED_RMS = 2.5
_SMALLEST_EFFECTIVE_SAMPLE = 5.0
_WIDEST_CATCH_JUMP = 8.0


@dataclass(frozen=True)
class LengthFit:
    """One optimum of the penalised likelihood.

    Attributes
    ----------
    components : mapping
        The terms of the objective: ``catch``, each index, ``<gear>_lengths``, ``recruit_prior`` and, where they apply,
        ``initial_prior``, ``q_prior`` (on catchabilities) and ``other_priors``.
    predicted : mapping
        The catch and each index, by year. In a year with no observation, an index takes its mean time of year.
    predicted_lengths : mapping
        For each gear sampled, proportions in the years observed.
    covariance : numpy.ndarray
        Of ``free_names`` on the working scale: the inverse Hessian, with zeros for a parameter that a bound holds, and
        NaN where the Hessian is not positive definite.
    """

    data: LengthData
    options: Options
    population: Population
    components: Mapping[str, float]
    predicted: Mapping[str, pd.Series]
    predicted_lengths: Mapping[str, pd.DataFrame]
    covariance: Array
    _layout: Layout = field(repr=False)
    _minimum: Minimum = field(repr=False)

    @property
    def objective(self) -> float:
        return self._minimum.value

    @property
    def largest_gradient(self) -> float:
        return self._minimum.gradient

    @property
    def converged(self) -> bool:
        return bool(self.largest_gradient < _CONVERGED_GRADIENT)

    @property
    def controls(self) -> Mapping[str, Control]:
        """How each parameter was treated."""
        return self._layout.controls

    @property
    def estimates(self) -> dict[str, float]:
        """The parameters that are not fixed, on their natural scale."""
        return {name: value for name, value in self.population.parameters.items() if not self.controls[name].fixed}

    @property
    def free_names(self) -> list[str]:
        """The estimates, less the deviation that balances each set that sums to zero."""
        names = self._layout.names
        return [names[position] for position in self._layout.free]

    @property
    def undetermined(self) -> list[str]:
        """Where there is no covariance, the parameters along which the objective is flattest."""
        if np.isfinite(self.covariance).all():
            return []
        inside = self._minimum.inside
        flattest = np.abs(np.linalg.eigh(np.nan_to_num(self._minimum.hessian[np.ix_(inside, inside)]))[1][:, 0])
        return np.compress(inside, self.free_names)[flattest > flattest.max() / 3].tolist()

    @property
    def standard_errors(self) -> dict[str, float]:
        """Of ``estimates``, by the delta method."""
        layout = self._layout
        slopes = np.where(layout.logged, layout.natural(self._minimum.point), 1.0)[:, None] * layout.basis
        errors = dict(zip(layout.names, propagate(slopes, self.covariance).tolist(), strict=True))
        return {name: errors[name] for name in self.estimates}

    def delta(self, quantity: Callable[[Population], ArrayLike]) -> tuple[Array, Array]:
        """Any smooth quantity of the population, of any shape, and its standard error by the delta method."""
        evaluation, point = _evaluation(self.data, self.options, self._layout), self._minimum.point
        slopes = jacobian(lambda shift: floats(quantity(evaluation.population(point + shift))), 0 * point, 1e-5)
        return floats(quantity(self.population)), propagate(slopes, self.covariance)

    def residuals(self, series: str) -> pd.Series:
        """ln(observed / predicted) / cv of the catch or of an index."""
        observed = self.data.series[series]
        return np.log(observed["value"] / self.predicted[series].loc[observed.index]) / observed["cv"]

    def random_start(self, random: np.random.Generator, spread: float = 0.3) -> dict[str, float]:
        """The estimates, each moved by a normal draw of SD ``spread`` on the working scale."""
        moved = self._minimum.point + random.normal(0, spread, self._minimum.point.size)
        return dict(zip(self._layout.names, self._layout.natural(moved).tolist(), strict=True))

    @cached_property
    def health(self) -> Health:
        """Convergence, bounds, confounding, the precision of the last spawning biomass, gross misfit and outliers."""
        return Health((*self._search_problems(), *self._precision_problems(), *self._misfits(), *self._outliers()))

    def _search_problems(self) -> Iterator[Problem]:
        if not self.converged:
            yield Problem("not_converged")
        if held := tuple(np.compress(~self._minimum.inside, self.free_names).tolist()):
            yield Problem("bound", held)
        yield from confounding(self.free_names, self.covariance)

    def _precision_problems(self) -> Iterator[Problem]:
        vague = np.compress(np.diag(self.covariance) > _WIDEST_WORKING_ERROR**2, self.free_names).tolist()
        biomass, error = self.delta(lambda population: population.spawning_biomass[-1])
        if vague := vague + ["spawning_biomass"] * bool(error > _WIDEST_BIOMASS_CV * biomass):
            yield Problem("poorly_determined", tuple(vague))

    def _misfits(self) -> Iterator[Problem]:
        names = [name for name in self.predicted if np.mean(self.residuals(name) ** 2) > _WORST_STANDARDISED_RMS**2]
        for gear, sample in self.data.compositions.items():
            effective = 1 / np.mean(1 / mcallister_ianelli(sample.proportions, self.predicted_lengths[gear]))
            if effective < min(_SMALLEST_EFFECTIVE_SAMPLE, sample.sample_sizes.mean() / 2):
                names.append(f"{gear}_lengths")
        if names:
            yield Problem("misfit", tuple(names))

    def _outliers(self) -> Iterator[Problem]:
        """One huge catch fits well, by inflating the whole stock and the advice with it."""
        catches = self.data.series["catch"]["value"].nlargest(2)
        if catches.max() > _WIDEST_CATCH_JUMP * catches.min():
            yield Problem("outlier", (f"catch[{catches.idxmax()}]",))


def fit_length_model(data: LengthData, options: Options, start: Mapping[str, float] | None = None) -> LengthFit:
    """The optimum reached from one start, with its Hessian.

    Parameters
    ----------
    start
        Values from which free parameters begin, in place of their controls': the ``estimates`` of another fit, say.
    """
    layout = lay_out(data, options, start or {})
    evaluation = _evaluation(data, options, layout)
    found = minimise(evaluation.objective, evaluation.hessian, layout.start, layout.lower, layout.upper, layout.step)
    state, years = evaluation.state(found.point), data.catch.index
    predicted = {name: pd.Series(state[f"series.{name}"][0], years) for name in data.series}
    lengths = {}
    for gear, sample in data.compositions.items():
        observed = sample.frequencies
        shares = state[f"lengths.{gear}"][observed.index.to_numpy(dtype=int) - data.years[0]]
        lengths[gear] = pd.DataFrame(shares, observed.index, observed.columns)
    population, components = evaluation.population(found.point), _components(state, layout)
    return LengthFit(data, options, population, components, predicted, lengths, _covariance(found), layout, found)


def find_optima(
    data: LengthData, options: Options, starts: Iterable[Mapping[str, float]], tolerance: float = 1e-3
) -> list[LengthFit]:
    """Every distinct optimum reached from some starts, best first.

    Fits whose objectives differ by no more than ``tolerance`` count as one. Those that did not converge are left out,
    unless none did, or the best point found is one of them.
    """
    fits = replicate(partial(fit_length_model, data, options), starts)
    groups = [[fits[at] for at in group] for group in _group_optima([fit.objective for fit in fits], tolerance)]
    if not groups:
        raise MethodError("The likelihood of the length model could not be computed from any start.")
    best, *others = (next((fit for fit in group if fit.converged), group[0]) for group in groups)
    return [best, *(fit for fit in others if fit.converged)]


def _evaluation(data: LengthData, options: Options, layout: Layout) -> "Evaluation":
    # CasADi is imported only where something is fitted.
    from caleta.models.length_model._evaluation import Evaluation

    return Evaluation(data, options, layout)


def _components(state: Mapping[str, Array], layout: Layout) -> dict[str, float]:
    components = {name.removeprefix("nll."): term.item() for name, term in state.items() if name.startswith("nll.")}
    for (name, control), term in zip(layout.controls.items(), state["priors"][0].tolist(), strict=True):
        if control.prior:
            group = "q_prior" if name.startswith("q_") else "other_priors"
            components[group] = components.get(group, 0.0) + term
    return components


def _covariance(found: Minimum) -> Array:
    inside = np.ix_(found.inside, found.inside)
    covariance, hessian = np.zeros_like(found.hessian), found.hessian[inside]
    if not hessian.size:
        return covariance
    if np.isfinite(hessian).all():
        curvatures, directions = np.linalg.eigh(hessian)
        if curvatures[0] > 1e-13 * curvatures[-1] > 0:
            covariance[inside] = (directions / curvatures) @ directions.T
            return covariance
    return covariance + np.nan
