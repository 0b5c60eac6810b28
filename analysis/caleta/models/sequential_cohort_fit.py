"""Fit the sequential cohort model to catch at length, landings and survey biomass by weighted least squares."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._uncertainty import propagate
from caleta.fitting.health import Health, Problem
from caleta.fitting.least_squares import LeastSquaresFit, fit_least_squares
from caleta.models.sequential_cohort import CohortHistory, CohortParameters, SequentialCohort

__all__ = ["CohortFit", "CohortObservations", "fit_sequential_cohort"]


@dataclass(frozen=True)
class CohortObservations:
    """Catch in numbers by year and length, and landings and vulnerable biomass by year. NaN was not observed.

    The objective is the sum of squares of the catch, plus those of the landings and the biomass times their lambdas,
    all on the natural scale.
    """

    catch_at_length: Array
    landings: Array
    biomass: Array
    lambda_landings: float
    lambda_biomass: float

    def residuals(self, history: CohortHistory) -> tuple[Array, Array, Array]:
        """Observed less predicted catch, landings and biomass, unweighted, where there is an observation."""
        return (
            (self.catch_at_length - history.catch_at_length)[~np.isnan(self.catch_at_length)],
            (self.landings - history.landings)[~np.isnan(self.landings)],
            (self.biomass - history.vulnerable_biomass)[~np.isnan(self.biomass)],
        )

    def weighted_residuals(self, history: CohortHistory) -> Array:
        catch, landings, biomass = self.residuals(history)
        return np.concatenate([catch, self.lambda_landings**0.5 * landings, self.lambda_biomass**0.5 * biomass])


@dataclass(frozen=True)
class CohortFit:
    """``standard_errors`` are those of the data alone, without the penalty, and NaN where they do not exist.

    ``poorly_determined`` marks the years whose recruitment the data do not fix. ``health`` names parameters as
    ``recruits[<year>]``, ``first_year[<age>]``, ``catchability[<period from 1>]``, ``l50``, ``slope``, ``sd_youngest``
    and ``sd_oldest``.
    """

    parameters: CohortParameters
    standard_errors: CohortParameters
    history: CohortHistory
    poorly_determined: np.ndarray
    health: Health


def fit_sequential_cohort(
    model: SequentialCohort,
    observed: CohortObservations,
    *,
    first_year: int = 1,
    error_limit: float = 0.25,
    recruitment_sd: float | None = 0.6,
) -> CohortFit:
    """Estimate abundances, catchabilities, selection and the spread of the key, from a start that the data suggest.

    Parameters
    ----------
    first_year : int
        Only names the recruitments.
    error_limit : float
        A recruitment is poorly determined where its standard error exceeds this share of the median recruitment.
        The last ones usually are, since the gear has barely seen them.
    recruitment_sd : float or None
        Poorly determined recruitments are refitted under a penalty on their log deviations from the mean of the
        others, with this standard deviation. None leaves them free, and they may then take absurd values.
    """
    _check(model, observed)
    start = _start(model, observed)
    if observed.weighted_residuals(model.run(start)).size <= start.count:
        raise MethodError(f"The cohort model has {start.count} parameters, and needs more observations than that.")
    coding = _Coding(model, start.recruits[0], start.catchability[0], first_year)

    def residuals(point: Array) -> Array:
        return observed.weighted_residuals(model.run(coding.decode(point)))

    fit = fit_least_squares(residuals, coding.bounds(), [coding.encode(start)])
    parameters, errors = coding.decode(fit.point), coding.standard_errors(fit.covariance)
    poor = _all_recruits(errors) > error_limit * np.median(_all_recruits(parameters))
    if np.isnan(fit.covariance).any():
        poor = _barely_seen(model.run(parameters))
    if poor.any() and recruitment_sd is not None:
        fit = _refit_with_penalty(residuals, coding, fit, poor, recruitment_sd)
        parameters = coding.decode(fit.point)
    names = tuple(f"recruits[{first_year + index}]" for index in np.flatnonzero(poor))
    problems = [Problem("poorly_determined", names)] if names else []
    return CohortFit(parameters, errors, model.run(parameters), poor, fit.health.adding(problems))


@dataclass(frozen=True)
class _Coding:
    """Parameters as the search sees them: all of about one size, and bounded so that the key stays valid.

    Abundances are shifted by 1, so that a year class at zero is of that size too.
    """

    model: SequentialCohort
    abundance_unit: float
    catchability_unit: float
    first_year: int

    def bounds(self) -> dict[str, tuple[float, float]]:
        model, start = self.model, self.first_year
        width, span = model.lengths[1] - model.lengths[0], np.ptp(model.lengths)
        numbers = [f"recruits[{start}]", *(f"first_year[{age:g}]" for age in model.ages[1:])]
        numbers += [f"recruits[{start + index}]" for index in range(1, len(model.effort))]
        return {
            **dict.fromkeys(numbers, (1, np.inf)),
            **{f"catchability[{index + 1}]": (1e-3, 1e3) for index in range(model.period.max() + 1)},
            "l50": (model.lengths[0], model.lengths[-1]),
            "slope": (1 / span, 10 / width),
            **dict.fromkeys(("sd_youngest", "sd_oldest"), (width / 4, span)),
        }

    def encode(self, parameters: CohortParameters) -> Array:
        numbers = 1 + np.concatenate([parameters.first_year, parameters.recruits]) / self.abundance_unit
        shape = [parameters.l50, parameters.slope, *parameters.length_sd(self.model.ages[[0, -1]])]
        return np.concatenate([numbers, parameters.catchability / self.catchability_unit, shape])

    def decode(self, point: Array) -> CohortParameters:
        return self._natural(point, 1, self._sd_line() @ point[-2:])

    def standard_errors(self, covariance: Array) -> CohortParameters:
        line = self._sd_line()
        return self._natural(np.sqrt(np.diag(covariance)), 0, propagate(line, covariance[-2:, -2:]))

    def _sd_line(self) -> Array:
        """From the standard deviations at the youngest and oldest ages to their intercept and slope."""
        young, old = np.sqrt(self.model.ages[[0, -1]])
        return np.array([[old, -young], [-1, 1]]) / (old - young)

    def _natural(self, point: Array, shift: float, sd_line: Array) -> CohortParameters:
        ages = len(self.model.ages)
        end = ages + len(self.model.effort) - 1
        numbers, catchability = (point[:end] - shift) * self.abundance_unit, point[end:-4] * self.catchability_unit
        return CohortParameters(numbers[:ages], numbers[ages:], catchability, *point[-4:-2].tolist(), *sd_line.tolist())


def _refit_with_penalty(
    residuals: Callable[[Array], Array], coding: _Coding, free: LeastSquaresFit, poor: np.ndarray, sd: float
) -> LeastSquaresFit:
    parameters = coding.decode(free.point)
    recruits = _all_recruits(parameters)
    centre = np.median(recruits) if poor.all() else recruits[~poor].mean()
    # In the units of the residuals, so that the penalty weighs as a prior does beside a normal likelihood.
    weight = np.sqrt(free.sum_of_squares / (residuals(free.point).size - parameters.count)) / sd

    def penalised(point: Array) -> Array:
        deviations = np.log(_all_recruits(coding.decode(point))[poor] / centre)
        return np.concatenate([residuals(point), weight * deviations])

    start = _with_recruits(parameters, np.where(poor, centre, recruits))
    return fit_least_squares(penalised, coding.bounds(), [coding.encode(start)])


def _check(model: SequentialCohort, observed: CohortObservations) -> None:
    years = len(model.effort)
    shapes = observed.catch_at_length.shape, observed.landings.shape, observed.biomass.shape
    if shapes != ((years, len(model.lengths)), (years,), (years,)):
        raise MethodError("The observations must have a row for each year of the model, and a catch for each length.")
    if not (np.nansum(observed.catch_at_length) > 0 and model.effort.sum() > 0):
        raise MethodError("The cohort model cannot be fitted without some catch at length and some effort.")
    if min(observed.lambda_landings, observed.lambda_biomass) < 0:
        raise MethodError("The weights of the landings and the biomass cannot be negative.")


def _start(model: SequentialCohort, observed: CohortObservations) -> CohortParameters:
    """A steady stock that gives the observed catch at F = M, with selection at the catch's lower quartile."""
    frequency = np.nansum(observed.catch_at_length, axis=0)
    l50 = float(np.interp(0.25, frequency.cumsum() / frequency.sum(), model.lengths))
    decline = np.exp(-model.natural_mortality * (model.ages - model.ages[0]))
    catchability = np.full(model.period.max() + 1, model.natural_mortality / model.effort.mean())
    sd_slope = 0.1 * float(np.mean(model.growth.length_at(model.ages) / np.sqrt(model.ages)))
    unit = CohortParameters(decline, np.ones(len(model.effort) - 1), catchability, l50, 20 / l50, 0, sd_slope)
    level = frequency.sum() / model.run(unit).catch_at_length[~np.isnan(observed.catch_at_length)].sum()
    return replace(unit, first_year=level * unit.first_year, recruits=level * unit.recruits)


def _barely_seen(history: CohortHistory) -> np.ndarray:
    """The last year classes, which have yet to reach a selected age. It serves where no standard error exists."""
    first_selected = np.argmax(history.selectivity >= 0.05 * history.selectivity.max())
    return np.arange(len(history.full_f))[::-1] < first_selected


def _all_recruits(parameters: CohortParameters) -> Array:
    return np.concatenate([parameters.first_year[:1], parameters.recruits])


def _with_recruits(parameters: CohortParameters, recruits: ArrayLike) -> CohortParameters:
    recruits = floats(recruits)
    first_year = np.concatenate([recruits[:1], parameters.first_year[1:]])
    return replace(parameters, first_year=first_year, recruits=recruits[1:])
