"""Estimate the two-season model from its catches, forwards by least squares or backwards cohort by cohort."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from caleta._arrays import Array, ArrayLike, floats
from caleta.errors import MethodError
from caleta.fitting._positive import Values, fit_positive
from caleta.fitting._uncertainty import lognormal_limits
from caleta.fitting.health import Health, Problem
from caleta.fitting.least_squares import LeastSquaresFit
from caleta.models.two_season import SeasonDesign, SeasonParameters, Seasons, project_seasons

__all__ = ["BackwardSolution", "TwoSeasonFit", "fit_two_seasons", "solve_backwards"]

_SELECTIVITY_BOUNDS = {"a": (1e-3, 1e2), "b": (1e-6, 1e3), "c": (0.3, 2.0)}
_RATE_BOUNDS = (1e-3, 10.0)
_SEASON_F_BOUNDS = (1e-5, 5.0)
"""F times the length of its season."""
_LARGEST_USEFUL_CV = 0.5


@dataclass(frozen=True)
class TwoSeasonFit:
    """``abundance_errors`` are standard errors by season and class, and ``total_errors`` those of each season's sum."""

    parameters: SeasonParameters
    seasons: Seasons
    abundance_errors: Array
    total_errors: Array
    degrees_of_freedom: int
    fit: LeastSquaresFit
    health: Health

    def tidy(self, level: float = 0.95) -> pd.DataFrame:
        """Each estimate and each season's abundance, with its standard error and Student's interval.

        The interval is taken on the logarithm, so that it stays positive.
        """
        table = pd.DataFrame(
            {
                "estimate": [*self.fit.estimates.values(), *self.seasons.abundance.sum(axis=1)],
                "standard_error": [*self.fit.standard_errors.values(), *self.total_errors],
            },
            index=[*self.fit.estimates, "abundance_1", "abundance_2"],
        )
        log_error = table["standard_error"] / table["estimate"]
        lower, upper = lognormal_limits(table["estimate"], log_error, level, self.degrees_of_freedom)
        return table.assign(lower=lower, upper=upper)


@dataclass(frozen=True)
class BackwardSolution:
    """Numbers by season and class, the first season's F by class [1/year], and the selectivity that fits it."""

    abundance: Array
    first_fishing_mortality: Array
    selectivity: Array
    f1: float
    f2: float
    rounds: int
    health: Health


def fit_two_seasons(
    design: SeasonDesign,
    catch: ArrayLike,
    start: SeasonParameters,
    *,
    variance: ArrayLike = 1.0,
    held: Mapping[str, float] | None = None,
    penalties: Mapping[str, tuple[float, float]] | None = None,
) -> TwoSeasonFit:
    """Fit the approximate form to both catches, removing the observed catch of the first season.

    Recruits are confounded with F unless the first season visibly depletes the stock; the health then says so.

    Parameters
    ----------
    catch : array_like
        By season and class; see ``SeasonDesign.regroup``. [individuals]
    variance : array_like
        Of each catch, whose squared residual it divides. Only ratios matter unless there are penalties.
    held : mapping
        Fields of ``SeasonParameters`` to hold at a value.
    penalties : mapping
        For any field, a centre and a spread. Each adds ((value - centre) / spread)², and counts as an observation.
    """
    catch, errors, held, penalties = _checked(design, catch), np.sqrt(floats(variance)), held or {}, penalties or {}
    if not np.all(errors > 0):
        raise MethodError("Every catch needs a positive variance.")
    if not all(name in asdict(start) and spread > 0 for name, (_, spread) in penalties.items()):
        raise MethodError(f"Each penalty needs a positive spread and one of the names {', '.join(asdict(start))}.")
    freedom = catch.size + len(penalties) - len(asdict(start).keys() - held.keys())
    if freedom < 1:
        raise MethodError("The two seasons hold too few classes for the parameters to be fitted.")

    def seasons(values: Values) -> Seasons:
        return project_seasons(design, SeasonParameters(**values), first_catch=catch[0])

    def residuals(values: Values) -> Array:
        departures = [(values[name] - centre) / spread for name, (centre, spread) in penalties.items()]
        return np.append((seasons(values).catch - catch) / errors, departures)

    found = fit_positive(residuals, _bounds(design, catch), [asdict(start)], held)
    fitted = seasons(found.values)
    total_errors = found.standard_error(lambda values: seasons(values).abundance.sum(axis=1))
    doubts = []
    if np.any(total_errors > _LARGEST_USEFUL_CV * fitted.abundance.sum(axis=1)):
        doubts.append(Problem("poorly_determined", ("abundance",)))
    if np.any(fitted.abundance < 0):
        doubts.append(Problem("misfit", ("abundance",)))
    class_errors = found.standard_error(lambda values: seasons(values).abundance)
    fit = found.fit
    return TwoSeasonFit(
        SeasonParameters(**found.values), fitted, class_errors, total_errors, freedom, fit, fit.health.adding(doubts)
    )


