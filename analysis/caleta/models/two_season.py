"""True cohorts followed by length through two short seasons: the model "ACT II" of Robotham et al. (1994).

The stock is in a steady state until the first season. Classes narrow with size, so that every cohort moves up exactly
one between seasons, and the last is a plus group. Arrays by season and class have the shape (2, classes).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from caleta._arrays import Array, ArrayLike, floats
from caleta.biology.growth import VonBertalanffy
from caleta.biology.survival import mean_abundance, survivorship
from caleta.errors import MethodError
from caleta.fishery.selectivity import power_logistic
from caleta.fitting._uncertainty import log_sd

__all__ = [
    "SeasonDesign",
    "SeasonParameters",
    "Seasons",
    "project_seasons",
    "recruits_from_density",
    "simulate_catches",
]


@dataclass(frozen=True)
class SeasonDesign:
    """What is taken as known: growth, the classes and the calendar.

    ``interval`` runs from the start of one season to the start of the next, and ``durations`` holds the length of
    each. [years]
    """

    growth: VonBertalanffy
    first_length: float
    classes: int
    interval: float
    durations: tuple[float, float]

    def __post_init__(self) -> None:
        if self.classes < 3:
            raise MethodError(f"The two-season model needs at least 3 classes, not {self.classes}.")
        if not 0 <= self.first_length < self.growth.linf:
            raise MethodError(f"The first length ({self.first_length:g}) must lie below L∞ ({self.growth.linf:g}).")
        if not (min(self.durations) > 0 and self.durations[0] <= self.interval):
            raise MethodError("Each season must last some time, and the first must end before the second starts.")

    @cached_property
    def edges(self) -> Array:
        """Limits of the classes; the last is L∞."""
        ages = self.growth.age_at(self.first_length) + self.interval * np.arange(self.classes)
        return np.append(self.growth.length_at(ages), self.growth.linf)

    @cached_property
    def midpoints(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def selectivity(self, a: float, b: float, c: float) -> Array:
        """``power_logistic`` at each midpoint less the first midpoint."""
        return power_logistic(self.midpoints - self.midpoints[0], a, b, c)

    def regroup(self, edges: ArrayLike, catch: ArrayLike) -> Array:
        """Share a catch in other classes among these, as if it were spread evenly within each.

        Animals beyond L∞ join the plus group, and those below the first length are left out.
        """
        edges, catch = floats(edges), floats(catch)
        if len(edges) != len(catch) + 1 or not np.all(np.diff(edges) > 0):
            raise MethodError("Regrouping needs increasing class limits, one more than there are classes.")
        cumulative = np.append(0, np.cumsum(catch))
        return np.diff(np.interp(self.edges[:-1], edges, cumulative), append=cumulative[-1])


@dataclass(frozen=True)
class SeasonParameters:
    """Numbers in the first class, mortalities [1/year] and the selectivity of ``SeasonDesign.selectivity``.

    ``f0`` is the steady F before the first season; ``f1`` and ``f2`` act only while each season lasts.
    """

    recruits: float
    f0: float
    f1: float
    f2: float
    natural_mortality: float
    a: float
    b: float
    c: float


@dataclass(frozen=True)
class Seasons:
    """Numbers at the start of each season, and its catch, by season and class."""

    abundance: Array
    catch: Array


def recruits_from_density(design: SeasonDesign, density: float, total_mortality: float) -> float:
    """Numbers in the first class, from the animals per unit of length at its lower limit and its own Z."""
    growth_rate = design.growth.k * (design.growth.linf - design.first_length)
    return float(mean_abundance(density * growth_rate, total_mortality, design.interval))


def project_seasons(
    design: SeasonDesign,
    parameters: SeasonParameters,
    form: Literal["exact", "approximate"] = "approximate",
    first_catch: ArrayLike | None = None,
) -> Seasons:
    """Both seasons, with the same recruits in each.

    The exact form integrates the steady state over each class; the approximate one reads it half-way through.
    ``first_catch`` is an observed catch to remove in the first season in place of the predicted one.
    """
    selectivity = design.selectivity(parameters.a, parameters.b, parameters.c)
    total_mortality = selectivity * parameters.f0 + parameters.natural_mortality
    first = parameters.recruits * _steady_state(total_mortality, design.interval, form)
    taken = -np.expm1(-np.outer(np.multiply([parameters.f1, parameters.f2], design.durations), selectivity))
    removed = first * taken[0] if first_catch is None else floats(first_catch)
    survivors = (first - removed) * np.exp(-parameters.natural_mortality * (design.interval - design.durations[0]))
    second = np.concatenate([[parameters.recruits], survivors[:-2], [survivors[-2:].sum()]])
    abundance = np.stack([first, second])
    return Seasons(abundance, abundance * taken)


def simulate_catches(
    design: SeasonDesign, parameters: SeasonParameters, cv: float, generator: np.random.Generator
) -> Array:
    """Catches of the approximate form, observed with independent and unbiased lognormal errors of a given CV."""
    catch, spread = project_seasons(design, parameters).catch, log_sd(cv)
    return catch * generator.lognormal(-(spread**2) / 2, spread, catch.shape)


def _steady_state(total_mortality: Array, interval: float, form: str) -> Array:
    """Numbers in each class for one in the first."""
    entering = survivorship(np.exp(-total_mortality * interval))
    if form == "exact":
        numbers = mean_abundance(entering, total_mortality, interval)
    elif form == "approximate":
        numbers = entering * interval * np.exp(-total_mortality * interval / 2)
    else:
        raise MethodError(f"The form must be exact or approximate, not '{form}'.")
    numbers[-1] = entering[-1] / total_mortality[-1]
    return numbers / numbers[0]