def solve_backwards(
    design: SeasonDesign,
    catch: ArrayLike,
    start: SeasonParameters,
    *,
    equal_f: bool = True,
    tolerance: float = 1e-6,
    most_rounds: int = 300,
) -> BackwardSolution:
    """Rebuild the first season from the second, refit selectivity to its F, and repeat until nothing moves.

    Of ``start`` it takes M as known, and ``f2``, ``a``, ``b`` and ``c`` as first guesses. With ``equal_f`` the second
    season takes the full F of the first, which is what sets the scale; without it ``f2`` stays as given. The full F is
    the largest of any class, so noise in the catches raises it, and numbers in barely selected classes are unreliable.
    """
    catch, f2 = _checked(design, catch), start.f2
    if not (np.all(catch[1, 1:] > 0) and f2 > 0):
        raise MethodError("The backward solution needs a positive F, and catch in every class of the second season.")
    shape: Values = {"a": start.a, "b": start.b, "c": start.c}
    selectivity, rounds, settled = design.selectivity(**shape), 0, False
    while True:
        abundance, fishing = _step_back(design, catch, selectivity * f2, start.natural_mortality)
        f1 = float(fishing.max())
        # Where no F explains both seasons, the rounds drive it towards zero and the stock towards infinity.
        if settled or rounds == most_rounds or not f1 * design.durations[0] > _SEASON_F_BOUNDS[0]:
            health = _backward_health(abundance, settled)
            return BackwardSolution(abundance, fishing, selectivity, f1, f2, rounds, health)
        shape = _fit_selectivity(design, fishing / f1, shape)
        refitted, next_f2 = design.selectivity(**shape), f1 if equal_f else f2
        settled = max(np.abs(refitted - selectivity).max(), abs(next_f2 / f2 - 1)) < tolerance
        selectivity, f2, rounds = refitted, next_f2, rounds + 1


def _step_back(design: SeasonDesign, catch: Array, second_f: Array, natural_mortality: float) -> tuple[Array, Array]:
    """Numbers in both seasons, and the F of the first. The last two classes feed the plus group and share one F."""
    second = catch[1] / -np.expm1(-second_f * design.durations[1])
    survivors = second[1:] * np.exp(natural_mortality * (design.interval - design.durations[0]))
    oldest = catch[0, -2:]
    shares = oldest / oldest.sum() if oldest.sum() > 0 else np.full(2, 0.5)
    pooled = np.append(catch[0, :-2], oldest.sum())
    fishing = np.log1p(pooled / survivors) / design.durations[0]
    first = np.append(survivors[:-1], survivors[-1] * shares) + catch[0]
    return np.stack([first, second]), np.append(fishing, fishing[-1])


def _backward_health(abundance: Array, settled: bool) -> Health:
    problems = [] if settled else [Problem("not_converged")]
    # Steady recruitment cannot double a stock in one step: a class was divided by a selectivity of almost zero.
    if not abundance[1].sum() < 2 * abundance[0].sum():
        problems.append(Problem("poorly_determined", ("abundance",)))
    return Health(tuple(problems))


def _fit_selectivity(design: SeasonDesign, pattern: Array, start: Values) -> Values:
    return fit_positive(lambda shape: design.selectivity(**shape) - pattern, _SELECTIVITY_BOUNDS, [start], {}).values


def _bounds(design: SeasonDesign, catch: Array) -> dict[str, tuple[float, float]]:
    lowest, highest = _SEASON_F_BOUNDS
    f1, f2 = ((lowest / duration, highest / duration) for duration in design.durations)
    recruits = (catch.sum() / 1e3, catch.sum() * 1e5)
    rates = {"f0": _RATE_BOUNDS, "f1": f1, "f2": f2, "natural_mortality": _RATE_BOUNDS}
    return {"recruits": recruits, **rates, **_SELECTIVITY_BOUNDS}


def _checked(design: SeasonDesign, catch: ArrayLike) -> Array:
    catch = floats(catch)
    if catch.shape != (2, design.classes):
        raise MethodError(f"The catch needs 2 seasons of {design.classes} classes, not the shape {catch.shape}.")
    if not (np.all(catch >= 0) and np.all(catch.sum(axis=1) > 0)):
        raise MethodError("Each season needs some catch, and no class may have a negative or missing one.")
    return catch
